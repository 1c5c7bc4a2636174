package formats_test

import (
	"fmt"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/model"
)

const (
	numberedNodes = `{"nodes": [{"id": 10}, {"id": 20}, {"id": 30}], `
	plyTriangle   = "ply\nformat ascii 1.0\nelement vertex 3\nproperty int x\nproperty int y\n" +
		"element face 1\nproperty list uchar int vertex_indices\nend_header\n"
	plyTriangleGraph = "0@[0 0 0] 1@[1 0 0] 2@[0 1 0] | 0-1 1-2 2-0"
	dlPathData       = "data:\n0 1 0\n1 0 1\n0 1 0\n"
	triangleGraph    = "0 1 2 | 0-1 0-2 1-2"
)

func checkVariants(t *testing.T, format string, cases []readCase) {
	t.Helper()
	for _, want := range cases {
		want.format = format
		want.check(t, "input")
	}
}

func TestNodeLinkHonoursVertexCount(t *testing.T) {
	checkVariants(t, "node-link", []readCase{
		{text: `{"n": 4, "edges": [[0, 1], [1, 3]]}`, graph: "0 1 2 3 | 0>1 1>3"},
		{text: `{"edges": [{"source": 1, "target": 3}], "numNodes": 3}`, graph: "1 2 3 | 1>3"},
		{text: `{"vertices": 3, "directed": false, "edges": [[1, 0]]}`, graph: "0 1 2 | 1-0"},
		{text: `{"graph": {"number_of_nodes": 2}, "links": []}`, graph: "0 1 |"},
		{text: `{"node_count": 2, "edges": [["a", "b"]]}`, graph: "a b | a>b"},
		{text: `{"n": 3, "edges": [["a", "b"]]}`, graph: "a b | a>b", note: `"n" is 3, but the edges name 2`},
	})
	checkVariants(t, "literal", []readCase{{text: `{"n": 3, "source": [0], "target": [2]}`, graph: "0 1 2 | 0>2"}})
}

func TestNodeLinkResolvesEndpointsByOneScheme(t *testing.T) {
	checkVariants(t, "node-link", []readCase{
		{text: numberedNodes + `"links": [[0, 1], [1, 2]]}`, graph: "10 20 30 | 10>20 20>30", note: "nodes, from 0"},
		{text: numberedNodes + `"links": [[1, 3]]}`, graph: "10 20 30 | 10>30", note: "nodes, from 1"},
		{text: numberedNodes + `"links": [["0", "2"]]}`, graph: "10 20 30 | 10>30", note: "nodes, from 0"},
		{text: numberedNodes + `"links": [[10, 1]]}`, graph: "10 20 30 1 | 10>1", note: "only edges mention"},
		{text: `{"nodes": [1, 2, 3], "links": [[0, 1], [1, 2]]}`, graph: "1 2 3 | 1>2 2>3", note: "from 0"},
		{text: `{"nodes": [2, 0, 1], "links": [[0, 1]]}`, graph: "2 0 1 | 0>1"},
		{
			text:  `{"nodes": [{"id": 7, "name": "a"}, {"id": 8, "name": "b"}], "links": [["b", "a"]]}`,
			graph: "7=a 8=b | 8>7", note: `"name"`,
		},
		{
			text:  `{"nodes": [{"id": "('a', 1)"}, {"id": "(2,)"}], "links": [[["a", 1], [2]]]}`,
			graph: "('a', 1) (2,) | ('a', 1)>(2,)",
		},
		{
			text: `{"elements": {"nodes": [{"data": {"id": "p", "value": 1}}, {"data": {"id": "q", "value": 0}}],
			"edges": [{"data": {"source": 0, "target": 1}}]}}`, graph: "p q | q>p",
		},
		{
			text: `{"elements": {"nodes": [{"data": {"id": "True", "value": true}},
			{"data": {"id": "(0, None)", "value": [0, null]}}],
			"edges": [{"data": {"source": true, "target": [0, null]}}]}}`, graph: "True (0, None) | True>(0, None)",
		},
	})
}

func TestNodeLinkFindsDirectionInEnclosingObjects(t *testing.T) {
	const lists = `"nodes": ["a", "b"], "edges": [["a", "b"]]`
	checkVariants(t, "node-link", []readCase{
		{text: `{"directed": false, "elements": {` + lists + `}}`, graph: "a b | a-b"},
		{text: `{"graph": {` + lists + `}, "directed": false}`, graph: "a b | a-b"},
		{text: `{"directed": false, "graphs": [{` + lists + `}]}`, graph: "a b | a-b"},
		{text: `{"data": {"directed": "false"}, "elements": {` + lists + `}}`, graph: "a b | a-b"},
		{text: `{"directed": false, "graph": {"directed": true, ` + lists + `}}`, graph: "a b | a>b"},
		{text: `{"directed": true, "graph": {"directed": false}, ` + lists + `}`, graph: "a b | a>b"},
	})
}

