package plaintext

import (
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// RecogniseRome reports whether s is in the Rome format, up to its first edge.
func RecogniseRome(s *source.Source) bool {
	if !strings.Contains(s.Text, "\n#") {
		return false
	}
	width, vertexCount := 2, 0
	for _, line := range s.CloneForLookahead().Lines("") {
		switch values := number.ParseNaturals(strings.Fields(line)); {
		case line == "#" && vertexCount > 0:
			width = 4
		case line[0] == '#':
		case len(values) != width || values[1] != 0:
			return false
		case width == 4:
			return true
		default:
			vertexCount++
		}
	}
	return false
}

// ReadRome reads the undirected format in which the Rome graphs were published: a line "id 0" for each vertex, a line
// "#", and a line "number 0 source target" for each edge.
func ReadRome(in *builder.Input) {
	g, inEdges := in.BeginGraph(), false
	for offset, line := range in.Lines("") {
		words := strings.Fields(line)
		switch width := len(number.ParseNaturals(words)); {
		case line[0] == '#':
			inEdges = inEdges || line == "#" && g.Builder.Order() > 0
		case !inEdges && width == 2:
			g.DeclareVertex(offset, words[0])
		case inEdges && width == 4:
			g.AddNamedEdge(builder.NamedEdge{
				Offset: offset, Source: words[2], Target: words[3], Direction: model.Undirected,
			})
		default:
			in.Failf(offset, `a Rome graph has lines "id 0", then "#", then lines "number 0 source target", `+
				"but this is %s", source.Quote(line))
		}
	}
	g.ResolvePendingEdges()
}
