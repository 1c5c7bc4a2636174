// Package recovery autosaves unsaved edits to disk or to a browser's storage, and offers to recover the copies that a
// viewer left when it was killed, its user was logged out or its tab was closed.
package recovery

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"grid3d/algos"
	"grid3d/model"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

// minWriteInterval is the minimum pause after a write, since a drag makes an edit on every frame.
const minWriteInterval = 100 * time.Millisecond

// Autosaver maintains the recovery copy of one viewer. Its methods must be called on the state's goroutine.
type Autosaver struct {
	app             *state.App
	store           *editStore
	lastKey         contentKey // of the data last passed to store
	isWriting       bool
	lastWriteFailed bool
}

// Start begins autosaving app's edits to storage, which other viewers may share, and offers its orphaned copies.
func Start(app *state.App, storage Storage) *Autosaver {
	autosaver := &Autosaver{app: app, store: &editStore{storage: storage}}
	app.Tasks().StartIndependent("", func(t *task.Task) error {
		orphans := listOrphanedSlots(storage)
		t.Post(func() { autosaver.offerRecovery(orphans) })
		return nil
	})
	return autosaver
}

// Sync updates the recovery copy in the background. Call it after every update of the app.
func (a *Autosaver) Sync() {
	if a.isWriting || a.currentKey() == a.lastKey {
		return
	}
	a.lastKey, a.isWriting = a.currentKey(), true
	latest := a.captureUnsaved()
	a.app.Tasks().StartIndependent("", func(t *task.Task) error {
		start := time.Now()
		err := a.store.save(latest)
		select {
		case <-t.Context().Done():
		case <-time.After(max(minWriteInterval, time.Since(start))):
		}
		t.Post(func() { a.finishWrite(err) })
		return nil
	})
}

func (a *Autosaver) finishWrite(err error) {
	if err != nil && !a.lastWriteFailed {
		a.app.Notifier().ShowError(fmt.Errorf("your edits have no recovery copy, so save them soon: %w", err))
	}
	a.isWriting, a.lastWriteFailed = false, err != nil
}

// Close writes the unsaved edits for the next start, unless the user has quit and so saved or discarded them. After an
// error the Autosaver is still open.
func (a *Autosaver) Close() (hasUnsaved bool, err error) {
	last := a.captureUnsaved()
	return last != nil, a.store.close(last)
}

// offerRecovery asks about each of orphans in turn, until one is recovered. The others remain for the next start.
func (a *Autosaver) offerRecovery(orphans []orphanedSlot) {
	if len(orphans) == 0 {
		return
	}
	first, offerNext := orphans[0], func() { a.offerRecovery(orphans[1:]) }
	a.app.Dialogs().Ask("Recover your edits to "+first.Name+"?",
		"grid3d ended before they were saved. The last is from "+first.modTime.Format("2 January 2006, 15:04")+".",
		dialog.Answer{Title: "Later", OnSelect: offerNext},
		dialog.Answer{Title: "Discard edits", OnSelect: func() { a.discardSlot(first); offerNext() }},
		dialog.Answer{Title: "Recover", OnSelect: func() {
			a.app.Dialogs().CloseAll()
			a.app.Files().ConfirmDiscardAll("recover others", func() { a.restoreSlot(first) })
		}})
}

func (a *Autosaver) discardSlot(orphan orphanedSlot) {
	a.app.Tasks().StartIndependent("", func(*task.Task) error {
		claimed, _, err := claimSlot(a.store.storage, orphan.id)
		if err != nil {
			return err
		}
		return claimed.remove()
	})
}

func (a *Autosaver) restoreSlot(orphan orphanedSlot) {
	a.app.Tasks().Start(task.OpenSlot, "Recovering "+orphan.Name, func(t *task.Task) error {
		claimed, drawingPath, err := claimSlot(a.store.storage, orphan.id)
		if err != nil {
			return err
		}
		result, err := document.OpenRequest{Input: drawingPath}.Read(t.Context())
		if err != nil {
			return errors.Join(err, claimed.unlock())
		}
		spec := orphan.recoverSpec(result.Spec)
		t.Post(func() {
			a.app.Files().OpenRecovered(spec, func() {
				a.store.setRecoveredFrom(claimed)
				a.app.Notifier().ShowInfo("Recovered your edits to %s. They are still unsaved.", orphan.Name)
			})
		})
		return nil
	})
}

// contentKey determines the content of the recovery copy, except its camera. It is zero if nothing is unsaved.
type contentKey struct {
	document   *document.Document
	displayed  *model.Drawing
	view       model.View
	components document.Components
}

func (a *Autosaver) currentKey() contentKey {
	baseline := a.app.Baseline()
	if !baseline.HasUnsavedWork() || a.app.Files().HasQuit() {
		return contentKey{}
	}
	return contentKey{
		baseline.Document(), a.app.Store().Displayed().Drawing, a.app.Settings().DocumentView(), baseline.Unsaved(),
	}
}

// captureUnsaved returns all the unsaved work, or nil. The drawing's tracks may differ from an edited layout, so that
// layout is stored in the metadata.
func (a *Autosaver) captureUnsaved() *recoveryData {
	key := a.currentKey()
	if key.components == 0 {
		return nil
	}
	snapshot := a.app.Baseline().Capture(key.components &^ document.LayoutComponent)
	// A preview is recovered as a generated drawing, which is verified when it is opened.
	latest := &recoveryData{newMetadata(key.document), new(*cmp.Or(snapshot.Drawing, key.displayed))}
	key.view.Camera = a.app.View().Camera
	latest.drawing.View, latest.Generated = &key.view, !snapshot.HasEditedPositions()
	if key.components.Has(document.LayoutComponent) {
		latest.Tracks = new(key.document.TrackIDs())
	}
	return latest
}

// recoverSpec returns the spec of the recovered document, given the spec read from its drawing file.
func (m metadata) recoverSpec(spec document.DrawingSpec) document.DrawingSpec {
	var trackIDs [][]string
	if m.Tracks != nil {
		trackIDs = *m.Tracks
	}
	spec.Document = spec.Document.WithInput(m.Input, m.Name).WithVerticesPath(m.Vertices)
	spec.Document = spec.Document.AsRecovered(trackIDs, !m.Generated)
	if trackIDs != nil && m.Generated {
		spec.Construction = algos.DefaultForTracks()
	}
	return spec
}
