package panels

import (
	"image"
	"image/color"
	"maps"
	"math"
	"strings"

	"gioui.org/gesture"
	"gioui.org/io/pointer"
	"gioui.org/io/semantic"
	"gioui.org/layout"
	"gioui.org/op/clip"
	"gioui.org/op/paint"
	"gioui.org/unit"
	"gioui.org/widget"
	"gioui.org/widget/material"

	"grid3d/algos"
)

const cornerRadius unit.Dp = 5

// pushNamedArea pushes a clip area with id as its semantic description, for accessibility tools and the window's tests.
func pushNamedArea(gtx layout.Context, id string, extent image.Point) clip.Stack {
	area := clip.Rect{Max: extent}.Push(gtx.Ops)
	semantic.DescriptionOp(id).Add(gtx.Ops)
	return area
}

// clickable returns a widget that runs action when content is clicked. A nil action disables it.
func (w *widgets) clickable(id string, action func(), content func(hovered bool) layout.Widget) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		click := getOrCreateState(w.clicks, id)
		for event, ok := click.Update(gtx.Source); ok; event, ok = click.Update(gtx.Source) {
			if event.Kind == gesture.KindClick && action != nil {
				w.deferAction(action)
			}
		}
		if click.Hovered() {
			w.hoveredID = id
		}
		dims, call := recordWidget(gtx, w.withTargetSize(content(click.Hovered() && action != nil)))
		area := pushNamedArea(gtx, id, dims.Size)
		click.Add(gtx.Ops)
		if action != nil {
			pointer.CursorPointer.Add(gtx.Ops)
		}
		call.Add(gtx.Ops)
		area.Pop()
		if action != nil {
			w.addTabStop(gtx, id, dims.Size, newButtonKeyHandler(action))
		}
		return dims
	}
}

// enableIf returns action if condition is true, and otherwise nil, which disables a control.
func enableIf(condition bool, action func()) func() {
	if condition {
		return action
	}
	return nil
}

func (w *widgets) colouredButton(
	id, title string, action func(), background, hover, foreground color.NRGBA,
) layout.Widget {
	paddingX := unit.Dp(9)
	if w.hasNarrowButtons {
		paddingX = 4
	}
	return w.clickable(id, action, func(hovered bool) layout.Widget {
		background, foreground := background, foreground
		if hovered {
			background = hover
		}
		if action == nil {
			foreground = w.disabledColour()
		}
		return func(gtx layout.Context) layout.Dimensions {
			gtx.Constraints.Min = image.Point{}
			label := w.singleLine(title, bodyTextSize, foreground)
			return withFill(background, cornerRadius, w.withTargetSize(withPadding(paddingX, 5, label)))(gtx)
		}
	})
}

func (w *widgets) button(title string, action func()) layout.Widget {
	return w.chip(title, title, false, action)
}

func (w *widgets) primaryButton(title string, action func()) layout.Widget {
	return w.colouredButton(title, title, action, w.accent, w.accentHoverColour(), w.onAccent)
}

// chip returns a toggle button, highlighted if on is true.
func (w *widgets) chip(id, title string, on bool, action func()) layout.Widget {
	if on {
		return w.colouredButton(id, title, action, w.selection, w.selection, w.accent)
	}
	return w.colouredButton(id, title, action, w.control, w.hover, w.Foreground)
}

// buildRadioGroup returns a chip for each of values, with the one for current highlighted.
func buildRadioGroup[T ~string](w *widgets, id string, values []T, current T, onSelect func(T)) layout.Widget {
	chips := make([]layout.Widget, len(values))
	for i, value := range values {
		chips[i] = w.chip(id+": "+string(value), string(value), value == current, func() { onSelect(value) })
	}
	return flow(4, chips...)
}

// listRow returns a clickable row of a list.
func (w *widgets) listRow(id string, selected bool, action func(), content layout.Widget) layout.Widget {
	return w.clickable(id, action, func(hovered bool) layout.Widget {
		var background color.NRGBA
		switch {
		case selected:
			background = w.selection
		case hovered:
			background = w.control
		}
		return withFill(background, 0, w.withTargetSize(content))
	})
}

