package report

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"grid3d/algos/verify"
	"grid3d/model"
)

func newBoxRow(name string, box model.Size, bends int, faults int64) Row {
	measures := verify.Measures{Box: box, Volume: box.Volume(), AspectRatio: box.AspectRatio(), Bends: bends}
	return Row{Name: name, Group: listGroupNames()[0], Measures: measures, FaultCount: faults}
}

func buildPlotAgainst(t *testing.T, name string, rows ...Row) *model.Chart {
	t.Helper()
	measure, err := FindMeasure(name)
	if err != nil {
		t.Fatal(err)
	}
	return BuildPlot(rows, measure)
}

func joinFrontNames(c *model.Chart) (names string) {
	for _, node := range c.Nodes {
		if node.Emphasised {
			names += node.Vertex
		}
	}
	return names
}

func TestBuildPlotMarksParetoFront(t *testing.T) {
	const side = 1 << 60
	rows := []Row{
		newBoxRow("a", model.Size{side, side, side - 1}, 0, 0), newBoxRow("b", model.Size{side, side, side}, 0, 0),
		newBoxRow("c", model.Size{5, 5, 5}, 9, 0), newBoxRow("d", model.Size{5, 5, 5}, 9, 0),
		newBoxRow("e", model.Size{5, 5, 5}, 10, 0), newBoxRow("f", model.Size{1, 1, 2}, 0, 3),
	}
	for i, degrees := range []float64{90, 20, 10, 15} {
		rows[i].Legibility = &verify.Legibility{Angle: &verify.Angle{Degrees: degrees}}
	}
	for measure, want := range map[string]string{"bends": "acd", "fault_count": "cdef", "angle": "ad", "tracks": ""} {
		if got := joinFrontNames(buildPlotAgainst(t, measure, rows...)); got != want {
			t.Errorf("measure %s: Pareto front = %q, want %q", measure, got, want)
		}
	}
	c := buildPlotAgainst(t, "angle", rows...)
	if missingTick := c.X.Ticks[0]; missingTick.Label != missingValueLabel || c.Nodes[4].At.X != missingTick.At ||
		!c.Nodes[5].Fault {
		t.Errorf("ticks = %v, nodes = %v; want node 4 at the n/a tick and a fault on node 5", c.X.Ticks, c.Nodes)
	}
	if len(c.Edges) != 1 || len(c.Y.Breaks) != 1 || len(c.Legend) != 3 {
		t.Errorf("links = %v, breaks = %v, legend = %v; want lengths 1, 1 and 3", c.Edges, c.Y.Breaks, c.Legend)
	}
}

func TestBuildPlotAcceptsNoRowsAndEmptyDrawing(t *testing.T) {
	for _, measure := range PlotMeasures() {
		emptyPlot := BuildPlot(nil, measure)
		singleRowPlot := BuildPlot([]Row{newBoxRow("a", model.Size{}, 0, 0)}, measure)
		if position := singleRowPlot.Nodes[0].At; len(emptyPlot.Nodes) != 0 ||
			position.X != singleRowPlot.X.Ticks[0].At || position.Y != singleRowPlot.Y.Ticks[0].At {
			t.Errorf("measure %s: chart = %+v, want the node at the first ticks", measure.Name, singleRowPlot)
		}
	}
}

func TestCountAxisIsMonotonicAndConsistentWithTicks(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		values, span := make([]float64, 1+rng.IntN(12)), 54*math.Pow(rng.Float64(), 3)
		for i := range values {
			values[i] = math.Floor(math.Pow(10, span*rng.Float64()) - rng.Float64())
		}
		slices.Sort(values)
		a := newCountAxis(values)
		comparePositions := func(p, q float64) int { return cmp.Compare(a.position(p), a.position(q)) }
		if !slices.IsSortedFunc(values, comparePositions) || len(a.Ticks) > 30 {
			t.Fatalf("positions of %v are not monotonic, or there are over 30 ticks: %v", values, a.Ticks)
		}
		for _, tick := range a.Ticks {
			tickValue, err := strconv.ParseFloat(strings.Replace(tick.Label, "10^", "1e", 1), 64)
			for _, value := range values {
				if offset := a.position(value) - tick.At; err != nil || offset*(value-tickValue) < -1e-9*tickValue ||
					value == tickValue && math.Abs(offset) > 1e-9 {
					t.Fatalf("value %g has position %g, which is inconsistent with tick %v", value, a.position(value),
						tick)
				}
			}
		}
	}
}

func TestWriteTableRoundsOnlyBoxesLargeInEveryDimension(t *testing.T) {
	rows := []Row{
		newBoxRow("a", model.Size{1 << 60, 1 << 60, 1 << 60}, 0, 0), newBoxRow("b", model.Size{5e3, 25e6, 125e9}, 0, 0),
	}
	var table, csv strings.Builder
	if err := cmp.Or(WriteTable(&table, rows), writeCSV(&csv, rows)); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"1.2e18 × 1.2e18 × 1.2e18", " 1.5e54 ", rows[1].Volume.String()} {
		if !strings.Contains(table.String(), want) || !strings.Contains(csv.String(), rows[0].Volume.String()) {
			t.Errorf("%q is missing, or the CSV is rounded:\n%s%s", want, &table, &csv)
		}
	}
}
