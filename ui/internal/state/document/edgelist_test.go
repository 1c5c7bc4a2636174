package document

import (
	"slices"
	"strings"
	"testing"

	"grid3d/model"
)

func TestParseEdgeListReturnsGraphAndErrors(t *testing.T) {
	for _, c := range []struct{ typed, graph, wantError string }{
		{"a b\nb-c - d–a\n\nlone # alone", "a-b b-c c-d d-a lone", ""},
		{"1 2, 2--3; 3 2", "1-2 2-3", ""},
		{"a->b<-c<->d", "a->b c->b c<->d", ""},
		{`"x-1" é`, `"x-1"-é`, ""},
		{"a-b-\nc d", "a-b c-d", "- needs a vertex after it"},
		{"-a", "", "- needs a vertex before it"},
		{"a b c", "a-b", "a space joins only two"},
		{"a b-c", "a-b", "a space joins only two"},
		{"a a", "a", "a cannot be joined to itself"},
		{`a "b`, "a", "a quote is not closed"},
		{"a > b", "a", "> is an incomplete arrow"},
	} {
		g, parseErrors := New(model.NewGraph(0, nil)).EdgeList().WithText(c.typed).Parse()
		if got := strings.Join(strings.Fields(formatEdgeList(g)), " "); got != c.graph {
			t.Errorf("%q gives %q, not %q", c.typed, got, c.graph)
		}
		if c.wantError == "" && parseErrors != nil ||
			c.wantError != "" && (len(parseErrors) != 1 || !strings.HasPrefix(parseErrors[0].Text, c.wantError)) {
			t.Errorf("Parse of %q returned the errors %v", c.typed, parseErrors)
		}
	}
}

func TestEdgeListRoundTripsAnyID(t *testing.T) {
	ids := []string{"-1", "", "a b", `"`, `\`, "x\ny", "#", "a\u00a0b", "<", "→", "a,b"}
	var b model.Builder
	for i := range ids[1:] {
		b.AddEdge(model.Edge{Source: b.Vertex(ids[i]), Target: b.Vertex(ids[i+1])})
	}
	g, _ := b.Graph()
	parsed, parseErrors := New(g).EdgeList().Parse()
	if parseErrors != nil || !slices.Equal(parsed.Edges(), g.Edges()) || formatEdgeList(parsed) != formatEdgeList(g) {
		t.Errorf("%q reads back as %q, with %v", formatEdgeList(g), formatEdgeList(parsed), parseErrors)
	}
}

func formatEdgeList(g *model.Graph) string { return New(g).EdgeList().Text() }

func TestEdgeListUsesNamesOnScreen(t *testing.T) {
	var b model.Builder
	for _, v := range [][2]string{
		{"1", "Ann"}, {"2", "Ann"}, {"3", "4"}, {"4", "Jean Valjean"}, {"5", "Jean-Luc"}, {"6", "Bob"}, {"7", "Cy"},
		{"8", "Bob-4"}, {"9", "Ann (1)"},
	} {
		b.SetLabel(b.Vertex(v[0]), v[1])
	}
	g, _ := b.Graph()
	boss := model.Annotation{ElementRef: model.ElementRef{Kind: model.VertexElement, ID: "7"}, Label: "Boss"}
	list := New(g).WithAnnotations(model.Annotations{boss}).EdgeList()
	want := `"Ann (1) (1)"|"Ann (2)"|4|"Jean Valjean"|"Jean-Luc"|Bob|Boss|"Bob-4"|"Ann (1)"|`
	if got := strings.ReplaceAll(list.Text(), "\n", "|"); got != want {
		t.Errorf("got the text %s, want %s", got, want)
	}
	for _, c := range []struct{ line, wantIDs, wantError string }{
		{"Bob-Boss", "6 7", ""},
		{"Cy 6", "7 6", ""},
		{"Bob-4", "6 3", ""},
		{`"Bob-4"-Bob`, "8 6", ""},
		{"Jean Valjean-Jean-Luc", "4 5", ""},
		{`Ann (2) "Ann (1)"`, "2 9", ""},
		{"Bob-Dee", "6 Dee", ""},
		{"Bob-Ann", "", "several vertices are called Ann"},
		{"Bob-6", "", "6 cannot be joined to itself"},
	} {
		parsed, parseErrors := list.WithText(list.Text() + c.line).Parse()
		gotIDs, gotError := "", ""
		for _, e := range parsed.Edges() {
			gotIDs += parsed.ID(e.Source) + " " + parsed.ID(e.Target)
		}
		for _, parseError := range parseErrors {
			gotError, _, _ = strings.Cut(parseError.Text, ":")
		}
		if gotIDs != c.wantIDs || gotError != c.wantError {
			t.Errorf("%s: got the edge %q and the error %q", c.line, gotIDs, gotError)
		}
		for v := range g.Order() {
			if parsed.ID(v) != g.ID(v) || parsed.Label(v) != g.Label(v) {
				t.Errorf("%s: vertex %d is %s, labelled %s", c.line, v, parsed.ID(v), parsed.Label(v))
			}
		}
	}
}