func TestNodeLinkReadsElementLists(t *testing.T) {
	const nodes, link = `{"data": {"id": "a"}}, {"data": {"id": "b"}}`, `{"data": {"source": "b", "target": "a"}}`
	checkVariants(t, "node-link", []readCase{
		{text: "[" + nodes + ", " + link + "]", graph: "a b | b>a"},
		{text: "[" + link + ", " + nodes + "]", graph: "a b | b>a"},
		{text: "[" + link + "]", graph: "b a | b>a"},
		{text: `{"directed": false, "elements": [` + nodes + ", " + link + "]}", graph: "a b | b-a"},
		{text: `[{"group": "nodes", "data": {"id": "a", "source": "s", "target": "t"}}]`, graph: "a |"},
		{text: `[{"id": "a"}, {"id": "b"}, {"source": "a", "target": "b"}]`, graph: "a b | a>b"},
	})
}

func TestNodeLinkReadsAdjacency(t *testing.T) {
	const nodes = `"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "adjacency": `
	checkVariants(t, "node-link", []readCase{
		{text: `{"directed": false, ` + nodes + `[[{"id": "b"}], [{"id": "a"}], []]}`, graph: "a b c | a-b"},
		{text: `{"directed": true, ` + nodes + `[[{"id": "b"}], [], [{"id": "a"}]]}`, graph: "a b c | a>b c>a"},
		{text: `{` + nodes + `[[1], [0, 2], [1]]}`, graph: "a b c | a-b b-c"},
		{text: `{` + nodes + `{"c": ["a"]}}`, graph: "a b c | c>a"},
	})
}

func TestLiteralSkipsMathematicaComments(t *testing.T) {
	checkVariants(t, "literal", []readCase{
		{text: "(* edges *)\n{UndirectedEdge[1, 2]}\n", graph: "1 2 | 1-2"},
		{text: "(* ::Package:: *)\n\n(*a (* nested *)\n b's; *)\ng = Graph[{1 -> 2}];\n(* end *)", graph: "1 2 | 1>2"},
		{text: "{1(* one *) -> 2, (* 2 -> 3, *) 2 -> 4}", graph: "1 2 4 | 1>2 2>4"},
		{text: "(*matrix*){{0, 1, 0}, {1, 0, 1}, {0, 1, 0}}", graph: "1 2 3 | 1-2 2-3"},
		{text: `{"(* a *)" -> "b", "b" -> "c"}`, graph: "(* a *) b c | (* a *)>b b>c"},
	})
}

func TestPLYIgnoresUndeclaredValues(t *testing.T) {
	checkVariants(t, "ply", []readCase{
		{text: plyTriangle + "0 0\n1 0\n0 1\n3 0 1 2 0 0\n", graph: plyTriangleGraph, note: "end of line 12"},
		{text: plyTriangle + "0 0 9 9\n\n1 0 9\n0 1\n3 0 1 2", graph: plyTriangleGraph, note: "end of line 9"},
		{text: plyTriangle + "0 0 1 0 0 1\n3\n0 1 2\n", graph: plyTriangleGraph},
	})
}

func TestDLSplitsLabelsToMatchTheirCount(t *testing.T) {
	const graph = "1=Old Mill 2=Pond 3=Town Hall | 1-2 2-3"
	checkVariants(t, "dl", []readCase{
		{text: "dl n=3\nlabels:\nOld Mill \nPond\n\nTown Hall\n" + dlPathData, graph: graph},
		{text: "dl n=3\nlabels: Old Mill, Pond, Town Hall\n" + dlPathData, graph: graph},
		{text: "dl n=3\nlabels:\n\"Old Mill\"\nPond\nTown Hall\n" + dlPathData, graph: graph},
		{text: "dl n=3\nlabels:\nLee, Jo\nb\nc\n" + dlPathData, graph: "1=Lee, Jo 2=b 3=c | 1-2 2-3"},
		{
			text:  "dl nr=1 nc=2\nrow labels:\nJo Lee\ncolumn labels:\nMay Day\nNew Year\ndata:\n0 1\n",
			graph: "r1=Jo Lee c1=May Day c2=New Year | r1-c2",
		},
	})
}

