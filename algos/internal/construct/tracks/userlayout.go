package tracks

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/tracklayout"
	"grid3d/algos/internal/trackembed"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildUserLayout draws the k tracks of in.Tracks as rods by Lemma 4 of Dujmović, Morin and Wood. If the layout has no
// X-crossing, and no edge skips a vertex of its track, the drawing is crossing-free and within a box of size k × 2k ×
// 2k·(longest track).
func buildUserLayout(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g, layout, err := in.Graph, in.Tracks, budget.Poll(ctx)
	var notes []string
	if layout == nil && err == nil {
		notes = []string{"no layout was given, so this is a greedy one to start from"}
		layout, err = tracklayout.LayOutGreedily(ctx, g, graphalg.PeripheralOrder(g))
	}
	if err != nil {
		return nil, err
	}
	frame := trackembed.NewLemma4Frame(len(layout))
	drawing := frame.Draw(g, layout)
	return &construct.Result{
		Drawing: drawing,
		Promise: construct.Promise{Box: frame.SizeBound(layout.MaxTrackLength())},
		Facts: []construct.Fact{
			{Name: "longest track", Value: strconv.Itoa(layout.MaxTrackLength())},
			{Name: "prime", Value: strconv.FormatInt(frame.Stride, 10)},
		},
		Notes:  notes,
		Lesson: func() []model.Step { return buildUserLayoutLesson(g, layout, in.Tracks != nil, frame, drawing) },
	}, nil
}

func checkUserLayout(_ context.Context, in construct.Input) error {
	if in.Tracks == nil || in.DrawCrossed {
		return nil
	}
	if violation := findLayoutViolation(in.Graph, in.Tracks); violation != nil {
		return violation
	}
	return nil
}

// UserLayoutEntries returns the construction that draws a track layout supplied by the user.
func UserLayoutEntries() []construct.Entry {
	return []construct.Entry{{
		Name:     "tracks",
		Title:    "Your own track layout",
		Summary:  "Take a track layout as it is given, and stand its tracks on rods.",
		Group:    construct.GroupStraight,
		Citation: pathwidthCitation + ", Lemma 4",
		Class:    construct.AnyGraph,
		Bound:    "k × 2k × 2k·(longest track) for k tracks",
		Examples: []construct.Example{
			{Title: "A cube to rearrange", Input: "gen:hypercube:3"},
			{Title: "Can you save a track?", Input: "gen:grid:4x4"},
		},
		UsesTracks:  true,
		CheckCounts: construct.NewCostCheck(0),
		Check:       checkUserLayout,
		Build:       buildUserLayout,
	}}
}

// interTrackEdge is an edge between two tracks. Its endpoint on the lower-numbered track comes first.
type interTrackEdge struct {
	sortKey [4]int // the two tracks, then the ranks of the endpoints on them
	index   int
}

// findLayoutViolation returns a refusal for an edge between non-consecutive vertices of one track, or else for an
// X-crossing, or nil if there is neither. It takes O(n + m log m) time. The reason numbers tracks from 1, like the
// rods.
func findLayoutViolation(g *model.Graph, layout model.TrackLayout) *construct.Refusal {
	track, rank := layout.Positions(g.Order())
	interTrackEdges := make([]interTrackEdge, 0, g.Size())
	for i, e := range g.Edges() {
		u, v := e.Source, e.Target
		if track[u] > track[v] || track[u] == track[v] && rank[u] > rank[v] {
			u, v = v, u
		}
		if track[u] != track[v] {
			interTrackEdges = append(interTrackEdges, interTrackEdge{[4]int{track[u], track[v], rank[u], rank[v]}, i})
		} else if skipped := layout[track[u]][rank[u]+1]; skipped != v {
			violation := construct.NewNotApplicableError(
				"an edge skips along a track: %s would run through %s on track %d; within a "+
					"track only neighbours may be joined", formatEdge(g, i), g.ID(skipped), track[u]+1)
			violation.Vertices, violation.Edges = []int{u, skipped, v}, []int{i}
			return violation
		}
	}
	// In this order, the edges between two tracks have no X-crossing if and only if their second ranks never decrease.
	slices.SortFunc(interTrackEdges, func(a, b interTrackEdge) int {
		return slices.Compare(a.sortKey[:], b.sortKey[:])
	})
	for i := 1; i < len(interTrackEdges); i++ {
		a, b := interTrackEdges[i-1].sortKey, interTrackEdges[i].sortKey
		if a[0] == b[0] && a[1] == b[1] && a[3] > b[3] {
			first, second := layout[a[0]], layout[a[1]]
			endpoints := []int{first[a[2]], first[b[2]], second[b[3]], second[a[3]]}
			edges := []int{interTrackEdges[i-1].index, interTrackEdges[i].index}
			violation := construct.NewNotApplicableError(
				"an X-crossing: the edges %s and %s cross, since %s is below %s on track %d, "+
					"but %s is below %s on track %d", formatEdge(g, edges[0]), formatEdge(g, edges[1]),
				g.ID(endpoints[0]), g.ID(endpoints[1]), a[0]+1, g.ID(endpoints[2]), g.ID(endpoints[3]), a[1]+1)
			violation.Vertices, violation.Edges = endpoints, edges
			return violation
		}
	}
	return nil
}

// formatEdge names an edge by vertex ids and not labels, as a .tracks file does.
func formatEdge(g *model.Graph, edge int) string {
	e := g.Edges()[edge]
	return g.ID(e.Source) + "–" + g.ID(e.Target)
}

// buildUserLayoutLesson shows layout as a flat drawing and then on its rods. The lemma does not apply to an invalid
// layout, so for one the lesson shows the violation instead.
func buildUserLayoutLesson(
	g *model.Graph, layout model.TrackLayout, isGiven bool, frame trackembed.Frame, final *model.Drawing,
) []model.Step {
	summary := english.FormatCount(g.Order(), "vertex") + " on " + english.FormatCount(len(layout), "track")
	flatStep := model.Step{Title: "The layout", Drawing: frame.DrawFlat(g, layout)}
	flatStep.Caption = "The given layout has " + summary + "."
	if !isGiven {
		flatStep.Caption = fmt.Sprintf("No layout was given, so each vertex in turn goes on top of the first track "+
			"where it has no neighbour and makes no X-crossing. That puts %s.", summary)
	}
	violation := findLayoutViolation(g, layout)
	if violation == nil {
		flatStep.Caption += " No two edges between the same two tracks cross, and no edge skips along a track: " +
			"that is all that Lemma 4 needs."
		return append([]model.Step{flatStep}, frame.BuildLessonSteps(g, layout, final)...)
	}
	flatStep.Caption += " It has " + violation.Reason + "."
	flatStep.Vertices, flatStep.Edges = violation.Vertices, violation.Edges
	return []model.Step{flatStep, {
		Title: "Rods cannot mend it",
		Caption: "Each track keeps its order on its rod, and any two rods lie in one plane. So a flaw of the layout " +
			"is a fault of the drawing, wherever the rods stand.",
		Drawing: final, Vertices: violation.Vertices, Edges: violation.Edges,
	}}
}
