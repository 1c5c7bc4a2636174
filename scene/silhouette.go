package scene

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/model"
)

const (
	// normalCount is the number of sides of a hull. It is a multiple of 4, so that they include those of the image.
	normalCount = 16
	// clearanceFraction is the gap between the shapes and the border or an overlay, as a fraction of the shorter side.
	clearanceFraction = 0.014
	// minClearFraction is the fraction of its size below which a drawing does not shrink to clear the overlays.
	minClearFraction = 0.4
)

// normals holds the outward normals of the sides of a hull, clockwise from the right.
var normals = func() (normals [normalCount]r2.Vec) {
	for i := range normals {
		normals[i].Y, normals[i].X = math.Sincos(2 * math.Pi * float64(i) / normalCount)
	}
	return normals
}()

// hull is a convex polygon around projected points (a k-DOP), with a margin that does not scale with the zoom.
type hull struct {
	supports [normalCount]float64 // the maximum of each normal's dot product with a point
	margins  [normalCount]float64
}

// newHull returns an empty hull. Its margin is a disc of the given radius, swept over padding.
func newHull(radius float64, padding r2.Box) (h hull) {
	for i, normal := range normals {
		h.supports[i], h.margins[i] = math.Inf(-1), radius+computeSupport(padding, normal)
	}
	return h
}

func computeSupport(box r2.Box, normal r2.Vec) float64 {
	return max(normal.X*box.Min.X, normal.X*box.Max.X) + max(normal.Y*box.Min.Y, normal.Y*box.Max.Y)
}

// add extends h to the projection of position, relative to the centre of the image.
func (h *hull) add(p *Projection, position Vec) {
	projected := p.Project(position)
	point := r2.Vec{X: projected.X - p.Width/2, Y: projected.Y - p.Height/2}
	for i := range normals {
		if support := r2.Dot(normals[i], point); support > h.supports[i] {
			h.supports[i] = support
		}
	}
}

// computeMaxFactor returns the largest magnification of h at which its side with the given index is within distance of
// the origin. It is 0 if there is none.
func (h *hull) computeMaxFactor(index int, distance float64) float64 {
	switch space := distance - h.margins[index]; {
	case h.supports[index] > 0:
		return max(0, space/h.supports[index])
	case space > 0:
		return math.Inf(1)
	}
	return 0
}

// silhouette is the outline of a scene in its image. Its first hull contains every shape, and the others are those of
// the parts that need a wider margin.
type silhouette struct {
	SizedScene
	hulls []hull
}

func projectSilhouettes(camera model.Camera, scenes []SizedScene) (silhouettes []silhouette) {
	for _, sized := range scenes {
		p := sized.Scene.Projection(camera, sized.Width, sized.Height)
		silhouettes = append(silhouettes, silhouette{sized, sized.Scene.projectHulls(&p, sized.LabelSize)})
	}
	return silhouettes
}

func (s *Scene) projectHulls(p *Projection, labelSize float64) []hull {
	side := min(p.Width, p.Height)
	// A margin is limited, so that the drawing keeps a part of a small image.
	clearance, em, maxRadius := clearanceFraction*side, min(labelSize, side/20), 0.0
	shapes, spheres := newHull(clearance, r2.Box{}), newHull(0, r2.Box{})
	s.visitBoundingPoints(func(position Vec) { shapes.add(p, position) })
	for _, ball := range s.Balls {
		spheres.add(p, ball.Centre)
		maxRadius = max(maxRadius, p.Radius(ball.Radius, p.Project(ball.Centre)))
	}
	for _, ring := range s.Rings {
		spheres.add(p, ring.Centre)
		maxRadius = max(maxRadius, p.RingRadius(ring.Radius))
	}
	spheres.margins = newHull(clearance+min(maxRadius, 0.4*side), r2.Box{}).margins
	trackNames := newHull(clearance/2, r2.NewBox(-em/2, -1.3*em, em/2, 0))
	hulls := []hull{shapes, spheres}
	for i := range s.Labels {
		switch label := &s.Labels[i]; label.Role {
		case TrackLabel:
			trackNames.add(p, label.Anchors[0])
		case DimensionLabel: // it is below or to the left of the middle of an edge of the box
			width := min(0.3*p.Width, em*(0.6+0.56*float64(len(label.Text.Main))))
			dimension := newHull(clearance/2, r2.NewBox(-width, 0, width/2, 1.7*em))
			for j := 0; j < len(label.Anchors); j += 2 {
				dimension.add(p, lerp(label.Anchors[j], label.Anchors[j+1], 0.5))
			}
			hulls = append(hulls, dimension)
		}
	}
	return append(hulls, trackNames)
}

// centreSilhouettes translates silhouettes so that their common bounding box is centred, and returns its previous
// centre.
func centreSilhouettes(silhouettes []silhouette) (centre r2.Vec) {
	findSupport := func(quadrant int) float64 {
		support := math.Inf(-1)
		for _, s := range silhouettes {
			support = max(support, s.hulls[0].supports[quadrant*normalCount/4])
		}
		return support
	}
	if math.IsInf(findSupport(0), -1) {
		return centre
	}
	centre = r2.Vec{X: (findSupport(0) - findSupport(2)) / 2, Y: (findSupport(1) - findSupport(3)) / 2}
	for _, s := range silhouettes {
		for i := range s.hulls {
			for j, normal := range normals {
				s.hulls[i].supports[j] -= r2.Dot(normal, centre)
			}
		}
	}
	return centre
}

// computeMaxFactor returns the largest magnification at which each of silhouettes, with its origin at shift from the
// centre of its image, is within the image and clear of the overlays. It is positive.
func computeMaxFactor(silhouettes []silhouette, shift r2.Vec) float64 {
	const minFactor = 1e-3
	borderFactor, overlayFactor := math.Inf(1), math.Inf(1)
	for _, s := range silhouettes {
		origin := r2.Add(r2.Vec{X: s.Width / 2, Y: s.Height / 2}, shift)
		for i := range s.hulls {
			h := &s.hulls[i]
			for quadrant, distance := range [4]float64{s.Width - origin.X, s.Height - origin.Y, origin.X, origin.Y} {
				borderFactor = min(borderFactor, h.computeMaxFactor(quadrant*normalCount/4, distance))
			}
			for _, overlay := range s.Overlays {
				separatedFactor := 0.0 // by the best separating axis
				for j, normal := range normals {
					distance := -computeSupport(overlay, r2.Scale(-1, normal)) - r2.Dot(normal, origin)
					separatedFactor = max(separatedFactor, h.computeMaxFactor(j, distance))
				}
				overlayFactor = min(overlayFactor, separatedFactor)
			}
		}
	}
	if math.IsInf(borderFactor, 1) {
		return borderFactor
	}
	return max(minFactor, min(borderFactor, max(overlayFactor, minClearFraction*borderFactor)))
}
