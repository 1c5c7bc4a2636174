// Package editor applies the user's edits to the session: geometry and graph edits ([Editor]), annotations
// ([Annotator]), track layout drags ([LayoutEditor]) and typed edge lists ([EdgeListEditor]). [GestureTracker] converts
// mouse events over a pane into clicks, orbits, pans, zooms and drags.
package editor

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/session"
	"grid3d/ui/internal/state/task"
	"grid3d/ui/internal/state/viewport"
)

// Editor moves, adds and deletes vertices, edges and bends. The edits are recorded in the session's history.
type Editor struct {
	notifier      *task.Notifier
	store         *session.Store
	drawingEditor *session.DrawingEditor
	selection     *viewport.Selection
	inLesson      func() bool
}

// New returns an Editor that rejects edits while inLesson returns true.
func New(
	notifier *task.Notifier, store *session.Store, drawingEditor *session.DrawingEditor,
	selection *viewport.Selection, inLesson func() bool,
) *Editor {
	return &Editor{
		notifier: notifier, store: store, drawingEditor: drawingEditor, selection: selection, inLesson: inLesson,
	}
}

func (e *Editor) drawing() *model.Drawing { return e.store.Displayed().Drawing }

// checkEditable reports whether the drawing can be edited. If not, it shows the reason as an error.
func (e *Editor) checkEditable() bool {
	err := e.store.CheckFinished()
	switch {
	case e.inLesson():
		err = errors.New("close the lesson to edit the drawing")
	case e.store.HasPendingEdit():
		err = errors.New("wait for the last edit to be drawn")
	case len(e.drawing().Vertices) != e.store.Document().Graph().Order():
		err = errors.New("choose a construction that applies before you edit")
	}
	e.notifier.ShowError(err)
	return err == nil
}

// AddVertex adds and selects a vertex with the given id, or with an unused number if id is blank.
func (e *Editor) AddVertex(id string) {
	if !e.checkEditable() {
		return
	}
	d, err := document.AddVertex(e.drawing(), strings.TrimSpace(id))
	if err != nil {
		e.notifier.ShowError(err)
		return
	}
	e.drawingEditor.ApplyGraphEdit(d)
	e.store.AfterPendingEdit(func() {
		e.selection.Click(scene.NewItem(scene.VertexItem, len(d.Vertices)-1, 0), false)
	})
}

// AddEdge adds an edge between the two selected vertices.
func (e *Editor) AddEdge() {
	if !e.selection.IsExactly(scene.VertexItem, 2) {
		e.notifier.ShowInfo("Click one vertex and Shift-click another, then join them")
		return
	}
	if !e.checkEditable() {
		return
	}
	ends := e.selection.Items()
	d, err := document.AddEdge(e.drawing(), int(ends[0].Index), int(ends[1].Index))
	if err != nil {
		e.notifier.ShowError(err)
		return
	}
	e.drawingEditor.ApplyGraphEdit(d)
}

// AddBend adds a bend to the selected edge, and selects it.
func (e *Editor) AddBend() {
	if !e.selection.IsExactly(scene.EdgeItem, 1) {
		e.notifier.ShowInfo("Select an edge first")
		return
	}
	if !e.checkEditable() {
		return
	}
	item := e.selection.Items()[0]
	d := document.AddBend(e.drawing(), int(item.Index), int(item.Part))
	e.drawingEditor.ApplyDrawingEdit(d, false)
	if e.drawing() == d { // otherwise the edit awaits confirmation
		item.Kind = scene.BendItem
		e.selection.Select(item)
	}
}

// CanDelete reports whether the selection is one vertex, edge or bend.
func (e *Editor) CanDelete() bool {
	return e.selection.IsExactly(scene.VertexItem, 1) || e.selection.IsExactly(scene.EdgeItem, 1) ||
		e.selection.IsExactly(scene.BendItem, 1)
}

// Delete removes the selected vertex, edge or bend.
func (e *Editor) Delete() {
	if !e.CanDelete() || !e.checkEditable() {
		return
	}
	switch item, d := e.selection.Items()[0], e.drawing(); item.Kind {
	case scene.VertexItem:
		e.drawingEditor.ApplyGraphEdit(document.DeleteVertex(d, int(item.Index)))
	case scene.EdgeItem:
		e.drawingEditor.ApplyGraphEdit(document.DeleteEdge(d, int(item.Index)))
	default:
		e.drawingEditor.ApplyDrawingEdit(document.DeleteBend(d, int(item.Index), int(item.Part)), false)
	}
}

// Along an axis with more than maxVisibleGridSteps grid points, one step is about a pixel or less.
const maxVisibleGridSteps = 500

// LocateMovable returns the position of item, and whether it is a vertex or bend that may be moved.
func (e *Editor) LocateMovable(item scene.Item) (position model.Point, movable bool) {
	if e.inLesson() || e.store.HasPendingEdit() {
		return model.Point{}, false
	}
	return e.store.Displayed().PointOf(item)
}

// MovableSelection returns the selection if it is one vertex or bend that may be moved.
func (e *Editor) MovableSelection() (item scene.Item, position model.Point, ok bool) {
	if items := e.selection.Items(); len(items) == 1 {
		item = items[0]
		position, ok = e.LocateMovable(item)
	}
	return item, position, ok
}

// Nudge moves the selected vertex or bend by steps grid units along axis.
func (e *Editor) Nudge(axis int, steps int64) {
	if item, position, ok := e.MovableSelection(); ok {
		position[axis] += steps
		e.Move(item, position, false)
		if e.drawing().Size()[axis] > maxVisibleGridSteps && position.InRange() {
			e.notifier.ShowInfo("Moved to %v. One step is too small to see on this grid; drag to go further.", position)
		}
	}
}

// MoveTo moves the selected vertex or bend to typed coordinates, such as "1, 2, 3". It returns false if
// nothing movable is selected, or text is not a point.
func (e *Editor) MoveTo(text string) bool {
	item, _, ok := e.MovableSelection()
	if !ok {
		return false
	}
	to, ok := parsePoint(text)
	if !ok {
		e.notifier.ShowError(fmt.Errorf("%q is not a grid point: type three whole numbers, such as 1, 2, 3", text))
		return false
	}
	e.Move(item, to, false)
	return true
}

func parsePoint(text string) (point model.Point, ok bool) {
	isSeparator := func(r rune) bool { return strings.ContainsRune(" ,;()[]\t", r) }
	fields := strings.FieldsFunc(strings.ReplaceAll(text, "−", "-"), isSeparator)
	if len(fields) != len(point) {
		return point, false
	}
	for axis, field := range fields {
		coordinate, err := strconv.ParseInt(field, 10, 64)
		if err != nil {
			return point, false
		}
		point[axis] = coordinate
	}
	return point, true
}

// Move moves a vertex or bend to the point to. If merges is true, it is one undo step with the previous move.
func (e *Editor) Move(item scene.Item, to model.Point, merges bool) {
	var d *model.Drawing
	var err error
	if item.Kind == scene.VertexItem {
		d, err = document.MoveVertex(e.drawing(), int(item.Index), to)
	} else {
		d, err = document.MoveBend(e.drawing(), int(item.Index), int(item.Part), to)
	}
	if err != nil {
		e.notifier.ShowError(err)
		return
	}
	e.drawingEditor.ApplyDrawingEdit(d, merges)
}
