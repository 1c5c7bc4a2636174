package figure_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
)

// square returns a drawing of the 4-cycle with one vertex outside the plane of the others.
func square() *model.Drawing {
	edges := []model.Edge{{Source: 0, Target: 1}, {Source: 1, Target: 2}, {Source: 2, Target: 3}, {Source: 3}}
	return model.NewDrawing(model.NewGraph(4, edges), []model.Point{{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 2}})
}

func ExampleSave() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "figure")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir) //nolint:errcheck // best-effort cleanup

	fig, err := figure.Of(ctx, square())
	if err != nil {
		log.Fatal(err)
	}
	fig.Caption = "A cycle of four vertices."
	path := filepath.Join(dir, "square.svg")
	if err := figure.Save(ctx, path, fig, figure.Options{}); err != nil {
		log.Fatal(err)
	}
	fmt.Println("saved", filepath.Base(path))
	// Output: saved square.svg
}

func ExampleOf() {
	d := square()
	d.Vertices[2].At, d.Vertices[3].At = model.Point{0, 2, 0}, model.Point{2, 2, 0} // two edges now cross
	fig, err := figure.Of(context.Background(), d)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("faults marked:", len(fig.Scene.Rings))
	// Output: faults marked: 1
}

func ExampleImage() {
	view := model.DefaultView()
	view.Style, view.Show.Labels = model.StyleDark, true
	fig := figure.Figure{Scene: scene.Build(square(), scene.Options{View: view}), Camera: scene.DefaultCamera()}
	img, err := figure.Image(context.Background(), fig, figure.Options{Width: 320, Height: 240})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(img.Bounds().Size())
	// Output: (320,240)
}

func ExampleFiles() {
	fmt.Println(figure.Files("square.pdf"), figure.Files("square.obj"))
	// Output: [square.pdf] [square.obj square.mtl]
}
