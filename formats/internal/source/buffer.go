package source

import (
	"fmt"
	"path/filepath"
	"strings"
	"unicode/utf8"
)

// NoOffset is the offset of an error that applies to the whole input.
const NoOffset = -1

// Buffer is the content of a named input. It converts byte offsets in Text to positions for messages.
type Buffer struct {
	Text string // normalised UTF-8, or the raw bytes of a binary format

	name      string
	unit      positionUnit
	spaceRuns *spaceRunCache

	discardedLines, discardedBytes int // the size of the part of a streamed input that precedes Text
}

// positionUnit is the unit in which error messages give a position in the input.
type positionUnit int

const (
	unitLine positionUnit = iota
	unitRow               // a worksheet
	unitByte              // a binary format, which is not decoded as text
)

// Name returns the name of the input in messages.
func (b *Buffer) Name() string { return b.name }

// Extension returns the file extension in lower case, without the dot and ignoring compression extensions.
func (b *Buffer) Extension() string {
	return strings.TrimPrefix(filepath.Ext(trimCompressionExtensions(strings.ToLower(b.name))), ".")
}

// trimCompressionExtensions removes all trailing .gz, .bz2 and .xz extensions from name, which must be in lower case.
func trimCompressionExtensions(name string) string {
	for _, extension := range []string{".gz", ".bz2", ".xz"} {
		if inner, ok := strings.CutSuffix(name, extension); ok {
			return trimCompressionExtensions(inner)
		}
	}
	return name
}

// IsSheet reports whether the input is a worksheet.
func (b *Buffer) IsSheet() bool { return b.unit == unitRow }

// Head returns up to 64 KiB of the text after leading white space, which is enough to contain any format's signature.
func (b *Buffer) Head() string {
	start := 0
	b.SkipSpace(&start)
	end := min(len(b.Text), start+1<<16)
	next := end
	if b.SkipSpace(&next); next < len(b.Text) {
		return b.Text[start:end]
	}
	return strings.TrimSpace(b.Text[start:end])
}

// LineEnd returns the offset of the end of the line that contains offset.
func (b *Buffer) LineEnd(offset int) int {
	if length := strings.IndexByte(b.Text[offset:], '\n'); length >= 0 {
		return offset + length
	}
	return len(b.Text)
}

// LineAt returns the 1-based number of the line that contains offset. It takes O(offset) time, so use it only for
// messages.
func (b *Buffer) LineAt(offset int) int {
	return b.discardedLines + 1 + strings.Count(b.Text[:offset], "\n")
}

// formatPosition returns the input's name and the position of offset. It adds the column if that is beyond byte 80 of
// the line.
func (b *Buffer) formatPosition(offset int) string {
	if offset == NoOffset {
		return b.name
	}
	offset = min(offset, len(b.Text))
	switch b.unit {
	case unitByte:
		return fmt.Sprintf("%s: byte %d", b.name, b.discardedBytes+offset+1)
	case unitRow:
		return fmt.Sprintf("%s: row %d", b.name, b.LineAt(offset))
	}
	position := fmt.Sprintf("%s: line %d", b.name, b.LineAt(offset))
	if linePrefix := b.Text[strings.LastIndexByte(b.Text[:offset], '\n')+1 : offset]; len(linePrefix) > 80 {
		position += fmt.Sprintf(", column %d", utf8.RuneCountInString(linePrefix)+1)
	}
	return position
}

// adaptMessageFormat replaces "line %d" in format by "row %d" if the input is a worksheet.
func (b *Buffer) adaptMessageFormat(format string) string {
	if b.IsSheet() {
		return strings.ReplaceAll(format, "line %d", "row %d")
	}
	return format
}
