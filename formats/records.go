package formats

import (
	"context"
	"errors"
	"iter"
	"strings"

	"grid3d/formats/internal/nauty"
	"grid3d/formats/internal/registry"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// Record is one graph of an input. A line of graph6 is decoded only on request, so that the work can be done in
// parallel, or skipped.
type Record struct {
	Number int    // from 1
	Family string // the family with its arguments, such as "gen:path:7", or "" for a file
	Err    error  // why the graph is malformed; the methods require nil

	graph6, format string // set instead of doc
	doc            *Document
}

// NewRecord returns the record of a document that is already read.
func NewRecord(doc *Document) Record { return Record{Number: doc.GraphCount, doc: doc} }

// Document returns the graph, as [Each] yields it.
func (r *Record) Document() *Document {
	if r.doc == nil {
		r.doc = &Document{Graph: model.NewGraph(r.AppendEdges(nil)), Format: r.format, GraphCount: r.Number}
	}
	return r.doc
}

// Notes returns the Notes of the document, without decoding it.
func (r *Record) Notes() []string {
	if r.doc == nil {
		return nil
	}
	return r.doc.Notes
}

// AppendEdges returns the number of vertices, and buffer with the edges appended. It allocates only to grow buffer.
func (r *Record) AppendEdges(buffer []model.Edge) (order int, edges []model.Edge) {
	if r.doc == nil {
		return nauty.AppendGraph6Edges(buffer, r.graph6)
	}
	return r.doc.Graph.Order(), append(buffer, r.doc.Graph.Edges()...)
}

// Graph6 returns the graph as a line of graph6, without the newline. A directed graph gives digraph6. A graph of over
// 400 vertices gives sparse6, which has no directions, unless it was read as graph6.
func (r *Record) Graph6() string {
	if r.graph6 == "" {
		r.graph6 = nauty.Encode(r.doc.Graph)
	}
	return r.graph6
}

// Records is like [Each], but continues after a malformed line of a format with one graph per line, a malformed file
// in an archive, and invalid arguments within a range. Such a graph is a record with Err set. An empty standard
// input has no records and is not an error, since a filter earlier in a pipe may match no graph.
func Records(ctx context.Context, input string, opts Options) iter.Seq2[Record, error] {
	return iterateRecords(ctx, input, opts, input == "-")
}

func iterateRecords(ctx context.Context, input string, opts Options, allowEmpty bool) iter.Seq2[Record, error] {
	opts.GraphIndex = 0
	return func(yield func(Record, error) bool) {
		join := prepareJoin(ctx, input, opts)
		emit := func(r Record) bool {
			var err error
			if r.Err == nil && opts.VerticesPath != "" {
				r.doc, err = join(r.Document(), nil)
			}
			return yield(r, err) && err == nil
		}
		read := readRecords
		if strings.HasPrefix(input, FamilyPrefix) {
			read = generateRecords
		}
		err := opts.validate()
		if err == nil {
			err = read(ctx, input, opts, emit)
		}
		if allowEmpty && errors.As(err, new(source.EmptyError)) {
			return
		}
		if err != nil && !errors.Is(err, registry.ErrStopped) {
			yield(Record{}, err)
		}
	}
}

func readRecords(ctx context.Context, input string, opts Options, yield func(Record) bool) error {
	r, name, err := openInput(input, opts)
	if err != nil {
		return err
	}
	defer r.Close() //nolint:errcheck // read-only
	s, err := source.LoadOrStream(ctx, unwrapStdin(r, input, opts), name, source.Options(opts),
		registry.DetectLineFormat)
	if err != nil {
		return err
	}
	return registry.ReadEach(s, func(item registry.Item) bool {
		return yield(Record{
			Number: item.Number, Err: item.Err, graph6: item.Graph6, format: item.Format, doc: (*Document)(item.Doc),
		})
	})
}
