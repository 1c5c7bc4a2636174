package tracknumber

import (
	"context"
	"slices"

	"grid3d/algos/internal/theory/layoutsat"
	"grid3d/model"
)

// Exact searches for the track number of g, as layoutsat.Minimise describes. onProgress may be nil. A track that a
// constraint skips is empty.
func Exact(ctx context.Context, g *model.Graph, options layoutsat.Options, onProgress func(Result)) (Result, error) {
	var initial Result
	computeInitial := func(ctx context.Context) layoutsat.Bounds {
		initial = computeMergedBounds(ctx, g)
		initial.removeTracks(ctx, g)
		return layoutsat.Bounds{Lower: initial.Lower, Layout: convertToOrdered(g, initial.Layout)}
	}
	if options.Constraints.IsEmpty() {
		options.RemovePart = func(ctx context.Context, l model.OrderedLayout) (model.OrderedLayout, bool) {
			layout := removeTrack(ctx, g, l.Tracks(), concurrentMoves)
			return convertToOrdered(g, layout), layout != nil
		}
	}
	convertBounds := func(b layoutsat.Bounds) Result {
		r := initial
		r.Upper, r.Layout, r.Note = b.Layout.PartCount(), b.Layout.Tracks(), b.Note
		if options.Constraints.IsEmpty() {
			r.updateLower(b.Lower, "the SAT solver finds that there is no layout on %d tracks", b.Lower-1)
		} else {
			r.updateLower(b.Lower, "no layout on %d tracks satisfies the constraints", b.Lower-1)
		}
		return r
	}
	b, err := layoutsat.Minimise(ctx, g, model.TrackKind, options, computeInitial, func(b layoutsat.Bounds) {
		if onProgress != nil {
			onProgress(convertBounds(b))
		}
	})
	if err != nil {
		return Result{}, err
	}
	return convertBounds(b), nil
}

func convertToOrdered(g *model.Graph, layout model.TrackLayout) model.OrderedLayout {
	trackOf, _ := layout.Positions(g.Order())
	return model.OrderedLayout{Order: slices.Concat(layout...), PartOf: trackOf}
}

// NewResult returns the bounds that layout, a proper track layout of g, gives without a search.
func NewResult(g *model.Graph, layout model.TrackLayout) Result {
	r := Result{Upper: len(layout), Layout: layout}
	r.computeLowerBound(g)
	return r
}
