// Package verify finds the faults of a drawing, exactly, and measures it. It is independent of the constructions.
//
// [Check] finds the faults, and [Recheck] updates them after a change. [Measure] returns the box, the volume and the
// bend counts. [AngularResolution] and [Separation] measure how distinguishable the edges are: the minimum angle at a
// vertex, and the minimum distance between edges with no common end. [Pair] returns the relative position of two given
// edges, and why they do or do not intersect.
//
// Edges and vertices are closed sets of points. An edge may touch its own end vertex, which may be a box, only at its
// end point, and two edges may intersect only where both end at one vertex. Consecutive equal points of an edge count
// once. A loop may close at its vertex, but one of length zero is a self-intersection.
package verify

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync"
	"time"

	"grid3d/algos/verify/internal/intersect"
	"grid3d/internal/budget"
	"grid3d/model"
)

// Kind is a kind of fault.
type Kind string

// The kinds of fault.
const (
	VertexVertex  Kind = "vertex-vertex"  // two vertices share a point
	VertexEdge    Kind = "vertex-edge"    // an edge touches a vertex that is not one of its ends
	EdgeEdge      Kind = "edge-edge"      // two edges share a point that is not a common end vertex
	EdgeSelf      Kind = "edge-self"      // an edge intersects itself
	NotOrthogonal Kind = "not-orthogonal" // a segment violates the drawing's claim to be orthogonal
	NotUpward     Kind = "not-upward"     // a segment violates the drawing's claim to be upward
	DetachedEnd   Kind = "detached-end"   // an edge ends at a point that is not in its end vertex
	OffTrack      Kind = "off-track"      // a vertex does not have the x and y of its track
)

// The kinds of fault that violate a drawing's claimed shape. A fault of a face lists its corners and its sides.
const (
	NotPolyhedron Kind = "not-polyhedron" // this vertex, edge or face is not part of one closed surface
	NotFlat       Kind = "not-flat"       // this face is not planar
	NotConvex     Kind = "not-convex"     // this face is planar, but is not a facet of the convex hull
	NotSymmetric  Kind = "not-symmetric"  // the image of this vertex or edge under a symmetry is not in the drawing
	// this vertex is not a horizontal rectangle, so its visibility is undefined
	NotRectangle      Kind = "not-rectangle"
	MissingVisibility Kind = "no-sight"    // this edge is not a vertical segment between mutually visible rectangles
	ExtraVisibility   Kind = "extra-sight" // two rectangles are mutually visible, but not adjacent
	NotApex           Kind = "not-apex"    // this vertex is off the base plane, or this edge has a bend
)

// Fault is one violation: a pair of elements, or a single vertex, edge or face.
type Fault struct {
	Kind     Kind
	Vertices []int       // indices into the drawing's vertices
	Edges    []int       // indices into the drawing's edges
	At       [3]*big.Rat // a point at which it occurs
}

// Report is the result of checking a drawing.
type Report struct {
	FaultCount int64
	Faults     []Fault       // the first Options.MaxFaults of them, in an order that depends on the drawing alone
	Elapsed    time.Duration // the duration of the check
}

// OK reports whether the drawing has no fault.
func (r *Report) OK() bool { return r.FaultCount == 0 }

// Options configure a check. The zero value lists the first 1,000 faults.
type Options struct {
	MaxFaults  int                    // the maximum number of faults to list; negative lists all
	OnProgress func(fraction float64) // may be nil; called from any goroutine, but never concurrently
}

// Check finds the faults of d, on all cores. It returns an error if ctx is done, or if an index or a coordinate is out
// of range. With m segments it takes about m log m steps if they are short or run between a few vertical lines, and
// about m^1.5 if they are long and spread through a volume.
func Check(ctx context.Context, d *model.Drawing, opts Options) (*Report, error) {
	start := time.Now()
	report, err := findIntersectionFaults(ctx, d, opts, verifiedSet{})
	if err != nil {
		return nil, err
	}
	if err := checkClaims(ctx, d, report, opts.faultLimit()); err != nil {
		return nil, err
	}
	report.Elapsed = time.Since(start)
	return report, nil
}

// verifiedSet marks vertices and edges that need no tests against each other. Its zero value marks none.
type verifiedSet struct{ vertex, edge []bool }

func findIntersectionFaults(
	ctx context.Context, d *model.Drawing, opts Options, verified verifiedSet,
) (*Report, error) {
	partCount, err := validateDrawing(d)
	if err != nil {
		return nil, err
	}
	faults := newFaultCollector(opts.faultLimit())
	t, err := newPartTable(ctx, d, partCount, verified, faults)
	if err != nil {
		return nil, err
	}
	onPairs := func(pairs []intersect.Pair) { t.collectFaults(pairs, faults) }
	onProgress := opts.newProgressAccumulator()
	err = cmp.Or(intersect.Find(ctx, t.Shapes, onPairs, onProgress), t.findSharedSiteContacts(ctx, onPairs))
	if err != nil {
		return nil, err
	}
	faults.finalise()
	report := &Report{FaultCount: faults.count}
	for _, record := range faults.records {
		if err := budget.Poll(ctx); err != nil {
			return nil, err
		}
		report.Faults = append(report.Faults, t.locateFault(record))
	}
	if opts.OnProgress != nil {
		opts.OnProgress(1)
	}
	return report, nil
}

func (o Options) faultLimit() int {
	if o.MaxFaults < 0 {
		return math.MaxInt
	}
	return cmp.Or(o.MaxFaults, 1000)
}

// newProgressAccumulator returns a function that sums fractions of the work and calls o.OnProgress after each 1%.
func (o Options) newProgressAccumulator() func(fraction float64) {
	var mutex sync.Mutex
	var done, reported float64
	return func(fraction float64) {
		mutex.Lock()
		defer mutex.Unlock()
		done += fraction
		if o.OnProgress != nil && done >= reported+0.01 && done < 1 {
			reported = done
			o.OnProgress(done)
		}
	}
}

// validateDrawing returns an error if an index, a coordinate or a symmetry of d is invalid, and otherwise the number of
// vertices and segments.
func validateDrawing(d *model.Drawing) (partCount int, err error) {
	for i := range d.Vertices {
		v := &d.Vertices[i]
		if !v.At.InRange() || v.To != nil && !v.To.InRange() {
			return 0, fmt.Errorf("vertex %q has a coordinate beyond ±2^60", v.ID)
		}
	}
	partCount = len(d.Vertices)
	for i := range d.Edges {
		e := &d.Edges[i]
		if min(e.Source, e.Target) < 0 || max(e.Source, e.Target) >= len(d.Vertices) {
			return 0, fmt.Errorf("edge %d joins vertices %d and %d, but the drawing has %d vertices",
				i, e.Source, e.Target, len(d.Vertices))
		}
		if e.Ends != nil && (!e.Ends[0].InRange() || !e.Ends[1].InRange()) {
			return 0, fmt.Errorf("edge %d has an end with a coordinate beyond ±2^60", i)
		}
		for k, bend := range e.Bends {
			if !bend.InRange() {
				return 0, fmt.Errorf("bend %d of edge %d has a coordinate beyond ±2^60", k, i)
			}
		}
		partCount += 1 + len(e.Bends)
	}
	if i := slices.IndexFunc(d.Symmetries, func(s model.Symmetry) bool { return !s.Valid() }); i >= 0 {
		return 0, fmt.Errorf("symmetry %d is not an isometry of the grid", i)
	}
	if partCount > maxIndex {
		return 0, fmt.Errorf("the drawing has %d vertices and segments; at most %d can be verified",
			partCount, maxIndex)
	}
	return partCount, nil
}
