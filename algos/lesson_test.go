package algos_test

import (
	"slices"
	"strings"
	"testing"

	"grid3d/algos"
	"grid3d/algos/internal/conformance"
	"grid3d/internal/gen"
)

// buildLesson returns the lesson of entry for input, or nil if the construction does not apply.
func buildLesson(
	t *testing.T, entry algos.Construction, input string, settings map[string]string,
) []algos.VerifiedStep {
	t.Helper()
	g, err := gen.Graph(input, 1)
	if err != nil {
		t.Fatal(err)
	}
	result, err := algos.Run(t.Context(), entry.Name, g, algos.Options{Settings: settings, Seed: 1})
	if algos.AsRefusal(err) != nil {
		return nil
	} else if err != nil {
		t.Fatal(err)
	}
	steps, err := result.Lesson(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return steps
}

func TestLessonsOfTinyGraphsConform(t *testing.T) {
	for _, entry := range algos.Constructions() {
		for _, input := range []string{
			"gen:path:1", "gen:path:2", "gen:cycle:3", "gen:cycle:4", "gen:random:3:0", "gen:dag:2:1", "gen:dag:3:3",
		} {
			for _, step := range buildLesson(t, entry, input, nil) {
				if err := conformance.CheckStep(step.Step); err != nil {
					t.Errorf("%s of %s: %v", entry.Name, input, err)
				}
			}
		}
	}
}

// Edges may really cross before the rods get their offsets, and the lesson shows that. Any other fault in a step is
// spurious.
func TestIntermediateStepsHaveNoUnexpectedFaults(t *testing.T) {
	for _, entry := range algos.Constructions() {
		if entry.IsSearch || entry.AllowsFaults {
			continue
		}
		for _, example := range append(slices.Clone(entry.Examples), algos.Example{Input: "gen:random:30:60"}) {
			for _, step := range buildLesson(t, entry, example.Input, example.Settings) {
				if len(step.Faults()) > 0 && step.Title != "The rods move out" {
					t.Errorf("%s of %s marks faults in the step %q", entry.Name, example.Input, step.Title)
				}
			}
		}
	}
}

func TestSearchLessonGivesTitleOfInitialConstruction(t *testing.T) {
	for _, name := range []string{"smallest", "ortho-smallest"} {
		entry, err := algos.Find(name)
		if err != nil {
			t.Fatal(err)
		}
		caption := buildLesson(t, entry, "gen:complete:4", nil)[0].Caption
		if !slices.ContainsFunc(algos.Constructions(), func(e algos.Construction) bool {
			return strings.Contains(caption, "“"+e.Title+"”")
		}) {
			t.Errorf("%s: the caption %q has no title", name, caption)
		}
	}
}

func TestStepWithRodsOrBoxOffItsPlaneIsNoSketch(t *testing.T) {
	for name, stepIndex := range map[string]int{"subdivision": 0, "symmetric": 2} {
		entry, err := algos.Find(name)
		if err != nil {
			t.Fatal(err)
		}
		if step := buildLesson(t, entry, "gen:cube", nil)[stepIndex]; step.Sketch {
			t.Errorf("%s: the step %q is a sketch", name, step.Title)
		}
	}
}
