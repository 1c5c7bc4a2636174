//go:build linux

package growth

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"
)

var (
	usualEdgeCount = flag.Int("edges", 2000, "the edge count of the smaller graph; the larger has ten times as many")
	searchBudget   = flag.Duration("budget", 100*time.Millisecond, "the timeout of a search")
	timeCap        = flag.Duration("cap", 2*time.Second, "the processor time after which a run is killed")
	profileDir     = flag.String("profiles", "", "a directory for the processor profile of each case's larger run")
	worstCount     = flag.Int("worst", 10, "the number of cases in each list of the worst")
)

// caseVariable makes the test binary measure one run: its value is two indices, an edge count and a directory.
const caseVariable = "GRID3D_GROWTH_CASE"

// A ratio is taken to at least these values, below which a measurement is mostly noise.
const (
	minTime = 10 * time.Millisecond
	minMB   = 4
)

func TestMain(m *testing.M) {
	value := os.Getenv(caseVariable)
	if value == "" {
		m.Run()
		return
	}
	flag.Parse()
	var operationIndex, shapeIndex, edgeCount int
	var outputDir string
	if _, err := fmt.Sscanf(value, "%d %d %d %q", &operationIndex, &shapeIndex, &edgeCount, &outputDir); err != nil {
		log.Fatalf("%s=%s: %v", caseVariable, value, err)
	}
	o := listOperations()[operationIndex]
	log.Fatal(measureAndExit(o, o.listShapes()[shapeIndex], edgeCount, outputDir))
}

// caseResult holds the runs of one operation on one shape.
type caseResult struct {
	name         string
	hasBudget    bool
	small, large measurement
}

// measure runs the case on edgeCount edges and on ten times as many. It halves both counts while the larger graph is
// refused as too large.
func (c *caseResult) measure(edgeCount int, run func(edgeCount int) measurement) {
	for c.large = run(10 * edgeCount); edgeCount > 1 && strings.HasPrefix(c.large.Err, "too large"); {
		edgeCount /= 2
		c.large = run(10 * edgeCount)
	}
	c.small = run(edgeCount)
}

// metrics are the figures of a case, of which higher is worse.
var metrics = []struct {
	unit    string
	compute func(caseResult) float64
}{
	{"time-growth", func(c caseResult) float64 {
		return c.large.Time.Seconds() / max(c.small.Time, minTime).Seconds()
	}},
	{"memory-growth", func(c caseResult) float64 { return c.large.PeakMB / max(c.small.PeakMB, minMB) }},
	{"budgets", func(c caseResult) float64 {
		if !c.hasBudget {
			return 0
		}
		return (c.large.Time - c.large.VerifyTime).Seconds() / searchBudget.Seconds()
	}},
	{"gap-s", func(c caseResult) float64 { return max(c.small.MaxGap, c.large.MaxGap).Seconds() }},
	{"cpu-s", func(c caseResult) float64 { return c.large.Time.Seconds() }},
}

// BenchmarkAnyShape has a sub-benchmark OPERATION/SHAPE for each case, and ends with the worst cases by each metric.
func BenchmarkAnyShape(b *testing.B) {
	var results []caseResult
	outputDir := b.TempDir()
	for i, o := range listOperations() {
		b.Run(o.name, func(b *testing.B) {
			for j, shape := range o.listShapes() {
				b.Run(shape.Name, func(b *testing.B) {
					c := caseResult{name: o.name + "/" + shape.Name, hasBudget: o.hasBudget}
					for b.Loop() {
						c.measure(*usualEdgeCount>>o.sizeShift, func(edgeCount int) measurement {
							return measureInChild(b, i, j, edgeCount, outputDir)
						})
					}
					b.ReportMetric(0, "ns/op")
					for _, metric := range metrics {
						b.ReportMetric(metric.compute(c), metric.unit)
					}
					results = append(results, c)
				})
			}
		})
	}
	printWorstCases(results)
}

// measureInChild measures a run in a process of its own, which has one thread of Go code and can be killed.
func measureInChild(b *testing.B, operationIndex, shapeIndex, edgeCount int, outputDir string) (result measurement) {
	child := exec.CommandContext(b.Context(), os.Args[0], os.Args[1:]...)
	child.Env = append(os.Environ(), "GOMAXPROCS=1",
		fmt.Sprintf("%s=%d %d %d %q", caseVariable, operationIndex, shapeIndex, edgeCount, outputDir))
	child.Stderr = os.Stderr
	output, err := child.Output()
	if err = cmp.Or(err, json.Unmarshal(output, &result)); err != nil {
		b.Fatalf("%d edges: %v", edgeCount, err)
	}
	return result
}

func printWorstCases(results []caseResult) {
	for _, metric := range metrics {
		slices.SortStableFunc(results, func(a, b caseResult) int {
			return cmp.Compare(metric.compute(b), metric.compute(a))
		})
		fmt.Println("Worst", metric.unit)
		for _, c := range results[:min(*worstCount, len(results))] {
			if value := metric.compute(c); value > 0 {
				fmt.Printf("%8.2f  %-28s %s\n", value, c.name, c.formatDetails(metric.unit == "gap-s"))
			}
		}
	}
}

func (c caseResult) formatDetails(showsGapEnds bool) string {
	text := fmt.Sprintf("%.3f s to %.3f s (%.3f s verifying), %.0f MB to %.0f MB", c.small.Time.Seconds(),
		c.large.Time.Seconds(), c.large.VerifyTime.Seconds(), c.small.PeakMB, c.large.PeakMB)
	if c.large.IsCapped {
		text += "; killed"
	}
	if cause, _, _ := strings.Cut(c.large.Err, ";"); cause != "" {
		text += fmt.Sprintf("; %.50s", cause)
	}
	if showsGapEnds {
		text += "; from " + c.large.GapEnds
	}
	return text
}
