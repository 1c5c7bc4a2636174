package minvolume

import "slices"

// rotate returns the image of a under the 3-fold rotation about the diagonal of a cube.
func (a vec) rotate() vec { return vec{a.y, a.z, a.x} }

// orbitTable numbers the orbits of the cells of a box, under rotate or under the identity. The regular orbits come
// first, and then the cells that the rotation fixes.
type orbitTable struct {
	orbitSize    int     // of a regular orbit: 3 or 1
	regularCount int     // the number of regular orbits
	orbitOf      []int32 // by cell
	firstCell    []int32 // by orbit
}

// newOrbitTable requires b to be a cube if isSymmetric is set.
func newOrbitTable(b box, isSymmetric bool) orbitTable {
	t := orbitTable{orbitSize: 1, orbitOf: slices.Repeat([]int32{none}, b.volume())}
	if isSymmetric {
		t.orbitSize = 3
	}
	var fixedCells []int32
	for cell := range int32(b.volume()) {
		if c := b.cell(int(cell)); isSymmetric && c == c.rotate() {
			fixedCells = append(fixedCells, cell)
		} else if t.orbitOf[cell] == none {
			for range t.orbitSize {
				t.orbitOf[b.index(c)], c = int32(len(t.firstCell)), c.rotate()
			}
			t.firstCell = append(t.firstCell, cell)
		}
	}
	t.regularCount = len(t.firstCell)
	for _, cell := range fixedCells {
		t.orbitOf[cell], t.firstCell = int32(len(t.firstCell)), append(t.firstCell, cell)
	}
	return t
}
