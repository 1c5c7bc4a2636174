package builder

import (
	"context"
	"strconv"
	"strings"

	"grid3d/internal/budget"
	"grid3d/model"
)

// Builder wraps model.Builder and allocates lazily: the vertices that a header declares are created only when Graph is
// called. Until then memory use is proportional to the input size, not to the declared count.
type Builder struct {
	ctx           context.Context
	inner         model.Builder
	pendingRanges []vertexRange // if non-empty, inner has no vertices
	pendingCount  int
	pendingLabels []pendingLabel // of the vertices in pendingRanges
	attributes    attributeTable

	graph   *model.Graph // cached result of Graph
	dropped model.DroppedEdges
}

// vertexRange represents count vertices whose ids are prefix followed by first, first+1, and so on.
type vertexRange struct {
	prefix       string
	first, count int
}

type pendingLabel struct {
	vertex int
	text   string
}

// Order returns the current number of vertices.
func (b *Builder) Order() int { return b.inner.Order() + b.pendingCount }

// Size returns the current number of edges, including loops and duplicates.
func (b *Builder) Size() int { return b.inner.Size() }

// AddEdge adds an edge between two vertex indices.
func (b *Builder) AddEdge(e model.Edge) { b.inner.AddEdge(e) }

// Find returns the index of the vertex with the given id, if there is one.
func (b *Builder) Find(id string) (v int, ok bool) {
	for _, r := range b.pendingRanges {
		digits, hasPrefix := strings.CutPrefix(id, r.prefix)
		k, _ := strconv.Atoi(digits)
		if hasPrefix && k >= r.first && k-r.first < r.count && strconv.Itoa(k) == digits {
			return v + k - r.first, true
		}
		v += r.count
	}
	return b.inner.Find(id)
}

// FindOrAddVertex returns the index of the vertex with the given id, adding the vertex if it is new.
func (b *Builder) FindOrAddVertex(id string) int {
	if b.pendingRanges != nil {
		if v, ok := b.Find(id); ok {
			return v
		}
		b.allocatePending(context.Background())
	}
	return b.inner.Vertex(id)
}

// SetLabel sets the text that is displayed instead of the id of vertex v.
func (b *Builder) SetLabel(v int, label string) {
	if b.pendingRanges != nil {
		b.pendingLabels = append(b.pendingLabels, pendingLabel{v, label})
	} else {
		b.inner.SetLabel(v, label)
	}
}

func (b *Builder) reserveVertices(r vertexRange) {
	b.pendingRanges, b.pendingCount = append(b.pendingRanges, r), b.pendingCount+r.count
	if b.inner.Order() > 0 {
		b.allocatePending(context.Background())
	}
}

// allocatePending creates the vertices of pendingRanges. It returns false if ctx is cancelled.
func (b *Builder) allocatePending(ctx context.Context) bool {
	for _, r := range b.pendingRanges {
		if budget.Poll(ctx) != nil {
			return false
		}
		b.inner.AddNumbered(r.prefix, r.first, r.count)
	}
	for _, label := range b.pendingLabels {
		b.inner.SetLabel(label.vertex, label.text)
	}
	b.pendingRanges, b.pendingCount, b.pendingLabels = nil, 0, nil
	return true
}

// Graph returns the simple graph, after which nothing can be added. If the context is cancelled before the pending
// vertices are allocated, the graph is empty.
func (b *Builder) Graph() (*model.Graph, model.DroppedEdges) {
	if b.graph != nil {
		return b.graph, b.dropped
	}
	if !b.allocatePending(b.ctx) {
		return model.NewGraph(0, nil), model.DroppedEdges{}
	}
	for _, scope := range model.AttributeScopes {
		b.inner.AddAttributes(scope, b.attributes.finish(scope)...)
	}
	b.graph, b.dropped = b.inner.Graph()
	return b.graph, b.dropped
}
