package html_test

import (
	"bytes"
	"context"
	"image"
	"image/png"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
)

const viewportWidth, viewportHeight = 800, 600

// browserTab drives a page in Chromium and records its requests.
type browserTab struct {
	*testing.T
	ctx context.Context

	mutex    sync.Mutex
	requests []string
}

func openBrowserTab(t *testing.T) *browserTab {
	program, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not installed")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program), chromedp.DisableGPU,
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-quic", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"),
		chromedp.WSURLReadTimeout(time.Minute))
	ctx, stop := chromedp.NewExecAllocator(t.Context(), options...)
	t.Cleanup(stop)
	b := &browserTab{T: t}
	b.ctx, stop = chromedp.NewContext(ctx, chromedp.WithListener(b.handleEvent))
	t.Cleanup(stop)
	b.runActions(chromedp.EmulateViewport(viewportWidth, viewportHeight, chromedp.EmulateTouch))
	const recordTextScript = `window.drawnTexts = new Set();
		window.textBoxes = new Map(); // left, top, right and bottom; keyed by text
		const scale = CanvasRenderingContext2D.prototype.scale;
		CanvasRenderingContext2D.prototype.scale = function (x, y) { // called at the start of each frame
			textBoxes.clear();
			scale.call(this, x, y);
		};
		const fillText = CanvasRenderingContext2D.prototype.fillText;
		CanvasRenderingContext2D.prototype.fillText = function (text, x, y, maxWidth) {
			drawnTexts.add(text);
			textBoxes.set(text, [x, y - 9, x + Math.min(maxWidth, this.measureText(text).width), y + 1]);
			fillText.call(this, text, x, y, maxWidth);
		};`
	_, err = chromedp.Call(b.ctx, page.AddScriptToEvaluateOnNewDocument,
		page.AddScriptToEvaluateOnNewDocumentParams{Source: recordTextScript})
	b.requireNoError(err)
	return b
}

func (b *browserTab) handleEvent(event any) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	switch event := event.(type) {
	case *network.EventRequestWillBeSent:
		b.requests = append(b.requests, event.Request.URL)
	case *runtime.EventExceptionThrown:
		b.Error(event.ExceptionDetails)
	}
}

func (b *browserTab) requireNoError(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func (b *browserTab) runActions(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	b.requireNoError(chromedp.Do(b.ctx, steps...))
}

func runAction[T any](b *browserTab, action chromedp.Action[T]) T {
	b.Helper()
	got, err := chromedp.Run(b.ctx, action)
	b.requireNoError(err)
	return got
}

func (b *browserTab) openFigure(fig figure.Figure) {
	b.runActions(chromedp.Navigate("file://" + figuretest.SaveTemp(b, "f.html", fig, figure.Options{})))
}

func (b *browserTab) captureScreenshot() image.Image {
	img, err := png.Decode(bytes.NewReader(runAction(b, chromedp.CaptureScreenshot())))
	b.requireNoError(err)
	return img
}

// waitForFinalFrame returns a screenshot of the full-quality render. Input events reach the page on its next frame.
func (b *browserTab) waitForFinalFrame() image.Image {
	b.Helper()
	const awaitTwoFrames = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))"
	runAction(b, chromedp.Evaluate[bool](awaitTwoFrames, chromedp.EvalAwaitPromise))
	b.runActions(chromedp.WaitReady(chromedp.CSS(`canvas[aria-busy="false"]`)))
	return b.captureScreenshot()
}

func (b *browserTab) drag(dx float64) {
	const pressed, moved, released = input.DispatchMouseEventTypeMousePressed,
		input.DispatchMouseEventTypeMouseMoved, input.DispatchMouseEventTypeMouseReleased
	b.runActions(chromedp.MouseEvent(pressed, 100, 300, chromedp.ButtonLeft, chromedp.ClickCount(1)),
		chromedp.MouseEvent(moved, 100+dx, 300, chromedp.ButtonLeft),
		chromedp.MouseEvent(released, 100+dx, 300, chromedp.ButtonLeft, chromedp.ClickCount(1)))
}

