package polyhedron

import (
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
)

// BenchmarkFamilies reports, for ten graphs of each family, how many are drawn, how many of those have a distortion of
// at most 1%, the maximum coordinate bit length, and the maximum time to a drawing or a refusal.
func BenchmarkFamilies(b *testing.B) {
	for _, n := range []int{40, 100, 200} {
		for _, family := range families {
			b.Run(fmt.Sprintf("%d/%s", n, family.name), func(b *testing.B) {
				for b.Loop() {
					benchmarkFamily(b, family, n)
				}
			})
		}
	}
}

func benchmarkFamily(b *testing.B, family graphFamily, n int) {
	rng, metrics := rand.New(rand.NewPCG(1922, uint64(n))), map[string]float64{"drawn": 0, "round": 0}
	for range 10 {
		in := construct.Input{Graph: family.sample(b, n, rng)}
		start := time.Now()
		result, err := conformance.Build(b.Context(), Entries()[0], in)
		metrics["s"] = max(metrics["s"], time.Since(start).Seconds())
		if _, refused := errors.AsType[*construct.Refusal](err); refused {
			continue
		} else if err != nil {
			b.Fatal(err)
		}
		size := result.Drawing.Size()
		metrics["bits"] = max(metrics["bits"], float64(bits.Len64(uint64(slices.Max(size[:])))))
		metrics["drawn"]++
		if reportedDistortion(result) <= 1 {
			metrics["round"]++
		}
	}
	for unit, value := range metrics {
		b.ReportMetric(value, unit)
	}
}
