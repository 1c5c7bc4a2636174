//go:build cgo

package desktop_test

import (
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"grid3d/algos"
	"grid3d/internal/testutil/corpus"
	"grid3d/internal/testutil/xdotool"
)

// BenchmarkClickToDrawing times a click on each construction that applies and does not search, on every Rome
// graph, until the verified drawing has been presented. Motion is off, and xdotool's start-up is included.
func BenchmarkClickToDrawing(b *testing.B) {
	files := corpus.ListFiles(b, "rome")
	v := startViewer(b, files[0])
	v.PressKeys("m")
	var latencies []time.Duration
	var slowest string
	for _, file := range files {
		v.PressKeys("ctrl+o")
		v.SubmitText(file)
		v.WaitUntilIdle(file, func(s state) bool { return strings.HasPrefix(s.Title, filepath.Base(file)) })
		for _, entry := range slices.Backward(algos.Constructions()) {
			if entry.IsSearch || slices.Contains(v.CurrentState().Refused, entry.Name) {
				continue
			}
			v.RunXdotool(xdotool.MouseMoveArgs(scrollToRow(v, "construction: "+entry.Name))...)
			v.Sync()
			startTime := time.Now()
			v.RunXdotool("mousedown", "1", "mouseup", "1")
			v.WaitUntil(entry.Name, func(s state) bool { return s.Displayed == entry.Name && s.Faults >= 0 })
			if elapsed := time.Since(startTime); len(latencies) == 0 || elapsed > slices.Max(latencies) {
				slowest = entry.Name + " on " + filepath.Base(file)
			}
			latencies = append(latencies, time.Since(startTime))
		}
	}
	slices.Sort(latencies)
	b.Logf("%d clicks; the slowest was %s", len(latencies), slowest)
	fastCount, _ := slices.BinarySearch(latencies, 100*time.Millisecond)
	b.ReportMetric(float64(len(latencies)-fastCount), "clicks-over-100-ms")
	b.ReportMetric(latencies[len(latencies)/2].Seconds()*1e3, "median-ms")
	b.ReportMetric(latencies[len(latencies)*99/100].Seconds()*1e3, "p99-ms")
	b.ReportMetric(latencies[len(latencies)-1].Seconds()*1e3, "slowest-ms")
}

func BenchmarkOrbit(b *testing.B) {
	for name, input := range map[string]string{
		"2000-random": "gen:random:1000:2000", "2000-grid": "gen:grid:32x33",
		"100000-rods": "gen:path-power:25003:4", "100000-grid": "gen:grid:224x225", "1000000-grid": "gen:grid:708x708",
	} {
		b.Run(name, func(b *testing.B) {
			v := startViewer(b, input, "-a", "pathwidth")
			from := v.Sync().Controls["scene"].Min.Add(image.Pt(20, 120))
			args := append(xdotool.MouseMoveArgs(from), "mousedown", "1")
			for step := range 700 {
				args = append(append(args, "sleep", "0.006"),
					xdotool.MouseMoveArgs(from.Add(image.Pt(step, step/8)))...)
			}
			before, startTime := v.Sync().FrameCount, time.Now()
			v.RunXdotool(args...)
			after := v.CurrentState().FrameCount
			b.ReportMetric(float64(after-before)/time.Since(startTime).Seconds(), "frames/s")
		})
	}
}

// readStatField returns the given field, counted from 1, of the viewer's /proc/PID/stat.
func readStatField(b *testing.B, v *xdotool.Viewer, field int) float64 {
	text, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", v.Process.Pid))
	if err != nil {
		b.Skip(err)
	}
	value, _ := strconv.ParseFloat(strings.Fields(string(text))[field-1], 64)
	return value
}

func BenchmarkIdle(b *testing.B) {
	path := filepath.Join(b.TempDir(), "watched.txt")
	if err := os.WriteFile(path, []byte("a b\nb c\n"), 0o600); err != nil {
		b.Fatal(err)
	}
	v := startViewer(b, path)
	const seconds, userTime, systemTime = 10, 14, 15 // the times are in hundredths of a second
	ticks := func() float64 { return readStatField(b, v, userTime) + readStatField(b, v, systemTime) }
	before := ticks()
	time.Sleep(seconds * time.Second)
	b.ReportMetric((ticks()-before)/seconds, "%-of-a-core")
}

func BenchmarkMemoryOverSwitches(b *testing.B) {
	v := startViewer(b, "gen:regular:100:4")
	v.PressKeys("m")
	const residentPages = 24
	for switchCount := 1; switchCount <= 600; switchCount++ {
		requested := v.CurrentState().Requested
		v.PressKeys("Down")
		next := v.WaitUntil("a switch", func(s state) bool { return s.Requested != requested }).Requested
		if entry, _ := algos.Find(next); !entry.IsSearch {
			v.WaitUntil(next, func(s state) bool { return s.Displayed == next })
		}
		if switchCount == 100 || switchCount == 600 {
			resident := readStatField(b, v, residentPages) * float64(os.Getpagesize())
			b.ReportMetric(resident/1e6, fmt.Sprintf("MB-after-%d", switchCount))
		}
	}
}
