package stressgrid

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"grid3d/algos/internal/construct"
	"grid3d/formats"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

// runGraphviz lays out g in three dimensions with program, neato or sfdp, and returns the drawing and the seconds
// taken.
func runGraphviz(b *testing.B, program string, g *model.Graph) (*model.Drawing, float64) {
	if _, err := exec.LookPath(program); err != nil {
		b.Skipf("%s, of Graphviz, is not installed", program)
	}
	dot := bytes.NewBufferString("graph {\n")
	for v := range g.Order() {
		fmt.Fprintln(dot, v)
	}
	for _, e := range g.Edges() {
		fmt.Fprintln(dot, e.Source, "--", e.Target)
	}
	fmt.Fprintln(dot, "}")
	cmd := exec.CommandContext(b.Context(), program, "-Gdim=3", "-Gdimen=3", "-Nshape=point", "-Tdot")
	cmd.Stdin = dot
	start := time.Now()
	out, err := cmd.Output()
	seconds := time.Since(start).Seconds()
	if err != nil {
		b.Fatal(err)
	}
	positions := make([]model.Point, g.Order())
	for _, node := range nodePositionPattern.FindAllStringSubmatch(string(out), -1) {
		v, _ := strconv.Atoi(node[1])
		for axis := range positions[v] {
			c, _ := strconv.ParseFloat(node[2+axis], 64)
			positions[v][axis] = int64(math.Round(1e4 * c))
		}
	}
	return model.NewDrawing(g, positions), seconds
}

var nodePositionPattern = regexp.MustCompile(`(?m)^\s*(\d+)\s+\[[^\]]*pos="([^,]+),([^,]+),([^"]+)"`)

// compareWithGraphviz reports the median stress, and the worst gap, angle and time, of the clear construction and of a
// Graphviz program.
func compareWithGraphviz(b *testing.B, program string, graphs ...*model.Graph) {
	metrics := map[string][]float64{}
	record := func(prefix string, d *model.Drawing, seconds float64) {
		l := measureLegibility(b, d)
		for name, value := range map[string]float64{
			"stress": l.Stress, "gap": l.Gap.RelativeDistance, "angle": l.Angle.Degrees, "s": seconds,
			"steps": meanEdgeLength(d),
		} {
			metrics[prefix+name] = append(metrics[prefix+name], value)
		}
	}
	for b.Loop() {
		for _, g := range graphs {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			start := time.Now()
			d := buildDrawing(b, g)
			seconds := time.Since(start).Seconds()
			runtime.ReadMemStats(&after)
			record("", d, seconds)
			metrics["MB"] = append(metrics["MB"], float64(after.TotalAlloc-before.TotalAlloc)/1e6)
			d, seconds = runGraphviz(b, program, g)
			record(program+"-", d, seconds)
			metrics["speedup"] = append(metrics["speedup"], seconds/metrics["s"][len(metrics["s"])-1])
		}
	}
	delete(metrics, program+"-steps")
	for name, values := range metrics {
		slices.Sort(values)
		switch strings.TrimPrefix(name, program+"-") {
		case "stress", "steps", "speedup":
			b.ReportMetric((values[(len(values)-1)/2]+values[len(values)/2])/2, name)
		case "gap", "angle":
			b.ReportMetric(values[0], name)
		default:
			b.ReportMetric(values[len(values)-1], name)
		}
	}
}

func openCorpusGraph(b *testing.B, collection, name string) *model.Graph {
	return openGraph(b, filepath.Join(filepath.Dir(corpus.ListFiles(b, collection)[0]), name))
}

func openGraph(b *testing.B, path string) *model.Graph {
	doc, err := formats.Open(path, formats.Options{})
	if err != nil {
		b.Fatal(err)
	}
	return doc.Graph
}

func BenchmarkBesideGraphviz(b *testing.B) {
	b.Run("Rome", func(b *testing.B) {
		var graphs []*model.Graph
		for _, path := range corpus.ListFiles(b, "rome") {
			graphs = append(graphs, openGraph(b, path))
		}
		compareWithGraphviz(b, "neato", graphs...)
	})
	b.Run("Sphere40000", func(b *testing.B) { compareWithGraphviz(b, "sfdp", generateSphere(40_000)) })
	for _, c := range [][3]string{
		{"neato", "wild", "newman-karate.gml"}, {"neato", "wild", "newman-dolphins.gml"},
		{"neato", "wild", "newman-lesmis.gml"}, {"sfdp", "meshes", "3elt.graph"}, {"sfdp", "meshes", "4elt.graph"},
	} {
		b.Run(c[2], func(b *testing.B) {
			compareWithGraphviz(b, c[0], openCorpusGraph(b, c[1], c[2]))
		})
	}
}

