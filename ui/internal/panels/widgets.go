package panels

import (
	"image"
	"image/color"

	"gioui.org/font"
	"gioui.org/gesture"
	"gioui.org/io/event"
	"gioui.org/io/key"
	"gioui.org/io/pointer"
	"gioui.org/layout"
	"gioui.org/op"
	"gioui.org/op/clip"
	"gioui.org/op/paint"
	"gioui.org/text"
	"gioui.org/unit"
	"gioui.org/widget"
	"gioui.org/widget/material"

	"grid3d/algos"
	"grid3d/internal/rgb"
	"grid3d/model"
	"grid3d/scene"
)

// widgets constructs labels and controls, and stores the state of each widget by id. It does not depend on state.App.
type widgets struct {
	palette
	focusState
	material   *material.Theme
	formFactor formFactor
	density    float32                             // pixels per dp, before the layout applies its scale
	onLabel    func(text string, textSize unit.Sp) // observes every label; nil outside tests

	clicks   map[string]*gesture.Click
	sliders  map[string]*widget.Float
	fields   map[string]*fieldState
	lists    map[string]*widget.List
	imageOps map[image.Image]paint.ImageOp
	charts   map[string]*chartWidget

	hasNarrowButtons bool // set while a toolbar that needs less padding is built

	pendingActions []func()
	needsRedraw    bool // a pending action came from a control, which may need a redraw
	typing         bool
	focusRequest   string              // the id of the text field that is to receive the keyboard focus
	blurRequested  bool                // the keyboard focus is to be cleared
	captionStep    *algos.VerifiedStep // the step to which the scroll position of the caption belongs
	hoveredID      string              // the id of the control under the pointer
}

func newWidgets() *widgets {
	theme := material.NewTheme()
	theme.Shaper, theme.Face = text.NewShaper(text.WithCollection(loadFonts())), "Go"
	return &widgets{
		material:   theme,
		focusState: focusState{tabStops: map[string]*byte{}},
		clicks:     map[string]*gesture.Click{},
		sliders:    map[string]*widget.Float{},
		fields:     map[string]*fieldState{},
		lists:      map[string]*widget.List{},
		imageOps:   map[image.Image]paint.ImageOp{},
		charts:     map[string]*chartWidget{},
	}
}

func getOrCreateState[T any](states map[string]*T, id string) *T {
	if states[id] == nil {
		states[id] = new(T)
	}
	return states[id]
}

// beginFrame resets the per-frame state and applies the colours of style.
func (w *widgets) beginFrame(gtx layout.Context, style model.Style) {
	w.palette, w.typing, w.hoveredID = newPalette(style), false, ""
	w.focusedID, w.keyHandler, w.formFactor = "", nil, selectFormFactor(gtx)
	w.density = gtx.Metric.PxPerDp
	w.material.Palette = material.Palette{Bg: w.panel, Fg: w.Foreground, ContrastBg: w.accent, ContrastFg: w.onAccent}
	w.applyBlurRequest(gtx)
}

func (w *widgets) applyBlurRequest(gtx layout.Context) {
	if w.blurRequested {
		w.blurRequested, w.focusedID, w.keyHandler = false, "", nil
		gtx.Execute(key.FocusCmd{})
	}
}

// endFrame runs the actions that were deferred during the frame.
func (w *widgets) endFrame(gtx layout.Context) {
	if w.needsRedraw {
		gtx.Execute(op.InvalidateCmd{}) // a control's action may change widget state, which the app does not observe
	}
	// Clear the focus at once if a dialog opened or closed: by the next frame, Tab may already have moved it.
	w.applyBlurRequest(gtx)
	pending := w.pendingActions
	w.pendingActions, w.needsRedraw = nil, false
	for _, action := range pending {
		action()
	}
}

// deferAction queues a control's action until the layout is complete, so that a frame never shows two states.
func (w *widgets) deferAction(action func()) {
	w.needsRedraw = true
	w.deferWithoutRedraw(action)
}

// deferWithoutRedraw is deferAction for an action that changes no widget, such as a step of a camera orbit.
func (w *widgets) deferWithoutRedraw(action func()) {
	w.pendingActions = append(w.pendingActions, action)
}

func (w *widgets) clearFocus() { w.blurRequested, w.typing = true, false }

func (w *widgets) applyFocusRequest(gtx layout.Context, id string, f *fieldState) {
	if w.focusRequest == id {
		w.focusRequest, w.typing = "", true
		gtx.Execute(key.FocusCmd{Tag: &f.Editor})
	}
}

// focusMargin is the margin that a list keeps visible around the focused control. Tab reaches only controls that are
// laid out, and the next row may be a heading.
const focusMargin unit.Dp = 48

