package nauty

import (
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// RecognisePlanarCode reports whether s has the planar_code header. A file without one is detected during loading.
func RecognisePlanarCode(s *source.Source) bool {
	return strings.HasPrefix(s.Text, source.PlanarCodeMagic)
}

// ReadPlanarCode reads the binary planar_code of plantri, fullgen and House of Graphs. It validates every graph, and
// builds the requested ones.
func ReadPlanarCode(in *builder.Input) {
	byteOrder := source.UnspecifiedByteOrder
	for offset := 0; in.CanContinue(offset); {
		for in.IsStream() && source.IsPlanarCodeTruncated(in.Text[offset:], byteOrder) && in.Refill(offset) {
			offset = 0
		}
		if offset == len(in.Text) {
			return
		}
		// Concatenated files repeat the header.
		if length, declaredOrder := source.ParsePlanarCodeHeader(in.Text[offset:]); length > 0 {
			offset, byteOrder = offset+length, declaredOrder
			continue
		}
		g, err := source.DecodePlanarCode(in.Text[offset:], byteOrder)
		switch {
		case err != nil && in.GraphCount > 0 && strings.Trim(in.Text[offset:], "\r\n") == "":
			return
		case err != nil:
			in.Failf(offset, "graph %d is not valid planar_code: %v", in.GraphCount+1, err)
		case in.IsNextRequested():
			addPlanarCodeGraph(in.BeginGraph(), offset, g)
			in.EndGraph()
		default:
			in.GraphCount++
		}
		offset += g.ByteCount
	}
}

func addPlanarCodeGraph(graph *builder.Graph, offset int, g source.PlanarCodeGraph) {
	graph.DeclareNumberedVertices(offset, "", 1, g.VertexCount)
	inLoop := false // a loop is listed twice at its vertex
	for _, arc := range g.Arcs {
		v, w := int(arc[0]), int(arc[1])
		if v == w {
			inLoop = !inLoop
		}
		if v < w || v == w && inLoop {
			graph.AddEdge(offset, v, w, model.Undirected)
		}
	}
}
