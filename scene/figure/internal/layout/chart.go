package layout

import (
	"cmp"
	"context"
	"errors"
	"math"

	"grid3d/internal/budget"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/screen"
)

const (
	// chartFontSize is the default font size of a standalone chart: nearly 7 pt in a figure 12 cm wide.
	chartFontSize = 0.02 * drawingSize
	// chartHeightPenalty is the cost of a height equal to the width, in units of one obstructed label.
	chartHeightPenalty = 14
)

// chartHeightRatios are the candidate heights of a standalone chart, as multiples of its width.
var chartHeightRatios = []float64{0.72, 0.85, 1, 1.2, 1.45}

var errChartLabelsDoNotFit = errors.New("the plot's labels do not fit: reduce the font size or increase the width")

// layOutChartPage is LayOutPage for a standalone chart.
func (j Job) layOutChartPage(ctx context.Context, crop CropMode) (*displaylist.DisplayList, error) {
	if j.Chart == nil {
		return nil, errors.New("the figure has ChartAlone set but Chart is nil")
	}
	var chart *displaylist.DisplayList
	page, transform, err := j.sizePage(crop, func(constraints textConstraints) (bounds screen.Rect, err error) {
		chart, err = j.findBestChart(cmp.Or(constraints.fontSize, chartFontSize))
		if err != nil {
			return bounds, err
		}
		return screen.Rect{Right: chart.Width, Bottom: chart.Height}, budget.Poll(ctx)
	})
	if err != nil {
		return nil, err
	}
	page.AddTransformed(chart.Shapes, transform)
	return page, nil
}

// findBestChart returns, among the chartHeightRatios at which every label is placed, the layout with minimum cost.
func (f Figure) findBestChart(fontSize float64) (best *displaylist.DisplayList, err error) {
	chartStyle := displaylist.ChartStyle{
		Theme: f.Scene.Theme, Face: selectFace(f.Scene), ExactText: true, AllLabels: true,
	}
	minCost := math.Inf(1)
	for _, heightRatio := range chartHeightRatios {
		if chartHeightPenalty*heightRatio >= minCost {
			break
		}
		chart := chartStyle.BuildChart(f.Chart, drawingSize, heightRatio*drawingSize, fontSize, nil)
		cost := float64(chart.IllegibleCount) + chartHeightPenalty*heightRatio
		if len(chart.Shapes) > 0 && chart.UnplacedCount == 0 && cost < minCost {
			best, minCost = chart, cost
		}
	}
	if best == nil {
		return nil, errChartLabelsDoNotFit
	}
	return best, nil
}
