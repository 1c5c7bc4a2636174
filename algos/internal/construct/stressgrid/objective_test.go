package stressgrid

import (
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"grid3d/algos/internal/clearance"
	"grid3d/algos/internal/realdrawing"
	"grid3d/algos/verify"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

// computeCommunitySketch returns the layout of the communities objective before it gains clearance, and its notes.
func computeCommunitySketch(t *testing.T, g *model.Graph) (*model.Drawing, []string) {
	t.Helper()
	layout, err := separateCommunities(t.Context(), g, realdrawing.Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return model.NewDrawing(g, clearance.RoundToPoints(layout.drawing.Positions, layout.scale)), layout.notes
}

func TestCommunitiesObjectiveSeparatesPlantedPartition(t *testing.T) {
	g, communities := generatePlantedPartition([]int{200, 150, 100, 80, 60, 40, 30}, 8, 0.15)
	d := buildResult(t, g, communitiesObjective).Drawing
	m := measureCommunities(d, communities)
	if m.purity < 0.97 || m.silhouette < 0.7 || m.separation < 0.6 || slices.Max(new(d.Size())[:]) > 300 {
		t.Errorf("got %+v in %v", m, d.Size())
	}
	if report, err := verify.Check(t.Context(), d, verify.Options{}); err != nil || !report.OK() {
		t.Errorf("got %+v, %v", report, err)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	if !reflect.DeepEqual(d, buildResult(t, g, communitiesObjective).Drawing) {
		t.Error("the drawing differs on 3 cores")
	}
}

func TestCommunitiesObjectiveSeparatesComponents(t *testing.T) {
	var components []*model.Graph
	var communities []int
	for i, family := range []string{"complete:15", "regular:60:6", "complete:20", "regular:30:4", "regular:30:6"} {
		components = append(components, corpus.FamilyGraph(t, family, 1))
		communities = append(communities, slices.Repeat([]int{i}, components[i].Order())...)
	}
	d, _ := computeCommunitySketch(t, gen.Union(components...))
	if m := measureCommunities(d, communities); m.purity < 0.99 || m.silhouette < 0.6 {
		t.Errorf("got %+v", m)
	}
}

// TestCommunitiesObjectiveUsesEdgeWeights uses a complete graph, so only the weights tell the communities apart.
func TestCommunitiesObjectiveUsesEdgeWeights(t *testing.T) {
	const order, communityCount = 48, 3
	for lightWeight, wantNoteCount := range map[float64]int{0.1: 0, 0: 1, -2: 1} {
		var b model.Builder
		var communities []int
		for v := range order {
			communities = append(communities, b.Vertex(strconv.Itoa(v))%communityCount)
			for u := range v {
				weight := lightWeight
				if communities[u] == communities[v] {
					weight = 2.5
				}
				b.AddEdge(model.Edge{Source: u, Target: v})
				b.SetEdgeAttribute(b.Size()-1, "weight", strconv.FormatFloat(weight, 'g', -1, 64))
			}
		}
		g, _ := b.Graph()
		d, notes := computeCommunitySketch(t, g)
		if m := measureCommunities(d, communities); m.purity < 0.99 || m.silhouette < 0.7 ||
			len(notes) != wantNoteCount {
			t.Errorf("light weight %v: got %+v, notes %q", lightWeight, m, notes)
		}
	}
}

func TestLessonDescribesMethodThatRan(t *testing.T) {
	for _, c := range []struct{ family, objective, want, unexpected string }{
		{"cycle:8", stressObjective, "start at random", "PivotMDS"},
		{"grid:25x25", stressObjective, "PivotMDS", "start at random"},
		{"cycle:8", communitiesObjective, "LinLog", "coarser grids"},
	} {
		var text string
		for _, step := range buildResult(t, corpus.FamilyGraph(t, c.family, 1), c.objective).Lesson() {
			text += step.Caption
		}
		if !strings.Contains(text, c.want) || strings.Contains(text, c.unexpected) {
			t.Errorf("%+v: the captions are %q", c, text)
		}
	}
}
