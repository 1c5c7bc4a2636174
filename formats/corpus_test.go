package formats_test

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/internal/testutil/corpus"
)

func compressGzip(t testing.TB, content []byte) *bytes.Buffer {
	t.Helper()
	var compressed bytes.Buffer
	w := gzip.NewWriter(&compressed)
	if _, err := w.Write(content); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return &compressed
}

func TestOpenReadsCorpus(t *testing.T) {
	for _, collection := range []string{"rome", "north", "wild", "meshes"} {
		expected := corpus.ReadExpected(t, collection)
		for _, path := range corpus.ListFiles(t, collection) {
			doc, err := formats.Open(path, formats.Options{})
			if err != nil {
				t.Error(err)
				continue
			}
			want := expected[filepath.Base(path)]
			if strconv.Itoa(doc.Graph.Order()) != want["vertices"] ||
				strconv.Itoa(doc.Graph.Size()) != want["simple_undirected_edges"] {
				t.Errorf("%s: %d vertices and %d edges, want %v", path, doc.Graph.Order(), doc.Graph.Size(), want)
			}
			content, _ := os.ReadFile(path)
			piped, err := formats.Open("-", formats.Options{Stdin: compressGzip(t, content)})
			if err != nil || piped.Format != doc.Format || !slices.Equal(piped.Graph.Edges(), doc.Graph.Edges()) {
				t.Errorf("%s differs when gzipped and piped: %v", path, err)
			}
		}
	}
}

func TestReadDecompositionRejectsCorpusTrees(t *testing.T) {
	for _, path := range corpus.ListFiles(t, "wild") {
		if stem, ok := strings.CutSuffix(path, ".gr"); ok {
			doc, err := formats.Open(path, formats.Options{})
			if err != nil {
				t.Fatal(err)
			}
			_, err = (formats.Options{}).ReadDecomposition(stem+".td", doc.Graph)
			if err == nil || !strings.Contains(err.Error(), "valid tree decomposition") {
				t.Errorf("%s: got %v", stem, err)
			}
		}
	}
}

func TestOpenReadsMisreadCorpus(t *testing.T) {
	const collection = "misread-2"
	expected := corpus.ReadExpected(t, collection)
	dir := filepath.Dir(corpus.ListFiles(t, collection)[0])
	for name, want := range expected {
		doc, err := formats.Open(filepath.Join(dir, name), formats.Options{})
		switch {
		case want["vertices"] == "error":
			if err == nil {
				t.Errorf("%s: got %s, want an error", name, formatDocument(doc))
			}
		case err != nil:
			t.Error(err)
		case strconv.Itoa(doc.Graph.Order()) != want["vertices"] || strconv.Itoa(doc.Graph.Size()) != want["edges"]:
			t.Errorf("%s: got %s, want %v", name, formatDocument(doc), want)
		}
	}
}
