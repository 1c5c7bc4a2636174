//go:build browser

package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"grid3d/internal/snapshot"
)

// waitTimeout is the timeout of each wait for the page. It is not a performance target.
const waitTimeout = 3 * time.Minute

const viewportWidth, viewportHeight = 1100, 700

type state = snapshot.State

var tempDir string

// getPagePath returns the path of the page under test: the value of GRID3D_PAGE, or else a page that it builds once.
var getPagePath = sync.OnceValues(func() (string, error) {
	if path := os.Getenv("GRID3D_PAGE"); path != "" {
		return filepath.Abs(path)
	}
	path := filepath.Join(tempDir, "grid3d.html")
	return path, buildPage(path)
})

func TestMain(m *testing.M) {
	var err error
	tempDir, err = os.MkdirTemp("", "grid3d-page")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(tempDir) //nolint:errcheck // a temporary folder
	m.Run()
}

// browserTab drives one tab. newBrowserTab starts a separate Chromium for it, and newFirefoxTab a Firefox.
type browserTab struct {
	testing.TB
	driver                driver
	ctx                   context.Context // nil in Firefox
	pagePath, downloadDir string
	events                *eventLog
}

// eventLog records the network requests and console errors that the browser reports.
type eventLog struct {
	sync.Mutex
	requestURLs, consoleErrors []string
}

func (l *eventLog) record(event any) {
	l.Lock()
	defer l.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		l.requestURLs = append(l.requestURLs, e.Request.URL)
	case *runtime.EventExceptionThrown:
		l.consoleErrors = append(l.consoleErrors, fmt.Sprintf("%+v", e.ExceptionDetails.Exception))
	case *runtime.EventConsoleAPICalled:
		l.consoleErrors = append(l.consoleErrors, string(e.Args[0].Value))
	case *log.EventEntryAdded: // such as a request blocked by the Content Security Policy
		if e.Entry.Level == "error" || strings.Contains(e.Entry.Text, "INVALID") {
			l.consoleErrors = append(l.consoleErrors, e.Entry.Text)
		}
	}
}

// newUnconnectedTab returns a tab without a driver. The test fails at its end if a console error was recorded.
func newUnconnectedTab(t testing.TB) *browserTab {
	t.Helper()
	path, err := getPagePath()
	b := &browserTab{TB: t, pagePath: path, downloadDir: t.TempDir(), events: &eventLog{}}
	b.requireNoError(err)
	t.Cleanup(func() {
		b.events.Lock()
		defer b.events.Unlock()
		for _, message := range b.events.consoleErrors {
			t.Errorf("console error: %s", message)
		}
	})
	return b
}

func newBrowserTab(t testing.TB, flags ...chromedp.ExecAllocatorOption) *browserTab {
	t.Helper()
	browserPath := ""
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		found, _ := exec.LookPath(name)
		browserPath = cmp.Or(browserPath, found)
	}
	if browserPath == "" {
		t.Skip("Chromium is needed; make test-web installs it")
	}
	b := newUnconnectedTab(t)
	options := slices.Concat(chromedp.DefaultExecAllocatorOptions[:], flags, []chromedp.ExecAllocatorOption{
		chromedp.ExecPath(browserPath), chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.Flag("use-angle", "swiftshader"), chromedp.Flag("enable-unsafe-swiftshader", true),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true),
	})
	ctx, closeBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	b.ctx = ctx
	t.Cleanup(func() {
		closeTab()
		closeBrowser()
	})
	b.configure()
	_, err := chromedp.CallBrowser(ctx, browser.SetDownloadBehavior,
		browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: b.downloadDir})
	b.requireNoError(err)
	return b
}

// configure installs the driver, the event listener, the viewport size and the snapshot variable in a Chromium tab.
func (b *browserTab) configure() {
	b.Helper()
	b.driver = chromiumDriver{b.ctx}
	b.requireNoError(chromedp.Listen(b.ctx, b.events.record))
	b.runActions(chromedp.EmulateViewport(viewportWidth, viewportHeight))
	b.addStartupScript("var " + snapshot.EnvVar + ` = "{}"`)
}

// addStartupScript registers source to run before the scripts of every page that the tab loads.
func (b *browserTab) addStartupScript(source string) {
	b.Helper()
	callCDP(b, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: source})
}

// newSiblingTab opens another tab of the same browser. closeTab closes it without the beforeunload prompt.
func (b *browserTab) newSiblingTab() (sibling *browserTab, closeTab func()) {
	b.Helper()
	sibling = new(*b)
	sibling.ctx, closeTab = chromedp.NewContext(b.ctx)
	b.Cleanup(closeTab)
	sibling.configure()
	return sibling, closeTab
}

