package mesh

import (
	"context"
	"fmt"
	"image/color"
	"iter"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/scene"
	"grid3d/scene/figure/internal/textfmt"
	"grid3d/scene/internal/screen"
)

const (
	// Above these shape counts, in order, a scene gets a lower resolution, is not split into named objects, and is
	// rejected.
	maxHighResolutionShapes = 2000
	maxNamedShapes          = 10_000
	maxShapes               = 1_000_000

	lineRadius = 0.0009 // the scene-space radius of a line with Radius 1
)

// Kind is the geometric primitive of a Solid.
type Kind uint8

// The kinds of Solid.
const (
	Sphere   Kind = iota
	Capsule       // hemispherical caps
	Cylinder      // flat caps, so it can be scaled along its axis
	Cube          // axis-aligned
	Cone          // at the midpoint of its segment
	Polygon       // planar
)

// Solid is one shape of a scene, with its radius in scene space.
type Solid struct {
	Group    string // such as "edges"
	Name     string // of its object, which consecutive solids may share
	Colour   color.NRGBA
	Kind     Kind
	From, To scene.Vec // equal for a Sphere or a Cube
	Radius   float64
	Corners  []scene.Vec // of a Polygon
}

// Resolution sets the number of segments that approximate curved surfaces.
type Resolution struct{ sphereSegments, tubeSegments, capRings int }

// HighResolution suits small scenes, and any scene whose solids instance shared meshes.
var HighResolution = Resolution{24, 12, 2}

// SelectResolution returns HighResolution, or a lower resolution that bounds the file size if s is large.
func SelectResolution(s *scene.Scene) Resolution {
	if screen.CountShapes(s) > maxHighResolutionShapes {
		return Resolution{8, 4, 1}
	}
	return HighResolution
}

// Tessellate returns the mesh of s at the given resolution.
func (s Solid) Tessellate(resolution Resolution) Mesh {
	switch s.Kind {
	case Sphere:
		return newCapsule(s.From, s.From, s.Radius, resolution.sphereSegments, resolution.sphereSegments/4)
	case Capsule:
		return newCapsule(s.From, s.To, s.Radius, resolution.tubeSegments, resolution.capRings)
	case Cylinder:
		return newCylinder(s.From, s.To, s.Radius, resolution.tubeSegments)
	case Cube:
		return newCube(s.From, s.Radius)
	case Cone:
		return newCone(s.From, s.To, s.Radius, resolution.tubeSegments)
	default:
		return newPolygon(s.Corners)
	}
}

// HasNamedObjects reports whether s is small enough for each item to be a separate named object.
func HasNamedObjects(s *scene.Scene) bool { return screen.CountShapes(s) <= maxNamedShapes }

// ForEachSolid calls visit for each solid of s and reports progress. It returns an error if ctx is cancelled or s has
// more than maxShapes shapes.
func ForEachSolid(ctx context.Context, s *scene.Scene, onProgress func(float64), visit func(Solid)) error {
	if screen.CountShapes(s) > maxShapes {
		return fmt.Errorf("shape count %d exceeds the mesh limit of %d", screen.CountShapes(s), maxShapes)
	}
	count := 0
	for solid := range enumerateSolids(s) {
		if count%1024 == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			onProgress(min(1, float64(count)/float64(screen.CountShapes(s)+1)))
		}
		count++
		if solid.Kind != Cone || r3.Norm(r3.Sub(solid.To, solid.From)) > 0 {
			visit(solid)
		}
	}
	return ctx.Err()
}

func enumerateSolids(s *scene.Scene) iter.Seq[Solid] {
	fromTube := func(kind Kind, t scene.Tube) Solid {
		name := [...]string{"guide", "vertex", "edge", "bend", "rod", "fault"}[t.Item.Kind]
		if t.Item.Kind != scene.NoItem && HasNamedObjects(s) {
			name = fmt.Sprintf("%s_%d", name, t.Item.Index)
		}
		group := [...]string{"guides", "vertices", "edges", "bends", "rods", "faults"}[t.Item.Kind]
		return Solid{group, name, t.Colour, kind, t.From, t.To, float64(t.Radius) * s.Unit, nil}
	}
	fromSphere := func(kind Kind, b scene.Sphere) Solid {
		return fromTube(kind, scene.Tube{
			From: b.Centre, To: b.Centre, Radius: b.Radius, Colour: b.Colour, Item: b.Item,
		})
	}
	return func(yield func(Solid) bool) {
		_ = yieldAll(s.Balls, yield, func(b scene.Sphere) Solid {
			return fromSphere(Sphere, b)
		}) && yieldAll(s.Tubes, yield, func(t scene.Tube) Solid {
			return fromTube(Capsule, t)
		}) && yieldAll(s.Cubes, yield, func(b scene.Sphere) Solid {
			return fromSphere(Cube, b)
		}) && yieldAll(s.Arrows, yield, func(t scene.Tube) Solid {
			return Solid{"arrows", "arrowheads", t.Colour, Cone, t.From, t.To, float64(t.Radius) * s.Unit, nil}
		}) && yieldAll(s.Lines, yield, func(t scene.Tube) Solid {
			return Solid{"guides", "lines", t.Colour, Capsule, t.From, t.To, lineRadius * float64(t.Radius), nil}
		}) && yieldAll(s.Polygons, yield, func(p scene.Polygon) Solid {
			return Solid{Group: "faces", Name: "panels", Colour: p.Colour, Kind: Polygon, Corners: p.Corners}
		}) && yieldAll(s.Rings, yield, func(b scene.Sphere) Solid {
			b.Colour.A, b.Radius = 128, 1.6*b.Radius // a ring needs a viewpoint, so use a translucent sphere
			return fromSphere(Sphere, b)
		})
	}
}

// yieldAll yields toSolid of each of shapes. It returns false if yield stopped the iteration.
func yieldAll[T scene.Sphere | scene.Tube | scene.Polygon](
	shapes []T, yield func(Solid) bool, toSolid func(T) Solid,
) bool {
	for _, shape := range shapes {
		if !yield(toSolid(shape)) {
			return false
		}
	}
	return true
}

// ToYUp converts v from scene space to the y-up coordinates of OBJ and glTF.
func ToYUp(v scene.Vec) scene.Vec { return scene.Vec{X: v.X, Y: v.Z, Z: -v.Y} }

// ToLinearRGB converts c to linear RGB, as glTF and Blender expect.
func ToLinearRGB(c color.NRGBA) (rgb [3]float64) {
	for i, channel := range [3]uint8{c.R, c.G, c.B} {
		rgb[i] = math.Pow(float64(channel)/255, 2.2)
	}
	return rgb
}

// MaterialName returns the name of the material with colour c.
func MaterialName(c color.NRGBA) string { return fmt.Sprintf("colour_%s%02X", textfmt.Hex(c), c.A) }
