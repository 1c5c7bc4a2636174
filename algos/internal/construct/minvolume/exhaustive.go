package minvolume

import (
	"math/bits"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
)

// exhaustiveSearch decides whether a graph fits in a small box, by backtracking with forward checking. The domain of an
// unplaced vertex is the set of cells where it conflicts with no placed item.
//
// It breaks symmetries as follows. Once a vertex has been tried in a cell, no drawing that extends the earlier
// placements has it there. So none has a twin of it there either, nor in the image of that cell under a symmetry of the
// box that fixes those placements.
type exhaustiveSearch struct {
	*problem
	box           box
	twins         [][]int     // the twin classes; each is placed from its last member to its first
	unplacedCount []int       // by twin class
	obstacles     []*obstacle // by pair of cells; computed lazily

	cellOf         []int         // by vertex; none if it is unplaced
	placedVertices []int         // in order of placement
	frames         []searchFrame // indexed by the number of placed vertices

	isRefuted bool
	budget    *budget.Budget
}

// obstacle is a placed vertex or edge.
type obstacle struct {
	covered  cellSet
	occluded []cellSet // by viewpoint cell, the cells to which an edge would conflict with the obstacle
}

// searchFrame is the backtracking state before a vertex is placed.
type searchFrame struct {
	class      int       // the twin class of that vertex
	domains    []cellSet // by twin class
	occluded   []cellSet // by placed vertex, as the viewpoint
	obstacles  []*obstacle
	symmetries [][]int // those that fix every placed vertex
}

func newExhaustiveSearch(p *problem, b box, meter *budget.Budget) *exhaustiveSearch {
	n := len(p.incident)
	e := &exhaustiveSearch{
		problem: p, box: b, twins: p.computeTwinClasses(), obstacles: make([]*obstacle, b.volume()*b.volume()),
		cellOf: slices.Repeat([]int{none}, n), frames: make([]searchFrame, n+1), budget: meter,
	}
	for i := range e.frames {
		e.frames[i] = searchFrame{domains: make([]cellSet, len(e.twins)), occluded: make([]cellSet, n)}
	}
	root := &e.frames[0]
	root.obstacles, root.symmetries = make([]*obstacle, 0, len(p.endpoints)), b.computeSymmetries()
	for class, members := range e.twins {
		e.unplacedCount = append(e.unplacedCount, len(members))
		for cell := range b.volume() {
			root.domains[class] = root.domains[class].union(singletonSet(cell))
		}
	}
	return e
}

func (e *exhaustiveSearch) isSolved() bool { return len(e.placedVertices) == len(e.cellOf) }

// run continues the search until the box is decided or e.budget is exhausted.
func (e *exhaustiveSearch) run() {
	for !e.isRefuted && !e.isSolved() && !e.budget.Exhausted() {
		switch frame := &e.frames[len(e.placedVertices)]; {
		case frame.domains[frame.class].count() >= e.unplacedCount[frame.class]:
			cell := frame.domains[frame.class].first()
			e.placeNextVertex(cell)
			for _, permutation := range frame.symmetries {
				frame.domains[frame.class] = frame.domains[frame.class].difference(singletonSet(permutation[cell]))
			}
		case len(e.placedVertices) == 0:
			e.isRefuted = true
		default:
			last := len(e.placedVertices) - 1
			e.unplacedCount[e.frames[last].class]++
			e.cellOf[e.placedVertices[last]], e.placedVertices = none, e.placedVertices[:last]
		}
	}
}

// placeNextVertex puts the next vertex in cell, and computes the next frame.
func (e *exhaustiveSearch) placeNextVertex(cell int) {
	frame, next := &e.frames[len(e.placedVertices)], &e.frames[len(e.placedVertices)+1]
	e.unplacedCount[frame.class]--
	v := e.twins[frame.class][e.unplacedCount[frame.class]]
	vertex := e.obstacleBetween(cell, cell)
	next.obstacles = append(frame.obstacles, vertex) //nolint:gocritic // the frames share one stack
	for _, edge := range e.incident[v] {
		if neighbourCell := e.cellOf[edge.neighbour]; neighbourCell != none {
			next.obstacles = append(next.obstacles, e.obstacleBetween(neighbourCell, cell))
		}
	}
	added := next.obstacles[len(frame.obstacles):]
	for _, u := range e.placedVertices {
		next.occluded[u] = frame.occluded[u].union(computeOccludedCells(added, e.cellOf[u]))
	}
	next.occluded[v] = computeOccludedCells(next.obstacles, cell)
	e.cellOf[v], e.placedVertices = cell, append(e.placedVertices, v)
	next.symmetries = next.symmetries[:0]
	for _, permutation := range frame.symmetries {
		if permutation[cell] == cell {
			next.symmetries = append(next.symmetries, permutation)
		}
	}
	var covered cellSet
	for _, item := range added {
		covered = covered.union(item.covered)
	}
	e.forwardCheck(frame, next, covered)
	e.budget.Spend(30 + len(added)*len(e.placedVertices) + len(next.obstacles))
}

