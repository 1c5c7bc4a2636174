package formats

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"strings"

	"grid3d/formats/internal/archive"
	"grid3d/formats/internal/registry"
	"grid3d/formats/internal/source"
)

// maxPreviewBytes is the length of the prefix from which a long input is previewed.
const maxPreviewBytes = 1 << 20

// Preview returns the first maxLines lines of a file or of standard input ("-"), decompressed and decoded as by [Open],
// even if they are not a valid graph. Undecodable bytes become U+FFFD, and a line over 2000 runes is truncated with
// "…". Only a prefix of a long file is read, unless it is an archive. A family has no lines.
func Preview(ctx context.Context, input string, opts Options, maxLines int) ([]string, error) {
	if strings.HasPrefix(input, FamilyPrefix) {
		return nil, nil
	}
	// An invalid value in another option must not prevent the preview.
	s, err := openPrefix(ctx, input, Options{Encoding: opts.Encoding, GraphIndex: opts.GraphIndex, Stdin: opts.Stdin})
	if s == nil {
		return nil, err
	}
	return extractPreviewLines(registry.SelectPreviewSource(s).Text, maxLines), nil
}

// openPrefix is openSource for at most maxPreviewBytes of an input that is not an archive.
func openPrefix(ctx context.Context, input string, opts Options) (*source.Source, error) {
	r, name, err := openInput(input, opts)
	if err != nil {
		return nil, err
	}
	defer r.Close() //nolint:errcheck // read-only

	var consumed bytes.Buffer
	prefix, err := archive.ReadDecompressedPrefix(io.TeeReader(r, &consumed), maxPreviewBytes)
	var s *source.Source
	if err == nil {
		s, err = readSource(ctx, bytes.NewReader(prefix), name, opts)
	}
	if s == nil && (len(prefix) == 0 || len(prefix) == maxPreviewBytes) {
		s, err = readSource(ctx, io.MultiReader(&consumed, r), name, opts)
	}
	return s, err
}

func extractPreviewLines(text string, maxLines int) (lines []string) {
	const maxLineRunes = 2000
	for line := range strings.Lines(text) {
		if len(lines) >= maxLines {
			break
		}
		line = strings.TrimSuffix(line, "\n")
		if truncated := fmt.Sprintf("%.*s", maxLineRunes, line); len(truncated) < len(line) {
			line = truncated + "…"
		}
		lines = append(lines, strings.Clone(strings.ReplaceAll(strings.ToValidUTF8(line, "\ufffd"), "\x00", "\ufffd")))
	}
	return lines
}
