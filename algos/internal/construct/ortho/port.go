package ortho

import "grid3d/model"

// port is one of the six directions in which an edge can leave a vertex.
type port uint8

const (
	plusX port = iota
	minusX
	plusY
	minusY
	plusZ
	minusZ
)

func plusPort(axis int) port { return port(2 * axis) }

// portTowards returns the direction from p to q on the first axis on which they differ.
func portTowards(p, q model.Point) port {
	axis := model.X
	for axis < model.Z && p[axis] == q[axis] {
		axis++
	}
	if q[axis] < p[axis] {
		return plusPort(axis).opposite()
	}
	return plusPort(axis)
}

func (p port) axis() int      { return int(p / 2) }
func (p port) positive() bool { return p%2 == 0 }
func (p port) opposite() port { return p ^ 1 }

// portSet is a bit set of the ports of one vertex.
type portSet uint8

func (s portSet) has(p port) bool { return s&(1<<p) != 0 }
func (s *portSet) add(p port)     { *s |= 1 << p }

// routeAlongAxes returns the corners of the path that starts at from and takes the coordinate of to on each of axes in
// turn.
func routeAlongAxes(from, to model.Point, axes ...int) []model.Point {
	corners := make([]model.Point, len(axes))
	for i, axis := range axes {
		from[axis] = to[axis]
		corners[i] = from
	}
	return corners
}

// thirdAxis returns the axis other than a and b, which must differ.
func thirdAxis(a, b int) int { return model.X + model.Y + model.Z - a - b }
