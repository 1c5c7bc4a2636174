package panels

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strings"

	"gioui.org/io/pointer"
	"gioui.org/layout"
	"gioui.org/op"
	"gioui.org/text"
	"gioui.org/unit"
	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/internal/english"
	"grid3d/internal/typeface"
	"grid3d/ui/internal/report"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/settings"
)

const (
	tableMargin         = 12
	defaultPlotFraction = 0.48 // the default fraction of the window's height, until the user moves the divider
)

func buildComparisonTable(w *widgets, a *state.App) layout.Widget {
	if a.Comparison().IsPlotted() {
		return buildComparisonPlot(w, a)
	}
	rows := a.Comparison().Rows()
	save := func(extension string) func() {
		return enableIf(a.Comparison().CanSave(), func() { a.Comparison().Save(extension) })
	}
	cells := formatCells(rows)
	table := func(gtx layout.Context) layout.Dimensions {
		columns := fitColumns(cells, float64(gtx.Metric.PxToDp(gtx.Constraints.Max.X)-2*tableMargin), w.noteTextSize())
		return flexColumn(1, 0, columns.buildRow(w, report.ColumnNames(), w.Muted, 2),
			w.scrollList("comparison", len(rows), func(i int) layout.Widget {
				name := rows[i].Name
				selected, show := name == a.Comparison().SelectedRowName(), func() { a.Comparison().ShowRow(name) }
				return w.listRow("row: "+name, selected, show, columns.buildRow(w, cells[i], w.Foreground, 1))
			}))(gtx)
	}
	title := w.bold(a.Comparison().Title(), bodyTextSize, w.Foreground)
	if w.isCompact() { // the bar has the title
		title, table = nil, w.scrollHorizontally("comparison columns", minTableWidth(w, a), table)
	}
	return flexColumn(1, 0,
		buildComparisonHeader(w, a, title, w.button("Save CSV…", save(".csv")), w.button("Save LaTeX…", save(".tex"))),
		table)
}

// buildComparisonHeader returns the header of the table and the plot, with the tabs that switch between them.
func buildComparisonHeader(w *widgets, a *state.App, title layout.Widget, buttons ...layout.Widget) layout.Widget {
	c := a.Comparison()
	showTable := func() {
		c.SetPlotted(false)
		isSelected := func(row report.Row) bool { return row.Name == a.Comparison().SelectedRowName() }
		w.listState("comparison").ScrollTo(max(0, slices.IndexFunc(c.Rows(), isSelected)-1))
	}
	showPlot := func() {
		c.SetPlotted(true)
		a.Workspace().SetPanelFraction(settings.TableDivider,
			a.Workspace().PanelFraction(settings.TableDivider, defaultPlotFraction))
	}
	tabs := row(4, w.chip("Table", "Table", !c.IsPlotted(), showTable), w.chip("Plot", "Plot", c.IsPlotted(), showPlot))
	if c.IsStopped() {
		buttons = append([]layout.Widget{w.primaryButton("Run again", c.Rerun)}, buttons...)
	}
	if w.isCompact() {
		return w.scrollHorizontally("comparison header", 0, withPadding(6, 4, row(8, tabs, title, row(4, buttons...))))
	}
	return withPadding(tableMargin, 4, flexRow(1, 12, tabs, title, row(4, buttons...)))
}

// tableColumns holds the widths of a table's columns and the text size that fits them.
type tableColumns struct {
	widths   []float64
	textSize unit.Sp
}

func formatCells(rows []report.Row) [][]string {
	cells := make([][]string, len(rows))
	for i, row := range rows {
		for _, cell := range row.FormatCells() {
			cells[i] = append(cells[i], english.GroupDigits(report.AbbreviateNumbers(cell)))
		}
		cells[i][0] = row.Title
	}
	return cells
}

// measureColumns returns the width that each column requires, and their sum, in ems.
func measureColumns(cells [][]string) (ems []float64, total float64) {
	const spacing, weight = 0.75, 1.06 // the panels' font is slightly bolder than the measured one
	for i, title := range report.ColumnNames() {
		texts, widest := strings.Fields(title), 0.0
		for _, row := range cells {
			texts = append(texts, row[i])
		}
		for _, text := range texts {
			widest = max(widest, weight*typeface.Width(text, 1)+spacing)
		}
		ems, total = append(ems, widest), total+widest
	}
	return ems, total
}

// minTableWidth returns the width at which the comparison table truncates no cell.
func minTableWidth(w *widgets, a *state.App) unit.Dp {
	_, total := measureColumns(formatCells(a.Comparison().Rows()))
	return unit.Dp(math.Ceil(total*float64(w.noteTextSize()))) + 2*tableMargin
}

// fitColumns returns column widths that fit the cells into available dp. If they do not fit, it reduces the text size
// down to minTextSize, and then truncates the widest column.
func fitColumns(cells [][]string, available float64, minTextSize unit.Sp) tableColumns {
	ems, total := measureColumns(cells)
	textSize := max(float64(minTextSize), min(float64(bodyTextSize), math.Floor(2*available/total)/2))
	surplus, widest := available-total*textSize, slices.Index(ems, slices.Max(ems))
	columns := tableColumns{textSize: unit.Sp(textSize)}
	for _, width := range ems {
		columns.widths = append(columns.widths, math.Floor(width*textSize+max(0, surplus)/float64(len(ems))))
	}
	columns.widths[widest] = max(0, columns.widths[widest]+min(0, surplus))
	return columns
}

