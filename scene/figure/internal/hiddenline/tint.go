package hiddenline

import (
	"image/color"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/scene"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/screen"
)

const (
	// Polygons with a lower alpha, which are all except the faces of box vertices, do not tint the shapes behind them.
	minTintAlpha   = 64
	maxTintPairs   = 5_000_000
	planeTolerance = 1e-9
)

// translucentPolygon is a polygon that tints the shapes behind it. Polygons are painted first, so the tint is repainted
// over each such shape.
type translucentPolygon struct {
	colour         color.NRGBA
	halfPlanes     []displaylist.HalfPlane
	origin, normal scene.Vec // a point of its plane, and the unit normal away from the eye
}

func projectTranslucentPolygons(s *scene.Scene, p *scene.Projection) (polygons []translucentPolygon) {
	for _, face := range s.Polygons {
		if face.Colour.A < minTintAlpha || len(face.Corners) < 3 {
			continue
		}
		c, projected := face.Corners, displaylist.ProjectPoints(p, face.Corners)
		orientation := r2.Cross(r2.Sub(projected[1], projected[0]), r2.Sub(projected[2], projected[0]))
		if orientation*orientation < epsilon {
			continue
		}
		normal := r3.Cross(r3.Sub(c[1], c[0]), r3.Sub(c[2], c[0]))
		polygon := translucentPolygon{colour: face.Colour, origin: c[0], normal: r3.Unit(r3.Scale(orientation, normal))}
		for i, from := range projected {
			edge := r2.Sub(projected[(i+1)%len(projected)], from)
			polygon.halfPlanes = append(polygon.halfPlanes, displaylist.HalfPlane{
				Origin: from, Normal: r2.Scale(orientation, displaylist.Perpendicular(edge)),
			})
		}
		polygons = append(polygons, polygon)
		if len(polygons)*screen.CountShapes(s) > maxTintPairs {
			return nil
		}
	}
	return polygons
}

func (polygon translucentPolygon) distanceBehind(point scene.Vec) float64 {
	return r3.Dot(polygon.normal, r3.Sub(point, polygon.origin))
}

func (polygon translucentPolygon) appendTint(
	shapes []displaylist.Shape, outline []displaylist.Point,
) []displaylist.Shape {
	for _, halfPlane := range polygon.halfPlanes {
		outline = halfPlane.Clip(outline)
		if outline == nil {
			return shapes
		}
	}
	return append(shapes, displaylist.Polygon{Corners: outline, Colour: polygon.colour})
}

// appendTintedTube appends parts of the tube, followed by their tints from polygons.
func (pt *projectedTube) appendTintedTube(
	shapes []displaylist.Shape, parts []displaylist.Part, polygons []translucentPolygon,
) []displaylist.Shape {
	shapes = pt.appendTube(shapes, parts)
	for _, polygon := range polygons {
		start, end := polygon.distanceBehind(pt.From), polygon.distanceBehind(pt.To)
		if max(start, end) < planeTolerance {
			continue
		}
		from, to := 0.0, 1.0
		// crossing is the perspective-corrected parameter at which the tube's axis crosses the plane.
		crossing := start * pt.screenPoints[0].Scale / (start*pt.screenPoints[0].Scale - end*pt.screenPoints[1].Scale)
		if start < -planeTolerance {
			from = crossing
		} else if end < -planeTolerance {
			to = crossing
		}
		for _, part := range pt.clipParts(pt.applyDash(parts), from, to) {
			shapes = polygon.appendTint(shapes, part.Outline)
		}
	}
	return shapes
}

// appendTinted appends the sprite's shapes, followed by their tints from polygons.
func (sp *sprite) appendTinted(shapes []displaylist.Shape, polygons []translucentPolygon) []displaylist.Shape {
	shapes = append(shapes, sp.shapes...)
	for _, polygon := range polygons {
		if polygon.distanceBehind(sp.position) < planeTolerance {
			continue
		}
		for _, shape := range sp.shapes {
			if face, ok := shape.(displaylist.Polygon); ok {
				shapes = polygon.appendTint(shapes, face.Corners)
			} else if _, ok := shape.(displaylist.Disc); ok {
				shapes = polygon.appendTint(shapes, displaylist.CircleOutline(sp.centre, sp.radius))
			}
		}
	}
	return shapes
}
