package analysis_test

import (
	"strings"
	"testing"

	"grid3d/ui/internal/state/analysis"
	"grid3d/ui/internal/state/statetest"
	"grid3d/ui/internal/state/viewport"
)

func newLinkFinder(f *statetest.Fixture, input string) (*analysis.LinkFinder, *viewport.Pane) {
	store := f.NewSession(input).Store
	vp, _, _ := f.NewViewport(store.Displayed())
	return analysis.NewLinkFinder(f.Changes, f.Tasks, f.Settings, store, vp), vp.Main()
}

// By the theorem of Conway, Gordon and Sachs, every drawing of K6 has two linked triangles.
func TestLinkFinderShowsLinkUntilTurnedOff(t *testing.T) {
	f := statetest.New(t)
	finder, pane := newLinkFinder(f, "gen:complete:6")
	legendLength := len(pane.Legend())
	finder.StartSearch()
	f.Expect(!f.Tasks.IsBusy() && finder.Summary() == "", "no search in LinkModeOff")

	finder.SetMode(analysis.LinkModeLink)
	f.Expect(finder.Summary() == "Searching…" && !finder.HasCycles(), "no result before the search ends")
	f.WaitUntil(finder.HasCycles)
	f.Expect(len(finder.Result().Cycles()) == 2 && strings.HasPrefix(finder.Summary(), "Linked: "), "two cycles")
	legend := pane.Legend()
	f.Expect(len(legend) == legendLength+3 && legend[1].Colour != legend[2].Colour, "a heading and two colours")
	steps, err := finder.LessonBuilder()(t.Context())
	f.Expect(err == nil && len(steps) > 1, "a lesson on the link")

	finder.StartSearch()
	f.Expect(finder.HasCycles(), "the previous result to stay during a search of a small drawing")
	f.RunActions(func() { finder.SetMode(analysis.LinkModeOff) })
	f.Expect(!finder.HasCycles() && len(pane.Legend()) == legendLength, "the running search to be discarded")
}

func TestLinkFinderReportsAbsence(t *testing.T) {
	f := statetest.New(t)
	finder, pane := newLinkFinder(f, "gen:path:4")
	for mode := analysis.LinkModeOff.Next(); mode != analysis.LinkModeOff; mode = mode.Next() {
		f.RunActions(func() { finder.SetMode(mode) })
		f.Expect(!finder.HasCycles() && strings.Contains(finder.Summary(), "does not prove") &&
			pane.Legend()[0].Text.Main == "None found", "no "+string(mode)+" in a path")
	}
	f.Expect(finder.Mode() == analysis.LinkModeKnot, "LinkModeKnot to be the last mode")
}
