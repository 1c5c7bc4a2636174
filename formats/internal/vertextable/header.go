// Package vertextable reads a table with one row per vertex, such as Gephi's nodes.csv, and joins it to a graph by id.
package vertextable

import (
	"regexp"
	"slices"
	"strings"

	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/formats/internal/tabular"
	"grid3d/model"
)

// idHeadings are the normalised headings of an id column, in order of precedence.
var idHeadings = []string{"id", "nodeid", "vertexid", "node", "vertex"}

func findIDColumn(header scan.Row) int {
	for _, heading := range idHeadings {
		if column := header.FindColumn(heading); column >= 0 {
			return column
		}
	}
	return model.None
}

func findFirstColumn(r scan.Row) int {
	return slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" })
}

func measureWidth(r scan.Row) int { return len(scan.TrimTrailingEmpty(r.Cells)) }

// findHeader returns the index of the header in the non-empty sample, or of the first data row if hasHeader is false.
// The header has an id heading, or else is the widest row above the first that starts with a vertex.
func findHeader(sample []scan.Row, isVertex func(name string) bool) (index int, hasHeader bool) {
	for i, r := range sample[:min(len(sample), scan.MaxTitleRows)] {
		first := findFirstColumn(r)
		isWidest := i == 0 || measureWidth(r) > measureWidth(sample[index])
		isData := isVertex(r.Cell(first)) || number.IsNumeric(r.Cell(first))
		switch isTitle := r.NonEmptyCount() == 1 && scan.MaxRowWidth(sample[i+1:]) > len(r.Cells); {
		case findIDColumn(r) >= 0 && (isWidest || !isData) && (!isTitle || len(sample[i+1].Cells) == 1):
			return i, true
		case isData && (i == 0 || isWidest && sample[index].NonEmptyCount() == 1 && !isShortHeader(sample[i-1:])):
			return i, false
		case isData:
			return index, true
		case isWidest:
			index = i
		}
	}
	return index, true
}

// isShortHeader reports whether every row is one cell longer than rows[0], the header that R writes above row names.
func isShortHeader(rows []scan.Row) bool {
	hasOtherWidth := func(r scan.Row) bool { return len(r.Cells) != len(rows[0].Cells)+1 }
	return len(rows) > 1 && len(rows[0].Cells) > 1 && !slices.ContainsFunc(rows[1:], hasOtherWidth)
}

var (
	// vertexNamePattern matches the name of a file or sheet that says that it lists vertices.
	vertexNamePattern = regexp.MustCompile(`(?i)(node|vertex|vertice)s?[ _-]?(list|table)?([^/:a-z][^/:]*)?$`)
	// rolePattern matches the parts in which the names of a vertex table and its edge table differ.
	rolePattern = regexp.MustCompile(`(?i)(node|vertex|vertice|edge|link|arc)s?[ _-]?(list|table)?|(\.\w+)+$`)
)

// Recognise reports whether s, which has no format's signature, is a table of vertices and not of edges. It has no
// endpoint headings, and either name, that of the file or sheet, or an id heading says that it lists vertices.
func Recognise(s *source.Source, name string) bool {
	sample := scan.NewTable(s.CloneForLookahead()).SampleRows()
	if len(sample) < 2 || slices.ContainsFunc(sample[:min(len(sample), scan.MaxTitleRows)], hasEndpointHeadings) {
		return false
	}
	index, hasHeader := findHeader(sample, func(string) bool { return false })
	header, rows, idColumn := sample[index], sample[index+1:], findIDColumn(sample[index])
	switch isNamed := vertexNamePattern.MatchString(name) && !strings.Contains(strings.ToLower(name), "edge"); {
	case !hasHeader || idColumn < 0:
		first := findFirstColumn(sample[len(sample)-1]) // path-9-nodes.txt is an edge list
		return isNamed && scan.AllDistinct(scan.ColumnCells(rows, first)) &&
			(hasHeader || !hasCommonValue(sample[index:], first, first+1))
	case isNamed || header.FindColumn("label") >= 0:
		return true
	}
	// An edge table with unknown headings, such as "id,u,v" or "node,neighbour", has a name in two adjacent columns.
	isNumbered := !scan.IsWord(sample[len(sample)-1].Cell(idColumn))
	return !hasCommonValue(rows, idColumn+1, idColumn+2) && (isNumbered && idColumn == header.FindColumn("id") ||
		!hasCommonValue(rows, idColumn, idColumn+1))
}

func hasEndpointHeadings(r scan.Row) bool {
	return slices.ContainsFunc(tabular.EndpointHeadings, func(headings [2]string) bool {
		return r.FindColumn(headings[0]) >= 0 && r.FindColumn(headings[1]) >= 0
	})
}

func hasCommonValue(rows []scan.Row, column, otherColumn int) bool {
	others := scan.ColumnCells(rows, otherColumn)
	return slices.ContainsFunc(rows, func(r scan.Row) bool {
		return r.Cell(column) != "" && slices.Contains(others, r.Cell(column))
	})
}

// IsPair reports whether two names of files or sheets differ only as "2024/nodes.csv" and "2024/edges.csv" do.
func IsPair(tableName, graphName string) bool {
	return strings.EqualFold(rolePattern.ReplaceAllString(tableName, ""), rolePattern.ReplaceAllString(graphName, ""))
}
