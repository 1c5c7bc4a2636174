package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"grid3d/formats/internal/archive"
	"grid3d/internal/limits"
)

// Load reads all of r into memory, so that parsers can look ahead and take substrings without copying. If decoding
// fails, it returns the source together with the error, so that the text can be previewed. For an archive or workbook
// with several files or sheets, the source has Entries and no Text.
func Load(ctx context.Context, r io.Reader, name string, opts Options) (*Source, error) {
	extractor := &archive.Extractor{Ctx: ctx, RemainingBytes: limits.MaxBytes, CheckPrefix: rejectUnsupportedFile}
	s := New(ctx, name, opts)
	s.load(extractor, 0, func() (string, error) { return readFile(extractor, r) })
	if s.Err != nil && s.Text == "" {
		return nil, s.Err
	}
	return s, s.Err
}

func readFile(extractor *archive.Extractor, r io.Reader) (string, error) {
	var size int64
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.IsDir() {
			return "", errors.New("it is a directory")
		} else if err == nil {
			size = info.Size()
		}
	}
	return extractor.ReadAll(r, size)
}

// load decompresses, extracts and decodes the result of readContent. depth is the number of enclosing compression and
// archive layers.
func (s *Source) load(extractor *archive.Extractor, depth int, readContent func() (string, error)) {
	raw, err := readContent()
	isCompressed := archive.IsCompressed(raw)
	switch {
	case err != nil:
	case !isCompressed && !archive.IsArchive(raw):
		s.setContent(raw)
	case depth == limits.MaxArchiveDepth:
		err = fmt.Errorf("archive nesting depth exceeds the limit of %d", limits.MaxArchiveDepth)
	case isCompressed:
		s.load(extractor, depth+1, func() (string, error) { return extractor.Decompress(raw) })
	default:
		err = s.loadArchive(extractor, depth+1, raw)
	}
	if err != nil {
		s.Err = fmt.Errorf("%s: %w", s.name, err)
	}
}

// setContent sets s.Text to raw if that is a binary format, and to its decoded text otherwise.
func (s *Source) setContent(raw string) {
	if format := detectBinaryFormat(raw, s.Opts.Format); format != "" {
		s.Text, s.Opts.Format, s.unit = raw, format, unitByte
		return
	}
	s.decode(raw)
	if s.Err == nil && strings.TrimSpace(s.Text) == "" {
		s.Failf(NoOffset, "it is empty")
		s.Err = EmptyError{s.Err}
	}
}

// EmptyError reports an input that has only white space.
type EmptyError struct{ error }

func (e EmptyError) Unwrap() error { return e.error }
