package algos

import (
	"errors"
	"slices"
	"testing"

	"grid3d/internal/gen"
	"grid3d/model"
)

func TestCompareContinuesAfterErrorsAndPanics(t *testing.T) {
	g, err := gen.Graph("path:3", 1)
	if err != nil {
		t.Fatal(err)
	}
	queue := []Construction{{Name: "refuses"}, {Name: "fails"}, {Name: "moment"}, {Name: "panics"}, {Name: "modp"}}
	var completed []string
	err = runComparison(t.Context(), queue, Options{}, func(r *Result) {
		completed = append(completed, r.Construction.Name)
	},
		func(name string, options Options) (*Result, error) {
			switch name {
			case "refuses":
				return nil, &Refusal{Reason: "cost limit exceeded"}
			case "fails":
				return nil, errors.New("out of memory")
			case "panics":
				panic("a bug")
			}
			return Run(t.Context(), name, g, options)
		})
	if want := "fails: out of memory\npanics: internal error: a bug"; err == nil || err.Error() != want {
		t.Errorf("unexpected error: %v", err)
	}
	if !slices.Equal(completed, []string{"moment", "modp"}) {
		t.Errorf("completed constructions = %v, want moment and modp", completed)
	}
	err = Compare(t.Context(), g, Options{Points: make([]model.Point, 2)}, nil)
	if err == nil || err.Error() != "2 points for 3 vertices" {
		t.Errorf("got %v, want one error for the invalid options", err)
	}
}
