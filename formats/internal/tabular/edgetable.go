// Package tabular reads edge lists, CSV and TSV edge tables, adjacency lists and adjacency matrices, and has the
// heuristics that distinguish them.
package tabular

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

// edgeTableReader reads edge lists and CSV and TSV edge tables, which have one edge per row.
type edgeTableReader struct {
	*scan.Table
	edgeColumns
	graph      *builder.Graph
	counts     countHeader
	attributes *attributeReader
	ids        idStyle
	// Indices of the columns with the direction and the weight (or presence) of an edge, or model.None.
	directionColumn, weightColumn int

	firstEdge             scan.Row
	edgeCount             int
	singleIDCount         int // rows with one vertex and no edge
	firstSingleIDOffset   int
	missingRowCount       int               // rows whose endpoints are both missing-value tokens
	unsplitRows           []scan.Row        // see recordUnsplitRow
	hasExtraCells         bool              // some row has cells besides the two endpoints
	zeroWeightCount       int               // edges whose weight is 0 or false
	firstEdgeHasNeighbour bool              // another edge shares an endpoint with the first
	idByNormalForm        map[string]string // the ids that differ from their number.NormaliseName
	reportedSpelling      bool
	reportedCommentID     bool
	reportedMissingToken  bool
}

// arrowDirections maps the arrows that may separate the endpoints in an edge list to their directions.
var arrowDirections = map[string]model.Direction{
	"->": model.Forward, "--": model.Undirected, "-": model.Undirected, "<->": model.Bidirectional,
	"<-": model.Forward, "-->": model.Forward, "=>": model.Forward, "→": model.Forward, "---": model.Undirected,
	"–": model.Undirected, "—": model.Undirected, "↔": model.Bidirectional,
}

func isArrow(cell string) bool {
	_, ok := arrowDirections[cell]
	return ok
}

// ReadEdgeTable finds the endpoint columns, reads one edge per row, and reports the assumptions that it made.
func ReadEdgeTable(in *builder.Input) {
	t := scan.NewTable(in.Source)
	t.KeepErrorCells = true
	sample := t.SampleRows()
	if len(sample) == 0 {
		return
	}
	r := &edgeTableReader{Table: t, graph: in.BeginGraph(), idByNormalForm: map[string]string{}}
	startOffset := sample[0].Offset
	declared, hasCountHeader := findCountHeader(t, sample)
	r.counts.firstID = unknownValue
	if hasCountHeader {
		r.counts, sample = declared, sample[declared.rowCount:]
	}
	r.edgeColumns = findEdgeColumns(t, sample, hasCountHeader)
	if r.sourceColumn != 0 || r.targetColumn != 1 {
		r.counts.firstID = unknownValue // the counts were matched against other columns
	}
	r.counts.declareVertices(r.graph, startOffset)
	if t.Opts.Format == "" && in.Err == nil && (r.isInferred || t.Opts.Columns != "" && r.header == nil) {
		checkPlausibleEdges(t, r.edgeColumns, sample)
	}
	r.directionColumn = r.findByHeading("type", "directed", "direction")
	r.weightColumn = r.findByHeading("weight", "value", "freq", "connected", "edge", "linked", "adjacent")
	if r.header != nil && t.Delimiter != scan.WhitespaceDelimiter {
		t.HashRowWidth = len(r.header.Cells)
	}
	if in.Err != nil {
		return
	}
	r.attributes, r.ids = newAttributeReader(r, sample), inferIDStyle(t, r.edgeColumns, r.dataRows(sample))
	t.CommentedRows = nil
	for row := range t.Rows() {
		if r.isDataRow(row) {
			r.readRow(row)
		}
	}
	r.checkUnsplitRows(sample)
	if hasCountHeader && in.Err == nil {
		r.counts.validate(r, startOffset)
	}
	if in.Err == nil {
		r.reportAssumptions(sample)
	}
}

