package batch

import (
	"bytes"
	"io"
	"os/exec"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"grid3d/formats"
)

func runNauty(t testing.TB, stdin []byte, program string, args ...string) []byte {
	if _, err := exec.LookPath("nauty-" + program); err != nil {
		t.Skip("nauty is not installed")
	}
	command := exec.CommandContext(t.Context(), "nauty-"+program, args...)
	command.Stdin = bytes.NewReader(stdin)
	output, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	return output
}

// filterGraphs returns the graphs that match all conditions, as graph6.
func filterGraphs(t testing.TB, graphs io.Reader, conditions ...string) (matches []byte) {
	table, _ := Describe(BoundsOptions{})
	if err := table.Select("planar"); err != nil {
		t.Fatal(err)
	}
	for _, text := range conditions {
		if err := table.Where(text); err != nil {
			t.Fatal(err)
		}
	}
	for row, err := range table.Rows(t.Context(), "-", formats.Options{Stdin: graphs}) {
		if err != nil {
			t.Fatal(err)
		}
		matches = row.AppendGraph6(matches)
	}
	return matches
}

func TestPlanarFilterMatchesPlanargWithoutAllocatingPerGraph(t *testing.T) {
	graphs := runNauty(t, nil, "geng", "8")
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	got := filterGraphs(t, bytes.NewReader(graphs), "planar=true")
	runtime.ReadMemStats(&after)
	if want := runNauty(t, graphs, "planarg"); !bytes.Equal(got, want) {
		t.Errorf("got %d bytes, which differ from the %d of planarg", len(got), len(want))
	}
	if count, graphCount := int(after.Mallocs-before.Mallocs), bytes.Count(graphs, []byte("\n")); count > graphCount/2 {
		t.Errorf("got %d allocations for %d graphs", count, graphCount)
	}
}

func BenchmarkPlanarityAgainstPlanarg(b *testing.B) {
	graphs := runNauty(b, nil, "geng", "9")
	for b.Loop() {
		start := time.Now()
		filterGraphs(b, bytes.NewReader(graphs), "planar=true")
		middle := time.Now()
		runNauty(b, graphs, "planarg")
		b.ReportMetric(middle.Sub(start).Seconds()/time.Since(middle).Seconds(), "x-planarg")
	}
}

func TestWhereCombinesConditions(t *testing.T) {
	for conditions, want := range map[string]string{
		"edges>=6": "C~ D~{", "edges<4,planar=FALSE": "Bw D~{", "edges>3 planar=true": "C~", "tracks.upper==4": "C~",
		"applicable=outerplanar": "Bw", "graph6!=C~": "Bw D~{", "family=": "Bw C~ D~{", "vertices!=": "Bw C~ D~{",
	} {
		matches := filterGraphs(t, strings.NewReader("Bw\nC~\nD~{\n"), strings.Fields(conditions)...)
		if got := strings.Join(strings.Fields(string(matches)), " "); got != want {
			t.Errorf("%s: got %q, want %q", conditions, got, want)
		}
	}
}

func TestWhereRejectsInvalidConditions(t *testing.T) {
	table, _ := Describe(BoundsOptions{})
	for _, text := range []string{
		"", "planar", "planar=1", "planar>true", "edges>", "edges=NaN", "edges.lower=1", "x=1",
	} {
		if table.Where(text) == nil {
			t.Errorf("%q: got no error", text)
		}
	}
}

func TestConditionOnBoundsMustHoldForEveryValue(t *testing.T) {
	table, _ := Describe(BoundsOptions{})
	for text, want := range map[string]Match{
		"tracks>2": Matched, "tracks>3": Undecided, "tracks>5": Rejected, "tracks=4": Undecided, "tracks!=6": Matched,
	} {
		c, err := table.parseCondition(text)
		if got := c.evaluate(Bounds{3, 5}); err != nil || got != want {
			t.Errorf("%s: got %v, %v, want %v", text, got, err, want)
		}
	}
}

func TestLargeFamilyGraphsAreNotGeneratedAhead(t *testing.T) {
	defer func(old int) { maxPendingElements = old }(maxPendingElements)
	maxPendingElements = 1
	table, _ := Describe(BoundsOptions{})
	if err := table.Select("vertices"); err != nil {
		t.Fatal(err)
	}
	var generatedCount, rowCount atomic.Int64
	options := formats.Options{CheckFamilySize: func(int, int) error {
		if ahead := generatedCount.Add(1) - rowCount.Load(); ahead > 1 {
			t.Errorf("%d graphs are in memory", ahead)
		}
		return nil
	}}
	for _, err := range table.Rows(t.Context(), "gen:random:1000001..1000003:0", options) {
		if err != nil {
			t.Fatal(err)
		}
		rowCount.Add(1)
	}
	if generatedCount.Load() != 3 {
		t.Errorf("%d graphs were generated, want 3", generatedCount.Load())
	}
}

func TestSearchesShareTheBudget(t *testing.T) {
	for count, want := range map[int]time.Duration{1: 800, 2: 600, 4: 300} {
		if got := (BoundsOptions{Exact: ExactFields()[:count], Budget: 800}).computeSearchTimeout(); got != want {
			t.Errorf("each of %d searches gets %v, want %v", count, got, want)
		}
	}
}

func TestAuxiliaryBoundsStopAtTheBudget(t *testing.T) {
	doc, _ := formats.Open("gen:random:60:200", formats.Options{})
	for budget, want := range map[time.Duration]bool{1: false, time.Hour: true} {
		table, _ := Describe(BoundsOptions{Exact: []string{"tracks"}, Budget: budget})
		if err := table.Select("tracks"); err != nil {
			t.Fatal(err)
		}
		e := evaluator{table: table, rowState: rowState{ctx: t.Context(), row: &Row{Record: formats.NewRecord(doc)}}}
		if _, ok := e.searchAuxiliary("treewidth"); ok != want || e.row.Err != nil {
			t.Errorf("budget %v: computed = %t, error %v", budget, ok, e.row.Err)
		}
	}
}
