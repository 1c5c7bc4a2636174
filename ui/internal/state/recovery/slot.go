package recovery

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"grid3d/formats"
	"grid3d/model"
	"grid3d/ui/internal/state/document"
)

const (
	drawingFileName  = "drawing.json"
	metadataFileName = "origin.json"
)

// metadata identifies the edited document. It is the content of origin.json.
type metadata struct {
	Input    string `json:"input"`
	Name     string `json:"name"`
	Vertices string `json:"vertices,omitempty"` // the path of the table of vertices

	Tracks    *[][]string `json:"tracks,omitempty"`    // the vertex ids of an unsaved track layout
	Generated bool        `json:"generated,omitempty"` // the drawing has no positions that the user edited
}

func newMetadata(doc *document.Document) metadata {
	m := metadata{Input: doc.Input(), Name: doc.Name()}
	if path, err := filepath.Abs(doc.Input()); err == nil && doc.IsFile() {
		m.Input = path
	}
	if path, err := filepath.Abs(doc.VerticesPath()); err == nil && doc.VerticesPath() != "" &&
		doc.VerticesPath() != "-" {
		m.Vertices = path
	}
	return m
}

type recoveryData struct {
	metadata
	drawing *model.Drawing
}

// slot holds one viewer's edits. Its lock is held while that viewer is running.
type slot struct {
	id     string
	stored LockedSlot
}

func lockSlot(storage Storage, id string) (*slot, error) {
	stored, err := storage.LockSlot(id)
	if err != nil {
		return nil, err
	}
	return &slot{id, stored}, nil
}

func newSlot(storage Storage) (*slot, error) { return lockSlot(storage, rand.Text()) }

// claimSlot locks a slot whose viewer has exited. A slot without a drawing file is removed.
func claimSlot(storage Storage, id string) (s *slot, drawingPath string, err error) {
	s, err = lockSlot(storage, id)
	if err != nil {
		return nil, "", err
	}
	drawingPath, err = s.stored.LocalPath(drawingFileName)
	if err != nil {
		return nil, "", errors.Join(err, s.unlock())
	}
	if _, err := os.Stat(drawingPath); errors.Is(err, fs.ErrNotExist) {
		return nil, "", errors.Join(ErrLocked, s.remove())
	}
	return s, drawingPath, nil
}

func (s *slot) write(data *recoveryData) error {
	return s.stored.WriteFiles(
		File{metadataFileName, func(w io.Writer) error { return json.NewEncoder(w).Encode(data.metadata) }},
		File{drawingFileName, func(w io.Writer) error { return formats.WriteDrawing(w, data.drawing) }})
}

func (s *slot) unlock() error { return s.stored.Unlock() }

// remove does nothing to a nil slot.
func (s *slot) remove() error {
	if s == nil {
		return nil
	}
	return s.stored.Remove()
}

// orphanedSlot describes a slot that no viewer has locked.
type orphanedSlot struct {
	metadata
	id      string
	modTime time.Time
}

// listOrphanedSlots returns the slots that no viewer has locked, newest first.
func listOrphanedSlots(storage Storage) (orphans []orphanedSlot) {
	ids, _ := storage.ListSlots() // missing or inaccessible storage has no slots; the first write reports it
	for _, id := range ids {
		if s, drawingPath, err := claimSlot(storage, id); err == nil {
			orphans = append(orphans, s.readMetadata(drawingPath))
			_ = s.unlock() // on failure, the next claim reports ErrLocked
		}
	}
	slices.SortFunc(orphans, func(a, b orphanedSlot) int { return b.modTime.Compare(a.modTime) })
	return orphans
}

func (s *slot) readMetadata(drawingPath string) orphanedSlot {
	orphan := orphanedSlot{metadata: metadata{Input: "-", Name: "a drawing"}, id: s.id}
	metadataPath, _ := s.stored.LocalPath(metadataFileName) // the drawing is recoverable without its metadata
	if data, err := os.ReadFile(metadataPath); err == nil {
		_ = json.Unmarshal(data, &orphan.metadata)
	}
	if info, err := os.Stat(drawingPath); err == nil {
		orphan.modTime = info.ModTime()
	}
	return orphan
}

// editStore writes the latest edits of one viewer to its slot. It is safe for concurrent use.
type editStore struct {
	storage       Storage
	recoveredFrom atomic.Pointer[slot] // the slot that the edits were recovered from

	mutex   sync.Mutex
	current *slot // nil while there are no edits
	closed  bool
}

// setRecoveredFrom schedules old for removal once the current slot has replaced it.
func (s *editStore) setRecoveredFrom(old *slot) { s.recoveredFrom.Store(old) }

// save writes latest, or removes the slot if latest is nil.
func (s *editStore) save(latest *recoveryData) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.saveLocked(latest)
}

// close saves last and unlocks the slot, so that other viewers may offer it for recovery.
func (s *editStore) close(last *recoveryData) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if err := s.saveLocked(last); err != nil || s.closed {
		return err
	}
	s.closed = true
	if s.current == nil {
		return nil
	}
	return s.current.unlock()
}

func (s *editStore) saveLocked(latest *recoveryData) (err error) {
	if s.closed {
		return nil
	}
	if latest == nil {
		old := s.current
		s.current = nil
		return errors.Join(old.remove(), s.recoveredFrom.Swap(nil).remove())
	}
	if s.current == nil {
		s.current, err = newSlot(s.storage)
		if err != nil {
			return err
		}
	}
	if err := s.current.write(latest); err != nil {
		return err
	}
	return s.recoveredFrom.Swap(nil).remove()
}
