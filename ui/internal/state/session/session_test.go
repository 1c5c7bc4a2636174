package session_test

import (
	"testing"

	"grid3d/algos"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/statetest"
)

func TestChangesToOneOptionMergeIntoOneRevision(t *testing.T) {
	f := statetest.New(t)
	s := f.NewSession("gen:path:4")
	f.Expect(!s.Store.CanUndo(), "an empty history")
	orient := func(value string) func() { return func() { s.SpecEditor.SetOption("orient", value) } }
	s.SpecEditor.SelectConstruction("upward")
	f.RunActions(orient("true"), orient("true"), orient("true"), s.Builder.Undo)
	f.Expect(s.Store.Current().Construction == algos.Default && !s.Store.CanUndo() && s.Store.CanRedo(),
		"the initial revision")
}

func TestRefusalKeepsDrawingUntilReverted(t *testing.T) {
	f := statetest.New(t)
	s := f.NewSession("gen:cycle:4")
	before := s.Store.Displayed()
	f.RunActions(func() { s.SpecEditor.SelectConstruction("tree") })
	f.Expect(s.Store.Displayed() == before && len(s.Store.BuildError().Offending.Edges) == 4 &&
		s.Applicability.Refusal("tree") != nil,
		"the cycle")
	f.Expect(f.CausesRepaint(s.Store.Revert) && s.Store.BuildError() == nil &&
		s.Store.Requested().Construction == algos.Default,
		"the previous construction")
}

func TestRequestedReturnsCopy(t *testing.T) {
	f := statetest.New(t)
	s := f.NewSession("gen:cycle:4")
	s.SpecEditor.SelectConstruction("upward")
	f.RunActions(func() { s.SpecEditor.SetOption("orient", "true") })
	s.Store.Requested().Settings["orient"] = "false"
	f.Expect(s.Store.Requested().Settings["orient"] == "true", "the option to be unchanged")
}

func TestEditIsUnsavedUntilRecordedInBaseline(t *testing.T) {
	f := statetest.New(t)
	s := f.NewSession("gen:path:3")
	f.RunActions(func() { s.DrawingEditor.ApplyGraphEdit(document.DeleteEdge(s.Store.Displayed().Drawing, 0)) })
	f.Expect(s.Store.Current().Construction == algos.Default, "a rebuild")
	f.Expect(s.Baseline.Unsaved() == document.GraphComponent, "only the graph to be unsaved")
	snapshot := s.Baseline.CaptureDisplayed()
	snapshot.View = f.Settings.DocumentView()
	f.Expect(f.CausesRepaint(func() {
		s.Baseline.Record("a.json", snapshot)
	}) && !s.Baseline.HasUnsavedWork(), "it to be saved")
	f.Expect(f.CausesRepaint(func() {
		s.Baseline.Remove("a.json")
	}) && s.Baseline.HasUnsavedWork(), "it to be unsaved without the file")
}
