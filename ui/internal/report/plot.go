package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"grid3d/algos"
	"grid3d/model"
)

// BuildPlot returns a scatter plot of the volumes of rows against measure. Each row is a node whose id is the row's
// name; the nodes on the Pareto front are Strong. The result does not depend on the order of rows.
func BuildPlot(rows []Row, measure Measure) *model.Chart {
	rows = slices.SortedFunc(slices.Values(rows), func(p, q Row) int { return cmp.Compare(p.Name, q.Name) })
	var values, volumes []float64
	for _, row := range rows {
		if value, known := measure.value(row); known {
			values = append(values, value)
		}
		volume, _ := row.Volume.Float64()
		volumes = append(volumes, volume)
	}
	x, y, missingX := measure.newAxis(values), newLogAxis(volumes), 0.0
	if len(values) < len(rows) {
		missingX = x.addDetachedTick(missingValueLabel)
	}
	x.Title, y.Title, y.GridLines = measure.Title, "volume", true
	if measure.higherIsBetter {
		x.Title += "; more is better"
	}
	c, groups := &model.Chart{X: x.ChartAxis, Y: y.ChartAxis, Scatter: true}, listGroupNames()
	for i, row := range rows {
		node := model.ChartNode{At: model.ChartPoint{X: missingX, Y: y.position(volumes[i])},
			ChartMark: model.ChartMark{
				Label: row.Name, Vertex: row.Name, Colour: slices.Index(groups, row.Group),
				Fault: row.FaultCount > 0, Emphasised: measure.isParetoOptimal(row, rows),
			}}
		if value, known := measure.value(row); known {
			node.At.X = x.position(value)
		}
		c.Nodes = append(c.Nodes, node)
	}
	c.Edges, c.Legend = buildFrontLine(c.Nodes), buildLegend(c.Nodes, groups)
	return c
}

// listGroupNames returns the groups of all constructions, so that a group has the same colour index in every plot.
func listGroupNames() (names []string) {
	for _, c := range algos.Constructions() {
		names = append(names, c.Group)
	}
	return append(slices.Compact(names), ownDrawingGroup)
}

// cost returns the value of the measure in r, negated if higherIsBetter. eligible is false if the value is unknown, or
// if r has faults and the measure does not count them.
func (m Measure) cost(r Row) (cost float64, eligible bool) {
	cost, known := m.value(r)
	if m.higherIsBetter {
		cost = -cost
	}
	return cost, known && (r.FaultCount == 0 || m.countsFaults)
}

// isParetoOptimal reports whether r is eligible and no eligible row of rows dominates it in volume and cost.
func (m Measure) isParetoOptimal(r Row, rows []Row) bool {
	rowCost, eligible := m.cost(r)
	return eligible && !slices.ContainsFunc(rows, func(other Row) bool {
		cost, eligible := m.cost(other)
		costOrder, volumeOrder := cmp.Compare(cost, rowCost), other.Volume.Cmp(r.Volume)
		return eligible && max(costOrder, volumeOrder) <= 0 && min(costOrder, volumeOrder) < 0
	})
}

func buildFrontLine(nodes []model.ChartNode) (links []model.ChartEdge) {
	var front []model.ChartPoint
	for _, node := range nodes {
		if node.Emphasised {
			front = append(front, node.At)
		}
	}
	slices.SortFunc(front, func(p, q model.ChartPoint) int { return cmp.Compare(p.X, q.X) })
	front = slices.Compact(front)
	for i := 1; i < len(front); i++ {
		mark := model.ChartMark{Colour: model.None, Emphasised: true}
		links = append(links, model.ChartEdge{ChartMark: mark, From: front[i-1], To: front[i]})
	}
	return links
}

