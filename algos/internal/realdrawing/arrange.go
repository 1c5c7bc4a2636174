package realdrawing

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// Arrange aligns the principal axes of each component, and packs the components side by side.
func (d *Drawing) Arrange() {
	for _, vertices := range d.Components {
		d.alignPrincipalAxes(vertices)
	}
	d.packComponents()
}

// applyTransform applies transform to vertices in the drawing and in its snapshots.
func (d *Drawing) applyTransform(vertices []int, transform func(r3.Vec) r3.Vec) {
	for _, positions := range append(d.Snapshots[:], d.Positions) {
		if positions == nil {
			continue
		}
		for _, v := range vertices {
			positions[v] = transform(positions[v])
		}
	}
}

// alignPrincipalAxes centres a component, and rotates its major principal axis to x and its minor one to y, the viewing
// direction.
func (d *Drawing) alignPrincipalAxes(vertices []int) {
	if len(vertices) == 1 {
		return
	}
	var centre r3.Vec
	for _, v := range vertices {
		centre = r3.Add(centre, r3.Scale(1/float64(len(vertices)), d.Positions[v]))
	}
	var xx, xy, xz, yy, yz, zz float64
	for _, v := range vertices {
		p := r3.Sub(d.Positions[v], centre)
		xx, xy, xz, yy, yz, zz = xx+p.X*p.X, xy+p.X*p.Y, xz+p.X*p.Z, yy+p.Y*p.Y, yz+p.Y*p.Z, zz+p.Z*p.Z
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(3, []float64{xx, xy, xz, xy, yy, yz, xz, yz, zz}), true) {
		return
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	axis := func(i int) r3.Vec { return r3.Vec{X: vectors.At(0, i), Y: vectors.At(1, i), Z: vectors.At(2, i)} }
	minorAxis, middleAxis, majorAxis := axis(0), axis(1), axis(2)
	d.applyTransform(vertices, func(p r3.Vec) r3.Vec {
		p = r3.Sub(p, centre)
		return r3.Vec{X: r3.Dot(p, majorAxis), Y: r3.Dot(p, minorAxis), Z: r3.Dot(p, middleAxis)}
	})
}

// The distance between packed components, and the ratio of width to height that the packing aims for.
const (
	componentSpacing  = 1.0
	targetAspectRatio = 4.0 / 3
)

// packComponents arranges the components in the xz-plane by shelf packing in order of decreasing height, so that none
// occludes another in the front view.
func (d *Drawing) packComponents() {
	type rectangle struct {
		vertices                 []int
		left, top, width, height float64
	}
	rectangles := make([]rectangle, len(d.Components))
	area, shelfWidth := 0.0, 0.0
	for i, vertices := range d.Components {
		left, right, bottom, top := math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)
		for _, v := range vertices {
			p := d.Positions[v]
			left, right, bottom, top = min(left, p.X), max(right, p.X), min(bottom, p.Z), max(top, p.Z)
		}
		margin := d.RelativeMargin * (max(right-left, top-bottom) + componentSpacing) / 2
		left, right, bottom, top = left-margin, right+margin, bottom-margin, top+margin
		rectangles[i] = rectangle{vertices, left, top, right - left + componentSpacing, top - bottom + componentSpacing}
		area, shelfWidth = area+rectangles[i].width*rectangles[i].height, max(shelfWidth, rectangles[i].width)
	}
	shelfWidth = max(shelfWidth, math.Sqrt(area*targetAspectRatio))
	slices.SortStableFunc(rectangles, func(a, b rectangle) int { return cmp.Compare(b.height, a.height) })
	var x, z, shelfHeight float64
	for _, p := range rectangles {
		if x+p.width/2 > shelfWidth {
			x, z, shelfHeight = 0, z-shelfHeight, 0
		}
		shelfHeight = max(shelfHeight, p.height)
		offset := r3.Vec{X: x - p.left, Z: z - p.top - (shelfHeight-p.height)/2}
		d.applyTransform(p.vertices, func(position r3.Vec) r3.Vec { return r3.Add(position, offset) })
		x += p.width
	}
}
