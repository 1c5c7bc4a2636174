package polyline

import (
	"strconv"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/linearlayout"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// lanePlan gives each lane its own half-plane bounded by the spine. The edges of one lane have non-overlapping z
// ranges.
type lanePlan struct {
	linearlayout.Layout
	lanes linearlayout.Partition
}

func newLanePlan(l linearlayout.Layout) lanePlan {
	offSpine := l.WithoutSpineEdges()
	return lanePlan{offSpine, offSpine.AssignLanes()}
}

func (p lanePlan) size() model.Size {
	return construct.NewSize(sizeAlongX(p.Layout), p.lanes.Count(), len(p.Order))
}

func (p lanePlan) build(g *model.Graph) *construct.Result {
	d := p.NewSpineDrawing(g, 1, p.lanes, "lane")
	for i, s := range p.Spans {
		p.RouteSpan(d, s, construct.NewPoint(1, p.lanes.PartOf[i], (s.Left+s.Right)/2))
	}
	linearlayout.AddStripGuides(d, p.lanes.Count(), func(lane int) model.Point {
		return construct.NewPoint(1, lane, 0)
	})
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: construct.NewSize(2, p.lanes.Count(), g.Order())},
		Facts:   []construct.Fact{{Name: "lanes", Value: strconv.Itoa(p.lanes.Count())}, p.Fact()},
		Lesson:  func() []model.Step { return p.buildLesson(d) },
	}
}

// queuePlan has a column of vertices for each colour, and a column of bends for each group: the edges of one queue
// whose left endpoints have one colour. z increases with y over the vertex columns and decreases over the bend columns,
// so only segments between the same two columns could cross, and those preserve their order.
type queuePlan struct {
	linearlayout.Layout
	colours        graphalg.Colouring
	queues, groups linearlayout.Partition
}

func newQueuePlan(l linearlayout.Layout, colours graphalg.Colouring) queuePlan {
	queues := l.AssignQueues()
	colour := func(i int) int { return colours.VertexColour[l.Order[l.Spans[i].Left]] }
	queue := func(i int) int { return queues.PartOf[i] }
	byColour := linearlayout.CountingSort(graphalg.Identity(len(l.Spans)), colours.Count, colour)
	sorted := linearlayout.CountingSort(byColour, queues.Count(), queue)
	keys := make([]int, len(sorted))
	for k := 1; k < len(sorted); k++ {
		i, prev := sorted[k], sorted[k-1]
		keys[i] = keys[prev]
		if queue(i) != queue(prev) || colour(i) != colour(prev) {
			keys[i]++
		}
	}
	return queuePlan{l, colours, queues, linearlayout.NewPartition(keys)}
}

func (p queuePlan) size() model.Size {
	return construct.NewSize(sizeAlongX(p.Layout), max(p.colours.Count, p.groups.Count()),
		max(len(p.Order), len(p.Spans)))
}

func (p queuePlan) build(g *model.Graph) *construct.Result {
	positions := make([]model.Point, g.Order())
	for z, v := range linearlayout.CountingSort(p.Order, p.colours.Count, func(v int) int {
		return p.colours.VertexColour[v]
	}) {
		positions[v] = construct.NewPoint(0, p.colours.VertexColour[v], z)
	}
	d := model.NewDrawing(g, positions)
	d.TracksFromColumns()
	d.LevelNames.Noun = "colour class"
	for v, colour := range p.colours.VertexColour {
		d.Vertices[v].Level = colour
	}
	p.SetEdgeClasses(d, p.queues, "queue")
	nextZ, baseZ := make([]int, p.groups.Count()), len(p.Spans)
	for y, size := range p.groups.Sizes {
		baseZ -= size
		nextZ[y] = baseZ
		if p.groups.Count() <= linearlayout.MaxGuideCount {
			column := []model.Point{construct.NewPoint(1, y, baseZ), construct.NewPoint(1, y, baseZ+size-1)}
			d.Guides = append(d.Guides, model.Guide{Kind: model.GuideLine, Points: column})
		}
	}
	for i, s := range p.Spans {
		y := p.groups.PartOf[i]
		p.RouteSpan(d, s, construct.NewPoint(1, y, nextZ[y]))
		nextZ[y]++
	}
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: construct.NewSize(2, p.colours.Count*p.queues.Count(),
			max(g.Order(), g.Size()))},
		Facts: []construct.Fact{
			{Name: "colours", Value: strconv.Itoa(p.colours.Count)},
			{Name: "queues", Value: strconv.Itoa(p.queues.Count())}, p.Fact(),
		},
		Lesson: func() []model.Step { return p.buildLesson(d) },
	}
}

