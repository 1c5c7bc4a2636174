package hiddenline

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/internal/budget"
	"grid3d/scene"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/screen"
)

const minShadedRadius = 2.5 // spheres with a smaller radius are filled flat

// MarkerScale is the radius of a vertex marker in line art, relative to that of its sphere.
const MarkerScale = 0.8

// sprite is a sphere, cube or arrowhead: a small solid treated as having a single depth.
type sprite struct {
	position    scene.Vec
	centre      displaylist.Point
	depth       float64
	radius      float64 // of an approximate bounding disc, in screen space
	sceneRadius float64 // radius in scene space
	item        scene.Item
	isArrow     bool
	shapes      []displaylist.Shape
	overlays    []displaylist.Shape // the sections of tubes that occlude it
}

// buildVertexShapes returns the shapes of a vertex in the style of s, with a dashed ring if it has a dash pattern.
func buildVertexShapes(s *scene.Scene, disc displaylist.Disc) []displaylist.Shape {
	shapes, marker := []displaylist.Shape{disc}, s.MarkerOf(disc.Item)
	if s.Theme.LineArt {
		shapes = displaylist.BuildMarker(disc, marker)
	}
	if dash := s.DashOf(disc.Item); dash != "" {
		ring := displaylist.Ring{
			Centre: disc.Centre, Radius: 1.6 * disc.Radius, Width: disc.Radius / 6, Colour: marker.Outline,
		}
		shapes = append(shapes, ring.ToStroke().SplitIntoDashes(dash)...)
	}
	return shapes
}

// projectSprites returns the sprites of s from back to front.
// projectSprites returns the sprites of s from back to front. The result is invalid if ctx is done.
func projectSprites(
	ctx context.Context, s *scene.Scene, p *scene.Projection, fog screen.Fog, opacity float64,
) []sprite {
	sprites := make([]sprite, 0, len(s.Balls)+len(s.Cubes)+len(s.Arrows))
	addSprite := func(position scene.Vec, radius float32, item scene.Item) *sprite {
		screenPoint := p.Project(position)
		screenRadius := p.Radius(radius, screenPoint)
		if s.Theme.LineArt {
			screenRadius = MarkerScale * p.Radius(radius, scene.ScreenPoint{Scale: 1})
		}
		sprites = append(sprites, sprite{
			position: position, centre: displaylist.ToPoint(screenPoint), depth: screenPoint.Depth,
			radius: screenRadius, sceneRadius: screenRadius / p.Scale,
			item: item,
		})
		return &sprites[len(sprites)-1]
	}
	for i, sphere := range s.Balls {
		if budget.IsDoneAt(ctx, i) {
			return nil
		}
		b := addSprite(sphere.Centre, sphere.Radius, sphere.Item)
		colour := fog.Apply(s, sphere.Item, sphere.Colour, b.depth)
		if s.IsTopmost(sphere.Item) {
			b.depth -= depthBias
		}
		shaded := b.radius >= minShadedRadius && sphere.Item.Kind != scene.NoItem
		b.shapes = buildVertexShapes(s, displaylist.Disc{
			Centre: b.centre, Radius: b.radius, Colour: colour, Shaded: shaded, Item: sphere.Item,
		})
	}
	faces := screen.CubeFaces(p)
	for i, cube := range s.Cubes {
		if budget.IsDoneAt(ctx, i) {
			return nil
		}
		c := addSprite(cube.Centre, cube.Radius, cube.Item)
		if s.Theme.LineArt {
			c.shapes = []displaylist.Shape{displaylist.Disc{Centre: c.centre, Radius: c.radius, Colour: cube.Colour}}
			continue
		}
		for _, face := range faces {
			corners := make([]displaylist.Point, len(face.Corners))
			for i, offset := range face.Corners {
				corners[i] = r2.Add(c.centre, r2.Scale(c.radius, displaylist.Point{X: offset[0], Y: offset[1]}))
			}
			colour := fog.Apply(s, cube.Item, displaylist.ScaleBrightness(cube.Colour, face.Brightness), c.depth)
			c.shapes = append(c.shapes, displaylist.Polygon{
				Corners: corners, Colour: applyEdgeOpacity(s, cube.Item, colour, opacity),
			})
		}
		c.radius *= 1.5
	}
	for i, arrow := range s.Arrows {
		if budget.IsDoneAt(ctx, i) {
			return nil
		}
		if corners, ok := screen.Arrowhead(p, arrow); ok {
			a := addSprite(r3.Scale(0.5, r3.Add(arrow.From, arrow.To)), arrow.Radius, arrow.Item)
			a.radius, a.isArrow = a.radius*math.Hypot(1, screen.ArrowLength/2), true
			triangle := []displaylist.Point{
				displaylist.ToPoint(corners[0]), displaylist.ToPoint(corners[1]), displaylist.ToPoint(corners[2]),
			}
			colour := applyEdgeOpacity(s, arrow.Item,
				fog.Apply(s, arrow.Item, displaylist.ScaleBrightness(arrow.Colour, 0.85),
					a.depth),
				opacity)
			a.shapes = []displaylist.Shape{displaylist.Polygon{Corners: triangle, Colour: colour}}
		}
	}
	budget.SortStable(ctx, sprites, func(a, b sprite) int {
		return cmp.Compare(b.depth-b.sceneRadius, a.depth-a.sceneRadius)
	})
	return sprites
}
