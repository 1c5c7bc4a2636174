package displaylist

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"testing"

	"grid3d/model"
	"grid3d/scene"
)

// newReversingWiring returns the chart that reverses wireCount wires. Wire i joins the ids "hub" and i, or for i = 0
// the ids 1 and 2.
func newReversingWiring(wireCount, bit int) *model.Chart {
	wiring := &model.Wiring{BitCount: bits.Len(uint(wireCount - 1)), Bit: bit, StartName: "A", EndName: "B"}
	order := make([]int, wireCount)
	for i := range order {
		order[i] = i
		wiring.Wires = append(wiring.Wires, model.Wire{
			ChartMark: model.ChartMark{Vertex: "hub", Colour: i}, OtherVertex: strconv.Itoa(i),
		})
	}
	wiring.Wires[0].Vertex, wiring.Wires[0].OtherVertex = "1", "2"
	for round := range wiring.BitCount + 1 {
		for rank, i := range order {
			wiring.Wires[i].Ranks = append(wiring.Wires[i].Ranks, rank)
		}
		slices.SortStableFunc(order, func(i, j int) int { return (wireCount-1-i)>>round&1 - (wireCount-1-j)>>round&1 })
	}
	return &model.Chart{Wiring: wiring}
}

func TestWiringMarksCurrentBitAndPicksEveryWire(t *testing.T) {
	theme := scene.NewTheme(model.StyleColour)
	for _, wireCount := range []int{10, 60} {
		chart := newReversingWiring(wireCount, 1)
		list := BuildChart(chart, theme, 560, 480, 14, nil)
		var marked []Text
		for _, shape := range list.Shapes {
			if text, ok := shape.(Text); ok && text.Colour == theme.Foreground &&
				(text.Text == "0" || text.Text == "1") {
				marked = append(marked, text)
			}
		}
		if len(marked) != 2*wireCount {
			t.Fatalf("%d wires: %d digits are marked, want a row before and after the round", wireCount, len(marked))
		}
		for i, wire := range chart.Wiring.Wires {
			digit := marked[i]
			centre := rectCentre(digit.Bounds())
			ref, _ := list.Pick(centre.X, centre.Y, 0)
			if digit.Text != fmt.Sprint(wire.Key()>>1&1) || digit.Size < 9 ||
				ref != (Ref{wire.Vertex, wire.OtherVertex}) {
				t.Errorf("%d wires: wire %+v has the digit %+v, which picks %v", wireCount, wire, digit, ref)
			}
		}
		after := slices.SortedFunc(slices.Values(marked[wireCount:]), func(a, b Text) int {
			return cmp.Compare(a.Origin.X, b.Origin.X)
		})
		if !slices.IsSortedFunc(after, func(a, b Text) int { return cmp.Compare(a.Text, b.Text) }) {
			t.Errorf("%d wires: the marked digits after the round are not sorted", wireCount)
		}
	}
}

func TestWiringHighlightsOnlySelectedEdges(t *testing.T) {
	const fontSize = 14
	isSelected := func(id string) bool { return id == "1" || id == "2" }
	for _, c := range []struct {
		edges []model.ElementRef
		want  []Ref
	}{
		{[]model.ElementRef{{Kind: model.EdgeElement, ID: "2", OtherID: "1"}}, []Ref{{"1", "2"}}},
		{nil, []Ref{{"1", "2"}, {"hub", "1"}, {"hub", "2"}}},
	} {
		style := ChartStyle{Theme: scene.NewTheme(model.StyleColour), SelectedEdges: c.edges}
		var got []Ref
		for _, shape := range style.BuildChart(newReversingWiring(10, 0), 560, 480, fontSize, isSelected).Shapes {
			if stroke, ok := shape.(Stroke); ok && stroke.Vertex != "" && len(stroke.Points) > 3 {
				got = append(got, stroke.Ref)
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("with the edges %v the highlighted wires are %v, want %v", c.edges, got, c.want)
		}
	}
}

func TestWiringAtMinSizeHasKeysAtFontSize(t *testing.T) {
	const fontSize = 14
	style := ChartStyle{Theme: scene.NewTheme(model.StyleColour), ExactText: true}
	for _, wireCount := range []int{3, 10, 41, maxLegibleWireCount} {
		chart := newReversingWiring(wireCount, 1)
		chart.Title = "Radix sort by index"
		size, textCount := style.ComputeMinSize(chart, fontSize), 0
		for _, shape := range style.BuildChart(chart, max(340, size.X), size.Y, fontSize, nil).Shapes {
			if text, ok := shape.(Text); ok {
				if textCount++; text.Size < fontSize {
					t.Fatalf("%d wires: %q has the size %g", wireCount, text.Text, text.Size)
				}
			}
		}
		if want := 2 * wireCount * chart.Wiring.BitCount; textCount < want {
			t.Errorf("%d wires: %d texts, want at least %d digits", wireCount, textCount, want)
		}
	}
}
