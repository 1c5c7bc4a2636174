package compact

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/internal/exact"
	"grid3d/model"
)

// trackDrawing is a straight-line drawing whose vertices are all on rods. A strip is the space between two rods that an
// edge joins. As long as no strip passes through a third rod, edges in one strip are disjoint because the order on the
// rods is preserved, and two edges in crossing strips meet for only one height of an endpoint. So a crossing-free
// height always exists.
type trackDrawing struct {
	*budget.Budget
	rods         model.TrackLayout
	rodOf        []int
	strips       [][2]int         // pairs of rods, the lower index first
	incident     [][]incidentEdge // by vertex, sorted by the height of the neighbour
	adjacentRods [][]int          // by rod, the rods that share a strip with it
	edgeCount    int
	isUpward     bool
}

// incidentEdge is an entry of a vertex's adjacency list.
type incidentEdge struct {
	neighbour int32
	strip     int32 // model.None along a rod
}

// newTrackDrawing returns nil if d exceeds both maxTableStrips and maxHashEdges, so that no obstacleSet applies.
func newTrackDrawing(b *budget.Budget, d *model.Drawing, byHeight []int) *trackDrawing {
	t := &trackDrawing{
		Budget:    b,
		rods:      collectRods(d),
		edgeCount: len(d.Edges),
		isUpward:  d.Constraints.Upward,
		incident:  make([][]incidentEdge, len(d.Vertices)),
	}
	t.rodOf, _ = t.rods.Positions(len(d.Vertices))
	t.adjacentRods = make([][]int, len(t.rods))
	g := model.NewGraph(len(d.Vertices), collectEdges(d))
	storage := make([]incidentEdge, 2*g.Size())
	for v := range t.incident {
		t.incident[v], storage = storage[:0:g.Degree(v)], storage[g.Degree(v):]
	}
	stripIndex := map[[2]int]int32{}
	for _, v := range byHeight {
		for _, w := range g.Neighbours(v) {
			a, b := min(t.rodOf[v], t.rodOf[w]), max(t.rodOf[v], t.rodOf[w])
			strip, exists := stripIndex[[2]int{a, b}]
			if a == b {
				strip = model.None
			} else if !exists {
				strip = int32(len(t.strips))
				stripIndex[[2]int{a, b}], t.strips = strip, append(t.strips, [2]int{a, b})
				t.adjacentRods[a], t.adjacentRods[b] = append(t.adjacentRods[a], b), append(t.adjacentRods[b], a)
			}
			t.incident[w] = append(t.incident[w], incidentEdge{int32(v), strip})
		}
		if len(t.strips) > maxTableStrips && t.edgeCount > maxHashEdges {
			return nil
		}
	}
	return t
}

func collectEdges(d *model.Drawing) []model.Edge {
	edges := make([]model.Edge, len(d.Edges))
	for i := range d.Edges {
		edges[i] = d.Edges[i].Edge
	}
	return edges
}

func isTrackDrawing(d *model.Drawing) bool {
	return !d.Constraints.FixedPoints && !d.Constraints.Orthogonal &&
		!slices.ContainsFunc(d.Vertices, func(v model.Vertex) bool { return v.Track == model.None || v.To != nil }) &&
		!slices.ContainsFunc(d.Edges, func(e model.Route) bool { return len(e.Bends) > 0 || e.Ends != nil })
}

