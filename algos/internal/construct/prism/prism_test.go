package prism

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/algos/verify"
	"grid3d/formats"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/corpus"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

// drawValid draws g, and checks that the drawing has no fault and is within the promise.
func drawValid(t *testing.T, entry construct.Entry, g *model.Graph, settings construct.Settings) *model.Drawing {
	t.Helper()
	result, err := conformance.Build(t.Context(), entry, construct.Input{Graph: g, Settings: settings})
	if err != nil {
		t.Fatalf("edges %v: %v", g.Edges(), err)
	}
	d := result.Drawing
	report, err := verify.Check(t.Context(), d, verify.Options{})
	if err != nil || !report.OK() || !d.Size().Within(result.Promise.Box) {
		t.Fatalf("edges %v: box %v, report %+v, error %v", g.Edges(), d.Size(), report, err)
	}
	return d
}

func countLevels(d *model.Drawing) int {
	return 1 + slices.MaxFunc(d.Vertices, func(u, v model.Vertex) int { return u.Level - v.Level }).Level
}

func TestPrism8DrawsDeepFlatGraphs(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for seed := range uint64(3000) {
		g := corpus.FamilyGraph(t, fmt.Sprint("flat-series-parallel:", 66+rng.IntN(100)), seed)
		if d := drawValid(t, newPrism8Entry(), g, construct.Settings{"source": "0", "sink": "1"}); countLevels(d) < 6 {
			t.Fatalf("seed %d has only %d levels", seed, countLevels(d))
		}
		drawValid(t, newPrism8Entry(), gen.Shuffle(g, rng), nil)
	}
}

func TestPrism8LabelsTracksAndEdgeClasses(t *testing.T) {
	d := drawValid(t, newPrism8Entry(), corpus.FamilyGraph(t, "flat-series-parallel:80", 1), nil)
	for _, e := range d.Edges {
		u, v := d.Vertices[e.Source], d.Vertices[e.Target]
		want := d.Tracks[u.Track].Group
		if u.Level != v.Level {
			want = "jumping edges"
		}
		if d.Classes[e.Class] != want || d.Tracks[u.Track].Group != []string{"even ingot", "odd ingot"}[u.Level%2] {
			t.Errorf("the edge from %+v to %+v is in the class %q", u, v, d.Classes[e.Class])
		}
	}
	d = drawValid(t, newPrism8Entry(), corpus.FamilyGraph(t, "path:2", 1), nil)
	if len(d.Tracks) != 8 || d.Tracks[7].Name != "T_7" {
		t.Errorf("the empty tracks are missing from %v", d.Tracks)
	}
}

func TestTriangularPrismDrawsValidLayouts(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for seed := range uint64(1500) {
		entry := []construct.Entry{newTreeEntry(), newOuterplanarEntry()}[seed%2]
		g := gen.Shuffle(corpus.FamilyGraph(t, fmt.Sprint(entry.Name, ":", 4+rng.IntN(50)), seed), rng)
		g = g.WithEdges(g.Edges()[rng.IntN(g.Size()/2):])
		root := rng.IntN(g.Order())
		rooted := drawValid(t, entry, g, construct.Settings{"root": g.ID(root)})
		if rooted.Vertices[root].Level != 0 {
			t.Fatalf("the root is on level %d", rooted.Vertices[root].Level)
		}
		if err := oracle.CheckLayout(g, drawValid(t, entry, g, nil).Layout(), entry.Name == "tree"); err != nil {
			t.Fatal(err)
		}
	}
}

func TestRootChoiceMinimisesPrismHeight(t *testing.T) {
	for _, g := range []*model.Graph{model.NewGraph(30, nil), corpus.FamilyGraph(t, "path:30", 1)} {
		if size := drawValid(t, newTreeEntry(), g, nil).Size(); size != (model.Size{2, 2, 10}) {
			t.Errorf("%d edges: the box is %v", g.Size(), size)
		}
	}
}

// parseEdges returns the graph whose edges are the space-separated pairs of letters in edges.
func parseEdges(edges string) *model.Graph {
	var b model.Builder
	for _, pair := range strings.Fields(edges) {
		b.AddEdge(model.Edge{Source: b.Vertex(pair[:1]), Target: b.Vertex(pair[1:])})
	}
	g, _ := b.Graph()
	return g
}

