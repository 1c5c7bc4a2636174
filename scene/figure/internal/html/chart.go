package html

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"

	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/figure/internal/svg"
	"grid3d/scene/internal/displaylist"
)

// chartSizes are the sizes of a chart's two layouts, in CSS pixels. The style sheet shows the one that suits the width.
var chartSizes = []struct {
	class                   string
	width, height, fontSize float64
}{{"narrow", 340, 300, minChartFontSize}, {"wide", 620, 480, 16}}

// minChartFontSize is in CSS pixels. A chart scrolls rather than shrink its text below it.
const minChartFontSize = 14

// chartScales are the factors by which a chart may grow, so that its labels fit.
var chartScales = []float64{1, 1.4, 2}

// layOutChart lays out the chart of fig with all text at fontSize, in the least multiple of width × height that has
// room for its labels. If there is none, the labels are omitted.
func layOutChart(fig layout.Figure, width, height, fontSize float64) (chart *displaylist.DisplayList) {
	style := fig.NewChartStyle()
	style.ExactText = true
	minSize := style.ComputeMinSize(fig.Chart, fontSize)
	width, height = math.Ceil(max(width, minSize.X)), math.Ceil(max(height, minSize.Y))
	for _, scale := range chartScales {
		scaled := style.BuildChart(fig.Chart, scale*width, scale*height, fontSize, nil)
		if scaled.UnplacedCount == 0 {
			return scaled
		}
		chart = cmp.Or(chart, scaled)
	}
	return chart
}

// formatChart returns the chart of fig as inline SVG at each of chartSizes, or "" if it has none.
func formatChart(ctx context.Context, fig layout.Figure) (string, error) {
	if fig.Chart == nil {
		return "", nil
	}
	var markup strings.Builder
	for _, size := range chartSizes {
		chart, minScale := layOutChart(fig, size.width, size.height, size.fontSize), minChartFontSize/size.fontSize
		fmt.Fprintf(&markup, `<div class="%s" style="--min-width: %gpx; --min-height: %gpx">`, size.class,
			math.Ceil(minScale*chart.Width), math.Ceil(minScale*chart.Height))
		job := layout.Job{Figure: layout.Figure{Scene: fig.Scene}, Options: layout.Options{Transparent: true}}
		if err := svg.WriteElement(ctx, &markup, chart, job); err != nil {
			return "", err
		}
		markup.WriteString("</div>")
	}
	return markup.String(), nil
}
