package linalg

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func linearForm(coefficients []int64) func([]int64) *big.Int {
	return func(x []int64) *big.Int {
		var sum, term big.Int
		for i, c := range coefficients {
			sum.Add(&sum, term.Mul(big.NewInt(c), big.NewInt(x[i])))
		}
		return &sum
	}
}

func integerLattice(n int) *Lattice {
	var l Lattice
	for range n {
		l.AddCoordinate(1)
	}
	return &l
}

func TestRestrictKeepsAllSolutionsOfCongruences(t *testing.T) {
	const n, prime, congruenceCount = 12, 1_000_003, 6
	rng, l := rand.New(rand.NewPCG(1, 1)), integerLattice(n)
	var forms []func([]int64) *big.Int
	for range congruenceCount {
		coefficients := make([]int64, n)
		for i := range coefficients {
			coefficients[i] = rng.Int64N(prime)
		}
		forms = append(forms, linearForm(coefficients))
		if _, err := l.Restrict(t.Context(), linearForm(coefficients), prime); err != nil {
			t.Fatal(err)
		}
	}
	basis, target, nearest := mat.NewDense(n, n, nil), make([]float64, n), make([]int64, n)
	for i, v := range l.basis {
		for j, entry := range v.entries[1:] {
			basis.Set(i, j, float64(entry))
		}
		target[i] = 1e12 * rng.Float64()
	}
	if index := math.Abs(mat.Det(basis)); math.Abs(index/math.Pow(prime, congruenceCount)-1) > 1e-9 {
		t.Errorf("lattice index = %g, want %d^%d", index, prime, congruenceCount)
	}
	found := l.NearestVector(target)
	for i := range found {
		nearest[i] = found[i].Int64()
		if math.Abs(float64(nearest[i])-target[i]) > 2*math.Sqrt(prime) {
			t.Errorf("coordinate %d = %d, want within 2√prime of %.0f", i, nearest[i], target[i])
		}
	}
	for _, form := range forms {
		if value := form(nearest); value.Mod(value, big.NewInt(prime)).Sign() != 0 {
			t.Errorf("nearest vector %v violates a congruence", nearest)
		}
	}
}

func TestRestrictReturnsGeneratorOfMinimumValue(t *testing.T) {
	l, form := integerLattice(3), linearForm([]int64{42, 70, -105})
	removed, err := l.Restrict(t.Context(), form, 0)
	if err != nil || l.Rank() != 2 || removed.Value*removed.Value != 49 ||
		form(removed.Vector).Int64() != removed.Value {
		t.Fatalf("rank %d, generator %+v, error %v; want rank 2 and value ±7", l.Rank(), removed, err)
	}
	if second, err := l.Restrict(t.Context(), form, 0); err != nil || second.Value != 0 || l.Rank() != 2 {
		t.Errorf("second Restrict = %+v, %v; want value 0 and no error", second, err)
	}
}

func TestRestrictReportsOverflow(t *testing.T) {
	l := integerLattice(1)
	for _, prime := range []int64{1_000_003, 1_000_033, 1_000_037, 1_000_039} {
		if _, err := l.Restrict(t.Context(), linearForm([]int64{1}), prime); errors.Is(err, ErrOverflow) {
			return
		}
	}
	t.Errorf("Restrict never returned ErrOverflow; basis = %v", l.basis)
}
