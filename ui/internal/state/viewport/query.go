package viewport

import (
	"context"
	"slices"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

// runQuery runs query, a pass over the drawing of p, and then the function that it returns on the state's goroutine.
// For a large drawing, query runs in the background in slot, and its result is discarded if the graph has changed.
func (v *Viewport) runQuery(p *Pane, slot task.Slot, query func(context.Context) (apply func())) {
	if p.IsRealtime() {
		query(context.Background())()
		return
	}
	g := v.mainGraph
	v.tasks.Start(slot, "", func(t *task.Task) error {
		apply := query(t.Context())
		t.Post(func() {
			if g == v.mainGraph {
				apply()
			}
		})
		return nil
	})
}

// queryItems passes onResult the main pane's items that correspond to those that query finds in the scene of p.
func (v *Viewport) queryItems(
	p *Pane, slot task.Slot, query func(context.Context, *scene.Scene) []scene.Item, onResult func([]scene.Item),
) {
	s, displayed := p.scene, p.Displayed()
	v.runQuery(p, slot, func(ctx context.Context) func() {
		items := query(ctx, s)
		return func() { onResult(RemapItems(items, displayed, v.main.Displayed())) }
	})
}

// Pick passes onPick the main pane's item that corresponds to the item of p at (x, y), or the zero Item. It tries each
// of tolerances, in pixels, in turn. For a large drawing it returns at once, and replaces any earlier pick in slot.
func (v *Viewport) Pick(p *Pane, slot task.Slot, x, y float64, tolerances []float64, onPick func(scene.Item)) {
	if !p.IsUpToDate() {
		onPick(scene.Item{})
		return
	}
	projection := v.Projection(p)
	v.queryItems(p, slot, func(ctx context.Context, s *scene.Scene) []scene.Item {
		for _, tolerance := range tolerances {
			if hit := s.PickContext(ctx, projection, x, y, tolerance); hit.Item.Kind != scene.NoItem {
				return []scene.Item{hit.Item}
			}
		}
		return nil
	}, func(items []scene.Item) { onPick(append(items, scene.Item{})[0]) })
}

// CancelHoverPick discards the result of a pick in task.HoverSlot.
func (v *Viewport) CancelHoverPick() { v.tasks.Cancel(task.HoverSlot) }

// PickImmediately returns what the scene of p, which must not be nil, has within tolerance pixels of (x, y). In a large
// drawing it ignores the edges.
func (v *Viewport) PickImmediately(p *Pane, x, y, tolerance float64) scene.Hit {
	if isRealtime(p.sceneDrawing) {
		return p.scene.Pick(v.Projection(p), x, y, tolerance)
	}
	return p.scene.PickSpheres(v.Projection(p), x, y, tolerance)
}

// SelectLegendMembers selects the items that entry of the legend of p describes, or clears the selection if it already
// consists of those.
func (v *Viewport) SelectLegendMembers(p *Pane, entry scene.LegendEntry) {
	if !p.IsUpToDate() {
		return
	}
	listMembers := func(_ context.Context, s *scene.Scene) []scene.Item { return s.ListLegendMembers(entry) }
	v.queryItems(p, task.QuerySlot, listMembers, func(members []scene.Item) {
		if slices.Equal(members, v.selection.Items()) {
			members = nil
		}
		v.selection.Select(members...)
	})
}

// Match is the result of model.Drawing.MatchCondition.
type Match struct {
	Displayed document.VerifiedDrawing
	Kind      model.ElementKind
	Indices   []int
}

// MatchCondition passes process the vertices or edges of the main pane that satisfy condition, and calls its result on
// the state's goroutine. process may run in the background. If nothing matches, the cause is shown instead.
func (v *Viewport) MatchCondition(condition string, process func(Match) (apply func())) {
	displayed := v.main.Displayed()
	if displayed.Drawing.NeedsCommunities(condition) && v.canDetectCommunities(v.main) {
		v.detectCommunities(v.main, func() { v.MatchCondition(condition, process) })
		return
	}
	v.runQuery(v.main, task.QuerySlot, func(context.Context) func() {
		kind, indices, err := displayed.Drawing.MatchCondition(condition)
		if err != nil {
			return func() { v.selection.notifier.ShowError(err) }
		}
		return process(Match{displayed, kind, indices})
	})
}

// SelectMatching selects the vertices or edges that satisfy condition.
func (v *Viewport) SelectMatching(condition string) {
	v.MatchCondition(condition, func(match Match) func() {
		itemKind, items := scene.VertexItem, make([]scene.Item, len(match.Indices))
		if match.Kind == model.EdgeElement {
			itemKind = scene.EdgeItem
		}
		for i, index := range match.Indices {
			items[i] = scene.NewItem(itemKind, index, 0)
		}
		return func() { v.selection.Select(RemapItems(items, match.Displayed, v.main.Displayed())...) }
	})
}
