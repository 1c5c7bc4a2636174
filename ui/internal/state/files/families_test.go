package files_test

import (
	"testing"

	"grid3d/model"
	"grid3d/ui/internal/state/files"
	"grid3d/ui/internal/state/statetest"
)

// openFamilyDialog opens the dialog and waits for the preview of family by construction.
func openFamilyDialog(f *statetest.Fixture, family, construction string) (*files.FamilyDialog, *fakeOpener) {
	opener := &fakeOpener{}
	d := files.NewFamilyDialog(f.Changes, f.Tasks, f.Dialogs, opener)
	d.Open(construction, model.StyleColour)
	f.RunActions(func() { d.SelectFamily(family) })
	return d, opener
}

func TestFamilyDialogOpensPreviewedGraphAndKeepsSelection(t *testing.T) {
	f := statetest.New(t)
	d, opener := openFamilyDialog(f, "path", "tree")
	f.RunActions(func() { d.SetParameter(0, 4) })
	preview := d.Preview()
	f.Expect(preview.Image != nil && preview.SizeText == "4 vertices, 3 edges" && !preview.IsRandom, "a preview")
	d.Accept()
	f.Expect(opener.request.Input == "gen:path:4" && opener.request.Spec.Construction == "tree" &&
		f.Dialogs.Top() == nil, "the path, drawn as a tree")

	d.Open("tree", model.StyleColour)
	f.Expect(d.Input() == "gen:path:4", "the previous selection")
	f.RunActions(func() { d.SelectFamily("cycle") }, d.Accept)
	f.Expect(opener.request.Input == d.Input() && opener.request.Spec.Construction == "",
		"the default construction, since a cycle is not a tree")
}

func TestFamilyDialogAcceptsOnlyValidParameters(t *testing.T) {
	f := statetest.New(t)
	d, opener := openFamilyDialog(f, "regular", "")
	firstSeed := d.Seed()
	f.Expect(d.Preview().IsRandom, "a random family")
	d.NextSeed()
	d.SetParameter(0, 7)
	f.RunActions(func() { d.SetParameter(1, 3) }, d.Accept)
	f.Expect(d.Preview().ErrorText != "" && f.Dialogs.Top() == d, "no cubic graph of odd order")

	d.SetParameter(0, 8)
	f.RunActions(d.Accept)
	f.Expect(opener.request.Input == "gen:regular:8:3" && opener.request.ReadOptions.Seed == firstSeed+1,
		"the corrected graph, although its preview had not ended")
}
