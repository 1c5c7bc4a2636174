package viewport

import (
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/verify"
	"grid3d/model"
	"grid3d/scene"
)

// A gap is magnified to gapFraction of the pane's shorter side, which is several times the largest vertex. An angle is
// visible if its segments diverge by minDivergenceFraction.
const gapFraction, minDivergenceFraction = 0.1, 0.03

// GoToGap selects the two elements of gap, and shows them from a direction perpendicular to it.
func (n *Navigator) GoToGap(gap *verify.Gap) {
	if gap == nil {
		n.notifier.ShowInfo("There are no two edges without a common end")
		return
	}
	main := n.viewport.Main()
	d, frame := main.Displayed().Drawing, main.Frame()
	p, q := frame.PlaceFraction(gap.Nearest[0]), frame.PlaceFraction(gap.Nearest[1])
	first, direction := findSegmentAt(d, frame, gap.Edge, p)
	second, otherDirection := scene.NewItem(scene.VertexItem, gap.Vertex, 0), direction
	if gap.Vertex == model.None {
		second, otherDirection = findSegmentAt(d, frame, gap.OtherEdge, q)
	}
	// A plane across their common perpendicular separates the two elements. Stretching tilts that plane, and the view
	// direction must lie in it.
	var normal, step scene.Vec
	for axis := range frame.Step {
		offset, _ := new(big.Rat).Sub(gap.Nearest[1][axis], gap.Nearest[0][axis]).Float64()
		step = r3.Add(step, r3.Scale(offset, frame.AxisStep(axis)))
		normal = r3.Add(normal, r3.Scale(offset/(frame.Step[axis]*frame.Step[axis]), frame.AxisStep(axis)))
	}
	if normal == (scene.Vec{}) { // they intersect
		n.showPair(first, second, p, n.planeNormal(direction, otherDirection), faultZoom)
		return
	}
	normal = r3.Unit(normal)
	zoom := max(faultZoom, 2*gapFraction/r3.Dot(step, normal))
	n.showPair(first, second, midpoint(p, q),
		n.orientToCamera(findLeastForeshortened(normal, direction, otherDirection)), zoom)
}

// GoToAngle selects the two edges of an angle, and looks at it along the normal of its plane.
func (n *Navigator) GoToAngle(angle *verify.Angle) {
	main := n.viewport.Main()
	d, frame := main.Displayed().Drawing, main.Frame()
	first, apex, u := findIncidentSegment(d, frame, angle.Edges[0], angle.Vertex)
	second, _, v := findIncidentSegment(d, frame, angle.Edges[1], angle.Vertex)
	length := min(r3.Norm(u), r3.Norm(v))
	u, v = r3.Unit(u), r3.Unit(v)
	p, q := r3.Add(apex, r3.Scale(length, u)), r3.Add(apex, r3.Scale(length, v))
	centre, zoom := fitPoints([]scene.Vec{apex, p, q})
	if separation := length * r3.Norm(r3.Sub(u, v)); angle.Degrees > 0 && separation*zoom < 2*minDivergenceFraction {
		centre, zoom = midpoint(p, q), 2*gapFraction/separation
		n.notifier.ShowInfo("The angle is too small to see at %s. This is where its edges are farthest apart.",
			d.Vertices[angle.Vertex].Name())
	}
	n.showPair(first, second, centre, n.planeNormal(u, v), zoom)
}

// showPair selects first and second, and enters a close-up of point from the direction toEye.
func (n *Navigator) showPair(first, second scene.Item, point, toEye scene.Vec, zoom float64) {
	n.selection.EndIsolation()
	n.selection.EndNeighbourhood()
	n.selection.Select(first, second)
	pose := n.camera.TargetPose()
	pose.Azimuth = math.Atan2(toEye.X, -toEye.Y) * 180 / math.Pi
	pose.Elevation = math.Atan2(toEye.Z, math.Hypot(toEye.X, toEye.Y)) * 180 / math.Pi
	pose.Zoom = zoom
	n.closeUpPose = scene.ClampCamera(scene.LookAt(pose, point))
	n.ShowCloseUp()
}

// ShowCloseUp returns to the close-up of the last gap or angle.
func (n *Navigator) ShowCloseUp() { n.camera.EnterCloseUp(n.closeUpPose) }

// ShowSurroundings zooms out from a close-up until the selected edges are fully visible, from the previous direction.
func (n *Navigator) ShowSurroundings() {
	const margin, maxZoom = 0.8, 12
	main := n.viewport.Main()
	points := []scene.Vec{n.closeUpTarget()}
	for _, item := range n.selection.Items() {
		if item.Kind == scene.EdgeItem {
			for _, p := range main.Displayed().Drawing.AppendPath(nil, int(item.Index)) {
				points = append(points, main.Frame().Place(p))
			}
		}
	}
	centre, zoom := fitPoints(points)
	pose := scene.LookAt(n.camera.ReturnPose(), centre)
	pose.Zoom = min(margin*zoom, maxZoom)
	n.camera.EnterCloseUp(scene.ClampCamera(pose))
}

func (n *Navigator) closeUpTarget() scene.Vec {
	return scene.Vec{
		X: n.closeUpPose.Target[model.X], Y: n.closeUpPose.Target[model.Y], Z: n.closeUpPose.Target[model.Z],
	}
}

