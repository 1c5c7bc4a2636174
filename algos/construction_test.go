package algos_test

import (
	"slices"
	"strings"
	"testing"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/internal/testutil/corpus"
)

// Scripts rely on these names, so none may be removed.
func TestFindAcceptsReleasedNames(t *testing.T) {
	const released = `moment modp pathwidth aspect wrap colouring treewidth star-colouring min-tracks smallest
		tree outerplanar prism8 points-1bend points-logbend bend1 bend2 bend-log ortho3 ortho7 ortho-box book
		upward upward-colouring upward-tracks upward-bend2 naive-rods spring no-three-in-line`
	for name := range strings.FieldsSeq(released) {
		if _, err := algos.Find(name); err != nil {
			t.Error(err)
		}
	}
}

func TestSuggestMatchesGraphClass(t *testing.T) {
	for input, want := range map[string]string{
		"gen:path:1":      "",
		"gen:path:9":      "tree ortho-tree outerplanar",
		"gen:halin:27":    "polyhedron planar ortho",
		"gen:complete:30": "rubber-band",
	} {
		source, err := formats.Open(input, formats.Options{})
		if err != nil {
			t.Fatal(err)
		}
		refusals, err := algos.Refusals(t.Context(), source.Graph, algos.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got := algos.Suggest(source.Graph, refusals)
		matches := func(s algos.Suggestion, prefix string) bool {
			return strings.HasPrefix(s.Name, prefix) && s.Reason != "" && refusals[s.Name] == nil
		}
		if !slices.EqualFunc(got, strings.Fields("clear smallest "+want), matches) {
			t.Errorf("%s: got %v, want %s after the searches", input, got, want)
		}
	}
}

func TestCheckSizeRefusesHugeCountsAndAcceptsExamples(t *testing.T) {
	for _, c := range algos.Constructions() {
		if err := c.CheckSize(8944, 39_993_096, nil); algos.AsRefusal(err) == nil {
			t.Errorf("%s does not refuse the counts of K_8944: %v", c.Name, err)
		}
		for _, example := range c.Examples {
			g := corpus.FamilyGraph(t, example.Input, 1)
			if err := c.CheckSize(g.Order(), g.Size(), example.Settings); err != nil {
				t.Errorf("%s refuses the counts of %s: %v", c.Name, example.Input, err)
			}
		}
	}
}
