package batch

import (
	"context"
	"fmt"
	"slices"
	"time"

	"grid3d/algos"
	"grid3d/model"
)

// Bounds is the value of a field that may be known only within limits. Equal bounds are proved.
type Bounds struct {
	Lower int `json:"lower"`
	Upper int `json:"upper"`
}

// String returns the value, or a range such as "3 to 5".
func (b Bounds) String() string {
	if b.Lower == b.Upper {
		return fmt.Sprint(b.Upper)
	}
	return fmt.Sprintf("%d to %d", b.Lower, b.Upper)
}

// BoundsOptions configure the fields whose values are [Bounds].
type BoundsOptions struct {
	Exact       []string                // those of ExactFields whose exact value is searched for
	Budget      time.Duration           // of one search; several share 1.5 times it; 0 is algos' default
	Constraints model.LayoutConstraints // on the layouts of the exact searches
	Seed        uint64
}

// computeSearchTimeout returns the timeout of each exact search, so that all end well within twice the budget.
func (o BoundsOptions) computeSearchTimeout() time.Duration {
	searchCount := len(slices.Compact(slices.Sorted(slices.Values(o.Exact))))
	return max(1, min(o.Budget, (o.Budget+o.Budget/2)/time.Duration(searchCount)))
}

// ExactFields returns the names that BoundsOptions.Exact accepts.
func ExactFields() []string { return []string{"pathwidth", "tracks", "stacks", "queues"} }

var searchTitles = map[string]string{
	"pathwidth": "Path-width", "tracks": "Track number", "stacks": "Stack number", "queues": "Queue number",
}

// computeBounds calls the function of package algos for the named field. note says why a search stopped early.
func computeBounds(
	ctx context.Context, name string, g *model.Graph, options algos.BoundsOptions,
) (bounds algos.Bounds, note string, err error) {
	switch name {
	case "treewidth":
		bounds, err = algos.TreeWidth(ctx, g)
		return bounds, "", err
	case "pathwidth":
		b, err := algos.PathWidth(ctx, g, options)
		return b.Bounds, "", err
	case "tracks":
		b, err := algos.TrackNumber(ctx, g, options)
		return b.Bounds, b.Note, err
	case "stacks":
		b, err := algos.StackNumber(ctx, g, options)
		return b.Bounds, b.Note, err
	default:
		b, err := algos.QueueNumber(ctx, g, options)
		return b.Bounds, b.Note, err
	}
}

// search returns the bounds of the named field alone, which it computes once for each row.
func (e *evaluator) search(name string) Bounds {
	if b, ok := e.bounds[name]; ok {
		return b
	}
	settings, ctx := e.table.boundsOptions, e.detachAfterSearch()
	var options algos.BoundsOptions
	if slices.Contains(settings.Exact, name) {
		ctx, options = e.ctx, algos.BoundsOptions{Exact: true, Constraints: settings.Constraints}
		if e.onProgress != nil {
			options.OnProgress = func(b algos.Bounds) {
				e.onProgress(algos.Progress{Text: searchTitles[name] + " " + Bounds(b).String()})
			}
		}
		if settings.Budget > 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, settings.computeSearchTimeout())
			defer cancel()
		}
	}
	b, note, err := computeBounds(ctx, name, e.graph(), options)
	e.recordError(err)
	e.addNote(note)
	if e.bounds == nil {
		e.bounds = map[string]Bounds{}
	}
	e.bounds[name] = Bounds(b)
	return Bounds(b)
}

// searchAuxiliary is search for a field that only tightens another. Under a budget, one that is neither a column nor
// exact gets a quarter of the budget, and ok is false if that is not enough.
func (e *evaluator) searchAuxiliary(name string) (b Bounds, ok bool) {
	settings := e.table.boundsOptions
	if _, isCached := e.bounds[name]; isCached || settings.Budget == 0 || len(settings.Exact) == 0 ||
		slices.Contains(settings.Exact, name) || slices.Contains(e.table.Columns(), name) {
		return e.search(name), true
	}
	ctx, cancel := context.WithTimeout(e.detachAfterSearch(), settings.Budget/4)
	defer cancel()
	bounds, _, err := computeBounds(ctx, name, e.graph(), algos.BoundsOptions{})
	return Bounds(bounds), err == nil
}

// detachAfterSearch returns the context for a fast computation. After an exact search of Evaluate it cannot be
// cancelled, so that the row with the bounds so far is complete.
func (e *evaluator) detachAfterSearch() context.Context {
	hasSearched := slices.ContainsFunc(e.table.boundsOptions.Exact, func(name string) bool {
		_, ok := e.bounds[name]
		return ok
	})
	if e.isAlone && hasSearched {
		return context.WithoutCancel(e.ctx)
	}
	return e.ctx
}

// boundTreeWidth uses that a path decomposition is a tree decomposition, as does boundPathWidth.
func (e *evaluator) boundTreeWidth() any {
	b := e.search("treewidth")
	if b.Lower < b.Upper {
		if other, ok := e.searchAuxiliary("pathwidth"); ok {
			b.Upper = min(b.Upper, other.Upper)
		}
	}
	return b
}

func (e *evaluator) boundPathWidth() any {
	b := e.search("pathwidth")
	if b.Lower < b.Upper {
		if other, ok := e.searchAuxiliary("treewidth"); ok {
			b.Lower = max(b.Lower, other.Lower)
		}
	}
	return b
}

// boundTrackNumber uses that a path decomposition of width w gives a layout on w + 1 tracks.
func (e *evaluator) boundTrackNumber() any {
	b := e.search("tracks")
	if b.Lower < b.Upper && e.table.boundsOptions.Constraints.IsEmpty() {
		if other, ok := e.searchAuxiliary("pathwidth"); ok {
			b.Upper = min(b.Upper, other.Upper+1)
		}
	}
	return b
}
