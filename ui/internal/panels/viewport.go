package panels

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"gioui.org/io/event"
	"gioui.org/io/key"
	"gioui.org/io/pointer"
	"gioui.org/layout"
	"gioui.org/unit"

	"grid3d/internal/english"
	"grid3d/model"
	"grid3d/ui/internal/report"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/editor"
	"grid3d/ui/internal/state/viewport"
)

// WheelStep is the scroll distance of one notch of the wheel, in dp.
const WheelStep = 48

// ZoomPerNotch is the zoom factor of one notch of the wheel.
const ZoomPerNotch = 1.18

const (
	captionHeight         = 42
	sharedScaleNoteHeight = 18 // a further line of the caption, if there are two panes
	footerHeight          = 32 // the height of the scale note

	minWidthForRatios = 320 // a narrower pane omits the stretch ratios from its scale note
)

// touchRadius is the distance within which a tap selects a vertex or an edge.
const touchRadius unit.Dp = 22

var unboundedScroll = pointer.ScrollRange{Min: math.MinInt32, Max: math.MaxInt32}

// wheelZoomFactor returns the zoom factor of the scroll event e.
func (w *widgets) wheelZoomFactor(e pointer.Event) float64 {
	return math.Pow(ZoomPerNotch, -float64(e.Scroll.Y)/float64(WheelStep*w.density))
}

var paneIDs = [2]string{"scene", "side scene"}

// viewportPanel divides the remaining area among the 3D panes. The renderer draws their content; viewportPanel draws
// only the overlays.
type viewportPanel struct {
	paneTags        [2]byte // the addresses are the panes' event tags
	overScene       bool
	isCaptionInBar  bool // the compact layout has shown the caption in this frame
	transparentArea image.Rectangle
}

func (p *viewportPanel) layOut(gtx layout.Context, w *widgets, a *state.App, area image.Rectangle) {
	dockExercise(gtx, w, a, &area)
	panes := a.Viewport().Panes()
	decors := make([]viewport.PaneDecor, len(panes))
	for i, pane := range panes {
		paneArea := w.splitPaneArea(gtx, area, i, len(panes))
		if caption := buildPaneCaption(w, a, pane); caption != nil && !p.isCaptionInBar {
			captionArea := paneArea
			captionArea.Max.Y = captionArea.Min.Y + gtx.Dp(captionHeight)
			if len(panes) > 1 {
				caption = column(1, caption, buildSharedScaleNote(w, a, pane, paneIDs[i]))
				captionArea.Max.Y += gtx.Dp(sharedScaleNoteHeight)
				if w.isCompact() {
					captionArea.Max.Y += gtx.Dp(compactTargetSize - sharedScaleNoteHeight)
				}
			}
			paneArea.Min.Y = captionArea.Max.Y
			layOutInRect(gtx, captionArea, withPadding(12, 0, withAlignment(layout.SW, caption)))
		}
		notes := row(16, buildScaleNote(w, a, pane, paneIDs[i]), buildFilterNote(w, a))
		footer := withPadding(6, 5, withBackdrop(w, notes))
		if w.isCompact() { // the picture fills a small pane, so the notes would cover a part of it
			dockFooter(gtx, &paneArea, withPadding(12, 3, notes))
			footer = spacer(0)
		}
		a.Viewport().SetPaneArea(pane, paneArea)
		layOutInRect(gtx, paneArea, func(gtx layout.Context) layout.Dimensions {
			p.handlePointer(gtx, w, a, pane, i)
			legend := withPadding(6, 6, column(0, buildLegend(w, a, pane, paneIDs[i])))
			withAlignment(layout.NW, withSizeOutput(&decors[i].LegendSize, legend))(gtx)
			return withAlignment(layout.SW, withSizeOutput(&decors[i].FooterSize, footer))(gtx)
		})
	}
	notices := slices.DeleteFunc(buildNotifications(w, a), func(v layout.Widget) bool { return v == nil })
	stacked := flexLayout(layout.Flex{Axis: layout.Vertical, Alignment: layout.End}, 6, -1, notices)
	var cardsSize image.Point
	layOutInRect(gtx, area,
		withPadding(12, footerHeight, withAlignment(layout.SE, withSizeOutput(&cardsSize, stacked))))
	corner := area.Max.Sub(image.Pt(gtx.Dp(12), gtx.Dp(footerHeight)))
	for i, decor := range decors {
		// The footer's text changes with no refit, so the fit leaves space for the longest scale note.
		decor.FooterSize.X = max(decor.FooterSize.X, gtx.Dp(minWidthForRatios))
		decor.Cards, decor.LabelSize =
			image.Rectangle{Min: corner.Sub(cardsSize), Max: corner}, float64(gtx.Sp(labelSize))
		a.Viewport().SetPaneDecor(panes[i], decor)
	}
	p.transparentArea = image.Rectangle{}
	if len(notices) == 0 && a.Dialogs().Top() == nil && len(a.Viewport().Main().Legend()) == 0 {
		p.transparentArea = a.Viewport().Main().Area()
		p.transparentArea.Max.Y = max(p.transparentArea.Min.Y, p.transparentArea.Max.Y-gtx.Dp(footerHeight))
	}
}

