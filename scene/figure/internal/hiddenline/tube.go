package hiddenline

import (
	"cmp"
	"context"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/internal/budget"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/screen"
	"grid3d/scene/internal/style"
)

// edgeRadiusScale makes edges thinner than in the window, to leave space for the gaps.
const edgeRadiusScale = 0.74

// Line art scales edges and rods further, down to the minimum printable width.
const (
	lineArtRadiusScale = 0.62
	minLineArtRadius   = 0.65 // in screen space
	minDashUnit        = 2.0  // the minimum line width used as the unit of a dash pattern
)

// LineArtEdgeScale is the radius of an edge in line art, relative to that in the scene.
const LineArtEdgeScale = edgeRadiusScale * lineArtRadiusScale

// ProjectEdgeRadius returns the radius in screen space of an edge of s with the given radius, at the camera's target.
func ProjectEdgeRadius(s *scene.Scene, p *scene.Projection, radius float32) float64 {
	if s.Theme.LineArt {
		return projectLineArtRadius(p, edgeRadiusScale*radius)
	}
	return p.Radius(edgeRadiusScale*radius, scene.ScreenPoint{Scale: 1})
}

func projectLineArtRadius(p *scene.Projection, radius float32) float64 {
	return max(minLineArtRadius, lineArtRadiusScale*p.Radius(radius, scene.ScreenPoint{Scale: 1}))
}

// projectedTube is a tube in screen space. A parameter t from 0 to 1 is a fraction of its projected length.
type projectedTube struct {
	*scene.Tube
	screenPoints   [2]scene.ScreenPoint
	endpoints      [2]displaylist.Point
	radii          [2]float64
	endSpriteRadii [2]float64        // the radius of the sprite at each endpoint, or 0
	direction      displaylist.Point // a unit vector
	length         float64
	colour         color.NRGBA
	dash           model.Dash
	lineArt        bool
}

// projectTubes returns the rods first, then the other tubes from back to front. This order resolves overlaps that are
// too small to be cut.
func projectTubes(
	ctx context.Context, s *scene.Scene, p *scene.Projection, fog screen.Fog, backFaces backFaceSet, sprites []sprite,
) []projectedTube {
	spriteRadius := make(map[scene.Vec]float64, len(sprites))
	for _, sp := range sprites {
		spriteRadius[sp.position] = sp.radius
	}
	tubes := make([]projectedTube, len(s.Tubes))
	for i := range tubes {
		if budget.IsDoneAt(ctx, i) {
			return nil
		}
		tube := &tubes[i]
		tube.Tube = &s.Tubes[i]
		radius := tube.Radius
		if tube.Item.Kind == scene.EdgeItem {
			radius *= edgeRadiusScale
		}
		for end, position := range [2]scene.Vec{tube.From, tube.To} {
			screenPoint := p.Project(position)
			tube.screenPoints[end], tube.endpoints[end] = screenPoint, displaylist.ToPoint(screenPoint)
			tube.radii[end], tube.endSpriteRadii[end] = p.Radius(radius, screenPoint), spriteRadius[position]
		}
		tube.lineArt = s.Theme.LineArt
		if tube.Item.Kind != scene.VertexItem {
			tube.dash = s.DashOf(tube.Item)
		}
		if tube.dash == "" && backFaces.containsTube(tube.Tube) {
			tube.dash = model.Dashed
		}
		if tube.lineArt { // the line width is independent of depth
			lineRadius := projectLineArtRadius(p, radius)
			tube.radii = [2]float64{lineRadius, lineRadius}
		}
		tube.colour = fog.Apply(s, tube.Item, tube.Colour, tube.depthAt(0.5))
		tube.direction, tube.length = displaylist.Direction(tube.endpoints[0],
			tube.endpoints[1]), r2.Norm(r2.Sub(tube.endpoints[1], tube.endpoints[0]))
	}
	layer := map[scene.ItemKind]int{scene.RodItem: -1, scene.VertexItem: 1}
	budget.SortStable(ctx, tubes, func(a, b projectedTube) int {
		if a.Item.Kind != b.Item.Kind {
			return cmp.Compare(layer[a.Item.Kind], layer[b.Item.Kind])
		}
		return cmp.Compare(b.screenPoints[0].Depth+b.screenPoints[1].Depth,
			a.screenPoints[0].Depth+a.screenPoints[1].Depth)
	})
	return tubes
}

