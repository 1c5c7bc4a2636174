package group

import (
	"strings"
	"testing"

	"grid3d/model"
)

// The expected names are the subgroups of Oh among the crystallographic point groups. Some occur in two conjugacy
// classes.
func TestSubgroupsAreThePointGroupsOfTheCube(t *testing.T) {
	want := map[string]int{}
	for name := range strings.FieldsSeq(`C1 Ci Cs Cs C2 C2 C3 C4 S4 S6 C2h C2h C2v C2v C2v C3v C4v C4h D2 D2 D3 D4
		D2d D2d D3d D2h D2h D4h T Td Th O Oh`) {
		want[name]++
	}
	for _, g := range Subgroups() {
		want[g.Name()]--
		if len(g.Elements) != g.Size() {
			t.Errorf("%s: len(Elements) = %d, want %d", g.Name(), len(g.Elements), g.Size())
		}
	}
	for name, missing := range want {
		if missing != 0 {
			t.Errorf("%s: expected count minus actual count = %d, want 0", name, missing)
		}
	}
}

func TestBoxSymmetryMatchesApply(t *testing.T) {
	maxCorner, p := model.Point{9, 9, 9}, model.Point{1, 2, 6}
	for m := range Isometry(IsometryCount) {
		q := m.BoxSymmetry(maxCorner).Apply(p)
		if q.Add(q).Sub(maxCorner) != Apply(m, p.Add(p).Sub(maxCorner)) {
			t.Errorf("isometry %d: BoxSymmetry maps %v to %v, which differs from Apply", m, p, q)
		}
	}
}
