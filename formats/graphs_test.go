package formats_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/model"
)

var arrows = map[model.Direction]string{model.Undirected: "-", model.Forward: ">", model.Bidirectional: "<>"}

// formatDocument formats the vertices as id=label@point, followed by the edges as a-b, a>b or a<>b.
func formatDocument(doc *formats.Document) string {
	g := doc.Graph
	var tokens []string
	for v := range g.Order() {
		token := g.ID(v)
		if g.Label(v) != "" {
			token += "=" + g.Label(v)
		}
		if doc.Points != nil {
			token += fmt.Sprint("@", [3]int64(doc.Points[v]))
		}
		tokens = append(tokens, token)
	}
	tokens = append(tokens, "|")
	for _, e := range g.Edges() {
		arrow := arrows[e.Direction]
		tokens = append(tokens, g.ID(e.Source)+arrow+g.ID(e.Target))
	}
	return strings.Join(tokens, " ")
}

// readCase is an input and the expected result of reading it.
type readCase struct {
	text, format, graph string
	note                string // a substring of the notes; "" if none are expected
	opts                formats.Options
}

func (want readCase) check(t *testing.T, name string) {
	t.Helper()
	doc, err := formats.Read(strings.NewReader(want.text), name, want.opts)
	if err != nil {
		t.Errorf("%q: %v", want.text, err)
		return
	}
	notes := strings.Join(doc.Notes, "\n")
	got := formatDocument(doc)
	if got != want.graph || doc.Format != want.format || !strings.Contains(notes, want.note) ||
		want.note == "" && notes != "" {
		t.Errorf("%q\ngot  %s: %s, with notes %q\nwant %s: %s, with notes %q",
			want.text, doc.Format, got, notes, want.format, want.graph, want.note)
	}
}

const nonASCIIGraph = "Zoë Åsa Lee, Jo | Zoë>Åsa Åsa>Lee, Jo"

var fixtureCases = map[string]readCase{
	"bare.graphml":      {format: "graphml", graph: "a b c | c>a a-b"},
	"groups.graphml":    {format: "graphml", graph: "g=Group g::a=R&D g::b c | g::a-g::b c-g::a"},
	"graphml-named.gml": {format: "graphml", graph: "a@[1 -2 7] b@[3 4 5] | a>b"},
	"awkward.gml": {
		format: "gml", graph: `-5=say "hi" "]" 4294967296=图论 0 1=C:\ | -5>4294967296 0>1`,
		note: "dropped 1 loop and merged 1 repeated edge",
	},
	"awkward.dot": {
		format: "dot", graph: "a b c d e fg h=bold & plain | a>b a>c d>b d>c a>e fg>a", note: "dropped 1 loop",
	},
	"latin1.dot":       {format: "dot", graph: "é ß | é-ß"},
	"nested.gexf":      {format: "gexf", graph: "a=Zoë@[1 2 3] b@[0 0 0] c@[4 5 6] | a>b b-c c<>a"},
	"header.g6":        {format: "graph6", graph: "0 1 2 3 4 | 0-2 1-3 0-4 3-4"},
	"bare.net":         {format: "pajek", graph: "1 2 3 4 5 | 1>2 3-4 3-5"},
	"bom.csv":          {format: "csv", graph: nonASCIIGraph},
	"semicolons.csv":   {format: "csv", graph: nonASCIIGraph, note: "skipped 1 row above the header on line 3"},
	"utf16.tsv":        {format: "tsv", graph: nonASCIIGraph},
	"windows-1252.csv": {format: "csv", graph: nonASCIIGraph, opts: formats.Options{Encoding: "windows-1252"}},
	"weights.txt":      {format: "edgelist", graph: "1 2 3 | 1>2 2>3 3>1", note: "--columns"},
}