// splitPaneArea returns the part of area for the pane at index, and draws the separator before it. The panes are side
// by side or, if the layout is compact and area is taller than wide, stacked.
func (w *widgets) splitPaneArea(gtx layout.Context, area image.Rectangle, index, paneCount int) image.Rectangle {
	axis := layout.Horizontal
	if w.isCompact() && area.Dy() > area.Dx() {
		axis = layout.Vertical
	}
	size := axis.Convert(area.Size())
	start, end := size.X*index/paneCount, size.X*(index+1)/paneCount
	slice := func(from, to int) image.Rectangle {
		return image.Rectangle{Min: axis.Convert(image.Pt(from, 0)), Max: axis.Convert(image.Pt(to, size.Y))}.Add(
			area.Min)
	}
	if index > 0 {
		fillRect(gtx, slice(start, start+1), 0, w.border)
		start++
	}
	return slice(start, end)
}

// handlePointer forwards the pointer events over pane to the app.
func (p *viewportPanel) handlePointer(gtx layout.Context, w *widgets, a *state.App, pane *viewport.Pane, index int) {
	tag := &p.paneTags[index]
	filter := pointer.Filter{
		Target: tag,
		Kinds: pointer.Press | pointer.Release | pointer.Drag | pointer.Move | pointer.Scroll |
			pointer.Enter | pointer.Leave,
		ScrollY: unboundedScroll,
	}
	for next, ok := gtx.Event(filter); ok; next, ok = gtx.Event(filter) {
		e, _ := next.(pointer.Event)
		input := editor.PointerState{
			X: float64(e.Position.X), Y: float64(e.Position.Y),
			Secondary: e.Buttons&^pointer.ButtonPrimary != 0, Shift: e.Modifiers.Contain(key.ModShift),
		}
		// With a finger, in a lesson and in a presentation, a drag that starts on a label orbits the camera.
		if e.Source == pointer.Touch {
			input.TouchRadius = float64(gtx.Dp(touchRadius))
		} else if !a.Lesson().IsOpen() && !a.Workspace().IsPresenting() {
			input.LabelSize = float64(gtx.Sp(labelSize))
		}
		var action func()
		switch e.Kind {
		case pointer.Press:
			w.clearFocus()
			action = func() { a.Gestures().Press(pane, input) }
		case pointer.Release:
			action = func() { a.Gestures().Release(input) }
		case pointer.Drag, pointer.Move:
			p.overScene, action = true, func() { a.Gestures().Move(pane, input) }
		case pointer.Scroll:
			factor := w.wheelZoomFactor(e)
			action = func() { a.Gestures().Scroll(pane, input.X, input.Y, factor) }
		case pointer.Leave:
			p.overScene, action = false, a.Gestures().Leave
		default:
			continue
		}
		w.deferWithoutRedraw(action)
	}
	defer pushNamedArea(gtx, paneIDs[index], gtx.Constraints.Max).Pop()
	event.Op(gtx.Ops, tag)
}