// toggle returns a labelled switch; key is its keyboard shortcut or another short hint. A nil onToggle disables it.
func (w *widgets) toggle(title, key string, on bool, onToggle func()) layout.Widget {
	knob := func(gtx layout.Context) layout.Dimensions {
		track := image.Rect(0, 0, gtx.Dp(30), gtx.Dp(17))
		colour, knob := w.Faint, image.Rect(0, 0, track.Dy(), track.Dy()).Inset(gtx.Dp(2))
		if on {
			colour, knob = w.accent, knob.Add(image.Pt(track.Dx()-track.Dy(), 0))
		}
		fillRect(gtx, track, 9, colour)
		fillRect(gtx, knob, 9, color.NRGBA{R: 255, G: 255, B: 255, A: 255})
		return layout.Dimensions{Size: track.Max}
	}
	if isShortcut := len(key) == 1 || strings.HasPrefix(key, "Ctrl+"); isShortcut && w.isCompact() {
		key = ""
	}
	const overhang = 5 // space for the focus ring
	return withPadding(-overhang, 0, w.clickable(title, onToggle, func(bool) layout.Widget {
		name := w.label(title, bodyTextSize, w.Foreground)
		if onToggle == nil {
			name.Color = w.disabledColour()
		}
		return withPadding(overhang, 3, flexRow(1, 8, knob, name.Layout, showIf(key != "", w.smallText(key))))
	}))
}

// slider returns a slider for an integer in the range r.
func (w *widgets) slider(id string, r algos.Range, onChange func(int)) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		state, span := getOrCreateState(w.sliders, id), float64(max(1, r.Max-r.Min))
		if state.Update(gtx) {
			if value := min(r.Max, r.Min+int(math.Round(float64(state.Value)*span))); value != r.Value {
				w.deferAction(func() { onChange(value) })
			}
		}
		state.Value = float32(float64(r.Value-r.Min) / span)
		gtx.Constraints.Min = image.Pt(gtx.Constraints.Max.X, 0)
		style := material.Slider(w.material, state)
		style.FingerSize = 24
		if w.isCompact() {
			style.FingerSize = compactTargetSize
		}
		dims, call := recordWidget(gtx, style.Layout)
		area := pushNamedArea(gtx, id, dims.Size)
		call.Add(gtx.Ops)
		area.Pop()
		w.addTabStop(gtx, id, dims.Size, newSliderKeyHandler(r.Value, r.Min, r.Max, onChange))
		return dims
	}
}

// fieldState is the state of a text field.
type fieldState struct {
	widget.Editor
	lastValue string // the value that the application last passed in
}

// textField returns a single-line editor, whose text is reset whenever value changes. onChange may be nil.
func (w *widgets) textField(id, hint, value string, onChange, onSubmit func(string)) layout.Widget {
	return w.textEditor(editorSpec{id: id, hint: hint, value: value, onChange: onChange, onSubmit: onSubmit})
}

// editorSpec configures a text editor. If onSubmit is nil, the editor is multi-line and fills the available space.
type editorSpec struct {
	id, hint, value    string
	onChange, onSubmit func(string)
	maxLength          int                               // 0 for no limit
	paintBackground    func(layout.Context, *fieldState) // paints under the text; may be nil
}

