package formats_test

import (
	"context"
	"errors"
	"io"
	"iter"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"grid3d/formats"
)

const (
	planarTriangle = "\x03\x02\x03\x00\x03\x01\x00\x01\x02\x00"
	edgeCode16Bit  = "\x00\x00\x02\x00\x02\x00\x00\x00\x01\x00\x00" // big-endian
)

func iterateGraphs(ctx context.Context, r io.Reader) iter.Seq2[*formats.Document, error] {
	return formats.Each(ctx, "-", formats.Options{Stdin: r})
}

func readAll(t *testing.T, r io.Reader) (docs []*formats.Document, err error) {
	for doc, err := range iterateGraphs(t.Context(), r) {
		if err != nil {
			return docs, err
		}
		docs = append(docs, doc)
	}
	return docs, nil
}

func TestEachMatchesReadWithGraphIndex(t *testing.T) {
	for _, text := range []string{
		"\ufeff# three\r\nBw\r\n\r\n:Fa@x^\r\n&AO",
		">>graph6<<\nBw\nC~\n",
		"3 bc,ca,ab\n2 b,a\n",
		">>planar_code<<" + planarTriangle + edgeCode16Bit + ">>planar_code be<<" + edgeCode16Bit + "\n",
		planarTriangle + planarTriangle,
		"graph { a -- b } digraph { c -> d -> e }",
		"graph [ node [ id 1 ] ] graph [ node [ id 2 ] node [ id 3 ] edge [ source 2 target 3 ] ]",
		`<graphml><graph><node id="a"/></graph><graph><node id="b"/><node id="c"/></graph></graphml>`,
		`{"graphs": [{"nodes": [{"id": "a"}]}, {"nodes": [{"id": "b"}]}]}`,
		"*Network a\n*Vertices 2\n*Edges\n1 2\n*Network b\n*Vertices 3\n*Arcs\n1 3\n*Partition p\n*Vertices 2\n4\n5\n",
		"DL n=2 nm=2\ndata:\n0 1\n1 0\n0 1\n0 0\n",
		"Graph 1, order 2.\n0 : 1;\n1 : 0;\n\nGraph 2, order 3.\n0 : 2;\n1 : ;\n2 : 0;\n",
		"1: 2\n2: 1\n\n1: 2 3\n2: 1\n3: 1\n",
		compressGzip(t, []byte("Bw\nC~\n")).String(),
		buildZip(t, "a.g6", "Bw\nC~\n", "prose.txt", "These are the graphs of the paper.", "b.dot", "graph { a -- b }"),
	} {
		for _, r := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
			docs, err := readAll(t, r)
			if err != nil || len(docs) < 2 {
				t.Errorf("%q: got %d graphs, and %v", text, len(docs), err)
			}
			for i, got := range docs {
				want := mustRead(t, "input", text, formats.Options{GraphIndex: i + 1})
				if formatDocument(got) != formatDocument(want) || got.Format != want.Format || got.GraphCount != i+1 ||
					len(docs) != want.GraphCount ||
					!reflect.DeepEqual(got.Graph.Attributes(), want.Graph.Attributes()) {
					t.Errorf("%q, graph %d: got %s, want %s", text, i+1, formatDocument(got), formatDocument(want))
				}
			}
			for _, err := range iterateGraphs(t.Context(), strings.NewReader(text)) {
				requireNoError(t, err)
				break // the runtime panics if the iterator yields again
			}
		}
	}
}

func TestEachYieldsGraphsBeforeError(t *testing.T) {
	for text, want := range map[string]string{
		"Bw\n\nC~\nC~~\nBw\n":                                "standard input: line 4: in graph6, 4 vertices need 1",
		"Bw\nBw\nB\x00\n":                                    "line 3: a NUL byte",
		"2 b,a\n2 b,a\n3 b,a\n":                              "line 3: in plantri's ASCII code",
		planarTriangle + planarTriangle + "\x03\x02":         "byte 21: graph 3 is not valid planar_code",
		"graph { a }\ngraph { b }\ngraph { c -- }":           "line 3",
		buildZip(t, "a.g6", "Bw\nBw\n", "b.gml", "graph [ "): "b.gml",
	} {
		docs, err := readAll(t, iotest.HalfReader(strings.NewReader(text)))
		checkErrorContains(t, text, err, want)
		if len(docs) != 2 {
			t.Errorf("%q: got %d graphs, want 2", text, len(docs))
		}
	}
}

func TestEachKeepsNotesPerGraph(t *testing.T) {
	archive := buildZip(t, "a.dot", "graph { a -- a } graph { b }", "b.g6", "Bw", "z.txt", "So it ends.")
	docs, err := readAll(t, strings.NewReader(archive))
	requireNoError(t, err)
	if !slices.Equal(docs[0].Notes, []string{"read a.dot", "dropped 1 loop"}) || docs[1].Notes != nil ||
		!strings.Contains(strings.Join(docs[2].Notes, "\n"), "z.txt") {
		t.Errorf("got %q, %q and %q", docs[0].Notes, docs[1].Notes, docs[2].Notes)
	}
}

// The pipe stays open, so reading ahead by more than one graph would block forever.
func TestEachStreamsFromPipe(t *testing.T) {
	for _, graph := range []string{"Bw\n", ":Fa@x^\n", "&AO\n", "3 bc,ca,ab\n", ">>planar_code<<" + planarTriangle} {
		ctx, cancel := context.WithCancel(t.Context())
		r, w := io.Pipe()
		next, stop := iter.Pull2(iterateGraphs(ctx, r))
		for number := 1; number <= 3; number++ {
			go writeString(w, graph) //nolint:errcheck // a failed write fails the read below
			if doc, err, _ := next(); err != nil || doc.GraphCount != number {
				t.Fatalf("%q: got %v, %v", graph, doc, err)
			}
		}
		cancel()
		if _, err, _ := next(); !errors.Is(err, context.Canceled) {
			t.Errorf("%q: got %v, want it cancelled", graph, err)
		}
		stop()
		requireNoError(t, w.Close())
	}
}
