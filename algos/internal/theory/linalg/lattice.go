// Package linalg provides the linear algebra that gonum lacks.
//
// Matrix solves sparse symmetric positive definite systems, such as Laplacians, in floating point; gonum's mat has only
// dense and banded matrices. SpringNetwork uses it for barycentric layouts.
//
// Lattice maintains a reduced basis of the integer solutions of linear equations and congruences, and finds solutions
// near a given point, by Lenstra–Lenstra–Lovász (LLL) reduction and Babai's nearest plane algorithm. Floating point
// only selects the basis operations. The operations are exact, so every vector is an exact solution.
package linalg

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"

	"grid3d/internal/budget"
)

// ErrOverflow reports that a basis entry would exceed 64 bits.
var ErrOverflow = errors.New("lattice basis entries exceed 64 bits")

// Lattice is a lattice of integer vectors. Its zero value has dimension 0.
type Lattice struct {
	// Coordinate 0 is reserved for the value of the linear form during Restrict.
	basis            []basisVector
	weights          []float64
	isOrthogonalised bool // the Gram–Schmidt data match the basis
	operationCount   int
}

type basisVector struct {
	entries     []int64
	maxEntry    float64   // upper bound on the absolute value of an entry
	projections []float64 // components along the directions of the basis vectors up to this one
	direction   []float64 // unit Gram–Schmidt vector
}

// AddCoordinate adds an unconstrained coordinate, which is multiplied by weight in the norm.
func (l *Lattice) AddCoordinate(weight float64) {
	if l.weights == nil {
		l.weights = []float64{0}
	}
	l.weights, l.isOrthogonalised = append(l.weights, weight), false
	for i := range l.basis {
		l.basis[i].entries = append(l.basis[i].entries, 0)
	}
	unit := make([]int64, len(l.weights))
	unit[len(unit)-1] = 1
	l.basis = append(l.basis, basisVector{entries: unit})
}

// Rank returns the number of basis vectors.
func (l *Lattice) Rank() int { return len(l.basis) }

// OperationCount returns the approximate number of multiplications so far, for callers with a step limit.
func (l *Lattice) OperationCount() int { return l.operationCount }

// Generator is the basis vector that Restrict removed. Value is the linear form's value on it, and has the smallest
// non-zero magnitude on the old lattice. Vector and the new lattice together generate the old one. If no vector was
// removed, Value is 0.
type Generator struct {
	Vector []int64
	Value  int64
}

// Restrict reduces l to the sublattice on which the linear form is a multiple of modulus, or is 0 if modulus is 0.
// After an error, l is invalid.
func (l *Lattice) Restrict(ctx context.Context, form func([]int64) *big.Int, modulus int64) (Generator, error) {
	// The form's value becomes coordinate 0, whose weight grows in stages small enough for floating-point precision.
	const weightFactor, maxStages = 1 << 14, 16
	weight := math.Inf(1)
	for _, v := range l.basis {
		value := form(v.entries[1:])
		if modulus != 0 {
			value.Rem(value, big.NewInt(modulus))
		}
		if value.BitLen() > 61 {
			return Generator{}, ErrOverflow
		}
		if value.Sign() != 0 {
			length := floats.Norm(l.applyWeights(v.entries, nil), 2)
			v.entries[0] = value.Int64()
			weight = min(weight, length/math.Abs(float64(v.entries[0])))
		}
	}
	violates := func(v basisVector) bool { return v.entries[0] != 0 }
	if !slices.ContainsFunc(l.basis, violates) {
		return Generator{}, budget.Poll(ctx)
	}
	if modulus != 0 {
		l.basis = slices.Insert(l.basis, 0, basisVector{entries: make([]int64, len(l.weights))})
		l.basis[0].entries[0] = modulus
	}
	for range maxStages {
		weight *= weightFactor
		l.weights[0] = weight
		if err := l.reduce(ctx); err != nil {
			return Generator{}, err
		}
		first := slices.IndexFunc(l.basis, violates)
		if !slices.ContainsFunc(l.basis[first+1:], violates) {
			removed := l.basis[first].entries
			l.basis = slices.Delete(l.basis, first, first+1)
			return Generator{removed[1:], removed[0]}, nil
		}
	}
	return Generator{}, ErrOverflow
}

// NearestVector returns a lattice vector near the finite point target, by Babai's nearest plane algorithm.
func (l *Lattice) NearestVector(target []float64) []big.Int {
	if !l.isOrthogonalised {
		l.orthogonalise()
	}
	residual := floats.MulTo(make([]float64, len(l.weights)), append([]float64{0}, target...), l.weights)
	projections := removeProjections(residual, l.basis, nil)
	sum := make([]big.Int, len(target))
	var multiplier, product big.Int
	for i, v := range slices.Backward(l.basis) {
		coefficient := math.Round(projections[i] / v.projections[i])
		if coefficient == 0 || math.IsNaN(coefficient) || math.IsInf(coefficient, 0) {
			continue
		}
		floats.AddScaled(projections[:i+1], -coefficient, v.projections)
		big.NewFloat(coefficient).Int(&multiplier)
		for k, entry := range v.entries[1:] {
			sum[k].Add(&sum[k], product.Mul(product.SetInt64(entry), &multiplier))
		}
	}
	return sum
}

