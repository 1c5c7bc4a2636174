package literal

import (
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
	"grid3d/formats/internal/tabular"
	"grid3d/internal/english"
	"grid3d/model"
)

// readEdges reads items as edges: pairs, arrows or records.
func (r *reader) readEdges(items []value) {
	columns := []int{1, 2}
	if r.Opts.Columns != "" {
		columns = number.ParseNaturals(strings.Fields(strings.ReplaceAll(r.Opts.Columns, ",", " ")))
		if len(columns) != 2 || min(columns[0], columns[1]) < 1 {
			r.Failf(source.NoOffset, "--columns %s: give the indices of two items, from 1", r.Opts.Columns)
		}
	}
	for i := 0; i < len(items) && r.CanContinue(items[i].offset); i++ {
		switch e := items[i]; {
		case e.kind == kindArrow:
			r.addEdge(e.items[0], e.items[1], arrowDirections[e.text])
			r.setEdgeAttributes(convertEdgeItems(e.items, e.items[0], e.items[1])...)
		case e.isDictionary() && len(e.items) > 0:
			from, to, ok := findRecordEndpoints(e)
			if !ok {
				r.Failf(e.offset, "this record does not name both ends of an edge")
			}
			r.addEdge(from, to, r.defaultDirection)
			r.setEdgeAttributes(convertEdgeItems(e.items, from, to)...)
		case e.isSequence() && len(e.items) >= max(columns[0], columns[1]):
			r.readPair(e, e.items[columns[0]-1], e.items[columns[1]-1])
		default:
			r.Failf(e.offset, "expected an edge such as (1, 2) or 1 -> 2, but found %s",
				source.Quote(r.Text[e.offset:r.LineEnd(e.offset)]))
		}
	}
	if r.hasExtraItems && r.Opts.Columns == "" {
		r.Warnf("the first two items of each edge were read as its ends, and the rest as its attributes; " +
			"--columns chooses others")
	}
}

func (r *reader) readPair(e, from, to value) {
	const maxWidth = 4 // two endpoints, a key and attributes
	direction := r.defaultDirection
	if e.kind == kindBraces {
		direction = model.Undirected // a set is unordered
	}
	if len(e.items) > maxWidth && r.requestedFormat == "" && r.Opts.Columns == "" {
		r.Failf(e.offset, "this row of %s is not an edge, and the rows are not a square matrix; "+
			"give --format edgelist if the first two are an edge's ends", english.FormatCount(len(e.items), "item"))
	}
	last := e.items[len(e.items)-1]
	r.hasExtraItems = r.hasExtraItems || len(e.items) > 2 && !last.isNull() && !last.isDictionary()
	r.addEdge(from, to, direction)
	r.setEdgeAttributes(convertEdgeItems(e.items, from, to)...)
}

func (r *reader) addEdge(from, to value, direction model.Direction) {
	r.addIndexedEdge(from.offset, r.resolveVertex(from), r.resolveVertex(to), direction)
}

func (r *reader) addIndexedEdge(offset, from, to int, direction model.Direction) {
	r.AddEdge(offset, from, to, direction)
	if r.edgeIndices != nil {
		r.edgeIndices[[2]int{from, to}] = r.LastEdgeIndex()
	}
}

// findRecordEndpoints returns the members of the dictionary v whose keys are a pair of tabular.EndpointHeadings.
func findRecordEndpoints(v value) (from, to value, ok bool) {
	if !v.isDictionary() {
		return from, to, false
	}
	for _, names := range tabular.EndpointHeadings {
		from, hasFrom := v.findMember(names[0])
		if to, hasTo := v.findMember(names[1]); hasFrom && hasTo {
			return from, to, true
		}
	}
	return from, to, false
}

