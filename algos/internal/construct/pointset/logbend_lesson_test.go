package pointset

import (
	"slices"
	"strings"
	"testing"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

func TestWiringDiagramMatchesTheDrawing(t *testing.T) {
	for _, family := range []string{"path:2", "complete:5", "random:30:60"} {
		g := corpus.FamilyGraph(t, family, 1)
		result, err := conformance.Build(t.Context(), newLogBendEntry(), construct.Input{Graph: g})
		if err != nil {
			t.Fatal(err)
		}
		steps := slices.DeleteFunc(result.Lesson(), func(s model.Step) bool {
			return s.Chart == nil || s.Chart.Wiring == nil
		})
		if len(steps) == 0 || len(steps) != steps[0].Chart.Wiring.BitCount+2 {
			t.Fatalf("%s: %d steps have a wiring diagram, want one for each bit and 2 more", family, len(steps))
		}
		for i, step := range steps {
			wiring := step.Chart.Wiring
			if wiring.Bit != i-1 || len(wiring.Wires) != g.Size() {
				t.Fatalf("%s, %s: bit %d, %d wires", family, step.Title, wiring.Bit, len(wiring.Wires))
			}
			for e, wire := range wiring.Wires {
				if strings.HasPrefix(step.Title, "Phase three") &&
					step.Drawing.Edges[step.Edges[e]].Class != wire.Colour {
					t.Errorf("%s, %s: wire %d differs in colour from its edge", family, step.Title, e)
				}
				checkWire(t, result.Drawing, e, wire)
			}
		}
	}
}

// checkWire checks that wire names an edge of d, and that each rank at which it turns is the position of a bend.
func checkWire(t *testing.T, d *model.Drawing, edge int, wire model.Wire) {
	t.Helper()
	if ref := d.ElementRef(model.EdgeElement, edge); ref.ID != wire.Vertex || ref.OtherID != wire.OtherVertex {
		t.Errorf("wire %+v is not the edge %v", wire, ref)
	}
	start := d.Guides[slices.IndexFunc(d.Guides, func(g model.Guide) bool { return g.Name == "L_A" })].Points[0]
	for bit, rank := range wire.Ranks[1:] {
		p := start.Add(construct.NewPoint(-1, rank, -bit-1))
		if slices.Contains(d.Edges[edge].Bends, p) != (wire.Key()>>bit&1 == 1) {
			t.Errorf("bit %d of wire %+v disagrees with the bends %v at %v", bit, wire, d.Edges[edge].Bends, p)
		}
	}
}
