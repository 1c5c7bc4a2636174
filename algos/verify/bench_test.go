package verify_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"grid3d/algos/verify"
	"grid3d/model"
)

// benchmarkCheck runs Check on d repeatedly. It reports and returns the minimum time, which is the least sensitive to
// other load.
func benchmarkCheck(b *testing.B, d *model.Drawing) (minSeconds float64) {
	b.ReportAllocs()
	var faults int64
	for b.Loop() {
		report, err := verify.Check(b.Context(), d, verify.Options{})
		if err != nil {
			b.Fatal(err)
		}
		if minSeconds == 0 || report.Elapsed.Seconds() < minSeconds {
			minSeconds, faults = report.Elapsed.Seconds(), report.FaultCount
		}
	}
	b.ReportMetric(minSeconds, "best-s")
	b.ReportMetric(float64(faults), "faults")
	return minSeconds
}

// buildCGALProgram compiles the CGAL reference program, which is outside the repository, and returns its path, or "" on
// failure.
func buildCGALProgram(b *testing.B) string {
	source := filepath.Join("..", "..", "..", "shared", "peers", "cgal_crossings.cpp")
	program := filepath.Join(b.TempDir(), "peer")
	if _, err := os.Stat(source); err != nil {
		b.Logf("skipping the CGAL comparison: %v", err)
		return ""
	}
	compile := exec.Command("g++", "-O3", "-DNDEBUG", "-std=c++17", source, "-lgmp", "-lmpfr", "-o", program)
	if output, err := compile.CombinedOutput(); err != nil {
		b.Logf("skipping the CGAL comparison, which needs g++ and CGAL: %v\n%.300s", err, output)
		return ""
	}
	return program
}

// runCGALProgram returns the minimum search time of up to three runs of program on d.
func runCGALProgram(b *testing.B, program string, d *model.Drawing) (minSeconds float64) {
	var input bytes.Buffer
	for _, e := range d.Edges {
		p, q := d.Vertices[e.Source].At, d.Vertices[e.Target].At
		fmt.Fprintln(&input, p[0], p[1], p[2], q[0], q[1], q[2])
	}
	for run := 0; run < 3 && minSeconds < 3; run++ {
		command := exec.Command(program)
		command.Stdin = bytes.NewReader(input.Bytes())
		output, err := command.Output()
		var crossings int
		var seconds float64
		if _, scanErr := fmt.Sscan(string(output), &crossings, &seconds); err != nil || scanErr != nil {
			b.Fatal(err, scanErr)
		}
		if minSeconds == 0 || seconds < minSeconds {
			minSeconds = seconds
		}
	}
	return minSeconds
}

type workload struct {
	name string
	draw func() *model.Drawing
}

func BenchmarkBesideCGAL(b *testing.B) {
	program := buildCGALProgram(b)
	for _, w := range []workload{
		{"dense", func() *model.Drawing { return cliqueDrawing(200) }},
		{"rods", func() *model.Drawing { return rodsDrawing(250_000) }},
		{"rods-shuffled", func() *model.Drawing {
			return shuffleDrawing(rodsDrawing(250_000), rand.New(rand.NewPCG(1, 1)))
		}},
		{"tangle", func() *model.Drawing { return randomDrawing(5000, 10_000, 30) }},
	} {
		b.Run(w.name, func(b *testing.B) {
			d := w.draw()
			if seconds := benchmarkCheck(b, d); program != "" {
				cgalSeconds := runCGALProgram(b, program, d)
				b.ReportMetric(cgalSeconds, "cgal-s")
				b.ReportMetric(cgalSeconds/seconds, "times-faster")
			}
		})
	}
}

func BenchmarkShapes(b *testing.B) {
	for _, w := range []workload{
		{"prism-1M", func() *model.Drawing { return prismDrawing(333_334) }},
		{"star-1M", func() *model.Drawing { return starDrawing(1_000_000) }},
		{"flat-ladder-100k", func() *model.Drawing { return flatLadderDrawing(100_000) }},
		{"fans-1M", func() *model.Drawing { return fansDrawing(250_000, 1_000_000) }},
		{"moment-5000-10k", func() *model.Drawing { return momentCurveDrawing(5000, 10_000) }},
		{"moment-5000-100k", func() *model.Drawing { return momentCurveDrawing(5000, 100_000) }},
		{"modp-K600", func() *model.Drawing { return cliqueDrawing(600) }},
		{"many-faults", func() *model.Drawing { return randomDrawing(1000, 30_000, 10) }},
	} {
		b.Run(w.name, func(b *testing.B) { benchmarkCheck(b, w.draw()) })
	}
}

func BenchmarkRecheck(b *testing.B) {
	for _, w := range []workload{
		{"dense", func() *model.Drawing { return cliqueDrawing(200) }},
		{"rods", func() *model.Drawing { return rodsDrawing(250_000) }},
	} {
		b.Run(w.name, func(b *testing.B) {
			before := w.draw()
			report, after := checkAll(b, before), before.Clone()
			after.Vertices[len(after.Vertices)/2].At[model.Z]++
			runtime.GC()
			for b.Loop() {
				if _, err := verify.Recheck(b.Context(), before, report, after, verify.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