func TestGraph6ReadsStringLiterals(t *testing.T) {
	checkVariants(t, "graph6", []readCase{
		{text: "'Bw'\n", graph: triangleGraph},
		{text: `Out[3]: "Bw"`, graph: triangleGraph},
		{text: `b'>>graph6<<Bw\n'`, graph: triangleGraph},
		{text: `g = Graph('Bw')`, graph: triangleGraph},
		{text: "['A_', 'B?',\n 'Bw']\n", graph: triangleGraph, opts: formats.Options{GraphIndex: 3}},
		{text: "[\n  \"Bw\",\n  \"A_\"\n]\n", graph: triangleGraph, note: "first of 2"},
		{text: `'C\\'`, graph: "0 1 2 3 | 0-2 1-2 0-3 2-3"},
		{text: `'C\'`, graph: "0 1 2 3 | 0-2 1-2 0-3 2-3"},
	})
	checkVariants(t, "sparse6", []readCase{{text: `b':An\n'`, graph: "0 1 | 0-1"}})
	checkVariants(t, "csv", []readCase{{text: "\"Bw\",\"Bo\"\n", graph: "Bw Bo | Bw>Bo"}})
	checkVariants(t, "literal", []readCase{{text: `["Dan", "Don"]`, graph: "Dan Don | Dan>Don"}})
}

// formatPlantriCycle returns the line of plantri -a for a cycle, whose last list ends with the name of vertex n − 2.
func formatPlantriCycle(n int) string {
	lists := make([]string, n)
	for v := range lists {
		lists[v] = string([]byte{byte('a' + (v+1)%n), byte('a' + (v+n-1)%n)})
	}
	return fmt.Sprintf("%d %s\n", n, strings.Join(lists, ","))
}

func TestPlantriReadsNamesBeyondASCII(t *testing.T) {
	for n := 31; n <= 159; n++ {
		line := formatPlantriCycle(n)
		for _, text := range []string{line, "# cycle\n" + strings.Replace(line, "\n", "\r\n", 1)} {
			for _, opts := range []formats.Options{{}, {Format: "plantri"}, {Encoding: "windows-1252"}} {
				opts.GraphIndex = 1
				if g := mustRead(t, "input", text, opts).Graph; g.Order() != n || g.Size() != n {
					t.Errorf("cycle of %d with %+v: got %d vertices and %d edges", n, opts, g.Order(), g.Size())
				}
			}
		}
	}
	doc := mustRead(t, "input", formatPlantriCycle(3)+formatPlantriCycle(40), secondGraph)
	if doc.Graph.Order() != 40 || doc.Graph.ID(39) != "40" {
		t.Errorf("got %s", formatDocument(doc))
	}
}

func TestMalformedVariantsAreRejected(t *testing.T) {
	for text, want := range map[string]string{
		`{"edges": [[0, 1],]}`:                                 "trailing comma",
		"{\"edges\": // none\n[]}":                             "does not allow comments",
		`[{"name": "a"}, {"name": "b"}]`:                       "neither a drawing",
		`[{"data": {"id": "a"}}] 1`:                            "expected the end of the file",
		`{"n": 99999999999, "edges": []}`:                      "limit",
		`{"nodes": ["a", "b"], "adjacency": [[]]}`:             "a row for each of the 2 nodes",
		`{"nodes": ["a", "b"], "adjacency": [[0, 1], [1, 0]]}`: "like a matrix",
		"(* edges\n{1 -> 2}\n":                                 "line 1: this comment is never closed",
		"Graph[{1 -> 2}, EdgeWeight -> {1, 2}]":                "2 values for 1",
		plyTriangle + "0 0\n1\n0 1 0\n3 0 1 2\n":               "line 10: this \"vertex\" element has fewer values",
		"dl n=3\nlabels:\na b\nc d\n" + dlPathData:             "more than the 3 labels",
		"150 caf\xe9,th\xe9,ros\xe9\n":                         "--encoding",
	} {
		_, err := formats.Read(strings.NewReader(text), "input", formats.Options{})
		checkErrorContains(t, text, err, want)
	}
}

// describeAttributes formats the scope, name, type and values of every attribute of g.
func describeAttributes(g *model.Graph) string {
	var columns []string
	for scope, attributes := range [][]model.Attribute{g.Attributes(), g.EdgeAttributes(), g.GraphAttributes()} {
		for _, a := range attributes {
			values := strings.Join(a.Values, ",")
			if a.ReverseValues != nil {
				values += "/" + strings.Join(a.ReverseValues, ",")
			}
			columns = append(columns, fmt.Sprintf("%v %s %v=%s", model.AttributeScope(scope), a.Name, a.Type, values))
		}
	}
	return strings.Join(columns, "; ")
}