// packetPlan divides the vertex order into packets of capacity vertices. The edges between packets a and b form a
// bundle, whose bends form a column in the z range, or shelf, (a + b) mod packetCount. A line through two vertices has
// a smaller slope than a line through two bends, or both are horizontal, and bends with equal z never belong to the
// same packet; so no two segments cross.
type packetPlan struct {
	linearlayout.Layout
	capacity, packetCount int
	bundleY               []int // by pair of packets
	shelfZ                []int // the minimum z of each shelf, followed by the total height
	width                 int   // the maximum bundle count of a shelf
}

func newPacketPlan(l linearlayout.Layout, capacity int) packetPlan {
	k := construct.CeilDiv(len(l.Order), capacity)
	p := packetPlan{
		Layout: l, capacity: capacity, packetCount: k, bundleY: make([]int, k*k), shelfZ: make([]int, k+1), width: 1,
	}
	bundleSizes, bundleCounts := make([]int, k*k), make([]int, k)
	for _, s := range l.Spans {
		bundle, shelf := p.bundleOf(s)
		bundleSizes[bundle]++
		if bundleSizes[bundle] == 1 {
			p.bundleY[bundle] = bundleCounts[shelf]
			bundleCounts[shelf]++
			p.width = max(p.width, bundleCounts[shelf])
		}
		p.shelfZ[shelf+1] = max(p.shelfZ[shelf+1], bundleSizes[bundle])
	}
	for shelf := range k {
		p.shelfZ[shelf+1] += p.shelfZ[shelf]
	}
	return p
}

func (p packetPlan) bundleOf(s linearlayout.Span) (bundle, shelf int) {
	a, b := s.Left/p.capacity, s.Right/p.capacity
	return a*p.packetCount + b, (a + b) % p.packetCount
}

func (p packetPlan) pointAt(position int) model.Point {
	packet := position / p.capacity
	return construct.NewPoint(0, packet*(p.width-1)+position, packet)
}

func (p packetPlan) size() model.Size {
	last := p.pointAt(len(p.Order) - 1)
	return construct.NewSize(sizeAlongX(p.Layout), int(last[model.Y])+1, max(p.packetCount, p.shelfZ[p.packetCount]))
}

func (p packetPlan) build(g *model.Graph) *construct.Result {
	positions := make([]model.Point, g.Order())
	for v := range positions {
		positions[v] = p.pointAt(p.Rank[v])
	}
	d := model.NewDrawing(g, positions)
	d.LevelNames.Noun = "packet"
	for v := range d.Vertices {
		d.Vertices[v].Level = p.Rank[v] / p.capacity
	}
	bendCounts, shelfOf := make([]int, len(p.bundleY)), make([]int, len(p.Spans))
	for i, s := range p.Spans {
		bundle, shelf := p.bundleOf(s)
		p.RouteSpan(d, s, construct.NewPoint(1, p.bundleY[bundle], p.shelfZ[shelf]+bendCounts[bundle]))
		bendCounts[bundle]++
		shelfOf[i] = shelf
	}
	p.SetEdgeClasses(d, linearlayout.NewPartition(shelfOf), "shelf")
	for shelf := range min(p.packetCount, linearlayout.MaxGuideCount) {
		if bottom, top := p.shelfZ[shelf], p.shelfZ[shelf+1]-1; bottom <= top {
			corners := []model.Point{construct.NewPoint(1, 0, bottom), construct.NewPoint(1, p.width-1, top)}
			d.Guides = append(d.Guides, model.Guide{Kind: model.GuideRectangle, Points: corners})
		}
	}
	k, s := p.packetCount, p.capacity
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: construct.NewSize(2, (k-1)*(s+k/2)+s, k*s*s)},
		Facts: []construct.Fact{
			{Name: "packets", Value: strconv.Itoa(k)}, {Name: "packet size", Value: strconv.Itoa(s)}, p.Fact(),
		},
		Lesson: func() []model.Step { return p.buildLesson(d) },
	}
}
