//go:build browser

package main

import (
	"bytes"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"grid3d/formats"
	"grid3d/internal/version"
	"grid3d/model"
	"grid3d/scene/figure"
)

type subtest struct {
	name string
	test func(*browserTab)
}

// portableSubtests use only the methods of driver, so they run in every browser.
var portableSubtests = []subtest{
	{"Draws", testInitialDrawing}, {"Orbits", testOrbitAndZoom}, {"Faults", testFaultDisplay},
	{"Links", testURLFragments},
}

// runSubtests runs subtests in one tab, because loading the page dominates the running time.
func runSubtests(t *testing.T, tab *browserTab, subtests []subtest) {
	tab.openPage("#gen:petersen")
	tab.waitForSettledState("the first drawing", func(s state) bool { return s.Vertices == 10 && s.Faults == 0 })
	tab.pressKey("m", "KeyM", 0) // disable animation
	for _, subtest := range subtests {
		t.Run(subtest.name, func(t *testing.T) {
			b := *tab
			b.TB = t
			subtest.test(&b)
			b.expectErrorMessages("warp") // the invalid fragment in testURLFragments
		})
	}
}

func TestPageInChromium(t *testing.T) {
	tab := newBrowserTab(t)
	runSubtests(t, tab, slices.Concat(portableSubtests, []subtest{
		{"Touch", testTouchGestures}, {"Exercise", testExerciseLink},
		{"Files", testSaveAndOpen}, {"Figures", testExport},
		{"Lesson frames", testLessonExport},
		{"Searches", testSearchCancellation}, {"Glyphs", testMissingGlyph},
		{"Screen", testFullScreenAndPixelRatio}, {"Settings", testSettingsPersistence},
	}))
	tab.events.Lock()
	defer tab.events.Unlock()
	if len(tab.events.requestURLs) == 0 {
		t.Error("no network request was recorded, want at least the page's own")
	}
	for _, url := range tab.events.requestURLs {
		if scheme, _, _ := strings.Cut(url, ":"); url != "file://"+tab.pagePath &&
			scheme != "blob" && scheme != "data" {
			t.Errorf("the page requested %s", url)
		}
	}
}

func TestPageReportsMissingWebGL2(t *testing.T) {
	b := newBrowserTab(t, chromedp.Flag("disable-3d-apis", true))
	b.openPage("")
	b.takeScreenshot("no-webgl")
	if status := evaluate[string](b, statusTextExpr); !strings.Contains(status, "needs WebGL2") {
		t.Errorf("status = %q, want it to contain \"needs WebGL2\"", status)
	}
}

func countPixels(img image.Image, area image.Rectangle, matches func(r, g, b uint32) bool) (n int) {
	for i := range area.Dx() * area.Dy() {
		r, g, b, _ := img.At(area.Min.X+i%area.Dx(), area.Min.Y+i/area.Dx()).RGBA()
		if matches(r>>8, g>>8, b>>8) {
			n++
		}
	}
	return n
}

func isFaultRed(r, g, b uint32) bool   { return r > 170 && g < 50 && b < 60 }
func isForeground(r, g, b uint32) bool { return min(r, g, b) < 200 }

// loadFragment sets the URL fragment, and waits for a drawing by construction with vertexCount vertices.
func (b *browserTab) loadFragment(fragment, construction string, vertexCount int) state {
	b.Helper()
	b.setFragment(fragment)
	return b.waitForSettledState(fragment, func(s state) bool {
		return s.Displayed == construction && s.Vertices == vertexCount
	})
}

// expectVertices checks that each vertex is rendered at its projected position. name identifies the screenshot.
func (b *browserTab) expectVertices(name string) {
	b.Helper()
	s := b.waitForSettledState("a drawing", func(s state) bool { return len(s.VertexPositions) > 0 })
	img := b.takeScreenshot(name)
	for id, position := range s.VertexPositions {
		if n := countPixels(img, image.Rectangle{Min: position, Max: position}.Inset(-3), isForeground); n < 24 {
			b.Errorf("%s: vertex %s at %v has only %d dark pixels", name, id, position, n)
		}
	}
	if n := countPixels(img, s.Controls["scene"], isFaultRed); n > 0 || s.Message != "" {
		b.Errorf("%s: a valid drawing has %d red pixels, and the message %q", name, n, s.Message)
	}
}

func testInitialDrawing(b *browserTab) {
	b.expectVertices("first")
	if title := evaluate[string](b, "document.title"); title != "gen:petersen – grid3d" {
		b.Errorf("document.title = %q", title)
	}
	generator := evaluate[string](b, `document.querySelector("meta[name=generator]").content`)
	if generator != "grid3d "+version.Number {
		b.Errorf("the generator is %q, want version %s", generator, version.Number)
	}
	b.pressKey("?", "Slash", 0)
	b.waitForExpr(`!document.querySelector("#keyNote").hidden`)
	b.takeScreenshot("help")
	b.pressKey("Escape", "Escape", 0)
	b.waitForSettledState("the help to close", func(s state) bool { return s.Dialog == "" })
}