// compactRods is a random search over rod positions: first the current ones, then smaller cross-sections, each with
// assignMinHeights. It returns nil if it does not apply or finds no smaller drawing.
func compactRods(ctx context.Context, d *model.Drawing, rng *rand.Rand) *model.Drawing {
	if !isTrackDrawing(d) {
		return nil
	}
	byHeight := graphalg.Identity(len(d.Vertices))
	sortByHeight(d, byHeight)
	t := newTrackDrawing(budget.New(ctx, budget.NoLimit), d, byHeight)
	if t == nil {
		return nil
	}
	maxSteps := rodSearchFactor * baseStepLimit(d)
	if len(t.strips) > maxTableStrips && t.edgeCount > maxSingleBucketEdges {
		maxSteps *= hashObstaclesFactor
	}
	setInclusiveLimit(t.Budget, maxSteps)
	box := d.Box()
	rodPositions := make([]model.Point, len(t.rods))
	for r, rod := range t.rods {
		rodPositions[r] = projectXY(d.Vertices[rod[0]].At.Sub(box.Min))
	}
	if !t.isValidCrossSection(rodPositions) {
		rodPositions = nil
	}
	var bestRodPositions []model.Point
	var bestHeights []int64
	volume, _ := box.Size().Volume().Float64()
	maxRodLength := float64(t.rods.MaxTrackLength())
	const maxStalledIterations = 300
	minVolume := maxRodLength * float64(len(t.rods))
	for stallCount := 0; stallCount < maxStalledIterations && !t.Exhausted() && volume > minVolume; stallCount++ {
		if rodPositions != nil {
			order := byHeight
			if !t.isUpward {
				order = t.orderByRodLength(rng)
			}
			area := crossSectionArea(rodPositions)
			levelCount := int64(min(math.Ceil(volume/area), 1<<30)) - 1
			if heights := t.assignMinHeights(rodPositions, order, levelCount); heights != nil {
				bestRodPositions, bestHeights = rodPositions, heights
				volume, stallCount = area*float64(slices.Max(heights)+1), 0
			}
		}
		rodPositions = t.sampleCrossSection(volume/maxRodLength, rng)
	}
	if bestRodPositions == nil {
		return nil
	}
	d = d.Clone()
	for v := range d.Vertices {
		d.Vertices[v].At = box.Min.Add(bestRodPositions[t.rodOf[v]]).Add(model.Point{model.Z: bestHeights[v]})
	}
	return d
}

// orderByRodLength orders the vertices rod by rod, by decreasing length with up to 25% noise, because short rods have
// unused height to avoid crossings.
func (t *trackDrawing) orderByRodLength(rng *rand.Rand) []int {
	type entry struct {
		rod    []int
		weight float64
	}
	entries := make([]entry, len(t.rods))
	for r, rod := range t.rods {
		entries[r] = entry{rod, float64(len(rod)) * (1 + rng.Float64()/4)}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(b.weight, a.weight) })
	order := make([]int, 0, len(t.rodOf))
	for _, e := range entries {
		order = append(order, e.rod...)
	}
	return order
}

// assignMinHeights greedily gives each vertex in order its lowest crossing-free height, or returns nil if that needs
// more than levelCount levels. order must ascend each rod, so that the edges of a strip are added from the bottom up.
func (t *trackDrawing) assignMinHeights(rodPositions []model.Point, order []int, levelCount int64) []int64 {
	placed := t.newObstacleSet(rodPositions)
	heights := slices.Repeat([]int64{model.None}, len(order))
	nextFreeHeight := make([]int64, len(t.rods))
	for _, v := range order {
		rod := t.rodOf[v]
		z := nextFreeHeight[rod]
		heightsOf := func(edge incidentEdge) (h edgeHeights, isPlaced bool) {
			h = edgeHeights{z, heights[edge.neighbour]}
			if t.rodOf[edge.neighbour] < rod {
				h = edgeHeights{h[1], h[0]}
			}
			return h, edge.strip != model.None && heights[edge.neighbour] != model.None
		}
		isBlocked := func(edge incidentEdge) bool {
			h, isPlaced := heightsOf(edge)
			t.Spend(4)
			return isPlaced && placed.blocks(edge.strip, h)
		}
		for _, edge := range t.incident[v] {
			if t.isUpward {
				z = max(z, heights[edge.neighbour]+1)
			}
		}
		for z < levelCount && !t.Exhausted() && slices.ContainsFunc(t.incident[v], isBlocked) {
			z++
		}
		if z >= levelCount || t.Exhausted() {
			return nil
		}
		for _, edge := range t.incident[v] {
			if h, isPlaced := heightsOf(edge); isPlaced {
				placed.add(edge.strip, h)
			}
		}
		heights[v], nextFreeHeight[rod] = z, z+1
		t.Spend(10 + 4*len(t.incident[v]))
	}
	return heights
}

// maxCrossSectionSide keeps the weighted sums of heights at a crossing within one word.
const maxCrossSectionSide = 1 << 15

func crossSectionArea(rodPositions []model.Point) float64 {
	size := model.BoxOf(rodPositions[0], rodPositions...).Size()
	return float64(size[model.X]) * float64(size[model.Y])
}

