package tabular

import (
	"slices"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/internal/english"
	"grid3d/model"
)

// matrixReader reads an adjacency matrix. Without names its vertices are 1, 2, …. If rows and columns both have names
// they are matched by name, and if they share none the graph is bipartite.
type matrixReader struct {
	*builder.Graph
	matrixLayout
	columnByName map[string]int

	rowCount, matchedRowCount int
	firstUnmatchedRow         scan.Row // the first row whose name matches no column
	nonZeroEntries            []model.Edge
	weights                   []string // indexed like nonZeroEntries; nil while all are 1
	commas                    commaConverter
}

// ReadMatrix reads a table as an adjacency matrix.
func ReadMatrix(in *builder.Input) {
	t := scan.NewTable(in.Source)
	t.Text = joinColumnBlocks(t.Text)
	m := inferMatrixLayout(t)
	if len(m.dataRows) == 0 || !in.CheckSize(source.NoOffset, float64(m.columnCount), 0) {
		return
	}
	if m.titleRowCount > 0 {
		in.Notef("skipped %s above the matrix", english.FormatCount(m.titleRowCount, "row"))
	}
	if m.matchesByPosition {
		in.Notef("the rows are only numbered, so each was given the name of the column in its place")
	}
	if totals := m.describeTotals(); totals != "" {
		in.Notef("skipped %s of the matrix as the totals of the others", totals)
	} else if m.columnNames != nil && IsTotalHeading(m.columnNames[m.columnCount-1]) {
		in.Warnf("%s was read as a vertex, because its entries are not the sums of the others",
			source.Quote(m.columnNames[m.columnCount-1]))
	}
	r := &matrixReader{Graph: in.BeginGraph(), matrixLayout: m, columnByName: m.columnsByName()}
	r.commas = commaConverter{Table: t, selectCells: func(row scan.Row) []string {
		if !m.isDataRow(row) {
			return nil
		}
		return m.entries(row)
	}}
	for _, name := range m.columnNames {
		r.DeclareVertex(m.dataRows[0].Offset-1, name)
	}
	for row := range t.Rows() {
		if m.isDataRow(row) {
			r.readRow(row)
		}
	}
	switch {
	case r.firstUnmatchedRow.Cells != nil && r.matchedRowCount > 0:
		in.Failf(r.firstUnmatchedRow.Offset, "the matrix has a row %s, but no such column",
			source.Quote(r.firstUnmatchedRow.Cell(0)))
	case r.firstUnmatchedRow.Cells != nil:
		in.Warnf("no row has the name of a column, so the matrix was read as a bipartite graph of rows and columns")
	case r.rowCount != m.columnCount:
		in.Failf(source.NoOffset,
			"an adjacency matrix is square, but this has %s and %s; if it lists edges, give --format edgelist",
			english.FormatCount(r.rowCount, "row"), english.FormatCount(m.columnCount, "column"))
	case m.columnNames == nil && !m.hasRowNames:
		r.DeclareNumberedVertices(source.NoOffset, "", 1, r.rowCount)
	}
	r.AddMatrixEntries(r.nonZeroEntries, r.weights...)
}

func (m matrixLayout) isDataRow(r scan.Row) bool {
	return r.Offset >= m.dataRows[0].Offset && !m.isTotalRow(r)
}

func (r *matrixReader) readRow(row scan.Row) {
	if r.columnCount > 1 {
		row = splitBitRow(row)
	}
	cells := r.entries(row)
	if entryCount := len(scan.TrimTrailingEmpty(cells)); entryCount > r.columnCount || len(cells) < r.columnCount {
		r.Failf(row.Offset, "this row of the matrix has %d entries, not %d", entryCount, r.columnCount)
	}
	v := r.resolveRowVertex(row)
	for column, cell := range cells {
		value, ok := ParseEntry(cell)
		if !ok {
			r.Failf(row.Offset, "the matrix entry %s is not a number", source.Quote(cell))
		}
		if value != 0 && r.CheckSize(row.Offset, 0, float64(len(r.nonZeroEntries)+1)) {
			r.addEntry(model.Edge{Source: v, Target: column}, cell)
		}
	}
	r.rowCount++
}

func (r *matrixReader) addEntry(e model.Edge, cell string) {
	if _, isBool := number.ParseBool(cell); isBool {
		cell = "1"
	}
	if r.weights == nil && cell != "1" {
		r.weights = slices.Repeat([]string{"1"}, len(r.nonZeroEntries))
	}
	if r.weights != nil {
		r.weights = append(r.weights, r.commas.convert(cell))
	}
	r.nonZeroEntries = append(r.nonZeroEntries, e)
}

func (r *matrixReader) resolveRowVertex(row scan.Row) int {
	name := scan.TrimIndexName(row.Cell(0))
	if !r.hasRowNames || r.matchesByPosition {
		return r.rowCount
	}
	if r.columnNames == nil {
		return r.DeclareVertex(row.Offset, name)
	}
	v, ok := r.Builder.Find(name)
	if !ok {
		v, ok = r.columnByName[number.NormaliseName(name)]
	}
	if ok && v < r.columnCount {
		r.matchedRowCount++
		return v
	}
	if r.firstUnmatchedRow.Cells == nil {
		r.firstUnmatchedRow = scan.Row{Offset: row.Offset, Cells: []string{name}}
	}
	return r.DeclareVertex(row.Offset, name)
}