// applyWeights returns entries multiplied by the coordinate weights, reusing buffer.
func (l *Lattice) applyWeights(entries []int64, buffer []float64) []float64 {
	buffer = buffer[:0]
	for k, entry := range entries {
		buffer = append(buffer, float64(entry)*l.weights[k])
	}
	return buffer
}

// removeProjections subtracts from residual its component along each direction of basis in turn, and returns those
// components, reusing buffer.
func removeProjections(residual []float64, basis []basisVector, buffer []float64) []float64 {
	buffer = buffer[:0]
	for i := range basis {
		component := floats.Dot(residual, basis[i].direction)
		floats.AddScaled(residual, -component, basis[i].direction)
		buffer = append(buffer, component)
	}
	return buffer
}

// orthogonalise recomputes the Gram–Schmidt data from the exact basis, which discards accumulated rounding errors.
func (l *Lattice) orthogonalise() {
	for i := range l.basis {
		v := &l.basis[i]
		v.direction = l.applyWeights(v.entries, v.direction)
		v.projections = removeProjections(v.direction, l.basis[:i], v.projections)
		length := math.Sqrt(floats.Dot(v.direction, v.direction))
		floats.Scale(1/length, v.direction)
		v.projections, v.maxEntry = append(v.projections, length), 0
		for _, entry := range v.entries {
			v.maxEntry = max(v.maxEntry, math.Abs(float64(entry)))
		}
	}
	l.isOrthogonalised = true
	l.operationCount += len(l.basis) * len(l.basis) * len(l.weights) / 3 // discounted: these are vectorised
}

// reduce performs LLL reduction with Lovász constant 0.9.
func (l *Lattice) reduce(ctx context.Context) error {
	const lovasz = 0.9
	l.orthogonalise()
	l.isOrthogonalised = false
	for k, iteration := 1, 1; k < len(l.basis); iteration++ {
		if iteration%4096 == 0 && budget.Poll(ctx) != nil {
			break
		}
		if !l.sizeReduce(k, k-1) {
			return ErrOverflow
		}
		a, b, prevLength := l.basis[k].projections[k-1], l.basis[k].projections[k], l.basis[k-1].projections[k-1]
		if a*a+b*b < lovasz*prevLength*prevLength {
			l.swapVectors(k)
			k = max(1, k-1)
			continue
		}
		for j := k - 2; j >= 0; j-- {
			if !l.sizeReduce(k, j) {
				return ErrOverflow
			}
		}
		l.operationCount += 2 * k
		k++
	}
	return budget.Poll(ctx)
}

// sizeReduce subtracts the nearest integer multiple of vector j from vector k. It returns false if that could overflow.
func (l *Lattice) sizeReduce(k, j int) bool {
	v, w := &l.basis[k], &l.basis[j]
	if math.Abs(v.projections[j]) <= 0.51*math.Abs(w.projections[j]) {
		return true
	}
	coefficient := math.Round(v.projections[j] / w.projections[j])
	if fits := v.maxEntry+math.Abs(coefficient)*w.maxEntry < 1<<62; !fits {
		return false
	}
	floats.AddScaled(v.projections[:j+1], -coefficient, w.projections)
	multiplier, entries := int64(coefficient), v.entries[:len(w.entries)]
	var bits int64
	for i, entry := range w.entries {
		entry = entries[i] - multiplier*entry
		entries[i] = entry
		bits |= entry ^ entry>>63
	}
	v.maxEntry = float64(bits) + 1
	l.operationCount += len(entries) + j/2
	return true
}

// swapVectors swaps basis vectors k − 1 and k, and updates the projections by a Givens rotation.
func (l *Lattice) swapVectors(k int) {
	basis := l.basis
	basis[k-1], basis[k] = basis[k], basis[k-1]
	a, b := basis[k-1].projections[k-1], basis[k-1].projections[k]
	length := math.Sqrt(a*a + b*b)
	cos, sin := a/length, b/length
	basis[k-1].projections = append(basis[k-1].projections[:k-1], length)
	basis[k].projections = append(basis[k].projections, 0)
	for i := k; i < len(basis); i++ {
		pair := basis[i].projections[k-1 : k+1]
		pair[0], pair[1] = cos*pair[0]+sin*pair[1], cos*pair[1]-sin*pair[0]
	}
	l.operationCount += 4 * (len(basis) - k)
}
