package cli

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os/exec"
	"runtime"
	"testing"

	"grid3d/batch"
	"grid3d/formats"
)

// resultCounter is an io.Writer that counts the JSON results written to it by graph class, and samples the heap size.
type resultCounter struct {
	graphCount, planarCount, outerplanarCount int
	maxHeapBytes                              uint64
}

func (c *resultCounter) Write(lines []byte) (int, error) {
	for line := range bytes.Lines(lines) {
		if err := c.countResult(line); err != nil {
			return 0, err
		}
	}
	return len(lines), nil
}

func (c *resultCounter) countResult(line []byte) error {
	var info struct {
		Graph               int
		Planar, Outerplanar bool
	}
	if err := json.Unmarshal(line, &info); err != nil || info.Graph != c.graphCount+1 {
		return errors.Join(errors.New("result is out of order or is not one JSON object:"+string(line)), err)
	}
	c.graphCount++
	if info.Planar {
		c.planarCount++
	}
	if info.Outerplanar {
		c.outerplanarCount++
	}
	if c.graphCount%500 == 0 {
		var memory runtime.MemStats
		runtime.ReadMemStats(&memory)
		c.maxHeapBytes = max(c.maxHeapBytes, memory.HeapInuse)
	}
	return nil
}

func generateConnectedGraphs(t testing.TB, order string) []byte {
	for _, program := range []string{"nauty-geng", "geng"} {
		if graphs, err := exec.CommandContext(t.Context(), program, "-cq", order).Output(); err == nil {
			return graphs
		}
	}
	t.Skip("nauty is not installed")
	return nil
}

func newInfoJob(t testing.TB, stdin io.Reader) *tableJob {
	table, err := batch.Describe(batch.BoundsOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return &tableJob{tableFlags: tableFlags{asJSON: true}, table: table, options: formats.Options{Stdin: stdin}}
}

// checkClassCounts runs info --all on graphs. want holds the numbers of all, planar and outerplanar graphs.
func checkClassCounts(t testing.TB, graphs []byte, want [3]int) (counter resultCounter) {
	err := newInfoJob(t, bytes.NewReader(graphs)).writeRows(t.Context(), &counter, "-")
	if got := [3]int{counter.graphCount, counter.planarCount, counter.outerplanarCount}; err != nil || got != want {
		t.Errorf("got %v, %v, want %v", got, err, want)
	}
	return counter
}

func TestInfoAllCountsGraphClassesOnSevenVertices(t *testing.T) {
	checkClassCounts(t, generateConnectedGraphs(t, "7"), [3]int{853, 646, 172})
}

func BenchmarkAllGraphsOnEightVertices(b *testing.B) {
	graphs := generateConnectedGraphs(b, "8")
	for b.Loop() {
		b.ReportMetric(float64(checkClassCounts(b, graphs, [3]int{11117, 5974, 777}).maxHeapBytes)/1e6, "heap-MB")
	}
}

// The input pipe stays open, so neither a result nor termination may depend on EOF.
func TestInfoAllStreamsResultsAndStopsOnCancelOrClosedPipe(t *testing.T) {
	for _, want := range []error{context.Canceled, io.ErrClosedPipe} {
		ctx, cancel := context.WithCancel(t.Context())
		input, inputWriter := io.Pipe()
		results, output := io.Pipe()
		done := make(chan error)
		job := newInfoJob(t, input)
		go func() { done <- job.writeRows(ctx, output, "-") }()
		lines := bufio.NewScanner(results)
		for range 3 {
			if _, err := io.WriteString(inputWriter, "C~\n"); err != nil || !lines.Scan() {
				t.Fatal(err, lines.Err())
			}
		}
		if errors.Is(want, context.Canceled) {
			cancel()
		} else {
			_ = results.Close()
			_, _ = io.WriteString(inputWriter, "C~\n")
		}
		if err := <-done; !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
		cancel()
		_ = inputWriter.Close()
	}
}
