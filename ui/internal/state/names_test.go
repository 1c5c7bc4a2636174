package state

import (
	"slices"
	"strings"
	"testing"
)

func TestFindMatchesUserLabels(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		f.selectVertex("c")
		f.runActions(func() { f.annotator.SetLabel("North gate") })
		f.selection.Select(f.selection.FindItem("e", "f"))
		f.runActions(func() { f.annotator.SetLabel("Gate road") })
		for _, want := range [][]string{{"c"}, {"e", "f"}, {"c"}} {
			f.runActions(func() { f.Navigator().SearchVertex("gate") })
			f.expect(slices.Equal(f.selection.IDs(), want), "to find "+strings.Join(want, "-"))
		}
	})
}

func TestEdgeListFollowsUserLabels(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		f.typeLine("a-g")
		f.selectVertex("g")
		f.runActions(func() { f.annotator.SetLabel("Gate") })
		text, _ := f.edgeListEditor.Text()
		f.expect(strings.HasSuffix(text, "a-Gate\n"), "the label in "+text)
		f.runActions(func() { f.edgeListEditor.SetText(strings.TrimSuffix(text, "Gate\n")) })
		f.runActions(func() { f.edgeListEditor.SetText(text + "Gate-d\n") })
		doc := f.store.Document()
		f.expect(doc.Graph().Order() == 7 && doc.Graph().ID(6) == "g" && doc.Graph().Degree(6) == 2, "two edges at g")
		f.expect(len(doc.Annotations()) == 1, "g to regain its label")
	})
}
