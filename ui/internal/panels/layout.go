package panels

import (
	"fmt"
	"image"
	"image/color"

	"gioui.org/io/event"
	"gioui.org/io/pointer"
	"gioui.org/io/semantic"
	"gioui.org/layout"
	"gioui.org/op"
	"gioui.org/op/clip"
	"gioui.org/op/paint"
	"gioui.org/unit"

	"grid3d/ui/internal/state/settings"
)

// layOutInRect lays out content with exactly the size of area, clipped to it.
func layOutInRect(gtx layout.Context, area image.Rectangle, content layout.Widget) {
	if area.Empty() {
		return
	}
	defer op.Offset(area.Min).Push(gtx.Ops).Pop()
	defer clip.Rect{Max: area.Size()}.Push(gtx.Ops).Pop()
	gtx.Constraints = layout.Exact(area.Size())
	content(gtx)
}

func fillRect(gtx layout.Context, area image.Rectangle, radius unit.Dp, colour color.NRGBA) {
	switch {
	case colour.A == 0:
	case radius == 0:
		paint.FillShape(gtx.Ops, colour, clip.Rect(area).Op())
	default:
		radiusPx := min(gtx.Dp(radius), area.Dx()/2, area.Dy()/2)
		paint.FillShape(gtx.Ops, colour, clip.UniformRRect(area, radiusPx).Op(gtx.Ops))
	}
}

func recordWidget(gtx layout.Context, content layout.Widget) (layout.Dimensions, op.CallOp) {
	recording := op.Record(gtx.Ops)
	dims := content(gtx)
	return dims, recording.Stop()
}

// withSizeOutput stores the size of content in *size when it is laid out.
func withSizeOutput(size *image.Point, content layout.Widget) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		dims := content(gtx)
		*size = dims.Size
		return dims
	}
}

func withFill(colour color.NRGBA, radius unit.Dp, content layout.Widget) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		dims, call := recordWidget(gtx, content)
		fillRect(gtx, image.Rectangle{Max: dims.Size}, radius, colour)
		call.Add(gtx.Ops)
		return dims
	}
}

func withPadding(horizontal, vertical unit.Dp, content layout.Widget) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		return layout.Inset{Left: horizontal, Right: horizontal, Top: vertical, Bottom: vertical}.Layout(gtx, content)
	}
}

func spacer(length unit.Dp) layout.Widget { return layout.Spacer{Width: length, Height: length}.Layout }

func withWidth(width unit.Dp, content layout.Widget) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		gtx.Constraints.Max.X = min(gtx.Constraints.Max.X, gtx.Dp(width))
		gtx.Constraints.Min.X = gtx.Constraints.Max.X
		return content(gtx)
	}
}

func withHeight(height unit.Dp, content layout.Widget) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		gtx.Constraints.Max.Y = min(gtx.Constraints.Max.Y, gtx.Dp(height))
		gtx.Constraints.Min.Y = gtx.Constraints.Max.Y
		return content(gtx)
	}
}

func withAlignment(direction layout.Direction, content layout.Widget) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions { return direction.Layout(gtx, content) }
}

// flexLayout lays out items along the axis of flex, skipping nil items. The item at flexIndex, or none if that is -1,
// takes the remaining space.
func flexLayout(flex layout.Flex, spacing unit.Dp, flexIndex int, items []layout.Widget) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		var children []layout.FlexChild
		for i, content := range items {
			if content == nil {
				continue
			}
			if len(children) > 0 && spacing > 0 {
				children = append(children, layout.Rigid(spacer(spacing)))
			}
			if i == flexIndex {
				children = append(children, layout.Flexed(1, content))
			} else {
				children = append(children, layout.Rigid(content))
			}
		}
		if flex.Axis == layout.Horizontal {
			gtx.Constraints.Min.Y = 0
		}
		return flex.Layout(gtx, children...)
	}
}

func row(spacing unit.Dp, items ...layout.Widget) layout.Widget {
	return flexRow(-1, spacing, items...)
}

func flexRow(flexIndex int, spacing unit.Dp, items ...layout.Widget) layout.Widget {
	return flexLayout(layout.Flex{Alignment: layout.Middle}, spacing, flexIndex, items)
}

func column(spacing unit.Dp, items ...layout.Widget) layout.Widget {
	return flexColumn(-1, spacing, items...)
}

func flexColumn(flexIndex int, spacing unit.Dp, items ...layout.Widget) layout.Widget {
	return flexLayout(layout.Flex{Axis: layout.Vertical}, spacing, flexIndex, items)
}

func emptyWidget(gtx layout.Context) layout.Dimensions {
	return layout.Dimensions{Size: gtx.Constraints.Min}
}

// showIf returns content if condition is true, and otherwise nil, which rows and columns skip.
func showIf(condition bool, content layout.Widget) layout.Widget {
	if condition {
		return content
	}
	return nil
}

