package scene_test

import (
	"fmt"

	"grid3d/model"
	"grid3d/scene"
)

// newSquareDrawing returns a cycle of four vertices, one of which is outside the plane of the others.
func newSquareDrawing() *model.Drawing {
	edges := []model.Edge{{Source: 0, Target: 1}, {Source: 1, Target: 2}, {Source: 2, Target: 3}, {Source: 3}}
	return model.NewDrawing(model.NewGraph(4, edges), []model.Point{{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 2}})
}

func ExampleBuild() {
	s := scene.Build(newSquareDrawing(), scene.Options{View: model.DefaultView()})
	fmt.Println(len(s.Balls), "balls and", len(s.Tubes), "tubes")
	for _, label := range s.Labels {
		fmt.Println(label.Text.Main)
	}
	// Output:
	// 4 balls and 4 tubes
	// x: 3
	// y: 3
	// z: 3
}

func ExampleScene_Pick() {
	s := scene.Build(newSquareDrawing(), scene.Options{View: model.DefaultView()})
	p := s.Projection(scene.DefaultCamera(), 800, 600)
	projected := p.Project(s.Frame.Place(model.Point{0, 2, 2}))
	if hit := s.Pick(p, projected.X, projected.Y, 3); hit.Item.Kind == scene.VertexItem {
		fmt.Println("vertex", hit.Item.Index)
	}
	// Output: vertex 3
}

func ExampleOrbit() {
	front, _ := scene.NamedCamera("front")
	camera := scene.Orbit(front, 200, 120)
	fmt.Println(camera.Azimuth, camera.Elevation)
	// Output: -160 90
}