// parseDirection parses a cell of the column Type, Directed or Direction.
func (r *edgeTableReader) parseDirection(cell string) model.Direction {
	switch strings.ToLower(cell) {
	case "undirected":
		return model.Undirected
	case "mutual", "both", "bidirectional":
		if r.directionColumn != r.findByHeading("type") || strings.EqualFold(cell, "mutual") {
			return model.Bidirectional
		}
	case "false", "no", "0", "none":
		if r.directionColumn == r.findByHeading("directed") {
			return model.Undirected
		}
	}
	return model.Forward
}

// removeFillers removes from cells an arrow between the endpoints, and the empty cells between alignment tabs.
func (c edgeColumns) removeFillers(delimiter string, cells []string) ([]string, model.Direction) {
	if c.isInferred && delimiter == scan.WhitespaceDelimiter && len(cells) > 2 {
		if direction, ok := arrowDirections[cells[1]]; ok {
			if cells[1] == "<-" {
				cells[0], cells[2] = cells[2], cells[0]
			}
			return slices.Delete(cells, 1, 2), direction
		}
	}
	if c.isInferred && c.header == nil && delimiter == "\t" && c.sourceColumn == 0 {
		for len(cells) > 2 && (cells[0] == "" || cells[1] == "") {
			empty := slices.Index(cells, "")
			cells = slices.Delete(cells, empty, empty+1)
		}
	}
	return cells, model.Forward
}

func (r *edgeTableReader) readRow(row scan.Row) {
	var direction model.Direction
	row.Cells, direction = r.removeFillers(r.Delimiter, row.Cells)
	if cell := row.Cell(r.directionColumn); cell != "" {
		direction = r.parseDirection(cell)
		if direction != model.Forward || strings.EqualFold(cell, "directed") ||
			r.directionColumn == r.findByHeading("directed") {
			row.Cells[r.directionColumn] = "" // the direction is not also an attribute
		}
	}
	if cell := row.Cell(r.weightColumn); cell != "" {
		if weight, ok := number.ParseMatrixEntry(cell); ok && weight == 0 && !number.IsInfinity(cell) {
			r.zeroWeightCount++
		}
	}
	from, to := r.readEndpoint(row, r.sourceColumn), r.readEndpoint(row, r.targetColumn)
	switch {
	case from == "" && to == "" && row.Cell(r.sourceColumn)+row.Cell(r.targetColumn) != "":
		r.missingRowCount++
	case from == "" && to == "":
		r.Failf(row.Offset, "columns %d and %d are empty, so the edge has no ends; --columns chooses others",
			r.sourceColumn+1, r.targetColumn+1)
	case (from == "" || to == "") && r.isTotalRow(row, from+to):
		r.Notef("skipped line %d, which has totals", r.LineAt(row.Offset))
	case from == "" || to == "":
		r.singleIDCount++
		if r.singleIDCount == 1 {
			r.firstSingleIDOffset = row.Offset
		}
		r.recordUnsplitRow(row)
		r.resolveVertex(row.Offset, from+to)
	default:
		r.edgeCount++
		if r.edgeCount == 1 {
			r.firstEdge.Offset, r.firstEdge.Cells = row.Offset, slices.Clone(row.Cells)
		}
		r.checkWidth(row)
		u, v := r.resolveVertex(row.Offset, from), r.resolveVertex(row.Offset, to)
		r.firstEdgeHasNeighbour = r.firstEdgeHasNeighbour || r.edgeCount > 1 && min(u, v) < 2
		r.graph.AddEdge(row.Offset, u, v, direction)
		if len(row.Cells) > 2 || r.attributes.hasDictionaries {
			r.attributes.readRow(row)
		}
	}
}

// isTotalRow reports whether row, whose only endpoint is id, is a row such as "Total,,12" below the edges.
func (r *edgeTableReader) isTotalRow(row scan.Row, id string) bool {
	if r.edgeCount == 0 || len(row.Cells) < 3 || !slices.ContainsFunc(row.Cells, number.IsNumeric) {
		return false
	}
	_, isVertex := r.graph.Builder.Find(id)
	return !isVertex && IsTotalHeading(id)
}

