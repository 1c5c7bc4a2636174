package formats_test

import (
	"slices"
	"strings"
	"testing"

	"grid3d/formats"
)

func TestRecordsContinueAfterMalformedGraph(t *testing.T) {
	for _, text := range []string{
		"Bw\nC~~\nBw\n", "Bw\nnot a graph\nBw", "3 bc,ca,ab\n2 b,z\n3 bc,ca,ab\n",
		compressGzip(t, []byte("Bw\nB\nBw")).String(),
		buildZip(t, "a.g6", "Bw\n", "b.gml", "graph [ ", "c.g6", "Bw\n"),
	} {
		var got []string
		for record, err := range formats.Records(t.Context(), "-", formats.Options{Stdin: strings.NewReader(text)}) {
			requireNoError(t, err)
			if got = append(got, "error"); record.Err == nil && record.Number == len(got) {
				got[len(got)-1] = record.Graph6()
			}
		}
		if want := []string{"Bw", "error", "Bw"}; !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestGraph6RoundTrips(t *testing.T) {
	for spec, format := range map[string]string{
		"gen:path:1": "graph6", "gen:petersen": "graph6", "gen:k-tree:63:3": "graph6", "gen:dag:9:12": "digraph6",
		"gen:k-tree:512:2": "sparse6", "gen:random:500:300": "sparse6",
	} {
		doc, err := formats.Open(spec, formats.Options{})
		if err != nil {
			t.Fatal(err)
		}
		record := formats.NewRecord(doc)
		got, want := mustRead(t, "input", record.Graph6(), formats.Options{}), doc.Graph
		if got.Format != format || got.Graph.Order() != want.Order() || got.Notes != nil {
			t.Fatalf("%s: got %s with %d vertices, %q", spec, got.Format, got.Graph.Order(), got.Notes)
		}
		for v := range want.Order() {
			if !slices.Equal(got.Graph.Neighbours(v), want.Neighbours(v)) {
				t.Errorf("%s: the neighbours of %d differ", spec, v)
			}
		}
	}
}
