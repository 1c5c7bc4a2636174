//go:build cgo

package render_test

import (
	"image"
	"log"
	"unsafe"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/render"
)

// These come from the window system, such as GLFW, once an OpenGL ES 3.0 context is current.
var (
	getProcAddress func(name string) unsafe.Pointer
	swapBuffers    func()
)

// Draw one scene that fills a window. The example needs a window, so it is compiled but not run.
func Example() {
	renderer, err := render.New(getProcAddress)
	if err != nil {
		log.Fatal(err)
	}
	g := model.NewGraph(2, []model.Edge{{Source: 0, Target: 1}})
	d := model.NewDrawing(g, []model.Point{{0, 0, 0}, {1, 1, 1}})
	s := scene.Build(d, scene.Options{View: model.DefaultView()})

	window := image.Rect(0, 0, 800, 600)
	projection := s.Projection(scene.DefaultCamera(), 800, 600)
	views := []render.View{{Scene: s, Projection: projection, Area: window, LabelSize: 14}}
	renderer.ClearOverlay(window.Size())
	for final := false; !final; {
		final = renderer.Update(views, true)
		renderer.Present(views, s.Theme.Background, window)
		swapBuffers()
	}
}
