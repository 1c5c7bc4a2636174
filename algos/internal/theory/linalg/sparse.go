package linalg

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// maxFactorisationCost limits the cost of one factorisation. Above it, as on an expander, conjugate gradients are
// faster.
const maxFactorisationCost = 100_000_000

type matrixEntry struct {
	i, j  int
	value float64
}

// Matrix is a sparse symmetric matrix, built by adding to its entries.
type Matrix struct {
	diagonal    []float64
	offDiagonal []matrixEntry

	analysed, factorised bool
	factors              *ldlFactors // nil if the factors would be too dense
	operationCount       int
}

// NewMatrix returns the n × n zero matrix.
func NewMatrix(n int) *Matrix { return &Matrix{diagonal: make([]float64, n)} }

// Add adds value to the entry (i, j), which is also (j, i).
func (m *Matrix) Add(i, j int, value float64) {
	m.factorised = false
	if i == j {
		m.diagonal[i] += value
	} else {
		m.offDiagonal = append(m.offDiagonal, matrixEntry{i, j, value})
	}
}

// AddSpring adds the Laplacian of the edge (i, j) with the given weight.
func (m *Matrix) AddSpring(i, j int, weight float64) {
	m.Add(i, i, weight)
	m.Add(j, j, weight)
	m.Add(i, j, -weight)
}

// Clear zeroes the matrix but keeps its elimination order, so the sparsity pattern must not grow after a Solve.
func (m *Matrix) Clear() {
	clear(m.diagonal)
	m.offDiagonal, m.factorised = m.offDiagonal[:0], false
}

// OperationCount returns the approximate number of multiplications so far, for callers with a step limit.
func (m *Matrix) OperationCount() int { return m.operationCount }

// Solve returns x with Mx = b. It fails only if ctx ends; a singular matrix gives values that are not finite.
func (m *Matrix) Solve(ctx context.Context, b []float64) ([]float64, error) {
	if !m.analysed {
		pattern := make([]model.Edge, len(m.offDiagonal))
		for k, entry := range m.offDiagonal {
			pattern[k] = model.Edge{Source: entry.i, Target: entry.j}
		}
		maxCost := min(maxFactorisationCost, 3000*len(pattern))
		if order, ok := graphalg.EliminateMinDegree(ctx, model.NewGraph(len(b), pattern), maxCost); ok {
			m.factors = newLDLFactors(order)
		}
		m.analysed = ctx.Err() == nil
	}
	if m.factors == nil {
		return m.solveIteratively(ctx, b)
	}
	if !m.factorised {
		m.operationCount += m.factors.factorise(m)
		m.factorised = true
	}
	m.operationCount += 2 * m.factors.nonZeroCount
	return m.factors.solve(b), ctx.Err()
}

// ldlFactors is a sparse L·D·Lᵀ factorisation, with the unknowns numbered in elimination order.
type ldlFactors struct {
	rank         []int
	rows         [][]int      // by column: ascending rows of L's entries below the diagonal
	values       [][]float64  // by column: the values of those entries
	rowEntries   [][]entryRef // by row: the locations of its entries
	pivots       []float64
	nonZeroCount int
}

type entryRef struct{ column, index int }

func newLDLFactors(e graphalg.Elimination) *ldlFactors {
	n := len(e.Order)
	f := &ldlFactors{
		rank: graphalg.Ranks(e.Order), rows: make([][]int, n), values: make([][]float64, n),
		rowEntries: make([][]entryRef, n), pivots: make([]float64, n), nonZeroCount: n,
	}
	for column, v := range e.Order {
		rows := make([]int, len(e.LaterNeighbours[v]))
		for i, w := range e.LaterNeighbours[v] {
			rows[i] = f.rank[w]
		}
		slices.Sort(rows)
		for index, row := range rows {
			f.rowEntries[row] = append(f.rowEntries[row], entryRef{column, index})
		}
		f.rows[column], f.values[column] = rows, make([]float64, len(rows))
		f.nonZeroCount += len(rows)
	}
	return f
}

// factorise computes the numeric factorisation of m, and returns the number of multiplications.
func (f *ldlFactors) factorise(m *Matrix) (operationCount int) {
	for v, rank := range f.rank {
		f.pivots[rank] = m.diagonal[v]
		clear(f.values[rank])
	}
	for _, entry := range m.offDiagonal {
		column, row := min(f.rank[entry.i], f.rank[entry.j]), max(f.rank[entry.i], f.rank[entry.j])
		index, _ := slices.BinarySearch(f.rows[column], row)
		f.values[column][index] += entry.value
	}
	update := make([]float64, len(f.rank))
	for j, rows := range f.rows {
		for _, entry := range f.rowEntries[j] {
			values := f.values[entry.column][entry.index:]
			multiplier := values[0] * f.pivots[entry.column]
			for k, row := range f.rows[entry.column][entry.index:] {
				update[row] += multiplier * values[k]
			}
			operationCount += len(values)
		}
		f.pivots[j] -= update[j]
		for k, row := range rows {
			f.values[j][k] = (f.values[j][k] - update[row]) / f.pivots[j]
			update[row] = 0
		}
	}
	return operationCount
}

func (f *ldlFactors) solve(b []float64) []float64 {
	y, x := make([]float64, len(b)), make([]float64, len(b))
	for v, rank := range f.rank {
		y[rank] = b[v]
	}
	for j, rows := range f.rows {
		for k, row := range rows {
			y[row] -= f.values[j][k] * y[j]
		}
	}
	for j, rows := range slices.Backward(f.rows) {
		y[j] /= f.pivots[j]
		for k, row := range rows {
			y[j] -= f.values[j][k] * y[row]
		}
	}
	for v, rank := range f.rank {
		x[v] = y[rank]
	}
	return x
}

// solveIteratively solves Mx = b by conjugate gradients with a diagonal (Jacobi) preconditioner.
func (m *Matrix) solveIteratively(ctx context.Context, b []float64) ([]float64, error) {
	const squaredTolerance = 1e-22
	n := len(b)
	x, residual, product := make([]float64, n), slices.Clone(b), make([]float64, n)
	preconditioned := floats.DivTo(make([]float64, n), residual, m.diagonal)
	direction, rho := slices.Clone(preconditioned), floats.Dot(residual, preconditioned)
	threshold := rho * squaredTolerance
	for iteration := 0; rho > threshold && iteration < 10*n && ctx.Err() == nil; iteration++ {
		floats.MulTo(product, m.diagonal, direction)
		for _, entry := range m.offDiagonal {
			product[entry.i] += entry.value * direction[entry.j]
			product[entry.j] += entry.value * direction[entry.i]
		}
		alpha, prevRho := rho/floats.Dot(direction, product), rho
		floats.AddScaled(x, alpha, direction)
		floats.AddScaled(residual, -alpha, product)
		rho = floats.Dot(residual, floats.DivTo(preconditioned, residual, m.diagonal))
		floats.AddScaledTo(direction, preconditioned, rho/prevRho, direction)
		m.operationCount += 2*len(m.offDiagonal) + 4*n
	}
	return x, ctx.Err()
}