// swipe moves each of touches horizontally, from its first x coordinate to its second.
func (b *browserTab) swipe(touches ...[2]float64) {
	for phase, kind := range []input.DispatchTouchEventType{
		input.DispatchTouchEventTypeTouchStart, input.DispatchTouchEventTypeTouchMove,
		input.DispatchTouchEventTypeTouchEnd,
	} {
		touch := input.DispatchTouchEventParams{Type: kind, TouchPoints: []*input.TouchPoint{}}
		for i := 0; i < len(touches) && phase < 2; i++ {
			point := &input.TouchPoint{X: touches[i][phase], Y: 300, ID: new(float64(i))}
			touch.TouchPoints = append(touch.TouchPoints, point)
		}
		_, err := chromedp.Call(b.ctx, input.DispatchTouchEvent, touch)
		b.requireNoError(err)
	}
}

// findColourBounds returns the bounding box of the pixels whose 8-bit channels satisfy matches.
func findColourBounds(img image.Image, matches func(r, g, b uint32) bool) (bounds image.Rectangle) {
	for y := range img.Bounds().Dy() {
		for x := range img.Bounds().Dx() {
			if r, g, b, _ := img.At(x, y).RGBA(); matches(r>>8, g>>8, b>>8) {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return bounds
}

func isOrange(r, g, b uint32) bool { return r > b+110 && g > b+70 }

// newCrossingFigure returns a figure in which a blue edge passes in front of an orange one at the image centre.
func newCrossingFigure() figure.Figure {
	d := figuretest.NewStraightDrawing([]model.Point{{0, 0, 0}, {8, 0, 8}, {0, 5, 8}, {8, 5, 0}}, 0, 1, 2, 3)
	return figuretest.NewMinimalFigure(d, figuretest.FrontCamera())
}

func TestPageWorksInChromiumWithoutRequests(t *testing.T) {
	b := openBrowserTab(t)
	for _, check := range []func(*browserTab){
		checkOrbitAndZoom, checkText, checkIframe, shrinkViewport, checkMarkers, checkLargeDrawing,
	} {
		check(b)
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	const pageCount = 9
	if len(b.requests) != pageCount || slices.ContainsFunc(b.requests, func(url string) bool {
		return !strings.HasPrefix(url, "file://") || !strings.HasSuffix(url, ".html")
	}) {
		t.Errorf("requests = %q, want only the pages themselves", b.requests)
	}
}

func checkOrbitAndZoom(b *browserTab) {
	b.openFigure(newCrossingFigure())
	initial := b.waitForFinalFrame()
	side := runAction(b, chromedp.Evaluate[float64](`document.querySelector("canvas").clientHeight`))
	isOrangeInFront := func(img image.Image) bool {
		red, green, blue, _ := img.At(viewportWidth/2, int(side/2)).RGBA()
		return isOrange(red>>8, green>>8, blue>>8)
	}
	halfTurn := side * 180 / 220
	b.drag(halfTurn)
	if isOrangeInFront(initial) || !isOrangeInFront(b.waitForFinalFrame()) {
		b.Error("a mouse drag did not bring the rear edge to the front")
	}
	b.swipe([2]float64{100, 100 + halfTurn})
	if isOrangeInFront(b.waitForFinalFrame()) {
		b.Error("a touch swipe did not rotate the drawing back")
	}
	initialWidth := findColourBounds(initial, isOrange).Dx()
	b.swipe([2]float64{200, 300}, [2]float64{600, 500})
	if got := findColourBounds(b.waitForFinalFrame(), isOrange).Dx(); got < initialWidth*45/100 ||
		got > initialWidth*55/100 {
		b.Errorf("a pinch by 0.5 scaled %d pixels to %d", initialWidth, got)
	}
	b.runActions(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseWheel, viewportWidth/2, side/2,
		func(p *input.DispatchMouseEventParams) { p.DeltaX, p.DeltaY = 1, -200 }))
	if got := findColourBounds(b.waitForFinalFrame(), isOrange).Dx(); got < initialWidth*65/100 ||
		got > initialWidth*85/100 {
		b.Errorf("the wheel scaled half of %d pixels to %d", initialWidth, got)
	}
	b.runActions(chromedp.Click(chromedp.CSS("button")))
	if difference := figuretest.MeanDifference(initial, b.waitForFinalFrame()); difference > 0 {
		b.Errorf("after a reset the image differs by %g", difference)
	}
}

func checkText(b *browserTab) {
	fig := newMarkupFigure(b.T)
	b.openFigure(fig)
	b.waitForFinalFrame()
	drawnTexts := runAction(b, chromedp.Evaluate[[]string]("[...drawnTexts]"))
	for _, want := range []string{markup, "<b>&", `\input{x}`, "Dujmović", "Привет", "x: 8"} {
		if !slices.Contains(drawnTexts, want) {
			b.Errorf("%q is not among the labels %q", want, drawnTexts)
		}
	}
	text := runAction(b, chromedp.Evaluate[string]("document.body.innerText"))
	if strings.Count(text, markup) != 3 || !strings.Contains(text, "queue 1") ||
		!strings.Contains(text, fig.Scene.Frame.StretchNote()) {
		b.Errorf("page text = %q", text)
	}
}

// shrinkViewport speeds up the checks that compare whole images: software rendering takes time per pixel.
func shrinkViewport(b *browserTab) {
	b.runActions(chromedp.EmulateViewport(300, 400, chromedp.EmulateTouch))
}

func checkMarkers(b *browserTab) {
	fig := figuretest.NewFullFigure(b, model.StyleColour)
	b.openFigure(fig)
	before := b.waitForFinalFrame()
	for name, remove := range map[string]func(){
		"faults": func() { fig.Scene.Rings = nil },
		"bends":  func() { fig.Scene.Cubes = nil },
		"arrows": func() { fig.Scene.Arrows = nil },
	} {
		remove()
		b.openFigure(fig)
		after := b.waitForFinalFrame()
		if figuretest.MeanDifference(before, after) == 0 {
			b.Errorf("the image is unchanged after removing the %s", name)
		}
		before = after
	}
}

func checkIframe(b *browserTab) {
	path := figuretest.SiblingPath(figuretest.SaveTemp(b, "f.html", newCrossingFigure(), figure.Options{}),
		"course.html")
	b.requireNoError(os.WriteFile(path, []byte(`<iframe src="f.html" width="500" height="400"></iframe>`), 0o600))
	b.runActions(chromedp.Navigate("file://" + path))
	// The iframe of another file is cross-origin, so poll screenshots instead of its aria-busy state.
	waitUntil := func(description string, condition func(orange image.Rectangle) bool) {
		for deadline := time.Now().Add(time.Minute); !condition(findColourBounds(b.captureScreenshot(), isOrange)); {
			if time.Now().After(deadline) {
				b.Fatalf("timed out waiting for the figure in the iframe to be %s", description)
			}
		}
	}
	waitUntil("drawn", func(orange image.Rectangle) bool { return orange.Dx() > 200 })
	b.drag(150)
	waitUntil("rotated", func(orange image.Rectangle) bool { return orange.Dx() < 50 && orange.Dy() > 200 })
}

func checkLargeDrawing(b *browserTab) {
	d := figuretest.NewRandomDrawing(1, 5000, 500, 1000)
	s := scene.Build(d, scene.Options{View: model.DefaultView()})
	b.openFigure(figure.Figure{Scene: s, Camera: scene.DefaultCamera()})
	before := b.waitForFinalFrame()
	b.drag(100)
	if difference := figuretest.MeanDifference(before, b.waitForFinalFrame()); difference < 2 {
		b.Errorf("rotating 5,000 vertices changed the image by only %g", difference)
	}
}

func TestCrowdedLabelsDoNotOverlap(t *testing.T) {
	b, fig := openBrowserTab(t), newCrowdedFigure()
	b.openFigure(fig)
	b.waitForFinalFrame()
	b.drag(60)
	b.waitForFinalFrame()
	boxes := runAction(b, chromedp.Evaluate[[][4]float64]("[...textBoxes.values()]"))
	if len(boxes) < 40 || len(boxes) == len(fig.Scene.Labels) {
		t.Errorf("%d of %d labels are drawn", len(boxes), len(fig.Scene.Labels))
	}
	for i, box := range boxes {
		for _, other := range boxes[:i] {
			if box[0] < other[2] && other[0] < box[2] && box[1] < other[3] && other[1] < box[3] {
				t.Fatalf("the labels at %v and %v overlap", box, other)
			}
		}
	}
}
