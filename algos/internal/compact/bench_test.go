package compact_test

import (
	"path/filepath"
	"slices"
	"testing"
	"time"

	"grid3d/formats"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

func BenchmarkCompactPathwidthOnRome(b *testing.B) {
	var drawings []*model.Drawing
	for _, path := range corpus.ListFiles(b, "rome") {
		document, err := formats.Open(path, formats.Options{})
		if err != nil {
			b.Fatal(err)
		}
		drawings = append(drawings, buildDrawing(b, "pathwidth", document.Graph))
	}
	var before, after, ratios, times []float64
	for b.Loop() {
		for _, d := range drawings {
			start := time.Now()
			compacted := compactDrawing(b, d)
			times, ratios = append(times, time.Since(start).Seconds()*1000), append(ratios, volumeRatio(d, compacted))
			before = append(before, float64(d.Size().Volume().Int64()))
			after = append(after, float64(compacted.Size().Volume().Int64()))
		}
	}
	b.ReportMetric(median(before), "median-volume-before")
	b.ReportMetric(median(after), "median-volume-after")
	b.ReportMetric(median(ratios), "median-times-smaller")
	b.ReportMetric(median(times), "median-ms")
	b.ReportMetric(slices.Max(times), "slowest-ms")
}

func BenchmarkCompactMillionEdges(b *testing.B) {
	d := buildDrawing(b, "pathwidth", corpus.FamilyGraph(b, "gen:path-power:250000:4", 1))
	for b.Loop() {
		b.ReportMetric(volumeRatio(d, compactDrawing(b, d)), "times-smaller")
	}
}

func BenchmarkCompactMesh(b *testing.B) {
	files := corpus.ListFiles(b, "meshes")
	path := files[slices.IndexFunc(files, func(file string) bool { return filepath.Base(file) == "4elt.graph" })]
	document, err := formats.Open(path, formats.Options{})
	if err != nil {
		b.Fatal(err)
	}
	d := buildDrawing(b, "pathwidth", document.Graph)
	for b.Loop() {
		compacted := compactDrawing(b, d)
		b.Logf("%v became %v", d.Size(), compacted.Size())
		b.ReportMetric(volumeRatio(d, compacted), "times-smaller")
	}
	b.ReportMetric(50, "target")
}
