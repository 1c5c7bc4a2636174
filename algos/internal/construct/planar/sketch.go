package planar

import (
	"context"
	"math"

	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/model"
)

// sketchLayout holds the positions, in the plane y = 0, at which a lesson shows the vertices of a plane graph.
type sketchLayout []model.Point

// newSketchLayout starts from Schnyder's drawing in an equilateral triangle. That has many thin faces, so it applies
// Laplacian smoothing and then local search on energyAt to the inner vertices. No move inverts a face.
func newSketchLayout(t planarity.Triangulation) sketchLayout {
	const side, maxVertexUpdates = 1 << 24, 100_000
	n := t.Order()
	wood, l := t.SchnyderWood(), make(sketchLayout, n)
	for v, weight := range wood.BarycentricCoordinates() {
		up, right := float64(weight[0])/float64(n-1), float64(weight[1])/float64(n-1)
		l[v] = model.Point{int64(side * (right + up/2)), 0, int64(side * up * math.Sqrt(3) / 2)}
	}
	iterationCount := min(150, 1+maxVertexUpdates/n)
	for range iterationCount / 8 {
		for _, v := range wood.Inner {
			l.smoothVertex(t, v)
		}
	}
	for iteration := range iterationCount {
		for _, v := range wood.Inner {
			l.improveVertex(t, v, iteration)
		}
	}
	return l
}

// smoothVertex moves v halfway to the mean of its neighbours, unless that inverts a face. This evens out the layout in
// few iterations.
func (l sketchLayout) smoothVertex(t planarity.Triangulation, v int) {
	var offsetSum model.Point
	for _, w := range t.Graph.Neighbours(v) {
		offsetSum = offsetSum.Add(l[w].Sub(l[v]))
	}
	origin, divisor := l[v], int64(2*t.Graph.Degree(v))
	l[v] = origin.Add(model.Point{offsetSum[model.X] / divisor, 0, offsetSum[model.Z] / divisor})
	if math.IsInf(l.energyAt(t, v), 1) {
		l[v] = origin
	}
}

// improveVertex moves v to the lowest-energy position among four steps along a direction that rotates by the golden
// angle with each iteration, if that is an improvement.
func (l sketchLayout) improveVertex(t planarity.Triangulation, v, iteration int) {
	const goldenAngle = 2.39996
	sin, cos := math.Sincos(goldenAngle * float64(iteration+v))
	origin, best := l[v], l[v]
	minEnergy := l.energyAt(t, v)
	for _, step := range []float64{4, -4, 1, -1} {
		step /= math.Sqrt(minEnergy)
		l[v] = origin.Add(model.Point{int64(step * cos), 0, int64(step * sin)})
		if energy := l.energyAt(t, v); energy < minEnergy {
			best, minEnergy = l[v], energy
		}
	}
	l[v] = best
}

// doubledArea returns twice the signed area of a face. It is positive for an inner face that is not inverted.
func (l sketchLayout) doubledArea(corners [3]int) int64 {
	a, b := l[corners[1]].Sub(l[corners[0]]), l[corners[2]].Sub(l[corners[0]])
	return a[model.X]*b[model.Z] - a[model.Z]*b[model.X]
}

// energyAt returns the weighted sum of the inverse squared sides and heights of the faces at v, or +Inf if one is
// inverted.
func (l sketchLayout) energyAt(t planarity.Triangulation, v int) (sum float64) {
	const vertexPairWeight = 12 // two vertices need more clearance than a vertex and an edge
	for d := range t.Rotation(v) {
		corners := t.Corners(d)
		area := float64(l.doubledArea(corners))
		if area <= 0 {
			return math.Inf(1)
		}
		for i, corner := range corners {
			side := l[corner].Sub(l[corners[(i+1)%3]])
			squaredLength := float64(side[model.X]*side[model.X] + side[model.Z]*side[model.Z])
			sum += squaredLength/(area*area) + vertexPairWeight/squaredLength
		}
	}
	return sum
}

// computeSketchLayout returns a layout of the planar graph g. With fewer than three vertices it is collinear.
func computeSketchLayout(g *model.Graph) sketchLayout {
	if g.Order() < 3 {
		return collinearLayout(g.Order())
	}
	t, _ := planarity.NewTriangulation(context.Background(), g) // fails only on cancellation
	return newSketchLayout(t)
}

// buildDrawing returns the drawing of g at l, with the given vertex levels. level may be nil.
func (l sketchLayout) buildDrawing(g *model.Graph, level []int) *model.Drawing {
	d := model.NewDrawing(g, l)
	for v := range level {
		d.Vertices[v].Level = level[v]
	}
	return d
}

// buildSupergraphDrawing returns the drawing of h, whose first edges are those of g. The added edges have class 1.
func (l sketchLayout) buildSupergraphDrawing(g, h *model.Graph) *model.Drawing {
	d := l.buildDrawing(h, nil)
	d.Classes = []string{"edges of the graph", "added edges"}
	for i := range d.Edges {
		d.Edges[i].Class = 0
		if i >= g.Size() {
			d.Edges[i].Class = 1
		}
	}
	return d
}

// buildPlaneChart converts d, which must lie in the plane y = 0, to a chart with straight links.
func buildPlaneChart(d *model.Drawing, title string) *model.Chart {
	c := lesson.NewChart(d, title, func(v int) (x, y int) {
		return int(d.Vertices[v].At[model.X]), int(d.Vertices[v].At[model.Z])
	})
	for i := range c.Edges {
		c.Edges[i].Arc = false
	}
	return c
}

func collinearLayout(n int) sketchLayout {
	l := make(sketchLayout, n)
	for v := range l {
		l[v][model.Z] = int64(v)
	}
	return l
}
