package algos

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/pathwidth"
	"grid3d/model"
)

// Options correspond to the flags of `grid3d draw`. The zero value is valid for every construction.
type Options struct {
	Settings map[string]string // the construction's own options
	Points   []model.Point     // distinct, one for each vertex, for the constructions on given points
	Seed     uint64            // the command line's default is 1
	Budget   time.Duration     // the timeout of a search, and of compaction; 0 runs a fixed number of steps
	Compact  bool

	// Decomposition is a path decomposition, as bags of vertex indices in order along the path, for the constructions
	// that start from one. If it is nil they compute one.
	Decomposition [][]int
	// Tracks is a layout that contains each vertex once, for the construction that draws a given layout. If it is nil,
	// that construction starts from a greedy layout. It refuses an X-crossing, or an edge between non-consecutive
	// vertices of a track.
	Tracks model.TrackLayout
	// DrawCrossed draws such a layout instead of refusing it; its faults appear in the report.
	DrawCrossed bool
	// Previous is the same construction's drawing before the graph was edited, for those that have UsesPrevious. The
	// remaining vertices, matched by id, keep their points, and the edges between them their bends. It is not modified.
	// After compaction, pass Result.Original.
	Previous *model.Drawing
	// Constraints restrict the layout of a construction that has a LayoutKind, and make it search for the minimum.
	// Other constructions ignore them.
	Constraints model.LayoutConstraints
	// MaxFaults is the maximum number of faults that the report lists, as in verify.Options.
	MaxFaults int
	// OnProgress may be nil. It may be called from any goroutine, but never concurrently.
	OnProgress func(Progress)
	// OnPreview may be nil. A slow construction calls it with its intermediate drawings, at most twice a second, and
	// never concurrently. They have the graph's vertices, edges and attributes, are not verified, and may have faults.
	// Each has a grid scale of its own. The callee may keep them, but not modify them.
	OnPreview func(*model.Drawing)

	solution *model.OrderedLayout // set by Formula.Draw
}

// Progress is a progress report of a long computation. Its fields are:
//
//	Text     string         // the current phase, such as "Verifying"
//	Fraction float64        // from 0 to 1; 0 if unknown
//	Best     *model.Drawing // the best drawing so far, or nil; read it during the call, or copy it
type Progress = construct.Progress

func (o Options) reportProgress(p Progress) {
	if o.OnProgress != nil {
		o.OnProgress(p)
	}
}

// guardCallbacks returns o with callbacks that do nothing once disable has returned. A computation that budget.Await
// has left in the background would otherwise call them after its caller has returned.
func (o Options) guardCallbacks() (guarded Options, disable func()) {
	var gate callbackGate
	o.OnProgress, o.OnPreview = guardCallback(&gate, o.OnProgress), guardCallback(&gate, o.OnPreview)
	return o, func() {
		gate.Lock()
		defer gate.Unlock()
		gate.isClosed = true
	}
}

type callbackGate struct {
	sync.Mutex
	isClosed bool
}

func guardCallback[T any](gate *callbackGate, callback func(T)) func(T) {
	if callback == nil {
		return nil
	}
	return func(argument T) {
		gate.Lock()
		defer gate.Unlock()
		if !gate.isClosed {
			callback(argument)
		}
	}
}

// buildInput validates o against g and entry, because the constructions assume valid input, and converts it.
func (o Options) buildInput(entry construct.Entry, g *model.Graph) (construct.Input, error) {
	in := construct.Input{Graph: g, Seed: o.Seed, Timeout: o.Budget, Points: o.Points, Decomposition: o.Decomposition}
	in.Tracks, in.DrawCrossed, in.Previous, in.OnProgress = o.Tracks, o.DrawCrossed, o.Previous, o.OnProgress
	if o.OnPreview != nil {
		in.OnPreview = func(d *model.Drawing) {
			d.Algorithm, d.Options = entry.Name, in.Settings
			d.ShareAttributes(g)
			o.OnPreview(d)
		}
	}
	in.Constraints, in.Solution = o.Constraints, o.solution
	if g == nil {
		return in, errors.New("the graph is nil")
	}
	if err := checkPoints(g, o.Points); err != nil {
		return in, err
	}
	if err := checkTracks(g, o.Tracks); err != nil {
		return in, fmt.Errorf("not a track layout: %w", err)
	}
	if err := checkPrevious(o.Previous); err != nil {
		return in, err
	}
	if o.Decomposition != nil {
		if err := pathwidth.CheckBags(g, o.Decomposition); err != nil {
			return in, fmt.Errorf("not a path decomposition: %w", err)
		}
	}
	var err error
	in.Settings, err = entry.ResolveSettings(o.Settings)
	return in, err
}

func checkPoints(g *model.Graph, points []model.Point) error {
	if points != nil && len(points) != g.Order() {
		return fmt.Errorf("%d points for %d vertices", len(points), g.Order())
	}
	seen := make(map[model.Point]bool, len(points))
	for _, p := range points {
		if seen[p] || !p.InRange() {
			return fmt.Errorf("the point %v is repeated or out of range", p)
		}
		seen[p] = true
	}
	return nil
}

func checkPrevious(d *model.Drawing) error {
	if d == nil {
		return nil
	}
	for i, e := range d.Edges {
		if min(e.Source, e.Target) < 0 || max(e.Source, e.Target) >= len(d.Vertices) {
			return fmt.Errorf("edge %d of the previous drawing has an end that is out of range", i)
		}
	}
	return nil
}

func checkTracks(g *model.Graph, layout model.TrackLayout) error {
	if layout == nil {
		return nil
	}
	isAssigned := make([]bool, g.Order())
	for t, track := range layout {
		for _, v := range track {
			if v < 0 || v >= g.Order() {
				return fmt.Errorf("track %d has the index %d, which is out of range", t+1, v)
			}
			if isAssigned[v] {
				return fmt.Errorf("vertex %q is repeated on track %d", g.ID(v), t+1)
			}
			isAssigned[v] = true
		}
	}
	if v := slices.Index(isAssigned, false); v >= 0 {
		return fmt.Errorf("vertex %q is on no track", g.ID(v))
	}
	return nil
}
