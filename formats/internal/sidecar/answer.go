package sidecar

import (
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// answerBuilder collects the vertices that an answer lists. An unknown, repeated or omitted id is not a parse error: it
// makes the answer wrong, which package verify reports.
type answerBuilder struct {
	resolver      builder.VertexResolver
	drawing       model.Drawing
	indexByVertex map[int]int // the first vertex of drawing for each vertex of the graph
}

func newAnswerBuilder(g *model.Graph) *answerBuilder {
	return &answerBuilder{resolver: builder.VertexResolver{Graph: g}, indexByVertex: map[int]int{}}
}

func (b *answerBuilder) addVertex(name string, at model.Point) {
	if v, ok := b.resolver.Lookup(name); ok {
		name = b.resolver.Graph.ID(v)
		if _, isRepeated := b.indexByVertex[v]; !isRepeated {
			b.indexByVertex[v] = len(b.drawing.Vertices)
		}
	}
	b.drawing.Vertices = append(b.drawing.Vertices, model.Vertex{
		ID: name, At: at, Track: model.None, Level: model.None,
	})
}

// finish returns the drawing, with a straight edge for each edge of the graph whose ends are both listed.
func (b *answerBuilder) finish() *model.Drawing {
	for _, e := range b.resolver.Graph.Edges() {
		source, hasSource := b.indexByVertex[e.Source]
		if target, hasTarget := b.indexByVertex[e.Target]; hasSource && hasTarget {
			e.Source, e.Target = source, target
			b.drawing.Edges = append(b.drawing.Edges, model.Route{Edge: e, Class: model.None})
		}
	}
	return &b.drawing
}

// IsTrackLayout reports whether s has the extension or the first line of a file that WriteTracks writes.
func IsTrackLayout(s *source.Source) bool {
	return s.Extension() == "tracks" || strings.HasPrefix(s.Text, trackFileHeader)
}

// ReadPointsAnswer returns the straight-line drawing of g that a table of points gives. Errors are recorded in s.
func ReadPointsAnswer(s *source.Source, g *model.Graph) *model.Drawing {
	b := newAnswerBuilder(g)
	table := &pointTable{Source: s, resolver: &b.resolver}
	table.read(func(_ int, name string, p model.Point) { b.addVertex(name, p) })
	return b.finish()
}

// ReadTracksAnswer returns a flat drawing of a track layout of g: the vertex of rank r on track t is at (t, 0, r).
// Errors are recorded in s.
func ReadTracksAnswer(s *source.Source, g *model.Graph) *model.Drawing {
	b, track := newAnswerBuilder(g), 0
	for _, ids := range scanTracks(s, &b.resolver) {
		for rank, id := range ids {
			b.addVertex(id, model.Point{int64(track), 0, int64(rank)})
		}
		track++
	}
	d := b.finish()
	d.TracksFromColumns()
	return d
}
