package session

import (
	"testing"

	"grid3d/model"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

func TestTrimCountsOnlyRevisionsWithDistinctGraphs(t *testing.T) {
	const order, graphCount, revisionsPerGraph = 10, 4, 3
	for maxElements, want := range map[int]int{3 * order: 12, 2 * order: 8, order: 5, 0: 2} {
		first := &revision{DrawingSpec: document.DrawingSpec{Document: document.New(model.NewGraph(0, nil))}}
		h := newHistory(&task.ChangeCounter{}, first)
		for range graphCount {
			doc := document.New(model.NewGraph(order, nil))
			for range revisionsPerGraph {
				h.record(&revision{DrawingSpec: document.DrawingSpec{Document: doc}})
			}
		}
		h.trim(maxElements)
		if got := h.undo.Len(); got != want {
			t.Errorf("trim(%d) left %d revisions, want %d", maxElements, got, want)
		}
	}
}
