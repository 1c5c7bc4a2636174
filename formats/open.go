// Package formats reads graphs, drawings, point sets and path decompositions, and writes drawings.
//
// [Open] decompresses an input, decodes its text and detects its format from the content. Omitted data and ambiguous
// input are reported in Document.Notes, and the ambiguities also in Document.Doubts. Input that cannot be parsed gives
// an error with the file, the line and the cause. Messages refer to an option by its command-line flag; see [Options].
// docs/formats.md describes each format.
package formats

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/registry"
	"grid3d/formats/internal/source"
)

// Document is the result of reading an input. It is a struct with these fields:
//
//	Graph      *model.Graph   the graph, without loops and repeated edges
//	Drawing    *model.Drawing nil unless the input is a drawing; it has the vertex indices of Graph,
//	                          but keeps the file's loops and repeated edges
//	Points     []model.Point  nil unless the input gives every vertex a distinct grid point
//	Notes      []string       messages for the user about omitted data and ambiguous input
//	Format     string         one of Names, or "gen" for a family
//	GraphCount int            the number of graphs in the input; see Options.GraphIndex
//	Doubts     []string       the Notes that report a choice between possible interpretations
//	Lost       string         why the input's drawing was not preserved exactly, or ""; if set, Drawing and
//	                          Points differ from the input, so verifying them does not verify the input
type Document builder.Document

// Open reads a file, standard input ("-") or a family such as "gen:grid:5x5".
func Open(input string, opts Options) (*Document, error) {
	return OpenContext(context.Background(), input, opts)
}

// OpenContext is like [Open], but stops reading when ctx is cancelled.
func OpenContext(ctx context.Context, input string, opts Options) (*Document, error) {
	join := prepareJoin(ctx, input, opts)
	return join(openGraph(ctx, input, opts))
}

func openGraph(ctx context.Context, input string, opts Options) (*Document, error) {
	if strings.HasPrefix(input, FamilyPrefix) {
		return generateFamily(ctx, input, opts)
	}
	s, err := openSource(ctx, input, opts)
	if err != nil {
		return nil, err
	}
	return readDocument(s)
}

// Read is like [Open], but reads from r. name appears in messages, and its extension is a hint for format detection.
func Read(r io.Reader, name string, opts Options) (*Document, error) {
	s, err := readSource(context.Background(), r, name, opts)
	if err != nil {
		return nil, err
	}
	return prepareJoin(context.Background(), "", opts)(readDocument(s))
}

func openSource(ctx context.Context, input string, opts Options) (*source.Source, error) {
	r, name, err := openInput(input, opts)
	if err != nil {
		return nil, err
	}
	defer r.Close() //nolint:errcheck // read-only
	return readSource(ctx, unwrapStdin(r, input, opts), name, opts)
}

// unwrapStdin returns standard input without its NopCloser if input is "-", so that a redirected file can report its
// size. Otherwise it returns r.
func unwrapStdin(r io.Reader, input string, opts Options) io.Reader {
	if input == "-" {
		return opts.stdin()
	}
	return r
}

// openInput opens a file or standard input, and returns its name for messages.
func openInput(input string, opts Options) (r io.ReadCloser, name string, err error) {
	if input == "-" {
		return io.NopCloser(opts.stdin()), "standard input", nil
	}
	file, err := os.Open(input)
	if err != nil {
		return nil, "", fmt.Errorf("%s: %w", input, errors.Unwrap(err))
	}
	return file, input, nil
}

func readSource(ctx context.Context, r io.Reader, name string, opts Options) (*source.Source, error) {
	if err := opts.validate(); err != nil {
		return nil, err
	}
	return source.Load(ctx, r, name, source.Options(opts))
}

func readDocument(s *source.Source) (*Document, error) {
	doc, err := registry.Read(s)
	return (*Document)(doc), err
}

// Each yields every graph of the input that [Open] would read, in order. A document's GraphCount is its 1-based number.
// Options.GraphIndex is ignored. An error is yielded after the graphs that precede it, and ends the sequence.
//
// Uncompressed graph6, sparse6, digraph6, plantri ASCII code and planar_code are detected from their first graph and
// streamed, in memory independent of the input's length. Any other input is loaded completely first. If ctx is
// cancelled while Each is blocked on input, it returns immediately and leaves one Read call pending.
func Each(ctx context.Context, input string, opts Options) iter.Seq2[*Document, error] {
	return func(yield func(*Document, error) bool) {
		for record, err := range iterateRecords(ctx, input, opts, false) {
			if err = cmp.Or(err, record.Err); err != nil {
				yield(nil, err)
				return
			}
			if !yield(record.Document(), nil) {
				return
			}
		}
	}
}