func testOrbitAndZoom(b *browserTab) {
	before, position := b.readState().View.Camera, b.findControlCentre("scene")
	b.requireNoError(b.driver.dragMouse(position, position.Add(image.Pt(90, 0))))
	b.waitForSettledState("an orbit", func(s state) bool { return s.View.Camera.Azimuth != before.Azimuth })
	b.expectVertices("orbited")
	before = b.readState().View.Camera
	b.requireNoError(b.driver.scrollWheel(position, 200))
	b.waitForSettledState("a zoom", func(s state) bool { return s.View.Camera.Zoom < 0.8*before.Zoom })
}

func testTouchGestures(b *browserTab) {
	b.loadFragment("gen:petersen", "pathwidth", 10)
	before, position, offset := b.readState().View.Camera, b.findControlCentre("scene"), image.Pt(40, 0)
	b.dispatchTouch("touchStart", position)
	b.dispatchTouch("touchMove", position.Add(offset))
	b.dispatchTouch("touchEnd")
	before = b.waitForSettledState("an orbit", func(s state) bool {
		return s.View.Camera.Azimuth != before.Azimuth
	}).View.Camera
	b.dispatchTouch("touchStart", position.Sub(offset), position.Add(offset))
	b.dispatchTouch("touchMove", position.Sub(offset.Mul(2)), position.Add(offset.Mul(2)))
	b.dispatchTouch("touchEnd")
	after := b.waitForSettledState("a pinch", func(s state) bool {
		return s.View.Camera.Zoom > 1.9*before.Zoom
	}).View.Camera
	if after.Zoom > 2.1*before.Zoom || after.Azimuth != before.Azimuth {
		b.Errorf("a 2x pinch changed the camera from %+v to %+v", before, after)
	}
	b.dispatchTouch("touchStart", b.findControlCentre("construction: wrap"))
	b.dispatchTouch("touchEnd")
	b.waitForSettledState("a tap", func(s state) bool { return s.Displayed == "wrap" })
}

func testFaultDisplay(b *browserTab) {
	s := b.loadFragment("gen:complete:8&algorithm=naive-rods", "naive-rods", 8)
	if n := countPixels(b.takeScreenshot("faults"), s.Controls["scene"], isFaultRed); n < 200 || s.Faults < 1 {
		b.Errorf("%d faults and %d red pixels", s.Faults, n)
	}
	b.pressKey("1", "Digit1", 0)
	b.waitForSettledState("a switch", func(s state) bool { return s.Displayed == "pathwidth" && s.Faults == 0 })
	b.waitForExpr(`location.hash === "#gen:complete:8"`)
}

func testURLFragments(b *browserTab) {
	b.setFragment("gen:grid:4x4&algorithm=wrap&step=3")
	b.waitForSettledState("the lesson", func(s state) bool { return s.Displayed == "wrap" && s.Step == 2 })
	b.takeScreenshot("lesson")
	b.pressKey("ArrowRight", "ArrowRight", 0)
	b.waitForExpr(`location.hash === "#gen:grid:4x4&algorithm=wrap&step=4"`)
	b.setFragment("gen:petersen&algorithm=warp")
	b.waitForSettledState("an explanation", func(s state) bool {
		return strings.Contains(s.Message, "warp") && s.Vertices == 16
	})
	b.takeScreenshot("bad-address")
}

func testExerciseLink(b *browserTab) {
	const handedOut = "gen:cycle:4&max-volume=4."
	b.setFragment(handedOut)
	b.waitForSettledState("the exercise", func(s state) bool { return !s.Controls["exercise"].Empty() })
	b.takeScreenshot("exercise")
	b.pressKey("n", "KeyN", altModifier)
	edited := b.waitForSettledState("a new vertex", func(s state) bool { return s.Vertices == 5 })
	b.runScript(`navigator.clipboard.writeText = async text => { window.copiedLink = text }`)
	b.pressKey("c", "KeyC", ctrlModifier)
	b.waitForExpr(`window.copiedLink`)
	b.waitForSettledState("the dialog", func(s state) bool { return s.Dialog == "ShareDialog" })
	b.takeScreenshot("share")
	if hash := evaluate[string](b, "location.hash"); hash != "#"+handedOut {
		b.Errorf("an edit changed the URL to %s", hash)
	}

	_, fragment, _ := strings.Cut(evaluate[string](b, "copiedLink"), "#")
	b.setFragment(fragment)
	b.clickControl("Discard edits")
	b.waitForSettledState("the edited drawing", func(s state) bool {
		return s.Vertices == 5 && s.Box == edited.Box && !s.Unsaved && !s.Controls["exercise"].Empty()
	})
	b.takeScreenshot("shared-answer")
}

