package formats_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/internal/gen"
	"grid3d/model"
)

// Small edge lists and matrices are the hardest to distinguish. Each must be parsed correctly or reported as ambiguous.
func TestSmallTablesParseCorrectlyOrReportAmbiguity(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for seed := range uint64(500) {
		n := 3 + rng.IntN(5)
		g, err := gen.Graph(fmt.Sprintf("gen:random:%d:%d", n, 1+rng.IntN(n)), seed)
		if err != nil {
			t.Fatal(err)
		}
		g = gen.Shuffle(g, rng)
		delimiter := []string{" ", "\t", ",", ";", ", "}[rng.IntN(5)]
		firstID, isWeighted := rng.IntN(2), rng.IntN(2) == 0
		var list, matrix strings.Builder
		for _, e := range g.Edges() {
			fmt.Fprint(&list, e.Source+firstID, delimiter, e.Target+firstID)
			if isWeighted {
				fmt.Fprint(&list, delimiter, 1+rng.IntN(3))
			}
			list.WriteString("\n")
		}
		for u := range n {
			cells := make([]string, n)
			for v := range cells {
				cells[v] = map[bool]string{false: "0", true: "1"}[g.Adjacent(u, v)]
			}
			matrix.WriteString(strings.Join(cells, delimiter) + "\n")
		}
		checkSameEdges(t, list.String(), g, firstID)
		checkSameEdges(t, matrix.String(), g, 1)
	}
}

func checkSameEdges(t *testing.T, text string, want *model.Graph, firstID int) {
	t.Helper()
	doc, err := formats.Read(strings.NewReader(text), "input", formats.Options{})
	if err != nil {
		checkErrorContains(t, text, err, "--format matrix or --format edgelist")
		return
	}
	for _, e := range want.Edges() {
		u, hasU := doc.Graph.Index(fmt.Sprint(e.Source + firstID))
		v, hasV := doc.Graph.Index(fmt.Sprint(e.Target + firstID))
		if !hasU || !hasV || !doc.Graph.Adjacent(u, v) || doc.Graph.Size() != want.Size() {
			t.Fatalf("%q was read as the %s %s", text, doc.Format, formatDocument(doc))
		}
	}
}
