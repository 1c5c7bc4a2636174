package formats

import (
	"cmp"
	"context"
	"errors"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/registry"
	"grid3d/formats/internal/source"
	"grid3d/formats/internal/vertextable"
)

// ErrNoCommonVertex is returned by [Options.JoinVertices] for a table that describes another graph.
var ErrNoCommonVertex = vertextable.ErrNoCommonVertex

// JoinVertices returns doc joined with the table at o.VerticesPath, as [Open] joins it, except that it returns
// [ErrNoCommonVertex] if no row matches a vertex. It does not modify doc.
func (o Options) JoinVertices(ctx context.Context, doc *Document) (*Document, error) {
	table, err := o.openVertexTable(ctx)
	if err != nil {
		return nil, err
	}
	return joinVertexTable(doc, table, false)
}

// IsVertexTable reports whether the file at path is recognisable as a table of vertices, by its header or its name. It
// reads only a prefix of a long file.
func IsVertexTable(ctx context.Context, path string) bool {
	s, _ := openPrefix(ctx, path, Options{}) // a source that cannot be decoded has ASCII headings all the same
	return s != nil && !s.HasEntries() && registry.IsVertexTable(s)
}

// openVertexTable loads the table at o.VerticesPath. It returns nil if that is "".
func (o Options) openVertexTable(ctx context.Context) (*source.Source, error) {
	if o.VerticesPath == "" {
		return nil, nil
	}
	s, err := openSource(ctx, o.VerticesPath, Options{Encoding: o.Encoding, Stdin: o.Stdin})
	if err == nil {
		s, err = registry.SelectVertexTable(s)
	}
	if err == nil && registry.HasSignature(s.CloneForLookahead()) {
		s.Failf(source.NoOffset, "--vertices takes a table with one row per vertex, not a graph file")
		err = s.Err
	}
	return s, err
}

// prepareJoin loads the table at opts.VerticesPath, and returns a function that joins it to the result of reading
// input. Without a table, that function returns its arguments.
func prepareJoin(ctx context.Context, input string, opts Options) func(*Document, error) (*Document, error) {
	var table *source.Source
	tableErr := errors.New("--vertices -: the graph is read from standard input too")
	if input != "-" || opts.VerticesPath != "-" {
		table, tableErr = opts.openVertexTable(ctx)
	}
	return func(doc *Document, err error) (*Document, error) {
		if err = cmp.Or(err, tableErr); err != nil {
			return nil, err
		}
		return joinVertexTable(doc, table, true)
	}
}

func joinVertexTable(doc *Document, table *source.Source, isRequested bool) (*Document, error) {
	if table == nil {
		return doc, nil
	}
	joined, err := vertextable.Join((*builder.Document)(doc), table, isRequested)
	return (*Document)(joined), err
}
