//go:build browser

package main

import (
	"context"
	"encoding/json"
	"image"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

// driver has the operations on a tab that portableSubtests need. Every other test calls Chromium's DevTools protocol.
type driver interface {
	navigate(url string) error
	evaluateToJSON(expression string) ([]byte, error)
	capturePNG() ([]byte, error)
	dragMouse(from, to image.Point) error
	scrollWheel(position image.Point, deltaY int) error
	sendKey(key, code string, modifiers int64) error
}

type chromiumDriver struct{ ctx context.Context }

func (d chromiumDriver) navigate(url string) error { return chromedp.Do(d.ctx, chromedp.Navigate(url)) }

func (d chromiumDriver) evaluateToJSON(expression string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(d.ctx, waitTimeout) // a blocked main thread never replies
	defer cancel()
	return chromedp.Run(ctx, chromedp.Evaluate[json.RawMessage](expression, chromedp.EvalAwaitPromise))
}

func (d chromiumDriver) capturePNG() ([]byte, error) {
	return chromedp.Run(d.ctx, chromedp.CaptureScreenshot())
}

func (d chromiumDriver) dragMouse(from, to image.Point) error {
	return chromedp.Do(d.ctx,
		chromedp.MouseEvent("mousePressed", float64(from.X), float64(from.Y), chromedp.ButtonLeft),
		chromedp.MouseEvent("mouseMoved", float64(to.X), float64(to.Y), chromedp.ButtonLeft),
		chromedp.MouseEvent("mouseReleased", float64(to.X), float64(to.Y), chromedp.ButtonLeft))
}

func (d chromiumDriver) scrollWheel(position image.Point, deltaY int) error {
	_, err := chromedp.Call(d.ctx, input.DispatchMouseEvent, input.DispatchMouseEventParams{
		Type: "mouseWheel", X: float64(position.X), Y: float64(position.Y), DeltaY: float64(deltaY),
		DeltaX: 1, // a zero would be omitted, and the call rejected
	})
	return err
}

func (d chromiumDriver) sendKey(key, code string, modifiers int64) error {
	for _, kind := range []input.DispatchKeyEventType{"keyDown", "keyUp"} {
		params := input.DispatchKeyEventParams{Type: kind, Key: key, Code: code, Modifiers: modifiers}
		if _, err := chromedp.Call(d.ctx, input.DispatchKeyEvent, params); err != nil {
			return err
		}
	}
	return nil
}
