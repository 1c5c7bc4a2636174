package files_test

import (
	"testing"

	"grid3d/model"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/files"
	"grid3d/ui/internal/state/statetest"
)

type fakeOpener struct{ request document.OpenRequest }

func (*fakeOpener) ConfirmDiscardAll(_ string, proceed func()) { proceed() }

func (opener *fakeOpener) StartOpen(request document.OpenRequest) { opener.request = request }

func TestGalleryCachesThumbnailsPerStyleAndOpensItem(t *testing.T) {
	f, opener := statetest.New(t), &fakeOpener{}
	d := files.NewGalleryDialog(f.Changes, f.Tasks, f.Dialogs, opener)
	hasThumbnail := func() bool { return d.Items()[0].Thumbnail != nil }
	d.Open(model.StyleColour)
	f.WaitUntil(hasThumbnail)
	last := len(d.Items()) - 1
	d.SetFirstVisible(last)
	f.WaitUntil(func() bool { return d.Items()[last].Thumbnail != nil })
	f.Expect(d.Items()[last/2].Thumbnail == nil, "visible items to be rendered first")
	firstItem := d.Items()[0]
	d.OpenItem(firstItem)
	f.Expect(opener.request.Input == firstItem.Input && f.Dialogs.Top() == nil && !f.Tasks.IsBusy(),
		"the example, and no work")
	d.Open(model.StyleColour)
	f.Expect(hasThumbnail(), "the thumbnail to be cached")
	f.Dialogs.Close()
	d.Open(model.StyleDark)
	f.Expect(!hasThumbnail(), "a new style to invalidate the thumbnail")
}
