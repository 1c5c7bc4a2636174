package conformance

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"grid3d/algos/internal/compact"
	"grid3d/algos/internal/construct"
	"grid3d/algos/verify"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

// CheckResult returns an error unless a result keeps every promise that its entry makes for this input.
func CheckResult(entry construct.Entry, in construct.Input, result *construct.Result) error {
	if result == nil || result.Drawing == nil {
		return errors.New("result.Drawing is nil")
	}
	if err := checkDrawing(entry, in, result.Drawing); err != nil {
		return err
	}
	if err := errors.Join(checkPromise(result), checkAttributes(in.Graph, result.Drawing)); err != nil {
		return err
	}
	for key, r := range result.Ranges {
		isIntegerOption := slices.ContainsFunc(entry.Options, func(o construct.Option) bool {
			return o.Key == key && o.Kind == construct.IntegerOption
		})
		if !isIntegerOption || r.Value < r.Min || r.Value > r.Max {
			return fmt.Errorf("the range %+v of %q is inconsistent, or its key is not an integer option", r, key)
		}
	}
	for _, note := range result.Notes {
		if err := checkText(note); err != nil {
			return err
		}
	}
	if slices.ContainsFunc(result.Facts, func(f construct.Fact) bool { return f.Name == "" || f.Value == "" }) {
		return fmt.Errorf("one of the facts %v has an empty name or value", result.Facts)
	}
	return nil
}

func checkDrawing(entry construct.Entry, in construct.Input, d *model.Drawing) error {
	if err := errors.Join(checkWellFormed(d), checkSameGraph(in, d)); err != nil {
		return err
	}
	if err := checkVerticesOnTracks(d); err != nil {
		return err
	}
	if err := checkLegend(d); err != nil {
		return err
	}
	if entry.Group == construct.GroupUpward && !d.Constraints.Upward {
		return errors.New("the drawing does not declare the upward constraint")
	}
	if in.Points != nil && (!slices.Equal(d.Positions(), in.Points) || !d.Constraints.FixedPoints) {
		return errors.New("the vertices are not on Input.Points, or FixedPoints is not set")
	}
	for _, f := range oracle.FindFaults(d) {
		allowed := entry.AllowedFaults == construct.EdgeCrossings && f.Kind == oracle.EdgeEdge ||
			entry.AllowedFaults == construct.AnyFaults && f.Kind != oracle.VertexVertex
		if !allowed {
			return fmt.Errorf("%s fault of vertices %v and edges %v at %v", f.Kind, f.Vertices, f.Edges, f.At)
		}
	}
	return oracle.CheckClaims(d)
}

func checkSameGraph(in construct.Input, d *model.Drawing) error {
	g := in.Graph
	if len(d.Vertices) != g.Order() || len(d.Edges) != g.Size() {
		return fmt.Errorf("the drawing has %d vertices and %d edges, not %d and %d",
			len(d.Vertices), len(d.Edges), g.Order(), g.Size())
	}
	for v, vertex := range d.Vertices {
		if vertex.ID != g.ID(v) || vertex.Label != g.Label(v) {
			return fmt.Errorf("vertex %d is %q, not %q", v, vertex.Name(), g.Name(v))
		}
	}
	for i, e := range g.Edges() {
		drawn := d.Edges[i].Edge
		// Orienting a graph may reverse undirected edges, but directed edges only if a setting requests it.
		mayReverse := e.Direction != model.Forward || len(in.Settings) > 0
		if drawn.Source == e.Source && drawn.Target == e.Target ||
			mayReverse && drawn.Source == e.Target && drawn.Target == e.Source {
			continue
		}
		return fmt.Errorf("edge %d is %v, not %v", i, drawn, e)
	}
	return nil
}

func allInRange(indices []int, count int) bool {
	return !slices.ContainsFunc(indices, func(i int) bool { return i < 0 || i >= count })
}

