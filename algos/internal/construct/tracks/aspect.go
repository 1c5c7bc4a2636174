package tracks

import (
	"context"
	"fmt"
	"math"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/tracklayout"
	"grid3d/algos/internal/trackembed"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildAspect implements Theorem 2 of Dujmović, Morin and Wood: for 1 ≤ r ≤ n/k, a graph of path-width k − 1 has a
// straight-line drawing in 2n/r × 4n/r × 4n, of aspect ratio 2r.
//
// Lemma 3 splits the k tracks into at most 2n/r pieces of at most r vertices, and Lemma 4 draws the pieces.
func buildAspect(ctx context.Context, in construct.Input) (*construct.Result, error) {
	d, err := findDecomposition(ctx, in)
	if err != nil {
		return nil, err
	}
	n := d.g.Order()
	maxR := max(n/(d.Upper+1), 1)
	r, notes := d.choosePieceLength(in.Settings, maxR)
	m, err := trackembed.MergeTracks(ctx, in, tracklayout.SplitTracks(d.layout, r), lemma4Size,
		tracklayout.MergeLimits{MaxLength: r})
	if err != nil {
		return nil, err
	}
	layout := m.Layout
	drawing := trackembed.NewLemma4Frame(len(layout)).Draw(d.g, layout)
	return m.AddFactTo(&construct.Result{
		Drawing: drawing,
		Promise: construct.Promise{Box: aspectSizeBound(n, r)},
		Facts:   append(d.listFacts(layout), construct.NewIntFact("aspect ratio of the proof's box", 2*r)),
		Notes:   notes,
		Ranges:  map[string]construct.Range{pieceLengthKey: {Min: 1, Max: maxR, Value: r}},
		Lesson:  func() []model.Step { return d.buildAspectLesson(r, maxR, m, drawing) },
		Plot:    func() *model.Chart { return d.plotTradeOff(r, maxR) },
	}), nil
}

func aspectSizeBound(n, r int) model.Size {
	return model.Size{int64(2 * n / r), int64(4 * n / r), int64(4 * n)}
}

// choosePieceLength returns r: the setting, clamped to maxR, or for auto the geometric mean of 1 and maxR.
func (d decomposition) choosePieceLength(settings construct.Settings, maxR int) (r int, notes []string) {
	r, isNumber := settings.Int(pieceLengthKey)
	switch {
	case !isNumber:
		return int(math.Round(math.Sqrt(float64(maxR)))), nil
	case r > maxR:
		note := fmt.Sprintf("r = %d is too large: with %s and width %d the theorem allows at most %d, which was used",
			r, english.FormatCount(d.g.Order(), "vertex"), d.Upper, maxR)
		return maxR, []string{note}
	}
	return r, nil
}

const pieceLengthKey = "r"

func newAspectEntry() construct.Entry {
	return construct.Entry{
		Name:  "aspect",
		Title: "Volume against shape",
		Summary: "Cutting the path-width tracks into pieces of r vertices trades a small volume for a box that is " +
			"nearer a cube.",
		Group:    construct.GroupStraight,
		Featured: true,
		Citation: pathwidthCitation + ", Theorem 2",
		Class:    construct.AnyGraph,
		Bound:    "2n/r × 4n/r × 4n, of aspect ratio 2r",
		Options: []construct.Option{{
			Key: pieceLengthKey, Title: "Vertices on a rod, r", Kind: construct.IntegerOption,
			Default: construct.Auto, Min: 1,
			Help: "From 1, for a cube, to n/(width + 1), for a needle. With auto, the geometric mean of the two.",
		}, trackembed.NewMergeOption(false)},
		Examples: []construct.Example{{
			Title: "A ladder cut into short rods", Input: "gen:grid:2x12",
			Settings: construct.Settings{pieceLengthKey: "6"},
		}},
		CheckCounts: construct.CheckDensity,
		Build:       buildAspect,
	}
}

func (d decomposition) buildAspectLesson(r, maxR int, m trackembed.MergeResult, drawing *model.Drawing) []model.Step {
	n, layout := d.g.Order(), m.Before
	steps := append(d.buildLessonSteps(), model.Step{
		Title: "Pieces of r vertices",
		Caption: fmt.Sprintf("Lemma 3 cuts the tracks into %s of at most r = %d. The proof allows %v, of aspect "+
			"ratio 2r = %d; the box that the drawing needs will have the ratio %.1f.",
			english.FormatCount(len(layout), "piece"), r, aspectSizeBound(n, r), 2*r, drawing.Size().AspectRatio()),
		Drawing: drawFlatForLemma4(d.g, layout),
		Chart:   d.plotTradeOff(r, maxR),
	})
	return append(steps, m.BuildFinalSteps(trackembed.NewLemma4Frame(len(m.Layout)), drawing)...)
}

// plotTradeOff plots volume against aspect ratio, on logarithmic axes, for r from 1 to maxR.
func (d decomposition) plotTradeOff(currentR, maxR int) *model.Chart {
	c := &model.Chart{Title: "Volume against aspect ratio, as r varies"}
	values := []int{currentR, maxR}
	for r := 1; r < maxR; r += 1 + r/4 {
		values = append(values, r)
	}
	slices.Sort(values)
	values = slices.Compact(values)
	addCurve := func(name string, colour int, size func(r int) model.Size) {
		for i, r := range values {
			node := model.ChartNode{
				ChartMark: model.ChartMark{Colour: colour, Emphasised: r == currentR}, At: toLogChartPoint(size(r)),
			}
			if r == currentR {
				node.Label = fmt.Sprintf("%s, r = %d", name, r)
			}
			if i > 0 {
				c.Edges = append(c.Edges, model.ChartEdge{
					ChartMark: model.ChartMark{Colour: colour}, From: c.Nodes[len(c.Nodes)-1].At, To: node.At,
				})
			}
			c.Nodes = append(c.Nodes, node)
		}
	}
	addCurve("proof's box", 0, func(r int) model.Size { return aspectSizeBound(d.g.Order(), r) })
	addCurve("tight box", 1, func(r int) model.Size { return lemma4Size(tracklayout.SplitTracks(d.layout, r)) })

	var xs, ys []float64
	for _, node := range c.Nodes {
		xs, ys = append(xs, node.At.X), append(ys, node.At.Y)
	}
	c.X, c.Y = newLogAxis("aspect ratio", 2, xs), newLogAxis("volume", 10, ys)
	return c
}

func toLogChartPoint(size model.Size) model.ChartPoint {
	volume, _ := size.Volume().Float64()
	return model.ChartPoint{X: math.Log2(size.AspectRatio()), Y: math.Log10(max(volume, 1))}
}

// newLogAxis returns an axis with ticks at powers of base that enclose the given logarithms.
func newLogAxis(title string, base float64, logarithms []float64) model.ChartAxis {
	const maxTicks = 5
	axis := model.ChartAxis{Title: title, GridLines: true}
	minExponent, maxExponent := math.Floor(slices.Min(logarithms)), math.Ceil(slices.Max(logarithms))
	stride := 1 + math.Floor((maxExponent-minExponent)/maxTicks)
	for exponent := minExponent; exponent <= maxExponent; exponent += stride {
		label := fmt.Sprintf("%.0f", math.Pow(base, exponent))
		if base == 10 {
			label = fmt.Sprintf("10^%.0f", exponent)
		}
		axis.Ticks = append(axis.Ticks, model.ChartTick{At: exponent, Label: label})
	}
	return axis
}
