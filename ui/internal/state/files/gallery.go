package files

import (
	"context"
	"image"
	"slices"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/model"
	"grid3d/ui/internal/report"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

// prefetchCount is the number of thumbnails rendered from the first visible item: a full dialog and the next rows.
const prefetchCount = 36

// Opener is the part of Manager that the dialogs use to open a document.
type Opener interface {
	ConfirmDiscardAll(action string, proceed func())
	StartOpen(document.OpenRequest)
}

// GalleryDialog lists every construction's examples with thumbnails, which it caches while it is closed.
type GalleryDialog struct {
	tasks   *task.Runner
	dialogs *dialog.Stack
	opener  Opener

	items          []GalleryItem
	thumbnails     *task.List[image.Image] // one for each item; nil until it is rendered
	style          model.Style             // of the thumbnails
	firstVisible   int                     // the index of the first visible item
	renderingIndex int                     // the index of the last thumbnail that was started
}

// NewGalleryDialog returns a closed GalleryDialog.
func NewGalleryDialog(
	changes *task.ChangeCounter, tasks *task.Runner, dialogs *dialog.Stack, opener Opener,
) *GalleryDialog {
	items := listGalleryItems()
	return &GalleryDialog{
		tasks: tasks, dialogs: dialogs, opener: opener,
		items: items, thumbnails: task.NewList(changes, make([]image.Image, len(items))...),
	}
}

// Kind implements dialog.Dialog.
func (*GalleryDialog) Kind() string { return "GalleryDialog" }

// Items lists the examples, in catalogue order.
func (d *GalleryDialog) Items() []GalleryItem {
	items := slices.Clone(d.items)
	for i, thumbnail := range d.thumbnails.Get() {
		items[i].Thumbnail = thumbnail
	}
	return items
}

// Open shows the gallery, and renders the missing thumbnails in style.
func (d *GalleryDialog) Open(style model.Style) {
	if style != d.style {
		d.style = style
		d.thumbnails.Set(make([]image.Image, len(d.items)))
	}
	d.dialogs.Open(d, func() { d.tasks.Cancel(task.PreviewSlot) })
	d.renderNextThumbnail()
}

// SetFirstVisible sets the index of the first visible item, from which thumbnails are rendered next.
func (d *GalleryDialog) SetFirstVisible(firstVisible int) {
	if firstVisible == d.firstVisible || d.dialogs.Top() != d {
		return
	}
	d.firstVisible = firstVisible
	if d.findMissingThumbnail() != d.renderingIndex || !d.tasks.IsRunning(task.PreviewSlot) {
		d.renderNextThumbnail()
	}
}

// findMissingThumbnail returns the index of the first item in the prefetch range that has no thumbnail, or -1.
func (d *GalleryDialog) findMissingThumbnail() int {
	prefetchRange := d.thumbnails.Get()[d.firstVisible:min(len(d.items), d.firstVisible+prefetchCount)]
	if i := slices.Index(prefetchRange, nil); i >= 0 {
		return d.firstVisible + i
	}
	return -1
}

func (d *GalleryDialog) renderNextThumbnail() {
	i, style := d.findMissingThumbnail(), d.style
	if i < 0 {
		return
	}
	d.renderingIndex = i
	d.tasks.Start(task.PreviewSlot, "", func(t *task.Task) error {
		thumbnail, err := d.items[i].renderThumbnail(t.Context(), style)
		if err == nil {
			t.Post(func() {
				d.thumbnails.Set(slices.Replace(d.thumbnails.Get(), i, i+1, thumbnail))
				d.renderNextThumbnail()
			})
		}
		return err
	})
}

// OpenItem closes the gallery and opens item.
func (d *GalleryDialog) OpenItem(item GalleryItem) {
	d.dialogs.Close()
	d.opener.ConfirmDiscardAll("open the example", func() { d.opener.StartOpen(item.openRequest()) })
}

// GalleryItem is one example of a construction.
type GalleryItem struct {
	algos.Example
	Construction      string
	ConstructionTitle string
	Group             string
	Thumbnail         image.Image // nil until it is rendered
}

func listGalleryItems() (items []GalleryItem) {
	for _, entry := range algos.Constructions() {
		for _, example := range entry.Examples {
			items = append(items, GalleryItem{
				Example: example, Construction: entry.Name, ConstructionTitle: entry.Title, Group: entry.Group,
			})
		}
	}
	return items
}

func (item GalleryItem) openRequest() document.OpenRequest {
	return document.OpenRequest{
		Input: item.Input, ReadOptions: formats.Options{Seed: report.DefaultSeed},
		Spec: document.DrawingSpec{Construction: item.Construction, Settings: item.Settings, Seed: report.DefaultSeed},
	}
}

func (item GalleryItem) renderThumbnail(ctx context.Context, style model.Style) (image.Image, error) {
	result, err := item.openRequest().Read(ctx)
	if err != nil {
		return nil, err
	}
	return result.Spec.RenderThumbnail(ctx, style)
}