func TestVariantsKeepTypedAttributes(t *testing.T) {
	for _, c := range [][2]string{
		{
			`{"graph": {"year": 2020}, "nodes": [{"id": 0, "v": "3.10", "p": 1e-08, "ok": true},
			{"id": 1, "v": "3.2", "p": Infinity, "ok": "NA"}], "links": [{"source": 0, "target": 1, "weight": 2}]}`,
			"vertex v text=3.10,3.2; vertex p real=1e-08,Infinity; vertex ok boolean=true; edge weight integer=2; " +
				"graph year integer=2020",
		},
		{
			`{"links": [{"from": 1990, "source": "a", "target": "b", "points": 3, "data": {"source": "book"}}]}`,
			"edge from integer=1990; edge points integer=3; edge source text=book",
		},
		{`{"nodes": [{"id": 0, "x": 0.5, "y": "07"}], "links": []}`, "vertex x real=0.5; vertex y text=07"},
		{`{"nodes": [{"id": 0, "x": 1, "y": 2}], "links": []}`, ""},
		{`[{"data": {"id": "a", "x": "east"}, "position": {"x": 1, "y": 2}}]`, "vertex x text=east"},
		{`[{"data": {"id": "a"}, "position": {"x": 1.5, "y": 2}}]`, "vertex x real=1.5; vertex y real=2"},
		{plyTriangle + "0 0\n1 0.5\n0 1\n3 0 1 2\n", "vertex x real=0,1,0; vertex y real=0,0.5,1"},
		{`{"edges": [[0, 1, 2.5], [1, 2, {"label": "7"}]]}`, "edge weight real=2.5; edge label text=,7"},
		{
			`{"data": [["name", "G"]], "zoom": 2, "elements": [{"group": "edges", "selected": false,
			"data": {"id": "e", "source": "a", "target": "b"}}]}`, "edge id text=e; graph name text=G",
		},
		{
			`{"directed": false, "nodes": [0, 1], "adjacency": [[{"id": 1, "weight": 2}, {"id": 1, "weight": 3}],
			[{"id": 0, "weight": 2}, {"id": 0, "weight": 3}]]}`, "edge weight integer=5; edge multiplicity integer=2",
		},
		{"[(0, 1, {'weight': 2.5, 'ok': True}), (1, 2, {})]", "edge weight real=2.5; edge ok boolean=true"},
		{"[('a', 'b', 3), ('b', 'c', None), ('c', 'd', '1')]", "edge weight integer=3; edge label text=,,1"},
		{"[(0, 1, 0, {'w': 2})]", "edge key integer=0; edge w integer=2"},
		{`[{"from": 1, "to": 2, "kind": "07"}]`, "edge kind text=07"},
		{`{"source": [1, 2], "target": [2, 3], "weight": [4, 5]}`, "edge weight integer=4,5"},
		{"{0: {1: {'weight': 2}}, 1: {0: {'weight': 2}}}", "edge weight integer=2"},
		{"{0: {1: 2}, 1: {0: 3}}", "edge weight integer=2/3"},
		{"{0: {1: {0: {'weight': 2}, 1: {'weight': 3}}}}", "edge weight integer=5; edge multiplicity integer=2"},
		{"[[0, 1, 0], [1, 0, 1], [0, 1, 0]]", ""},
		{"AdjacencyGraph[{{0, 2, 0}, {2, 0, 1}, {0, 1, 0}}]", "edge weight integer=2,1"},
		{"Graph[{1, 2, 3}, {1 <-> 2, 2 <-> 3}, {EdgeWeight -> {1.5, 2}}]", "edge weight real=1.5,2"},
		{"Graph[{1 <-> 2, 2 <-> 3}, EdgeWeight -> {UndirectedEdge[3, 2] -> 4}]", "edge weight integer=,4"},
		{
			`{Annotation[1 -> 2, EdgeWeight -> 3], Labeled[2 -> 3, "b"], Style[3 -> 4, Red]}`,
			"edge weight integer=3; edge label text=,b",
		},
		{"dl n=3\n" + dlPathData, ""},
		{"dl n=3\ndata:\n0 1 0\n1 0 2.5\n0 2.5 0\n", "edge weight real=1,2.5"},
		{
			"dl n=2 format=lowerhalf\nmatrix labels:\nclose ties\ndata:\n0\n4 0\n",
			"edge weight integer=4; graph name text=close ties",
		},
		{"dl nr=1 nc=2 format=edgelist2\ndata:\n1 1\n1 2 3\n", "edge weight integer=1,3"},
		{
			strings.Replace(plyTriangle, "end_header", "element edge 1\nproperty int vertex1\nproperty int vertex2\n"+
				"property float crease\nproperty uchar red\nend_header", 1) + "0 0\n1 0\n0 1\n3 0 1 2\n2 1 4 255\n",
			"edge crease real=,4",
		},
	} {
		if got := describeAttributes(mustRead(t, "input", c[0], formats.Options{}).Graph); got != c[1] {
			t.Errorf("%s\ngot  %s\nwant %s", c[0], got, c[1])
		}
	}
}
