package builder

import (
	"golang.org/x/text/unicode/norm"

	"grid3d/formats/internal/source"
	"grid3d/model"
)

// VertexResolver maps the vertex names in a sidecar file to the vertex indices of Graph.
type VertexResolver struct {
	Graph  *model.Graph
	byName map[string]int // NFC-normalised ids and labels; model.None if ambiguous
}

// Find is Lookup, but records an error in s at offset if there is no unique match.
func (r *VertexResolver) Find(s *source.Source, offset int, name string) int {
	v, ok := r.Lookup(name)
	if !ok {
		s.Failf(offset, "unknown id: the graph has no vertex with the id %s", source.Quote(name))
	}
	return v
}

// Has reports whether Lookup finds name.
func (r *VertexResolver) Has(name string) bool {
	_, ok := r.Lookup(name)
	return ok
}

// Lookup returns the index of the vertex whose id, or else whose label, is name, and whether there is exactly one.
func (r *VertexResolver) Lookup(name string) (int, bool) {
	if v, ok := r.Graph.Index(name); ok {
		return v, true
	}
	if r.byName == nil {
		r.byName = map[string]int{"": model.None}
		for v := range r.Graph.Order() {
			for _, key := range []string{norm.NFC.String(r.Graph.ID(v)), norm.NFC.String(r.Graph.Label(v))} {
				if other, exists := r.byName[key]; exists && other != v {
					r.byName[key] = model.None
				} else {
					r.byName[key] = v
				}
			}
		}
	}
	v, ok := r.byName[norm.NFC.String(name)]
	return v, ok && v != model.None
}
