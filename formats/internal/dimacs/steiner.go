package dimacs

import (
	"regexp"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

var steinerHeader = regexp.MustCompile(`(?i)^(33D32945\s.*|SECTION\s+(Graph|Comments?))$`)

// RecogniseSteiner reports whether s begins with SteinLib's magic number or, as in PACE, with the first section.
func RecogniseSteiner(s *source.Source) bool {
	return steinerHeader.MatchString(s.FirstLine(source.IsComment))
}

type steinerReader struct {
	lineReader
	terminals []int
}

// ReadSteiner reads the STP format of SteinLib and PACE 2018.
func ReadSteiner(in *builder.Input) {
	r := steinerReader{lineReader: lineReader{Graph: in.BeginGraph(), vertexCount: -1}}
	var section string
	for offset, line := range in.Lines("#") {
		r.Offset, r.Cells = offset, scan.AppendWords(r.Cells[:0], strings.ToLower(line))
		switch kind := r.Cell(0); {
		case kind == "section":
			section = r.Cell(1)
			if !strings.Contains(" graph terminals coordinates comment comments ", " "+section+" ") {
				in.Notef("left out the section that begins on line %d", in.LineAt(offset))
			}
		case kind == "end":
			section = ""
		case section == "graph":
			r.readGraphLine(kind, line)
		case section == "terminals" && (kind == "t" || kind == "tp"):
			r.terminals = append(r.terminals, r.readVertex(1))
		case section == "coordinates" && (kind == "dd" || kind == "ddd"):
			r.SetCoordinates(r.readVertex(1), [3]string{r.Cell(2), r.Cell(3), r.Cell(4)})
		}
	}
	if r.vertexCount < 0 {
		in.Failf(source.NoOffset, `STP needs "SECTION Graph" with a line such as "Nodes 5"`)
	}
	r.CheckCount(r.headerOffset, r.declaredEdgeCount, r.Builder.Size(), "edges")
	if section != "" {
		in.Failf(r.Offset, "the last section has no END; the file may be truncated")
	}
	for _, v := range r.terminals {
		if in.CanContinue(r.Offset) {
			r.SetAttribute(v, "terminal", "yes")
		}
	}
}

func (r *steinerReader) readGraphLine(kind, line string) {
	switch {
	case kind == "nodes" && r.vertexCount < 0:
		if n := r.ParseCount(r.Offset, r.Cell(1), "vertices"); r.CheckSize(r.Offset, n, 0) {
			r.vertexCount = int(n)
			r.DeclareNumberedVertices(r.Offset, "", 1, r.vertexCount)
		}
	case kind == "edges" || kind == "arcs":
		r.headerOffset, r.declaredEdgeCount = r.Offset, r.declaredEdgeCount+r.ParseCount(r.Offset, r.Cell(1), kind)
	case kind == "e" || kind == "a":
		r.AddEdge(r.Offset, r.readVertex(1), r.readVertex(2), builder.DirectedIf(kind == "a"))
		r.SetEdgeAttribute(model.WeightAttribute, r.Cell(3))
	default:
		r.Failf(r.Offset, `expected an edge such as "E 1 2 5", but found %s`, source.Quote(line))
	}
}
