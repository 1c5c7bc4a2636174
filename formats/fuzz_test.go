package formats_test

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/dimacs"
	"grid3d/formats/internal/registry"
	"grid3d/formats/internal/sidecar"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// loadSizeLimitedSource loads text with a limit of 2000 vertices and edges, so that the fuzzer wastes no time on
// headers that declare millions. It returns nil if loading fails.
func loadSizeLimitedSource(t *testing.T, text string, opts source.Options) *source.Source {
	s, err := source.Load(t.Context(), strings.NewReader(text), "input", opts)
	if err != nil {
		return nil
	}
	s.ValidateSize = func(vertices, edges float64) error {
		if max(vertices, edges) > 2000 {
			return errors.New("too large to fuzz")
		}
		return nil
	}
	return s
}

// fuzzFormats seeds f with the test inputs of the named formats, and checks that every input gives either an error that
// names the file or a valid document. The name "" selects format detection.
func fuzzFormats(f *testing.F, names ...string) {
	seeds := slices.Concat(readCases, plainTextCases)
	for name, want := range fixtureCases {
		seeds = append(seeds, readCase{text: readFixture(f, name), format: want.format})
	}
	seeds = append(seeds, readCase{text: mustWrite(f, formats.WriteDrawing, newFullDrawing()), format: "drawing"},
		readCase{text: mustWrite(f, formats.WriteGraphML, newFullDrawing()), format: "graphml"})
	for _, seed := range seeds {
		if names[0] == "" || slices.Contains(names, seed.format) {
			f.Add(seed.text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		s := loadSizeLimitedSource(t, text, source.Options{Format: names[0]})
		if s == nil {
			return
		}
		doc, err := registry.Read(s)
		if err != nil {
			badVerb := strings.Contains(err.Error(), "%!") && !strings.Contains(text, "%")
			if !strings.HasPrefix(err.Error(), "input: ") || badVerb {
				t.Fatalf("malformed error message: %v", err)
			}
			return
		}
		checkInvariants(t, (*formats.Document)(doc))
	})
}

func checkInvariants(t *testing.T, doc *formats.Document) {
	g := doc.Graph
	for v := range g.Order() {
		if found, _ := g.Index(g.ID(v)); found != v {
			t.Fatalf("the id %q is not unique", g.ID(v))
		}
	}
	if doc.Points != nil && len(doc.Points) != g.Order() {
		t.Fatalf("%d points for %d vertices", len(doc.Points), g.Order())
	}
	if doc.Drawing == nil {
		return
	}
	if drawingGraph, _ := doc.Drawing.Graph(); drawingGraph.Order() != g.Order() ||
		!slices.Equal(drawingGraph.Edges(), g.Edges()) {
		t.Fatal("the drawing is of another graph")
	}
	reread := mustRead(t, "again", mustWrite(t, formats.WriteDrawing, doc.Drawing), formats.Options{})
	if !reflect.DeepEqual(reread.Drawing, doc.Drawing) {
		t.Fatalf("%+v was read back as %+v", doc.Drawing, reread.Drawing)
	}
}

func FuzzDetection(f *testing.F)     { fuzzFormats(f, "") }
func FuzzDrawing(f *testing.F)       { fuzzFormats(f, "drawing") }
func FuzzGraphML(f *testing.F)       { fuzzFormats(f, "graphml") }
func FuzzGML(f *testing.F)           { fuzzFormats(f, "gml") }
func FuzzDOT(f *testing.F)           { fuzzFormats(f, "dot") }
func FuzzGEXF(f *testing.F)          { fuzzFormats(f, "gexf") }
func FuzzPajek(f *testing.F)         { fuzzFormats(f, "pajek") }
func FuzzDIMACS(f *testing.F)        { fuzzFormats(f, "dimacs", "pace") }
func FuzzMatrixMarket(f *testing.F)  { fuzzFormats(f, "matrixmarket") }
func FuzzGraph6(f *testing.F)        { fuzzFormats(f, "graph6", "sparse6", "digraph6") }
func FuzzTGF(f *testing.F)           { fuzzFormats(f, "tgf") }
func FuzzNodeLink(f *testing.F)      { fuzzFormats(f, "node-link") }
func FuzzEdgeTable(f *testing.F)     { fuzzFormats(f, "edgelist", "csv", "tsv") }
func FuzzAdjacencyList(f *testing.F) { fuzzFormats(f, "adjlist") }
func FuzzMatrix(f *testing.F)        { fuzzFormats(f, "matrix") }

func FuzzMETIS(f *testing.F)   { fuzzFormats(f, "metis") }
func FuzzRome(f *testing.F)    { fuzzFormats(f, "rome") }
func FuzzPlantri(f *testing.F) { fuzzFormats(f, "plantri") }
func FuzzNauty(f *testing.F)   { fuzzFormats(f, "nauty") }
func FuzzKONECT(f *testing.F)  { fuzzFormats(f, "konect") }
func FuzzLiteral(f *testing.F) { fuzzFormats(f, "literal") }

func FuzzPoints(f *testing.F) {
	g := newPathABC(f)
	for _, text := range validPointFiles {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s := loadSizeLimitedSource(t, text, source.Options{})
		if s == nil {
			return
		}
		points, err := sidecar.ReadPoints(s, g)
		isOutOfRange := slices.ContainsFunc(points, func(p model.Point) bool { return !p.InRange() })
		if err == nil && (len(points) != g.Order() || !builder.AllDistinct(points) || isOutOfRange) {
			t.Fatalf("accepted %v", points)
		}
	})
}

func FuzzDecomposition(f *testing.F) {
	g := newPathABC(f)
	f.Add(validDecomposition)
	f.Fuzz(func(t *testing.T, text string) {
		s := loadSizeLimitedSource(t, text, source.Options{})
		if s == nil {
			return
		}
		bags, err := dimacs.ReadDecomposition(s, g)
		if err != nil {
			return
		}
		for _, e := range g.Edges() {
			containsEdge := func(bag []int) bool {
				return slices.Contains(bag, e.Source) && slices.Contains(bag, e.Target)
			}
			if !slices.ContainsFunc(bags, containsEdge) {
				t.Fatalf("%v misses %v", bags, e)
			}
		}
		for v := range g.Order() {
			intervalCount := 0
			for i, bag := range bags {
				if slices.Contains(bag, v) && (i == 0 || !slices.Contains(bags[i-1], v)) {
					intervalCount++
				}
			}
			if intervalCount != 1 {
				t.Fatalf("vertex %d enters %v %d times", v, bags, intervalCount)
			}
		}
	})
}
