package document_test

import (
	"math/rand/v2"
	"testing"

	"grid3d/internal/testutil/oracle"
	"grid3d/model"
	"grid3d/ui/internal/state/document"
)

func TestVertexEditsRemapAttributes(t *testing.T) {
	before := model.NewDrawing(model.NewGraph(4, nil), make([]model.Point, 4))
	before.ToScale = true
	before.Attributes = []model.Attribute{
		{Name: "full", Values: []string{"a", "b", "c", "d"}}, {Name: "short", Values: []string{"x"}},
	}
	d, err := document.AddVertex(document.DeleteVertex(document.DeleteVertex(before, 3), 1), "new")
	if err != nil {
		t.Fatal(err)
	}
	g, _ := d.Graph()
	for _, got := range [][]model.Attribute{d.Attributes, g.Attributes()} {
		if got[0].Value(1) != "c" || got[0].Value(2) != "" || got[1].Value(0) != "x" || !d.ToScale {
			t.Errorf("got %+v, to scale %v", got, d.ToScale)
		}
	}
	if before.Attributes[0].Value(1) != "b" {
		t.Error("the edit mutated its input drawing")
	}
}

func TestEditsKeepVerticesOnTracks(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for iteration := range 100 {
		d := oracle.RandomDrawing(rng, 8, 4, 3)
		d.TracksFromColumns()
		if iteration%2 == 0 {
			d.Tracks = nil
		}
		for range 10 {
			var err error
			switch v := rng.IntN(len(d.Vertices)); rng.IntN(4) {
			case 0:
				d, err = document.AddVertex(document.DeleteVertex(d, v), "")
			case 1:
				d = document.AdaptDrawing(d, model.NewGraph(1+rng.IntN(8), nil))
			default:
				d, err = document.MoveVertex(d, v, model.Point{rng.Int64N(3), rng.Int64N(3), rng.Int64N(3)})
			}
			if err != nil {
				t.Fatal(err)
			}
			for _, fault := range oracle.FindFaults(d) {
				if fault.Kind == oracle.OffTrack {
					t.Fatalf("vertex %v is off its track in %+v", fault.Vertices, d)
				}
			}
		}
	}
}
