//go:build browser

package main

import (
	"fmt"
	"image"
	"testing"

	"github.com/chromedp/chromedp"
)

const (
	phonePixelRatio = 3
	minTargetSize   = 44 * phonePixelRatio
	// minCapHeight is the height of a capital letter of the Go font at 14 CSS pixels.
	minCapHeight = 14 * phonePixelRatio * 72 / 100
)

// phoneTab is a tab that emulates a phone. Its positions are in device pixels, like those of the state.
type phoneTab struct {
	*browserTab
	size image.Point
}

// setViewport sets the size of the viewport, in CSS pixels.
func (p *phoneTab) setViewport(width, height int) {
	p.Helper()
	p.size = image.Pt(width, height).Mul(phonePixelRatio)
	p.runActions(chromedp.EmulateViewport(int64(width), int64(height), chromedp.EmulateScale(phonePixelRatio),
		chromedp.EmulateMobile, chromedp.EmulateTouch))
}

func (p *phoneTab) tapAt(position image.Point) {
	p.Helper()
	position = position.Div(phonePixelRatio)
	p.dispatchTouch("touchStart", position)
	p.dispatchTouch("touchMove", position.Add(image.Pt(3, 4))) // a finger is not steady
	p.dispatchTouch("touchEnd")
}

func (p *phoneTab) tap(control string) {
	p.Helper()
	p.tapAt(p.findControlCentre(control))
}

// swipe moves one finger from the centre of control by offset, in CSS pixels.
func (p *phoneTab) swipe(control string, offset image.Point) {
	p.Helper()
	const moveCount = 4
	start, frameCount := p.findControlCentre(control).Div(phonePixelRatio), p.readState().FrameCount
	p.dispatchTouch("touchStart", start)
	for i := range moveCount {
		p.dispatchTouch("touchMove", start.Add(offset.Mul(i+1).Div(moveCount)))
		p.runScript("") // yields to the page
	}
	p.waitForState("a frame before the release", func(s state) bool { return s.FrameCount > frameCount })
	p.dispatchTouch("touchEnd")
}

// expectScreen waits for the settled screen that has control, checks the sizes of its controls, and returns its state.
func (p *phoneTab) expectScreen(name, control string) state {
	p.Helper()
	s := p.waitForSettledState(name, func(s state) bool {
		return !s.Controls[control].Empty() && s.Controls[control].In(image.Rectangle{Max: p.size})
	})
	name = fmt.Sprintf("phone-%d-%s", p.size.X/phonePixelRatio, name)
	screenshot := p.takeScreenshot(name)
	canvasSize := evaluate[image.Point](p.browserTab, "({X: page.canvas.width, Y: page.canvas.height})")
	if canvasSize != p.size || screenshot.Bounds().Size() != p.size {
		p.Errorf("%s: the canvas is %v and the screen %v, want %v", name, canvasSize, screenshot.Bounds(), p.size)
	}
	for id, area := range s.Controls {
		if min(area.Dx(), area.Dy()) < minTargetSize {
			p.Errorf("%s: %q is %v device pixels, want at least %d", name, id, area.Size(), minTargetSize)
		}
	}
	if got := measureTextHeight(screenshot, s.Controls[control]); got < minCapHeight {
		p.Errorf("%s: the text of %q is %d device pixels high, want at least %d", name, control, got, minCapHeight)
	}
	return s
}

// measureTextHeight returns the number of rows of area that have dark pixels.
func measureTextHeight(img image.Image, area image.Rectangle) (rowCount int) {
	isDark := func(r, g, b uint32) bool { return min(r, g, b) < 120 }
	for y := area.Min.Y; y < area.Max.Y; y++ {
		rowCount += min(1, countPixels(img, image.Rect(area.Min.X, y, area.Max.X, y+1), isDark))
	}
	return rowCount
}