func (w *widgets) textEditor(spec editorSpec) layout.Widget {
	id, value, onChange, onSubmit := spec.id, spec.value, spec.onChange, spec.onSubmit
	return func(gtx layout.Context) layout.Dimensions {
		if w.behindDialog {
			gtx = gtx.Disabled() // excludes it from the tab order
		}
		f := getOrCreateState(w.fields, id)
		f.SingleLine, f.Submit, f.MaxLen = onSubmit != nil, onSubmit != nil, spec.maxLength
		if value != f.lastValue {
			f.lastValue = value
			if f.Text() != value {
				f.SetText(value)
				f.SetCaret(f.Len(), f.Len())
			}
		}
		for event, ok := f.Update(gtx); ok; event, ok = f.Update(gtx) {
			text := f.Text()
			if _, submitted := event.(widget.SubmitEvent); submitted {
				w.deferAction(func() { onSubmit(text) })
			} else if onChange != nil && text != value {
				w.deferAction(func() { onChange(text) })
			}
		}
		border := w.Faint
		w.applyFocusRequest(gtx, id, f)
		if gtx.Focused(&f.Editor) {
			w.typing, w.focusedID, border = true, id, w.accent
		}
		editor := material.Editor(w.material, &f.Editor, spec.hint)
		editor.TextSize, editor.HintColor = bodyTextSize, w.disabledColour()
		gtx.Constraints.Min = image.Pt(gtx.Constraints.Max.X, 0)
		inner := withPadding(7, 5, func(gtx layout.Context) layout.Dimensions {
			if !f.SingleLine {
				gtx.Constraints.Min = gtx.Constraints.Max
			}
			dims, call := recordWidget(gtx, editor.Layout)
			if spec.paintBackground != nil {
				spec.paintBackground(gtx, f)
			}
			call.Add(gtx.Ops)
			return dims
		})
		// The editor receives clicks only on its text, so a click on the padding requests the focus.
		click := getOrCreateState(w.clicks, "field: "+id)
		for event, ok := click.Update(gtx.Source); ok; event, ok = click.Update(gtx.Source) {
			if event.Kind == gesture.KindClick && !gtx.Focused(&f.Editor) {
				w.deferAction(func() { w.focusRequest = id })
			}
		}
		padded := withFill(w.Background, cornerRadius-1, w.withTargetSize(inner))
		dims, call := recordWidget(gtx, withFill(border, cornerRadius, withPadding(1, 1, padded)))
		defer pushNamedArea(gtx, id, dims.Size).Pop()
		click.Add(gtx.Ops)
		call.Add(gtx.Ops)
		return dims
	}
}

// scrollList returns a virtualised list of count rows: buildRow is called only for the visible ones.
func (w *widgets) scrollList(id string, count int, buildRow func(int) layout.Widget) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		defer func(outer bool) { w.inList = outer }(w.inList)
		w.inList = true
		list := w.listState(id)
		style := material.List(w.material, list)
		style.AnchorStrategy, style.Indicator.MinorWidth = material.Overlay, 4
		return style.Layout(gtx, count, func(gtx layout.Context, i int) layout.Dimensions {
			gtx.Constraints.Min.X = gtx.Constraints.Max.X
			return buildRow(i)(gtx)
		})
	}
}

// scrollHorizontally returns content in a horizontal scrolling area. A nonzero minWidth makes content fill the area,
// and be at least that wide.
func (w *widgets) scrollHorizontally(id string, minWidth unit.Dp, content layout.Widget) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		style := material.List(w.material, getOrCreateState(w.lists, id))
		style.AnchorStrategy, style.Indicator.MinorWidth = material.Overlay, 3
		outer := gtx.Constraints
		return style.Layout(gtx, 1, func(gtx layout.Context, _ int) layout.Dimensions {
			if minWidth > 0 {
				gtx.Constraints = layout.Exact(image.Pt(max(outer.Max.X, gtx.Dp(minWidth)), outer.Max.Y))
			}
			return content(gtx)
		})
	}
}

func (w *widgets) listState(id string) *widget.List {
	list := getOrCreateState(w.lists, id)
	list.Axis = layout.Vertical
	return list
}

// picture returns a widget that scales picture to fit the available space, or shows a placeholder if it is nil.
func (w *widgets) picture(picture image.Image) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		gtx.Constraints.Min = gtx.Constraints.Max
		fillRect(gtx, image.Rectangle{Max: gtx.Constraints.Max}, 0, w.Background)
		if picture == nil {
			return layout.Center.Layout(gtx, w.smallText("Drawing…"))
		}
		source, ok := w.imageOps[picture]
		if !ok {
			source = paint.NewImageOp(picture)
			w.imageOps[picture] = source
		}
		return widget.Image{Src: source, Fit: widget.Contain, Position: layout.Center}.Layout(gtx)
	}
}

// preview is picture for the only image of a dialog: it evicts all other images from the cache.
func (w *widgets) preview(picture image.Image) layout.Widget {
	maps.DeleteFunc(w.imageOps, func(cached image.Image, _ paint.ImageOp) bool { return cached != picture })
	return w.picture(picture)
}
