package group

import (
	"iter"
	"math/bits"
	"slices"

	"grid3d/model"
)

// Isometry is a signed permutation of the axes. The low three bits select the negated axes, and the higher bits index
// permutations.
type Isometry uint8

// IsometryCount is the number of isometries, and Identity the neutral element.
const (
	IsometryCount          = 48
	Identity      Isometry = 0
)

var permutations = [6][3]int{{0, 1, 2}, {1, 2, 0}, {2, 0, 1}, {1, 0, 2}, {0, 2, 1}, {2, 1, 0}} // even first

// Apply returns the image under m of p, which has integer or floating-point coordinates.
func Apply[P ~[3]N, N int64 | float64](m Isometry, p P) P {
	from := &permutations[m>>3]
	return P{p[from[0]] * (1 - N(m&1<<1)), p[from[1]] * (1 - N(m&2)), p[from[2]] * (1 - N(m&4>>1))}
}

// genericPoint has coordinates of such different magnitudes that no small multiples of them cancel.
var genericPoint = model.Point{1, 100, 10_000}

var compositionTable = func() (table [IsometryCount][IsometryCount]Isometry) {
	byImage := map[model.Point]Isometry{}
	for m := range Isometry(IsometryCount) {
		byImage[Apply(m, genericPoint)] = m
	}
	for a := range Isometry(IsometryCount) {
		for b := range Isometry(IsometryCount) {
			table[a][b] = byImage[Apply(a, Apply(b, genericPoint))]
		}
	}
	return table
}()

// Compose returns the isometry that applies first, and then m.
func (m Isometry) Compose(first Isometry) Isometry { return compositionTable[m][first] }

// Inverse returns the inverse of m.
func (m Isometry) Inverse() Isometry { return Isometry(slices.Index(compositionTable[m][:], Identity)) }

// Order returns the smallest k > 0 for which the k-th power of m is the identity.
func (m Isometry) Order() int {
	order := 1
	for power := m; power != Identity; power = m.Compose(power) {
		order++
	}
	return order
}

func (m Isometry) preservesOrientation() bool {
	return (m>>3 < 3) == (bits.OnesCount8(uint8(m&7))%2 == 0)
}

const inversion Isometry = 7

// Rotations fix a line pointwise, and Reflections a plane. Neither set contains the identity.
var (
	Rotations   = filterIsometries(func(m Isometry) bool { return m != Identity && m.preservesOrientation() })
	Reflections = filterIsometries(func(m Isometry) bool {
		return m != inversion && !m.preservesOrientation() && m.Order() == 2
	})
)

// Separates reports whether p and q lie strictly on opposite sides of the plane of the reflection m.
func (m Isometry) Separates(p, q model.Point) bool {
	u, v := p.Sub(Apply(m, p)), q.Sub(Apply(m, q))
	return u[0]*v[0]+u[1]*v[1]+u[2]*v[2] < 0
}

// BoxSymmetry returns m as a symmetry of the box from the origin to maxCorner. m must preserve the box's side lengths.
func (m Isometry) BoxSymmetry(maxCorner model.Point) (s model.Symmetry) {
	for axis, from := range permutations[m>>3] {
		s.Matrix[axis][from] = 1
		if m>>axis&1 == 1 {
			s.Matrix[axis][from], s.Shift[axis] = -1, maxCorner[axis]
		}
	}
	return s
}

// Set is a bit set of isometries.
type Set uint64

func filterIsometries(predicate func(Isometry) bool) (s Set) {
	for m := range Isometry(IsometryCount) {
		if predicate(m) {
			s |= 1 << m
		}
	}
	return s
}

// Has reports whether m is in s.
func (s Set) Has(m Isometry) bool { return s>>m&1 == 1 }

// Size returns the number of isometries in s.
func (s Set) Size() int { return bits.OnesCount64(uint64(s)) }

// All yields the isometries in s by increasing value.
func (s Set) All() iter.Seq[Isometry] {
	return func(yield func(Isometry) bool) {
		for remaining := uint64(s); remaining != 0 && yield(Isometry(bits.TrailingZeros64(remaining))); {
			remaining &= remaining - 1
		}
	}
}

// Stabiliser returns the isometries in s that fix p.
func (s Set) Stabiliser(p model.Point) (stabiliser Set) {
	for m := range s.All() {
		if Apply(m, p) == p {
			stabiliser |= 1 << m
		}
	}
	return stabiliser
}

// Conjugate returns m·s·m⁻¹. If s is the stabiliser of p, that is the stabiliser of m·p.
func (s Set) Conjugate(m Isometry) (conjugate Set) {
	inverse := m.Inverse()
	for element := range s.All() {
		conjugate |= 1 << m.Compose(element).Compose(inverse)
	}
	return conjugate
}

// PreservesBox reports whether s maps the origin-centred box with the given sides to itself.
func (s Set) PreservesBox(sides model.Point) bool {
	for m := range s.All() {
		if Apply(m&^7, sides) != sides {
			return false
		}
	}
	return true
}

// FixedBasis returns a basis of the subspace that the group s fixes. The entries are 0 and ±1, and the vectors have
// disjoint supports.
func (s Set) FixedBasis() (basis []model.Point) {
	for axis := range 3 {
		var unit, sum model.Point
		unit[axis] = 1
		for m := range s.All() {
			sum = sum.Add(Apply(m, unit))
		}
		if k := sum[axis]; k != 0 && !slices.ContainsFunc(basis, func(b model.Point) bool { return b[axis] != 0 }) {
			basis = append(basis, model.Point{sum[0] / k, sum[1] / k, sum[2] / k})
		}
	}
	return basis
}

// GenericFixedPoint returns a point in general position in the subspace that the group s fixes.
func (s Set) GenericFixedPoint() (p model.Point) {
	for i, b := range s.FixedBasis() {
		p = p.Add(model.Point{b[0] * genericPoint[i], b[1] * genericPoint[i], b[2] * genericPoint[i]})
	}
	return p
}
