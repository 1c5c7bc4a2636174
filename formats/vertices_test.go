package formats_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/model"
)

const (
	gephiEdges    = "Source,Target,Type,Id\na,b,Undirected,0\nb,c,Undirected,1\n"
	gephiVertices = "Id,Label,age\nb,Bob,7\nd,Dee,\na,Ann,30\n"
	gephiJoined   = "a=Ann b=Bob c d=Dee | 2 edges | age integer [30 7  ]"
)

func describeVertices(g *model.Graph) string {
	var text strings.Builder
	for v := range g.Order() {
		text.WriteString(strings.TrimSuffix(g.ID(v)+"="+g.Label(v), "=") + " ")
	}
	fmt.Fprintf(&text, "| %d edges", g.Size())
	for _, a := range g.Attributes() {
		values := make([]string, g.Order())
		copy(values, a.Values)
		fmt.Fprintf(&text, " | %s %v %v", a.Name, a.Type, values)
	}
	return text.String()
}

func readWithVertices(graph, table string) (*formats.Document, error) {
	return formats.Read(strings.NewReader(graph), "graph", formats.Options{
		VerticesPath: "-", Stdin: strings.NewReader(table),
	})
}

func TestVertexTableJoinsByID(t *testing.T) {
	const labelled = `graph [ node [ id 1 label "Ann" code 5 ] node [ id 2 label "Bob" code 6 ]
		edge [ source 1 target 2 ] ]`
	for _, c := range []struct{ graph, table, want string }{
		{gephiEdges, gephiVertices, gephiJoined},
		{gephiEdges, "\ufeffPeople;;\r\n;;\r\nLABEL;age;ID\r\nBob;7;b\r\n\r\nDee;NA;d\r\nAnn;30;a\r\n", gephiJoined},
		{gephiEdges, "People, 2024\nperson,label,age\nb,Bob,7\nd,Dee,\na,Ann,30\n", gephiJoined},
		{gephiEdges, ",person,label,age\n0,b,Bob,7\n1,d,Dee,\n2,a,Ann,30\n", gephiJoined},
		{gephiEdges, "label age\nb Bob 7\nd Dee NA\na Ann 30\n", gephiJoined},
		{gephiEdges,
			buildWorkbook(t, "Edges", "Source|Target\nx|y", "People", "Id|Label|age\nb|Bob|7\nd|Dee\na|Ann|30"),
			gephiJoined},
		{gephiEdges, "name,kind,kind\na,node,007\n#e,id,1\n",
			"a b c #e | 2 edges | kind text [node   id] | kind_ text [007   1]"},
		{gephiEdges, "id;size\na;1,5\nb;2\nTotal;3,5\n", "a b c | 2 edges | size real [1.5 2 ]"},
		{"from,to\n\u00e9,b\n", "id,label\ne\u0301,E\n", "\u00e9=E b | 1 edges"},
		{gephiEdges, "id,x,y\na,1.5,2\nb,2,3\nc,3,4\n", "a b c | 2 edges | x real [1.5 2 3] | y integer [2 3 4]"},
		{gephiEdges, "a,1.5\nc,2\n", "a b c | 2 edges | column 2 real [1.5  2]"},
		{gephiEdges, "id\nNew York\na\n", "a b c New York | 2 edges"},
		{labelled, "id,code\n2,x\n", "1=Ann 2=Bob | 1 edges | code text [5 x]"},
		{labelled, "name,ok\nBob,TRUE\n", "1=Ann 2=Bob | 1 edges | code integer [5 6] | ok boolean [ true]"},
	} {
		doc, err := readWithVertices(c.graph, c.table)
		if err != nil {
			t.Errorf("%.60q: %v", c.table, err)
		} else if got := describeVertices(doc.Graph); got != c.want {
			t.Errorf("%.60q:\n got %s\nwant %s", c.table, got, c.want)
		}
	}
}

func TestVertexTableRejectsInvalidRows(t *testing.T) {
	for table, want := range map[string]string{
		"id,age\na,1\n\nb,2\na,3\n": `line 5: the id "a" is repeated; it is also on line 2`,
		"id,age\na,1\n,2\n":         "line 3: the id in column 1 is empty",
		"id,label\na,Smith, Ann\n":  "line 2: the row has 3 cells",
		gephiEdges:                  "this is a table of edges",
		"graph { a -- b }":          "not a graph file",
		"# no rows\n":               "has no rows",
	} {
		_, err := readWithVertices(gephiEdges, table)
		checkErrorContains(t, table, err, want)
	}
}

