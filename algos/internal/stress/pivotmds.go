package stress

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/realdrawing"
)

const (
	mdsPivotCount = 30
	// mdsSampleCount is the number of vertices from which the eigenvectors and the scale are estimated.
	mdsSampleCount = 2000
	// mdsJitter is the standard deviation of the noise that separates vertices with equal distances to all pivots.
	mdsJitter = 0.1
)

// placeByPivotMDS sets the positions of the vertices of c by classical scaling of their distances to its pivots.
func (c *component) placeByPivotMDS(positions []r3.Vec, rng *rand.Rand) {
	k, stride := len(c.pivots), len(c.vertices)/mdsSampleCount+1
	sampleCount := (len(c.vertices) + stride - 1) / stride
	row, columnMeans := make([]float64, k), make([]float64, k)
	// computeRow returns the doubly centred squared distances from the vertex with index i to the pivots.
	computeRow := func(i int) []float64 {
		for p := range row {
			d := float64(c.pivots[p].distances[i])
			row[p] = d*d - columnMeans[p]
		}
		floats.AddConst(-floats.Sum(row)/float64(k), row)
		return row
	}
	sums := make([]float64, k)
	for i := range sampleCount {
		floats.Add(sums, computeRow(i*stride))
	}
	floats.ScaleTo(columnMeans, 1/float64(sampleCount), sums)
	samples := mat.NewDense(sampleCount, k, nil)
	for i := range sampleCount {
		samples.SetRow(i, computeRow(i*stride))
	}
	var gram mat.SymDense
	gram.SymOuterK(1, samples.T())
	var eigen mat.EigenSym
	axes := [3][]float64{make([]float64, k), make([]float64, k), make([]float64, k)}
	if eigen.Factorize(&gram, true) {
		var vectors mat.Dense
		eigen.VectorsTo(&vectors)
		values := eigen.Values(nil)
		for axis := range axes {
			// An eigenvalue is proportional to the fourth power of the extent along its axis, and the projection to the
			// second power.
			value := max(values[k-1-axis], 1e-9*values[k-1], 1e-9)
			floats.Scale(math.Pow(value, -0.25), mat.Col(axes[axis], k-1-axis, &vectors))
		}
	}
	for i, v := range c.vertices {
		row := computeRow(i)
		positions[v] = r3.Vec{X: floats.Dot(row, axes[0]), Y: floats.Dot(row, axes[1]), Z: floats.Dot(row, axes[2])}
	}
	var sum, squares float64
	for _, p := range c.pivots {
		for i := 0; i < len(c.vertices); i += stride {
			ratio := Distance(positions[c.vertices[i]], positions[p.vertex]) / float64(max(1, p.distances[i]))
			sum, squares = sum+ratio, squares+ratio*ratio
		}
	}
	for _, v := range c.vertices {
		positions[v] = r3.Add(r3.Scale(sum/(squares+1e-12), positions[v]), realdrawing.RandomVector(rng, mdsJitter))
	}
}