func TestPageOnPhone(t *testing.T) {
	p := &phoneTab{browserTab: newBrowserTab(t)}
	p.addStartupScript(`localStorage.setItem("grid3d", '{"motion": false}')`)
	p.setViewport(390, 844)
	p.openPage("#gen:grid:3x4&step=3")
	s := p.expectScreen("lesson", "Forward")
	if picture := s.Controls["scene"]; s.Step != 2 || picture.Dx() != p.size.X ||
		s.Controls["Back"].Min.Y < picture.Max.Y {
		t.Errorf("step %d has its picture at %v and Back at %v", s.Step, picture, s.Controls["Back"])
	}
	p.setViewport(844, 390)
	s = p.expectScreen("lesson", "Forward")
	if picture := s.Controls["scene"]; s.Step != 2 || s.Controls["Back"].Min.X < picture.Max.X {
		t.Errorf("step %d has its picture at %v and Back at %v", s.Step, picture, s.Controls["Back"])
	}
	testPhoneControls(p)
	p.setViewport(390, 844)
	p.expectScreen("rotated", "Forward")
	testPhoneControls(p)
	testWiringScrolls(p)
	p.expectErrorMessages()
}

func testWiringScrolls(p *phoneTab) {
	p.setFragment("gen:complete:5&algorithm=points-logbend&step=14")
	p.waitForSettledState("the radix sort", func(s state) bool { return s.Step == 13 })
	p.tap("Chart")
	p.findControlCentre("2D pane")
	area := p.expectScreen("wiring", "Back").Controls["2D pane"]
	scrollbarEnd := image.Rectangle{area.Max.Sub(image.Pt(3, 30)), area.Max.Sub(image.Pt(0, 20))}
	isAtEnd := func() bool { return countPixels(p.takeScreenshot("phone-scrolled"), scrollbarEnd, isForeground) > 0 }
	if isAtEnd() {
		p.Error("the scrollbar starts at its end")
	}
	p.pollUntil("the end of the chart", func() bool {
		p.swipe("2D pane", image.Pt(0, -200))
		return isAtEnd()
	})
}

// testPhoneControls starts and ends with a lesson open.
func testPhoneControls(p *phoneTab) {
	step := p.readState().Step
	p.tap("Forward")
	p.waitForState("the next step", func(s state) bool { return s.Step == step+1 })
	p.tap("Chart")
	p.findControlCentre("2D pane")
	p.expectScreen("chart", "Back")
	p.tap("Chart")
	p.tap("Close lesson")
	s := p.expectScreen("picture", "Fit")
	if picture := s.Controls["scene"]; picture.Dx() != p.size.X {
		p.Errorf("the picture is at %v, want the full width", picture)
	}

	p.swipe("scene", image.Pt(40, 0))
	before := p.waitForSettledState("an orbit", func(next state) bool {
		return next.View.Camera.Azimuth != s.View.Camera.Azimuth
	})
	p.tapAt(before.VertexPositions["5"])
	p.waitForState("the selection", func(s state) bool { return s.Details == "Vertex 5" })
	p.expectScreen("selection", "selection")
	centre, offset := p.findControlCentre("scene").Div(phonePixelRatio), image.Pt(30, 0)
	p.dispatchTouch("touchStart", centre.Sub(offset), centre.Add(offset))
	p.dispatchTouch("touchMove", centre.Sub(offset.Mul(2)), centre.Add(offset.Mul(2)))
	p.dispatchTouch("touchEnd")
	p.waitForState("a pinch", func(s state) bool { return s.View.Camera.Zoom > 1.9*before.View.Camera.Zoom })
	p.tap("Fit")

	p.tap("Menu")
	p.tap("menu: Constructions")
	s = p.expectScreen("menu", "menu: Details")
	p.swipe("constructions", image.Pt(0, -100))
	p.waitForState("a scroll that selects nothing", func(next state) bool {
		return next.Controls["construction: pathwidth"] != s.Controls["construction: pathwidth"] &&
			next.Requested == s.Requested
	})
	p.tap("menu: More")
	p.tap("Save")
	p.waitForExpr(`document.querySelector("dialog").open`)
	p.waitForExpr(`[...document.querySelectorAll("dialog button, dialog input")].every(e => e.offsetHeight >= 44)`)
	p.takeScreenshot(fmt.Sprint("phone-", p.size.X/phonePixelRatio, "-save"))
	p.runScript(`document.querySelector("dialog").close()`)
	p.tap("Lesson")
	p.waitForState("the lesson", func(s state) bool { return s.Step == 0 })
}