// readDictionary reads d as the neighbours of each key, or as a table with a source and a target column.
func (r *reader) readDictionary(d value) {
	if !allMatch(d.items, func(v value) bool { return v.kind == kindEntry }) {
		r.Failf(d.offset, "some items of this dictionary have no key")
		return
	}
	if from, to, ok := findRecordEndpoints(d); ok && r.requestedFormat != "adjlist" &&
		len(from.items) == len(to.items) {
		r.readColumns(d, from, to)
		return
	}
	for _, item := range d.items {
		r.resolveVertex(item.items[0])
	}
	keyCount, allKeysNumeric, hasKeyAsNeighbour := r.Builder.Order(), true, false
	var arcs []model.Edge
	attributesByArc := map[int][]builder.TypedValue{}
	for _, item := range d.items {
		key, neighbours := item.items[0], item.items[1]
		if !neighbours.isSequence() && !neighbours.isDictionary() {
			r.Failf(neighbours.offset, "expected a list of the neighbours of %s", source.Quote(key.formatID()))
		}
		allKeysNumeric = allKeysNumeric && number.AllDigits(key.text)
		for _, neighbour := range neighbours.items {
			var data value
			// {neighbour: attributes}, or (neighbour, weight) if the vertices are not tuples.
			if neighbour.kind == kindEntry || key.kind != kindTuple && neighbour.isSequence() &&
				len(neighbour.items) == 2 {
				neighbour, data = neighbour.items[0], neighbour.items[1]
			}
			arc := model.Edge{Source: r.resolveVertex(key), Target: r.resolveVertex(neighbour)}
			hasKeyAsNeighbour = hasKeyAsNeighbour || arc.Target < keyCount
			if !r.CanContinue(neighbour.offset) || !r.CheckSize(neighbour.offset, 0, float64(len(arcs)+1)) {
				return
			}
			for _, data := range splitParallelEdges(data) {
				if data.text != "" || data.items != nil {
					attributesByArc[len(arcs)] = convertEdgeData(data)
				}
				arcs = append(arcs, arc)
			}
		}
	}
	if !allKeysNumeric && !hasKeyAsNeighbour && len(arcs) > 0 && r.Opts.Format == "" {
		r.Failf(d.offset, "no key of this object is in another's list, so it does not look like a graph; "+
			"give --format adjlist if it maps vertices to their neighbours")
	}
	r.addArcs(arcs, attributesByArc)
}

// splitParallelEdges returns the data of each edge to a neighbour. A NetworkX multigraph maps each edge's integer key
// to its attributes.
func splitParallelEdges(data value) []value {
	isKeyedEdge := func(v value) bool {
		return v.kind == kindEntry && number.AllDigits(v.items[0].text) && v.items[1].isDictionary()
	}
	if len(data.items) == 0 || !allMatch(data.items, isKeyedEdge) {
		return []value{data}
	}
	edges := make([]value, len(data.items))
	for i, item := range data.items {
		edges[i] = item.items[1]
	}
	return edges
}

// readColumns reads the sources and targets of table from two lists, or from two dictionaries keyed by row as pandas
// writes them.
func (r *reader) readColumns(table, from, to value) {
	count, hasCount := findVertexCount(table)
	if hasCount {
		r.DeclareCountedVertices(count, func(yield func(string) bool) {
			for _, cell := range slices.Concat(from.items, to.items) {
				if !yield(cell.withoutKey().formatID()) {
					return
				}
			}
		})
	}
	for i, a := range from.items {
		b := to.items[i]
		if a.kind == kindEntry && b.kind == kindEntry && a.items[0].text != b.items[0].text {
			r.Failf(b.offset, "the two columns do not have their rows in the same order")
		}
		r.addEdge(a.withoutKey(), b.withoutKey(), r.defaultDirection)
	}
	for _, item := range table.items {
		if column := item.items[1]; column.offset != from.offset && column.offset != to.offset &&
			(!hasCount || column.offset != count.Offset) {
			r.readDataColumn(item.items[0].formatID(), column, from)
		}
	}
	if hasCount {
		r.CheckVertexCount(count)
	}
}

// readDataColumn keeps a scalar as an attribute of the graph, and a column with the rows of sources as an attribute of
// the edges.
func (r *reader) readDataColumn(name string, column, sources value) {
	isSameRow := func(a, b value) bool {
		return a.kind != kindEntry || b.kind == kindEntry && a.items[0].text == b.items[0].text
	}
	switch {
	case column.isScalar():
		r.SetTypedValues(model.GraphScope, 0, column.toAttribute(name))
	case slices.EqualFunc(column.items, sources.items, isSameRow):
		for edge, cell := range column.items {
			r.SetTypedValues(model.EdgeScope, edge, cell.withoutKey().toAttribute(name))
		}
	default:
		r.Notef("left out %s, which does not have a value for each edge in order", source.Quote(name))
	}
}

