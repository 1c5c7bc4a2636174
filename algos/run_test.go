package algos_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"grid3d/algos"
	"grid3d/model"
)

func TestRunRejectsInvalidOptions(t *testing.T) {
	for want, options := range map[string]algos.Options{
		"which is out of range": {Decomposition: [][]int{{0, 1, 2, 3}}},
		"but not between them":  {Decomposition: [][]int{{0, 1}, {1, 2}, {0}}},
		"is in no bag":          {Decomposition: [][]int{{0, 1}}},
		"both ends":             {Decomposition: [][]int{{0, 1}, {2}}},
		"1 points for 3":        {Points: []model.Point{{}}},
		"repeated":              {Points: []model.Point{{}, {}, {1}}},
		"has no option":         {Settings: map[string]string{"none": "1"}},
	} {
		_, err := algos.Run(t.Context(), algos.Default, familyGraph("path:3"), options)
		if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, algos.ErrDoesNotApply) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestRunUsesGivenDecomposition(t *testing.T) {
	countTracks := func(bags [][]int) int {
		options := algos.Options{Decomposition: bags}
		result, err := algos.Run(t.Context(), "pathwidth", familyGraph("path:4"), options)
		if err != nil {
			t.Fatal(err)
		}
		return result.Measures.Tracks
	}
	if computed, given := countTracks(nil), countTracks([][]int{{0}, {0, 2}, {0, 2, 3}, {0, 1, 2}}); computed >= given {
		t.Errorf("%d tracks from the narrowest decomposition, and %d from a wider one", computed, given)
	}
}

func TestDrawWrapsRefusal(t *testing.T) {
	_, err := algos.Draw(t.Context(), "tree", familyGraph("cycle:3"), algos.Options{})
	if refusal := algos.AsRefusal(err); refusal == nil || len(refusal.Edges) != 3 {
		t.Errorf("got %v", err)
	}
}

func TestCompactRejectsOutOfRangeEdge(t *testing.T) {
	d := &model.Drawing{Edges: []model.Route{{Edge: model.Edge{Source: 0, Target: 7}}}}
	if _, err := algos.Compact(t.Context(), d, algos.Options{}); err == nil {
		t.Error("Compact accepted an edge with an out-of-range target")
	}
}

func TestCompareRunsApplicableConstructionsAndStopsOnCancel(t *testing.T) {
	g, ran := familyGraph("cycle:5"), map[string]bool{}
	options := algos.Options{Budget: 200 * time.Millisecond}
	err := algos.Compare(t.Context(), g, options, func(r *algos.Result) { ran[r.Construction.Name] = true })
	refusals, refusalsErr := algos.Refusals(t.Context(), g, options)
	if err := errors.Join(err, refusalsErr); err != nil {
		t.Fatal(err)
	}
	for _, name := range algos.Names() {
		if ran[name] == (refusals[name] != nil) {
			t.Errorf("%s: ran %v, refusal %v", name, ran[name], refusals[name])
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	resultCount := 0
	err = algos.Compare(ctx, g, options, func(*algos.Result) { resultCount++; cancel() })
	if resultCount != 1 || !errors.Is(err, context.Canceled) {
		t.Errorf("got %d results and %v, want 1 and context.Canceled", resultCount, err)
	}
}

func TestConstructionsReturnsDeepCopy(t *testing.T) {
	for _, c := range algos.Constructions() {
		for _, option := range c.Options {
			clear(option.Choices)
		}
	}
	for _, c := range algos.Constructions() {
		for _, option := range c.Options {
			if len(option.Choices) > 0 && option.Choices[0] == "" {
				t.Errorf("the choices of %s were cleared", c.Name)
			}
		}
	}
}

func TestRunValidatesGivenTracks(t *testing.T) {
	g := model.NewGraph(4, []model.Edge{{Source: 0, Target: 3}, {Source: 1, Target: 2}})
	run := func(options algos.Options) (*algos.Result, error) {
		return algos.Run(t.Context(), algos.DefaultForTracks(), g, options)
	}
	for _, layout := range []model.TrackLayout{{}, {{0, 1, 2}}, {{0, 1, 2, 3}, {3}}, {{0, 1, 2, 4}}, {{-1}}} {
		if _, err := run(algos.Options{Tracks: layout}); err == nil || algos.AsRefusal(err) != nil {
			t.Errorf("%v gives %v", layout, err)
		}
	}
	crossed := algos.Options{Tracks: model.TrackLayout{{0, 1}, {}, {2, 3}}}
	if _, err := run(crossed); algos.AsRefusal(err) == nil {
		t.Errorf("an X-crossing gives %v", err)
	}
	crossed.DrawCrossed = true
	if result, err := run(crossed); err != nil || result.Report.FaultCount != 1 || result.HasUnexpectedFaults() {
		t.Errorf("an X-crossing with DrawCrossed gives %+v, %v", result, err)
	}
}
