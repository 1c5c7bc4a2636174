package verify_test

import (
	"context"
	"fmt"

	"grid3d/algos/verify"
	"grid3d/model"
)

func ExampleCheck() {
	g := model.NewGraph(4, []model.Edge{{Source: 0, Target: 1}, {Source: 2, Target: 3}})
	d := model.NewDrawing(g, []model.Point{{0, 0, 0}, {1, 1, 1}, {1, 0, 0}, {0, 1, 1}})
	report, err := verify.Check(context.Background(), d, verify.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, fault := range report.Faults {
		fmt.Println(fault.Kind, fault.Edges, fault.At)
	}
	// Output:
	// edge-edge [0 1] [1/2 1/2 1/2]
}

// zigzagDrawing is a path of three edges, of which the last passes over the first.
func zigzagDrawing() *model.Drawing {
	g := model.NewGraph(4, []model.Edge{{Source: 0, Target: 1}, {Source: 1, Target: 2}, {Source: 2, Target: 3}})
	return model.NewDrawing(g, []model.Point{{0, 1, 0}, {2, 1, 0}, {1, 0, 1}, {1, 2, 1}})
}

func ExampleMeasure() {
	m := verify.Measure(zigzagDrawing())
	fmt.Printf("%v: volume %v, and no drawing has less than %d\n", m.Box, m.Volume, m.LowerBound)
	// Output: 3 × 3 × 2: volume 18, and no drawing has less than 4
}

func ExampleAngularResolution() {
	g := model.NewGraph(4, []model.Edge{{Source: 0, Target: 1}, {Source: 0, Target: 2}, {Source: 0, Target: 3}})
	d := model.NewDrawing(g, []model.Point{{0, 0, 0}, {1, 0, 0}, {0, 0, 1}, {1, 1, 0}})
	angle, err := verify.AngularResolution(context.Background(), d)
	if err != nil || angle == nil { // nil if no two edges share a vertex
		fmt.Println("no angle:", err)
		return
	}
	fmt.Printf("%.0f° between edges %v at vertex %d\n", angle.Degrees, angle.Edges, angle.Vertex)
	// Output: 45° between edges [0 2] at vertex 0
}

func ExampleSeparation() {
	closest, err := verify.Separation(context.Background(), zigzagDrawing())
	if err != nil || closest == nil { // nil if every two edges share a vertex
		fmt.Println("no pair:", err)
		return
	}
	fmt.Println("edges", closest.Edges, "pass at distance", closest.Distance())
	// Output: edges [0 2] pass at distance 1
}

func ExamplePair() {
	d := zigzagDrawing()
	fmt.Println(verify.Pair(d, 0, 1).Why)
	fmt.Println(verify.Pair(d, 0, 2).Why)
	d.Vertices[2].At, d.Vertices[3].At = model.Point{1, 0, 0}, model.Point{1, 2, 0}
	fmt.Println(verify.Pair(d, 0, 2).Why)
	// Output:
	// They meet only at their common end, 1, which is not a crossing.
	// They are skew: the determinant is -4, not 0, so no plane holds both. They pass 1 apart.
	// They meet: the determinant is 0, and both pass through (1, 1, 0).
}
