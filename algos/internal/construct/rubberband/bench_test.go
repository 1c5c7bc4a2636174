package rubberband_test

import (
	"testing"

	"grid3d/algos"
	"grid3d/internal/gen"
	"grid3d/model"
)

// BenchmarkLarge times construction and verification together.
func BenchmarkLarge(b *testing.B) {
	for _, name := range []string{
		"torus:10x10", "torus:70x70", "regular:5000:6", "path-power:5000:4", "k-tree:5000:4", "hypercube:12",
		"torus:220x220", "complete:440",
	} {
		b.Run(name, func(b *testing.B) {
			g, err := gen.Graph(gen.Prefix+name, 1)
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				result, err := algos.Run(b.Context(), "rubber-band", g, algos.Options{})
				if err != nil || !result.Report.OK() {
					b.Fatal(err)
				}
				b.ReportMetric(result.Elapsed.Seconds(), "s")
				b.ReportMetric(float64(result.Drawing.Size()[model.X]), "side")
			}
		})
	}
}
