package recovery

import (
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"grid3d/internal/atomicfile"
)

// ErrLocked reports a slot that belongs to another viewer.
var ErrLocked = errors.New("another grid3d window has dealt with those edits")

// Storage holds the recovery copies of every viewer of one user. Each copy is a slot: a few named files, and a lock
// that is released however its viewer ends. The methods may block, and are called from any goroutine.
type Storage interface {
	// ListSlots returns the ids of the slots that exist, locked or not.
	ListSlots() ([]string, error)
	// LockSlot takes the lock of a slot, which need not exist yet, or returns [ErrLocked] without waiting for it.
	LockSlot(id string) (LockedSlot, error)
}

// LockedSlot is a slot that no other viewer can use.
type LockedSlot interface {
	// WriteFiles creates or replaces files, in order, each atomically.
	WriteFiles(files ...File) error
	// LocalPath returns a path at which package os finds the named file, with its modification time, until the slot
	// is unlocked. If the slot has no such file, the path does not exist.
	LocalPath(name string) (string, error)
	// Unlock releases the slot to other viewers.
	Unlock() error
	// Remove deletes the slot's files and unlocks it.
	Remove() error
}

// File is a file to write to a slot.
type File struct {
	Name   string
	Encode func(io.Writer) error
}

// Directory is the desktop's [Storage]: the path of a directory in which a slot is a subdirectory ID and a lock file
// ID.lock.
type Directory string

// ListSlots implements [Storage].
func (d Directory) ListSlots() (ids []string, err error) {
	entries, err := os.ReadDir(string(d))
	for _, entry := range entries {
		if entry.IsDir() {
			ids = append(ids, entry.Name())
		}
	}
	return ids, err
}

// LockSlot implements [Storage]. The lock is taken before the subdirectory exists, so no other viewer ever finds a
// new slot unlocked.
func (d Directory) LockSlot(id string) (LockedSlot, error) {
	if err := os.MkdirAll(string(d), 0o700); err != nil {
		return nil, err
	}
	dir := filepath.Join(string(d), id)
	s := directorySlot{dir: dir, lock: flock.New(dir + ".lock")}
	locked, err := s.lock.TryLock()
	if err != nil {
		return nil, err
	}
	if !locked {
		return nil, ErrLocked
	}
	return s, nil
}

type directorySlot struct {
	dir  string
	lock *flock.Flock
}

func (s directorySlot) WriteFiles(files ...File) error {
	if err := os.MkdirAll(s.dir, 0o700); err != nil {
		return err
	}
	for _, file := range files {
		if err := atomicfile.Write(filepath.Join(s.dir, file.Name), file.Encode); err != nil {
			return err
		}
	}
	return nil
}

func (s directorySlot) LocalPath(name string) (string, error) { return filepath.Join(s.dir, name), nil }

func (s directorySlot) Unlock() error { return s.lock.Unlock() }

func (s directorySlot) Remove() error {
	// Not os.RemoveAll, which fails under wine.
	entries, _ := os.ReadDir(s.dir) // the directory may not exist if the first write failed
	var err error
	for _, entry := range entries {
		err = errors.Join(err, os.Remove(filepath.Join(s.dir, entry.Name())))
	}
	_ = os.Remove(s.dir) // an empty directory is removed at the next start
	err = errors.Join(err, s.Unlock())
	_ = os.Remove(s.lock.Path()) // another viewer may have it open, and then removes it
	return err
}
