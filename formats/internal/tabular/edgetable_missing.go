package tabular

import (
	"slices"
	"strings"
	"unicode"

	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// idStyle describes how a table writes its ids, which decides whether a token such as NA can be one.
type idStyle struct {
	areQuoted, areNumeric bool // true of every sampled id that is not a missing-value token
}

func inferIDStyle(t *scan.Table, c edgeColumns, rows []scan.Row) idStyle {
	idCount, quotedCount, numericCount := 0, 0, 0
	for _, row := range rows {
		for _, column := range []int{c.sourceColumn, c.targetColumn} {
			if id := row.Cell(column); !model.IsMissing(id) {
				idCount++
				if number.IsNumeric(id) {
					numericCount++
				} else if t.IsQuoted(row, column) {
					quotedCount++
				}
			}
		}
	}
	return idStyle{
		areQuoted:  quotedCount > 0 && quotedCount+numericCount == idCount,
		areNumeric: idCount > 0 && numericCount == idCount,
	}
}

// readEndpoint returns the id in a column of row, or "" if it is missing. A token such as NA or None is an id only if
// it is written like the other ids.
func (r *edgeTableReader) readEndpoint(row scan.Row, column int) string {
	id := row.Cell(column)
	switch {
	case scan.HasSpreadsheetError(id) && strings.ContainsAny(id[len(id)-1:], "!?"):
		return ""
	case id == "" || !model.IsMissing(id):
		return id
	case strings.ContainsFunc(id, func(c rune) bool { return !unicode.IsLetter(c) }): // such as #N/A
		return ""
	case !r.IsSheet() && r.IsQuoted(row, column):
		return id
	case r.ids.areQuoted || r.ids.areNumeric:
		return ""
	}
	if !r.reportedMissingToken {
		r.reportedMissingToken = true
		r.Warnf("%s on line %d was read as a vertex; if it is a missing value, leave the cell empty",
			source.Quote(id), r.LineAt(row.Offset))
	}
	return id
}

// maxUnsplitRows limits the memory and time of checkUnsplitRows.
const maxUnsplitRows = 1000

// recordUnsplitRow keeps row for checkUnsplitRows if it is one unquoted cell that contains another delimiter.
func (r *edgeTableReader) recordUnsplitRow(row scan.Row) {
	if len(row.Cells) == 1 && len(r.unsplitRows) < maxUnsplitRows && r.Opts.Delimiter == "" &&
		strings.ContainsAny(row.Cells[0], scan.DelimiterCandidates+" ") && !r.IsQuoted(row, 0) {
		r.unsplitRows = append(r.unsplitRows, scan.Row{Offset: row.Offset, Cells: slices.Clone(row.Cells)})
	}
}

// checkUnsplitRows rejects a table whose delimiter changes, as in concatenated files: a row of one cell contains a
// vertex and a delimiter that no endpoint contains.
func (r *edgeTableReader) checkUnsplitRows(sample []scan.Row) {
	if r.unsplitRows == nil {
		return
	}
	for delimiter := range strings.SplitSeq(scan.DelimiterCandidates+" ", "") {
		if slices.ContainsFunc(sample, func(row scan.Row) bool {
			return len(row.Cells) > 1 && strings.Contains(row.Cell(r.sourceColumn)+row.Cell(r.targetColumn), delimiter)
		}) {
			continue
		}
		for _, row := range r.unsplitRows {
			parts := strings.Split(row.Cells[0], delimiter)
			if len(parts) > 1 && slices.ContainsFunc(parts[:2], func(id string) bool {
				_, isVertex := r.graph.Builder.Find(strings.TrimSpace(id))
				return isVertex
			}) {
				r.Failf(row.Offset, "this line is delimited by %q, but others by %q; use one delimiter, "+
					"or give --delimiter to read the line as one id", delimiter, r.Delimiter)
			}
		}
	}
}