// forwardCheck removes from each domain the cells that are covered, or occluded from a placed neighbour. It selects the
// next class by minimum remaining values: domain size minus unplaced members.
func (e *exhaustiveSearch) forwardCheck(frame, next *searchFrame, covered cellSet) {
	minSlack := maxSetVolume
	for class, members := range e.twins {
		if e.unplacedCount[class] == 0 {
			continue
		}
		domain := frame.domains[class].difference(covered)
		for _, edge := range e.incident[members[0]] {
			if e.cellOf[edge.neighbour] != none {
				domain = domain.difference(next.occluded[edge.neighbour])
			}
		}
		next.domains[class] = domain
		if slack := domain.count() - e.unplacedCount[class]; slack < minSlack {
			minSlack, next.class = slack, class
		}
		e.budget.Spend(4 + len(e.incident[members[0]]))
	}
}

func computeOccludedCells(obstacles []*obstacle, viewpoint int) (occluded cellSet) {
	for _, item := range obstacles {
		occluded = occluded.union(item.occluded[viewpoint])
	}
	return occluded
}

func (e *exhaustiveSearch) obstacleBetween(p, q int) *obstacle {
	cached := &e.obstacles[min(p, q)*e.box.volume()+max(p, q)]
	if *cached == nil {
		s, fullWindow := newSegment(e.box.cell(p), e.box.cell(q)), window{box: e.box}
		cells := fullWindow.appendInterior([]int32{int32(p), int32(q)}, &s)
		*cached = &obstacle{newCellSet(cells), make([]cellSet, e.box.volume())}
		for viewpoint := range e.box.volume() {
			cells = fullWindow.appendShadow(cells[:0], e.box.cell(viewpoint), &s)
			(*cached).occluded[viewpoint] = newCellSet(cells)
		}
		e.budget.Spend(40 * e.box.volume())
	}
	return *cached
}

// computeSymmetries returns the rotations and reflections of b, including the identity, as permutations of the cells.
func (b box) computeSymmetries() (permutations [][]int) {
	sides := b.size()
	for _, axes := range [][3]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
		if sides[axes[0]] != sides[0] || sides[axes[1]] != sides[1] {
			continue
		}
		for reflectionMask := range 8 {
			permutation := make([]int, b.volume())
			for cell := range permutation {
				c := b.cell(cell).point()
				for axis := range 3 {
					if reflectionMask>>axis&1 == 1 {
						c[axis] = sides[axis] - 1 - c[axis]
					}
				}
				permutation[cell] = b.index(vec{int(c[axes[0]]), int(c[axes[1]]), int(c[axes[2]])})
			}
			permutations = append(permutations, permutation)
		}
	}
	return permutations
}

// computeTwinClasses groups the vertices that have the same neighbours apart from each other, so that any two of a
// class can be swapped in a drawing. Classes of higher degree come first. It takes quadratic time.
func (p *problem) computeTwinClasses() (classes [][]int) {
	neighboursExcept := func(v, except int) []int {
		return slices.DeleteFunc(slices.Sorted(slices.Values(p.graph.Neighbours(v))), func(w int) bool {
			return w == except
		})
	}
	vertices := graphalg.Identity(len(p.incident))
	slices.SortStableFunc(vertices, func(u, v int) int { return len(p.incident[v]) - len(p.incident[u]) })
	for _, v := range vertices {
		class := slices.IndexFunc(classes, func(members []int) bool {
			return slices.Equal(neighboursExcept(v, members[0]), neighboursExcept(members[0], v))
		})
		if class < 0 {
			class, classes = len(classes), append(classes, nil)
		}
		classes[class] = append(classes[class], v)
	}
	return classes
}

// maxSetVolume is the volume of the largest box whose cells fit in a cellSet.
const maxSetVolume = 128

// cellSet is a bit set of the cell indices of a small box.
type cellSet struct{ low, high uint64 }

func singletonSet(cell int) cellSet { return cellSet{1 << uint(cell), 1 << uint(cell-64)} }

func newCellSet(cells []int32) (s cellSet) {
	for _, cell := range cells {
		s = s.union(singletonSet(int(cell)))
	}
	return s
}

func (s cellSet) union(t cellSet) cellSet      { return cellSet{s.low | t.low, s.high | t.high} }
func (s cellSet) difference(t cellSet) cellSet { return cellSet{s.low &^ t.low, s.high &^ t.high} }
func (s cellSet) count() int                   { return bits.OnesCount64(s.low) + bits.OnesCount64(s.high) }

func (s cellSet) first() int {
	if s.low != 0 {
		return bits.TrailingZeros64(s.low)
	}
	return 64 + bits.TrailingZeros64(s.high)
}
