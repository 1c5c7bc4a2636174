package builder

import (
	"iter"
	"regexp"

	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
)

// VertexCount is a member such as "n": 6 of an object that lists edges but no vertices.
type VertexCount struct {
	Offset    int
	Key, Text string
}

var vertexCountKey = regexp.MustCompile(`(?i)^(?:[nv]|nv|order|` +
	`(?:n|nb|no|num|number|total|count)?[ _.-]?(?:of)?[ _.-]?(?:nodes?|vertices|vertex|verts)|` +
	`(?:nodes?|vertex|vertices|v)[ _.-]?(?:count|num|number))$`)

// IsVertexCountKey reports whether a number under key is the count of vertices, as for "n" and "num_nodes".
func IsVertexCountKey(key string) bool { return vertexCountKey.MatchString(key) }

// DeclareCountedVertices adds the vertices 0 to n − 1, or else 1 to n, if that range contains all endpointIDs.
func (g *Graph) DeclareCountedVertices(count VertexCount, endpointIDs iter.Seq[string]) {
	declared := g.ParseCount(count.Offset, count.Text, "vertices")
	if !g.CheckSize(count.Offset, declared, 0) {
		return
	}
	n, hasZero, hasLast := int(declared), false, false
	for id := range endpointIDs {
		v, ok := number.ParseNatural(id)
		hasZero, hasLast = hasZero || v == 0, hasLast || v == n
		if !ok || v > n || hasZero && hasLast || id != number.Canonicalise(id) {
			return
		}
	}
	firstID := 0
	if hasLast {
		firstID = 1
	}
	g.DeclareNumberedVertices(count.Offset, "", firstID, n)
}

// CheckVertexCount warns if g, after its last edge, does not have count vertices.
func (g *Graph) CheckVertexCount(count VertexCount) {
	if order := g.Builder.Order(); g.IsSelected && g.ParseCount(count.Offset, count.Text,
		"vertices") != float64(order) {
		g.Warnf("%s is %s, but the edges name %d vertices, and their ids are not numbers up to that count; "+
			"list all vertices to keep the isolated ones", source.Quote(count.Key), count.Text, order)
	}
}