// BenchmarkClearScaling reports the time for a large mesh, its ratio to that for a tenth of the vertices, and the time
// to the first preview.
func BenchmarkClearScaling(b *testing.B) {
	compare := func(b *testing.B, small, large *model.Graph) {
		for b.Loop() {
			start := time.Now()
			buildDrawing(b, small)
			smallSeconds, previewSeconds := time.Since(start).Seconds(), math.Inf(1)
			start = time.Now()
			_, err := build(b.Context(), construct.Input{
				Graph: large, Seed: 1, Settings: construct.Settings{objectiveKey: stressObjective},
				OnPreview: func(*model.Drawing) { previewSeconds = min(previewSeconds, time.Since(start).Seconds()) },
			})
			if err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(time.Since(start).Seconds()/smallSeconds, "ratio")
			b.ReportMetric(time.Since(start).Seconds(), "s")
			b.ReportMetric(previewSeconds, "preview-s")
		}
	}
	b.Run("Sphere", func(b *testing.B) { compare(b, generateSphere(10_000), generateSphere(100_000)) })
	b.Run("Grid", func(b *testing.B) {
		compare(b, corpus.FamilyGraph(b, "grid:316x316", 1), corpus.FamilyGraph(b, "grid:1000x1000", 1))
	})
}

// BenchmarkBesidePlainSGD reports the ratio of the stress to that of runPlainSGD, on scale-free graphs.
func BenchmarkBesidePlainSGD(b *testing.B) {
	for _, c := range [][2]int{{1000, 5}, {2000, 2}, {3000, 1}, {5000, 3}} {
		b.Run(fmt.Sprintf("%dx%d", c[0], c[1]), func(b *testing.B) {
			g := generateScaleFree(c[0], c[1])
			for b.Loop() {
				stress := measureLegibility(b, buildDrawing(b, g)).Stress
				b.ReportMetric(stress/measureLegibility(b, runPlainSGD(g)).Stress, "stress-ratio")
			}
		})
	}
}

// BenchmarkCommunities reports purity and silhouette for both objectives, and the ratio of their times.
func BenchmarkCommunities(b *testing.B) {
	compare := func(b *testing.B, g *model.Graph, communities []int) {
		for b.Loop() {
			start := time.Now()
			stressDrawing := buildDrawing(b, g)
			stressTime := time.Since(start)
			d := buildResult(b, g, communitiesObjective).Drawing
			b.ReportMetric(float64(time.Since(start)-stressTime)/float64(stressTime), "time-ratio")
			for prefix, d := range map[string]*model.Drawing{"": d, "stress-": stressDrawing} {
				m := measureCommunities(d, communities)
				b.ReportMetric(m.purity, prefix+"purity")
				b.ReportMetric(m.silhouette, prefix+"silhouette")
			}
		}
	}
	b.Run("lfr2000", func(b *testing.B) {
		dir := filepath.Dir(corpus.ListFiles(b, "networks")[0])
		text, err := os.ReadFile(filepath.Join(dir, "lfr2000.communities"))
		if err != nil {
			b.Fatal(err)
		}
		g := openGraph(b, filepath.Join(dir, "lfr2000.edges"))
		communities := make([]int, g.Order())
		for id, field := range strings.Fields(string(text)) {
			v, _ := g.Index(strconv.Itoa(id))
			communities[v], _ = strconv.Atoi(field)
		}
		compare(b, g, communities)
	})
	for _, c := range [][2]int{{4, 500}, {20, 100}, {60, 30}, {100, 200}} {
		b.Run(fmt.Sprintf("%dx%d", c[0], c[1]), func(b *testing.B) {
			g, communities := generatePlantedPartition(slices.Repeat([]int{c[1]}, c[0]), 12, 0.2)
			compare(b, g, communities)
		})
	}
}
