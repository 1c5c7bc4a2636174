package editor

import (
	"errors"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"grid3d/internal/graphpath"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/session"
	"grid3d/ui/internal/state/task"
	"grid3d/ui/internal/state/viewport"
)

// Annotator sets the colour, label, dash, highlight and visibility of the selection, in the session's document.
type Annotator struct {
	notifier      *task.Notifier
	store         *session.Store
	drawingEditor *session.DrawingEditor
	viewport      *viewport.Viewport
	selection     *viewport.Selection
	inLesson      func() bool
	dragCount     int
}

// NewAnnotator returns an Annotator that rejects changes while inLesson returns true.
func NewAnnotator(
	notifier *task.Notifier, store *session.Store, drawingEditor *session.DrawingEditor,
	vp *viewport.Viewport, selection *viewport.Selection, inLesson func() bool,
) *Annotator {
	return &Annotator{
		notifier: notifier, store: store, drawingEditor: drawingEditor, viewport: vp, selection: selection,
		inLesson: inLesson,
	}
}

// All lists the annotations.
func (a *Annotator) All() model.Annotations { return a.store.Document().Annotations() }

// Selected returns the annotation of each selected vertex, edge and track.
func (a *Annotator) Selected() []model.Annotation {
	if a.inLesson() || a.selection.IsEmpty() {
		return nil
	}
	return a.All().OfEach(a.listSelectedRefs())
}

func (a *Annotator) listSelectedRefs() (refs []model.ElementRef) {
	for _, item := range a.selection.Items() {
		if ref, ok := item.ElementRef(a.store.Displayed().Drawing); ok && !a.inLesson() {
			refs = append(refs, ref)
		}
	}
	return refs
}

func listRefs(annotations []model.Annotation) []model.ElementRef {
	refs := make([]model.ElementRef, len(annotations))
	for i, annotation := range annotations {
		refs[i] = annotation.ElementRef
	}
	return refs
}

// modifyAnnotations applies modify to the annotations of targets. It returns false if the change is rejected.
func (a *Annotator) modifyAnnotations(
	targets []model.ElementRef, mergeKey string, modify func(*model.Annotation),
) bool {
	if a.inLesson() {
		a.notifier.ShowError(errors.New("close the lesson to change the look of the drawing"))
		return false
	}
	annotations, changed := a.All().Modify(targets, modify)
	return !changed || a.drawingEditor.SetAnnotations(annotations, mergeKey)
}

// modifyAndDeselect is modifyAnnotations, and then clears the selection unless the change is rejected.
func (a *Annotator) modifyAndDeselect(targets []model.ElementRef, modify func(*model.Annotation)) {
	if a.modifyAnnotations(targets, "", modify) {
		a.selection.Select()
	}
}

// HighlightMatching highlights the vertices or edges that satisfy condition.
func (a *Annotator) HighlightMatching(condition string) {
	a.modifyMatching(condition, func(annotation *model.Annotation) { annotation.Highlight = true })
}

// HideMatching hides the vertices or edges that satisfy condition.
func (a *Annotator) HideMatching(condition string) {
	a.modifyMatching(condition, func(annotation *model.Annotation) { annotation.Hidden = true })
}

// modifyMatching modifies the annotations of the elements that satisfy condition, and clears the selection.
func (a *Annotator) modifyMatching(condition string, modify func(*model.Annotation)) {
	before := a.All()
	a.viewport.MatchCondition(condition, func(match viewport.Match) func() {
		targets := match.Displayed.Drawing.ElementRefs(match.Kind, match.Indices)
		annotations, changed := before.Modify(targets, modify)
		return func() {
			if a.inLesson() || !slices.Equal(before, a.All()) { // they were edited while the condition was evaluated
				a.modifyAnnotations(targets, "", modify)
			} else if changed {
				a.drawingEditor.SetAnnotations(annotations, "")
			}
			a.selection.Select()
		}
	})
}

// SetColour sets the selection's colour to text: a name, "#rrggbb", or "" for the default.
func (a *Annotator) SetColour(text string) {
	var colour color.NRGBA
	if strings.TrimSpace(text) != "" {
		parsed, err := model.ParseColour(text)
		if err != nil {
			a.notifier.ShowError(err)
			return
		}
		colour = parsed
	}
	a.modifyAnnotations(a.listSelectedRefs(), "", func(annotation *model.Annotation) { annotation.Colour = colour })
}

