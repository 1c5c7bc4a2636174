// Package builder accumulates the graphs that a reader parses, enforces the size limits, and builds a document from the
// selected graph. It also resolves the vertex names in sidecar files.
package builder

import (
	"errors"
	"strings"

	"grid3d/formats/internal/source"
	"grid3d/internal/english"
	"grid3d/model"
)

// Graph accumulates one graph for a reader and enforces the size limits.
type Graph struct {
	*source.Source
	Builder    Builder
	IsSelected bool // the options request this graph, so its notes are reported

	pendingEdges []NamedEdge // all edges since the first one with an undeclared endpoint
	points       pointTable
	coordinates  coordinateData
	layout       importedLayout
	Drawing      *model.Drawing
}

// NamedEdge is an edge between two vertex ids, which need not be declared yet.
type NamedEdge struct {
	Offset         int
	Source, Target string
	Direction      model.Direction
	Path           EdgePath // nil if the file gives none
}

// FindOrAddVertex returns the index of the vertex id, adding it if it is new. It clones id, because a substring would
// keep the whole input in memory.
func (g *Graph) FindOrAddVertex(offset int, id string) int {
	if v, ok := g.Builder.Find(id); ok {
		return v
	}
	g.CheckSize(offset, float64(g.Builder.Order()+1), 0)
	return g.Builder.FindOrAddVertex(strings.Clone(id))
}

// DeclareVertex adds a vertex and returns its index. A duplicate id is an error.
func (g *Graph) DeclareVertex(offset int, id string) int {
	prevOrder := g.Builder.Order()
	v := g.FindOrAddVertex(offset, id)
	if v < prevOrder {
		g.Failf(offset, "two vertices have the id %s", source.Quote(id))
	}
	return v
}

// DeclareNumberedVertices adds n vertices whose ids are prefix followed by first, first+1, and so on. They are not
// allocated until the input has been validated.
func (g *Graph) DeclareNumberedVertices(offset int, prefix string, first, n int) {
	if g.CheckSize(offset, float64(g.Builder.Order())+float64(n), 0) {
		g.Builder.reserveVertices(vertexRange{prefix, first, n})
	}
}

// SetLabel sets the label of vertex v to a trimmed copy of text.
func (g *Graph) SetLabel(v int, text string) {
	g.Builder.SetLabel(v, strings.Clone(strings.TrimSpace(text)))
}

// AddEdge adds an edge between the vertex indices source and target. Both arcs of a Bidirectional edge get its
// attributes.
func (g *Graph) AddEdge(offset, source, target int, direction model.Direction) {
	if g.CheckSize(offset, 0, float64(g.Builder.Size()+1)) {
		if direction == model.Bidirectional {
			g.Builder.attributes.mirroredEdges = append(g.Builder.attributes.mirroredEdges, g.Builder.Size())
		}
		g.Builder.AddEdge(model.Edge{Source: source, Target: target, Direction: direction})
	}
}

// AddNamedEdge adds an edge whose endpoints may be declared later. Vertices and edges both keep the file's order.
func (g *Graph) AddNamedEdge(e NamedEdge) {
	source, hasSource := g.Builder.Find(e.Source)
	target, hasTarget := g.Builder.Find(e.Target)
	if hasSource && hasTarget && g.pendingEdges == nil {
		g.AddEdgeWithPath(e.Offset, model.Edge{Source: source, Target: target, Direction: e.Direction}, e.Path)
	} else if g.CheckSize(e.Offset, 0, float64(g.Builder.Size()+len(g.pendingEdges)+1)) {
		g.pendingEdges = append(g.pendingEdges, e)
	}
}

// LastEdgeIndex returns the index of the edge that was added last, by any method, or -1. Loops and duplicates count.
func (g *Graph) LastEdgeIndex() int { return g.Builder.Size() + len(g.pendingEdges) - 1 }

// ResolvePendingEdges adds the edges that AddNamedEdge deferred, and a vertex for each undeclared endpoint. A reader
// calls it at the end of the graph.
func (g *Graph) ResolvePendingEdges() {
	declaredCount := g.Builder.Order()
	var first NamedEdge
	for _, e := range g.pendingEdges {
		if !g.CanContinue(e.Offset) {
			return
		}
		if g.Builder.Order() == declaredCount {
			first = e
		}
		source, target := g.FindOrAddVertex(e.Offset, e.Source), g.FindOrAddVertex(e.Offset, e.Target)
		g.AddEdgeWithPath(e.Offset, model.Edge{Source: source, Target: target, Direction: e.Direction}, e.Path)
	}
	g.pendingEdges = nil
	if addedCount := g.Builder.Order() - declaredCount; addedCount > 0 && g.IsSelected {
		g.Notef("added a vertex for %s that only edges mention, first in the edge from %s to %s on line %d",
			english.FormatCount(addedCount, "id"), source.Quote(first.Source), source.Quote(first.Target),
			g.LineAt(first.Offset))
	}
}

