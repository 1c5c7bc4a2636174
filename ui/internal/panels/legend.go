package panels

import (
	"fmt"
	"image"

	"gioui.org/f32"
	"gioui.org/layout"
	"gioui.org/op"

	"grid3d/scene"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/viewport"
)

const menuLegendID = "menu"

// buildLegend returns the legend of pane, in which a click on an entry selects its members. In the compact layout
// only its copy in the menu is clickable, because touch targets would cover the picture.
func buildLegend(w *widgets, a *state.App, pane *viewport.Pane, paneID string) layout.Widget {
	entries := pane.Legend()
	if len(entries) == 0 {
		return nil
	}
	rows := buildLegendRows(w, entries)
	var sections []layout.Widget
	var heading string
	start := 0
	for i, entry := range entries {
		if content := rows[i]; entry.HasMembers() && (!w.isCompact() || paneID == menuLegendID) {
			id := fmt.Sprintf("%s legend %d: %s=%s", paneID, len(sections), heading,
				entry.Text.Main+entry.Text.Subscript)
			onSelect := func() {
				w.clearFocus()
				a.Viewport().SelectLegendMembers(pane, entry)
			}
			rows[i] = w.listRow(id, false, onSelect, withPadding(2, 1, content))
		} else {
			heading, rows[i] = entry.Text.Main, withPadding(2, 1, content)
		}
		if i+1 == len(entries) || entries[i+1].Kind == scene.NoItem {
			sections, start = append(sections, withBackdrop(w, column(0, rows[start:i+1]...))), i+1
		}
	}
	return wrapColumns(sections)
}

// wrapColumns stacks sections from top to bottom, and starts a new column where one would reach the pane's footer.
func wrapColumns(sections []layout.Widget) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		gtx.Constraints.Min = image.Point{}
		var position, extent image.Point
		for _, section := range sections {
			dims, call := recordWidget(gtx, section)
			if position.Y > 0 && position.Y+dims.Size.Y > gtx.Constraints.Max.Y-gtx.Dp(footerHeight) {
				position = image.Pt(extent.X, 0)
			}
			offset := op.Offset(position).Push(gtx.Ops)
			call.Add(gtx.Ops)
			offset.Pop()
			position.Y += dims.Size.Y
			extent = image.Pt(max(extent.X, position.X+dims.Size.X), max(extent.Y, position.Y))
		}
		return layout.Dimensions{Size: extent}
	}
}

// buildEdgeLegend returns the legend of the edge colours, for use when the pane's legend is hidden.
func buildEdgeLegend(w *widgets, a *state.App) layout.Widget {
	classes, theme := a.Store().Displayed().Drawing.Classes, scene.NewTheme(a.Settings().View().Style)
	view := a.Settings().View()
	if len(classes) < 2 || len(classes) > len(theme.Palette) || view.Show.Legend || view.EdgeColourAttribute != "" {
		return nil
	}
	entries := make([]scene.LegendEntry, len(classes))
	for i, name := range classes {
		entries[i] = scene.LegendEntry{Text: scene.Text{Main: name}, Colour: theme.ClassColour(i), Kind: scene.EdgeItem}
	}
	return flow(8, buildLegendRows(w, entries)...)
}

// buildLegendRows returns one row for each of entries.
func buildLegendRows(w *widgets, entries []scene.LegendEntry) (rows []layout.Widget) {
	for _, entry := range entries {
		text := entry.Text
		if entry.Kind == scene.NoItem {
			rows = append(rows, withPadding(0, 2, w.bold(truncateName(text.Main), smallTextSize, w.Foreground)))
			continue
		}
		swatch := buildSwatch(w, entry, scene.FindMaxRadius(entries, entry.Kind))
		rows = append(rows, row(6, swatch, flexLayout(layout.Flex{Alignment: layout.End}, 0, -1, []layout.Widget{
			w.singleLine(truncateName(text.Main), smallTextSize, w.Foreground),
			w.singleLine(text.Subscript, smallTextSize*0.72, w.Foreground),
			w.singleLine(text.Tail, smallTextSize, w.Foreground),
		})))
	}
	return rows
}

// buildSwatch returns the swatch of entry. A size or width is drawn relative to maxRadius.
func buildSwatch(w *widgets, entry scene.LegendEntry, maxRadius float32) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		bounds := image.Rect(0, 0, gtx.Dp(14), gtx.Dp(14))
		switch {
		case entry.Kind == scene.EdgeItem:
			bounds.Max.X = gtx.Dp(24)
			width, length, middle := float32(gtx.Dp(3)), float32(bounds.Dx()), float32(bounds.Dy()/2)
			if entry.Radius > 0 {
				width = max(1, float32(gtx.Dp(9))*entry.Radius/maxRadius)
			}
			const lengthInWidths = 20 // shows at least one period of each dash pattern
			for from, to := range entry.DashIntervals(lengthInWidths) {
				topLeft := f32.Pt(float32(from)*length, middle-width/2).Round()
				bottomRight := f32.Pt(float32(to)*length, middle+width/2).Round()
				fillRect(gtx, image.Rectangle{Min: topLeft, Max: bottomRight}, 0, entry.Colour)
			}
		case entry.Radius > 0:
			radius := float32(gtx.Dp(12)) * entry.Radius / maxRadius
			bounds.Max = image.Pt(gtx.Dp(24), max(bounds.Dy(), int(2*radius)))
			drawDisc(gtx, layout.FPt(bounds.Max).Div(2), radius, entry.Colour)
		case entry.Kind == scene.FaultItem:
			fillRect(gtx, bounds, 7, entry.Colour)
			fillRect(gtx, bounds.Inset(gtx.Dp(2)), 7, w.Background)
		default:
			fillRect(gtx, bounds.Inset(gtx.Dp(1)), 7, entry.Colour)
		}
		return layout.Dimensions{Size: bounds.Max}
	}
}