func readFixture(t testing.TB, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestReadParsesFixtures(t *testing.T) {
	for name, want := range fixtureCases {
		want.text = readFixture(t, name)
		want.check(t, name)
		want.text = compressGzip(t, []byte(want.text)).String()
		want.check(t, "standard input")
	}
}

var readCases = []readCase{
	{
		text: `<graphml><graph><node id="a"/></graph><graph><node id="b"/></graph></graphml>`, format: "graphml",
		graph: "a |", note: "first of 2 graphs",
	},
	{
		text: `<graphml><graph><node id="a"/></graph><graph><node id="b"/></graph></graphml>`, format: "graphml",
		graph: "b |", opts: formats.Options{GraphIndex: 2},
	},
	{
		text: `<graphml><graph><node id="a"/><edge source="a" target="b"/></graph></graphml>`, format: "graphml",
		graph: "a b | a>b", note: "1 id that only edges mention",
	},
	{
		text:   "<?xml version='1.1' encoding='windows-1251'?><graphml><graph><node id='\xff'/></graph></graphml>",
		format: "graphml", graph: "я |",
	},
	{text: `<gexf><graph><attributes class="node"><attribute id="0" title="x"/><attribute id="1" title="y"/>` +
		`</attributes><nodes><node id="a">` +
		`<attvalues><attvalue for="0" value="1"/><attvalue for="1" value="2"/></attvalues></node></nodes></graph>` +
		`</gexf>`, format: "gexf", graph: "a@[1 2 0] |"},
	{
		text: "graph[node[id 1 graphics[x 1.0 y 2 z 3]]node[id 2 x 4 y 5 z 6]edge[source 1 target 2]]", format: "gml",
		graph: "1@[1 2 3] 2@[4 5 6] | 1-2",
	},
	{text: "graph [node [id 1 x 1.5 y 2]] graph []", format: "gml", graph: "1 |", note: "first of 2"},

	{text: "graph{a,b--c}", format: "dot", graph: "a b c | a-c b-c"},
	{text: "DiGraph{{a b a}->{c->d}->e}", format: "dot", graph: "a b c d e | c>d a>c a>d b>c b>d c>e d>e"},
	{text: "graph{subgraph s{a} b subgraph s{c} d--subgraph s{}}", format: "dot", graph: "a b c d | d-a d-c"},
	{
		text: `graph{{node[label="n\N"] a} b a[pos="1,2,3!"] b[x=4][y=5;z=6]}`, format: "dot",
		graph: "a=na@[1 2 3] b@[4 5 6] |",
	},
	{
		text: "# 1 \"cpp\"\ngraph{\"a\\\"\\\nb\"--\"node\"-- -1.5--<h>}", format: "dot",
		graph: `a"b node -1.5 h | a"b-node node--1.5 -1.5-h`,
	},
	{text: "graph{a} digraph{b->c}", format: "dot", graph: "b c | b>c", opts: formats.Options{GraphIndex: 2}},

	{
		text: "*Vertices 3\n2 \"b b\" 0.1 0.2\n*Matrix\n0 1 0\n1 0\n2\n0 2 0\n", format: "pajek",
		graph: "1 2=b b 3 | 1-2 2-3",
	},
	{text: "*vertices 3 1\n*matrix\n0 1\n", format: "pajek", graph: "1 2 3 | 1>3"},
	{
		text: "*Network a\n*Vertices 1\n*Partition p\n*Vertices 1\n7\n*Network b\n*Vertices 2\n*Arcslist :1 \"r\"\n" +
			"2 1\n", format: "pajek", graph: "1 2 | 2>1", opts: formats.Options{GraphIndex: 2},
	},
	{text: "c hello\np edge 3 2\nn 1 9\ne 1 2\ne 2 3\n", format: "dimacs", graph: "1 2 3 | 1-2 2-3"},
	{text: "p sp 2 1\na 2 1 7\n", format: "dimacs", graph: "1 2 | 2>1"},
	{text: "p tw 4 1\n1 2\nc between\n2 3\n", format: "pace", graph: "1 2 3 4 | 1-2 2-3", note: "promises 1 edges"},
	{
		text:   "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 1\n2 1 5\n1 3 0\n",
		format: "matrixmarket", graph: "1 2 3 | 1<>2", note: "1 stored zero",
	},
	{
		text:   "%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 2\n",
		format: "matrixmarket", graph: "r1 c1 c2 | r1-c2", note: "bipartite",
	},
	{text: "%%MatrixMarket matrix array real general\n2 2\n0\n1\n0\n0\n", format: "matrixmarket", graph: "1 2 | 2>1"},
	{
		text:   "%%MatrixMarket matrix array real symmetric\n3 3\n0\n0\n1\n0\n1\n0\n",
		format: "matrixmarket", graph: "1 2 3 | 3-1 3-2",
	},
	{
		text:   "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n0\n1\n",
		format: "matrixmarket", graph: "1 2 3 | 2-1 3-2",
	},
	{text: "A_\r\nBw\r\n", format: "graph6", graph: "0 1 2 | 0-1 0-2 1-2", opts: formats.Options{GraphIndex: 2}},
	{text: ":Fa@x^", format: "sparse6", graph: "0 1 2 3 4 5 6 | 0-1 0-2 1-2 5-6"},
	{text: "&DI?AO?", format: "digraph6", graph: "0 1 2 3 4 | 0>2 0>4 3>1 3>4"},
	{text: "1 First one\n2\n3 c\n#\n1 2 an edge\n", format: "tgf", graph: "1=First one 2 3=c | 1>2"},

	{
		text: `{"links": [{"source": 1, "target": 0}], "nodes": [{"name": "a"}, {"name": "a"}]}`, format: "node-link",
		graph: "a 1=a | 1>a",
	},
	{
		text: `{"directed": false, "graph": {}, "nodes": [{"id": 1}, {"id": 0}], "edges": [{"source": 0, "target": ` +
			`1, "w": NaN}]}`, format: "node-link", graph: "1 0 | 0-1",
	},
	{
		text: `{"nodes": [{"id": [0, 1], "x": 1, "y": 2, "z": 3}, {"id": "b", "x": 0, "y": 0, "z": 0}], "links": ` +
			`[[[0, 1], {"id": "b"}]]}`, format: "node-link", graph: "[0,1]@[1 2 3] b@[0 0 0] | [0,1]>b",
	},
	{
		text: `{"elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}], "edges": [{"data": {"source": ` +
			`"a", "target": "b"}}]}}`, format: "node-link", graph: "a b | a>b",
	},
	{
		text: `{"graphs": [{"nodes": []}, {"nodes": {"a": {"label": "A"}, "b": {}}, "edges": [{"from": "b", "to": ` +
			`"a"}]}]}`, format: "node-link", graph: "a=A b | b>a", opts: formats.Options{GraphIndex: 2},
	},

	{text: "a b {'w': 1, 'c': 2}\n\"c d\" a {}\n", format: "edgelist", graph: "a b c d | a>b c d>a"},
	{text: "1 2 0,5\n2 3 1,5\n", format: "edgelist", graph: "1 2 3 | 1>2 2>3", note: "--columns"},
	{text: "a -> b\nb -- c\nd\n", format: "edgelist", graph: "a b c d | a>b b-c", note: "first on line 3"},
	{
		text: "source target\nsource a\na target\n", format: "edgelist",
		graph: "source target a | source>target source>a a>target",
	},
	{text: "a #b\n#b c\n", format: "edgelist", graph: "a #b | a>#b", note: "read as comments"},
	{text: "1 2\n#\n", format: "edgelist", graph: "1 2 | 1>2"},
	{text: "Dan\nAl\n#\nDan Al\n", format: "tgf", graph: "Dan Al | Dan>Al"},
	{text: "from to\n1 2\n", format: "edgelist", graph: "1 2 | 1>2"},
	{text: "u v\n1 2\n", format: "edgelist", graph: "1 2 | 1>2", note: "--header no"},
	{text: "3 2\n1 2\n1 3\n", format: "edgelist", graph: "3 2 1 | 3>2 1>2 1>3", note: "--header yes"},
	{text: "3 2\n1 2\n1 3\n", format: "edgelist", graph: "1 2 3 | 1>2 1>3", opts: formats.Options{Header: "yes"}},
	{text: "1 2\n#\n3 4\n", format: "edgelist", graph: "1 2 3 4 | 1>2 3>4"},
	{text: "1 2 5\r2 3 7\r3 1 2\r", format: "edgelist", graph: "1 2 3 | 1>2 2>3 3>1", note: "--columns"},
	{text: "a\t\tb\nlong name\ta\n", format: "tsv", graph: "a b long name | a>b long name>a"},
	{text: "My graph\n1,2\n", format: "csv", graph: "1 2 | 1>2", note: "as a title"},
	{text: "```csv\n1,2\n#x,3\n```\n", format: "csv", graph: "1 2 | 1>2", note: "line 3 was skipped as a comment"},
	{text: "1,2\n2.0,3\n", format: "csv", graph: "1 2 2.0 3 | 1>2 2.0>3", note: "spelled differently"},
	{
		text: "Pupil,Tutor\nAnn,Bo\n", format: "csv", graph: "Pupil Tutor Ann Bo | Pupil>Tutor Ann>Bo",
		note: "--header yes",
	},
	{
		text: "n,Pupil,Tutor\n1,Ann,Bo\n", format: "csv", graph: "Bo Ann | Bo>Ann",
		opts: formats.Options{Columns: "tutor, pupil"},
	},
	{text: "a:x:b\n", format: "csv", graph: "a b | a>b", opts: formats.Options{Columns: "1,3", Delimiter: ":"}},
	{text: ",source,target\n0,1,2\n1,2,3\n", format: "csv", graph: "1 2 3 | 1>2 2>3"},
	{
		text: "sep=;\nSource;Target;Type\n#a;#b;Undirected\n# note\nSource;Target;Type\n#b;c;Directed\n", format: "csv",
		graph: "#a #b c | #a-#b #b>c", note: "begins like a comment",
	},
	{text: "\xff \xfe\n", format: "edgelist", graph: "я ю | я>ю", opts: formats.Options{Encoding: "cp1251"}},
	{
		text: "a: b c\nb: a\nc: a\nd:\n", format: "adjlist", graph: "a b c d | a-b a-c",
		opts: formats.Options{Format: "adjlist"},
	},

	{text: "0 1 0\n1 0 1\n0 1 0\n", format: "matrix", graph: "1 2 3 | 1-2 2-3"},
	{text: "3\n010\n001\n000\n", format: "matrix", graph: "1 2 3 | 1>2 2>3", note: "skipped 1 row"},
	{text: ";a;b\nb;0,5;\na;;0,5\n", format: "matrix", graph: "a b | a-b"},
	{text: "a b c\na 0 1 0\nb 0 0 1\nc 0 0 0\n", format: "matrix", graph: "a b c | a>b b>c"},
	{text: "a,b,c\n0,1,0\n1,0,0\n0,0,0\n", format: "matrix", graph: "a b c | a-b"},
	{text: "a 0 1 0\nb 1 0 0\nc 0 0 0\n", format: "matrix", graph: "a b c | a-b"},
	{text: ",0,1,2\n0,0,1,0\n1,1,0,0\n2,0,0,0\n", format: "matrix", graph: "0 1 2 | 0-1"},
	{text: "0,1,2\n0,1,0\n1,0,0\n0,0,0\n", format: "matrix", graph: "0 1 2 | 0-1"},
	{text: ",A,B\na,0,1\nb,1,0\n", format: "matrix", graph: "A B | A-B"},
	{
		text: ",a,b\nc,0,1\n", format: "matrix", graph: "a b c | c>b", note: "bipartite",
		opts: formats.Options{Format: "matrix"},
	},
	{text: "0 1\n0 0\n", format: "matrix", graph: "1 2 | 1>2", opts: formats.Options{Format: "matrix"}},
}

func TestReadParsesGraphFormats(t *testing.T) {
	for _, want := range readCases {
		want.check(t, "input")
	}
}
