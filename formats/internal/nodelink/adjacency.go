package nodelink

import (
	"iter"
	"slices"

	"grid3d/formats/internal/builder"
	"grid3d/model"
)

// listAdjacency yields the links of NetworkX's adjacency_data, whose rows start at offset. An undirected edge is
// yielded once, though both its endpoints list it. Unless hasDirection is set, symmetric rows are undirected.
func (r *reader) listAdjacency(offset int, hasDirection bool) iter.Seq[link] {
	arcs := r.readAdjacencyRows(offset)
	if hasDirection && r.defaultDirection != model.Undirected {
		return slices.Values(arcs)
	}
	keys := make([]builder.ArcKey[string], len(arcs))
	for i, arc := range arcs {
		keys[i] = builder.ArcKey[string]{Source: arc.source.text, Target: arc.target.text}
		if !hasDirection {
			keys[i].Data = builder.FormatTypedValues(arc.attributes)
		}
	}
	isReverse, isSymmetric := builder.PairReverseArcs(keys)
	if !hasDirection && !isSymmetric {
		return slices.Values(arcs)
	}
	edges := arcs[:0]
	for i, arc := range arcs {
		if !isReverse[i] {
			arc.direction = model.Undirected
			edges = append(edges, arc)
		}
	}
	return slices.Values(edges)
}

// readAdjacencyRows reads a list with one row per node, or an object that maps ids to rows.
func (r *reader) readAdjacencyRows(offset int) (arcs []link) {
	readRow := func(id string) {
		start, length, hasObject := r.TokenOffset(), 0, false
		for range r.Items() {
			length, hasObject = length+1, hasObject || r.Peek() == '{'
			if arc := r.readNeighbour(id); r.CheckSize(arc.offset, 0, float64(len(arcs)+1)) {
				arcs = append(arcs, arc)
			}
		}
		if !hasObject && length == len(r.nodes.ids) && length > 1 {
			r.Failf(start, `this row of "adjacency" has an entry for every node, like a matrix; `+
				"list each node's neighbours, or save the matrix alone")
		}
	}
	if r.Offset = offset; r.Peek() == '{' {
		for id := range r.Keys() {
			readRow(id)
		}
		return arcs
	}
	rowCount := 0
	for v := range r.Items() {
		if rowCount++; v < len(r.nodes.ids) {
			readRow(r.nodes.ids[v])
		} else {
			r.SkipValue()
		}
	}
	if rowCount != len(r.nodes.ids) {
		r.Failf(offset, `"adjacency" needs a row for each of the %d nodes, but has %d`, len(r.nodes.ids), rowCount)
	}
	return arcs
}

// readNeighbour reads an entry of the row of the node sourceID: an id, or an object with the id and the edge's data.
func (r *reader) readNeighbour(sourceID string) link {
	l := link{offset: r.TokenOffset(), source: reference{text: sourceID}, direction: r.defaultDirection}
	if r.Peek() == '{' {
		line := &builder.Polyline{}
		for key := range r.Keys() {
			if key == "id" {
				l.target = r.readReference()
			} else {
				r.readLinkData(&l, line, key, true)
			}
		}
		l.path = line.AsPath()
	} else {
		l.target = r.readReference()
	}
	if l.target.text == "" {
		r.Failf(l.offset, `an entry of "adjacency" needs the "id" of a neighbour`)
	}
	l.target = reference{text: r.resolveEndpoint(endpointScheme{}, l.offset, l.target)}
	return l
}