// isValidCrossSection reports whether rodPositions are distinct and within maxCrossSectionSide, and no strip passes
// through a third rod.
func (t *trackDrawing) isValidCrossSection(rodPositions []model.Point) bool {
	maxSize := model.Size{maxCrossSectionSide, maxCrossSectionSide, 1}
	if !model.BoxOf(model.Point{}, rodPositions...).Size().Within(maxSize) ||
		len(slices.Compact(slices.SortedFunc(slices.Values(rodPositions), model.Point.Compare))) < len(rodPositions) {
		return false
	}
	for _, strip := range t.strips {
		t.Spend(len(rodPositions))
		if t.Exhausted() {
			return false
		}
		from, to := rodPositions[strip[0]], rodPositions[strip[1]]
		for r, position := range rodPositions {
			if r != strip[0] && r != strip[1] && exact.OnSegment(position, from, to) {
				return false
			}
		}
	}
	return true
}

// sampleCrossSection returns random valid rod positions in a rectangle whose area is below areaLimit, or nil.
func (t *trackDrawing) sampleCrossSection(areaLimit float64, rng *rand.Rand) []model.Point {
	rodCount := len(t.rods)
	maxArea := int(min(math.Ceil(areaLimit)-1, float64(rodCount)+4*float64(len(t.strips))))
	area := rodCount
	if maxArea > rodCount && rng.IntN(2) == 0 {
		area += rng.IntN(1 + rng.IntN(maxArea-rodCount+1)) // a larger area may allow a much lower height
	}
	for ; area <= maxArea && !t.Exhausted(); area += 1 + area/12 {
		side := int(math.Sqrt(float64(area)))
		width := max(side-rng.IntN(1+side/2), 1+area/maxCrossSectionSide)
		for range 3 {
			section := crossSection{width, make([]cellState, area/width*width)}
			if rodPositions := t.placeRods(section, rng); rodPositions != nil {
				return rodPositions
			}
		}
	}
	return nil
}

// cellState is the content of one cell of a crossSection.
type cellState uint8

const (
	cellFree cellState = iota
	cellUnderStrip
	cellUnderRod
)

// crossSection is a rectangle of cells in row-major order.
type crossSection struct {
	width int
	cells []cellState
}

// latticeStep returns the index increment that visits every cell on the segment between from and to.
func (c crossSection) latticeStep(from, to int) int {
	return (to - from) / exact.GCD(to%c.width-from%c.width, to/c.width-from/c.width)
}

func (c crossSection) isVisible(from, to int) bool {
	step := c.latticeStep(from, to)
	for cell := from + step; cell != to; cell += step {
		if c.cells[cell] == cellUnderRod {
			return false
		}
	}
	return true
}

// placeRods places the rods in random order, each on a free cell from which its adjacent rods are visible. It returns
// nil if there is no such cell.
func (t *trackDrawing) placeRods(section crossSection, rng *rand.Rand) []model.Point {
	if len(section.cells) < len(t.rods) {
		return nil
	}
	t.Spend(100 + 4*len(section.cells))
	cellOf, candidates := slices.Repeat([]int{model.None}, len(t.rods)), rng.Perm(len(section.cells))
	rodPositions := make([]model.Point, len(t.rods))
	for _, r := range rng.Perm(len(t.rods)) {
		index := slices.IndexFunc(candidates, func(cell int) bool {
			t.Spend(1)
			return section.cells[cell] == cellFree && !slices.ContainsFunc(t.adjacentRods[r], func(other int) bool {
				t.Spend(3)
				return cellOf[other] != model.None && !section.isVisible(cell, cellOf[other])
			})
		})
		if index < 0 || t.Exhausted() {
			return nil
		}
		cell := candidates[index]
		candidates[index], candidates = candidates[0], candidates[1:]
		for _, other := range t.adjacentRods[r] {
			if to := cellOf[other]; to != model.None {
				for covered, step := cell, section.latticeStep(cell, to); covered != to; covered += step {
					section.cells[covered] = cellUnderStrip
				}
			}
		}
		cellOf[r], section.cells[cell] = cell, cellUnderRod
		rodPositions[r] = model.Point{int64(cell % section.width), int64(cell / section.width)}
	}
	return rodPositions
}
