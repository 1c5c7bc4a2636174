package plaintext

import (
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/internal/english"
	"grid3d/model"
)

// matrixMarketReader reads a matrix as a graph: Boisvert, Pozo and Remington, "The Matrix Market Exchange Formats".
type matrixMarketReader struct {
	*builder.Graph
	isDense, isSymmetric  bool // isDense: every entry is listed; isSymmetric: only the lower triangle is
	isSkew                bool // the diagonal is omitted too
	rowCount, columnCount int

	entries                 []model.Edge
	weights, imaginaryParts []string // of entries; nil if the matrix has none
	entryCount, zeroCount   int
	nextPosition            model.Edge // the row and column of a dense matrix's next entry
}

// RecogniseMatrixMarket reports whether s begins with the banner, after any number of percent signs.
func RecogniseMatrixMarket(s *source.Source) bool {
	return strings.HasPrefix(strings.ToLower(strings.TrimLeft(s.Head(), "%")), "matrixmarket")
}

// ReadMatrixMarket reads a square matrix as an adjacency matrix, and any other as a bipartite graph of rows and
// columns.
func ReadMatrixMarket(in *builder.Input) {
	banner := strings.Fields(strings.ToLower(in.FirstLine(func(string) bool { return false })))
	if len(banner) < 4 || strings.TrimLeft(banner[0], "%") != "matrixmarket" || banner[1] != "matrix" ||
		banner[2] != "coordinate" && banner[2] != "array" {
		in.Failf(0, `expected a first line such as "%%%%MatrixMarket matrix coordinate pattern symmetric"`)
		return
	}
	r := &matrixMarketReader{isDense: banner[2] == "array", isSkew: slices.Contains(banner, "skew-symmetric")}
	r.isSymmetric = r.isSkew || slices.Contains(banner, "symmetric") || slices.Contains(banner, "hermitian")
	var line scan.Row
	var headerOffset int
	var declaredCount float64
	for offset, text := range in.Lines("%#") {
		line = (scan.Row{Offset: offset, Cells: scan.AppendWords(line.Cells[:0], text)})
		if r.Graph == nil {
			r.Graph, headerOffset = in.BeginGraph(), offset
			declaredCount = r.readSizeLine(line)
		} else {
			r.readEntry(line)
		}
	}
	if r.Graph == nil || in.Err != nil {
		return
	}
	in.CheckCount(headerOffset, declaredCount, r.entryCount, "entries")
	if r.zeroCount > 0 && !r.isDense {
		in.Notef("ignored %s", english.FormatCount(r.zeroCount, "stored zero"))
	}
	r.buildGraph()
}

// readSizeLine parses the size line and returns the expected number of entries.
func (r *matrixMarketReader) readSizeLine(line scan.Row) (entryCount float64) {
	rows, columns := r.ParseCount(line.Offset, line.Cell(0), "rows"), r.ParseCount(line.Offset, line.Cell(1), "columns")
	vertexCount := rows
	if rows != columns {
		vertexCount += columns
	}
	switch {
	case r.isSymmetric && rows != columns:
		r.Failf(line.Offset, "a symmetric matrix must be square, but this is %.15g × %.15g", rows, columns)
	case !r.isDense:
		entryCount = r.ParseCount(line.Offset, line.Cell(2), "entries")
		r.CheckSize(line.Offset, vertexCount, entryCount)
	case r.isSkew:
		entryCount, r.nextPosition.Source = rows*(rows-1)/2, 1
	case r.isSymmetric:
		entryCount = rows * (rows + 1) / 2
	default:
		entryCount = rows * columns
	}
	if r.CheckSize(line.Offset, vertexCount, 0) {
		r.rowCount, r.columnCount = int(rows), int(columns)
	}
	return entryCount
}

func (r *matrixMarketReader) readEntry(line scan.Row) {
	position, values := r.nextPosition, line.Cells
	if r.isDense {
		r.advance(line)
	} else {
		position.Source = r.ParseIndex(line.Offset, line.Cell(0), "row", r.rowCount)
		position.Target = r.ParseIndex(line.Offset, line.Cell(1), "column", r.columnCount)
		values = values[min(2, len(values)):]
	}
	r.entryCount++
	if len(values) > 0 && !slices.ContainsFunc(values, func(value string) bool { return !r.isZero(line, value) }) {
		r.zeroCount++
	} else if r.CheckSize(line.Offset, 0, float64(len(r.entries)+1)) {
		r.entries = append(r.entries, position)
		r.weights, r.imaginaryParts = r.appendValue(r.weights, values, 0), r.appendValue(r.imaginaryParts, values, 1)
	}
}

// appendValue extends column, which is parallel to r.entries, with values[index], if the last entry has such a value.
func (r *matrixMarketReader) appendValue(column, values []string, index int) []string {
	if index >= len(values) && column == nil {
		return nil
	}
	if column = append(column, make([]string, len(r.entries)-len(column))...); index < len(values) {
		column[len(column)-1] = normaliseMatrixValue(values[index])
	}
	return column
}

// normaliseMatrixValue converts Fortran's 1.0D+00, and a decimal comma, to the notation of a real attribute.
func normaliseMatrixValue(text string) string {
	return number.ToDecimalPoint(strings.Replace(strings.ToLower(text), "d", "e", 1))
}

func (r *matrixMarketReader) isZero(line scan.Row, text string) bool {
	value, ok := number.Parse(normaliseMatrixValue(text))
	word := strings.ToLower(strings.TrimLeft(text, "+-"))
	if !ok && word != "inf" && word != "infinity" && word != "nan" {
		r.Failf(line.Offset, "the entry %s is not a number", source.Quote(text))
	}
	return ok && value == 0
}

// advance moves nextPosition forward in column-major order.
func (r *matrixMarketReader) advance(line scan.Row) {
	if r.nextPosition.Target >= r.columnCount || r.nextPosition.Source >= r.rowCount {
		r.Failf(line.Offset, "there are more entries than a %d × %d matrix has", r.rowCount, r.columnCount)
	}
	r.nextPosition.Source++
	if r.nextPosition.Source < r.rowCount {
		return
	}
	r.nextPosition = model.Edge{Target: r.nextPosition.Target + 1}
	if r.isSymmetric {
		r.nextPosition.Source = r.nextPosition.Target
	}
	if r.isSkew {
		r.nextPosition.Source++
	}
}

func (r *matrixMarketReader) buildGraph() {
	firstColumn := 0
	if r.rowCount == r.columnCount {
		r.DeclareNumberedVertices(source.NoOffset, "", 1, r.rowCount)
	} else {
		r.Notef("the matrix is %d × %d, so it was read as a bipartite graph of rows r1, r2, … and columns c1, c2, …",
			r.rowCount, r.columnCount)
		r.DeclareNumberedVertices(source.NoOffset, "r", 1, r.rowCount)
		r.DeclareNumberedVertices(source.NoOffset, "c", 1, r.columnCount)
		firstColumn = r.rowCount
	}
	isAdjacencyMatrix := !r.isSymmetric && r.rowCount == r.columnCount
	if isAdjacencyMatrix && r.imaginaryParts == nil {
		r.AddMatrixEntries(r.entries, r.weights...)
		return
	}
	for i, e := range r.entries {
		r.AddEdge(source.NoOffset, e.Source, firstColumn+e.Target, builder.DirectedIf(isAdjacencyMatrix))
		if r.weights != nil {
			r.SetEdgeAttribute(model.WeightAttribute, r.weights[i])
		}
		if r.imaginaryParts != nil {
			r.SetEdgeAttribute("imaginary_part", r.imaginaryParts[i])
		}
	}
}
