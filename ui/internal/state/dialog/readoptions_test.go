package dialog_test

import (
	"testing"

	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/statetest"
)

type readOptionsFixture struct {
	*statetest.Fixture
	dialog   *dialog.ReadOptionsDialog
	accepted []document.OpenRequest
	result   document.ReadResult
}

// newReadOptionsFixture opens the dialog on a table of two edges and a header.
func newReadOptionsFixture(t *testing.T) *readOptionsFixture {
	f := &readOptionsFixture{Fixture: statetest.New(t)}
	f.RunActions(func() {
		dialog.OpenReadOptions(f.Changes, f.Tasks, f.Dialogs, dialog.ReadOptionsRequest{
			Input: document.NewTextRequest("source,target\na,b\nb,c\n"),
			OnAccept: func(request document.OpenRequest, result document.ReadResult) {
				f.accepted, f.result = append(f.accepted, request), result
			},
		})
	})
	f.dialog = f.Dialogs.Top().(*dialog.ReadOptionsDialog)
	return f
}

func disableHeader(overrides *dialog.ReadOverrides) { overrides.Header = "no" }

func TestReadOptionsDefersAcceptUntilReadEnds(t *testing.T) {
	f := newReadOptionsFixture(t)
	attempt, isCurrent := f.dialog.Attempt()
	f.Expect(isCurrent && attempt.Spec.Document.Graph().Size() == 2, "two edges")
	f.Expect(f.dialog.Lines()[1] == "a,b" && f.dialog.Thumbnail() != nil, "the text and a thumbnail")
	f.dialog.ChangeOverrides(func(*dialog.ReadOverrides) {})
	f.Expect(!f.Tasks.IsBusy(), "no read for unchanged options")

	f.dialog.ChangeOverrides(disableHeader)
	f.dialog.Accept()
	f.Expect(len(f.accepted) == 0, "the stale result not to be accepted")
	f.WaitUntil(func() bool { return f.Dialogs.Top() == nil })
	f.Expect(len(f.accepted) == 1 && f.accepted[0].ReadOptions.Header == "no" &&
		f.result.Spec.Document.Graph().Size() == 3, "the header to be read as a third edge")
}

func TestReadOptionsRejectsFailedRead(t *testing.T) {
	f := newReadOptionsFixture(t)
	f.dialog.ChangeOverrides(func(overrides *dialog.ReadOverrides) { overrides.Format = "graphml" })
	f.RunActions(f.dialog.Accept, f.dialog.Accept)
	attempt, _ := f.dialog.Attempt()
	f.Expect(attempt.Err != nil && f.dialog.Thumbnail() == nil && len(f.accepted) == 0, "only an error")
	f.RunActions(func() { f.dialog.ChangeOverrides(func(overrides *dialog.ReadOverrides) { overrides.Format = "" }) })
	f.Expect(f.Dialogs.Top() == f.dialog && f.dialog.Thumbnail() != nil, "a preview, and no deferred Accept")
}

func TestClosingReadOptionsCancelsDeferredAccept(t *testing.T) {
	f := newReadOptionsFixture(t)
	f.dialog.ChangeOverrides(disableHeader)
	f.dialog.Accept()
	f.Dialogs.Close()
	f.Expect(!f.Tasks.IsBusy() && len(f.accepted) == 0, "no read and no result")
}