// CloseUpFraction returns the position of the last gap or angle along axis of the drawing's box, from 0 to 1.
func (n *Navigator) CloseUpFraction(axis int) float64 {
	main := n.viewport.Main()
	box, frame := main.Displayed().Drawing.Box(), main.Frame()
	project := func(v scene.Vec) float64 { return r3.Dot(r3.Sub(v, frame.Place(box.Min)), frame.AxisStep(axis)) }
	if extent := project(frame.Place(box.Max)); extent > 0 {
		return project(n.closeUpTarget()) / extent
	}
	return 0
}

// planeNormal returns a normal of the plane of the unit vectors u and v; if they are parallel, of any plane through
// them.
func (n *Navigator) planeNormal(u, v scene.Vec) scene.Vec {
	normal := r3.Cross(u, v)
	if r3.Norm(normal) < 1e-14 {
		normal = perpendicular(u)
	}
	return n.orientToCamera(normal)
}

// orientToCamera returns toEye or its negation, whichever is closer to the camera's current direction.
func (n *Navigator) orientToCamera(toEye scene.Vec) scene.Vec {
	if main := n.viewport.Main(); main.Scene() != nil && r3.Dot(toEye, n.viewport.Projection(main).ToEye) < 0 {
		return r3.Scale(-1, toEye)
	}
	return toEye
}

// findLeastForeshortened samples directions perpendicular to normal, and returns the one that maximises the shorter
// projected length of the unit vectors u and v.
func findLeastForeshortened(normal, u, v scene.Vec) (best scene.Vec) {
	const sampleCount = 60
	start, maxLength := perpendicular(normal), -1.0
	for i := range sampleCount {
		toEye := r3.Rotate(start, math.Pi*float64(i)/sampleCount, normal)
		if projectedLength := min(r3.Norm(r3.Cross(u, toEye)),
			r3.Norm(r3.Cross(v, toEye))); projectedLength > maxLength {
			best, maxLength = toEye, projectedLength
		}
	}
	return best
}

// perpendicular returns a unit vector perpendicular to the unit vector u.
func perpendicular(u scene.Vec) scene.Vec {
	if math.Abs(u.Z) > 0.9 {
		return r3.Unit(r3.Cross(u, scene.Vec{X: 1}))
	}
	return r3.Unit(r3.Cross(u, scene.Vec{Z: 1}))
}

// sceneVector returns q − p in scene coordinates. It subtracts in integers, to be precise far from the origin.
func sceneVector(frame scene.Frame, p, q model.Point) (step scene.Vec) {
	for axis, offset := range q.Sub(p) {
		step = r3.Add(step, r3.Scale(float64(offset), frame.AxisStep(axis)))
	}
	return step
}

// findSegmentAt returns the segment of edge that contains point, and its unit direction.
func findSegmentAt(
	d *model.Drawing, frame scene.Frame, edge int, point scene.Vec,
) (item scene.Item, direction scene.Vec) {
	path, minDetour := d.AppendPath(nil, edge), math.Inf(1)
	item, direction = scene.NewItem(scene.EdgeItem, edge, 0), scene.Vec{X: 1}
	for i := range len(path) - 1 {
		p, q := frame.Place(path[i]), frame.Place(path[i+1])
		detour := r3.Norm(r3.Sub(point, p)) + r3.Norm(r3.Sub(point, q)) - r3.Norm(r3.Sub(q, p))
		if path[i] != path[i+1] && detour < minDetour {
			item.Part, direction, minDetour = int32(i), r3.Unit(sceneVector(frame, path[i], path[i+1])), detour
		}
	}
	return item, direction
}

// findIncidentSegment returns the segment of edge that is incident to vertex, with its start point and its vector.
func findIncidentSegment(
	d *model.Drawing, frame scene.Frame, edge, vertex int,
) (item scene.Item, apex, segment scene.Vec) {
	path := d.AppendPath(nil, edge)
	item = scene.NewItem(scene.EdgeItem, edge, 0)
	if d.Edges[edge].Source != vertex {
		item.Part = int32(len(path) - 2)
		slices.Reverse(path)
	}
	path = slices.Compact(path) // an edge that makes an angle has a second point
	return item, frame.Place(path[0]), sceneVector(frame, path[0], path[1])
}

// fitPoints returns the target and zoom at which points fill the pane, from any direction.
func fitPoints(points []scene.Vec) (centre scene.Vec, zoom float64) {
	const fillFraction = 0.85
	low, high := points[0], points[0]
	for _, p := range points {
		low = scene.Vec{X: min(low.X, p.X), Y: min(low.Y, p.Y), Z: min(low.Z, p.Z)}
		high = scene.Vec{X: max(high.X, p.X), Y: max(high.Y, p.Y), Z: max(high.Z, p.Z)}
	}
	centre, radius := midpoint(low, high), 0.0
	for _, p := range points {
		radius = max(radius, r3.Norm(r3.Sub(p, centre)))
	}
	return centre, fillFraction / radius
}

func midpoint(p, q scene.Vec) scene.Vec { return r3.Scale(0.5, r3.Add(p, q)) }
