package mesh

import (
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/scene"
)

func TestMeshesAreClosedAndFaceOutwards(t *testing.T) {
	from, to := scene.Vec{X: -1, Y: -2, Z: 1}, scene.Vec{X: 1, Y: 2, Z: -1}
	for name, m := range map[string]Mesh{
		"sphere": newCapsule(scene.Vec{}, scene.Vec{}, 1, 8, 2), "capsule": newCapsule(from, to, 0.2, 6, 2),
		"cone": newCone(from, to, 0.5, 6), "cube": newCube(scene.Vec{}, 1), "cylinder": newCylinder(from, to, 0.2, 6),
	} {
		edgeCounts := map[[2]int]int{}
		for _, face := range m.Faces {
			a, b, c := m.Vertices[face[0]], m.Vertices[face[1]], m.Vertices[face[2]]
			if r3.Dot(a, r3.Cross(r3.Sub(b, a), r3.Sub(c, a))) <= 0 {
				t.Errorf("%s: face %v faces inwards", name, face)
			}
			for i, vertex := range face {
				edgeCounts[[2]int{vertex, face[(i+1)%len(face)]}]++
			}
		}
		for edge := range edgeCounts {
			if edgeCounts[[2]int{edge[1], edge[0]}] != 1 {
				t.Errorf("%s: edge %v has no opposite half-edge", name, edge)
			}
		}
	}
}
