package scene

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/internal/exact"
	"grid3d/internal/rgb"
	"grid3d/model"
)

// The extents of mirror planes and axes, as multiples of those of the vertices, and the minimum in scene space.
const (
	mirrorExtent, axisExtent = 1.08, 1.12
	minSymmetryExtent        = 0.25
)

// With more than maxProminentGuides mirrors they have no outlines, and with more axes the twofold ones are faint and
// unlabelled.
const maxProminentGuides = 5

// addSymmetries adds the mirror planes and the rotation axes with their orders, or the centre if there are neither.
func (b *builder) addSymmetries() {
	frame := b.Scene.Frame
	group := generatePointGroup(b.drawing.Symmetries)
	toSceneVector := func(steps [3]float64) Vec {
		return Vec{X: steps[0] * frame.Step[0], Y: steps[1] * frame.Step[1], Z: steps[2] * frame.Step[2]}
	}
	// The fixed point nearest to the centre of the box is the midpoint of those nearest to two opposite corners.
	nearestFixedPoint := func(p model.Point) Vec {
		return r3.Add(frame.Place(p), toSceneVector(group.offsetToCentre(p)))
	}
	centre := lerp(nearestFixedPoint(frame.Box.Min), nearestFixedPoint(frame.Box.Max), 0.5)
	toUnitVector := func(p model.Point) Vec {
		return r3.Unit(toSceneVector([3]float64{float64(p[0]), float64(p[1]), float64(p[2])}))
	}
	mirrors, axes := group.findMirrors(), group.findAxes()
	mirrorColour, lineColour := b.Theme.Face, b.fadeInColour(rgb.Mix(b.Theme.Muted, b.Theme.Background, 0.25))
	mirrorColour.A = uint8(float64(mirrorColour.A) * b.progress * 1.7 / math.Sqrt(float64(max(1, len(mirrors)))))
	for _, m := range mirrors {
		corners := b.outlineMirror(centre, m, toUnitVector(m[0]), toUnitVector(m[1]))
		b.Polygons = append(b.Polygons, Polygon{corners, mirrorColour})
		if len(mirrors) <= maxProminentGuides {
			outlineColour := b.fadeInColour(rgb.Mix(b.Theme.Colour(0), b.Theme.Background, 0.6))
			for i, corner := range corners {
				b.Lines = append(b.Lines, Tube{
					From: corner, To: corners[(i+1)%len(corners)], Radius: 0.9, Colour: outlineColour,
				})
			}
		}
	}
	for _, axis := range axes {
		direction := toUnitVector(axis.direction)
		line := Tube{
			From: r3.Add(centre, b.findReach(centre, r3.Scale(-1, direction), axisExtent)),
			To:   r3.Add(centre, b.findReach(centre, direction, axisExtent)), Radius: 1.3, Colour: lineColour,
		}
		if len(axes) > maxProminentGuides && axis.order == 2 {
			line.Radius, line.Colour = 0.8, b.fadeInColour(b.Theme.Faint)
		} else {
			b.addGuideLabel(strconv.Itoa(axis.order)+"-fold", line.To)
		}
		b.Lines = append(b.Lines, line)
	}
	if len(mirrors) == 0 && len(axes) == 0 && len(group) > 1 {
		b.addCrossMarker(centre)
		b.addGuideLabel("centre", centre)
	}
}

// findReach returns the vector along the unit vector direction whose length is factor times the extent of the vertices
// from centre.
func (b *builder) findReach(centre, direction Vec, factor float64) Vec {
	reach := minSymmetryExtent
	for i := range b.drawing.Vertices {
		reach = max(reach, r3.Dot(r3.Sub(b.Scene.Frame.Place(b.drawing.Vertices[i].At), centre), direction))
	}
	return r3.Scale(factor*reach, direction)
}

