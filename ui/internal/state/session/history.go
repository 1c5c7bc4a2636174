package session

import (
	"slices"

	"grid3d/ui/internal/state/task"
)

// The history drops its oldest revisions only when its edited drawings could hold more than maxHistoryElements vertices
// and edges in total.
const maxHistoryElements = 20_000_000

// history is the head revision with its undo and redo stacks.
type history struct {
	head       *revision
	undo, redo *task.List[*revision]
}

func newHistory(changes *task.ChangeCounter, head *revision) *history {
	return &history{head: head, undo: task.NewList[*revision](changes), redo: task.NewList[*revision](changes)}
}

func (h *history) reset(head *revision) {
	h.head = head
	h.undo.Set(nil)
	h.redo.Set(nil)
}

// record makes next the head. Only an edit clears the redo stack: a switch of construction or a reload does not.
func (h *history) record(next *revision) {
	if next == h.head {
		return
	}
	before, after := h.head.Document, next.Document
	if !next.merges {
		h.undo.Push(h.head)
	}
	if h.redo.Len() > 0 && before.Source() == after.Source() && before.Diff(after) != 0 {
		h.redo.Set(nil)
	}
	h.head = next
	h.trim(maxHistoryElements)
}

// trim removes the oldest revisions, but never the last, until the graphs and stored drawings that the head does not
// share have at most maxElements vertices and edges.
func (h *history) trim(maxElements int) {
	revisions, newer, elementCount := h.undo.Get(), h.head.Document, 0
	for i, older := range slices.Backward(revisions) {
		if doc := older.Document; doc.Graph() != newer.Graph() || doc.StoredDrawing() != newer.StoredDrawing() {
			elementCount += doc.Graph().Order() + doc.Graph().Size()
		}
		if elementCount > maxElements {
			h.undo.Set(revisions[min(i+1, len(revisions)-1):])
			return
		}
		newer = older.Document
	}
}

// seek makes target the head again, after an undo or a redo whose revision could not be drawn.
func (h *history) seek(target *revision) {
	for slices.Contains(h.undo.Get(), target) {
		h.move(h.undo, h.redo)
	}
	for slices.Contains(h.redo.Get(), target) {
		h.move(h.redo, h.undo)
	}
}

func (h *history) move(source, target *task.List[*revision]) {
	target.Push(h.head)
	h.head = source.Pop()
}

// setMergeKey sets the merge key of next and returns it. Consecutive revisions with the same key, such as those of one
// drag, are one undo step. The key "" never merges.
func (h *history) setMergeKey(next *revision, mergeKey string) *revision {
	next.mergeKey, next.merges = mergeKey, mergeKey != "" && h.head.mergeKey == mergeKey
	return next
}