func (pt *projectedTube) pointAt(t float64) displaylist.Point {
	return displaylist.Lerp(pt.endpoints[0], pt.endpoints[1], t)
}
func (pt *projectedTube) radiusAt(t float64) float64 {
	return pt.radii[0] + t*(pt.radii[1]-pt.radii[0])
}

func (pt *projectedTube) depthAt(t float64) float64 {
	return screen.InterpolateDepth(pt.screenPoints[0], pt.screenPoints[1], t)
}

// parameterOf returns the parameter of the orthogonal projection of p onto the tube's axis.
func (pt *projectedTube) parameterOf(p displaylist.Point) float64 {
	return r2.Dot(r2.Sub(p, pt.endpoints[0]), pt.direction) / pt.length
}

// signedDistance returns the signed distance of p from the tube's axis.
func (pt *projectedTube) signedDistance(p displaylist.Point) float64 {
	return r2.Cross(pt.direction, r2.Sub(p, pt.endpoints[0]))
}

// halfPlaneBefore returns the half-plane of the points whose parameter is at most t.
func (pt *projectedTube) halfPlaneBefore(t float64) displaylist.HalfPlane {
	return displaylist.HalfPlane{Origin: pt.pointAt(t), Normal: r2.Scale(-1, pt.direction)}
}

// halfPlaneAfter returns the half-plane of the points whose parameter is at least t.
func (pt *projectedTube) halfPlaneAfter(t float64) displaylist.HalfPlane {
	return displaylist.HalfPlane{Origin: pt.pointAt(t), Normal: pt.direction}
}

// uncutPart returns the entire tube as one part. An end gets a round cap only if it is visible.
func (pt *projectedTube) uncutPart() displaylist.Part {
	var outline []displaylist.Point
	for end, outward := range [2]displaylist.Point{r2.Scale(-1, pt.direction), pt.direction} {
		capSegments := displaylist.CapSegmentCount
		if pt.endSpriteRadii[end] > 0 || pt.radii[end] < 1 {
			capSegments = 1
		}
		outline = displaylist.AppendCap(outline, pt.endpoints[end], outward, pt.radii[end], capSegments)
	}
	return displaylist.Part{From: 0, To: 1, Outline: outline}
}

// clipParts clips parts to the parameter interval [from, to].
func (pt *projectedTube) clipParts(parts []displaylist.Part, from, to float64) (clipped []displaylist.Part) {
	for _, part := range parts {
		if from > 0 {
			part.From, part.Outline = max(from, part.From), pt.halfPlaneAfter(from).Clip(part.Outline)
		}
		if to < 1 {
			part.To, part.Outline = min(to, part.To), pt.halfPlaneBefore(to).Clip(part.Outline)
		}
		if part.Outline != nil {
			clipped = append(clipped, part)
		}
	}
	return clipped
}

// applyDash returns the intersection of parts with the dashes of the tube's pattern.
func (pt *projectedTube) applyDash(parts []displaylist.Part) (dashes []displaylist.Part) {
	if pt.dash == "" {
		return parts
	}
	for from, to := range style.DashIntervals(pt.dash, pt.length/max(minDashUnit, pt.radii[0]+pt.radii[1])) {
		dashes = append(dashes, pt.clipParts(parts, from, to)...)
	}
	return dashes
}

func (pt *projectedTube) appendTube(shapes []displaylist.Shape, parts []displaylist.Part) []displaylist.Shape {
	parts = pt.applyDash(parts)
	if len(parts) == 0 {
		return shapes
	}
	return append(shapes, displaylist.Tube{
		From: pt.endpoints[0], To: pt.endpoints[1], FromRadius: pt.radii[0], ToRadius: pt.radii[1], Colour: pt.colour,
		Item:    pt.Item,
		Rounded: [2]bool{pt.endSpriteRadii[0] == 0, pt.endSpriteRadii[1] == 0}, Parts: parts, Flat: pt.lineArt,
	})
}

const (
	// gapRatio is the clearance on each side of an occluder, in radii of the thinner tube.
	gapRatio        = 1.05
	lineArtGapRatio = 2.6 // gapRatio for line art, whose thin lines need a larger ratio for a visible gap
	// contactTolerance is the scene-space distance below which two solids intersect, allowing for rounding error.
	contactTolerance = 1e-13
	epsilon          = 1e-6 // in screen space
)