// buildLegend returns a legend entry for each group and marker that occurs in nodes.
func buildLegend(nodes []model.ChartNode, groups []string) (legend []model.ChartMark) {
	addEntry := func(entry model.ChartMark, matches func(model.ChartNode) bool) {
		if slices.ContainsFunc(nodes, matches) {
			legend = append(legend, entry)
		}
	}
	for colour, group := range groups {
		inGroup := func(n model.ChartNode) bool { return n.Colour == colour }
		addEntry(model.ChartMark{Label: group, Colour: colour}, inGroup)
	}
	addEntry(model.ChartMark{Label: "Has faults", Fault: true}, func(n model.ChartNode) bool { return n.Fault })
	addEntry(model.ChartMark{Label: "Nothing beats it", Emphasised: true}, func(n model.ChartNode) bool {
		return n.Emphasised
	})
	return legend
}

// Measure is a quantity that the volumes of a comparison can be plotted against.
type Measure struct {
	Name  string // the value of --against
	Title string // the axis title

	value          func(Row) (value float64, known bool)
	newAxis        func(values []float64) axis
	higherIsBetter bool
	countsFaults   bool // a drawing with faults may be on the Pareto front
}

// PlotMeasures returns the available measures. The first is the default.
func PlotMeasures() []Measure {
	return []Measure{
		{
			Name: "bends", Title: "bends on all edges", newAxis: newCountAxis,
			value: func(r Row) (float64, bool) { return float64(r.Bends), true },
		},
		{
			Name: "max-bends", Title: "most bends on an edge", newAxis: newCountAxis,
			value: func(r Row) (float64, bool) { return float64(r.MaxBends), true },
		},
		{
			Name: "aspect-ratio", Title: "aspect ratio", newAxis: newLogAxis,
			value: func(r Row) (float64, bool) { return r.AspectRatio, r.AspectRatio > 0 },
		},
		{
			Name: "tracks", Title: "tracks", newAxis: newCountAxis,
			value: func(r Row) (float64, bool) { return float64(r.Tracks), r.Tracks > 0 },
		},
		{
			Name: "faults", Title: "faults", newAxis: newCountAxis, countsFaults: true,
			value: func(r Row) (float64, bool) { return float64(r.FaultCount), true },
		},
		{
			Name: "time", Title: "time (ms)", newAxis: newLogAxis,
			value: func(r Row) (float64, bool) { return 1000 * r.Elapsed.Seconds(), true },
		},
		{Name: "stress", Title: "stress", newAxis: newRealAxis, value: getStress},
		{Name: "gap", Title: "gap", newAxis: newLogAxis, value: getGap, higherIsBetter: true},
		{Name: "angle", Title: "angle (degrees)", newAxis: newRealAxis, value: getAngle, higherIsBetter: true},
	}
}

func getStress(r Row) (float64, bool) {
	if r.Legibility == nil {
		return 0, false
	}
	return r.Legibility.Stress, true
}

func getGap(r Row) (float64, bool) {
	if r.Legibility == nil || r.Legibility.Gap == nil {
		return 0, false
	}
	return r.Legibility.Gap.RelativeDistance, true
}

func getAngle(r Row) (float64, bool) {
	if r.Legibility == nil || r.Legibility.Angle == nil {
		return 0, false
	}
	return r.Legibility.Angle.Degrees, true
}

// MeasureNames lists the names of the PlotMeasures.
func MeasureNames() (names []string) {
	for _, m := range PlotMeasures() {
		names = append(names, m.Name)
	}
	return names
}

// FindMeasure returns the measure with the given name, which may also be spelled as its table column or JSON key.
func FindMeasure(name string) (Measure, error) {
	normalised := strings.NewReplacer("_", "-", " ", "-", "seconds", "time", "fault_count", "faults").Replace(name)
	for _, m := range PlotMeasures() {
		if m.Name == normalised {
			return m, nil
		}
	}
	return Measure{}, fmt.Errorf("unknown measure %q; choose from %s", name, strings.Join(MeasureNames(), ", "))
}

// FormatValue returns the value of the measure in r as text.
func (m Measure) FormatValue(r Row) string {
	value, known := m.value(r)
	switch {
	case !known:
		return missingValueLabel
	case value >= 100:
		return AbbreviateNumbers(fmt.Sprintf("%.0f", value))
	default:
		return fmt.Sprintf("%.3g", value)
	}
}