// buildPaneCaption returns the title and verdict of the drawing in pane, or nil if another panel shows them.
func buildPaneCaption(w *widgets, a *state.App, pane *viewport.Pane) layout.Widget {
	needed := w.isCompact() || a.Workspace().IsPresenting() || a.Viewport().Side() != nil ||
		a.Store().BuildError() != nil
	if !needed || a.Lesson().IsOpen() {
		return nil
	}
	spec, verified := a.Store().Current(), pane.Displayed()
	if pane == a.Viewport().Side() {
		spec = a.Viewport().SideSpec()
	}
	verdict := w.smallText("not verified yet")
	if verification := verified.Report; verification != nil {
		colour := w.success
		if !verification.OK() {
			colour = w.Fault
		}
		verdict = w.bold(english.GroupDigits(report.FormatVerdict(verification)), smallTextSize, colour)
	}
	size := w.singleLine(english.GroupDigits(english.FormatSizeWithVolume(verified.Measures.Box)), smallTextSize,
		w.Muted)
	return column(1, w.bold(spec.Caption(), bodyTextSize+1, w.Foreground), row(8, verdict, size))
}

// withBackdrop puts an opaque background behind text, to keep it readable over a 3D view.
func withBackdrop(w *widgets, text layout.Widget) layout.Widget {
	return withFill(w.Background, cornerRadius, withPadding(6, 3, text))
}

// buildFilterNote returns a note on what is clipped or hidden in the 3D view, since its controls may not be visible.
func buildFilterNote(w *widgets, a *state.App) layout.Widget {
	var filters []string
	if slab, on := a.Settings().Slab(); on && !a.Lesson().IsOpen() {
		filters = append(filters, "a slab along "+axisNames[slab.Axis])
	}
	if neighbourhood := a.Selection().Neighbourhood(); neighbourhood.Enabled {
		filters = append(filters, fmt.Sprintf("a %d-neighbourhood", neighbourhood.Radius))
	}
	filterLabel := showIf(len(filters) > 0,
		w.singleLine("Only "+strings.Join(filters, " and "), smallTextSize, w.Muted))
	hiddenCount := len(a.Annotator().Hidden())
	if hiddenCount == 0 || a.Lesson().IsOpen() {
		return filterLabel
	}
	showHiddenList := func() { showInspectTab(w, a) }
	return row(16, filterLabel, w.link("hidden", fmt.Sprint(hiddenCount, " hidden"), smallTextSize, showHiddenList))
}

// buildSharedScaleNote returns the note on whether the two panes share a scale. The second pane has the switch for
// matching colours instead, unless its drawing is too small to read.
func buildSharedScaleNote(w *widgets, a *state.App, pane *viewport.Pane, id string) layout.Widget {
	s := a.Settings()
	panels := s.View().Figure.Panels
	note, action, onClick := "Shared scale", "fit each", s.ToggleSharedScale
	switch isSide := pane == a.Viewport().Side(); {
	case pane.Frame().IsTooSmall():
		note = "A speck at the shared scale"
	case isSide && panels.MatchColours:
		note, action, onClick = "Matched colours", "own colours", s.ToggleMatchColours
	case isSide:
		note, action, onClick = "Own colours", "match", s.ToggleMatchColours
	case panels.Fit:
		note, action = "Separate scales", "share"
	}
	return row(8, w.singleLine(note, smallTextSize, w.Muted),
		showIf(!a.Workspace().IsPresenting(), w.link(id+": "+action, action, smallTextSize, onClick)))
}

func buildScaleNote(w *widgets, a *state.App, pane *viewport.Pane, id string) layout.Widget {
	if step := a.Lesson().CurrentStep(); step != nil && step.Sketch {
		return w.smallText("A sketch, not to scale")
	}
	if pane.Displayed().IsPreview {
		return w.smallText("A preview, not verified")
	}
	stretchable := a.Settings().View().TrueScale && !slices.ContainsFunc(a.Viewport().Panes(),
		func(p *viewport.Pane) bool {
			return p.Displayed().Drawing.ToScale && (p == pane || !a.Settings().View().Figure.Panels.Fit)
		})
	note, toggleLabel := "True scale", showIf(stretchable, w.singleLine("stretch", smallTextSize, w.accent))
	if frame := pane.Frame(); frame.Stretched {
		note = english.GroupDigits(frame.StretchNote())
		toggleLabel = w.singleLine("true scale", smallTextSize, w.accent)
	}
	if w.isCompact() { // a touch target would cover the picture, and the View tab has the same switch
		return w.singleLine(note, smallTextSize, w.Muted)
	}
	onToggle := enableIf(toggleLabel != nil, a.Settings().ToggleTrueScale)
	return w.clickable(id+": scale", onToggle, func(bool) layout.Widget {
		return func(gtx layout.Context) layout.Dimensions {
			note := note
			if gtx.Constraints.Max.X < gtx.Dp(minWidthForRatios) {
				note, _, _ = strings.Cut(note, ",")
			}
			noteLabel := w.singleLine(note, smallTextSize, w.Muted)
			return row(8, noteLabel, showIf(!a.Workspace().IsPresenting(), toggleLabel))(gtx)
		}
	})
}

