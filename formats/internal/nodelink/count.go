package nodelink

import (
	"iter"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
)

// findVertexCount returns the first number whose key names the count of vertices.
func (r *reader) findVertexCount() (count builder.VertexCount, ok bool) {
	for members := range r.listDescriptions() {
		for _, key := range sortKeysByOffset(members) {
			if !builder.IsVertexCountKey(key) || !r.SeekMember(members, key) || r.Peek() == '[' || r.Peek() == '{' {
				continue
			}
			if text := number.Canonicalise(r.ReadScalar()); number.AllDigits(text) {
				return builder.VertexCount{Offset: members[key], Key: key, Text: text}, true
			}
		}
	}
	return count, false
}

// listEndpointIDs yields both endpoints of each of links.
func listEndpointIDs(links iter.Seq[link]) iter.Seq[string] {
	return func(yield func(string) bool) {
		for l := range links {
			if !yield(l.source.text) || !yield(l.target.text) {
				return
			}
		}
	}
}
