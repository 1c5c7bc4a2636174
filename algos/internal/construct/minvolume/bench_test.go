package minvolume_test

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"

	"grid3d/algos/internal/catalogue"
	"grid3d/algos/internal/construct"
	"grid3d/algos/verify"
	"grid3d/formats"
	"grid3d/internal/testutil/corpus"
)

// measureVolume runs the search on input, and returns the volume of the drawing and its number of vertices.
func measureVolume(b *testing.B, input string, in construct.Input) (volume, order float64) {
	b.Helper()
	d := buildVerified(b, input, in).Drawing
	volume, _ = d.Size().Volume().Float64()
	return volume, float64(len(d.Vertices))
}

func buildVerified(b *testing.B, input string, in construct.Input) *construct.Result {
	b.Helper()
	document, err := formats.Open(input, formats.Options{})
	if err != nil {
		b.Fatal(err)
	}
	entry, err := catalogue.Find("smallest")
	if err != nil {
		b.Fatal(err)
	}
	in.Graph, in.Seed = document.Graph, 1
	result, err := entry.Build(b.Context(), in)
	if err != nil {
		b.Fatal(err)
	}
	if report, err := verify.Check(b.Context(), result.Drawing, verify.Options{}); err != nil || !report.OK() {
		b.Fatalf("%s: the drawing is faulty: %v, %v", input, report, err)
	}
	return result
}

func findCorpusFile(b *testing.B, collection, name string) string {
	b.Helper()
	files := corpus.ListFiles(b, collection)
	return files[slices.IndexFunc(files, func(file string) bool { return filepath.Base(file) == name })]
}

// BenchmarkCompleteGraphs reports the minimum volume found for K_4 to K_100, its box, and the proved lower bound.
// It sets no timeout, so the figures are the same on any machine.
func BenchmarkCompleteGraphs(b *testing.B) {
	for _, n := range []int{4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 20, 26, 33, 42, 60, 100} {
		b.Run(fmt.Sprintf("K%d", n), func(b *testing.B) {
			var result *construct.Result
			for b.Loop() {
				result = buildVerified(b, fmt.Sprintf("gen:complete:%d", n), construct.Input{})
			}
			bound, err := strconv.Atoi(result.Facts[1].Value)
			if err != nil {
				b.Fatal(err)
			}
			size := result.Drawing.Size()
			b.ReportMetric(float64(size.Volume().Int64()), "volume")
			b.ReportMetric(float64(bound), "bound")
			for axis, name := range []string{"x", "y", "z"} {
				b.ReportMetric(float64(size[axis]), name)
			}
		})
	}
}

// BenchmarkMeshes reports the volume reached on large real graphs.
func BenchmarkMeshes(b *testing.B) {
	for _, row := range []struct {
		name    string
		seconds time.Duration
		target  float64
	}{{"uk", 15, 1}, {"add32", 15, 1}, {"3elt", 15, 1.2}, {"4elt", 15, 1.5}, {"data", 15, 5}, {"4elt", 3, 20}} {
		b.Run(fmt.Sprintf("%s-%ds", row.name, row.seconds), func(b *testing.B) {
			file := findCorpusFile(b, "meshes", row.name+".graph")
			for b.Loop() {
				volume, order := measureVolume(b, file, construct.Input{Timeout: row.seconds * time.Second})
				b.ReportMetric(volume/order, "volume/n")
			}
			b.ReportMetric(row.target, "target")
		})
	}
}

// BenchmarkSmallest reports the volume reached within each timeout, and when the target was first met.
func BenchmarkSmallest(b *testing.B) {
	b.Run("Rome", func(b *testing.B) {
		files, logSum := corpus.ListFiles(b, "rome"), 0.0
		for b.Loop() {
			logSum = 0
			for _, file := range files {
				volume, order := measureVolume(b, file, construct.Input{Timeout: 5 * time.Second})
				logSum += math.Log(volume / order)
			}
		}
		b.ReportMetric(math.Exp(logSum/float64(len(files))), "volume/n")
		b.ReportMetric(1.15, "target")
	})
	for _, row := range []struct {
		name, input     string
		seconds, target int64
	}{
		{"Petersen", "gen:petersen", 20, 12},
		{"Karate", "newman-karate.gml", 20, 48},
		{"K8", "gen:complete:8", 20, 27},
		{"K10", "gen:complete:10", 20, 63},
		{"K13", "gen:complete:13", 20, 125},
		{"K16", "gen:complete:16", 60, 216},
		{"K26", "gen:complete:26", 30, 1100},
		{"K42", "gen:complete:42", 30, 6000},
		{"LesMiserables", "newman-lesmis.gml", 60, 400},
	} {
		b.Run(row.name, func(b *testing.B) {
			input := row.input
			if filepath.Ext(input) != "" {
				input = findCorpusFile(b, "wild", input)
			}
			var volume float64
			var timeToTarget time.Duration
			for b.Loop() {
				start := time.Now()
				timeToTarget = 0
				volume, _ = measureVolume(b, input, construct.Input{
					Timeout: time.Duration(row.seconds) * time.Second,
					OnProgress: func(p construct.Progress) {
						if timeToTarget == 0 && p.Best != nil && p.Best.Size().Volume().Int64() <= row.target {
							timeToTarget = time.Since(start)
						}
					},
				})
			}
			b.ReportMetric(volume, "volume")
			b.ReportMetric(float64(row.target), "target")
			if timeToTarget > 0 {
				b.ReportMetric(timeToTarget.Seconds(), "s-to-target")
			}
		})
	}
}