// outlineMirror returns the convex hull of the vertices' projections onto a mirror plane, slightly enlarged, or a
// rectangle if that has no area. The plane contains centre and the directions of mirror, which are u and v in scene
// space.
func (b *builder) outlineMirror(centre Vec, mirror [2]model.Point, u, v Vec) (corners []Vec) {
	projections := make([]model.Point, len(b.drawing.Vertices)) // z is the vertex's index
	for i := range projections {
		projections[i][model.Z] = int64(i)
		for axis, c := range b.drawing.Vertices[i].At.Sub(b.Scene.Frame.Box.Min) {
			projections[i][model.X] += c * mirror[0][axis]
			projections[i][model.Y] += c * mirror[1][axis]
		}
	}
	for _, p := range exact.ConvexHull(projections) {
		offset := r3.Scale(mirrorExtent, r3.Sub(b.Scene.Frame.Place(b.drawing.Vertices[p[model.Z]].At), centre))
		corners = append(corners,
			r3.Add(centre, r3.Add(r3.Scale(r3.Dot(offset, u), u), r3.Scale(r3.Dot(offset, v), v))))
	}
	if len(corners) >= 3 {
		return corners
	}
	corners = nil
	for _, signs := range [4][2]float64{{1, 1}, {1, -1}, {-1, -1}, {-1, 1}} {
		corners = append(corners, r3.Add(centre, r3.Add(b.findReach(centre, r3.Scale(signs[0], u), mirrorExtent),
			b.findReach(centre, r3.Scale(signs[1], v), mirrorExtent))))
	}
	return corners
}

// pointGroup is a group of isometries of the grid. It has one element for each matrix, so at most 48.
type pointGroup []model.Symmetry

// generatePointGroup returns the closure of generators under composition. It skips invalid generators.
func generatePointGroup(generators []model.Symmetry) pointGroup {
	group := pointGroup{{Matrix: [3][3]int64{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}}
	for i := 0; i < len(group); i++ {
		for _, g := range generators {
			next := composeSymmetries(g, group[i])
			hasSameMatrix := func(s model.Symmetry) bool { return s.Matrix == next.Matrix }
			if g.Valid() && !slices.ContainsFunc(group, hasSameMatrix) {
				group = append(group, next)
			}
		}
	}
	return group
}

func composeSymmetries(second, first model.Symmetry) model.Symmetry {
	product := model.Symmetry{Shift: second.Apply(first.Shift)}
	for i := range 3 {
		for j := range 3 {
			for k := range 3 {
				product.Matrix[i][j] += second.Matrix[i][k] * first.Matrix[k][j]
			}
		}
	}
	return product
}

// offsetToCentre returns the vector from p to the centroid of its orbit, which every element of g fixes.
func (g pointGroup) offsetToCentre(p model.Point) (offset [3]float64) {
	for _, s := range g {
		for axis, step := range s.Apply(p).Sub(p) {
			offset[axis] += float64(step) / float64(len(g))
		}
	}
	return offset
}

// symmetryDirections are the directions that an isometry of the grid can fix: the axes, the face diagonals and the
// space diagonals.
var symmetryDirections = []model.Point{
	{1, 0, 0}, {0, 1, 0}, {0, 0, 1},
	{1, 1, 0}, {1, -1, 0}, {1, 0, 1}, {-1, 0, 1}, {0, 1, 1}, {0, -1, 1},
	{1, 1, 1}, {-1, 1, 1}, {1, -1, 1}, {-1, -1, 1},
}

// findFixedDirections returns the symmetryDirections that s fixes: all for the identity, one for a rotation, four for a
// reflection.
func findFixedDirections(s model.Symmetry) []model.Point {
	s.Shift = model.Point{}
	return slices.DeleteFunc(slices.Clone(symmetryDirections), func(p model.Point) bool { return s.Apply(p) != p })
}

// findMirrors returns two perpendicular directions in each mirror plane of g.
func (g pointGroup) findMirrors() (mirrors [][2]model.Point) {
	for _, s := range g[1:] {
		if directions := findFixedDirections(s); len(directions) > 1 {
			mirrors = append(mirrors, [2]model.Point(directions))
		}
	}
	return mirrors
}

// rotationAxis is an axis of rotational symmetry.
type rotationAxis struct {
	direction model.Point
	order     int
}

// findAxes returns the rotation axes of g.
func (g pointGroup) findAxes() (axes []rotationAxis) {
	rotationCounts := map[model.Point]int{}
	for _, s := range g {
		if directions := findFixedDirections(s); len(directions) == 1 {
			rotationCounts[directions[0]]++
		}
	}
	for _, direction := range symmetryDirections {
		if rotationCounts[direction] > 0 {
			axes = append(axes, rotationAxis{direction, 1 + rotationCounts[direction]})
		}
	}
	return axes
}
