package plaintext

import (
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// parseLGLLine returns the name on line and any weight after it. isListHead reports whether line begins with #.
func parseLGLLine(line string) (name, weight string, isListHead, ok bool) {
	line, isListHead = strings.CutPrefix(line, "#")
	switch words := strings.Fields(line); {
	case len(words) == 1:
		return words[0], "", isListHead, true
	case len(words) == 2 && !isListHead && number.IsNumeric(words[1]):
		return words[0], words[1], false, true
	}
	return "", "", isListHead, false
}

// RecogniseLGL distinguishes LGL from an edge list with comments. "3 4" is valid in both, so it requires several lists,
// and either a neighbour without a weight or one that has its own list.
func RecogniseLGL(s *source.Source) bool {
	if hasTableOptions(s) {
		return false
	}
	var vertex string
	listCount, neighbourCount, weightCount := 0, 0, 0
	isNeighbour, isHead := map[string]bool{}, map[string]bool{}
	for _, line := range s.CloneForLookahead().Lines("") {
		name, weight, isListHead, ok := parseLGLLine(line)
		switch {
		case !ok, strings.ContainsAny(name, ",;"), !isListHead && (listCount == 0 || name == vertex && weight != ""):
			return false
		case isListHead:
			vertex, isHead[name] = name, true
			listCount++
		default:
			isNeighbour[name] = true
			neighbourCount++
			if weight != "" {
				weightCount++
			}
		}
		if listCount > 1 && neighbourCount > scan.SampleRowCount {
			break
		}
	}
	for name := range isHead {
		if isNeighbour[name] && listCount > 1 {
			return true
		}
	}
	return listCount > 1 && weightCount < neighbourCount
}

// ReadLGL reads the undirected format of Large Graph Layout: a line "# vertex", then one line per neighbour.
func ReadLGL(in *builder.Input) {
	g := in.BeginGraph()
	v := model.None
	for offset, line := range in.Lines("") {
		switch name, weight, isListHead, ok := parseLGLLine(line); {
		case isListHead && ok:
			v = g.FindOrAddVertex(offset, name)
		case isListHead || v == model.None:
			in.Failf(offset, `expected "#" and one name, but found %s`, source.Quote(line))
		case !ok:
			in.Failf(offset, "expected a neighbour's name and an optional weight, but found %s", source.Quote(line))
		default:
			g.AddEdge(offset, v, g.FindOrAddVertex(offset, name), model.Undirected)
			g.SetEdgeAttribute(model.WeightAttribute, number.ToDecimalPoint(weight))
		}
	}
}
