package web

import (
	"encoding/json"
	"fmt"
	"runtime/debug"
	"strings"
	"syscall/js"
	"time"

	"gioui.org/io/pointer"

	"grid3d/internal/snapshot"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/recovery"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/window"
)

var (
	global   = js.Global()
	document = global.Get("document")
	page     = global.Get("page") // the API of page.js
)

// platform implements window.Platform for a browser tab.
type platform struct {
	*canvas
	app       *state.App
	viewer    *window.Window
	urlSync   *urlSync
	autosaver *recovery.Autosaver

	// Callbacks may run while a step blocks on a file, so their actions are queued for the next Wait.
	pendingActions    []func()
	wakeups           chan struct{}
	frames            chan struct{}
	onFrame           js.Func
	clipboard         string
	changeCount       int // the app's change count at the last syncPage
	storedPreferences string
}

// Run runs the viewer while the page is open, or shows the error that prevents it.
func Run() {
	// The page starts the program with garbage collection off, since a small heap would be collected repeatedly.
	time.AfterFunc(4*time.Second, func() { debug.SetGCPercent(100) })
	page.Call("showError", fmt.Sprintf("grid3d cannot draw here: %v.", run()))
}

func run() (err error) {
	p := &platform{wakeups: make(chan struct{}, 1), frames: make(chan struct{}, 1), changeCount: -1}
	p.storedPreferences = page.Call("loadSettings").String()
	p.app = state.New(settings.ParsePreferences([]byte(p.storedPreferences)), p.wake)
	p.onFrame = newCallback(func(js.Value) { p.frames <- struct{}{} })
	p.canvas, err = openCanvas()
	if err != nil {
		return err
	}
	p.viewer = window.New(p.app, p, p.canvas, newSnapshotSink())
	url, _, _ := strings.Cut(global.Get("location").Get("href").String(), "#")
	p.app.Share().SetHostPageURL(url)
	p.urlSync = newURLSync(p.app, func(fragment string) { page.Call("setFragment", fragment) })
	p.viewer.SetUpdateHook(p.syncPage)
	p.listenForPageEvents()
	p.listenForContextLoss()
	p.listenForPointer()
	p.listenForKeys()
	p.listenForFiles()
	p.navigateToURL()
	p.autosaver = recovery.Start(p.app, browserStorage{})
	for err == nil {
		err = p.viewer.Step()
	}
	return err
}

// newSnapshotSink returns a sink that writes to a global variable, or nil unless a test has defined that variable.
func newSnapshotSink() window.SnapshotSink {
	if global.Get(snapshot.EnvVar).IsUndefined() {
		return nil
	}
	return func(data []byte) { global.Set(snapshot.EnvVar, string(data)) }
}

func newCallback(fn func(argument js.Value)) js.Func {
	return js.FuncOf(func(_ js.Value, args []js.Value) any {
		fn(append(args, js.Undefined())[0])
		return nil
	})
}

func addEventListener(target js.Value, event string, handle func(e js.Value)) {
	target.Call("addEventListener", event, newCallback(handle), map[string]any{"passive": false})
}

// enqueue queues action to run before the next step of the event loop.
func (p *platform) enqueue(action func()) {
	p.pendingActions = append(p.pendingActions, action)
	p.wake()
}

func (p *platform) wake() {
	select {
	case p.wakeups <- struct{}{}:
	default:
	}
}

// Wait yields the thread to the browser and to background tasks, at least until the next animation frame.
func (p *platform) Wait(deadline time.Time) {
	p.autosaver.Sync()
	p.updateContextLossMessage()
	page.Call("setTyping", p.viewer.IsTyping() && !p.isLost())
	var timeout <-chan time.Time
	if !deadline.IsZero() {
		timeout = time.After(time.Until(deadline))
	}
	select {
	case <-p.wakeups:
	case <-timeout:
	}
	page.Call("requestFrame", p.onFrame)
	<-p.frames
	for len(p.pendingActions) > 0 {
		action := p.pendingActions[0]
		p.pendingActions = p.pendingActions[1:]
		action()
	}
}

func (p *platform) listenForPageEvents() {
	page.Call("onResize", newCallback(func(js.Value) { p.enqueue(p.viewer.Input().RequestRepaint) }))
	addEventListener(global, "hashchange", func(js.Value) { p.enqueue(p.navigateToURL) })
	addEventListener(global, "beforeunload", func(e js.Value) {
		if p.app.Baseline().HasUnsavedWork() {
			e.Call("preventDefault")
		}
	})
	addEventListener(document, "fullscreenchange", func(js.Value) {
		p.enqueue(func() { // the browser consumes Escape and leaves full screen
			if p.app.Workspace().IsPresenting() && !document.Get("fullscreenElement").Truthy() {
				p.app.Workspace().TogglePresenting()
			}
		})
	})
}

func (p *platform) navigateToURL() {
	p.urlSync.navigate(strings.TrimPrefix(global.Get("location").Get("hash").String(), "#"))
	p.changeCount = -1
}

// syncPage updates the URL, the page's dialogs and the stored preferences if the app has changed.
func (p *platform) syncPage() {
	if p.app.ChangeCount() == p.changeCount {
		return
	}
	p.changeCount = p.app.ChangeCount()
	p.urlSync.update()
	if chooser, ok := p.app.Dialogs().Top().(*dialog.FileChooser); ok {
		p.replaceFileChooser(chooser)
	}
	page.Call("showKeyNote", p.app.Dialogs().Top() == dialog.HelpDialog{})

	preferences := p.app.Settings().Preferences()
	preferences.RecentFiles = nil // a page cannot reopen a file
	if data, err := json.Marshal(preferences); err == nil && string(data) != p.storedPreferences {
		p.storedPreferences = string(data)
		page.Call("saveSettings", p.storedPreferences)
	}
}

// SetTitle sets the title of the tab.
func (*platform) SetTitle(title string) { document.Set("title", title) }

// SetFullScreen requests or leaves full screen. If the browser refuses, the presentation fills the tab.
func (*platform) SetFullScreen(fullScreen bool) { page.Call("setFullScreen", fullScreen) }

var cursorNames = map[pointer.Cursor]string{
	pointer.CursorPointer: "pointer", pointer.CursorText: "text",
	pointer.CursorRowResize: "row-resize", pointer.CursorColResize: "col-resize",
}

// SetCursorShape sets the shape of the mouse cursor.
func (p *platform) SetCursorShape(cursor pointer.Cursor) {
	p.element.Get("style").Set("cursor", cursorNames[cursor])
}

// Clipboard returns the text of the last paste event, since a page cannot read the clipboard otherwise.
func (p *platform) Clipboard() string { return p.clipboard }

// SetClipboard puts text on the system clipboard.
func (*platform) SetClipboard(text string) { page.Call("setClipboard", text) }
