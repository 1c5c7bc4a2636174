package nauty

import (
	"strconv"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// RecognisePlantri reports whether s begins with a line of plantri's ASCII code.
func RecognisePlantri(s *source.Source) bool { return source.IsPlantri(s.Text) }

// ReadPlantri reads the ASCII code of plantri -a: one graph on a, b, c, … per line, such as "4 bcd,adc,abd,acb".
func ReadPlantri(in *builder.Input) {
	for offset := range in.Lines("#%") {
		// The line is not trimmed of Unicode white space, whose bytes may be vertex names.
		count, lists := source.SplitPlantriLine(in.Text[offset:in.LineEnd(offset)])
		switch n := in.ParseCount(offset, count, "vertices"); {
		case n > source.MaxPlantriVertices:
			in.Failf(offset, "plantri's ASCII code has names for only %d vertices; write planar_code",
				source.MaxPlantriVertices)
		case n != float64(len(lists)):
			in.Failf(offset, "in plantri's ASCII code %s vertices need as many lists, but this line has %d",
				count, len(lists))
		default:
			readPlantriGraph(in.BeginGraph(), offset, lists)
			in.EndGraph()
		}
		in.SkipInvalidGraph()
	}
}

func readPlantriGraph(graph *builder.Graph, offset int, lists [][]int) {
	n := len(lists)
	var arcs []model.Edge
	for v, list := range lists {
		for _, w := range list {
			if w < 0 || w >= n {
				graph.Failf(offset, "there is no vertex %q: the names run from 'a' to %q", rune('a'+w), rune('a'+n-1))
				return
			}
			arcs = append(arcs, model.Edge{Source: v, Target: w})
		}
	}
	if symmetry := builder.MatchReverseArcs(arcs); symmetry.Unmatched > 0 {
		graph.Failf(offset, "vertex %s lists %s, but not the other way round; plantri gives each edge at both ends",
			formatPlantriID(symmetry.FirstUnmatched.Source, n), formatPlantriID(symmetry.FirstUnmatched.Target, n))
	}
	if graph.IsSelected {
		for v := range lists {
			graph.DeclareVertex(offset, formatPlantriID(v, n))
		}
		graph.AddMatrixEntries(arcs)
	}
}

// formatPlantriID returns the id of vertex v of n: its name if all n names are ASCII, and otherwise its number from 1,
// as in planar_code.
func formatPlantriID(v, n int) string {
	if n > source.MaxASCIIPlantriVertices {
		return strconv.Itoa(v + 1)
	}
	return string(rune('a' + v))
}
