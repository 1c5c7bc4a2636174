// Package registry lists the graph formats, and dispatches a source to the reader of its format.
//
// To add a format, write a Recognise and a Read function in a sibling package, and add a row to the formats table. Read
// starts each graph with [builder.Input.BeginGraph] and reports errors with Failf. The values of --format, its help
// text and detection all derive from that row.
package registry

import (
	"slices"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/detect"
	"grid3d/formats/internal/dimacs"
	"grid3d/formats/internal/dot"
	"grid3d/formats/internal/drawing"
	"grid3d/formats/internal/gexf"
	"grid3d/formats/internal/gml"
	"grid3d/formats/internal/graphml"
	"grid3d/formats/internal/literal"
	"grid3d/formats/internal/mesh"
	"grid3d/formats/internal/nauty"
	"grid3d/formats/internal/nodelink"
	"grid3d/formats/internal/pajek"
	"grid3d/formats/internal/plaintext"
	"grid3d/formats/internal/source"
	"grid3d/formats/internal/tabular"
	"grid3d/formats/internal/tulip"
	"grid3d/formats/internal/ucinet"
)

// formats is in the order of the help text, which also breaks ties between formats with equal evidence.
var formats = []detect.Format{
	newFormat("drawing", "", detect.Signature, drawing.Recognise, drawing.Read),
	newFormat("graphml", "graphml", detect.Signature, graphml.Recognise, graphml.Read),
	newFormat("gml", "gml", detect.Keyword, gml.Recognise, gml.Read),
	newFormat("dot", "dot gv", detect.Keyword, dot.Recognise, dot.Read),
	newFormat("gexf", "gexf", detect.Signature, gexf.Recognise, gexf.Read),
	newFormat("pajek", "paj", detect.Keyword, pajek.Recognise, pajek.Read),
	newFormat("dimacs", "col", detect.Keyword, dimacs.Recognise, dimacs.Read),
	newFormat("pace", "gr", detect.Keyword, dimacs.RecognisePACE, dimacs.Read),
	newFormat("matrixmarket", "mtx", detect.Signature, plaintext.RecogniseMatrixMarket, plaintext.ReadMatrixMarket),
	newFormat("graph6", "g6", detect.EveryLine, nauty.NewGraph6Recogniser("graph6"), nauty.ReadGraph6),
	newFormat("sparse6", "s6", detect.EveryLine, nauty.NewGraph6Recogniser("sparse6"), nauty.ReadGraph6),
	newFormat("digraph6", "d6", detect.EveryLine, nauty.NewGraph6Recogniser("digraph6"), nauty.ReadGraph6),
	newFormat("rome", "", detect.Layout, plaintext.RecogniseRome, plaintext.ReadRome),
	newFormat("tgf", "tgf", detect.Layout, plaintext.RecogniseTGF, plaintext.ReadTGF),
	newFormat("node-link", "json", detect.Signature, nodelink.Recognise, nodelink.Read),
	newFormat("edgelist", "", detect.Fallback, tabular.RecogniseEdgeList, readEdgeList),
	newFormat("csv", "", detect.Fallback, tabular.RecogniseCSV, readEdgeList),
	newFormat("tsv", "", detect.Fallback, tabular.RecogniseTSV, readEdgeList),
	newFormat("adjlist", "adjlist", detect.Cells, tabular.RecogniseAdjacencyList, readAdjacencyLists),
	newFormat("matrix", "", detect.Cells, recogniseMatrix, readMatrix),
	newFormat("metis", "", detect.Counts, plaintext.RecogniseMETIS, plaintext.ReadMETIS),
	newFormat("nauty", "", detect.Counts, nauty.RecogniseListg, nauty.ReadListg),
	newFormat("plantri", "", detect.Keyword, nauty.RecognisePlantri, nauty.ReadPlantri),
	newFormat("literal", "", detect.EveryLine, literal.Recognise, literal.Read),
	newFormat("konect", "", detect.Signature, plaintext.RecogniseKONECT, plaintext.ReadKONECT),
	newFormat("stp", "stp", detect.Keyword, dimacs.RecogniseSteiner, dimacs.ReadSteiner),
	newFormat("leda", "gw leda lgr", detect.Keyword, plaintext.RecogniseLEDA, plaintext.ReadLEDA),
	newFormat("planar_code", "planar_code plc", detect.Signature, nauty.RecognisePlanarCode,
		nauty.ReadPlanarCode),
	newFormat("gdf", "gdf", detect.Keyword, plaintext.RecogniseGDF, plaintext.ReadGDF),
	newFormat("sif", "sif", detect.Layout, plaintext.RecogniseSIF, plaintext.ReadSIF),
	newFormat("dl", "dl", detect.Keyword, ucinet.Recognise, ucinet.Read),
	newFormat("lgl", "lgl", detect.Layout, plaintext.RecogniseLGL, plaintext.ReadLGL),
	newFormat("tulip", "tlp", detect.Keyword, tulip.Recognise, tulip.Read),
	newFormat("off", "off", detect.Keyword, mesh.RecogniseOFF, mesh.ReadOFF),
	newFormat("obj", "obj", detect.Keyword, mesh.RecogniseOBJ, mesh.ReadOBJ),
	newFormat("ply", "ply", detect.Signature, mesh.RecognisePLY, mesh.ReadPLY),
}

// newFormat takes positional arguments, so that each row of the formats table fits on one line.
func newFormat(
	name, extensions string, evidence detect.Evidence, recognise func(*source.Source) bool, read func(*builder.Input),
) detect.Format {
	return detect.Format{Name: name, Extensions: extensions, Evidence: evidence, Recognise: recognise, Read: read}
}

// Names returns the names of all formats.
func Names() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.Name
	}
	return names
}

func lookupFormat(name string) detect.Format { return formats[slices.Index(Names(), name)] }

// The formats edgelist, adjlist and matrix name a data structure, not a syntax, so their readers dispatch to every
// notation for that structure.

func readEdgeList(in *builder.Input) {
	if in.Opts.Format != "" && literal.Recognise(in.Source) {
		literal.Read(in)
	} else {
		tabular.ReadEdgeTable(in)
	}
}

func readAdjacencyLists(in *builder.Input) {
	switch {
	case literal.Recognise(in.Source):
		literal.Read(in)
	case plaintext.RecogniseMETIS(in.Source):
		in.Warnf("each line was read as a vertex and its neighbours, but the counts and symmetry are those of " +
			"METIS, whose lines do not name their vertex; give --format metis")
		tabular.ReadAdjacencyList(in)
	case nauty.RecogniseListg(in.Source):
		nauty.ReadListg(in)
	default:
		tabular.ReadAdjacencyList(in)
	}
}

func recogniseMatrix(s *source.Source) bool {
	return nauty.RecogniseMatrixSequence(s) || tabular.RecogniseMatrix(s)
}

func readMatrix(in *builder.Input) {
	switch {
	case literal.Recognise(in.Source):
		literal.Read(in)
	case nauty.RecogniseListg(in.Source):
		nauty.ReadListg(in)
	case nauty.RecogniseMatrixSequence(in.Source):
		nauty.ReadMatrixSequence(in)
	default:
		tabular.ReadMatrix(in)
	}
}
