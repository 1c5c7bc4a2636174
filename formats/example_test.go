package formats_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"grid3d/formats"
	"grid3d/model"
)

func ExampleRead() {
	doc, err := formats.Read(strings.NewReader("digraph { a -> {b c}; c -> c }"), "example", formats.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(doc.Format, doc.Graph.Order(), doc.Graph.Size(), doc.Notes)
	// Output: dot 3 2 [dropped 1 loop]
}

func ExampleFamilies() {
	for _, family := range formats.Families() {
		if family.Name == "grid" {
			fmt.Println(family.Syntax)
		}
	}
	// Output: gen:grid:AxB[xC]
}

func ExampleSaveDrawing() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir) //nolint:errcheck // best-effort cleanup

	g := model.NewGraph(2, []model.Edge{{Source: 0, Target: 1}})
	path := filepath.Join(dir, "edge.graphml")
	if err := formats.SaveDrawing(path, model.NewDrawing(g, []model.Point{{0, 0, 0}, {1, 2, 3}})); err != nil {
		log.Fatal(err)
	}
	doc, err := formats.Open(path, formats.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(doc.Format, doc.Drawing.Vertices[1].At[model.Z])
	// Output: graphml 3
}

func ExampleCheckDrawingPath() {
	fmt.Println(formats.CheckDrawingPath("cube.json"))
	fmt.Println(formats.CheckDrawingPath("cube.png"))
	// Output:
	// <nil>
	// cube.png: a drawing is saved as .json, .graphml or .gml, and its layout as .tracks
}
