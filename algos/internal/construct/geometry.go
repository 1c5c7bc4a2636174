package construct

import (
	"cmp"
	"math"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/exact"
	"grid3d/model"
)

// NewSize returns the size with sides x, y and z, each clamped to at least 1, the extent of one vertex.
func NewSize(x, y, z int) model.Size {
	return model.Size{int64(max(x, 1)), int64(max(y, 1)), int64(max(z, 1))}
}

// NewPoint returns the grid point (x, y, z).
func NewPoint(x, y, z int) model.Point { return model.Point{int64(x), int64(y), int64(z)} }

// CeilDiv returns a/b rounded up, for a ≥ 0 and b > 0.
func CeilDiv(a, b int) int { return (a + b - 1) / b }

// CeilSqrt returns the smallest positive integer whose square is at least n.
func CeilSqrt(n int) int {
	root := 1
	for root*root < n {
		root++
	}
	return root
}

// NewToScaleDrawing returns the straight-line drawing of g at positions, translated so that its box starts at the
// origin, and marked ToScale so that no view scales its axes unequally.
func NewToScaleDrawing(g *model.Graph, positions []model.Point) *model.Drawing {
	d := model.NewDrawing(g, positions)
	origin := d.Box().Min
	for v := range d.Vertices {
		d.Vertices[v].At = positions[v].Sub(origin)
	}
	d.ToScale = true
	return d
}

// NewPlaneGuide returns the rectangle that box projects to in the plane where axis has the given coordinate.
func NewPlaneGuide(box model.Box, axis int, coordinate int64) model.Guide {
	box.Min[axis], box.Max[axis] = coordinate, coordinate
	return model.Guide{Kind: model.GuideRectangle, Points: []model.Point{box.Min, box.Max}}
}

// ModularCurvePoint returns (i, i² mod p, i³ mod p), the point of the moment curve modulo the prime p, for 0 ≤ i < p.
// Any four such points give a Vandermonde determinant that is not zero modulo p, so they are not coplanar.
func ModularCurvePoint(i, p int64) model.Point {
	square := i * i % p
	return model.Point{i, square, square * i % p}
}

// PerturbToGeneralPosition scales positions by p, the smallest prime that is at least their count, and adds
// ModularCurvePoint(v, p) to position v. No four of the results are coplanar, so no straight edges between them cross.
func PerturbToGeneralPosition(positions []model.Point) (perturbed []model.Point, p int64) {
	perturbed, p = make([]model.Point, len(positions)), int64(exact.PrimeAtLeast(len(positions)))
	for v, point := range positions {
		for axis, residue := range ModularCurvePoint(int64(v), p) {
			perturbed[v][axis] = point[axis]*p + residue
		}
	}
	return perturbed, p
}

// PackOnShelves packs rectangles by next-fit decreasing height: in order of decreasing y extent, from left to right, on
// shelves of the given width, which no rectangle may exceed. It returns the minimum corner of each, in the plane z = 0.
func PackOnShelves(sizes []model.Size, width int64) []model.Point {
	order := graphalg.Identity(len(sizes))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sizes[b][model.Y], sizes[a][model.Y]) })
	corners := make([]model.Point, len(sizes))
	var x, y, nextShelfY int64
	for _, i := range order {
		if x+sizes[i][model.X] > width {
			x, y = 0, nextShelfY
		}
		corners[i] = model.Point{x, y, 0}
		x, nextShelfY = x+sizes[i][model.X], max(nextShelfY, y+sizes[i][model.Y])
	}
	return corners
}

// PlaceInConvexPosition returns the n corners of a strictly convex polygon in the plane z = 0, in cyclic order. Its
// sides are the shortest vectors of distinct directions (Jarník, "Über die Gitterpunkte auf konvexen Kurven", 1926), so
// its diameter is O(n^1.5), which is asymptotically optimal. It takes O(n log n) time.
func PlaceInConvexPosition(n int) []model.Point {
	if n == 0 {
		return nil
	}
	sides := listPrimitiveVectors(CeilDiv(n, 2))
	slices.SortFunc(sides, func(a, b model.Point) int { return int(a[model.Y]*b[model.X] - a[model.X]*b[model.Y]) })
	corners := make([]model.Point, 1, 2*len(sides)+1)
	for _, side := range sides {
		corners = append(corners, corners[len(corners)-1].Add(side))
	}
	for _, side := range sides {
		corners = append(corners, corners[len(corners)-1].Sub(side))
	}
	corners = corners[:n]
	minCorner := model.BoxOf(corners[0], corners...).Min
	for i := range corners {
		corners[i] = corners[i].Sub(minCorner)
	}
	return corners
}

// listPrimitiveVectors returns the count primitive vectors of the upper half-plane with the smallest |x| + |y|. They
// are generated in perpendicular pairs, which keeps the polygon close to a circle.
func listPrimitiveVectors(count int) []model.Point {
	directions := []model.Point{{1, 0, 0}, {0, 1, 0}}
	for length := 2; len(directions) < count; length++ {
		for x := CeilDiv(length, 2); x < length; x++ {
			y := length - x
			if exact.GCD(x, y) != 1 {
				continue
			}
			directions = append(directions, NewPoint(x, y, 0), NewPoint(-y, x, 0))
			if x != y {
				directions = append(directions, NewPoint(y, x, 0), NewPoint(-x, y, 0))
			}
		}
	}
	return directions[:count]
}

// ConvexSideBound returns an upper bound on the width and height of PlaceInConvexPosition(n), both about 0.14·n^1.5.
func ConvexSideBound(n int) int { return int(float64(n)*math.Sqrt(float64(n))/5) + 3 }

// RemoveEmptyPlanes replaces each coordinate by its rank, which keeps an orthogonal drawing valid. It also updates the
// guides, which must lie in the box.
func RemoveEmptyPlanes(d *model.Drawing) {
	box := d.Box()
	for axis, side := range box.Size() {
		findRank := newRankFunction(d, axis, box.Min[axis], side)
		for p := range d.Points() {
			p[axis] = findRank(p[axis])
		}
		for _, guide := range d.Guides {
			for i, p := range guide.Points {
				guide.Points[i][axis] = findRank(p[axis])
			}
		}
	}
}

// newRankFunction returns a function that counts the distinct coordinates of d on axis below its argument. They are in
// [low, low + side). It uses a table if side is linear in the size of d, and otherwise sorts them.
func newRankFunction(d *model.Drawing, axis int, low, side int64) func(int64) int64 {
	const maxTableEntriesPerItem = 16
	if side > maxTableEntriesPerItem*int64(len(d.Vertices)+len(d.Edges)) {
		var used []int64
		for p := range d.Points() {
			used = append(used, p[axis])
		}
		slices.Sort(used)
		used = slices.Compact(used)
		return func(coordinate int64) int64 {
			rank, _ := slices.BinarySearch(used, coordinate)
			return int64(rank)
		}
	}
	ranks := make([]int64, side+1)
	for p := range d.Points() {
		ranks[p[axis]-low+1] = 1
	}
	for i := range side {
		ranks[i+1] += ranks[i]
	}
	return func(coordinate int64) int64 { return ranks[coordinate-low] }
}