// An edge list has two endpoints, a weight and a time; an edge table may have more attributes.
const maxEdgeListWidth, maxEdgeTableWidth = 4, 10

// matrixFeatures summarises the sampled entries of a candidate matrix.
type matrixFeatures struct {
	isBinary, hasZeroDiagonal, isSymmetric, isBoolean bool
	hasNoEdgeMarker                                   bool

	nonNumericRowCount    int // rows with a non-numeric entry
	nonNumericFirstCount  int // rows whose first entry is non-numeric
	matchedRowCount       int // rows whose name matches a column
	zeroCount, entryCount int
}

func computeMatrixFeatures(m matrixLayout) matrixFeatures {
	f := matrixFeatures{isBinary: true, hasZeroDiagonal: true, isSymmetric: true, isBoolean: true}
	columns := m.columnsByName()
	for i, r := range m.dataRows {
		entries := scan.Row{Cells: m.entries(r)}
		if slices.ContainsFunc(entries.Cells, isNonEntry) {
			f.nonNumericRowCount++
		}
		if isNonEntry(entries.Cell(0)) {
			f.nonNumericFirstCount++
		}
		if _, ok := columns[number.NormaliseName(scan.TrimIndexName(r.Cell(0)))]; ok {
			f.matchedRowCount++
		}
		for j, cell := range entries.Cells {
			value, _ := ParseEntry(cell)
			f.hasNoEdgeMarker = f.hasNoEdgeMarker || IsNoEdgeMarker(cell)
			_, isBool := number.ParseBool(cell)
			f.isBinary, f.isBoolean = f.isBinary && (value == 0 || value == 1), f.isBoolean && isBool
			f.hasZeroDiagonal = f.hasZeroDiagonal && (i != j || value == 0)
			if f.isSymmetric && j < len(m.dataRows) {
				transposed, _ := ParseEntry(scan.Row{Cells: m.entries(m.dataRows[j])}.Cell(i))
				f.isSymmetric = value == transposed
			} else if cell != "" {
				f.isSymmetric = false
			}
			f.entryCount++
			if value == 0 {
				f.zeroCount++
			}
		}
	}
	return f
}

// RecogniseMatrix distinguishes an adjacency matrix from an edge table. It records an error if a small table is
// ambiguous.
func RecogniseMatrix(s *source.Source) bool {
	if s.Opts.Columns != "" {
		return false
	}
	lookahead := scan.NewTable(s).CloneTableForLookahead()
	lookahead.Text = joinColumnBlocks(lookahead.Text)
	m := inferMatrixLayout(lookahead)
	f := computeMatrixFeatures(m)
	isSquare := len(m.dataRows) == m.columnCount || m.columnCount >= scan.SampleRowCount-1
	hasEndpointNames := m.columnNames != nil && hasEndpointHeadings(lookahead, m.columnNames)
	switch {
	case m.columnCount < 2, f.nonNumericFirstCount == len(m.dataRows),
		!slices.ContainsFunc(m.dataRows, func(r scan.Row) bool { return !isArrow(r.Cell(1)) }):
		return false
	case f.isBoolean:
		return true
	case m.hasRowNames && m.columnNames != nil && !m.matchesByPosition:
		return isNamedMatrix(m, f, isSquare, hasEndpointNames)
	// A single non-numeric row indicates a corrupt matrix, not an edge table.
	case f.nonNumericRowCount > 1, f.nonNumericRowCount == 1 && !f.isBinary:
		return false
	case m.columnCount < 3 || len(m.dataRows) < 3 || hasEndpointNames:
		return false
	case f.isBinary && !m.hasRowNames && (isSquare || !f.hasNoEdgeMarker),
		f.hasZeroDiagonal && (isSquare && (f.isSymmetric || f.hasNoEdgeMarker) || m.columnCount > maxEdgeListWidth):
		return true
	case !isSquare:
		return false
	case f.isBinary, m.columnCount > maxEdgeListWidth && f.isSymmetric, m.columnCount > maxEdgeTableWidth:
		return true
	case f.hasZeroDiagonal, m.columnCount > maxEdgeListWidth:
		s.Failf(m.dataRows[0].Offset,
			"these %d rows could be an adjacency matrix or edges with weights; "+
				"give --format matrix or --format edgelist", m.columnCount)
	}
	return false
}

// isNamedMatrix reports whether a table with both row and column names is a matrix.
func isNamedMatrix(m matrixLayout, f matrixFeatures, isSquare, hasEndpointNames bool) bool {
	switch {
	case 2*f.matchedRowCount <= len(m.dataRows):
		isSparse := m.columnCount > maxEdgeListWidth && 3*f.zeroCount > f.entryCount
		return (f.isBinary && m.columnCount > 2 || isSparse) && f.nonNumericRowCount == 0 && len(m.dataRows) > 1 &&
			!hasEndpointNames
	case m.columnCount <= maxEdgeListWidth && number.IsIndexSequence(m.columnNames) && !f.isBinary:
		return isSquare && f.hasZeroDiagonal // pandas numbers the columns of an edge table too
	}
	return isSquare || f.hasZeroDiagonal || f.nonNumericRowCount == 0 && !hasEndpointNames
}
