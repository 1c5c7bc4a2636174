package report

import (
	"cmp"
	"slices"
	"strconv"

	"grid3d/model"
)

const (
	// maxOverlaidSeries is the number of constructions above which each has a panel of its own.
	maxOverlaidSeries = 6
	panelColumnCount  = 4
	// The distance between the origins of adjacent panels, which are unit squares.
	panelPitchX, panelPitchY = 1.4, 1.5
)

// BuildGrowthPlot returns the plot of a comparison over a range: volume against the number of vertices, or of edges if
// only that varies, on logarithmic axes. Each construction has a solid line, and a dashed one for the volume of its
// promised box. rows must be in the order of the range.
func BuildGrowthPlot(rows []Row) *model.Chart {
	p := growthPlot{getSize: func(r Row) float64 { return float64(r.VertexCount) }}
	p.X.Title, p.Y.Title, p.Y.GridLines, p.Scatter = "vertices", "volume", true, true
	if !slices.ContainsFunc(rows, func(r Row) bool { return r.VertexCount != rows[0].VertexCount }) {
		p.getSize, p.X.Title = func(r Row) float64 { return float64(r.EdgeCount) }, "edges"
	}
	var sizes, volumes []float64
	var series [][]Row // by construction
	for _, row := range rows {
		sizes, volumes = append(sizes, p.getSize(row)), append(volumes, computeVolume(row.Box))
		if row.PromisedBox != (model.Size{}) {
			volumes = append(volumes, computeVolume(row.PromisedBox))
		}
		if i := slices.IndexFunc(series, func(s []Row) bool { return s[0].Name == row.Name }); i >= 0 {
			series[i] = append(series[i], row)
		} else {
			series = append(series, []Row{row})
		}
	}
	if len(volumes) > len(rows) {
		p.Y.Title += "; dashed: the promised box"
	}
	if x, y := newLogAxis(sizes), newLogAxis(volumes); len(series) > maxOverlaidSeries {
		x.Ticks = nil // the narrow panels have ticks only at the ends of the range
		for _, size := range []float64{slices.Min(sizes), slices.Max(sizes)} {
			x.addTick(x.position(size), strconv.Itoa(int(size)))
		}
		p.addPanels(series, x, y, y.position(slices.Max(volumes)))
	} else {
		p.X.Ticks, p.X.Breaks, p.Y.Ticks, p.Y.Breaks = x.Ticks, x.Breaks, y.Ticks, y.Breaks
		for colour, s := range series {
			p.addSeries(s, model.ChartMark{Label: s[0].Name, Colour: colour}, x, y)
		}
	}
	p.Legend = buildLegend(p.Nodes, nil)
	return &p.Chart
}

// growthPlot is a chart under construction.
type growthPlot struct {
	model.Chart
	getSize func(Row) float64
}

// addPanels adds the series as small multiples, which share the scales x and y. top is the highest position on y.
func (p *growthPlot) addPanels(series [][]Row, x, y axis, top float64) {
	last := len(y.Ticks) - 1
	top, y.Ticks = max(top, y.Ticks[last].At), []model.ChartTick{y.Ticks[0], y.Ticks[last/2], y.Ticks[last]}
	for i, s := range series {
		column, row := i%panelColumnCount, i/panelColumnCount
		origin := model.ChartPoint{X: panelPitchX * float64(column), Y: -panelPitchY * float64(row)}
		panelX, panelY := x.mapToUnitInterval(origin.X, x.Ticks[1].At), y.mapToUnitInterval(origin.Y, top)
		if row == 0 {
			p.X.Ticks, p.X.Breaks = append(p.X.Ticks, panelX.Ticks...), append(p.X.Breaks, panelX.Breaks...)
		}
		if column == 0 {
			p.Y.Ticks, p.Y.Breaks = append(panelY.Ticks, p.Y.Ticks...), append(panelY.Breaks, p.Y.Breaks...)
		}
		p.Panels = append(p.Panels, model.ChartPanel{
			Title: s[0].Name, Min: origin, Max: model.ChartPoint{X: origin.X + 1, Y: origin.Y + 1},
		})
		p.addSeries(s, model.ChartMark{}, panelX, panelY)
	}
}

// mapToUnitInterval returns a, scaled so that its first tick is at start, and the position end at start + 1.
func (a axis) mapToUnitInterval(start, end float64) (mapped axis) {
	mapPosition := func(at float64) float64 { return start + (at-a.Ticks[0].At)/cmp.Or(end-a.Ticks[0].At, 1) }
	mapped.position = func(value float64) float64 { return mapPosition(a.position(value)) }
	for _, tick := range a.Ticks {
		mapped.addTick(mapPosition(tick.At), tick.Label)
	}
	for _, at := range a.Breaks {
		mapped.Breaks = append(mapped.Breaks, mapPosition(at))
	}
	return mapped
}

// addSeries adds the lines of one construction's rows, and a node with mark at the last.
func (p *growthPlot) addSeries(rows []Row, mark model.ChartMark, x, y axis) {
	locate := func(r Row, box model.Size) model.ChartPoint {
		return model.ChartPoint{X: x.position(p.getSize(r)), Y: y.position(computeVolume(box))}
	}
	solid, dashed := model.ChartMark{Colour: mark.Colour}, model.ChartMark{Colour: mark.Colour, Dash: model.Dashed}
	for i, to := range rows[1:] {
		from := rows[i]
		p.Edges = append(p.Edges, model.ChartEdge{
			ChartMark: solid, From: locate(from, from.Box), To: locate(to, to.Box),
		})
		if from.PromisedBox != (model.Size{}) && to.PromisedBox != (model.Size{}) {
			p.Edges = append(p.Edges, model.ChartEdge{
				ChartMark: dashed, From: locate(from, from.PromisedBox), To: locate(to, to.PromisedBox),
			})
		}
	}
	last := rows[len(rows)-1]
	mark.Vertex, mark.Fault = last.Name, slices.ContainsFunc(rows, func(r Row) bool { return r.FaultCount > 0 })
	p.Nodes = append(p.Nodes, model.ChartNode{ChartMark: mark, At: locate(last, last.Box)})
}

func computeVolume(box model.Size) float64 {
	volume, _ := box.Volume().Float64()
	return volume
}
