package state

import (
	"grid3d/internal/budget"
	"grid3d/internal/typeface"
	"grid3d/model"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/session"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/task"
	"grid3d/ui/internal/state/viewport"
)

// subscribe connects the components to those that depend on them. New calls it once all of them exist.
func (a *App) subscribe() {
	a.settings.OnViewChange(a.onViewChange)
	a.dialogs.OnOpen(a.gestures.Cancel)
	a.store.OnDraw(a.onDraw)
	a.store.OnVerify(func() { a.viewport.Present(a.store.Displayed(), false) })
	a.baseline.OnReplace(func(r session.Replacement) { a.files.ConfirmReplacement(r.Components, r.Proceed) })
	a.builder.OnRefusal(a.onRefusal)
	a.specEditor.OnSelect(a.onSelect)
	a.selection.OnClick(func() { a.workspace.ShowTab(settings.InspectTab) })
	a.viewport.SetDecorationsFunc(a.collectDecorations)
}

func (a *App) onSelect() {
	a.workspace.ShowTab(settings.DrawingTab)
	a.camera.ResumeAutoFit()
	a.camera.MarkUnmoved()
}

// onDraw updates every component for the store's new drawing.
func (a *App) onDraw(change session.Change) {
	displayed, opened, inLesson := a.store.Displayed(), change.OnOpen != nil, a.lesson.IsOpen()
	a.viewport.SetGraph(a.store.Document().Graph())
	a.viewport.AnnotateSide(a.store.Document())
	if change.AnnotationsOnly && !inLesson {
		a.viewport.Present(displayed, false)
		return
	}
	wasSupplement := a.lesson.IsSupplement()
	if inLesson {
		a.lesson.Reset() // first, since it restores the old view and OnOpen may apply a file's
	}
	a.files.RestoreSourceView(change.PreviousSource)
	if opened {
		change.OnOpen()
		a.selection.Select()
		a.selection.EndNeighbourhood()
		a.exercise.HandleOpen()
		a.focusBlankDocument()
		a.reportMissingGlyphs()
	}
	if opened || change.ConstructionChanged {
		a.selection.EndIsolation()
	}
	if change.GraphChanged {
		a.viewport.RedrawSide(a.store.Document())
		a.comparison.Rerun()
	}
	wasExactArcDiagram := a.showsExactArcDiagram()
	a.viewport.Present(displayed, !opened && !a.gestures.IsDraggingItem())
	a.restartLinkSearch(opened || change.GraphChanged)
	if opened || change.ConstructionChanged {
		a.showChartForLayoutFile()
	}
	if !wasExactArcDiagram && a.showsExactArcDiagram() && !a.settings.IsChartVisible() {
		a.settings.ToggleChart()
	}
	switch restartsLesson := inLesson && !opened && displayed.Result != nil; {
	case restartsLesson && wasSupplement:
		a.startLinkLesson()
	case restartsLesson:
		a.lesson.Start()
	}
	if !inLesson || opened {
		a.autoFindBestView(opened)
	}
	a.metrics.Reset(displayed.Drawing)
	if !a.gestures.IsDraggingItem() {
		a.metrics.MeasureIfSmall()
	}
	a.comparison.UpdateOwnRow()
}

// showChartForLayoutFile opens the 2D pane for a layout read from a file, since X-crossings are repaired there.
func (a *App) showChartForLayoutFile() {
	layout := a.store.Document().Layout()
	isFromFile := a.store.Current().UsesTracks() && layout != nil && layout.Origin == document.OriginFile
	if isFromFile && a.viewport.Main().Chart() != nil && !a.settings.IsChartVisible() {
		a.settings.ToggleChart()
	}
}

// showsExactArcDiagram reports whether the main pane has the stack or queue layout of an exact search, for which the
// 2D pane opens.
func (a *App) showsExactArcDiagram() bool {
	main := a.viewport.Main()
	d := main.Displayed().Drawing
	return d != nil && d.Options["exact"] == "true" && main.Chart() != nil && main.Chart().ArcDiagram
}

// focusBlankDocument focuses the edge list editor and enables labels, if the document is a new, empty graph.
func (a *App) focusBlankDocument() {
	if a.store.Document().IsBlank() {
		view := a.settings.View()
		view.Show.Labels = true
		a.settings.OverrideView(view)
		a.workspace.RequestTyping()
	}
}

// autoFindBestView searches for the best view of a drawing that was opened, or of a drawing to scale that was switched
// to, unless the user has moved the camera meanwhile.
func (a *App) autoFindBestView(opened bool) {
	displayed := a.store.Displayed()
	if opened && a.camera.IsAtDefault() {
		a.camera.MarkUnmoved()
	}
	// The first preview stands in for the result, so that the camera stays while the drawing improves.
	finished := displayed.Result != nil || displayed.IsPreview || a.store.Current().Construction == ""
	switchedTo := finished && a.camera.ConsumeUnmovedMark() && displayed.Drawing.ToScale
	if switchedTo || opened && a.camera.IsAtDefault() && a.viewport.Main().IsRealtime() {
		a.navigator.FindBestView()
	}
}

// onRefusal closes the lesson and clears the selection, which would hide the offending part of the drawing.
func (a *App) onRefusal(hasOffending bool) {
	a.lesson.Close()
	if hasOffending {
		a.selection.Select()
		if a.workspace.Tab() == settings.InspectTab { // after an edit; the tab is empty without a selection
			a.workspace.ShowTab(settings.DrawingTab)
		}
	}
}

func (a *App) onViewChange(before model.View) {
	if view := a.settings.View(); view.TrueScale != before.TrueScale ||
		view.Figure.Panels.Fit != before.Figure.Panels.Fit {
		a.viewport.PrepareRescale()
	}
	if a.settings.View().Style != before.Style {
		a.linkFinder.UpdateStyle()
	}
	if !before.Show.Labels {
		a.reportMissingGlyphs()
	}
	a.export.RefreshPreview()
}

// reportMissingGlyphs shows why a vertex's label has empty boxes, if labels are on. It may read fonts, so it runs in
// the background.
func (a *App) reportMissingGlyphs() {
	if !a.settings.View().Show.Labels {
		return
	}
	vertices := a.store.Displayed().Drawing.Vertices
	a.tasks.Start(task.GlyphCheckSlot, "", func(t *task.Task) error {
		for _, v := range vertices {
			if err := budget.Poll(t.Context()); err != nil {
				return err
			}
			if cause := typeface.ExplainMissingGlyph(v.Name()); cause != "" {
				t.Post(func() {
					if !a.notifier.Message().IsError {
						a.notifier.ShowInfo("A label shows empty boxes: %s", cause)
					}
				})
				break
			}
		}
		return nil
	})
}

// collectDecorations returns what the lesson, a refusal and a drag add to the main pane.
func (a *App) collectDecorations() viewport.Decorations {
	decorations := viewport.Decorations{LessonStep: a.lesson.CurrentStep(), Drag: a.gestures.DragState()}
	if buildError := a.store.BuildError(); buildError != nil {
		decorations.Offending = buildError.Offending
	}
	return decorations
}