// checkWellFormed checks the invariants that the scene package relies on. They also apply to the drawings of a lesson.
func checkWellFormed(d *model.Drawing) error {
	seenIDs := map[string]bool{}
	for _, v := range d.Vertices {
		if seenIDs[v.ID] || v.Level < model.None || v.Track < model.None ||
			len(d.Tracks) > 0 && v.Track >= len(d.Tracks) {
			return fmt.Errorf("vertex %q is a duplicate, or its track %d or level %d is out of range",
				v.ID, v.Track, v.Level)
		}
		seenIDs[v.ID] = true
	}
	for i, e := range d.Edges {
		if !allInRange([]int{e.Source, e.Target}, len(d.Vertices)) || e.Class < model.None ||
			e.Class >= len(d.Classes) {
			return fmt.Errorf("edge %d has an endpoint or its class out of range: %+v", i, e)
		}
	}
	for p := range d.Points() {
		if !p.InRange() {
			return fmt.Errorf("%v is out of range", *p)
		}
	}
	for _, guide := range d.Guides {
		hasTwoCorners := guide.Kind == model.GuideRectangle || guide.Kind == model.GuideBox
		if hasTwoCorners && len(guide.Points) != 2 || guide.Kind == model.GuideFace && len(guide.Points) < 3 {
			return fmt.Errorf("the %s guide %q has %d points", guide.Kind, guide.Name, len(guide.Points))
		}
	}
	return nil
}

func checkVerticesOnTracks(d *model.Drawing) error {
	for _, v := range d.Vertices {
		if v.Track == model.None {
			continue
		}
		if len(d.Tracks) == 0 {
			return fmt.Errorf("vertex %q is on track %d, but the drawing lists no tracks", v.ID, v.Track)
		}
		track, box := d.Tracks[v.Track], v.Box()
		for _, corner := range []model.Point{box.Min, box.Max} {
			if corner[model.X] != track.X || corner[model.Y] != track.Y {
				return fmt.Errorf("vertex %q at %v is not on its track %+v", v.ID, corner, track)
			}
		}
	}
	return nil
}

// BuildValid builds one input, and fails the test unless the drawing has no fault and keeps its promise. It uses the
// verifier and not the brute-force oracle, so the graph may be large.
func BuildValid(t testing.TB, entry construct.Entry, in construct.Input) *construct.Result {
	t.Helper()
	result, err := Build(t.Context(), entry, in)
	if err != nil {
		t.Fatal(err)
	}
	report, err := verify.Check(t.Context(), result.Drawing, verify.Options{MaxFaults: 3})
	if err := errors.Join(err, checkPromise(result)); err != nil || !report.OK() {
		t.Fatalf("%s of %v: %+v, %v", entry.Name, in.Graph.Edges(), report, err)
	}
	return result
}

func checkPromise(result *construct.Result) error {
	measures, promise := verify.Measure(result.Drawing), result.Promise
	if promise.Box != (model.Size{}) && !measures.Box.Within(promise.Box) {
		return fmt.Errorf("the box %v is not within the promised %v", measures.Box, promise.Box)
	}
	if measures.MaxBends > promise.Bends {
		return fmt.Errorf("an edge has %d bends, but %d were promised", measures.MaxBends, promise.Bends)
	}
	return nil
}

// checkCompaction compacts d, and checks that the result keeps the constraints of d and has no larger box, no more
// bends and no more faults.
func checkCompaction(ctx context.Context, entry construct.Entry, in construct.Input, d *model.Drawing) error {
	original := d.Clone()
	compacted, err := compact.Drawing(ctx, d, in.Seed)
	if err != nil {
		return err
	}
	before, after := verify.Measure(d), verify.Measure(compacted)
	switch {
	case !reflect.DeepEqual(original, d.Clone()):
		return errors.New("compaction modified its input drawing")
	case before.Box.Smaller(after.Box) || after.Bends > before.Bends:
		return fmt.Errorf("compaction changed box %v with %d bends to box %v with %d bends",
			before.Box, before.Bends, after.Box, after.Bends)
	case compacted.Constraints != d.Constraints ||
		!slices.EqualFunc(d.Layout().WithoutEmptyTracks(), compacted.Layout().WithoutEmptyTracks(), slices.Equal):
		return errors.New("compaction changed the constraints, or the order on a track")
	case entry.AllowedFaults != construct.NoFaults && len(oracle.FindFaults(compacted)) > len(oracle.FindFaults(d)):
		return errors.New("compaction added faults")
	}
	if err := errors.Join(checkDrawing(entry, in, compacted), checkAttributes(in.Graph, compacted)); err != nil {
		return fmt.Errorf("after compaction: %w", err)
	}
	return nil
}