// cut hides the parameter interval [from, to] of a tube's axis. The visible remainder is clipped to the half-planes
// before and after.
type cut struct {
	from, to      float64
	before, after displaylist.HalfPlane
}

func (pt *projectedTube) newPerpendicularCut(from, to float64) cut {
	return cut{from, to, pt.halfPlaneBefore(from), pt.halfPlaneAfter(to)}
}

func (pt *projectedTube) gapRatio() float64 {
	if pt.lineArt {
		return lineArtGapRatio
	}
	return gapRatio
}

// appendCutByTube appends the cut, if any, that the occluder front makes in pt.
func (pt *projectedTube) appendCutByTube(cuts []cut, front *projectedTube) []cut {
	if pt.length < epsilon || front.length < epsilon {
		return cuts
	}
	start, end := front.signedDistance(pt.endpoints[0]), front.signedDistance(pt.endpoints[1])
	if min(start, end) > front.radii[0] || max(start, end) < -front.radii[0] {
		return cuts
	}
	first, last := pt.parameterOf(front.endpoints[0]), pt.parameterOf(front.endpoints[1])
	first, last = min(first, last), max(first, last)
	from, to := max(0, first), min(1, last)
	maxOffset := max(math.Abs(start+from*(end-start)), math.Abs(start+to*(end-start)))
	if maxOffset < 0.2*front.radii[0] && (to-from)*pt.length > 2*pt.radii[0] {
		// The projections are collinear, as is common in a view along an axis, so there is no space for a gap.
		midpoint := (from + to) / 2
		if front.Radius >= pt.Radius && front.depthAt(front.parameterOf(pt.pointAt(midpoint))) < pt.depthAt(midpoint)-
			epsilon {
			overlap := 0.5 / pt.length
			return append(cuts, pt.newPerpendicularCut(from+overlap, to-overlap))
		}
		return cuts
	}

	t := start / (start - end)
	u := front.parameterOf(pt.pointAt(t))
	if !(t >= -epsilon && t <= 1+epsilon && u >= -epsilon && u <= 1+epsilon) || front.depthAt(u) >= pt.depthAt(t) ||
		pt.intersectsInSpace(front) {
		return cuts
	}
	// A small crossing angle lengthens the gap, so the clearance is reduced.
	sine := math.Abs(end-start) / pt.length
	clearance := front.radiusAt(u) + pt.gapRatio()*min(1, 0.4+1.5*sine)*min(pt.radiusAt(t), 1.4*front.radiusAt(u))
	halfGap := clearance / math.Abs(end-start)
	normal := r2.Scale(math.Copysign(1, start-end), displaylist.Perpendicular(front.direction))
	c := cut{
		t - halfGap, t + halfGap,
		displaylist.HalfPlane{Origin: pt.pointAt(t - halfGap), Normal: normal},
		displaylist.HalfPlane{Origin: pt.pointAt(t + halfGap), Normal: r2.Scale(-1, normal)},
	}
	// Limit the gap to the extent of front.
	if limit := first - clearance/pt.length; limit > c.from {
		c.from, c.before = limit, pt.halfPlaneBefore(limit)
	}
	if limit := last + clearance/pt.length; limit < c.to {
		c.to, c.after = limit, pt.halfPlaneAfter(limit)
	}
	return append(cuts, c)
}

// intersectsInSpace reports whether two tubes that cross in projection also intersect in 3D: at a shared vertex or
// bend, where an edge leaves a rod or a box, or at a fault.
func (pt *projectedTube) intersectsInSpace(other *projectedTube) bool {
	normal := r3.Cross(r3.Sub(pt.To, pt.From), r3.Sub(other.To, other.From))
	size := r3.Norm(r3.Sub(pt.To, pt.From)) + r3.Norm(r3.Sub(other.To, other.From))
	return math.Abs(r3.Dot(normal, r3.Sub(other.From, pt.From))) <= contactTolerance*size
}

// isIncidentTo reports whether the tube's axis passes through the centre of sp or ends inside it.
func (pt *projectedTube) isIncidentTo(sp *sprite) bool {
	axis, offset := r3.Sub(pt.To, pt.From), r3.Sub(sp.position, pt.From)
	endsInside := min(r3.Norm(offset), r3.Norm(r3.Sub(sp.position, pt.To))) < sp.sceneRadius
	return endsInside && !sp.isArrow || r3.Norm(r3.Cross(axis, offset)) <= contactTolerance*r3.Norm(axis)
}