// expectErrorMessages checks that every error message shown since the page was loaded contains one of expected.
func (b *browserTab) expectErrorMessages(expected ...string) {
	b.Helper()
	for _, message := range b.readState().ErrorMessages {
		if !slices.ContainsFunc(expected, func(text string) bool { return strings.Contains(message, text) }) {
			b.Errorf("the viewer showed the error %q", message)
		}
	}
}

func (b *browserTab) requireNoError(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func (b *browserTab) runActions(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	b.requireNoError(chromedp.Do(b.ctx, actions...))
}

func callCDP[P, R any](b *browserTab, command cdp.Command[P, R], params P) {
	b.Helper()
	_, err := chromedp.Call(b.ctx, command, params)
	b.requireNoError(err)
}

func evaluate[T any](b *browserTab, expression string) (result T) {
	b.Helper()
	data, err := b.driver.evaluateToJSON(expression)
	b.requireNoError(err)
	b.requireNoError(json.Unmarshal(data, &result))
	return result
}

func (b *browserTab) runScript(statements string) {
	b.Helper()
	evaluate[bool](b, "{"+statements+"}; true")
}

func (b *browserTab) openPage(fragment string) {
	b.requireNoError(b.driver.navigate("file://" + b.pagePath + fragment))
}

func (b *browserTab) setFragment(fragment string) {
	b.runScript(fmt.Sprintf("location.hash = %q", fragment))
}

func (b *browserTab) readState() (s state) {
	b.Helper()
	b.requireNoError(json.Unmarshal([]byte(evaluate[string](b, snapshot.EnvVar)), &s))
	return s
}

func (b *browserTab) pollUntil(description string, condition func() bool) {
	b.Helper()
	for deadline := time.Now().Add(waitTimeout); !condition(); time.Sleep(30 * time.Millisecond) {
		status := evaluate[string](b, statusTextExpr)
		if time.Now().After(deadline) || strings.Contains(status, "grid3d") {
			s := b.readState()
			s.Controls, s.VertexPositions = nil, nil
			b.Fatalf("timeout or page failure while waiting for %s: status = %q, state = %+v", description, status, s)
		}
	}
}

const statusTextExpr = `document.querySelector("#overlay").hidden ? "" : document.querySelector("#status").textContent`

func (b *browserTab) waitForExpr(expression string) {
	b.Helper()
	b.pollUntil(expression, func() bool { return evaluate[bool](b, "Boolean("+expression+")") })
}

func (b *browserTab) waitForState(description string, condition func(state) bool) (s state) {
	b.Helper()
	b.pollUntil(description, func() bool {
		s = b.readState()
		return condition(s)
	})
	return s
}

func (b *browserTab) waitForSettledState(description string, condition func(state) bool) state {
	b.Helper()
	return b.waitForState(description, func(s state) bool { return s.Idle && condition(s) })
}

func (b *browserTab) findControlCentre(control string) image.Point {
	b.Helper()
	area := b.waitForState(control, func(s state) bool { return !s.Controls[control].Empty() }).Controls[control]
	return area.Min.Add(area.Max).Div(2)
}

func (b *browserTab) clickControl(control string) {
	b.Helper()
	position := b.findControlCentre(control)
	b.runActions(chromedp.MouseClickXY(float64(position.X), float64(position.Y)))
}

// The modifier bits of pressKey.
const altModifier, ctrlModifier = 1, 2

// pressKey sends keyDown and keyUp events with the given KeyboardEvent key and code.
func (b *browserTab) pressKey(key, code string, modifiers int64) {
	b.Helper()
	b.requireNoError(b.driver.sendKey(key, code, modifiers))
}

func (b *browserTab) dispatchTouch(kind input.DispatchTouchEventType, positions ...image.Point) {
	b.Helper()
	points := []*input.TouchPoint{}
	for i, position := range positions {
		points = append(points, &input.TouchPoint{X: float64(position.X), Y: float64(position.Y), ID: new(float64(i))})
	}
	callCDP(b, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: points})
}

// takeScreenshot returns a screenshot, and saves it as name.png in the directory GRID3D_SCREENSHOTS if that is set.
func (b *browserTab) takeScreenshot(name string) image.Image {
	b.Helper()
	data, err := b.driver.capturePNG()
	b.requireNoError(err)
	if screenshotDir := os.Getenv("GRID3D_SCREENSHOTS"); screenshotDir != "" {
		b.requireNoError(os.WriteFile(filepath.Join(screenshotDir, name+".png"), data, 0o600))
	}
	img, err := png.Decode(bytes.NewReader(data))
	b.requireNoError(err)
	return img
}

func (b *browserTab) waitForDownload(name string) (content []byte) {
	b.Helper()
	b.pollUntil("the download of "+name, func() bool {
		content, _ = os.ReadFile(filepath.Join(b.downloadDir, name)) // a partial download has another name
		return len(content) > 0
	})
	return content
}
