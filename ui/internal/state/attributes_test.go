package state

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"grid3d/model"
	"grid3d/ui/internal/state/document"
)

// openAttributedGraph replaces the fixture's document by a hexagon with a chord, whose edges a–b and d–e are two-way.
// Each value of an attribute is a function of the ids of its element.
func (f *documentFixture) openAttributedGraph() {
	var b model.Builder
	for i, ends := range strings.Fields("ab bc ba cd ed de ef fa be") {
		b.AddEdge(model.Edge{Source: b.Vertex(ends[:1]), Target: b.Vertex(ends[1:]), Direction: model.Forward})
		b.SetEdgeAttribute(i, "weight", fmt.Sprintf("%d.%d5", ends[0], ends[1]))
		b.SetEdgeAttribute(i, "arc", ends)
	}
	b.AddAttributes(model.VertexScope, model.Attribute{Name: "code", Values: strings.Fields("97 98 99 100 101 102")})
	b.AddAttributes(model.GraphScope, model.Attribute{Name: "year", Values: []string{"1999"}})
	g, _ := b.Graph()
	spec := document.DrawingSpec{Document: document.New(g), Construction: "pathwidth"}
	f.runActions(func() { f.files.OpenRecovered(spec, func() {}) })
}

// listAttributes returns each value in d as "element name type value", sorted. An element is an id, the ids of the
// ends of an arc, or "graph".
func listAttributes(d *model.Drawing) (lines []string) {
	add := func(element string, attributes []model.Attribute, index int, isReverse bool) {
		for _, a := range attributes {
			if value := a.ArcValue(index, isReverse); value != "" {
				lines = append(lines, fmt.Sprint(element, " ", a.Name, " ", a.Type, " ", value))
			}
		}
	}
	add("graph", d.GraphAttributes, 0, false)
	for v, vertex := range d.Vertices {
		add(vertex.ID, d.Attributes, v, false)
	}
	for i, e := range d.Edges {
		source, target := d.Vertices[e.Source].ID, d.Vertices[e.Target].ID
		add(source+">"+target, d.EdgeAttributes, i, false)
		add(target+">"+source, d.EdgeAttributes, i, true)
	}
	slices.Sort(lines)
	return lines
}

// selectAttributes returns those of lines, from listAttributes, whose element is in d.
func selectAttributes(lines []string, d *model.Drawing) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool {
		element, _, _ := strings.Cut(line, " ")
		if source, target, isArc := strings.Cut(element, ">"); isArc {
			return document.FindEdge(d, findVertex(d, source), findVertex(d, target)) < 0
		}
		return element != "graph" && findVertex(d, element) < 0
	})
}

func TestInspectListsAttributesOfGraphAndArcs(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		f.openAttributedGraph()
		for _, c := range []struct{ id, otherID, want string }{
			{"", "", "[{ [{year {1999 false} false}]}]"},
			{"b", "c", "[{ [{weight {98.995 false} false} {arc {bc false} false}]}]"},
			{"a", "b", "[{a → b [{weight {97.985 false} false} {arc {ab false} false}]} " +
				"{b → a [{weight {98.975 false} false} {arc {ba false} false}]}]"},
		} {
			f.selection.Click(f.selection.FindItem(c.id, c.otherID), false)
			got := fmt.Sprint(f.selection.Details().Attributes)
			f.expect(got == c.want, c.want+", not "+got)
		}
	})
}

func TestTypingKeepsAttributesOfRemainingArcs(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		f.openAttributedGraph()
		want := listAttributes(f.store.Displayed().Drawing)
		text, _ := f.edgeListEditor.Text()
		lines := strings.Fields(strings.Replace(text, "a<->b", "b<->a", 1) + "b->c")
		rand.New(rand.NewPCG(1, 1)).Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		f.runActions(func() { f.edgeListEditor.SetText("") }, func() {
			f.edgeListEditor.SetText(strings.Join(lines, ", "))
		})
		got := listAttributes(f.store.Displayed().Drawing)
		f.expect(slices.Equal(got, want), fmt.Sprint(want, ", not ", got))

		f.runActions(func() { f.edgeListEditor.SetText(strings.Replace(text, "a<->b", "a<-b", 1)) })
		want = slices.DeleteFunc(want, func(line string) bool { return strings.HasPrefix(line, "a>b") })
		got = listAttributes(f.store.Displayed().Drawing)
		f.expect(slices.Equal(got, want), fmt.Sprint(want, ", not ", got))
	})
}

func TestJoiningDeletedEdgeAgainIsAnEdit(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		f.openAttributedGraph()
		f.selection.Select(f.selection.FindItem("b", "c"))
		f.runActions(f.editor.Delete)
		f.selection.Select(f.selection.FindItem("b", ""), f.selection.FindItem("c", ""))
		f.runActions(f.editor.AddEdge)
		f.expect(f.store.Document().Graph().Size() == 7 && f.baseline.HasUnsavedWork(), "the lost weight to be unsaved")
	})
}
