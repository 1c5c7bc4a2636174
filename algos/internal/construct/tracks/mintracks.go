package tracks

import (
	"context"
	"fmt"
	"strconv"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/tracknumber"
	"grid3d/algos/internal/trackembed"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildMinTracks searches for the track number t, the minimum number of tracks with no X-crossing, and draws the tracks
// as rods by Lemma 4 of Dujmović, Morin and Wood, in t × 2t × 2tn.
func buildMinTracks(ctx context.Context, in construct.Input) (*construct.Result, error) {
	ctx, cancel := in.WithTimeout(ctx)
	defer cancel()
	var layouts []model.TrackLayout // in order of decreasing track count
	best, err := findMinTracks(ctx, in, func(r tracknumber.Result) {
		progress := construct.Progress{
			Text: fmt.Sprintf("%s, lower bound %d", english.FormatCount(r.Upper, "track"), r.Lower),
		}
		if len(layouts) == 0 || r.Upper < len(layouts[len(layouts)-1]) {
			layouts, progress.Best =
				append(layouts, r.Layout), trackembed.NewMinimalFrame(r.Upper).Draw(in.Graph, r.Layout)
		}
		in.ReportProgress(progress)
	})
	if err != nil {
		return nil, err
	}
	layouts[len(layouts)-1] = best.Layout

	// The layout is not balanced, because balancing adds tracks.
	frame := trackembed.NewMinimalFrame(best.Upper)
	drawing := frame.Draw(in.Graph, best.Layout)
	proofStatus := "not proved fewest"
	if best.IsProved() {
		proofStatus = "proved fewest"
	}
	result := &construct.Result{
		Drawing:   drawing,
		Objective: construct.NewCountObjective("tracks", best.Upper, best.Lower),
		Promise:   construct.Promise{Box: frame.SizeBound(best.Layout.MaxTrackLength())},
		Facts: []construct.Fact{
			{Name: "tracks", Value: fmt.Sprintf("%d, %s", best.Upper, proofStatus)},
			{Name: in.NameParameter("tracks needed"), Value: "at least " + strconv.Itoa(best.Lower)},
		},
		Lesson: func() []model.Step {
			return append(buildMinTracksLesson(in.Graph, layouts, best),
				frame.BuildLessonSteps(in.Graph, best.Layout, drawing)...)
		},
	}
	if in.Solution == nil && in.Constraints.IsEmpty() {
		result.Facts = append(result.Facts,
			construct.Fact{Name: "heuristic", Value: english.FormatCount(len(layouts[0]), "track")})
	}
	result.AddNote(best.Note)
	return result, nil
}

// findMinTracks returns the bounds of in.Solution, or else of a search. On success it has called onProgress.
func findMinTracks(
	ctx context.Context, in construct.Input, onProgress func(tracknumber.Result),
) (tracknumber.Result, error) {
	if in.Solution == nil {
		return tracknumber.Exact(ctx, in.Graph, in.SearchOptions(), onProgress)
	}
	r := tracknumber.NewResult(in.Graph, in.Solution.Tracks())
	onProgress(r)
	return r, nil
}

// MinTracksEntries returns the search for a layout with the minimum number of tracks.
func MinTracksEntries() []construct.Entry {
	return []construct.Entry{{
		Name:    "min-tracks",
		Title:   "Fewest tracks (search)",
		Summary: "Ask a SAT solver for layouts on ever fewer tracks, and stand the best one on rods.",
		Group:   construct.GroupStraight,
		Citation: `Pupyrev, "Improved Bounds for Track Numbers of Planar Graphs", 2020; drawn by ` +
			pathwidthCitation + ", Lemma 4",
		Class: construct.AnyGraph,
		Bound: "t × 2t × 2tn for t tracks",
		Examples: []construct.Example{
			{Title: "A Halin graph on the fewest rods", Input: "gen:halin:22"},
			{Title: "Four and four need five tracks", Input: "gen:bipartite:4x4"},
		},
		Searches:    true,
		LayoutKind:  model.TrackKind,
		CheckCounts: construct.CheckDensity,
		Build:       buildMinTracks,
	}}
}

// maxLayoutsShown limits the number of SAT solutions that a lesson shows.
const maxLayoutsShown = 10

// buildMinTracksLesson shows the layouts as flat drawings in order of decreasing track count, and then the lower bound.
func buildMinTracksLesson(g *model.Graph, layouts []model.TrackLayout, best tracknumber.Result) []model.Step {
	drawFlat := func(layout model.TrackLayout) *model.Drawing {
		return trackembed.NewMinimalFrame(len(layout)).DrawFlat(g, layout)
	}
	steps := []model.Step{{
		Title: "A quick layout",
		Caption: fmt.Sprintf("Heuristics, and merging their tracks, put the %s on %s. No edge lies within a track, "+
			"and no two edges between the same two tracks cross.",
			english.FormatCount(g.Order(), "vertex"), english.FormatCount(len(layouts[0]), "track")),
		Drawing: drawFlat(layouts[0]),
	}}
	solverLayoutCount := len(layouts) - 1
	for i, shownCount := 1, min(solverLayoutCount, maxLayoutsShown); i <= shownCount; i++ {
		layout := layouts[i*solverLayoutCount/shownCount]
		tracks := english.FormatCount(len(layout), "track")
		caption := fmt.Sprintf("The solver finds a layout on %s.", tracks)
		if i == 1 {
			caption = "Boolean variables say which track each vertex is on and which of two comes first, and clauses " +
				"forbid every X-crossing. " + caption
		}
		steps = append(steps, model.Step{Title: "Down to " + tracks, Caption: caption, Drawing: drawFlat(layout)})
	}
	caption := fmt.Sprintf("The graph needs at least %s, because %s.", english.FormatCount(best.Lower, "track"),
		best.LowerReason)
	if best.IsProved() {
		caption += fmt.Sprintf(" So its track number is %d.", best.Upper)
	} else {
		caption += fmt.Sprintf(" The search ended before it could tell whether %d are needed.", best.Upper)
	}
	return append(steps, model.Step{Title: "The lower bound", Caption: caption, Drawing: drawFlat(best.Layout)})
}
