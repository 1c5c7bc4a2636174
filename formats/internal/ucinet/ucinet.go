// Package ucinet reads UCINET's data language, DL: one or more matrices, in dense or list form.
package ucinet

import (
	"regexp"
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

var headerPattern = regexp.MustCompile(`(?i)^dl[\s,:]+(n[rcm]?[\s=,]+\d|format\b|(row\s+|col\w*\s+)?labels\b)`)

// Recognise reports whether s begins with DL and a header phrase.
func Recognise(s *source.Source) bool { return headerPattern.MatchString(s.Head()) }

type reader struct {
	scanner
	header
	matrix           // the current one
	hasMissingValues bool
}

// matrix holds the entries that are edges.
type matrix struct {
	entries []model.Edge // (row, column) pairs
	weights []string     // by entry; nil while all are 1
}

// Read reads each matrix as a graph. The vertices are created last, because a later matrix may add labels.
func Read(in *builder.Input) {
	r := reader{scanner: scanner{Source: in.Source}}
	r.readHeader()
	var matrices []matrix // empty for those that are not requested
	for i := 0; i < r.matrixCount && in.CanContinue(r.offset); i++ {
		if i > 0 && r.lookahead() == "" {
			in.Failf(r.wordOffset, "the header declares %d matrices, but the file has %d; it may be truncated",
				r.matrixCount, i)
		}
		r.matrix = matrix{}
		if strings.Contains(r.format, "list") {
			r.readList()
		} else {
			r.readMatrix()
		}
		if !in.IsRequested(i + 1) {
			r.matrix = matrix{}
		}
		matrices = append(matrices, r.matrix)
	}
	if extra, ok := r.readWord(); ok {
		in.Failf(r.wordOffset, "%s comes after all the data that the header declares; check n and nm",
			source.Quote(extra))
	}
	for i, m := range matrices {
		g := in.BeginGraph()
		if !g.IsSelected || in.Err != nil {
			continue
		}
		if i < len(r.matrixNames) && r.matrixCount > 1 {
			in.Notef("this is the matrix %s", source.Quote(r.matrixNames[i]))
		}
		if i < len(r.matrixNames) {
			g.SetGraphAttribute("name", r.matrixNames[i])
		}
		if r.hasMissingValues {
			in.Notef("missing values were read as no edge")
		}
		r.buildGraph(g, m)
	}
}

// addEntry adds the entry with the value text, unless that is zero or a missing value.
func (r *reader) addEntry(row, column int, text string) {
	const missingThreshold = 1e37
	value, ok := number.ParseMatrixEntry(text)
	switch {
	case value >= missingThreshold || text == "." || model.IsMissing(text):
		r.hasMissingValues = true
	case !ok:
		r.Failf(r.wordOffset, "the matrix entry %s is not a number", source.Quote(text))
	case value != 0 && r.CheckSize(r.wordOffset, 0, float64(len(r.entries)+1)):
		if value == 1 {
			text = "1"
		} else if r.weights == nil {
			r.weights = slices.Repeat([]string{"1"}, len(r.entries))
		}
		r.entries = append(r.entries, model.Edge{Source: row, Target: column})
		if r.weights != nil {
			r.weights = append(r.weights, text)
		}
	}
}

func (r *reader) requireWord() string {
	word, ok := r.readWord()
	if !ok {
		r.Failf(r.wordOffset, "unexpected end of the matrix; the file may be truncated")
	}
	return word
}

// readEmbeddedLabel reads the label of row or column i and returns its index, which an earlier label may have set.
func (r *reader) readEmbeddedLabel(d *dimension, i int) int {
	if !d.hasEmbeddedLabels {
		return i
	}
	label := r.requireWord()
	if i == len(d.labels) {
		return d.addLabel(label)
	}
	if index, ok := d.findLabel(label); ok && !strings.EqualFold(d.labels[i], label) {
		return index
	}
	return i
}

func (r *reader) readMatrix() {
	var columnIndices []int
	for j := 0; r.columns.hasEmbeddedLabels && j < r.columns.size && r.Err == nil; j++ {
		columnIndices = append(columnIndices, r.readEmbeddedLabel(&r.columns, j))
	}
	for i := 0; i < r.rows.size && r.Err == nil; i++ {
		row := r.readEmbeddedLabel(&r.rows, i)
		from, to := 0, r.columns.size
		switch r.format {
		case "upperhalf":
			from = i
		case "lowerhalf":
			to = i + 1
		}
		for j := from; j < to && r.Err == nil; j++ {
			switch {
			case i == j && r.omitsDiagonal && r.rows.size == r.columns.size:
			case columnIndices != nil:
				r.addEntry(row, columnIndices[j], r.requireWord())
			default:
				r.addEntry(row, j, r.requireWord())
			}
		}
	}
}

// resolveIndex returns the index in d of the row or column that word gives by number or label.
func (r *reader) resolveIndex(d *dimension, word string) int {
	i, known := d.findLabel(word)
	switch {
	case !d.hasEmbeddedLabels && (number.AllDigits(word) || !known):
		return r.ParseIndex(r.wordOffset, word, "vertex", d.size)
	case known:
		return i
	case d.size > 0 && len(d.labels) >= d.size:
		r.Failf(r.wordOffset, "%s is one more than the %d names that the header declares", source.Quote(word), d.size)
	}
	r.CheckSize(r.wordOffset, float64(len(d.labels)+1), 0)
	return d.addLabel(word)
}

// readList reads an edge list or node list, up to the end of the input or the "!" that ends a matrix.
func (r *reader) readList() {
	columns := &r.columns
	if !r.isTwoMode {
		columns = &r.rows
		if r.rows.labels == nil && r.columns.labels != nil {
			r.rows = r.columns
		}
		r.columns = dimension{size: r.rows.size}
	}
	if r.format == "nodelist1b" {
		r.readCountedLists()
		return
	}
	for word, ok := r.readWord(); ok && word != "!"; word, ok = r.readWord() {
		row := r.resolveIndex(&r.rows, word)
		for !r.isAtLineEnd() {
			column := r.resolveIndex(columns, r.requireWord())
			value := "1"
			if strings.HasPrefix(r.format, "edge") && !r.isAtLineEnd() {
				value = r.requireWord()
				if !r.isAtLineEnd() {
					r.Failf(r.wordOffset, "a line of an edge list has two ends and a value at most, but this has more")
				}
			}
			r.addEntry(row, column, value)
		}
	}
}

// readCountedLists reads, for each row, the number of its entries and then their columns.
func (r *reader) readCountedLists() {
	for row := 0; row < r.rows.size && r.Err == nil; row++ {
		for remaining := r.ParseCount(r.wordOffset, r.requireWord(), "neighbours"); remaining > 0 &&
			r.Err == nil; remaining-- {
			r.addEntry(row, r.resolveIndex(&r.rows, r.requireWord()), "1")
		}
	}
	if strings.HasPrefix(r.lookahead(), "!") {
		r.readWord()
	}
}

func (r *reader) buildGraph(g *builder.Graph, m matrix) {
	rowByColumn := matchLabels(&r.rows, &r.columns)
	declareVertices := func(prefix string, d *dimension) {
		first := g.Builder.Order()
		g.DeclareNumberedVertices(source.NoOffset, prefix, 1, d.length())
		for i := 0; i < len(d.labels) && g.Err == nil; i++ {
			g.SetLabel(first+i, d.labels[i])
		}
	}
	if r.isTwoMode && (rowByColumn == nil || r.format != "fullmatrix") {
		declareVertices("r", &r.rows)
		declareVertices("c", &r.columns)
		m.addUndirectedEdges(g, r.rows.length())
		return
	}
	if r.rows.labels == nil {
		declareVertices("", &r.columns)
	} else {
		declareVertices("", &r.rows)
	}
	for i := 0; rowByColumn != nil && i < len(m.entries); i++ {
		m.entries[i].Target = rowByColumn[m.entries[i].Target]
	}
	if strings.HasSuffix(r.format, "half") {
		m.addUndirectedEdges(g, 0)
	} else {
		g.AddMatrixEntries(m.entries, m.weights...)
	}
}

// addUndirectedEdges adds an edge for each entry. firstColumnVertex is the index of the vertex of column 0.
func (m matrix) addUndirectedEdges(g *builder.Graph, firstColumnVertex int) {
	for i, e := range m.entries {
		g.AddEdge(source.NoOffset, e.Source, firstColumnVertex+e.Target, model.Undirected)
		if m.weights != nil {
			g.SetEdgeAttribute(model.WeightAttribute, m.weights[i])
		}
	}
}
