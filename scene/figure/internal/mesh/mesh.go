// Package mesh tessellates the shapes of a scene, for the 3D formats.
package mesh

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/scene"
	"grid3d/scene/internal/screen"
)

// Mesh is a polygon mesh. Each face lists its vertex indices anticlockwise, seen from outside.
type Mesh struct {
	Vertices []scene.Vec
	Normals  []scene.Vec // one per vertex for smooth shading, or nil for flat shading
	Faces    [][]int
}

// profileRing is one circle of latitude of a surface of revolution.
type profileRing struct {
	height, radius float64
	normalAngle    float64 // the elevation of its normals, in radians
}

// revolve returns the surface of revolution of profile, listed from bottom to top, around the unit vector axis through
// base. A ring of radius 0 is a single vertex.
func revolve(base, axis scene.Vec, profile []profileRing, segmentCount int) (m Mesh) {
	basisU := r3.Cross(axis, scene.Vec{X: 1})
	if math.Abs(axis.X) > 0.7 {
		basisU = r3.Cross(axis, scene.Vec{Y: 1})
	}
	basisU = r3.Unit(basisU)
	basisV := r3.Cross(axis, basisU)
	var prevRing []int
	for _, c := range profile {
		ring := make([]int, segmentCount)
		for i := range ring {
			if i == 0 || c.radius > 0 {
				sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(segmentCount))
				radial := r3.Add(r3.Scale(cos, basisU), r3.Scale(sin, basisV))
				m.Vertices = append(m.Vertices,
					r3.Add(base, r3.Add(r3.Scale(c.height, axis), r3.Scale(c.radius, radial))))
				m.Normals = append(m.Normals,
					r3.Add(r3.Scale(math.Sin(c.normalAngle), axis), r3.Scale(math.Cos(c.normalAngle), radial)))
			}
			ring[i] = len(m.Vertices) - 1
		}
		for i := range prevRing {
			next := (i + 1) % segmentCount
			face := []int{prevRing[i], prevRing[next], ring[next], ring[i]}
			if face[0] == face[1] {
				face = face[1:]
			} else if face[2] == face[3] {
				face = face[:3]
			}
			m.Faces = append(m.Faces, face)
		}
		prevRing = ring
	}
	return m
}

// newCapsule returns the surface at distance radius from a segment, which is a sphere if from equals to. Each cap has
// ringCount steps from its equator to its pole.
func newCapsule(from, to scene.Vec, radius float64, segmentCount, ringCount int) Mesh {
	axis, length := scene.Vec{Z: 1}, r3.Norm(r3.Sub(to, from))
	if length > 0 {
		axis = r3.Unit(r3.Sub(to, from))
	}
	var profile []profileRing
	for step := -ringCount; step <= ringCount; step++ {
		latitude := math.Pi / 2 * float64(step) / float64(ringCount)
		c := profileRing{radius * math.Sin(latitude), radius * math.Cos(latitude), latitude}
		if step == -ringCount || step == ringCount {
			c.radius = 0
		}
		if step == 0 && length > 0 {
			profile = append(profile, c)
		}
		if step >= 0 {
			c.height += length
		}
		profile = append(profile, c)
	}
	return revolve(from, axis, profile, segmentCount)
}

// newCylinder returns a closed cylinder along a segment of non-zero length.
func newCylinder(from, to scene.Vec, radius float64, segmentCount int) Mesh {
	const up = math.Pi / 2
	length := r3.Norm(r3.Sub(to, from))
	profile := []profileRing{{0, 0, -up}, {0, radius, 0}, {length, radius, 0}, {length, 0, up}}
	return revolve(from, r3.Unit(r3.Sub(to, from)), profile, segmentCount)
}

// newCone returns an arrowhead at the midpoint of a segment of non-zero length.
func newCone(from, to scene.Vec, radius float64, segmentCount int) Mesh {
	halfLength := radius * screen.ArrowLength / 2
	profile := []profileRing{{-halfLength, 0, 0}, {-halfLength, radius, 0}, {halfLength, 0, 0}}
	m := revolve(r3.Scale(0.5, r3.Add(from, to)), r3.Unit(r3.Sub(to, from)), profile, segmentCount)
	m.Normals = nil
	return m
}

func newCube(centre scene.Vec, radius float64) Mesh {
	m := Mesh{Faces: [][]int{{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}}}
	for i := range 8 {
		offset := func(axis int) float64 { return radius * float64(2*(i>>axis&1)-1) }
		m.Vertices = append(m.Vertices, r3.Add(centre, scene.Vec{X: offset(0), Y: offset(1), Z: offset(2)}))
	}
	return m
}

// newPolygon returns a mesh with a single planar face.
func newPolygon(corners []scene.Vec) Mesh {
	face := make([]int, len(corners))
	for i := range face {
		face[i] = i
	}
	return Mesh{Vertices: corners, Faces: [][]int{face}}
}
