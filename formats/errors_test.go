package formats_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/internal/limits"
)

var errorCases = []struct {
	text, want string
	opts       formats.Options
}{
	{text: " \n", want: "input: it is empty"},
	{text: "# nothing\n", want: "no graph found"},
	{text: "hello\nworld\n", want: "not a graph format that grid3d recognises"},
	{text: "PK\x03\x04", want: "corrupt or truncated"},
	{text: "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03\x4b", want: "extraction failed"},
	{text: "é a\n\xe9 b\n", want: "line 2: invalid UTF-8"},
	{text: "a b\n", want: "did you mean graphml?", opts: formats.Options{Format: "grapml"}},
	{text: "a b\n", want: "no such encoding", opts: formats.Options{Encoding: "klingon"}},
	{text: "a b\n", want: "contains only 1 graph", opts: formats.Options{GraphIndex: 2}},
	{text: "a b\n", want: "numbered from 1 to 2", opts: formats.Options{Columns: "1,3"}},
	{text: "a b\n", want: "no header row has both", opts: formats.Options{Columns: "p,q"}},
	{text: "1 2\n2 3 4 5\n", want: "--format adjlist"},
	{text: "Bath Ely\nNew York Ely\n", want: "line 2: this line has 3 words"},
	{text: "source,target\nLee, Jo,Ann\n", want: "line 2: this row has more cells"},
	{text: "source,target\n\"a,b\nc,d\n", want: "line 2: a quoted cell has no closing quote"},
	{text: "Id,Label\n1,a\n", want: "table of vertices"},
	{text: "Source,Weight\na,1\n", want: "only one of Source and Target"},
	{text: ",a,b\na,0,1\nb,1,0\nTotal,1,2\n", want: `line 4: the matrix has a row "Total"`},
	{text: "0,1,0\n1,n/k,1\n0,1,0\n", want: `line 2: the matrix entry "n/k"`},
	{text: "?,1,0\n1,0,1\n0,1,0\n", want: `line 1: the matrix entry "?"`},
	{text: "0 1 5\n2 0 1\n1 2 0\n", want: "--format matrix or --format edgelist"},
	{text: "0 1 0 0\n1 0 1 0\n0 1 0 0\n", want: "3 rows and 4 columns"},
	{text: "0 1 0\n1 0\n0 1 0\n", want: "line 2: this row of the matrix has 2 entries"},
	{text: "<!DOCTYPE html>\n<html></html>", want: "this is <html>"},
	{text: "<graphml>\n<graph><node id='a'/>", want: "line 2: bad XML: unexpected end"},
	{
		text: "<graphml><graph><node id='a'/>\n<node id='a'/></graph></graphml>",
		want: `line 2: two vertices have the id "a"`,
	},
	{text: "<graphml><graph><edge source='a'/></graph></graphml>", want: "<edge> has no target"},
	{text: "<graphml><graph><hyperedge/></graph></graphml>", want: "hyperedge"},
	{
		text: `<!DOCTYPE graphml [<!ENTITY e SYSTEM "doc.go">]><graphml><graph><node id="&e;"/></graph></graphml>`,
		want: "entity &e;",
	},
	{text: "graph [\nnode [ id 1 ", want: "line 2: this [ is never closed"},
	{text: "graph [ edge [ source 1 ] ]", want: "both a source and a target"},
	{text: "graph {\na -- }", want: `line 2: expected a vertex, but found "}"`},
	{text: "graph { a -- b", want: "truncated"},
	{text: "graph { a-1 -- 2b }", want: "double quotes"},
	{text: "*Vertices 2\n*Edges\n1 3\n", want: `line 3: there is no vertex "3"`},
	{text: "*Vertices 2\n*Matrix\n0 1\n", want: "truncated"},
	{text: "p edge 3 3\ne 1 2\n", want: "declares 3 edges, but the file has 1"},
	{text: "p tw 3 1\n0 1\n", want: "from 1 to 3"},
	{text: "s td 1 1 1\nb 1 1\n", want: "--decomposition"},
	{text: "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n", want: "truncated"},
	{text: "DQc\nDQ\n", want: "line 2: in graph6, 5 vertices need 2 characters"},
	{text: `{"name": "x"}`, want: "neither a drawing"},
	{text: `{"nodes": [{"name": "a"}], "links": [{"source": 0, "target": 1}]}`, want: "nor an index"},
	{
		text: `{"vertices": [{"id": "a", "pos": [1, 2, 3]}], "edges": []}`, want: `has no "at"`,
		opts: formats.Options{Format: "drawing"},
	},
}

func checkErrorContains(t *testing.T, input string, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%.200q: got %v, want %q", input, err, want)
	}
}

func TestReadRejectsInvalidInput(t *testing.T) {
	for _, c := range errorCases {
		_, err := formats.Read(strings.NewReader(c.text), "input", c.opts)
		checkErrorContains(t, c.text, err, c.want)
	}
	_, err := formats.Open(t.TempDir(), formats.Options{})
	checkErrorContains(t, "a directory", err, "it is a directory")
	_, err = formats.Open(filepath.Join(t.TempDir(), "absent"), formats.Options{})
	if !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a missing file gave %v", err)
	}
}

func TestOversizedCountsAreRejectedWithoutAllocating(t *testing.T) {
	sparse := filepath.Join(t.TempDir(), "sparse")
	if err := errors.Join(os.WriteFile(sparse, nil, 0o600), os.Truncate(sparse, limits.MaxBytes+1)); err != nil {
		t.Fatal(err)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for _, text := range []string{
		"p edge 1000000000000 1\n", "p tw 5000000 1000000000000\n", "*Vertices 1000000000000\n", ":~~~~~~~~",
		"%%MatrixMarket matrix coordinate pattern general\n1000000000000 1000000000000 1\n1 1\n",
		"%%MatrixMarket matrix array real general\n99999999999999999999999 1\n",
	} {
		_, err := formats.Read(strings.NewReader(text), "input", formats.Options{})
		checkErrorContains(t, text, err, "the limit is")
	}
	for _, input := range []string{"gen:complete:10000000", sparse} {
		_, err := formats.Open(input, formats.Options{})
		checkErrorContains(t, input, err, "the limit is")
	}
	runtime.ReadMemStats(&after)
	if after.TotalAlloc-before.TotalAlloc > 4<<20 {
		t.Errorf("allocated %d bytes", after.TotalAlloc-before.TotalAlloc)
	}
}

func TestReadRejectsDeepNesting(t *testing.T) {
	for prefix, level := range map[string]string{
		"graph ": "{", "graph [": "a [", `{"a": `: "[",
		"<graphml>": "<graph><node id='a'><data>", "<gexf><graph>": "<nodes>",
	} {
		text := prefix + strings.Repeat(level, 100*limits.MaxNestingDepth)
		_, err := formats.Read(strings.NewReader(text), "input", formats.Options{})
		checkErrorContains(t, prefix, err, "nesting depth exceeds the limit")
	}
}

func TestCancellationStopsLongRead(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var lastProgress float64
	_, err := formats.OpenContext(ctx, "-", formats.Options{
		Stdin:      strings.NewReader(strings.Repeat("1 2\n", 200_000)),
		OnProgress: func(fraction float64) { lastProgress = fraction; cancel() },
	})
	if !errors.Is(err, context.Canceled) || lastProgress == 0 || lastProgress > 0.5 {
		t.Errorf("got %v at %v", err, lastProgress)
	}
}
