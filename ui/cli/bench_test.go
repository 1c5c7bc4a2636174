//go:build linux

package cli_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"syscall"
	"testing"
	"time"

	"grid3d/internal/gen"
	"grid3d/model"
)

// BenchmarkGrowth runs the grid3d binary on shuffled edge lists of 1,000,000 and 100,000 edges. It reports the minimum
// time of three runs on the larger input, its peak memory, and the ratio of the times.
func BenchmarkGrowth(b *testing.B) {
	program := buildProgram(b)
	for _, c := range []struct{ algorithm, shape, small, large string }{
		{"pathwidth", "path-power", "gen:path-power:25000:4", "gen:path-power:250000:4"},
		{"tree", "bushy", "gen:tree:100000", "gen:tree:1000000"},
		{"tree", "deep", "gen:path:100000", "gen:path:1000000"},
		{"outerplanar", "bushy", "gen:outerplanar:50000", "gen:outerplanar:500000"},
		{"outerplanar", "deep", "gen:path-power:50000:2", "gen:path-power:500000:2"},
		{"wrap", "bushy", "gen:tree:100000", "gen:tree:1000000"},
		{"wrap", "deep", "gen:path:100000", "gen:path:1000000"},
		{"wrap", "grid", "gen:grid:224x224", "gen:grid:707x707"},
		{"prism8", "bushy", "gen:flat-series-parallel:76000", "gen:flat-series-parallel:760000"},
		// In a ladder graph traversed from one end, each rung is a separate level.
		{"prism8", "deep", "gen:grid:33334x2", "gen:grid:333334x2"},
	} {
		b.Run(c.algorithm+"/"+c.shape, func(b *testing.B) {
			small, large := newDrawBenchmark(b, c.algorithm, c.small, false), newDrawBenchmark(b, c.algorithm, c.large,
				false)
			for b.Loop() {
				for range 3 {
					small.run(b, program)
					large.run(b, program)
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(large.minWallSeconds, "s")
			b.ReportMetric(large.peakMB, "peak-MB")
			b.ReportMetric(large.minWallSeconds/small.minWallSeconds, "growth")
			b.ReportMetric(large.minCPUSeconds, "cpu-s")
			b.ReportMetric(large.minCPUSeconds/small.minCPUSeconds, "cpu-growth")
		})
	}
}

// BenchmarkWeightedEdges reads, draws and writes 1,000,000 edges with and without real weights. It reports the ratios
// of the minimum CPU times and of the peak memory in five runs.
func BenchmarkWeightedEdges(b *testing.B) {
	const family = "gen:path-power:250000:4"
	program := buildProgram(b)
	unweighted, weighted :=
		newDrawBenchmark(b, "pathwidth", family, false), newDrawBenchmark(b, "pathwidth", family, true)
	for b.Loop() {
		for range 5 {
			unweighted.run(b, program)
			weighted.run(b, program)
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(weighted.minCPUSeconds, "cpu-s")
	b.ReportMetric(weighted.peakMB, "peak-MB")
	b.ReportMetric(weighted.minCPUSeconds/unweighted.minCPUSeconds, "cpu-ratio")
	b.ReportMetric(weighted.peakMB/unweighted.peakMB, "memory-ratio")
}

// buildProgram builds the grid3d binary and returns its path.
func buildProgram(b *testing.B) string {
	program := filepath.Join(b.TempDir(), "grid3d")
	build := exec.CommandContext(b.Context(), "go", "build", "-o", program, "grid3d")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	return program
}

// drawBenchmark is a draw invocation, with its minimum wall and CPU times and its maximum resident set size over all
// runs.
type drawBenchmark struct {
	args                                  []string
	minWallSeconds, minCPUSeconds, peakMB float64
}

// newDrawBenchmark writes the graph of family as an edge list, with vertex labels, line order and endpoint order
// shuffled, and returns the invocation that draws it with algorithm.
func newDrawBenchmark(b *testing.B, algorithm, family string, isWeighted bool) *drawBenchmark {
	g, err := gen.Graph(family, 1)
	if err != nil {
		b.Fatal(err)
	}
	rng := rand.New(rand.NewPCG(9, 10))
	label := rng.Perm(g.Order())
	var text []byte
	for _, i := range rng.Perm(g.Size()) {
		e := g.Edges()[i]
		if rng.IntN(2) == 0 {
			e = model.Edge{Source: e.Target, Target: e.Source}
		}
		if isWeighted {
			text = fmt.Appendf(text, "%d %d %.3f\n", label[e.Source], label[e.Target], float64(i%99991+1)/1000)
		} else {
			text = fmt.Appendln(text, label[e.Source], label[e.Target])
		}
	}
	dir := b.TempDir()
	input := filepath.Join(dir, "graph.txt")
	if err := os.WriteFile(input, text, 0o600); err != nil {
		b.Fatal(err)
	}
	args := []string{"draw", input, "-a", algorithm, "-o", filepath.Join(dir, "out.json")}
	if algorithm == "prism8" {
		args = append(args, "--set", fmt.Sprint("source=", label[0]), "--set", fmt.Sprint("sink=", label[1]))
	}
	return &drawBenchmark{args: args, minWallSeconds: math.Inf(1), minCPUSeconds: math.Inf(1)}
}

func (d *drawBenchmark) run(b *testing.B, program string) {
	// A child process inherits its parent's peak resident set size, so the parent's is minimised and reset first.
	debug.FreeOSMemory()
	if err := os.WriteFile("/proc/self/clear_refs", []byte("5"), 0); err != nil {
		b.Log("cannot reset the peak RSS, so peak-MB may be the benchmark's own:", err)
	}
	draw, start := exec.CommandContext(b.Context(), program, d.args...), time.Now()
	if output, err := draw.CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	state := draw.ProcessState
	d.minWallSeconds = min(d.minWallSeconds, time.Since(start).Seconds())
	d.minCPUSeconds = min(d.minCPUSeconds, (state.UserTime() + state.SystemTime()).Seconds())
	d.peakMB = max(d.peakMB, float64(state.SysUsage().(*syscall.Rusage).Maxrss)*1024/1e6)
}
