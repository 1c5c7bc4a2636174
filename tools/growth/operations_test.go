//go:build linux

package growth

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"grid3d/algos"
	"grid3d/algos/verify"
	"grid3d/batch"
	"grid3d/formats"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
	"grid3d/scene/figure"
)

// operation is the library's part of one command.
type operation struct {
	name           string
	hasBudget      bool // it runs with the timeout of the -budget flag
	hasNarrowClass bool // it also runs on the shapes that have IsNarrow
	isDirected     bool
	usesDrawing    bool // it reads input.drawing
	sizeShift      int  // its edge counts are divided by 2^sizeShift, because it is many operations in one

	run func(ctx context.Context, in input) error
}

// input holds the arguments of an operation.
type input struct {
	graph     *model.Graph
	drawing   *model.Drawing // of graph, by the default construction
	options   algos.Options
	outputDir string
}

func listOperations() (operations []operation) {
	for _, c := range algos.Constructions() {
		operations = append(operations, operation{
			name: c.Name, hasBudget: c.IsSearch, isDirected: strings.HasPrefix(c.Class, "directed"),
			hasNarrowClass: c.Class != "any graph" && c.Class != "directed acyclic graphs",
			run: func(ctx context.Context, in input) error {
				_, err := algos.Run(ctx, c.Name, in.graph, in.options)
				return err
			},
		})
	}
	operations = append(operations,
		operation{name: "compact", hasBudget: true, usesDrawing: true, run: compactDrawing},
		operation{name: "verify", usesDrawing: true, run: verifyDrawing},
		operation{name: "legibility", usesDrawing: true, run: measureLegibility},
		operation{name: "info", run: describeGraph},
		operation{name: "compare", sizeShift: 6, run: compareConstructions},
	)
	for _, extension := range slices.Concat(formats.DrawingExtensions(), figure.Extensions()) {
		operations = append(operations, operation{
			name: "write" + extension, usesDrawing: true, sizeShift: map[string]int{".gif": 3}[extension],
			run: func(ctx context.Context, in input) error {
				return saveDrawing(ctx, filepath.Join(in.outputDir, "out"+extension), in.drawing)
			},
		})
	}
	return operations
}

func (o operation) listShapes() []corpus.Shape {
	return slices.DeleteFunc(corpus.Shapes(), func(s corpus.Shape) bool { return s.IsNarrow && !o.hasNarrowClass })
}

func compactDrawing(ctx context.Context, in input) error {
	_, err := algos.Compact(ctx, in.drawing, in.options)
	return err
}

func verifyDrawing(ctx context.Context, in input) error {
	_, err := verify.Check(ctx, in.drawing, verify.Options{})
	return err
}

func measureLegibility(ctx context.Context, in input) error {
	_, err := verify.MeasureLegibility(ctx, in.drawing)
	return err
}

func describeGraph(ctx context.Context, in input) error {
	table, err := batch.Describe(batch.BoundsOptions{Seed: 1})
	if err != nil {
		return err
	}
	return table.Evaluate(ctx, &formats.Document{Graph: in.graph}, nil).Err
}

// compareConstructions gives the searches a minimal budget, because each is also an operation of its own.
func compareConstructions(ctx context.Context, in input) error {
	return algos.Compare(ctx, in.graph, algos.Options{Seed: 1, Budget: time.Millisecond}, func(*algos.Result) {})
}

func saveDrawing(ctx context.Context, path string, d *model.Drawing) error {
	if formats.CheckDrawingPath(path) == nil {
		return formats.SaveDrawingContext(ctx, path, d)
	}
	fig, err := figure.Of(ctx, d)
	if err != nil {
		return err
	}
	return figure.Save(ctx, path, fig, figure.Options{Width: 200, Height: 150})
}