// DirectedIf returns model.Forward if directed is true, and model.Undirected otherwise.
func DirectedIf(directed bool) model.Direction {
	if directed {
		return model.Forward
	}
	return model.Undirected
}

// Document is the underlying type of formats.Document, which documents the fields.
type Document struct {
	Graph      *model.Graph
	Drawing    *model.Drawing
	Points     []model.Point
	Notes      []string
	Format     string
	GraphCount int
	Doubts     []string
	Lost       string
}

// BuildDocument finalises the graph, and adds a note with the counts of dropped loops and merged edges.
func (g *Graph) BuildDocument() *Document {
	graph, dropped := g.Builder.Graph()
	doc := &Document{Graph: graph, Drawing: g.Drawing, Points: g.Positions(graph.Order())}
	if g.Drawing != nil {
		doc.Points = g.Drawing.Positions()
	}
	if !AllDistinct(doc.Points) {
		doc.Points = nil
	}
	var parts []string
	describe := func(verb string, count int, noun string) {
		if count > 0 && g.Drawing != nil {
			parts = append(parts, english.FormatCount(count, noun))
		} else if count > 0 {
			parts = append(parts, verb+" "+english.FormatCount(count, noun))
		}
	}
	describe("dropped", dropped.Loops, "loop")
	describe("merged", dropped.Repeats, "repeated edge")
	switch list := strings.Join(parts, " and "); {
	case list == "":
	case g.Drawing != nil:
		g.Notef("the drawing has %s, which a new drawing of its graph leaves out", list)
	default:
		g.Notef("%s", list)
	}
	return doc
}

// Input is the argument of a format's reader: a source, and the graphs parsed from it so far.
type Input struct {
	*source.Source
	GraphCount int
	Selected   *Graph // the graph that the options request; nil until it begins
	// OnGraph, if non-nil, selects every graph in turn, and is called with each one that is complete and valid.
	OnGraph func(*Graph)
	// OnGraph6, if non-nil, is called instead of OnGraph with each valid line of graph6, without its header.
	OnGraph6 func(line string)
	// OnInvalidGraph, if non-nil, is called by SkipInvalidGraph.
	OnInvalidGraph func(error)
}

// SkipInvalidGraph passes a syntax error to OnInvalidGraph and clears it. A reader calls it where it can resume, such
// as at the end of a line.
func (in *Input) SkipInvalidGraph() {
	if in.Err == nil || in.OnInvalidGraph == nil {
		return
	}
	if _, ok := errors.AsType[source.SyntaxError](in.Err); ok {
		err := in.Err
		in.Err, in.Selected = nil, nil
		in.GraphCount++
		in.OnInvalidGraph(err)
	}
}

// IsRequested reports whether the graph with the 1-based graphNumber is to be opened.
func (in *Input) IsRequested(graphNumber int) bool {
	return in.OnGraph != nil || graphNumber == max(1, in.Opts.GraphIndex)
}

// IsNextRequested reports whether the next graph of the input is to be opened.
func (in *Input) IsNextRequested() bool { return in.IsRequested(in.GraphCount + 1) }

// BeginGraph ends the current graph and starts the next. Graphs that are not selected are discarded.
func (in *Input) BeginGraph() *Graph {
	in.EndGraph()
	g := in.BeginDeferredGraph()
	if g.IsSelected {
		in.Selected = g
	}
	return g
}

// EndGraph marks the current graph as complete. A reader calls it if it may block or fail before the next BeginGraph.
func (in *Input) EndGraph() {
	if g := in.Selected; in.OnGraph != nil && g != nil {
		in.Selected = nil
		if in.Err == nil {
			in.OnGraph(g)
		}
	}
}

// BeginDeferredGraph starts a graph that any later part of the input may extend. If the graph is selected, the caller
// must pass it to EndDeferredGraph.
func (in *Input) BeginDeferredGraph() *Graph {
	g := &Graph{Source: in.Source, Builder: Builder{ctx: in.Ctx}, IsSelected: in.IsNextRequested()}
	g.Builder.attributes.beforeFinish = g.finishCoordinates
	in.GraphCount++
	return g
}

// EndDeferredGraph ends a selected graph that BeginDeferredGraph started.
func (in *Input) EndDeferredGraph(g *Graph) {
	in.Selected = g
	in.EndGraph()
}
