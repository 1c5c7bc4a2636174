package plaintext

import (
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// ReadTGF reads the Trivial Graph Format: lines of "id label", a line "#", then lines of "id id label".
func ReadTGF(in *builder.Input) {
	g, inEdges := in.BeginGraph(), false
	for offset, line := range in.Lines("") {
		switch id, rest := scan.CutWord(line); {
		case line[0] == '#':
			inEdges = inEdges || line == "#" || g.Builder.Order() > 0
		case !inEdges:
			g.SetLabel(g.DeclareVertex(offset, id), rest)
		case rest == "":
			in.Failf(offset, "an edge needs two ids, but this line has only %s", source.Quote(id))
		default:
			target, label := scan.CutWord(rest)
			g.AddNamedEdge(builder.NamedEdge{Offset: offset, Source: id, Target: target, Direction: model.Forward})
			g.SetEdgeAttribute("label", label)
		}
	}
	if !inEdges && g.Builder.Order() > 0 {
		in.Warnf(`there is no line "#", so every line was read as a vertex; if they are edges, give --format edgelist`)
	}
	g.ResolvePendingEdges()
}

// RecogniseTGF distinguishes TGF from an edge list with an empty comment: the ids above the "#" are distinct, and both
// endpoints of the first edge below it are among them.
func RecogniseTGF(s *source.Source) bool {
	hasEdgeListExtension := slices.Contains([]string{"csv", "tsv", "edges", "edgelist", "el"}, s.Extension())
	if hasEdgeListExtension || !strings.Contains(s.Text, "\n#") {
		return false
	}
	ids, inEdges := map[string]bool{}, false
	for _, line := range s.CloneForLookahead().Lines("") {
		switch id, rest := scan.CutWord(line); {
		case line == "#" && len(ids) > 0:
			inEdges = true
		case inEdges:
			target, _ := scan.CutWord(rest)
			return ids[id] && ids[target]
		case line[0] == '#' || ids[id]:
			return false
		default:
			ids[id] = true
		}
	}
	return inEdges && !s.StartsWithPair()
}