// checkWidth rejects a row whose cell count suggests that it was split incorrectly. It allows a weight on only some
// rows.
func (r *edgeTableReader) checkWidth(row scan.Row) {
	r.hasExtraCells = r.hasExtraCells ||
		r.isInferred && (row.NonEmptyCount() > 3 || row.NonEmptyCount() == 3 && !r.hasRowNames)
	if r.header != nil && r.Delimiter != scan.WhitespaceDelimiter {
		width := len(r.header.Cells)
		if len(row.Cells) > width && row.Cells[width] != "" && !number.IsNumeric(row.Cells[width]) &&
			r.Opts.Columns == "" {
			r.Failf(row.Offset,
				"this row has more cells than the header; quote any name that contains %q, or give --columns",
				r.Delimiter)
		}
		return
	}
	shorter, longer := r.firstEdge.Cells, row.Cells
	if len(shorter) > len(longer) {
		shorter, longer = longer, shorter
	}
	if r.Delimiter != scan.WhitespaceDelimiter || r.Opts.Columns != "" || len(shorter) == len(longer) ||
		len(longer) == 3 && number.IsNumeric(longer[2]) {
		return
	}
	r.Failf(row.Offset, "this line has %d words, but line %d has %d; quote names that contain spaces, "+
		"or give --columns 1,2 to ignore what follows two ids%s",
		len(row.Cells), r.LineAt(r.firstEdge.Offset), len(r.firstEdge.Cells), r.suggestListFormat())
}

// suggestListFormat returns a hint with the format that lines of varying length could have, or "". Adjacency lists have
// one line per vertex.
func (r *edgeTableReader) suggestListFormat() string {
	sample := r.CloneTableForLookahead().SampleRows()
	firstValues := number.ParseNaturals(sample[0].Cells)
	switch {
	case len(firstValues) > 1 && len(firstValues) <= 4 && firstValues[0] >= len(sample)-1 &&
		firstValues[1] >= firstValues[0]/2 && len(sample) > 2:
		return "; if line k lists the neighbours of vertex k, --format metis reports the error"
	case scan.AllDistinct(scan.ColumnCells(sample, 0)):
		return "; if each line is a vertex and its neighbours, give --format adjlist"
	}
	return ""
}

func (r *edgeTableReader) resolveVertex(offset int, id string) int {
	if r.counts.firstID != unknownValue {
		value, ok := number.ParseNatural(id)
		if v := value - r.counts.firstID; ok && v >= 0 && v < r.counts.vertexCount {
			return v
		}
		r.Failf(offset, "%s is not one of the %d vertices that the header counts", source.Quote(id),
			r.counts.vertexCount)
		return 0
	}
	prevOrder := r.graph.Builder.Order()
	v := r.graph.FindOrAddVertex(offset, id)
	if v < prevOrder {
		return v
	}
	if source.IsComment(id) && r.HashRowWidth == 0 && !r.reportedCommentID {
		r.Warnf("line %d has the id %s, but lines that begin like it were read as comments; quote such ids",
			r.LineAt(offset), source.Quote(id))
		r.reportedCommentID = true
	}
	if !r.reportedSpelling {
		r.checkSpelling(offset, id)
	}
	return v
}

// RecogniseEdgeList reports whether the delimiter of s is white space.
func RecogniseEdgeList(s *source.Source) bool {
	return scan.NewTable(s).Delimiter == scan.WhitespaceDelimiter
}

// RecogniseTSV reports whether the delimiter of s is a tab.
func RecogniseTSV(s *source.Source) bool { return scan.NewTable(s).Delimiter == "\t" }

// RecogniseCSV reports whether s has any other delimiter.
func RecogniseCSV(s *source.Source) bool { return !RecogniseEdgeList(s) && !RecogniseTSV(s) }

// checkSpelling adds a note for the first two ids that are equal after number.NormaliseName.
func (r *edgeTableReader) checkSpelling(offset int, id string) {
	normalised := number.NormaliseName(id)
	other, hasCollision := r.idByNormalForm[normalised]
	if normalised != id && !hasCollision {
		r.idByNormalForm[normalised] = id
		other = normalised
		_, hasCollision = r.graph.Builder.Find(normalised)
	}
	r.reportedSpelling = hasCollision
	if hasCollision {
		r.Notef("%s and %s (line %d) are spelled differently, so they are two vertices",
			source.Quote(other), source.Quote(id), r.LineAt(offset))
	}
}

