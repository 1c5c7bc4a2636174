package prism

import (
	"fmt"
	"slices"
	"testing"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

func TestEveryPrismGuideHasTracksAsLongEdges(t *testing.T) {
	for _, c := range []struct {
		entry        construct.Entry
		family       string
		cornerCounts map[string]int
	}{
		{newTreeEntry(), "tree:20", map[string]int{"": 3}},
		{newOuterplanarEntry(), "outerplanar:20", map[string]int{"": 3}},
		{newPrism8Entry(), "flat-series-parallel:20", map[string]int{"": 8, "even ingot": 4, "odd ingot": 4}},
	} {
		d := drawValid(t, c.entry, corpus.FamilyGraph(t, c.family, 1), nil)
		if len(d.Guides) != len(c.cornerCounts) {
			t.Fatalf("%s has the guides %v", c.entry.Name, d.Guides)
		}
		for _, guide := range d.Guides {
			box, n := model.BoxOf(guide.Points[0], guide.Points...), len(guide.Points)
			if guide.Kind != model.GuidePrism || n != c.cornerCounts[guide.Name] ||
				box.Min[model.Z] != d.Box().Min[model.Z] || box.Max[model.Z] != d.Box().Max[model.Z] {
				t.Errorf("%s has the guide %v in the box %v", c.entry.Name, guide, d.Box())
			}
			for i, p := range guide.Points {
				u, v := guide.Points[(i+1)%n].Sub(p), guide.Points[(i+2)%n].Sub(p)
				isOnTrack := slices.ContainsFunc(d.Tracks, func(track model.Track) bool {
					return track.Contains(p) && (guide.Name == "" || guide.Name == track.Group)
				})
				if !isOnTrack || u[model.X]*v[model.Y] <= u[model.Y]*v[model.X] {
					t.Errorf("corner %d of %v is on no track of its group, or is not convex", i, guide)
				}
			}
		}
	}
}

// The captions claim that order or parity separates all the edges of two bundles whose chords cross.
func TestOrderOrParitySeparatesCrossingChords(t *testing.T) {
	counts := map[bool]int{}
	for seed := range uint64(200) {
		d := drawValid(t, newPrism8Entry(), corpus.FamilyGraph(t, "flat-series-parallel:90", seed), nil)
		bundles := listBundles(d, make([]int, len(d.Vertices)))
		if chart := plotChords(bundles); len(chart.Edges) != len(plotChords(nil).Edges) {
			t.Fatalf("seed %d uses a chord that plotChords does not list", seed)
		}
		for _, c := range findChordCrossings(bundles) {
			signs := map[bool]bool{}
			for _, e := range c.bundles[0].edges {
				for _, f := range c.bundles[1].edges {
					gap := c.computeScaledPoint(d, 0, e).Sub(c.computeScaledPoint(d, 1, f))
					signs[gap[model.Z] > 0] = true
					if gap[model.X] != 0 || gap[model.Y] != 0 || gap[model.Z] == 0 ||
						c.isSeparatedByOrder() && len(signs) > 1 || !c.isSeparatedByOrder() && gap[model.Z]%2 == 0 {
						t.Fatalf("seed %d: edges %d and %d have the gap %v in %+v", seed, e, f, gap, c)
					}
				}
			}
			counts[c.isSeparatedByOrder()]++
		}
	}
	if counts[true] == 0 || counts[false] == 0 {
		t.Errorf("crossings separated by order: %d, by parity: %d", counts[true], counts[false])
	}
}

func TestPrism8LessonShowsIngotsAndCrossSection(t *testing.T) {
	g := corpus.FamilyGraph(t, "flat-series-parallel:14", 1)
	result, err := conformance.Build(t.Context(), newPrism8Entry(), construct.Input{Graph: g})
	if err != nil {
		t.Fatal(err)
	}
	steps := map[string]model.Step{}
	for _, step := range result.Lesson() {
		steps[step.Title] = step
	}
	for level, ingot := range []string{"even ingot", "odd ingot", "even ingot"} {
		step, ok := steps[fmt.Sprintf("Level %d on the %s", level, ingot)]
		if !ok {
			t.Fatalf("level %d has no step", level)
		}
		guide := step.Drawing.Guides[len(step.Drawing.Guides)-1]
		box := model.BoxOf(guide.Points[0], guide.Points...)
		for _, v := range step.Drawing.Vertices {
			if v.Track == model.None || guide.Name != ingot || box.Contains(v.At) != (v.Level == level) {
				t.Errorf("level %d: the guide is %v, and a vertex %+v", level, guide, v)
			}
		}
	}
	chordCounts := map[int]int{}
	for _, chord := range steps["The cross-section"].Chart.Edges {
		chordCounts[chord.Colour]++
	}
	if chordCounts[evenIngotClass] != 6 || chordCounts[oddIngotClass] != 6 || chordCounts[jumpingClass] != 12 {
		t.Errorf("chords by class: %v; Lemma 4 lists 12 strips of jumping edges", chordCounts)
	}
	for _, title := range []string{"Crossing chords: order", "Crossing chords: parity"} {
		if len(steps[title].Edges) != 2 {
			t.Errorf("the step %q highlights the edges %v", title, steps[title].Edges)
		}
	}
}
