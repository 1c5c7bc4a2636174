package web

import (
	"errors"
	"path"
	"syscall/js"

	"gioui.org/io/key"

	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/window"
)

// The page stores uploaded and written files in an in-memory directory, so package os works. This file only handles
// uploads and downloads.

func (p *platform) listenForFiles() {
	p.app.Files().UseDownloads(func(name string) { page.Call("download", name) })
	page.Call("onFile", newCallback(func(result js.Value) { p.handleFileResult(result, p.app.Files().OpenDropped) }))
	page.Call("onPaste", newCallback(func(text js.Value) {
		if p.isLost() {
			return
		}
		p.enqueue(func() {
			p.clipboard = text.String()
			p.viewer.Input().QueueKey(window.Keystroke{Name: "V", Modifiers: key.ModCtrl})
		})
	}))
}

// handleFileResult calls onNames with the file names in result, or shows its error. A result with neither means that
// the user cancelled.
func (p *platform) handleFileResult(result js.Value, onNames func(names ...string)) {
	p.enqueue(func() {
		if failure := result.Get("failure"); failure.Truthy() {
			p.app.Notifier().ShowError(errors.New(failure.String()))
		} else if list := result.Get("names"); list.Truthy() && list.Length() > 0 {
			names := make([]string, list.Length())
			for i := range names {
				names[i] = list.Index(i).String()
			}
			onNames(names...)
		}
	})
}

// replaceFileChooser replaces chooser with the browser's file picker, or with a prompt for the name of a download.
func (p *platform) replaceFileChooser(chooser *dialog.FileChooser) {
	dialogs := p.app.Dialogs()
	dialogs.Close()
	var done js.Func
	done = newCallback(func(result js.Value) {
		done.Release()
		p.handleFileResult(result, func(names ...string) {
			dialogs.Open(chooser, nil) // Accept closes the top dialog
			if !chooser.Accept(path.Base(names[0])) {
				dialogs.Close()
			}
		})
	})
	if request := chooser.Request(); request.ButtonLabel == "Open" {
		page.Call("pickFile", done)
	} else {
		page.Call("promptFileName", request.Title, request.ButtonLabel, chooser.Name(), done)
	}
}
