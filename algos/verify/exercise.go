package verify

import (
	"math/big"
	"slices"

	"grid3d/model"
)

// Target names a measure that an exercise may limit.
type Target string

// The targets.
const (
	// TargetVolume is the number of grid points in the bounding box.
	TargetVolume Target = "volume"
	// TargetTracks is the number of vertical lines that contain a vertex, whichever tracks the drawing claims. It is
	// undefined if an edge bends or a vertex is a box, since those lines then need not be a track layout.
	TargetTracks Target = "tracks"
	// TargetBends is the maximum number of bends on one edge.
	TargetBends Target = "bends"
)

// Targets lists every Target, in the order of Grade.Targets.
func Targets() []Target { return []Target{TargetVolume, TargetTracks, TargetBends} }

// Exercise asks for a drawing without faults.
type Exercise struct {
	Graph  *model.Graph      // the graph to draw; nil accepts any
	Limits map[Target]uint64 // the maximum value of each target that is set
}

// Grade is the result of checking an answer to an Exercise.
type Grade struct {
	Mismatch
	FaultCount int64
	Targets    []TargetResult
}

// Mismatch lists, by id, how a drawing differs from a graph. It ignores the directions of edges. A second vertex with
// one id, a loop, and a second edge between two ids are extra.
type Mismatch struct {
	MissingVertices, ExtraVertices []string
	MissingEdges, ExtraEdges       [][2]string
}

// IsEmpty reports whether the drawing has exactly the graph's vertices and edges.
func (m Mismatch) IsEmpty() bool {
	return len(m.MissingVertices)+len(m.ExtraVertices)+len(m.MissingEdges)+len(m.ExtraEdges) == 0
}

// TargetResult compares one measure of an answer with its limit.
type TargetResult struct {
	Target Target
	Limit  uint64
	Value  *big.Int // nil if the measure is undefined
}

// IsMet reports whether the value is defined and at most the limit.
func (r TargetResult) IsMet() bool {
	return r.Value != nil && r.Value.IsUint64() && r.Value.Uint64() <= r.Limit
}

// OK reports whether the answer draws the graph, has no fault and meets every target.
func (g *Grade) OK() bool {
	return g.IsEmpty() && g.FaultCount == 0 &&
		!slices.ContainsFunc(g.Targets, func(r TargetResult) bool { return !r.IsMet() })
}

// Grade checks the answer d, given the report of [Check] on it. It takes O(n + m) expected time.
func (e Exercise) Grade(d *model.Drawing, report *Report) *Grade {
	grade := &Grade{FaultCount: report.FaultCount}
	if e.Graph != nil {
		grade.Mismatch = FindMismatch(d, e.Graph)
	}
	measures := Measure(d)
	values := map[Target]*big.Int{
		TargetVolume: measures.Volume, TargetBends: big.NewInt(int64(measures.MaxBends)),
	}
	isBox := func(v model.Vertex) bool { return v.To != nil && *v.To != v.At }
	if measures.Bends == 0 && !slices.ContainsFunc(d.Vertices, isBox) {
		values[TargetTracks] = big.NewInt(int64(countColumns(d)))
	}
	for _, target := range Targets() {
		if limit, isSet := e.Limits[target]; isSet {
			grade.Targets = append(grade.Targets, TargetResult{target, limit, values[target]})
		}
	}
	return grade
}

func countColumns(d *model.Drawing) int {
	columns := map[[2]int64]bool{}
	for _, v := range d.Vertices {
		columns[[2]int64{v.At[model.X], v.At[model.Y]}] = true
	}
	return len(columns)
}

// FindMismatch compares the vertices and edges of d with those of g.
func FindMismatch(d *model.Drawing, g *model.Graph) (m Mismatch) {
	isVertexDrawn, indexInGraph := make([]bool, g.Order()), slices.Repeat([]int{model.None}, len(d.Vertices))
	for i, vertex := range d.Vertices {
		if v, ok := g.Index(vertex.ID); ok && !isVertexDrawn[v] {
			isVertexDrawn[v], indexInGraph[i] = true, v
		} else {
			m.ExtraVertices = append(m.ExtraVertices, vertex.ID)
		}
	}
	for v, isDrawn := range isVertexDrawn {
		if !isDrawn {
			m.MissingVertices = append(m.MissingVertices, g.ID(v))
		}
	}
	sortEnds := func(u, v int) [2]int { return [2]int{min(u, v), max(u, v)} }
	isEdgeDrawn := make(map[[2]int]bool, g.Size())
	for _, e := range d.Edges {
		ends := sortEnds(indexInGraph[e.Source], indexInGraph[e.Target])
		if ends[0] != model.None && g.Adjacent(ends[0], ends[1]) && !isEdgeDrawn[ends] {
			isEdgeDrawn[ends] = true
		} else {
			m.ExtraEdges = append(m.ExtraEdges, [2]string{d.Vertices[e.Source].ID, d.Vertices[e.Target].ID})
		}
	}
	for _, e := range g.Edges() {
		if !isEdgeDrawn[sortEnds(e.Source, e.Target)] {
			m.MissingEdges = append(m.MissingEdges, [2]string{g.ID(e.Source), g.ID(e.Target)})
		}
	}
	return m
}
