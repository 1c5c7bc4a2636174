package orthosearch

import (
	"fmt"
	"testing"
	"time"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
)

func runBenchmark(b *testing.B, in construct.Input) {
	var result *construct.Result
	for b.Loop() {
		result = conformance.BuildValid(b, searchEntry, in)
	}
	b.ReportMetric(float64(resultVolume(result)), "volume")
	b.ReportMetric(float64(drawingToLayout(result.Drawing).BendCount), "bends")
}

var benchmarkFamilies = []string{"complete:5", "complete:6", "complete:7", "petersen", "regular:50:4", "regular:50:6"}

func benchmarkEachFamily(b *testing.B, timeout time.Duration, families ...string) {
	for _, family := range families {
		b.Run(family, func(b *testing.B) {
			in := newInput(b, construct.Auto, 1, family)
			in.Timeout = timeout
			runBenchmark(b, in)
		})
	}
}

// BenchmarkVolumes reports the minimum volumes found in 15 s.
func BenchmarkVolumes(b *testing.B) { benchmarkEachFamily(b, 15*time.Second, benchmarkFamilies...) }

// BenchmarkFixedWork sets no timeout, so its volumes do not depend on the machine's speed.
func BenchmarkFixedWork(b *testing.B) { benchmarkEachFamily(b, 0, benchmarkFamilies...) }

// BenchmarkLargeGraphs reports the minimum volumes found in 15 s for thousands of vertices.
func BenchmarkLargeGraphs(b *testing.B) {
	benchmarkEachFamily(b, 15*time.Second, "binary-tree:11", "regular:5000:4", "regular:5000:6")
}

// BenchmarkK7WithTwoBends sets no timeout, and fails if no drawing is found.
func BenchmarkK7WithTwoBends(b *testing.B) {
	for seed := range uint64(10) {
		b.Run(fmt.Sprint("seed", seed), func(b *testing.B) { runBenchmark(b, newInput(b, "2", seed, "complete:7")) })
	}
}

// BenchmarkFirstTwoBendDrawing draws and verifies 6-regular graphs with stop=first, with a new seed in each iteration.
func BenchmarkFirstTwoBendDrawing(b *testing.B) {
	for _, family := range []string{"complete:7", "regular:12:6", "regular:200:6"} {
		b.Run(family, func(b *testing.B) {
			for seed := uint64(0); b.Loop(); seed++ {
				in := newInput(b, "2", seed, family)
				in.Settings[stopKey] = stopAtFirst
				conformance.BuildValid(b, searchEntry, in)
			}
		})
	}
}