func (c tableColumns) buildRow(w *widgets, cells []string, foreground color.NRGBA, maxLines int) layout.Widget {
	items := make([]layout.Widget, len(cells))
	for i, cell := range cells {
		label := w.label(cell, c.textSize, foreground)
		label.MaxLines = maxLines
		if maxLines > 1 {
			label.Text = strings.Replace(cell, " ", "\n", 1)
		}
		if i > 0 {
			label.Alignment = text.End
		}
		items[i] = withWidth(unit.Dp(c.widths[i]), label.Layout)
	}
	return withPadding(tableMargin, 2.5, flexLayout(layout.Flex{Alignment: layout.End}, 0, -1, items))
}

const plotID = "plot"

// buildComparisonPlot returns the plot of the comparison's volumes against the selected measure.
func buildComparisonPlot(w *widgets, a *state.App) layout.Widget {
	c := a.Comparison()
	var chips []layout.Widget
	for _, measure := range report.PlotMeasures() {
		onSelect := func() { c.SetXMeasure(measure) }
		selected := measure.Name == c.XMeasure().Name
		chips = append(chips, w.chip("against: "+measure.Name, measure.Name, selected, onSelect))
	}
	export := func() { a.Export().OpenPlot(c.Plot(), "volume-"+c.XMeasure().Name) }
	caption := w.smallText("Volume against")
	if c.IsStopped() {
		caption = column(0, w.bold("Stopped", smallTextSize, w.Foreground), caption)
	}
	measures := flexRow(1, 8, caption, flow(4, chips...))
	if w.isCompact() {
		measures = row(8, caption, row(4, chips...))
	}
	return flexColumn(1, 0,
		buildComparisonHeader(w, a, measures,
			w.button("Export plot…", enableIf(c.CanSave(), export))),
		withFill(w.Background, 0, withPadding(8, 2, buildPlotArea(w, a))))
}

// buildPlotArea returns the plot, with a tooltip for the point under the pointer. A click on a point shows its drawing.
func buildPlotArea(w *widgets, a *state.App) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		c, cached := a.Comparison(), getOrCreateState(w.charts, plotID)
		available := toVec(layout.FPt(gtx.Constraints.Max))
		textSize := bodyTextSize
		if w.isCompact() {
			textSize = smallTextSize
		}
		cached.updateLayout(c.Plot(), w.Theme, available, gtx.Sp(textSize), w.isCompact(),
			[]string{a.Comparison().SelectedRowName()})
		cached.recordOps(gtx, w, r2.Box{Max: available})
		name := cached.handlePlotPointer(gtx, w, c.ShowRow)
		dims, rows := cached.paint(gtx, plotID), c.Rows()
		if i := slices.IndexFunc(rows, func(row report.Row) bool { return row.Name == name }); i >= 0 {
			w.hoveredID = plotID + ": " + name // triggers a repaint of the panels when the hovered point changes
			layOutTooltip(gtx, *cached.hoverPosition, buildPointTooltip(w, rows[i], c.XMeasure()))
		}
		return dims
	}
}

// handlePlotPointer calls onClick for each click on a node, and returns the id of the node under the pointer, or "".
func (c *chartWidget) handlePlotPointer(gtx layout.Context, w *widgets, onClick func(id string)) string {
	radius := unit.Dp(5)
	findHovered := func() (id string) {
		if c.hoverPosition != nil {
			id, _, _ = c.diagram.Pick(*c.hoverPosition, float64(gtx.Dp(radius)))
		}
		return id
	}
	filter := pointer.Filter{Target: c, Kinds: pointer.Press | pointer.Move | pointer.Leave | pointer.Cancel}
	for next, ok := gtx.Event(filter); ok; next, ok = gtx.Event(filter) {
		e, _ := next.(pointer.Event)
		c.hoverPosition = nil
		if e.Source == pointer.Touch {
			radius = touchRadius
		}
		if e.Kind == pointer.Press || e.Kind == pointer.Move {
			c.hoverPosition = new(toVec(e.Position))
		}
		if id := findHovered(); id != "" && e.Kind == pointer.Press && isPrimaryPress(e) {
			w.clearFocus()
			w.deferAction(func() { onClick(id) })
		}
	}
	return findHovered()
}

func buildPointTooltip(w *widgets, r report.Row, measure report.Measure) layout.Widget {
	fact := func(text string) layout.Widget {
		return w.singleLine(english.GroupDigits(report.AbbreviateNumbers(text)), smallTextSize, w.Foreground)
	}
	faults := w.singleLine(english.GroupDigits(english.FormatCount(r.FaultCount, "fault")), smallTextSize, w.Fault)
	return withFill(w.Muted, cornerRadius+1, withPadding(1, 1, w.card(w.panel, column(1,
		w.bold(r.Title, bodyTextSize, w.Foreground),
		fact("volume: "+english.FormatSizeWithVolume(r.Box)), fact(measure.Title+": "+measure.FormatValue(r)),
		showIf(r.FaultCount > 0, faults)))))
}

// layOutTooltip lays out content to the right of point, or to its left if it does not fit there.
func layOutTooltip(gtx layout.Context, point r2.Vec, content layout.Widget) {
	available, gap := gtx.Constraints.Max, gtx.Dp(16)
	gtx.Constraints.Min = image.Point{}
	dims, call := recordWidget(gtx, content)
	corner := image.Pt(int(point.X)+gap, max(0, min(int(point.Y)-dims.Size.Y/2, available.Y-dims.Size.Y)))
	if corner.X+dims.Size.X > available.X {
		corner.X = max(0, int(point.X)-gap-dims.Size.X)
	}
	defer op.Offset(corner).Push(gtx.Ops).Pop()
	call.Add(gtx.Ops)
}
