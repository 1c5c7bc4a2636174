package source

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"grid3d/formats/internal/archive"
	"grid3d/internal/budget"
	"grid3d/internal/limits"
)

const (
	readChunkSize = 1 << 16
	// maxStreamPrefix is the number of bytes within which the first non-comment line must end for an input to be
	// streamed.
	maxStreamPrefix = 1 << 24
)

// stream is an input that is parsed incrementally, as its bytes arrive.
type stream struct {
	ctx    context.Context
	r      io.Reader
	buffer []byte // bytes read from r but not yet consumed
	err    error  // the error that ended reading, including io.EOF
}

// LoadOrStream is like Load, but streams the input if it is planar_code, or if detectFormat returns a format name for
// the text up to the first non-comment line. Text is then only that prefix, and Refill reads the rest.
func LoadOrStream(
	ctx context.Context, r io.Reader, name string, opts Options, detectFormat func(prefix *Source) string,
) (*Source, error) {
	in := &stream{ctx: ctx, r: r}
	if s := in.readPrefix(New(ctx, name, opts), detectFormat); s != nil {
		s.stream, s.Opts.OnProgress = in, nil
		return s, nil
	}
	if file, ok := r.(io.Seeker); ok { // a file reports its size, which lets Load allocate once
		if _, err := file.Seek(-int64(len(in.buffer)), io.SeekCurrent); err == nil {
			return Load(ctx, r, name, opts)
		}
	}
	return Load(ctx, in, name, opts)
}

// readPrefix loads the prefix of the input into s and returns s. If the input cannot be streamed, it returns nil and
// consumes nothing.
func (in *stream) readPrefix(s *Source, detectFormat func(*Source) string) *Source {
	if !in.fill() {
		return nil
	}
	end, isComment := 0, true
	for isComment {
		prefix := string(in.buffer[:min(len(in.buffer), 1<<20)])
		if archive.IsCompressed(prefix) || archive.IsArchive(prefix) || len(in.buffer) > maxStreamPrefix {
			return nil
		}
		if end == 0 && detectBinaryFormat(prefix, s.Opts.Format) == "planar_code" {
			s.setContent(in.consume(len(in.buffer)))
			return s
		}
		for line := range bytes.Lines(in.buffer[end:]) {
			if !isComment || line[len(line)-1] != '\n' {
				break
			}
			text := strings.TrimSpace(string(line))
			end, isComment = end+len(line), text == "" || IsComment(text)
		}
		if isComment && !in.fill() {
			return nil
		}
	}
	if bytes.IndexByte(in.buffer[:end], 0) >= 0 || s.Opts.Encoding != "" { // the line terminator may be multi-byte
		return nil
	}
	s.decode(string(in.buffer[:end]))
	s.Opts.Format = detectFormat(s)
	if s.Opts.Format == "" || s.Err != nil {
		return nil
	}
	in.consume(end)
	return s
}

// IsStream reports whether Text is only a window of a streamed input.
func (s *Source) IsStream() bool { return s.stream != nil }

// Refill discards Text before offset, and blocks until it can append a line or, in a binary format, any bytes. At the
// end of the input it returns false and leaves Text unchanged.
func (s *Source) Refill(offset int) bool {
	if s.stream == nil || s.Err != nil {
		return false
	}
	next, err := s.stream.readNext(s.unit == unitByte)
	if err != nil {
		if !errors.Is(err, io.EOF) {
			s.Err = fmt.Errorf("%s: %w", s.name, err)
		}
		return false
	}
	s.discardedLines, s.discardedBytes = s.LineAt(offset)-1, s.discardedBytes+offset
	if s.unit == unitByte {
		s.Text = s.Text[offset:] + next
	} else {
		s.setText(s.Text[offset:]+next, false) // only UTF-8 is streamed
	}
	return s.Err == nil
}

// readNext consumes and returns at least one line or, if isBinary is set, all buffered bytes.
func (in *stream) readNext(isBinary bool) (string, error) {
	for searchedLength := 0; ; {
		if offset := bytes.IndexByte(in.buffer[searchedLength:], '\n'); offset >= 0 && !isBinary {
			return in.consume(max(searchedLength+offset+1, measureASCIILines(in.buffer))), nil
		}
		searchedLength = len(in.buffer)
		switch {
		case searchedLength > 0 && (isBinary || errors.Is(in.err, io.EOF)):
			return in.consume(searchedLength), nil
		case int64(searchedLength) > limits.MaxBytes:
			return "", archive.ErrTooLarge
		case in.err != nil:
			return "", in.err
		}
		in.fill()
	}
}

// measureASCIILines returns the length of the complete lines at the start of text that cannot have a decoding error.
// Any other line is decoded alone, so that its error does not precede the graphs before it.
func measureASCIILines(text []byte) int {
	if end := slices.IndexFunc(text, func(c byte) bool { return c == 0 || c > '~' }); end >= 0 {
		text = text[:end]
	}
	return bytes.LastIndexByte(text, '\n') + 1
}

func (in *stream) consume(length int) string {
	consumed := string(in.buffer[:length])
	in.buffer = in.buffer[length:]
	return consumed
}

// fill blocks until it has appended bytes to the buffer, and reports whether it did. Read cannot be cancelled, so it
// runs in a goroutine.
func (in *stream) fill() bool {
	prevLength := len(in.buffer)
	for in.err == nil && len(in.buffer) == prevLength {
		in.buffer = slices.Grow(in.buffer, readChunkSize)
		chunk, done := in.buffer[prevLength:prevLength+readChunkSize], make(chan struct{})
		var count int
		var err error
		go func() {
			defer close(done)
			count, err = in.r.Read(chunk)
		}()
		select {
		case <-done:
			in.buffer, in.err = in.buffer[:prevLength+count], err
		case <-in.ctx.Done():
			in.err = budget.Poll(in.ctx)
		}
	}
	return len(in.buffer) > prevLength
}

// Read implements io.Reader, starting at the first unconsumed byte.
func (in *stream) Read(p []byte) (int, error) {
	if len(in.buffer) == 0 && !in.fill() {
		return 0, in.err
	}
	count := copy(p, in.buffer)
	in.buffer = in.buffer[count:]
	return count, nil
}