// truncateName cuts name to maxRunes, so that a long name from a file does not cover the 3D view.
func truncateName(name string) string {
	const maxRunes = 32
	if runes := []rune(name); len(runes) > maxRunes {
		return string(runes[:maxRunes-1]) + "…"
	}
	return name
}

// buildNotifications returns the cards that overlay the bottom of the viewport.
func buildNotifications(w *widgets, a *state.App) (notices []layout.Widget) {
	if w.isCompact() {
		notices = append(notices, buildSelectionCard(w, a))
	}
	if a.Workspace().IsPresenting() || w.isCompact() { // there is no status bar
		hovered := buildPhraseLine(w, a.Selection().HoverLine(), w.Foreground)
		if hovered != nil && (!w.isCompact() || a.Selection().IsEmpty()) {
			notices = append(notices, w.card(w.control, hovered))
		}
		if buildError := a.Store().BuildError(); buildError != nil {
			text := a.Store().Requested().Title() + ": " + buildError.Text
			label := w.label(text, bodyTextSize, w.warning)
			if a.Workspace().IsMenuOpen() {
				label.MaxLines = 3 // leaves the witness visible
			}
			notices = append(notices, w.card(w.warningFill, label.Layout))
		}
		if activity := buildProgressBar(w, a); activity != nil {
			notices = append(notices, w.card(w.panel, activity))
		}
	}
	if a.Dialogs().Top() == nil {
		notices = append(notices, buildCloseUpCard(w, a), buildMessageCard(w, a))
	}
	return notices
}

// buildCloseUpCard returns the card that identifies what a close-up shows, which may be just two lines, with buttons to
// leave it. It returns nil if the camera is not in a close-up.
func buildCloseUpCard(w *widgets, a *state.App) layout.Widget {
	if !a.Camera().IsInCloseUp() {
		return nil
	}
	details, navigator := a.Selection().Details(), a.Navigator()
	title := details.Title.Text
	if len(details.Rows) > 0 {
		title += ": " + details.Rows[0].Name + " " + details.Rows[0].Value.Text
	}
	slab, slabEnabled := a.Settings().Slab()
	toggleSlab := a.Settings().ClearSlab
	if !slabEnabled {
		toggleSlab = func() {
			thickness := float64(slab.Thickness)
			position := 100 * (100*navigator.CloseUpFraction(model.Z) - thickness/2) / (100 - thickness)
			slab.Axis, slab.Position = model.Z, max(0, min(100, int(position)))
			a.Settings().SetSlab(slab)
			navigator.ShowSurroundings()
		}
	}
	return w.card(w.panel, column(6, showIf(title != "", w.bodyText(title)), flow(4,
		w.button("Close up", navigator.ShowCloseUp), w.button("Whole edges", navigator.ShowSurroundings),
		w.chip("slab through it", "Slab through it", slabEnabled, toggleSlab),
		w.button("Back", a.Camera().ExitCloseUp))))
}

func buildMessageCard(w *widgets, a *state.App) layout.Widget {
	message := a.Notifier().Message()
	if message.Text == "" {
		return nil
	}
	background, foreground := w.selection, w.Foreground
	if message.IsError {
		background, foreground = w.warningFill, w.warning
	}
	text := w.label(message.Text, bodyTextSize, foreground)
	text.MaxLines = 8
	return w.clickable("message", a.Notifier().Dismiss, func(bool) layout.Widget {
		return withFill(background, cornerRadius, w.withTargetSize(w.card(background, text.Layout)))
	})
}
