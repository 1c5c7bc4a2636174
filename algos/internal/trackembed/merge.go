package trackembed

import (
	"context"
	"fmt"
	"strconv"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/tracklayout"
	"grid3d/internal/english"
	"grid3d/model"
)

const mergeKey = "merge"

// NewMergeOption returns the option that enables MergeTracks.
func NewMergeOption(defaultValue bool) construct.Option {
	return construct.Option{
		Key: mergeKey, Title: "Merge the tracks", Kind: construct.SwitchOption,
		Default: strconv.FormatBool(defaultValue),
		Help:    "Move vertices to other tracks where they make no X-crossing, for fewer rods and a smaller box.",
	}
}

// MergeResult holds a layout before and after MergeTracks.
type MergeResult struct {
	Before, Layout model.TrackLayout
	Improved       bool // if false, Layout equals Before

	g       *model.Graph
	enabled bool
}

// MinimalFrameSize returns the size of the drawing of layout on its minimal frame.
func MinimalFrameSize(layout model.TrackLayout) model.Size {
	return NewMinimalFrame(len(layout)).Size(layout)
}

// MergeTracks returns layout unchanged unless the merge option is enabled in in.Settings. Then it selects the layout of
// minimum computeSize among tracklayout.MergeTracks, and splits its longest tracks if that reduces the size further.
// The number of tracks never increases, so a bound on it still holds.
func MergeTracks(
	ctx context.Context, in construct.Input, layout model.TrackLayout,
	computeSize func(model.TrackLayout) model.Size, limits tracklayout.MergeLimits,
) (MergeResult, error) {
	m := MergeResult{Before: layout, Layout: layout, g: in.Graph, enabled: in.Settings.IsEnabled(mergeKey)}
	if !m.enabled {
		return m, nil
	}
	in.ReportProgress(construct.Progress{Text: "Merging " + english.FormatCount(len(layout), "track")})
	var selector construct.MinVolumeSelector[model.TrackLayout]
	selector.Consider(layout, computeSize(layout))
	for merged := range tracklayout.MergeTracks(ctx, m.g, layout, limits) {
		m.Improved = selector.Consider(merged, computeSize(merged)) || m.Improved
	}
	const maxSplitTrials = 16
	for unsplit, trial := selector.Best, 0; m.Improved && trial < maxSplitTrials && ctx.Err() == nil; trial++ {
		// The maximum track length decreases in each trial, down to half that of the longest track.
		maxLength := construct.CeilDiv(unsplit.MaxTrackLength()*(2*maxSplitTrials-1-trial), 2*maxSplitTrials)
		split := tracklayout.SplitTracks(unsplit, maxLength)
		if len(split) <= len(layout) {
			selector.Consider(split, computeSize(split))
		}
	}
	m.Layout = selector.Best
	return m, ctx.Err()
}

// AddFactTo appends the outcome of merging to result.Facts if merging was enabled, and returns result.
func (m MergeResult) AddFactTo(result *construct.Result) *construct.Result {
	if m.enabled {
		value := "no smaller box"
		if m.Improved {
			value = fmt.Sprintf("from %d tracks to %d", len(m.Before), len(m.Layout))
		}
		result.Facts = append(result.Facts, construct.Fact{Name: "merging", Value: value})
	}
	return result
}

// BuildLessonSteps returns the step that shows the merged tracks with the track names of f, or nil if m.Improved is
// false.
func (m MergeResult) BuildLessonSteps(f Frame) []model.Step {
	if !m.Improved {
		return nil
	}
	return []model.Step{{
		Title: "Merge the tracks",
		Caption: fmt.Sprintf("A vertex may move to any track where it has no neighbour and fits without an "+
			"X-crossing. Rounds of such moves turn %s of at most %s into %d of at most %d.",
			english.FormatCount(len(m.Before), "track"), english.FormatCount(m.Before.MaxTrackLength(), "vertex"),
			len(m.Layout), m.Layout.MaxTrackLength()),
		Drawing: f.DrawFlat(m.g, m.Layout),
	}}
}

// BuildFinalSteps returns the steps of m and then those of f, which end with the drawing final.
func (m MergeResult) BuildFinalSteps(f Frame, final *model.Drawing) []model.Step {
	return append(m.BuildLessonSteps(f), f.BuildLessonSteps(m.g, m.Layout, final)...)
}
