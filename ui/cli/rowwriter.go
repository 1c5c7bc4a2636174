package cli

import (
	"bufio"
	"cmp"
	"io"
	"os"
	"sync"
	"time"

	"grid3d/batch"
)

// flushInterval is the maximum time for which a row stays in a buffer.
const flushInterval = 20 * time.Millisecond

// rowWriter writes rows to several outputs. It buffers them, since a system call costs more than a cheap row, and
// writes only whole rows.
type rowWriter struct {
	onError func() // called after any failed write

	mutex      sync.Mutex
	outputs    []rowOutput
	files      []*os.File
	line       []byte
	flushTimer *time.Timer // nil if the buffers are empty
	err        error       // the first failure
}

type rowOutput struct {
	*bufio.Writer
	encode rowEncoder
}

func newRowWriter(onError func()) *rowWriter { return &rowWriter{onError: onError} }

func (w *rowWriter) addStream(stream io.Writer, encode rowEncoder) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.outputs = append(w.outputs, rowOutput{bufio.NewWriterSize(stream, 1<<16), encode})
}

// addFile creates the file at path and writes prefix to it. The file is written in place, so that the rows of a long
// run can be read while it runs, and survive its termination.
func (w *rowWriter) addFile(path string, prefix []byte, encode rowEncoder) {
	file, err := os.Create(path)
	if err == nil {
		w.addStream(file, encode)
		w.files = append(w.files, file)
		_, err = file.Write(prefix)
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.recordError(err)
}

func (w *rowWriter) writeRow(row *batch.Row) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for _, output := range w.outputs {
		if w.line = output.encode(row, w.line[:0]); len(w.line) > output.Available() {
			w.recordError(output.Flush())
		}
		_, err := output.Write(w.line)
		w.recordError(err)
	}
	if w.flushTimer == nil {
		w.flushTimer = time.AfterFunc(flushInterval, w.flush)
	}
}

func (w *rowWriter) flush() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.flushTimer = nil
	for _, output := range w.outputs {
		w.recordError(output.Flush())
	}
}

func (w *rowWriter) recordError(err error) {
	if err != nil && w.err == nil {
		w.err = err
		w.onError()
	}
}

// close flushes and closes the outputs. It returns the first failure of a write, or else readErr.
func (w *rowWriter) close(readErr error) error {
	w.flush()
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for _, file := range w.files {
		w.recordError(file.Close())
	}
	return cmp.Or(w.err, readErr)
}
