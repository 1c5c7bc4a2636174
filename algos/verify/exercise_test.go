package verify_test

import (
	"context"
	"fmt"
	"testing"

	"grid3d/algos/verify"
	"grid3d/model"
)

func ExampleExercise_Grade() {
	path := model.NewGraph(3, []model.Edge{{Source: 0, Target: 1}, {Source: 1, Target: 2}})
	answer := model.NewDrawing(model.NewGraph(3, path.Edges()[:1]), []model.Point{{0, 0, 0}, {0, 0, 1}, {1, 0, 0}})
	report, err := verify.Check(context.Background(), answer, verify.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	exercise := verify.Exercise{Graph: path, Limits: map[verify.Target]uint64{verify.TargetVolume: 3}}
	grade := exercise.Grade(answer, report)
	fmt.Println(grade.OK(), grade.MissingEdges, grade.Targets[0].Value)
	// Output: false [[1 2]] 4
}

func TestGradeRejectsInvalidAnswers(t *testing.T) {
	g := model.NewGraph(3, []model.Edge{{Source: 0, Target: 1}, {Source: 1, Target: 2}})
	exercise := verify.Exercise{Graph: g, Limits: map[verify.Target]uint64{verify.TargetTracks: 1}}
	addEdge := func(d *model.Drawing, source, target int) {
		d.Edges = append(d.Edges, model.Route{Edge: model.Edge{Source: source, Target: target}})
	}
	addVertex := func(d *model.Drawing, id string) {
		d.Vertices = append(d.Vertices, model.Vertex{ID: id, At: model.Point{0, 0, -1}, Track: model.None})
	}
	for _, test := range []struct {
		name, want string // want has the mismatch and the track count
		modify     func(*model.Drawing)
	}{
		{"valid", "{[] [] [] []} 1", func(d *model.Drawing) { d.Edges[0].Source, d.Edges[0].Target = 1, 0 }},
		{"missing edge", "{[] [] [[1 2]] []} 1", func(d *model.Drawing) { d.Edges = d.Edges[:1] }},
		{"parallel edge", "{[] [] [] [[1 0]]} 1", func(d *model.Drawing) { addEdge(d, 1, 0) }},
		{"loop", "{[] [] [] [[1 1]]} 1", func(d *model.Drawing) { addEdge(d, 1, 1) }},
		{"extra vertex", "{[] [x] [] []} 1", func(d *model.Drawing) { addVertex(d, "x") }},
		{"renamed vertex", "{[2] [x] [[1 2]] [[1 x]]} 1", func(d *model.Drawing) { d.Vertices[2].ID = "x" }},
		{"split vertex", "{[] [1] [[0 1]] [[0 1]]} 1", func(d *model.Drawing) {
			addVertex(d, "1")
			d.Edges[0].Target = 3
		}},
		{"coincident points", "{[] [] [] []} 1", func(d *model.Drawing) { d.Vertices[2].At = d.Vertices[1].At }},
		{"no tracks", "{[] [] [] []} 2", func(d *model.Drawing) { d.Vertices[2].At[model.X]++ }},
		{"false track", "{[] [] [] []} 2", func(d *model.Drawing) {
			d.TracksFromColumns()
			d.Vertices[2].At[model.X]++
		}},
		{"bend", "{[] [] [] []} <nil>", func(d *model.Drawing) { d.Edges[0].Bends = []model.Point{{1, 0, 0}} }},
		{"box", "{[] [] [] []} <nil>", func(d *model.Drawing) { d.Vertices[2].To = &model.Point{1, 0, 2} }},
	} {
		d := model.NewDrawing(g, []model.Point{{0, 0, 0}, {0, 0, 1}, {0, 0, 2}})
		test.modify(d)
		report, err := verify.Check(t.Context(), d, verify.Options{})
		if err != nil {
			t.Fatal(err)
		}
		grade := exercise.Grade(d, report)
		got := fmt.Sprint(grade.Mismatch, grade.Targets[0].Value)
		if got != test.want || grade.OK() != (test.name == "valid") {
			t.Errorf("%s: got %s and OK = %v, want %s", test.name, got, grade.OK(), test.want)
		}
	}
}