func TestVertexTableKeepsDrawingAndEdgeAttributes(t *testing.T) {
	var b model.Builder
	b.AddEdge(model.Edge{Source: b.Vertex("a"), Target: b.Vertex("b")})
	b.SetEdgeAttribute(0, "weight", "2.5")
	g, _ := b.Graph()
	d := model.NewDrawing(g, []model.Point{{0, 0, 0}, {1, 2, 3}})
	options := formats.Options{VerticesPath: "-", Stdin: strings.NewReader(gephiVertices)}
	doc, err := options.JoinVertices(t.Context(), &formats.Document{Graph: g, Drawing: d})
	requireNoError(t, err)
	fromDrawing, _ := doc.Drawing.Graph()
	for _, got := range []*model.Graph{doc.Graph, fromDrawing} {
		if text := describeVertices(got); text != "a=Ann b=Bob d=Dee | 1 edges | age integer [30 7 ]" ||
			got.EdgeAttributes()[0].Number(0) != 2.5 {
			t.Errorf("got %s, with %v", text, got.EdgeAttributes())
		}
	}
	if got := fmt.Sprint(doc.Drawing.Positions()); got != "[(0, 0, 0) (1, 2, 3) (2, 2, 3)]" ||
		d.Vertices[0].Label != "" {
		t.Errorf("got the positions %s, and the input vertices %v", got, d.Vertices)
	}
	options.Stdin = strings.NewReader("id,age\nz,1\n")
	if _, err := options.JoinVertices(t.Context(), doc); !errors.Is(err, formats.ErrNoCommonVertex) {
		t.Errorf("got the error %v for a table of another graph", err)
	}
}

func TestVertexTableSuppliesPoints(t *testing.T) {
	doc, err := readWithVertices(gephiEdges, "id,x,y\nc,5,6\na,1,2\nb,3,4\n")
	requireNoError(t, err)
	if got := fmt.Sprint(doc.Points); got != "[(1, 2, 0) (3, 4, 0) (5, 6, 0)]" {
		t.Errorf("got the points %s", got)
	}
}

func TestVertexTableAppliesToFamiliesAndEach(t *testing.T) {
	options := formats.Options{VerticesPath: "-", Stdin: strings.NewReader("id,label\n1,One\n")}
	var got []string
	for doc, err := range formats.Each(t.Context(), "gen:path:2", options) {
		requireNoError(t, err)
		got = append(got, describeVertices(doc.Graph))
	}
	if !slices.Equal(got, []string{"0 1=One | 1 edges"}) {
		t.Errorf("got %q", got)
	}
	_, err := formats.Open("gen:path:2", formats.Options{VerticesPath: filepath.Join(t.TempDir(), "absent.csv")})
	checkErrorContains(t, "absent.csv", err, "absent.csv: ")
}

func TestArchiveJoinsVertexTables(t *testing.T) {
	toSheet := strings.NewReplacer(",", "|").Replace
	for name, c := range map[string]struct {
		input string
		want  []string
	}{
		"zip":      {buildZip(t, "nodes.csv", gephiVertices, "edges.csv", gephiEdges), []string{gephiJoined}},
		"tar":      {buildTar(t, "ties.csv", gephiEdges, "people.csv", gephiVertices), []string{gephiJoined}},
		"workbook": {buildWorkbook(t, "A", toSheet(gephiVertices), "B", toSheet(gephiEdges)), []string{gephiJoined}},
		"one column": {
			buildWorkbook(t, "Nodes", "Id\na\nz", "Edges", toSheet(gephiEdges)), []string{"a b c z | 2 edges"},
		},
		"two pairs": {
			buildZip(t, "s1-nodes.csv", gephiVertices, "s2-nodes.csv", "name,age\nc,1\n", "s1-edges.csv", gephiEdges,
				"s2-edges.csv", gephiEdges),
			[]string{gephiJoined, "a b c | 2 edges | age integer [  1]"},
		},
		"unrelated": {
			buildZip(t, "nodes.csv", "id,label\nz,Z\n", "edges.csv", gephiEdges), []string{"a b c | 2 edges"},
		},
		"edge lists": {
			buildZip(t, "3-nodes.txt", "1 2\n2 3\n", "2-nodes.txt", "1 2\n"),
			[]string{"1 2 3 | 2 edges", "1 2 | 1 edges"},
		},
		"two edge tables": {
			buildZip(t, "one.csv", "id,u,v\n1,a,b\n2,b,c\n", "two.csv", gephiEdges),
			[]string{"a b c | 2 edges", "a b c | 2 edges"},
		},
	} {
		docs, err := readAll(t, strings.NewReader(c.input))
		if err != nil || len(docs) != len(c.want) {
			t.Errorf("%s: got %d graphs and the error %v", name, len(docs), err)
			continue
		}
		for i, want := range c.want {
			doc, err := formats.Read(strings.NewReader(c.input), name, formats.Options{GraphIndex: i + 1})
			requireNoError(t, err)
			if got := describeVertices(doc.Graph); got != want || describeVertices(docs[i].Graph) != want {
				t.Errorf("%s: graph %d is %s, want %s", name, i+1, got, want)
			}
		}
	}
	input := buildZip(t, "nodes.csv", gephiVertices+"b,Bo,1\n", "edges.csv", gephiEdges)
	_, err := formats.Read(strings.NewReader(input), "pair.zip", formats.Options{})
	checkErrorContains(t, "pair.zip", err, "pair.zip: nodes.csv: line 5: the id")
}

func FuzzVertexTable(f *testing.F) {
	f.Add(gephiVertices)
	f.Add("title\n,a\n0,b\n")
	f.Fuzz(func(t *testing.T, table string) {
		if doc, err := readWithVertices(gephiEdges, table); err == nil && doc.Graph.Size() != 2 {
			t.Errorf("got %d edges", doc.Graph.Size())
		}
	})
}