const unloadIsBlockedExpr = `!dispatchEvent(new Event("beforeunload", {cancelable: true}))`

func testSaveAndOpen(b *browserTab) {
	b.loadFragment("gen:cycle:5", "pathwidth", 5)
	b.pressKey("n", "KeyN", altModifier)
	b.waitForSettledState("a new vertex", func(s state) bool { return s.Vertices == 6 && s.Unsaved })
	b.waitForExpr(unloadIsBlockedExpr)
	b.pressKey("s", "KeyS", ctrlModifier)
	b.waitForExpr(`document.querySelector("dialog").open`)
	b.takeScreenshot("save")
	b.runActions(chromedp.KeyEvent("ring\r"))
	b.waitForDownload("ring.json")
	saved := filepath.Join(b.downloadDir, "ring.json")
	if file, err := formats.Open(saved, formats.Options{}); err != nil || len(file.Drawing.Vertices) != 6 {
		b.Fatalf("the saved drawing gave %+v, %v", file, err)
	}
	b.waitForExpr("!" + unloadIsBlockedExpr)

	b.runScript(`const data = new DataTransfer(); data.setData("text/plain", "a b\nb c\n");
		document.body.dispatchEvent(new ClipboardEvent("paste", {clipboardData: data, bubbles: true}))`)
	b.waitForSettledState("pasted text", func(s state) bool { return s.Vertices == 3 })

	callCDP(b, page.SetInterceptFileChooserDialog, page.SetInterceptFileChooserDialogParams{Enabled: true})
	b.pressKey("o", "KeyO", ctrlModifier)
	b.waitForExpr(`document.querySelector("#picker").onchange`)
	b.runActions(chromedp.SetUploadFiles(chromedp.CSS("#picker"), []string{saved}))
	b.waitForSettledState("the picked file", func(s state) bool {
		return s.Vertices == 6 && strings.HasPrefix(s.Title, "ring")
	})
	b.waitForExpr(`location.hash === ""`)

	dropped, position := filepath.Join(b.TempDir(), "путь 4.txt"), b.findControlCentre("scene")
	b.requireNoError(os.WriteFile(dropped, []byte("a b\nb c\nc d\n"), 0o600))
	table := filepath.Join(b.TempDir(), "nodes.csv")
	b.requireNoError(os.WriteFile(table, []byte("Id,Label\na,Ann\nz,Zoe\n"), 0o600))
	files := []string{table, dropped}
	for _, kind := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		callCDP(b, input.DispatchDragEvent, input.DispatchDragEventParams{
			Type: kind, X: float64(position.X), Y: float64(position.Y),
			Data: &input.DragData{Items: []*input.DragDataItem{}, Files: files, DragOperationsMask: 1},
		})
	}
	b.waitForSettledState("the dropped files", func(s state) bool {
		return s.Vertices == 5 && strings.HasPrefix(s.Title, "путь 4")
	})
}

func testExport(b *browserTab) {
	b.loadFragment("gen:cycle:7", "pathwidth", 7)
	for _, extension := range figure.Extensions() {
		b.pressKey("e", "KeyE", ctrlModifier)
		b.clickControl("export path")
		b.waitForState("the field", func(s state) bool { return s.Typing })
		b.pressKey("a", "KeyA", ctrlModifier)
		callCDP(b, input.InsertText, input.InsertTextParams{Text: "ü"}) // as a dead key or an input method sends it
		for _, char := range extension {
			b.pressKey(string(char), "", 0)
		}
		b.pressKey("Enter", "Enter", 0)
		for _, name := range figure.Files("ü" + extension) {
			if content := b.waitForDownload(name); extension == ".pdf" && !bytes.HasSuffix(content, []byte("%%EOF\n")) {
				b.Errorf("%s does not end with the PDF end-of-file marker", name)
			}
		}
		b.waitForState("the dialog to close", func(s state) bool { return s.Dialog == "" })
	}
}

