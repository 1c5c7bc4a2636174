package ortho

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildOrtho3 implements the theorem of Eades, Symvonis and Whitesides that a graph of maximum degree 6 has an
// orthogonal drawing with three bends per edge, in a cube of side O(n).
//
// The edges are partitioned into three cycle covers, and the vertices lie on the diagonal in any order. Each cover uses
// two of the six directions, one for ascending the diagonal and one for descending. At a turn, where it reverses, both
// its edges need the same direction, and the incoming edge takes a third bend to reach the other. It takes O(n log n)
// time.
func buildOrtho3(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g, n := in.Graph, in.Graph.Order()
	covers, err := findCycleCovers(ctx, g, coverCount)
	if err != nil {
		return nil, err
	}
	diagonal, err := findMinTurnOrder(ctx, g, covers, in.Seed)
	if err != nil {
		return nil, err
	}
	d := diagonal.buildDrawing(g)
	construct.RemoveEmptyPlanes(d)
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: construct.NewSize(2*n, 2*n, 2*n), Bends: 3},
		Facts:   []construct.Fact{construct.NewIntFact("detours", diagonal.countTurns())},
		Lesson:  func() []model.Step { return diagonal.buildLesson(g, d) },
	}, nil
}

// diagonalOrder is an order of the vertices along the diagonal: by key, and then by index.
type diagonalOrder struct {
	covers [coverCount]cycleCover
	key    []int
}

func (d diagonalOrder) compare(u, v int) int { return cmp.Or(cmp.Compare(d.key[u], d.key[v]), u-v) }

func (d diagonalOrder) sortedVertices() []int {
	order := graphalg.Identity(len(d.key))
	slices.SortFunc(order, d.compare)
	return order
}

// turnKind tells whether and how a cover reverses its direction along the diagonal at a vertex.
type turnKind int

const (
	noTurn       turnKind = iota
	localMaximum          // both neighbours are lower
	localMinimum          // both are higher
)

func (d diagonalOrder) turnAt(c *cycleCover, v int) turnKind {
	if c.prev[v] == model.None || c.next[v] == model.None {
		return noTurn
	}
	switch ascendsIn, descendsOut := d.compare(c.prev[v], v) < 0, d.compare(v, c.next[v]) > 0; {
	case ascendsIn && descendsOut:
		return localMaximum
	case !ascendsIn && !descendsOut:
		return localMinimum
	}
	return noTurn
}

// diagonalSpacing leaves a free plane on either side of each vertex, for the three-bend detours.
const diagonalSpacing = 3

// computeDiagonalBends returns the bends of an arc of cover 0 from (a, a, a) up to (b, b, b), given the turn at its
// head.
func computeDiagonalBends(a, b int64, headTurn turnKind) []model.Point {
	switch headTurn {
	case localMaximum: // passes the head, and enters it from +x
		return []model.Point{{b + 1, a, a}, {b + 1, b, a}, {b + 1, b, b}}
	case localMinimum: // leaves along −z
		return []model.Point{{a, a, a - 1}, {b, a, a - 1}, {b, b, a - 1}}
	}
	return []model.Point{{b, a, a}, {b, b, a}}
}

// rotateAxis returns the axis that cover coverIndex uses where cover 0 uses axis: its routes are rotated about the
// diagonal.
func rotateAxis(axis, coverIndex int) int { return (axis + coverIndex) % coverCount }

func rotatePoint(p model.Point, coverIndex int) (q model.Point) {
	for axis, coordinate := range p {
		q[rotateAxis(axis, coverIndex)] = coordinate
	}
	return q
}

func (d diagonalOrder) buildDrawing(g *model.Graph) *model.Drawing {
	order := d.sortedVertices()
	positions := make([]model.Point, len(order))
	for i, v := range order {
		positions[v] = construct.NewPoint(diagonalSpacing*i, diagonalSpacing*i, diagonalSpacing*i)
	}
	drawing := newCoverDrawing(g, positions, d.covers)
	for class, c := range d.covers {
		for tail, head := range c.next {
			if head == model.None {
				continue
			}
			low, high := tail, head
			if d.compare(low, high) > 0 {
				low, high = high, low
			}
			bends := computeDiagonalBends(positions[low][model.X], positions[high][model.X], d.turnAt(&c, head))
			for i, p := range bends {
				bends[i] = rotatePoint(p, class)
			}
			setBendsFrom(drawing, c.outEdge[tail], low, bends...)
		}
	}
	if n := len(order); n > 1 && n <= construct.MaxGuidePoints {
		guide := model.Guide{Kind: model.GuideLine}
		for _, v := range order {
			guide.Points = append(guide.Points, positions[v])
		}
		drawing.Guides = []model.Guide{guide}
	}
	return drawing
}

