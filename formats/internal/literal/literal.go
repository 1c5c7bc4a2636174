// Package literal reads a graph as a program prints it: pairs, a matrix or a dictionary of neighbours, in the
// notation of Python, Sage, NetworkX, NumPy, Mathematica or JSON.
package literal

import (
	"regexp"
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/detect"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// reader converts one value into a graph.
type reader struct {
	*builder.Graph
	defaultDirection model.Direction // for a pair without an arrow
	requestedFormat  string          // "matrix", "adjlist", "edgelist", or "" to infer it
	hasExtraItems    bool            // some edge has scalars besides its endpoints
	edgeIndices      map[[2]int]int  // by endpoints; nil unless options may refer to the edges
}

// Read reads one graph from each top-level value, or a single graph if the values are rows.
func Read(in *builder.Input) {
	values := newParser(in.Source).parseAll()
	if in.Err != nil || len(values) == 0 {
		return
	}
	if !allMatch(values, isWholeGraph) {
		values = []value{{kind: kindList, offset: values[0].offset, items: groupTuplesByLine(in.Source, values)}}
	}
	for _, v := range values {
		r := &reader{Graph: in.BeginGraph(), defaultDirection: model.Forward}
		switch format := strings.ToLower(in.Opts.Format); format {
		case "edgelist", "csv", "tsv":
			r.requestedFormat = "edgelist"
		case "matrix", "adjlist":
			r.requestedFormat = format
		}
		if r.IsSelected {
			r.readGraph(v)
		}
	}
}

// isWholeGraph distinguishes a graph from a single edge or matrix row.
func isWholeGraph(v value) bool {
	if v.isDictionary() {
		from, _, isEdge := findRecordEndpoints(v)
		return len(v.items) > 0 && (!isEdge || !from.isScalar())
	}
	if v.kind == kindTuple && len(v.items) <= 3 && len(v.items) > 0 && v.items[0].kind == kindTuple {
		return false // an edge between two tuples
	}
	return v.kind == kindCall || v.isSequence() && (len(v.items) == 0 || !v.items[0].isScalar())
}

// groupTuplesByLine combines lines such as "(0, 0) (0, 1) {}", which NetworkX writes for a grid, into edges between
// tuples.
func groupTuplesByLine(s *source.Source, values []value) []value {
	if len(values) > 2 && values[0].kind == kindTuple && values[1].kind == kindTuple && values[2].isDictionary() {
		var rows []value
		for row := range slices.Chunk(values, 3) {
			rows = append(rows, value{kind: kindTuple, offset: row[0].offset, items: row})
		}
		return rows
	}
	var rows []value
	for row := range slices.Chunk(values, 2) {
		end := s.LineEnd(row[0].offset)
		if len(row) < 2 || row[0].kind != kindTuple || row[1].kind != kindTuple || row[1].offset > end ||
			len(rows) > 0 && s.LineEnd(rows[len(rows)-1].offset) == end {
			return values
		}
		rows = append(rows, value{kind: kindTuple, offset: row[0].offset, items: row})
	}
	if len(rows) == 1 || s.Opts.Format != "" && !strings.EqualFold(s.Opts.Format, "literal") {
		return values
	}
	s.Warnf("each line was read as an edge between two tuples; if each tuple is an edge, give --format edgelist")
	return rows
}

func (r *reader) readGraph(v value) {
	switch {
	case v.kind == kindCall:
		r.readCall(v)
	case v.isDictionary() && len(v.items) > 0:
		r.readDictionary(v)
	case !v.isSequence():
		r.Failf(v.offset, "expected a list of edges, a matrix or a dictionary of neighbours")
	case isVerticesAndEdges(v.items):
		r.readVerticesAndEdges(v.items[0], v.items[1])
	case len(v.items) == 1 && v.items[0].kind == kindTuple && len(v.items[0].items) > 1 && r.isListOfPairs(v.items[0]):
		r.readRows(v.items[0].items)
	default:
		r.readRows(v.items)
	}
}

// isListOfPairs reports whether v is a top-level ((0, 1), (1, 2)), which is a list of edges and not one edge between
// tuples.
func (r *reader) isListOfPairs(v value) bool {
	return allMatch(v.items, func(pair value) bool { return pair.isRow() && len(pair.items) > 1 }) &&
		!strings.ContainsAny(r.Text[:v.offset], "[{(")
}

// readCall reads a constructor call such as Graph[…], DiGraph(…) or EdgeView(…).
func (r *reader) readCall(v value) {
	options := listOptions(v.items)
	if options != nil {
		r.edgeIndices = map[[2]int]int{}
	}
	arguments := slices.DeleteFunc(v.items, func(a value) bool { return a.kind == kindOption || a.kind == kindArrow })
	isSupported := strings.HasSuffix(v.text, "View") ||
		slices.Contains(strings.Fields("Graph DiGraph MultiGraph MultiDiGraph AdjacencyGraph"), v.text)
	if !isSupported || len(arguments) == 0 || len(arguments[0].items) == 0 && arguments[0].isScalar() {
		r.Failf(v.offset, "grid3d does not evaluate %s; print the graph's list of edges", source.Quote(v.text))
		return
	}
	if !strings.Contains(v.text, "Di") && !strings.HasPrefix(v.text, "Out") && !strings.HasPrefix(v.text, "In") {
		r.defaultDirection = model.Undirected
	}
	if v.text == "AdjacencyGraph" {
		r.requestedFormat = "matrix"
		if len(arguments) > 1 {
			r.Notef("the names before the matrix were left out")
			arguments = arguments[1:]
		}
	}
	isOptions := func(a value) bool { return len(a.items) > 0 && allMatch(a.items, isOption) }
	if len(arguments) > 1 && arguments[1].isSequence() && !isOptions(arguments[1]) {
		r.readVerticesAndEdges(arguments[0], arguments[1])
	} else {
		r.readGraph(arguments[0])
	}
	for _, option := range options {
		r.applyOption(option)
	}
}

// isOption reports whether v is a Mathematica option such as VertexLabels -> "Name".
func isOption(v value) bool {
	hasNamePrefix := func(prefix string) bool { return strings.HasPrefix(v.items[0].text, prefix) }
	return v.kind == kindArrow && v.items[0].kind == kindAtom &&
		slices.ContainsFunc([]string{"Vertex", "Edge", "Graph", "Image", "Plot"}, hasNamePrefix)
}

// isVerticesAndEdges reports whether items is Sage's [vertices, edges].
func isVerticesAndEdges(items []value) bool {
	return len(items) == 2 && items[0].isRow() && items[1].kind != kindTuple && items[1].isSequence() &&
		len(items[1].items) > 0 && !items[1].items[0].isScalar()
}

func (r *reader) readVerticesAndEdges(vertices, edges value) {
	for _, v := range vertices.items {
		r.DeclareVertex(v.offset, v.formatID())
	}
	// Mathematica's InputForm has {arcs, undirected edges}, each Null or pairs of indices into the vertex list.
	isPart := func(v value) bool { return v.isNull() || v.kind == kindCall || len(v.items) > 0 && v.items[0].isRow() }
	if len(edges.items) != 2 || edges.kind != kindBraces || !allMatch(edges.items, isPart) {
		r.readEdges(edges.items)
		return
	}
	for i, part := range edges.items {
		if part.kind == kindCall {
			r.Failf(part.offset, "grid3d does not evaluate %s; print EdgeList of the graph", source.Quote(part.text))
		}
		for _, pair := range part.items {
			if len(pair.items) != 2 {
				r.Failf(pair.offset, "expected a pair of positions among the vertices")
				return
			}
			from := r.ParseIndex(pair.offset, pair.items[0].text, "vertex", len(vertices.items))
			to := r.ParseIndex(pair.offset, pair.items[1].text, "vertex", len(vertices.items))
			r.addIndexedEdge(pair.offset, from, to, builder.DirectedIf(i == 0))
		}
	}
}

func (r *reader) resolveVertex(v value) int {
	switch {
	case v.isNull(), v.kind > kindCall, v.isDictionary(), v.kind == kindString && v.text == "":
		r.Failf(v.offset, "expected a vertex, but found %s", source.Quote(r.Text[v.offset:r.LineEnd(v.offset)]))
	case v.kind == kindAtom && r.Opts.Format == "" && number.IsFraction(v.text):
		r.Failf(v.offset, "%s looks like a coordinate or a measurement, not a vertex; "+
			"if the ids are such numbers, give --format literal", v.text)
	}
	return r.FindOrAddVertex(v.offset, v.formatID())
}

var (
	// bracketedPrefix matches a bracket followed by another bracket, a quote or a number.
	bracketedPrefix = regexp.MustCompile(
		`^(?:\{\s*(?:Annotation|Labeled|Property|Style|Tooltip)\[|` +
			`[\[(]\s*[\[({'"]|\{\s*[\[({]|[\[({]\s*(?:-?[\d.]+|(?i:true|false))[\s,]|` +
			`[\[({]\s*[\w."']+\s*(?:<?->|\\\[)|\[\s*\]\s*$)`)
	callPrefix = regexp.MustCompile(`^(?:\w+\.)?(?:\w*(?:Graph|View|Edge|dict)|array|[Mm]atrix|tensor|set|dict_items)` +
		`[(\[]\s*(?:[\[({<]|\w+ ?[,\[(])`)
	// arrowListPrefix matches unbracketed arrows, except the lines "a -> b" of an edge list.
	arrowListPrefix = regexp.MustCompile(`^[\pL\d_."]+(?:(?:<?->|--|[→↔])[\pL\d_."]+ *(?:\n|$)|` +
		` *(?:<?->|--|[→↔]) *[\pL\d_."]+ *[,;]| *(?:\\\[\w+\]|[\x{f3d4}\x{f3d5}]))`)
	// commaListPrefix distinguishes (a, b) from a Lisp list.
	commaListPrefix = regexp.MustCompile(`^.\s*[^\s,]+\s*,`)
	// rMatrixPrefix matches the start of a matrix as R prints it.
	rMatrixPrefix = regexp.MustCompile(`^\[(?:,\d+|\d+,)\]`)
)

// nodeLinkKeys identify an object as node-link JSON or a drawing.
var nodeLinkKeys = strings.Fields("nodes vertices links edges elements graph graphs view options conventions")

// Recognise reports whether s begins unambiguously like a literal. An ambiguous input must parse completely.
func Recognise(s *source.Source) bool {
	if s.Opts.Delimiter != "" {
		return false
	}
	p := newParser(s.CloneForLookahead())
	switch start := p.lookaheadWithoutComments(); {
	case strings.HasPrefix(s.Head(), commentOpener+" "): // no other format starts so
		return true
	case start == "", rMatrixPrefix.MatchString(start), detect.IsNewick(s):
		return false
	case start[0] == '{' && p.isDictionaryNext():
		return p.isNeighbourDictionary()
	case start[0] == '[' && strings.HasPrefix(strings.TrimSpace(start[1:]), "{"):
		p.offset++
		firstItem := p.parseValue(1)
		_, _, isEdge := findRecordEndpoints(firstItem)
		return p.Err == nil && (isEdge || !firstItem.isDictionary())
	case bracketedPrefix.MatchString(start), callPrefix.MatchString(start), arrowListPrefix.MatchString(start):
		return true
	case strings.ContainsRune("([{", rune(start[0])) && commaListPrefix.MatchString(start):
		values := p.parseAll()
		return p.Err == nil && allMatch(values, func(v value) bool { return len(v.items) > 1 || v.isDictionary() }) &&
			len(values[0].items) > 0
	}
	return false
}

func (p parser) isDictionaryNext() bool {
	p.Source = p.CloneForLookahead()
	p.offset++
	if p.peek() == '}' {
		return true
	}
	p.parseValue(1)
	return p.Err != nil || p.peek() == ':'
}

// isNeighbourDictionary reports whether the next dictionary is a graph. It checks up to maxMembers members, and rejects
// those that belong to other JSON formats.
func (p *parser) isNeighbourDictionary() bool {
	const maxMembers = 100
	start, memberCount := p.offset, 0
	for p.offset++; memberCount < maxMembers && p.Err == nil && p.peek() != '}'; memberCount++ {
		key := p.parseValue(1)
		if slices.Contains(nodeLinkKeys, key.text) || !p.accept(':') {
			return false
		}
		if p.parseValue(1).isScalar() && p.Err == nil {
			p.offset = start
			return p.isEdgeRecordNext()
		}
		p.accept(',')
	}
	return memberCount > 0 && (p.Err == nil || memberCount > 1)
}

// isEdgeRecordNext reports whether an edge with named endpoints comes next, as in JSON Lines.
func (p *parser) isEdgeRecordNext() bool {
	if p.LineEnd(p.offset)-p.offset > 1<<12 || !strings.Contains(p.Text[p.offset:p.LineEnd(p.offset)], "}") {
		return false
	}
	_, _, isEdge := findRecordEndpoints(p.parseValue(0))
	return isEdge && p.Err == nil
}
