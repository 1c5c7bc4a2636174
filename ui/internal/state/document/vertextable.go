package document

import (
	"context"

	"grid3d/formats"
)

// VerticesPath returns the path of the table of vertices that is read with the input, or "".
func (d *Document) VerticesPath() string { return d.request.ReadOptions.VerticesPath }

// WithVerticesPath returns d with path as its VerticesPath. It does not read the table.
func (d *Document) WithVerticesPath(path string) *Document {
	next := *d
	next.request.ReadOptions.VerticesPath = path
	return &next
}

// JoinVertexTable returns d joined with the table of vertices at path, and the notes from reading that. The result is
// unedited if reading the input again with that table would reproduce it.
func (d *Document) JoinVertexTable(ctx context.Context, path string) (joined *Document, notes []string, err error) {
	options := d.ReadOptions()
	options.VerticesPath = path
	file, err := options.JoinVertices(ctx, &formats.Document{Graph: d.graph, Drawing: d.stored, Points: d.points})
	if err != nil {
		return nil, nil, err
	}
	joined = d.WithGraph(file.Graph).WithStored(file.Drawing)
	if d.points == nil && file.Points != nil {
		joined = joined.WithPoints(file.Points, "the table of vertices")
	}
	if file.Graph.Order() == d.graph.Order() {
		joined.decomposition = d.decomposition
	}
	if !d.IsBlank() { // a typed graph cannot be read again
		joined = joined.WithVerticesPath(path)
	}
	if d.VerticesPath() == "" && !d.IsEdited() {
		joined.source = joined
	}
	return joined, file.Notes, nil
}
