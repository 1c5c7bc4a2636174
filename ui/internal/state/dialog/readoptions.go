package dialog

import (
	"image"

	"grid3d/formats"
	"grid3d/model"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

const (
	previewLineCount     = 40
	maxThumbnailElements = 1000 // vertices plus edges
)

// ReadAttempt is the result of reading the input with one set of options.
type ReadAttempt struct {
	document.ReadResult
	Err error // if it is not nil, the result is empty
}

// ReadOptionsRequest configures a ReadOptionsDialog.
type ReadOptionsRequest struct {
	Input          document.OpenRequest // it must be buffered; see WithBufferedInput
	InitialAttempt *ReadAttempt         // the result of reading Input, or nil
	Style          model.Style          // of the thumbnail
	// OnAccept is called, after the dialog has closed, with the chosen options and their result.
	OnAccept func(document.OpenRequest, document.ReadResult)
}

// ReadOptionsDialog previews how an input is parsed, and lets the user change the read options.
type ReadOptionsDialog struct {
	tasks   *task.Runner
	dialogs *Stack
	request ReadOptionsRequest

	overrides     *task.Value[ReadOverrides]
	lines         *task.List[string]
	attempt       *task.Value[*ReadAttempt]
	thumbnail     *task.Value[image.Image]
	isCurrent     *task.Value[bool] // attempt was read with the current overrides
	acceptPending bool              // the user accepted while attempt was stale
}

// OpenReadOptions shows the dialog.
func OpenReadOptions(changes *task.ChangeCounter, tasks *task.Runner, dialogs *Stack, request ReadOptionsRequest) {
	d := &ReadOptionsDialog{
		tasks: tasks, dialogs: dialogs, request: request,
		overrides: task.NewValue(changes, extractOverrides(request.Input.ReadOptions)),
		lines:     task.NewList[string](changes),
		attempt:   task.NewValue[*ReadAttempt](changes, nil), thumbnail: task.NewValue[image.Image](changes, nil),
		isCurrent: task.NewValue(changes, false),
	}
	dialogs.Open(d, func() { tasks.Cancel(task.ReadAttemptSlot) })
	d.startRead(request.InitialAttempt)
}

// Kind implements Dialog.
func (*ReadOptionsDialog) Kind() string { return "ReadingDialog" }

// Name returns the short name of the input.
func (d *ReadOptionsDialog) Name() string { return d.request.Input.Name() }

// Lines returns the first lines of the input.
func (d *ReadOptionsDialog) Lines() []string { return d.lines.Get() }

// Attempt returns the latest attempt, or nil. isCurrent is false while the next read is running.
func (d *ReadOptionsDialog) Attempt() (latest *ReadAttempt, isCurrent bool) {
	return d.attempt.Get(), d.isCurrent.Get()
}

// Thumbnail returns an image of the parsed graph, or nil if there is none or it exceeds maxThumbnailElements.
func (d *ReadOptionsDialog) Thumbnail() image.Image { return d.thumbnail.Get() }

// Overrides returns the current read options.
func (d *ReadOptionsDialog) Overrides() ReadOverrides { return d.overrides.Get() }

// ChangeOverrides applies change to the read options and, if they differ, reads the input again.
func (d *ReadOptionsDialog) ChangeOverrides(change func(*ReadOverrides)) {
	before := d.Overrides()
	d.overrides.Modify(change)
	if d.Overrides() != before {
		d.startRead(nil)
	}
}

// Accept opens the parsed graph. If a read is running, that is deferred until it ends.
func (d *ReadOptionsDialog) Accept() {
	attempt, isCurrent := d.Attempt()
	d.acceptPending = !isCurrent
	if isCurrent && attempt.Err == nil && d.dialogs.Top() == d {
		d.dialogs.Close()
		d.request.OnAccept(d.openRequest(), attempt.ReadResult)
	}
}

func (d *ReadOptionsDialog) openRequest() document.OpenRequest {
	request := d.request.Input
	request.ReadOptions = d.Overrides().applyTo(request.ReadOptions)
	return request
}

// startRead loads the preview in the background. It parses the input only if attempt is nil.
func (d *ReadOptionsDialog) startRead(attempt *ReadAttempt) {
	request, style := d.openRequest(), d.request.Style
	d.acceptPending = false
	d.isCurrent.Set(false)
	d.tasks.Start(task.ReadAttemptSlot, "Reading "+d.Name(), func(t *task.Task) error {
		lines, _ := request.ReadFirstLines(t.Context(), previewLineCount) // Read reports any error
		t.Post(func() { d.lines.Set(lines) })
		if attempt == nil {
			request.ReadOptions.OnProgress = t.ReportFraction
			result, err := request.Read(t.Context())
			attempt = &ReadAttempt{result, err}
		}
		t.Post(func() { d.setAttempt(attempt) })
		if doc := attempt.Spec.Document; doc != nil &&
			doc.Graph().Order()+doc.Graph().Size() <= maxThumbnailElements {
			defaultSpec := document.DrawingSpec{Document: doc, Construction: doc.DefaultConstruction()}
			thumbnail, _ := defaultSpec.RenderThumbnail(t.Context(), style) // the thumbnail is optional
			t.Post(func() { d.thumbnail.Set(thumbnail) })
		}
		return nil
	})
}

func (d *ReadOptionsDialog) setAttempt(attempt *ReadAttempt) {
	d.attempt.Set(attempt)
	d.thumbnail.Set(nil)
	d.isCurrent.Set(true)
	if d.acceptPending {
		d.Accept()
	}
}

// ReadOverrides are the fields of formats.Options that the user sets in the dialog. An empty field has its default.
type ReadOverrides struct{ Format, Encoding, Header, Delimiter, Columns string }

func extractOverrides(o formats.Options) ReadOverrides {
	return ReadOverrides{o.Format, o.Encoding, o.Header, o.Delimiter, o.Columns}
}

func (r ReadOverrides) applyTo(o formats.Options) formats.Options {
	o.Format, o.Encoding, o.Header, o.Delimiter, o.Columns = r.Format, r.Encoding, r.Header, r.Delimiter, r.Columns
	return o
}
