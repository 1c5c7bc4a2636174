package formats_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/internal/gen"
	"grid3d/model"
)

// newMillionEdgeDrawing returns a drawing of a shuffled grid graph, with coordinates of typical digit count.
func newMillionEdgeDrawing(b *testing.B) *model.Drawing {
	g, err := gen.Graph("gen:grid:708x708", 0)
	if err != nil {
		b.Fatal(err)
	}
	return newColumnDrawing(gen.Shuffle(g, rand.New(rand.NewPCG(1, 1))))
}

func newColumnDrawing(g *model.Graph) *model.Drawing {
	positions := make([]model.Point, g.Order())
	for v := range positions {
		positions[v] = model.Point{int64(v % 3), int64(v % 5), int64(v)}
	}
	return model.NewDrawing(g, positions)
}

func BenchmarkReadEdgeListAndWriteDrawing(b *testing.B) {
	edges := newMillionEdgeDrawing(b).Edges
	for _, ids := range []struct{ name, line string }{{"numbers", "%d %d\n"}, {"names", "v%d v%d\n"}} {
		var list strings.Builder
		for _, e := range edges {
			fmt.Fprintf(&list, ids.line, e.Source, e.Target)
		}
		b.Run(ids.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				doc := mustRead(b, "input", list.String(), formats.Options{})
				if err := formats.WriteDrawing(io.Discard, newColumnDrawing(doc.Graph)); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(len(edges)), "edges")
		})
	}
}

func benchmarkRead(b *testing.B, write func(io.Writer, *model.Drawing) error) {
	text := mustWrite(b, write, newMillionEdgeDrawing(b))
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		mustRead(b, "input", text, formats.Options{})
	}
}

func BenchmarkReadDrawing(b *testing.B) { benchmarkRead(b, formats.WriteDrawing) }
func BenchmarkReadGraphML(b *testing.B) { benchmarkRead(b, formats.WriteGraphML) }
