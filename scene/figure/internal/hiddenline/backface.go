package hiddenline

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/internal/tint"
	"grid3d/scene"
)

// BackFaceFade is the fraction of background mixed into a polyhedron's back edges in line art, which has no fog. Those
// edges are also dashed.
const BackFaceFade = 0.42

// backFaceSet has a key for each edge of a polyhedron, in both directions, and for each vertex paired with itself. The
// value is true if all incident faces are back-facing.
type backFaceSet map[[2]scene.Vec]bool

// findBackFaces returns nil unless s is line art and the polygons on its vertices form a closed surface.
func findBackFaces(s *scene.Scene, p *scene.Projection) backFaceSet {
	if !s.Theme.LineArt || len(s.Polygons) < 4 {
		return nil
	}
	var centre scene.Vec
	isVertex := make(map[scene.Vec]bool, len(s.Balls))
	for _, sphere := range s.Balls {
		isVertex[sphere.Centre], centre = true, r3.Add(centre, r3.Scale(1/float64(len(s.Balls)), sphere.Centre))
	}
	backFaces, faceCounts := backFaceSet{}, map[[2]scene.Vec]int{}
	for _, face := range s.Polygons {
		c := face.Corners
		if len(c) < 3 || slices.ContainsFunc(c, func(corner scene.Vec) bool { return !isVertex[corner] }) {
			continue
		}
		normal := r3.Cross(r3.Sub(c[1], c[0]), r3.Sub(c[2], c[0]))
		toEye := r3.Sub(p.ToEye, r3.Scale(p.Convergence, r3.Sub(c[0], p.Target)))
		isBackFacing := r3.Dot(normal, toEye)*r3.Dot(normal, r3.Sub(c[0], centre)) < 0
		for i, from := range c {
			to := c[(i+1)%len(c)]
			for _, key := range [][2]scene.Vec{{from, to}, {to, from}, {from, from}} {
				backFaces[key] = isBackFacing && (backFaces[key] || faceCounts[key] == 0)
				faceCounts[key]++
			}
		}
	}
	for key, count := range faceCounts {
		if key[0] != key[1] && count != 2 {
			return nil
		}
	}
	return backFaces
}

func (b backFaceSet) containsTube(tube *scene.Tube) bool { return b[[2]scene.Vec{tube.From, tube.To}] }

// fadeScene returns a copy of s with its back edges and vertices faded. Vertices keep their fill if s has a legend.
func (b backFaceSet) fadeScene(s *scene.Scene) *scene.Scene {
	if len(b) == 0 {
		return s
	}
	faded := *s
	faded.Tubes, faded.Balls = slices.Clone(s.Tubes), slices.Clone(s.Balls)
	for i := range faded.Tubes {
		if tube := &faded.Tubes[i]; b.containsTube(tube) {
			tube.Colour = tint.Mix(tube.Colour, s.Theme.Background, BackFaceFade)
		}
	}
	for i, sphere := range s.Balls {
		if len(s.Legend) == 0 && b[[2]scene.Vec{sphere.Centre, sphere.Centre}] {
			faded.Balls[i].Colour = tint.Mix(sphere.Colour, s.Theme.Background, 2*BackFaceFade)
		}
	}
	return &faded
}