func (r *edgeTableReader) reportAssumptions(sample []scan.Row) {
	if r.edgeCount == 0 && r.header == nil && r.Opts.Format == "" {
		r.Failf(sample[0].Offset,
			"this is not a graph format that grid3d recognises, and no line has the two ids of an edge; "+
				"give --format or --delimiter")
		return
	}
	if r.singleIDCount > 0 {
		r.Notef("%s with a single id, first on line %d, gave a vertex but no edge",
			english.FormatCount(r.singleIDCount, "row"), r.LineAt(r.firstSingleIDOffset))
	}
	if r.missingRowCount > 0 {
		r.Notef("skipped %s in which both ends are missing", english.FormatCount(r.missingRowCount, "row"))
	}
	if r.LastHashRowOffset > r.startOffset {
		r.Notef("line %d begins like a comment but has all the columns, so it was read as an edge",
			r.LineAt(r.LastHashRowOffset))
	}
	if index := slices.IndexFunc(r.CommentedRows, r.canBeEdge); index >= 0 {
		r.Warnf("line %d was skipped as a comment; if it is an edge, put its first id in double quotes",
			r.LineAt(r.CommentedRows[index].Offset))
	}
	if 4*r.zeroWeightCount >= r.edgeCount && r.zeroWeightCount > 0 {
		r.Notef("%s with 0 or false under %s gave an edge like the rest; remove any that mean no edge",
			english.FormatCount(r.zeroWeightCount, "row"), source.Quote(r.header.Cell(r.weightColumn)))
	}
	if r.directionColumn != model.None && r.directionColumn == r.findByHeading("direction") {
		r.Notef(`in the column %s only "undirected" and "both" count; other edges go from column %d to column %d`,
			source.Quote(r.header.Cell(r.directionColumn)), r.sourceColumn+1, r.targetColumn+1)
	}
	if r.hasExtraCells {
		r.Warnf("columns %d and %d were read as the ends of each edge, and the rest as its attributes; "+
			"--columns chooses others",
			r.sourceColumn+1, r.targetColumn+1)
	}
	if r.header != nil || r.Opts.Header != "" || r.edgeCount < 2 {
		return
	}
	first := r.firstEdge
	from, to := first.Cell(r.sourceColumn), first.Cell(r.targetColumn)
	// In a list of words, a header appears as the only edge that shares no endpoint with another.
	isIsolatedEdge := !r.firstEdgeHasNeighbour && r.edgeCount > 2 && r.edgeCount >= r.graph.Builder.Order()-2 &&
		(len(from) > 2 || len(from) != len(sample[len(sample)-1].Cell(r.sourceColumn)))
	if scan.IsWord(from) && scan.IsWord(to) &&
		(isIsolatedEdge || r.Delimiter != scan.WhitespaceDelimiter && !r.hasRecurringEndpoint(first, sample)) {
		r.Warnf("line %d was read as an edge; if it is a header, give --header yes", r.LineAt(first.Offset))
	}
}

// canBeEdge distinguishes an edge such as "#1,ash" from a comment, a heading such as "#from,to", and a commented-out
// "#1 2".
func (r *edgeTableReader) canBeEdge(comment scan.Row) bool {
	if r.Delimiter != scan.WhitespaceDelimiter && comment.Offset > r.firstEdge.Offset {
		return true
	}
	first, second := strings.TrimLeft(comment.Cell(0), "#%/"), strings.TrimSpace(comment.Cell(1))
	_, firstIsVertex := r.graph.Builder.Find(first)
	_, secondIsVertex := r.graph.Builder.Find(second)
	if len(comment.Cells) != len(r.firstEdge.Cells) || first == "" {
		return false
	}
	if r.Delimiter != scan.WhitespaceDelimiter {
		return secondIsVertex || source.IsComment(second) || number.IsDigit(first[0])
	}
	return source.IsComment(second) ||
		scan.IsWord(second) && (secondIsVertex && !firstIsVertex || number.AllDigits(first))
}