// findVertexCount returns the member of the dictionary d that counts the vertices, such as "n": 6.
func findVertexCount(d value) (builder.VertexCount, bool) {
	for _, item := range d.items {
		if key, count := item.items[0], item.items[1]; builder.IsVertexCountKey(key.text) &&
			number.AllDigits(count.text) {
			return builder.VertexCount{Offset: count.offset, Key: key.text, Text: count.text}, true
		}
	}
	return builder.VertexCount{}, false
}

// addArcs adds the arcs of adjacency lists, with their attributes by index. They are undirected if the lists and
// attributes are symmetric, or inside Graph(…).
func (r *reader) addArcs(arcs []model.Edge, attributesByArc map[int][]builder.TypedValue) {
	isUndirected := r.defaultDirection == model.Undirected
	if !isUndirected && len(attributesByArc) == 0 {
		r.AddMatrixEntries(arcs)
		return
	}
	keys := make([]builder.ArcKey[int], len(arcs))
	for i, arc := range arcs {
		keys[i] = builder.ArcKey[int]{Source: arc.Source, Target: arc.Target}
		if !isUndirected {
			keys[i].Data = builder.FormatTypedValues(attributesByArc[i])
		}
	}
	isReverse, isSymmetric := builder.PairReverseArcs(keys)
	isUndirected = isUndirected || isSymmetric
	for i, arc := range arcs {
		if !isUndirected || !isReverse[i] {
			r.AddEdge(source.NoOffset, arc.Source, arc.Target, builder.DirectedIf(!isUndirected))
			r.setEdgeAttributes(attributesByArc[i]...)
		}
	}
}

// readRows reads rows as edges, as a matrix, or as one adjacency list per vertex.
func (r *reader) readRows(rows []value) {
	format := r.requestedFormat
	if format == "" && r.Opts.Columns == "" && len(rows) > 0 && allMatch(rows, value.isRow) {
		format = r.inferFormat(rows)
	}
	switch format {
	case "matrix":
		r.readMatrix(rows)
	case "adjlist":
		arcs, firstID, ok := parseNeighbourLists(rows)
		if !ok {
			r.Failf(rows[0].offset, "these %d rows are not lists of their own numbers, from 0 or from 1", len(rows))
		}
		r.DeclareNumberedVertices(source.NoOffset, "", firstID, len(rows))
		r.addArcs(arcs, nil)
	default:
		r.readEdges(rows)
	}
}

func (r *reader) inferFormat(rows []value) string {
	const maxEdgeWidth = 4
	minWidth, maxWidth := len(rows[0].items), 0
	for _, row := range rows {
		minWidth, maxWidth = min(minWidth, len(row.items)), max(maxWidth, len(row.items))
	}
	isSquare := minWidth == len(rows) && maxWidth == len(rows)
	isBinary, hasZeroDiagonal, isBoolean := classifyEntries(rows)
	lacksEndpoint := func(row value) bool {
		return slices.ContainsFunc(row.items[:2], func(item value) bool {
			return item.kind == kindAtom && tabular.IsNoEdgeMarker(item.text)
		})
	}
	if isBoolean || isBinary && maxWidth > 2 && minWidth > 1 ||
		isSquare && len(rows) > 2 && slices.ContainsFunc(rows, lacksEndpoint) {
		return "matrix"
	}
	var symmetry builder.ArcSymmetry
	arcs, _, inRange := parseNeighbourLists(rows)
	if inRange && rows[0].kind != kindTuple {
		symmetry = builder.MatchReverseArcs(arcs)
	} else {
		inRange = false
	}
	switch {
	case inRange && symmetry.IsSimple() && minWidth != maxWidth:
		return "adjlist"
	case isSquare && len(rows) > maxEdgeWidth:
		return "matrix"
	case inRange && symmetry.IsSimple() && maxWidth == 2 && len(rows) > 3:
		r.Warnf("each row was read as an edge; if row k lists the neighbours of vertex k, give --format adjlist")
	case inRange && maxWidth > 2 && symmetry.IsSimple(), inRange && minWidth < 2 && symmetry.Repeats == 0:
		r.Warnf("row k was read as the neighbours of vertex k; if each row is an edge, give --format edgelist")
		return "adjlist"
	case isSquare && len(rows) > 2 && hasZeroDiagonal && rows[0].kind != kindTuple:
		r.Failf(rows[0].offset, "these %d rows could be an adjacency matrix or edges with weights; "+
			"give --format matrix or --format edgelist", len(rows))
	case isSquare && isBinary && rows[0].kind != kindTuple:
		r.Warnf("the two rows were read as edges; if they are a matrix, give --format matrix")
	case len(rows) == 2 && minWidth == maxWidth && maxWidth > maxEdgeWidth:
		r.Failf(rows[0].offset, "these two rows may be the sources and the targets of edges; print them as pairs")
	}
	return "edgelist"
}