func TestRefusalsHaveReasonAndWitness(t *testing.T) {
	const k4 = "ab ac ad bc bd ce ed ax"
	for _, c := range []struct {
		entry                construct.Entry
		edges, poles, reason string
		witnessEdgeCount     int
		alternative          string
	}{
		{
			newTreeEntry(), "xa ab bc cd da", "", "not a forest: vertices d, c, b, a form a cycle of length 4", 4,
			"outerplanar",
		},
		{newTreeEntry(), k4, "", "not a forest", 3, ""},
		{newOuterplanarEntry(), k4, "", "not outerplanar: vertices a, b, c and d", 7, ""},
		{newOuterplanarEntry(), "sa at sb bt sc ct st", "", "three separate paths", 6, ""},
		{newPrism8Entry(), k4, "", "not series-parallel: vertices a, b, c and d", 7, ""},
		{newPrism8Entry(), "ha hb hc", "", "dead ends at vertices a, b and c", 0, "outerplanar"},
		{newPrism8Entry(), "xs sa sb ab at bt ty", "", "Wheatstone bridge", 7, "outerplanar"},
		{newPrism8Entry(), "ab bc", "a,b", "with the poles given: vertex c is in a dead end", 0, "outerplanar"},
		{newPrism8Entry(), "ab cd", "a,c", "no path joins a and c", 0, "outerplanar"},
		{
			newPrism8Entry(), "st sa at sb ba", "s,t", "not flat: vertex s is a pole of two nested parallel components",
			5, "outerplanar",
		},
		{newPrism8Entry(), "ab bc ca ax xb by yc cz za", "", "no other choice of poles is flat", 0, "outerplanar"},
	} {
		in := construct.Input{Graph: parseEdges(c.edges)}
		if source, sink, given := strings.Cut(c.poles, ","); given {
			in.Settings = construct.Settings{"source": source, "sink": sink}
		}
		_, err := conformance.Build(t.Context(), c.entry, in)
		refusal, ok := errors.AsType[*construct.Refusal](err)
		if !ok || !strings.Contains(refusal.Reason, c.reason) || refusal.Alternative != c.alternative ||
			len(refusal.Vertices) == 0 || c.witnessEdgeCount > 0 && len(refusal.Edges) != c.witnessEdgeCount {
			t.Errorf("%s on %s: %v, %#v", c.entry.Name, c.edges, err, refusal)
		}
	}
}

func TestInvalidIDsAreErrorsNotRefusals(t *testing.T) {
	for _, settings := range []construct.Settings{
		{"source": "q"}, {"sink": "q"}, {"source": "a", "sink": "q"}, {"source": "a", "sink": "a"}, {"root": "q"},
	} {
		entry := newPrism8Entry()
		if settings["root"] != "" {
			entry = newTreeEntry()
		}
		_, err := conformance.Build(t.Context(), entry, construct.Input{Graph: parseEdges("ab bc"), Settings: settings})
		if _, refused := errors.AsType[*construct.Refusal](err); err == nil || refused {
			t.Errorf("%v: %#v", settings, err)
		}
	}
}

func TestPrism8LessonPlacesEveryVertexOnce(t *testing.T) {
	g := newLadder(2000)
	result, err := conformance.Build(t.Context(), newPrism8Entry(), construct.Input{
		Graph: g, Settings: construct.Settings{"source": "0", "sink": "1"},
	})
	if err != nil {
		t.Fatal(err)
	}
	steps := result.Lesson()
	var placed []string
	for _, step := range steps {
		for _, v := range step.Vertices {
			if strings.HasPrefix(step.Title, "Level") && step.Camera != nil {
				placed = append(placed, step.Drawing.Vertices[v].ID)
			}
		}
	}
	slices.Sort(placed)
	if len(steps) != construct.MaxLessonSteps || len(placed) != g.Order() || len(slices.Compact(placed)) != g.Order() {
		t.Errorf("%d steps place %d of %d vertices", len(steps), len(placed), g.Order())
	}
}

// newLadder returns a ladder graph with about edgeCount edges. With the poles 0 and 1, each rung is on a separate
// level.
func newLadder(edgeCount int) *model.Graph {
	n := edgeCount / 3 * 2
	var edges []model.Edge
	for v := range n {
		if v%2 == 0 {
			edges = append(edges, model.Edge{Source: v, Target: v + 1})
		}
		if v+2 < n {
			edges = append(edges, model.Edge{Source: v, Target: v + 2})
		}
	}
	return model.NewGraph(n, edges)
}

func TestCorpusGraphsAreDrawnOrRefusedWithWitness(t *testing.T) {
	for _, path := range slices.Concat(corpus.ListFiles(t, "rome"), corpus.ListFiles(t, "north")) {
		document, err := formats.Open(path, formats.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, entry := range Entries() {
			err := entry.CheckInput(t.Context(), construct.Input{Graph: document.Graph})
			if err == nil {
				drawValid(t, entry, document.Graph, nil)
			} else if refusal, ok := errors.AsType[*construct.Refusal](err); !ok || len(refusal.Vertices) == 0 {
				t.Errorf("%s on %s: %v", entry.Name, path, err)
			}
		}
	}
}
