//go:build cgo

package desktop

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"gioui.org/io/pointer"
	"github.com/go-gl/glfw/v3.3/glfw"

	"grid3d/scene/render"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/recovery"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/window"
)

// GLFW must be called from the main thread.
func init() { runtime.LockOSThread() }

// platform implements window.Platform with GLFW.
type platform struct {
	*glfw.Window
	app       *state.App
	renderer  *render.Renderer
	painter   *painter
	autosaver *recovery.Autosaver

	keyboard       keyboard
	scale          displayScale
	minimised      bool
	windowedBounds image.Rectangle // the bounds to restore on leaving full screen
	cursors        map[glfw.StandardCursor]*glfw.Cursor
}

// Run opens the viewer and returns when the user closes it or ctx ends.
func Run(ctx context.Context, request document.OpenRequest) error {
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" {
		return newUnavailableError("there is no display: DISPLAY is not set", nil)
	}
	if err := initGLFW(); err != nil {
		return newUnavailableError("the display cannot be used", err)
	}
	defer glfw.Terminate()

	waker := &waker{postEvent: postEmptyEvent}
	context.AfterFunc(ctx, waker.wake)
	p := &platform{
		app: state.New(settings.LoadPreferences(), waker.wake), cursors: map[glfw.StandardCursor]*glfw.Cursor{},
	}
	defer p.app.Tasks().Close()
	p.app.Files().StartOpen(request)
	p.autosaver = recovery.Start(p.app, recovery.Directory(recoveryDir()))
	return waker.runWithWindow(
		func() error {
			return openFirstUsable(listGraphicsAPIs(runtime.GOOS, os.Getenv("GRID3D_OPENGL")), p.createWindow)
		},
		func() error { return p.runLoop(ctx) })
}

// runLoop steps the open window until the user quits or ctx ends.
func (p *platform) runLoop(ctx context.Context) error {
	defer p.painter.release()
	viewer := window.New(p.app, p, p.renderer, window.NewFileSink())
	p.registerCallbacks(viewer.Input())

	defer p.saveSettings()
	for interrupted := false; !p.app.Files().HasQuit(); {
		if ctx.Err() != nil && !interrupted {
			if p.closeRecovery() {
				return nil
			}
			interrupted = true
			p.requestQuit() // exiting would lose unsaved edits
		}
		if err := viewer.Step(); err != nil {
			p.closeRecovery()
			return err
		}
	}
	p.closeRecovery()
	return nil
}

// recoveryDir returns the directory of recovery files, next to the settings. Without a user configuration directory it
// returns "", and the first edit reports that it has no recovery copy.
func recoveryDir() string {
	dir, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "grid3d", "recovery")
}

// closeRecovery stops autosaving, and reports whether the viewer can exit without losing edits.
func (p *platform) closeRecovery() (safe bool) {
	hasUnsavedEdits, err := p.autosaver.Close()
	if err != nil {
		fmt.Fprintln(os.Stderr, "note: the recovery file is out of date:", err)
	} else if hasUnsavedEdits {
		fmt.Fprintln(os.Stderr, "note: your unsaved edits are kept, and grid3d will offer them when it next starts")
	}
	return err == nil || !hasUnsavedEdits
}

func (p *platform) saveSettings() {
	if p.GetMonitor() == nil && p.Size() != (image.Point{}) {
		p.app.Settings().SetWindowSize(p.scale.toDp(image.Pt(p.GetSize())))
	}
	if err := p.app.Settings().Preferences().Save(); err != nil {
		fmt.Fprintln(os.Stderr, "note: the settings were not saved:", err)
	}
}

func initGLFW() error {
	// The binding does not return a failure to connect to the display: it logs it, and panics at the next call.
	var logged strings.Builder
	log.SetFlags(0)
	log.SetOutput(&logged)
	defer log.SetOutput(os.Stderr)
	glfw.InitHint(glfw.CocoaChdirResources, glfw.False)
	if err := glfw.Init(); err != nil {
		return err
	}
	if catchPanic(func() error { glfw.DefaultWindowHints(); return nil }) != nil {
		return errors.New(strings.TrimSpace(logged.String()))
	}
	return nil
}

// catchPanic calls fn and returns a panic as an error. The GLFW binding reports some failures by panicking.
func catchPanic(fn func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	return fn()
}

// createWindow creates the window with a context for api, first destroying any window that a failed call left.
func (p *platform) createWindow(api graphicsAPI) (err error) {
	if p.Window != nil {
		p.Destroy()
		p.Window = nil
	}
	glfw.DefaultWindowHints()
	api.setWindowHints()
	glfw.WindowHint(glfw.ScaleToMonitor, glfw.True)
	// Keep a full-screen presentation visible while another window has the focus.
	glfw.WindowHint(glfw.AutoIconify, glfw.False)
	glfw.WindowHintString(glfw.X11ClassName, "grid3d")
	glfw.WindowHintString(glfw.X11InstanceName, "grid3d")

	size := initialSize(p.app.Settings().WindowSize())
	p.Window, err = glfw.CreateWindow(size.X, size.Y, "grid3d", nil, nil)
	if p.Window == nil { // the binding logs a platform error and returns a nil error
		return cmp.Or(err, errors.New("GLFW could not create the window"))
	}
	p.keepOnScreen()
	p.MakeContextCurrent()
	glfw.SwapInterval(1)
	p.renderer, err = render.New(glfw.GetProcAddress)
	if err != nil {
		return err
	}
	p.painter, err = newPainter(p.renderer, api)
	return err
}

var cursorShapes = map[pointer.Cursor]glfw.StandardCursor{
	pointer.CursorPointer: glfw.HandCursor, pointer.CursorText: glfw.IBeamCursor,
	pointer.CursorRowResize: glfw.VResizeCursor, pointer.CursorColResize: glfw.HResizeCursor,
}

// SetCursorShape sets the shape of the mouse cursor.
func (p *platform) SetCursorShape(cursor pointer.Cursor) {
	shape, hasShape := cursorShapes[cursor]
	if hasShape && p.cursors[shape] == nil {
		p.cursors[shape] = glfw.CreateStandardCursor(shape)
	}
	p.SetCursor(p.cursors[shape])
}

// Clipboard returns the text on the system clipboard.
func (p *platform) Clipboard() (text string) {
	_ = catchPanic(func() error { text = p.GetClipboardString(); return nil }) // an empty clipboard yields ""
	return text
}

// SetClipboard puts text on the system clipboard.
func (p *platform) SetClipboard(text string) { p.SetClipboardString(text) }