// SetLabel sets the selection's label. Consecutive calls for one selection are one undo step.
func (a *Annotator) SetLabel(text string) {
	mergeKey := fmt.Sprint("label of ", a.selection.Items())
	a.modifyAnnotations(a.listSelectedRefs(), mergeKey, func(annotation *model.Annotation) { annotation.Label = text })
}

// SetDash sets the selection's dash pattern; "" selects the style's default.
func (a *Annotator) SetDash(dash model.Dash) {
	a.modifyAnnotations(a.listSelectedRefs(), "", func(annotation *model.Annotation) { annotation.Dash = dash })
}

// IsHighlighted reports whether something is selected, and all of it is highlighted.
func (a *Annotator) IsHighlighted() bool {
	selected := a.Selected()
	return len(selected) > 0 && !slices.ContainsFunc(selected, func(s model.Annotation) bool {
		return !s.Highlight
	})
}

// ToggleHighlight sets or clears the selection's persistent highlight.
func (a *Annotator) ToggleHighlight() {
	enable := !a.IsHighlighted()
	a.modifyAnnotations(a.listSelectedRefs(), "", func(annotation *model.Annotation) { annotation.Highlight = enable })
}

// HighlightCycle highlights a short cycle through the selected vertices and edges, in the order that they were chosen.
func (a *Annotator) HighlightCycle() {
	d := a.store.Displayed().Drawing
	var waypoints []int
	for _, item := range a.selection.Items() {
		ends := []int{int(item.Index)}
		if item.Kind == scene.EdgeItem || item.Kind == scene.BendItem {
			ends = []int{d.Edges[item.Index].Source, d.Edges[item.Index].Target}
		} else if item.Kind != scene.VertexItem {
			continue
		}
		waypoints = append(waypoints, slices.DeleteFunc(ends, func(v int) bool {
			return slices.Contains(waypoints, v)
		})...)
	}
	edges, err := graphpath.FindCycle(d, waypoints)
	if err != nil {
		a.notifier.ShowError(err)
		return
	}
	targets := d.ElementRefs(model.EdgeElement, edges)
	// The neighbours of a remaining selection would be emphasised like the cycle.
	a.modifyAndDeselect(targets, func(annotation *model.Annotation) { annotation.Highlight = true })
}

// ClearHighlights removes every highlight.
func (a *Annotator) ClearHighlights() {
	a.modifyAnnotations(listRefs(a.All()), "", func(annotation *model.Annotation) { annotation.Highlight = false })
}

// Hide hides and deselects the selection.
func (a *Annotator) Hide() {
	a.modifyAndDeselect(a.listSelectedRefs(), func(annotation *model.Annotation) { annotation.Hidden = true })
}

// Hidden lists the annotations of the hidden elements.
func (a *Annotator) Hidden() []model.Annotation {
	return slices.DeleteFunc(slices.Clone(a.All()), func(annotation model.Annotation) bool {
		return !annotation.Hidden
	})
}

// Unhide makes the given hidden elements visible.
func (a *Annotator) Unhide(hidden ...model.Annotation) {
	a.modifyAnnotations(listRefs(hidden), "", func(annotation *model.Annotation) { annotation.Hidden = false })
}

// Reset removes the annotations of the selection.
func (a *Annotator) Reset() {
	a.modifyAnnotations(a.listSelectedRefs(), "", func(annotation *model.Annotation) {
		*annotation = model.Annotation{ElementRef: annotation.ElementRef}
	})
}

// MoveLabel sets the offset of item's label. If merges is true, it is one undo step with the previous move.
func (a *Annotator) MoveLabel(item scene.Item, offset [2]float64, merges bool) {
	ref, ok := item.ElementRef(a.store.Displayed().Drawing)
	if !ok {
		return
	}
	if !merges {
		a.dragCount++
	}
	targets := []model.ElementRef{ref}
	a.modifyAnnotations(targets, fmt.Sprint("label drag ", a.dragCount), func(annotation *model.Annotation) {
		annotation.Offset = offset
	})
}
