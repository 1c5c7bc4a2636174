package formats_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/model"
)

func TestReadConstraints(t *testing.T) {
	g := model.NewGraph(3, []model.Edge{{Source: 0, Target: 1}, {Source: 1, Target: 2}})
	read := func(text string) (model.LayoutConstraints, error) {
		return formats.Options{Stdin: strings.NewReader(text)}.ReadConstraints("-", g, model.TrackKind, model.QueueKind)
	}
	got, err := read("# comment\r\n2 Before \"0\"\r\n\r\n2 1 on page 3 # why\r\n0,1,queue,0\r\n1\ttrack\t4")
	want := model.LayoutConstraints{Before: [][2]int{{2, 0}}, Pages: map[int]int{0: 0, 1: 3}, Tracks: map[int]int{1: 4}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v, want %v", got, err, want)
	}
	for text, want := range map[string]string{
		"0 before 1\n0 after 2":    `line 2: expected "U before V"`,
		"0":                        `line 1: expected "U before V"`,
		"0 before 7":               "line 1: unknown id",
		"0 before 0":               "before itself",
		"0 2 on page 1":            "no edge joins",
		"0 on track -1":            "expected a track from 0 to 999",
		"0 1 page 1\n1 0 page 2\n": "line 2: an earlier line requires page 1",
	} {
		if _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: err = %v, want %q", text, err, want)
		}
	}
}

func TestReadSolution(t *testing.T) {
	read := func(text string) ([]int, bool, error) {
		return formats.Options{Stdin: strings.NewReader(text)}.ReadSolution("-")
	}
	for _, text := range []string{
		"c log\r\n12 jobs queued\r\ns SATISFIABLE\r\nv 1 -2\r\nv 3 0\r\nc done", "SAT\n1 -2 3 0\n", "1 -2 3 0",
	} {
		if got, ok, err := read(text); err != nil || !ok || !slices.Equal(got, []int{1, -2, 3}) {
			t.Errorf("%q: got %v, %v, %v", text, got, ok, err)
		}
	}
	if _, ok, err := read("UNSAT\n"); ok || err != nil {
		t.Errorf("UNSAT: got %v, %v", ok, err)
	}
	for text, want := range map[string]string{
		"c\ns UNKNOWN":           "line 2: the solver stopped without a result",
		"s SATISFIABLE\nv 1 x 0": `line 2: expected a literal, but found "x"`,
		"v 1\nv 2":               "line 2: the solution is truncated",
		"v 1 -1 0":               "both true and false",
		"v 1 0\nv 2 0":           "line 2: the literal 2 follows the 0",
		"s SATISFIABLE":          `no "v" line`,
		"v 1 0\ns UNSATISFIABLE": "both a solution and",
		"hello":                  "expected a result line",
	} {
		if _, _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: err = %v, want %q", text, err, want)
		}
	}
}
