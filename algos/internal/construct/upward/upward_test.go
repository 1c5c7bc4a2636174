package upward

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/model"
)

// parseEdges returns the graph of an edge list such as "a>b b-c", in which > is an arc and - an undirected edge.
func parseEdges(text string) *model.Graph {
	var b model.Builder
	for word := range strings.FieldsSeq(text) {
		e := model.Edge{Source: b.Vertex(word[:1]), Target: b.Vertex(word[2:])}
		if word[1] == '>' {
			e.Direction = model.Forward
		}
		b.AddEdge(e)
	}
	g, _ := b.Graph()
	return g
}

func TestRefusalIdentifiesCycleOrUndirectedEdges(t *testing.T) {
	for _, test := range []struct {
		graph, reason   string
		vertices, edges []int
	}{
		{"x>a a>b b>c c>a c>y", "a → b → c → a", []int{1, 2, 3}, []int{1, 2, 3}},
		{"a>b b>c c>b", "b → c → b", []int{1, 2}, []int{1}},
		{"a>b b-c c>a", "1 undirected edge", nil, []int{1}},
		{"a-b b-c", "2 undirected edges", nil, nil},
	} {
		for _, entry := range entriesForAnyDAG() {
			r, ok := errors.AsType[*construct.Refusal](entry.CheckInput(t.Context(),
				construct.Input{Graph: parseEdges(test.graph)}))
			if !ok || !strings.Contains(r.Reason, test.reason) || !strings.Contains(r.Reason, "--set orient=true") ||
				!slices.Equal(r.Vertices, test.vertices) || !slices.Equal(r.Edges, test.edges) {
				t.Errorf("%s of %s: %+v", entry.Name, test.graph, r)
			}
		}
	}
}

func TestTracksRefuseByCostNotBySize(t *testing.T) {
	const n = 1_000_002
	arcs := make([]model.Edge, n-1)
	for v := range arcs {
		arcs[v] = model.Edge{Source: v, Target: v + 1, Direction: model.Forward}
	}
	path := model.NewGraph(n, arcs)
	if err := checkTracksCost(t.Context(), construct.Input{Graph: path}); err != nil {
		t.Error(err)
	}
	for v := range n / 3 {
		arcs = append(arcs, model.Edge{Source: v, Target: n - 1 - v, Direction: model.Forward})
	}
	withLongArcs := path.WithEdges(arcs)
	_, refused := errors.AsType[*construct.Refusal](checkTracksCost(t.Context(), construct.Input{Graph: withLongArcs}))
	if !refused {
		t.Error("checkTracksCost accepted a graph of large bandwidth, want a refusal")
	}
}

func TestOrientReportsChangedEdges(t *testing.T) {
	_, notes := orientEdges(parseEdges("a>b b>c c>d d>a d-e e>f f>e"))
	want := []string{
		"gave a direction to 1 undirected edge", "kept one direction of 1 edge that ran both ways",
		"reversed 1 arc to break the directed cycles",
	}
	if !slices.Equal(notes, want) {
		t.Errorf("notes = %q, want %q", notes, want)
	}
}

func TestOrientDrawsAnyGraphAndKeepsAcyclicArcs(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for iteration := range 200 {
		n, acyclic := 2+rng.IntN(12), iteration%2 == 0
		height, edges := rng.Perm(n), make([]model.Edge, rng.IntN(3*n))
		for i := range edges {
			e := model.Edge{Source: rng.IntN(n), Target: rng.IntN(n)}
			if rng.IntN(4) > 0 && (!acyclic || height[e.Source] < height[e.Target]) {
				e.Direction = model.Forward
			}
			edges[i] = e
		}
		in := construct.Input{Graph: model.NewGraph(n, edges), Settings: construct.Settings{orientKey: "true"}}
		entry := entriesForAnyDAG()[iteration/2%4]
		result, err := conformance.Build(t.Context(), entry, in)
		if err == nil {
			err = conformance.CheckResult(entry, in, result)
		}
		if err != nil {
			t.Fatalf("%s of %v: %v", entry.Name, edges, err)
		}
		for i, e := range in.Graph.Edges() {
			got := result.Drawing.Edges[i].Edge
			if got.Direction != model.Forward || acyclic && e.Direction == model.Forward && got != e {
				t.Fatalf("%s of %v: edge %v became %v", entry.Name, edges, e, got)
			}
		}
	}
}

// entriesForAnyDAG returns the constructions whose class is all DAGs.
func entriesForAnyDAG() []construct.Entry {
	return slices.DeleteFunc(Entries(), func(e construct.Entry) bool { return e.Class != construct.DAGs })
}