// testLessonExport exports more frames than Chromium downloads at once.
func testLessonExport(b *browserTab) {
	b.loadFragment("gen:grid:3x4&step=1", "pathwidth", 12)
	b.waitForSettledState("the lesson", func(s state) bool { return s.Step == 0 })
	b.pressKey("p", "KeyP", ctrlModifier)
	b.clickControl("Whole lesson")
	b.clickControl("Title, caption and chart")
	b.clickControl("Export")
	for _, name := range figure.LessonFiles("grid-3x4-pathwidth.png", 12) {
		b.waitForDownload(name)
	}
	for extension, want := range map[string]string{".gif": "GIF89a", ".html": ">Forward<"} {
		b.waitForSettledState("the dialog to close", func(s state) bool { return s.Dialog == "" })
		b.pressKey("p", "KeyP", ctrlModifier)
		b.clickControl("format: " + extension)
		b.clickControl("Whole lesson")
		b.clickControl("Export")
		if !bytes.Contains(b.waitForDownload("grid-3x4-pathwidth"+extension), []byte(want)) {
			b.Errorf("the lesson as %s does not contain %q", extension, want)
		}
	}
}

func testMissingGlyph(b *browserTab) {
	b.runScript(`const data = new DataTransfer(); data.setData("text/plain", "東京 Oslo\n");
		document.body.dispatchEvent(new ClipboardEvent("paste", {clipboardData: data, bubbles: true}))`)
	if s := b.waitForSettledState("pasted text", func(s state) bool { return s.Vertices == 2 }); !s.View.Show.Labels {
		b.pressKey("l", "KeyL", 0)
	}
	b.waitForState("the cause of the empty boxes", func(s state) bool {
		return strings.Contains(s.Message, "the web page has no font for U+6771")
	})
}

// startAndStopSearch sets a URL fragment that starts a long search, and clicks Stop.
func (b *browserTab) startAndStopSearch(fragment, construction string) {
	b.Helper()
	b.setFragment(fragment)
	b.waitForState(fragment, func(s state) bool { return s.Requested == construction && s.Busy })
	b.clickControl("Stop")
	b.waitForState("the end of "+fragment, func(s state) bool { return !s.Busy })
}

func testSearchCancellation(b *browserTab) {
	b.startAndStopSearch("gen:complete:14&algorithm=smallest&budget=1h", "smallest")
	b.waitForSettledState("the best so far", func(s state) bool { return s.Displayed == "smallest" && s.Faults == 0 })

	b.runScript(`globalThis.workers = {started: 0, responded: 0, ended: 0};
		globalThis.Worker = class extends Worker {
			constructor(source) {
				super(source);
				workers.started++;
				this.addEventListener("message", ({data}) => data.response && workers.responded++);
			}
			terminate() { super.terminate(); workers.ended++; }
		}`)
	// Only the SAT solver proves the lower bound for the cube.
	if s := b.loadFragment("gen:cube&algorithm=min-tracks&budget=1h", "min-tracks", 8); s.Faults != 0 ||
		s.Problem != "" {
		b.Errorf("min-tracks gave %d faults and %q", s.Faults, s.Problem)
	}
	b.waitForExpr("workers.responded > 0 && workers.ended === workers.started")
	b.setFragment("gen:regular:40:5&algorithm=min-tracks&budget=1h")
	b.waitForExpr("workers.started > workers.ended")
	b.clickControl("Stop")
	b.waitForSettledState("the best so far", func(s state) bool { return s.Vertices == 40 && s.Faults == 0 })
	b.waitForExpr("workers.started === workers.ended")

	b.startAndStopSearch("gen:grid:70x72&algorithm=clear", "clear")
}

func testFullScreenAndPixelRatio(b *browserTab) {
	b.loadFragment("gen:cycle:9", "pathwidth", 9)
	b.pressKey("p", "KeyP", 0)
	b.waitForExpr("document.fullscreenElement")
	b.waitForState("no panels", func(s state) bool { return s.Controls["Undo"].Empty() })
	b.runScript("document.exitFullscreen()")
	before := b.waitForState("the panels", func(s state) bool { return !s.Controls["Undo"].Empty() })

	// At this width the toolbar's buttons keep their full padding.
	b.runActions(chromedp.EmulateViewport(1100, 600, chromedp.EmulateScale(1.5)))
	b.waitForExpr("page.canvas.width === 1650 && page.canvas.height === 900")
	b.waitForSettledState("larger buttons", func(s state) bool {
		return s.Controls["Undo"].Dx() > before.Controls["Undo"].Dx()*5/4
	})
	b.expectVertices("dense")
	b.runActions(chromedp.EmulateViewport(viewportWidth, viewportHeight))
}

func testSettingsPersistence(b *browserTab) {
	b.pressKey("в", "KeyD", 0) // D on a Russian keyboard
	b.waitForState("the dark theme", func(s state) bool { return s.View.Style == model.StyleDark })
	vertexCount := b.readState().Vertices
	b.runActions(chromedp.Reload())
	b.waitForState("the same graph and theme", func(s state) bool {
		return s.View.Style == model.StyleDark && s.Vertices == vertexCount
	})
}