func newOrtho3Entry() construct.Entry {
	return construct.Entry{
		Name:  "ortho3",
		Title: "Orthogonal, three bends",
		Summary: "The vertices lie on the diagonal of a cube, and each of three cycle covers owns two of the " +
			"six directions.",
		Group:    construct.GroupOrthogonal,
		Citation: cycleCoverCitation + ", the 3-bends algorithm",
		Class:    construct.MaxDegreeSix,
		Bound:    "2n × 2n × 2n, 3 bends",
		Examples: []construct.Example{
			{Title: "A 5-regular graph on a diagonal", Input: "gen:regular:10:5"},
			{Title: "K_7 with every direction in use", Input: "gen:complete:7"},
		},
		CheckCounts: construct.NewCostCheck(3),
		Check:       checkDegree,
		Build:       buildOrtho3,
	}
}

const (
	keySpacing    = 1 << 8         // initial difference of consecutive keys, so that a key fits between two
	moveRadius    = 4 * keySpacing // maximum distance of a new key from the neighbour's key
	maxMoveRounds = 60             // a round tries one move of each vertex
	maxMoveCount  = 1 << 18        // total over all rounds
)

// findMinTurnOrder searches for an order with few turns, since each turn costs a plane. It runs one local search from
// the traversal order of each cover, and returns the result of minimum volume.
func findMinTurnOrder(
	ctx context.Context, g *model.Graph, covers [coverCount]cycleCover, seed uint64,
) (diagonalOrder, error) {
	var minVolume construct.MinVolumeSelector[diagonalOrder]
	rng := rand.New(rand.NewPCG(seed, 0))
	for _, c := range covers {
		candidate := diagonalOrder{covers, graphalg.Ranks(c.traversalOrder())}
		if err := candidate.reduceTurns(ctx, g, rng); err != nil {
			return diagonalOrder{}, err
		}
		minVolume.Consider(candidate, candidate.boxSize())
	}
	return minVolume.Best, nil
}

// reduceTurns is randomised hill climbing: it moves each vertex to within moveRadius of a random neighbour, and keeps
// the move unless the turn count rises.
func (d diagonalOrder) reduceTurns(ctx context.Context, g *model.Graph, rng *rand.Rand) error {
	for v := range d.key {
		d.key[v] *= keySpacing
	}
	for range min(maxMoveRounds, maxMoveCount/(1+g.Order())) {
		for v, oldKey := range d.key {
			if g.Degree(v) == 0 {
				continue
			}
			oldTurnCount := d.countTurnsAround(v)
			neighbour := g.Neighbours(v)[rng.IntN(g.Degree(v))]
			d.key[v] = d.key[neighbour] + rng.IntN(2*moveRadius) - moveRadius
			if d.countTurnsAround(v) > oldTurnCount {
				d.key[v] = oldKey
			}
		}
		if budget.Poll(ctx) != nil {
			break
		}
	}
	return budget.Poll(ctx)
}

// countTurnsAround returns the number of turns at v and at its neighbours, which are those that moving v can change.
func (d diagonalOrder) countTurnsAround(v int) (turnCount int) {
	for i := range d.covers {
		c := &d.covers[i]
		for _, w := range [...]int{c.prev[v], v, c.next[v]} {
			if w != model.None && d.turnAt(c, w) != noTurn {
				turnCount++
			}
		}
	}
	return turnCount
}

// countTurns returns the number of turns of all the covers.
func (d diagonalOrder) countTurns() (turnCount int) {
	for c := range d.covers {
		for v := range d.key {
			if d.turnAt(&d.covers[c], v) != noTurn {
				turnCount++
			}
		}
	}
	return turnCount
}

// boxSize returns the size of the drawing: on each axis, one plane per vertex and one per detour that
// computeDiagonalBends makes along that axis.
func (d diagonalOrder) boxSize() model.Size {
	size := construct.NewSize(len(d.key), len(d.key), len(d.key))
	for c := range d.covers {
		for v := range d.key {
			switch d.turnAt(&d.covers[c], v) {
			case localMaximum:
				size[rotateAxis(model.X, c)]++
			case localMinimum:
				size[rotateAxis(model.Z, c)]++
			}
		}
	}
	return size
}

func (d diagonalOrder) buildLesson(g *model.Graph, final *model.Drawing) []model.Step {
	placementCaption := fmt.Sprintf(
		"Vertex i goes to (3i, 3i, 3i). Any order will do; in this one the covers turn back "+
			"%s, and each turn will cost a plane.", english.FormatCount(d.countTurns(), "time"))
	return buildCoverLesson(d.buildDrawing(g), final, d.sortedVertices(), "On the diagonal", placementCaption,
		func(c int) string {
			return fmt.Sprintf("Cover %d leaves its lower ends along +%c and its upper ends along −%c, with two "+
				"bends. Where it turns back, the arriving edge takes a third bend to reach the other direction.",
				c, "xyz"[rotateAxis(model.X, c)], "xyz"[rotateAxis(model.Z, c)])
		})
}
