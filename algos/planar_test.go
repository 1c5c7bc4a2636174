package algos_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"

	"grid3d/algos"
	"grid3d/model"
)

// mustDraw returns the verified drawing of g by the named construction, or fails the test.
func mustDraw(t testing.TB, name string, g *model.Graph, settings map[string]string) *model.Drawing {
	t.Helper()
	result, err := algos.Run(t.Context(), name, g, algos.Options{Settings: settings, Seed: 1})
	if err != nil || result.HasUnexpectedFaults() {
		t.Fatalf("%s failed or has unexpected faults: %v", name, err)
	}
	return result.Drawing
}

func TestPlanarStaysWithinTrackBound(t *testing.T) {
	for name, maxTracks := range map[string]int{"triangulation:1500": 225, "apollonian:1500": 25, "k-tree:1500:2": 25} {
		if d := mustDraw(t, "planar", familyGraph(name), map[string]string{"merge": "false"}); len(d.Tracks) >
			maxTracks {
			t.Errorf("%s takes %d rods", name, len(d.Tracks))
		}
	}
}

func TestNonPlanarRefusalHasKuratowskiWitness(t *testing.T) {
	for name, want := range map[string]struct {
		kind     string
		vertices int
	}{"complete:5": {"K_5", 5}, "petersen": {"K_3,3", 6}} {
		for _, construction := range []string{"planar", "schnyder"} {
			_, err := algos.Run(t.Context(), construction, familyGraph(name), algos.Options{})
			r := algos.AsRefusal(err)
			if r == nil || !strings.HasSuffix(r.Reason, want.kind) ||
				len(r.Vertices) != want.vertices || len(r.Edges) < 9 {
				t.Errorf("%s of %s: %+v", construction, name, r)
			}
		}
	}
}

func TestMergingTracksReducesVolume(t *testing.T) {
	g := familyGraph("triangulation:150")
	const names = "pathwidth aspect wrap treewidth star-colouring degenerate planar upward-tracks"
	for name := range strings.FieldsSeq(names) {
		var sizes []model.Size
		for _, merge := range []string{"false", "true"} {
			settings := map[string]string{"merge": merge}
			if name == "upward-tracks" {
				settings["orient"] = "true"
			}
			sizes = append(sizes, mustDraw(t, name, g, settings).Size())
		}
		if !sizes[1].Smaller(sizes[0]) {
			t.Errorf("merging takes %s from %v to %v", name, sizes[0], sizes[1])
		}
	}
}

// BenchmarkPlanar draws and verifies 10,000 vertices and then 100,000.
func BenchmarkPlanar(b *testing.B) {
	for _, c := range []struct {
		name     string
		baseSize int
	}{{"triangulation", 10_000}, {"nested-triangles", 3333}, {"apollonian", 10_000}} {
		b.Run(c.name, func(b *testing.B) {
			graphs := []*model.Graph{
				familyGraph(fmt.Sprint(c.name, ":", c.baseSize)), familyGraph(fmt.Sprint(c.name, ":", 10*c.baseSize)),
			}
			var seconds [2]float64
			for b.Loop() {
				for i, g := range graphs {
					start := time.Now()
					d := mustDraw(b, "planar", g, nil)
					seconds[i] = time.Since(start).Seconds()
					b.ReportMetric(float64(len(d.Tracks)), []string{"rods-10k", "rods-100k"}[i])
				}
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(seconds[1], "s-100k")
			b.ReportMetric(seconds[1]/seconds[0], "times-as-long")
			b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
		})
	}
}