// classifyEntries reports whether rows, as a matrix, has only 0 and 1, only 0 on the diagonal, and only true and false.
func classifyEntries(rows []value) (isBinary, hasZeroDiagonal, isBoolean bool) {
	isBinary, hasZeroDiagonal, isBoolean = true, true, true
	entryCount := 0
	for i, row := range rows {
		for j, item := range row.items {
			_, isBool := number.ParseBool(item.text)
			entry, ok := number.ParseMatrixEntry(item.text)
			ok = ok && item.kind == kindAtom
			isBinary = isBinary && ok && (entry == 0 || entry == 1)
			hasZeroDiagonal = hasZeroDiagonal && ok && (i != j || entry == 0)
			isBoolean = isBoolean && isBool
			entryCount++
		}
	}
	return isBinary, hasZeroDiagonal, isBoolean && entryCount > 0
}

// parseNeighbourLists parses row k as the neighbours of vertex k. firstID is 1 if a neighbour equals len(rows), or if
// there is no 0 and the lists are symmetric when numbered from 1.
func parseNeighbourLists(rows []value) (arcs []model.Edge, firstID int, ok bool) {
	for v, row := range rows {
		for _, item := range row.items {
			target, isNumber := number.ParseNatural(item.text)
			if !isNumber || target > len(rows) {
				return nil, 0, false
			}
			arcs = append(arcs, model.Edge{Source: v, Target: target})
		}
	}
	oneBasedArcs := slices.Clone(arcs)
	hasZero, hasLast := false, false
	for i, arc := range arcs {
		hasZero, hasLast = hasZero || arc.Target == 0, hasLast || arc.Target == len(rows)
		oneBasedArcs[i].Target--
	}
	switch {
	case hasZero && hasLast || !allMatch(rows, value.isRow):
		return nil, 0, false
	case hasLast, !hasZero && len(arcs) > 0 && builder.MatchReverseArcs(oneBasedArcs).IsSimple():
		return oneBasedArcs, 1, true
	}
	return arcs, 0, true
}

// readMatrix reads rows as an adjacency matrix. The ids start at 1, as for a matrix in a table.
func (r *reader) readMatrix(rows []value) {
	var arcs []model.Edge
	var weights []string
	for v, row := range rows {
		if len(row.items) != len(rows) || !row.isRow() {
			r.Failf(row.offset, "an adjacency matrix is square, but this has %d rows and a row of %d entries; "+
				"if it lists edges, give --format edgelist", len(rows), len(row.items))
			return
		}
		for column, item := range row.items {
			entry, ok := tabular.ParseEntry(item.text)
			if !ok && !model.IsMissing(item.text) {
				r.Failf(item.offset, "the matrix entry %s is not a number", source.Quote(item.text))
			}
			if entry != 0 && r.CheckSize(item.offset, 0, float64(len(arcs)+1)) {
				arcs = append(arcs, model.Edge{Source: v, Target: column})
				if entry == 1 { // it may be written as true
					item.text = "1"
				}
				weights = append(weights, item.text)
			}
		}
	}
	r.DeclareNumberedVertices(source.NoOffset, "", 1, len(rows))
	r.AddMatrixEntries(arcs, weights...)
}