// occludes reports whether the tube hides part of sp.
func (pt *projectedTube) occludes(sp *sprite) bool {
	t, distance := displaylist.ProjectOntoSegment(sp.centre, pt.endpoints[0], pt.endpoints[1])
	return pt.length > epsilon && distance < sp.radius+pt.radiusAt(t) && pt.depthAt(t) < sp.depth &&
		!pt.isIncidentTo(sp)
}

// appendCutBySprite appends a cut around a vertex or bend sp that pt passes behind, to show that pt does not end there.
func (pt *projectedTube) appendCutBySprite(cuts []cut, sp *sprite) []cut {
	t, distance := displaylist.ProjectOntoSegment(sp.centre, pt.endpoints[0], pt.endpoints[1])
	if pt.length < epsilon || distance > 0.85*sp.radius || sp.isArrow || sp.item.Kind == scene.NoItem ||
		pt.isIncidentTo(sp) {
		return cuts
	}
	clearance, offset := sp.radius+pt.gapRatio()*pt.radiusAt(t), pt.signedDistance(sp.centre)
	t, halfGap := pt.parameterOf(sp.centre), math.Sqrt(clearance*clearance-offset*offset)/pt.length
	tangent := func(t float64) displaylist.HalfPlane {
		return displaylist.HalfPlane{Origin: pt.pointAt(t), Normal: r2.Sub(pt.pointAt(t), sp.centre)}
	}
	return append(cuts, cut{t - halfGap, t + halfGap, tangent(t - halfGap), tangent(t + halfGap)})
}

// subtractCuts returns the visible parts of pt. It discards parts that are no longer than the tube's radius.
func (pt *projectedTube) subtractCuts(cuts []cut) (parts []displaylist.Part) {
	// An oblique cut extends along the tube, so each part is clipped by this many cuts on each side.
	const maxClippingCuts = 6
	if len(cuts) == 0 {
		return []displaylist.Part{pt.uncutPart()}
	}
	slices.SortStableFunc(cuts, func(a, b cut) int { return cmp.Compare(a.from, b.from) })
	fullOutline, from, prevCut := pt.uncutPart().Outline, 0.0, -1
	for i := 0; i <= len(cuts); i++ {
		to := 1.0
		if i < len(cuts) {
			to = min(1, cuts[i].from)
		}
		// The side of a box vertex is thick enough to be visible where its axis is hidden, so it is always kept.
		if (to-from)*pt.length > pt.radiusAt(from) || pt.Item.Kind == scene.VertexItem {
			outline := fullOutline
			if prevCut >= 0 {
				outline = cuts[prevCut].after.Clip(outline)
			}
			for _, c := range cuts[max(0, i-maxClippingCuts):i] {
				outline = c.after.Clip(outline)
			}
			for _, c := range cuts[i:min(len(cuts), i+maxClippingCuts)] {
				outline = c.before.Clip(outline)
			}
			if outline != nil {
				parts = append(parts, displaylist.Part{From: from, To: to, Outline: outline})
			}
		}
		if i < len(cuts) && cuts[i].to > from {
			from, prevCut = cuts[i].to, i
		}
	}
	return parts
}

// buildOverlay returns the section of parts, with its tints, that must be repainted over the occluded sprite sp.
func (pt *projectedTube) buildOverlay(
	sp *sprite, parts []displaylist.Part, polygons []translucentPolygon,
) []displaylist.Shape {
	t, halfLength := pt.parameterOf(sp.centre), (1.1*sp.radius+pt.radii[0]+1)/pt.length
	from, to := max(t-halfLength, 0.9*pt.endSpriteRadii[0]/pt.length), min(t+halfLength,
		1-0.9*pt.endSpriteRadii[1]/pt.length)
	shapes := pt.appendTintedTube(nil, pt.clipParts(parts, from, to), polygons)
	if len(shapes) > 0 {
		tube := shapes[0].(displaylist.Tube)
		tube.Patch = [2]float64{t - halfLength, t + halfLength}
		shapes[0] = tube
	}
	return shapes
}
