package analysis

import (
	"cmp"
	"context"
	"slices"

	"grid3d/algos"
	"grid3d/algos/verify"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/report"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/session"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/task"
	"grid3d/ui/internal/state/viewport"
)

// LinkMode is the target of a LinkFinder's search.
type LinkMode string

// The link modes.
const (
	LinkModeOff  LinkMode = "off"
	LinkModeLink LinkMode = "link" // a link, or else a knot
	LinkModeKnot LinkMode = "knot"
)

// LinkModes lists the modes in the order in which Next cycles through them.
func LinkModes() []LinkMode { return []LinkMode{LinkModeOff, LinkModeLink, LinkModeKnot} }

// Next returns the mode after m in LinkModes, cyclically.
func (m LinkMode) Next() LinkMode {
	return LinkModes()[(slices.Index(LinkModes(), m)+1)%len(LinkModes())]
}

// A drawing with at most maxEdgesForStaleResult edges is searched within a few frames, so the previous result stays
// highlighted meanwhile, and does not flicker during a drag.
const maxEdgesForStaleResult = 300

// linkResult is the result of a search.
type linkResult struct {
	report.LinkResult
	drawing   *model.Drawing // nil if no search has ended
	hasFaults bool
	stopped   bool
}

// LinkFinder searches the displayed drawing for a link or knot whenever it changes, and highlights the result.
type LinkFinder struct {
	tasks    *task.Runner
	settings *settings.Settings
	store    *session.Store
	viewport *viewport.Viewport

	mode   *task.Value[LinkMode]
	result *task.Value[linkResult]
}

// NewLinkFinder returns a LinkFinder in LinkModeOff.
func NewLinkFinder(
	changes *task.ChangeCounter, tasks *task.Runner, viewSettings *settings.Settings, store *session.Store,
	vp *viewport.Viewport,
) *LinkFinder {
	return &LinkFinder{
		tasks, viewSettings, store, vp, task.NewValue(changes, LinkModeOff), task.NewValue(changes, linkResult{}),
	}
}

// LinkMode returns the target of a LinkFinder's search.
func (f *LinkFinder) Mode() LinkMode { return f.mode.Get() }

// SetMode sets the mode, and restarts the search unless mode is LinkModeOff.
func (f *LinkFinder) SetMode(mode LinkMode) {
	f.mode.Set(mode)
	f.tasks.Cancel(task.LinkSearchSlot)
	f.ClearResult()
	f.StartSearch()
}

// Result returns the highlighted link or knot.
func (f *LinkFinder) Result() report.LinkResult { return f.result.Get().LinkResult }

// HasCycles reports whether a link or knot is highlighted.
func (f *LinkFinder) HasCycles() bool { return len(f.Result().Cycles()) > 0 }

// ClearResult removes the last result and its highlight.
func (f *LinkFinder) ClearResult() { f.setResult(linkResult{}) }

// StartSearch searches the displayed drawing in the background, unless the mode is LinkModeOff.
func (f *LinkFinder) StartSearch() {
	if f.Mode() == LinkModeOff {
		return
	}
	displayed, knotOnly := f.store.Displayed(), f.Mode() == LinkModeKnot
	if len(displayed.Drawing.Edges) > maxEdgesForStaleResult {
		f.ClearResult()
	}
	f.tasks.Start(task.LinkSearchSlot, "Looking for a "+string(f.Mode()), func(t *task.Task) error {
		result, err := searchLinks(t.Context(), displayed, knotOnly, t.ReportFraction)
		result.stopped = err != nil
		t.Post(func() { f.setResult(result) })
		return err
	})
}

func searchLinks(
	ctx context.Context, displayed document.VerifiedDrawing, knotOnly bool, onProgress func(float64),
) (linkResult, error) {
	result := linkResult{drawing: displayed.Drawing}
	verifyReport, err := obtainReport(ctx, displayed)
	if err != nil {
		return result, err
	}
	result.hasFaults = !verifyReport.OK()
	options := algos.LinkOptions{Seed: 1, Report: verifyReport, OnProgress: onProgress}
	result.LinkResult, err = report.FindLinkOrKnot(ctx, displayed.Drawing, knotOnly, options)
	return result, err
}

// obtainReport returns displayed's report, or computes one instead of waiting for the session's verification.
func obtainReport(ctx context.Context, displayed document.VerifiedDrawing) (*verify.Report, error) {
	if displayed.Report != nil {
		return displayed.Report, nil
	}
	return verify.Check(ctx, displayed.Drawing, verify.Options{})
}

// LessonBuilder returns a function that builds the lesson on the link or knot of the displayed drawing.
func (f *LinkFinder) LessonBuilder() func(context.Context) ([]algos.VerifiedStep, error) {
	displayed, knotOnly := f.store.Displayed(), f.Mode() == LinkModeKnot
	return func(ctx context.Context) ([]algos.VerifiedStep, error) {
		result, err := searchLinks(ctx, displayed, knotOnly, nil)
		if err != nil {
			return nil, err
		}
		return result.BuildLesson(ctx, displayed.Drawing)
	}
}

// UpdateStyle recolours the highlighted cycles for the current style.
func (f *LinkFinder) UpdateStyle() { f.setResult(f.result.Get()) }

func (f *LinkFinder) setResult(result linkResult) {
	f.result.Set(result)
	style := f.settings.View().Style
	f.viewport.SetOverlay(viewport.Overlay{
		Highlights: result.BuildHighlights(result.drawing, style), Legend: result.legend(style),
	})
}

// legend returns the legend entries that describe r, which are visible even when the panels are hidden.
func (r linkResult) legend(style model.Style) (entries []scene.LegendEntry) {
	if r.drawing == nil {
		return nil
	}
	entries = []scene.LegendEntry{{Text: scene.Text{Main: r.heading()}}}
	for cycleIndex, c := range r.Cycles() {
		entries = append(entries, scene.LegendEntry{
			Text: scene.Text{Main: report.FormatCycle(r.drawing, c)}, Kind: scene.EdgeItem,
			Colour: cmp.Or(report.NewCycleAnnotation(cycleIndex, style).Colour, scene.NewTheme(style).Foreground),
		})
	}
	return entries
}

func (r linkResult) heading() string {
	switch {
	case r.stopped:
		return "Search for links stopped"
	case r.Link != nil:
		return "Linked: " + r.FormatInvariant()
	case r.Knot != nil:
		return "Knotted: " + r.FormatInvariant()
	case r.hasFaults:
		return "None found clear of the faults"
	}
	return "None found"
}

// Summary returns a full description of the result, or "" if the mode is LinkModeOff.
func (f *LinkFinder) Summary() string {
	switch result := f.result.Get(); {
	case f.Mode() == LinkModeOff:
		return ""
	case result.drawing == nil:
		return "Searching…"
	case result.stopped:
		return "The search was stopped."
	case result.Link != nil:
		return "Linked: " + result.Describe(result.drawing) + "."
	case result.Knot != nil:
		return "Knotted: " + result.Describe(result.drawing) + "."
	case result.hasFaults:
		return "None found. Links are not defined where a drawing meets itself, so cycles through faults are left out."
	}
	return "None found, which does not prove that there is none."
}