// flow lays out items from left to right, and wraps to a new row at the maximum width.
func flow(spacing unit.Dp, items ...layout.Widget) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		var next, extent image.Point
		width := gtx.Constraints.Min.X
		gtx.Constraints.Min = image.Point{}
		for _, content := range items {
			if content == nil {
				continue
			}
			dims, call := recordWidget(gtx, content)
			if next.X > 0 && next.X+dims.Size.X > gtx.Constraints.Max.X {
				next = image.Pt(0, extent.Y+gtx.Dp(spacing))
			}
			offset := op.Offset(next).Push(gtx.Ops)
			call.Add(gtx.Ops)
			offset.Pop()
			extent = image.Pt(max(extent.X, next.X+dims.Size.X), max(extent.Y, next.Y+dims.Size.Y))
			next.X += dims.Size.X + gtx.Dp(spacing)
		}
		return layout.Dimensions{Size: image.Pt(max(width, extent.X), extent.Y)}
	}
}

const dividerThickness = 6

type dockSide uint8

const (
	dockTop dockSide = iota
	dockBottom
	dockLeft
	dockRight
)

// dock lays out content in a panel of the given thickness along one side of free, draws a separator beside it, and
// shrinks free by both.
func (w *widgets) dock(gtx layout.Context, free *image.Rectangle, side dockSide, thickness int, content layout.Widget) {
	panel, separator, separatorWidth := *free, *free, max(1, gtx.Dp(1))
	switch side {
	case dockTop:
		panel.Max.Y = free.Min.Y + thickness
		free.Min.Y = panel.Max.Y + separatorWidth
		separator.Min.Y, separator.Max.Y = panel.Max.Y, free.Min.Y
	case dockBottom:
		panel.Min.Y = free.Max.Y - thickness
		free.Max.Y = panel.Min.Y - separatorWidth
		separator.Min.Y, separator.Max.Y = free.Max.Y, panel.Min.Y
	case dockLeft:
		panel.Max.X = free.Min.X + thickness
		free.Min.X = panel.Max.X + separatorWidth
		separator.Min.X, separator.Max.X = panel.Max.X, free.Min.X
	case dockRight:
		panel.Min.X = free.Max.X - thickness
		free.Max.X = panel.Min.X - separatorWidth
		separator.Min.X, separator.Max.X = free.Max.X, panel.Min.X
	}
	fillRect(gtx, panel, 0, w.panel)
	fillRect(gtx, separator, 0, w.border)
	layOutInRect(gtx, panel, content)
}

// dockFooter lays out content at its own height along the bottom of free, and shrinks free by it.
func dockFooter(gtx layout.Context, free *image.Rectangle, content layout.Widget) {
	gtx.Constraints = layout.Constraints{Max: image.Pt(max(0, free.Dx()), max(0, free.Dy()))}
	dims, call := recordWidget(gtx, content)
	free.Max.Y -= dims.Size.Y
	defer op.Offset(image.Pt(free.Min.X, free.Max.Y)).Push(gtx.Ops).Pop()
	call.Add(gtx.Ops)
}

// dockResizable is dock, for the bottom or right side, with a divider that the user can drag.
func (p *Panels) dockResizable(
	gtx layout.Context, free *image.Rectangle, side dockSide, d settings.Divider, defaultFraction float64,
	content layout.Widget,
) {
	w, available, thickness := p.widgets, *free, gtx.Dp(dividerThickness)
	axis, cursor := layout.Vertical, pointer.CursorRowResize
	if side == dockRight {
		axis, cursor = layout.Horizontal, pointer.CursorColResize
	}
	end, length := axis.Convert(available.Max).X, float64(axis.Convert(available.Size()).X)
	w.dock(gtx, free, side, int(length*p.app.Workspace().PanelFraction(d, defaultFraction))-thickness, content)

	before := *free
	w.dock(gtx, free, side, thickness, func(gtx layout.Context) layout.Dimensions {
		middle, half := gtx.Constraints.Max.Div(2), axis.Convert(image.Pt(gtx.Dp(1), gtx.Dp(18)))
		fillRect(gtx, image.Rectangle{Min: middle.Sub(half), Max: middle.Add(half)}, 0, w.disabledColour())
		return layout.Dimensions{}
	})
	handle := before
	handle.Min = axis.Convert(image.Pt(axis.Convert(free.Max).X, axis.Convert(before.Min).Y))

	// The handle has no offset transform, so its events are in window coordinates wherever it moves.
	tag := &p.dividerTags[d]
	filter := pointer.Filter{Target: tag, Kinds: pointer.Press | pointer.Drag}
	for next, ok := gtx.Event(filter); ok; next, ok = gtx.Event(filter) {
		if e, _ := next.(pointer.Event); e.Kind == pointer.Drag {
			panelSize := end - axis.Convert(e.Position.Round()).X + thickness/2
			w.deferAction(func() { p.app.Workspace().SetPanelFraction(d, float64(panelSize)/length) })
		}
	}
	defer clip.Rect(handle).Push(gtx.Ops).Pop()
	semantic.DescriptionOp(fmt.Sprint("divider ", d)).Add(gtx.Ops)
	event.Op(gtx.Ops, tag)
	cursor.Add(gtx.Ops)
}