// focusState is the state of keyboard navigation between controls. Gio stores the focus and the tab order.
type focusState struct {
	tabStops     map[string]*byte // the addresses are the controls' event tags
	behindDialog bool             // the widgets being laid out are behind a dialog
	inList       bool
	focusedID    string                // the id of the focused control or text field
	keyHandler   func(key string) bool // the key handler of the focused control; nil for a text field
}

// FocusedID returns the id of the control that has the keyboard focus, or "".
func (p *Panels) FocusedID() string { return p.widgets.focusedID }

// HandleControlKey passes key to the focused control, and reports whether the control consumed it.
func (p *Panels) HandleControlKey(key string) bool {
	return p.widgets.keyHandler != nil && p.widgets.keyHandler(key)
}

// addTabStop adds the control that has just been painted to the tab order, and draws a focus ring if it is focused.
func (w *widgets) addTabStop(gtx layout.Context, id string, extent image.Point, keyHandler func(key string) bool) {
	if w.behindDialog {
		return
	}
	tag, area := getOrCreateState(w.tabStops, id), image.Rectangle{Max: extent}
	for ok := true; ok; {
		_, ok = gtx.Event(key.FocusFilter{Target: tag})
	}
	if gtx.Focused(tag) {
		w.focusedID, w.keyHandler = id, keyHandler
		drawFocusRing(gtx, area, 4, w.Background) // keeps the ring visible on a coloured button
		drawFocusRing(gtx, area, 2, w.accent)
	}
	if w.inList {
		area.Min.Y, area.Max.Y = -gtx.Dp(focusMargin), extent.Y+gtx.Dp(focusMargin)
	}
	defer pointer.PassOp{}.Push(gtx.Ops).Pop()
	defer clip.Rect(area).Push(gtx.Ops).Pop()
	event.Op(gtx.Ops, tag)
}

// drawFocusRing draws a border of the given width inside area.
func drawFocusRing(gtx layout.Context, area image.Rectangle, width unit.Dp, colour color.NRGBA) {
	outline := clip.UniformRRect(area, gtx.Dp(cornerRadius))
	defer outline.Push(gtx.Ops).Pop()
	paint.FillShape(gtx.Ops, colour, clip.Stroke{Path: outline.Path(gtx.Ops), Width: float32(2 * gtx.Dp(width))}.Op())
}

// newButtonKeyHandler returns a key handler that runs action on Enter or Space.
func newButtonKeyHandler(action func()) func(string) bool {
	return func(key string) bool {
		if key != "Enter" && key != " " {
			return false
		}
		action()
		return true
	}
}

// newSliderKeyHandler returns a key handler with which the arrow keys change value by 1/50 of the range, or at least 1.
func newSliderKeyHandler(value, minValue, maxValue int, set func(int)) func(string) bool {
	return func(key string) bool {
		direction := map[string]int{"Left": -1, "Down": -1, "Right": 1, "Up": 1}[key]
		step := max(1, (maxValue-minValue)/50)
		if next := min(maxValue, max(minValue, value+direction*step)); direction != 0 && next != value {
			set(next)
		}
		return direction != 0
	}
}

// palette holds the panels' colours. Warnings are amber, because red is reserved for faults.
type palette struct {
	scene.Theme
	// The light theme is bolder: Gio blends in linear light, which thins dark text on a light background.
	fontWeight                      font.Weight
	panel, control, hover, border   color.NRGBA
	accent, onAccent, selection     color.NRGBA
	success, successFill, faultFill color.NRGBA
	warning, warningFill            color.NRGBA
}

func newPalette(style model.Style) palette {
	rgb := rgb.FromHex
	if style == model.StyleDark {
		return palette{
			Theme: scene.NewTheme(style),
			panel: rgb(0x20252f), control: rgb(0x2d3442), hover: rgb(0x394254), border: rgb(0x363e4d),
			accent: rgb(0x62aef5), onAccent: rgb(0x10151c), selection: rgb(0x27405c),
			success: rgb(0x6fdcae), successFill: rgb(0x1c3b31), faultFill: rgb(0x46232a),
			warning: rgb(0xf7d68a), warningFill: rgb(0x433719),
		}
	}
	theme := scene.NewTheme(model.StyleColour)
	theme.Muted = rgb(0x505b6e)
	return palette{
		Theme: theme, fontWeight: font.Medium,
		panel: rgb(0xf4f6f9), control: rgb(0xe5e9f0), hover: rgb(0xd8dee8), border: rgb(0xd9dee6),
		accent: rgb(0x0b62b0), onAccent: rgb(0xffffff), selection: rgb(0xd3e5f8),
		success: rgb(0x0b6141), successFill: rgb(0xd9f1e5), faultFill: rgb(0xfde3e5),
		warning: rgb(0x5c3d00), warningFill: rgb(0xfdf0cf),
	}
}

func (p palette) disabledColour() color.NRGBA { return rgb.Mix(p.Muted, p.panel, 0.35) }

func (p palette) accentHoverColour() color.NRGBA { return rgb.Mix(p.accent, p.Foreground, 0.2) }
