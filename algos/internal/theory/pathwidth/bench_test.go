package pathwidth

import (
	"context"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"grid3d/formats"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

// benchmarkRome compares the widths that solve finds with the published ones for the Rome graphs.
func benchmarkRome(b *testing.B, solve func(*model.Graph) Result) {
	expected := corpus.ReadExpected(b, "rome")
	var inputs []*model.Graph
	var reported []int
	for _, file := range corpus.ListFiles(b, "rome") {
		document, err := formats.Open(file, formats.Options{})
		if err != nil {
			b.Fatal(err)
		}
		width, err := strconv.Atoi(expected[filepath.Base(file)]["reported_pathwidth"])
		if err != nil {
			b.Fatal(err)
		}
		inputs, reported = append(inputs, document.Graph), append(reported, width)
	}
	for b.Loop() {
		var totalExcess, matchedCount, provedCount float64
		var maxDuration time.Duration
		for i, g := range inputs {
			start := time.Now()
			r := solve(g)
			maxDuration = max(maxDuration, time.Since(start))
			checkResult(b, g, r)
			totalExcess += float64(r.Upper - reported[i])
			if r.Upper <= reported[i] {
				matchedCount++
			}
			if r.Lower == r.Upper {
				provedCount++
			}
		}
		b.ReportMetric(totalExcess/float64(len(inputs)), "mean-excess")
		b.ReportMetric(matchedCount, "reached")
		b.ReportMetric(provedCount, "proved")
		b.ReportMetric(maxDuration.Seconds()*1000, "slowest-ms")
	}
}

func BenchmarkHeuristicRome(b *testing.B) {
	benchmarkRome(b, func(g *model.Graph) Result {
		r, _ := Heuristic(b.Context(), g)
		return r
	})
}

func BenchmarkExactRome(b *testing.B) {
	benchmarkRome(b, func(g *model.Graph) Result {
		ctx, cancel := context.WithTimeout(b.Context(), 10*time.Second)
		defer cancel()
		return Exact(ctx, g, nil)
	})
}
