package web

import (
	"bytes"
	"context"
	"errors"
	"syscall/js"

	"grid3d/ui/internal/state/recovery"
)

var recoveryStore = global.Get("recoveryStore") // from recovery.js

// awaitPromise blocks until promise settles. It must not be called from a JavaScript callback.
func awaitPromise(promise js.Value) (value js.Value, err error) {
	settled := make(chan struct{})
	onFulfilled := newCallback(func(result js.Value) {
		value = result
		close(settled)
	})
	defer onFulfilled.Release()
	onRejected := newCallback(func(reason js.Value) {
		err = errors.New(global.Call("String", reason).String())
		close(settled)
	})
	defer onRejected.Release()
	promise.Call("then", onFulfilled, onRejected)
	<-settled
	return value, err
}

// browserStorage is the page's recovery.Storage.
type browserStorage struct{}

func (browserStorage) ListSlots() ([]string, error) {
	list, err := awaitPromise(recoveryStore.Call("listSlots"))
	if err != nil {
		return nil, err
	}
	ids := make([]string, list.Length())
	for i := range ids {
		ids[i] = list.Index(i).String()
	}
	return ids, nil
}

func (browserStorage) LockSlot(id string) (recovery.LockedSlot, error) {
	slot, err := awaitPromise(recoveryStore.Call("lockSlot", id))
	if err != nil {
		return nil, err
	}
	if slot.IsNull() {
		return nil, recovery.ErrLocked
	}
	return browserSlot{slot}, nil
}

type browserSlot struct{ object js.Value }

func (s browserSlot) WriteFiles(files ...recovery.File) error {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	contents := map[string]any{}
	for _, file := range files {
		output := yieldingBuffer{ctx: ctx}
		if err := file.Encode(&output); err != nil {
			return err
		}
		array := global.Get("Uint8Array").New(output.buffer.Len())
		js.CopyBytesToJS(array, output.buffer.Bytes())
		contents[file.Name] = array
	}
	_, err := awaitPromise(s.object.Call("writeFiles", contents))
	return err
}

func (s browserSlot) LocalPath(name string) (string, error) {
	path, err := awaitPromise(s.object.Call("loadFile", name))
	if err != nil {
		return "", err
	}
	return path.String(), nil
}

func (s browserSlot) Unlock() error {
	_, err := awaitPromise(s.object.Call("unlock"))
	return err
}

func (s browserSlot) Remove() error {
	_, err := awaitPromise(s.object.Call("removeFiles"))
	return errors.Join(err, s.Unlock())
}

// yieldingBuffer calls ctx.Err on every write, which yields the thread to the browser while a large drawing is encoded.
type yieldingBuffer struct {
	ctx    context.Context
	buffer bytes.Buffer
}

func (b *yieldingBuffer) Write(data []byte) (int, error) {
	if err := b.ctx.Err(); err != nil {
		return 0, err
	}
	return b.buffer.Write(data)
}
