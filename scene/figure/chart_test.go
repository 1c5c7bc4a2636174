package figure_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"grid3d/model"
	"grid3d/scene/figure"
)

func TestOfChartGrowsToFitLabelsOrFails(t *testing.T) {
	c, dir := &model.Chart{Scatter: true}, t.TempDir()
	for i := range 40 {
		mark := model.ChartMark{Label: fmt.Sprint("datum-", i)}
		position := model.ChartPoint{X: float64(i / 36), Y: float64(i)}
		c.Nodes = append(c.Nodes, model.ChartNode{ChartMark: mark, At: position})
	}
	save := func(name string, fontSize float64) error {
		plot := figure.OfChart(c, model.StyleInk, model.FigureSettings{FontSize: fontSize})
		return figure.Save(t.Context(), filepath.Join(dir, name), plot, figure.Options{Width: 300})
	}
	for _, extension := range figure.FlatExtensions() {
		if err := save("plot"+extension, 0); err != nil {
			t.Error(err)
		}
	}
	data, err := os.ReadFile(filepath.Join(dir, "plot.svg"))
	svg := string(data)
	if err != nil || strings.Count(svg, ">datum-") != len(c.Nodes) || !strings.Contains(svg, `"120mm"`) {
		t.Errorf("error = %v, SVG =\n%s", err, svg)
	}
	if err := save("large.svg", 60); err == nil || !strings.Contains(err.Error(), "labels do not fit") {
		t.Errorf("font size 60: error = %v, want a label overflow", err)
	}
	if err := save("plot.obj", 0); err == nil || !strings.Contains(err.Error(), "the extension of a plot") {
		t.Errorf("plot.obj: error = %v, want an unsupported extension", err)
	}
}
