package formats_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"grid3d/formats"
)

// ambiguousFileCases has the expected result for each file in testdata/misread, where each can be parsed as a wrong
// graph.
var ambiguousFileCases = map[string]struct {
	vertices, edges, bends int
	substring              string // a substring of the result of formatDocument
	wantErr                string
}{
	"allocates-before-refusal-a.col": {wantErr: "declares 5 edges"},
	"bends-dropped-a.json":           {vertices: 4, edges: 2, bends: 3},
	"bends-dropped-b.gml":            {vertices: 4, edges: 2, bends: 1},
	"bracketed-pairs-a.txt":          {vertices: 4, edges: 4, substring: "0 1 2 3 |"},
	"colon-adjacency-a.adjlist":      {vertices: 5, edges: 5, substring: "1-3"},
	"count-line-a.txt":               {vertices: 4, edges: 5, substring: "0 1 2 3 |"},
	"cut-at-half-a.col":              {wantErr: "declares 6 edges"},
	"direction-lost-a.gml":           {vertices: 3, edges: 2, substring: "1>2 2-3"},
	"dot-label-mangled-a.dot":        {vertices: 2, edges: 1, substring: "a=|x| < 3, y > 2 b=<0|1>"},
	"dot-subgraph-scope-a.dot":       {vertices: 4, edges: 1, substring: "| e-c"},
	"edges-as-matrix-a.txt":          {vertices: 3, edges: 2, substring: "a>b b>c"},
	"foreign-format-a.gdf":           {vertices: 3, edges: 2, substring: "a=Ash"},
	"gml-label-mangled-a.gml":        {vertices: 2, edges: 1, substring: `0=\\host\x 1=<b>x</b>`},
	"gml-node-without-id-a.gml":      {vertices: 3, edges: 1},
	"graphml-label-lost-a.graphml":   {vertices: 2, edges: 1, substring: "n0=Ash n1=Elm"},
	"hash-ids-a.csv":                 {vertices: 4, edges: 3, substring: "#1>ash #2>ash"},
	"header-as-edge-a.txt":           {vertices: 3, edges: 3},
	"hebrew-reversed-a.csv":          {vertices: 2, edges: 1, substring: "שלום>עולם"},
	"json-list-a.json":               {vertices: 4, edges: 4},
	"konect-bipartite-a.txt":         {vertices: 6, edges: 4, substring: "r2-c3"},
	"leda-a.gw":                      {vertices: 3, edges: 3},
	"matrix-true-false-a.csv":        {vertices: 3, edges: 2, substring: "a-b a-c"},
	"mesh-a.obj":                     {vertices: 4, edges: 6},
	"metis-a.graph":                  {vertices: 6, edges: 9, substring: "1-2 1-3 1-4 2-3 2-5"},
	"named-matrix-as-edges-a.csv":    {vertices: 4, edges: 4, substring: "1-2 1-3 2-3 3-4"},
	"nauty-matrix-a.txt":             {vertices: 5, edges: 5, substring: "0-1 0-2 1-2 1-3 2-4"},
	"pace-ocr-a.gr":                  {vertices: 6, edges: 3},
	"pajek-quotes-a.net":             {vertices: 2, edges: 1, substring: `1=the "old" mill 2=pond`},
	"pajek-title-a.net":              {vertices: 3, edges: 2},
	"plantri-ascii-a.txt":            {vertices: 4, edges: 6},
	"r-write-table-a.txt":            {vertices: 3, edges: 3, substring: "ash>elm elm>oak oak>ash"},
	"rome-native-a.txt":              {vertices: 3, edges: 3, substring: "1-2 2-3 3-1"},
}

func TestOpenResolvesAmbiguousFiles(t *testing.T) {
	dir := filepath.Join("testdata", "misread")
	if files, err := os.ReadDir(dir); err != nil || len(files) != len(ambiguousFileCases) {
		t.Errorf("%d files for %d rows: %v", len(files), len(ambiguousFileCases), err)
	}
	for name, want := range ambiguousFileCases {
		doc, err := formats.Open(filepath.Join(dir, name), formats.Options{})
		if want.wantErr != "" {
			checkErrorContains(t, name, err, want.wantErr)
			continue
		} else if err != nil {
			t.Error(err)
			continue
		}
		bends := 0
		if doc.Drawing != nil {
			for _, e := range doc.Drawing.Edges {
				bends += len(e.Bends)
			}
		}
		got := fmt.Sprint(doc.Graph.Order(), doc.Graph.Size(), bends)
		if got != fmt.Sprint(want.vertices, want.edges, want.bends) ||
			!strings.Contains(formatDocument(doc), want.substring) {
			t.Errorf("%s: got %s: %s, want %+v", name, got, formatDocument(doc), want)
		}
	}
}
