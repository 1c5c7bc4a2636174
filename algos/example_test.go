package algos_test

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/graph/graphs/gen"
	"gonum.org/v1/gonum/graph/simple"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/model"
)

func ExampleNames() {
	fmt.Println(algos.Names()[0])
	// Output: pathwidth
}

func ExampleDraw() {
	k4 := simple.NewUndirectedGraph()
	gen.Complete(k4, gen.IDRange{First: 0, Last: 3})
	g := model.FromGonum(k4)

	d, err := algos.Draw(context.Background(), "moment", g, algos.Options{})
	fmt.Println(d.Positions(), err)

	_, err = algos.Draw(context.Background(), "tree", g, algos.Options{})
	fmt.Println(errors.Is(err, algos.ErrDoesNotApply))
	// Output:
	// [(1, 1, 1) (2, 4, 8) (3, 9, 27) (4, 16, 64)] <nil>
	// true
}

// familyGraph returns the graph that the command line calls gen:NAME.
func familyGraph(name string) *model.Graph {
	doc, err := formats.Open(formats.FamilyPrefix+name, formats.Options{})
	if err != nil {
		panic(err)
	}
	return doc.Graph
}

func ExampleRun() {
	result, err := algos.Run(context.Background(), "min-tracks", familyGraph("bipartite:3x3"), algos.Options{})
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Measures.Tracks, "tracks; optimal:", result.Optimal)
	fmt.Println("within the promise:", result.Measures.Box.Within(result.Promise.Box))
	// Output:
	// 4 tracks; optimal: true
	// within the promise: true
}

func ExampleResult_Lesson() {
	result, err := algos.Run(context.Background(), "moment", familyGraph("complete:4"), algos.Options{})
	if err != nil {
		panic(err)
	}
	steps, err := result.Lesson(context.Background())
	fmt.Println(steps[len(steps)-1].Drawing == result.Drawing, err)
	// Output: true <nil>
}

func ExampleRefusal() {
	_, err := algos.Run(context.Background(), "tree", familyGraph("cycle:4"), algos.Options{})
	if refusal := algos.AsRefusal(err); refusal != nil {
		fmt.Println(len(refusal.Vertices), "vertices in the witness")
	}
	// Output: 4 vertices in the witness
}

func ExampleRefusals() {
	refusals, err := algos.Refusals(context.Background(), familyGraph("cycle:4"), algos.Options{})
	fmt.Println(refusals["tree"] != nil, refusals["outerplanar"] != nil, err)
	// Output: true false <nil>
}

func ExampleFind() {
	c, err := algos.Find("smallest")
	if err != nil {
		panic(err)
	}
	for _, option := range c.Options {
		fmt.Printf("%s takes %s\n", option.Key, option.Values)
	}
	// Output: cube takes true or false
}

func ExampleCompact() {
	sparse := model.NewDrawing(familyGraph("path:3"), []model.Point{{0, 0, 0}, {0, 0, 10}, {0, 0, 50}})
	compacted, err := algos.Compact(context.Background(), sparse, algos.Options{})
	fmt.Println(compacted.Measures.Volume, compacted.Report.OK(), err)
	// Output: 3 true <nil>
}

func ExamplePathWidth() {
	g := familyGraph("grid:3x5")
	width, err := algos.PathWidth(context.Background(), g, algos.BoundsOptions{Exact: true})
	if err != nil {
		panic(err)
	}
	_, err = algos.Run(context.Background(), "pathwidth", g, algos.Options{Decomposition: width.Decomposition()})
	fmt.Println(width.Upper, width.Proved(), err)
	// Output: 3 true <nil>
}

func ExampleTrackNumber() {
	tracks, err := algos.TrackNumber(context.Background(), familyGraph("cycle:6"), algos.BoundsOptions{Exact: true})
	fmt.Println(tracks.Bounds, len(tracks.Layout), err)
	// Output: {3 3} 3 <nil>
}

func ExampleStackNumber() {
	ctx, g := context.Background(), familyGraph("cycle:4")
	crossed := model.LayoutConstraints{Before: [][2]int{{0, 2}, {2, 1}, {1, 3}}}
	stacks, err := algos.StackNumber(ctx, g, algos.BoundsOptions{Exact: true, Constraints: crossed})
	fmt.Println(stacks.Lower, stacks.Upper, stacks.Layout.Order, err)
	// Output: 2 2 [0 2 1 3] <nil>
}
