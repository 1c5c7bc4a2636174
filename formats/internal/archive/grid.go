package archive

import (
	"slices"
	"strings"
)

// grid holds the non-empty cells of a worksheet.
type grid struct {
	rows                 []row
	minColumn, maxColumn int // the range of non-empty columns
	textBytes            int64
	merges               mergeMap
	activeMerges         []mergedCell // the merged cells that may extend to the next row
}

type row struct {
	number int // 1-based
	cells  []cell
}

type cell struct {
	column int
	text   string
}

type mergedCell struct {
	cell
	lastRow int
}

// newlineReplacer keeps each row on one line, so that line numbers equal row numbers.
var newlineReplacer = strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ")

func (g *grid) addRow(number int, texts []string) {
	var cells []cell
	for column, text := range texts {
		if text := strings.TrimSpace(text); text != "" {
			cells = append(cells, cell{column, newlineReplacer.Replace(text)})
		}
	}
	if cells == nil {
		return
	}
	cells = g.appendMergedCells(number, cells)
	for _, c := range cells {
		g.textBytes += int64(len(c.text))
	}
	if g.rows == nil || cells[0].column < g.minColumn {
		g.minColumn = cells[0].column
	}
	g.maxColumn = max(g.maxColumn, cells[len(cells)-1].column)
	g.rows = append(g.rows, row{number, cells})
}

// appendMergedCells adds to the cells of a row the merged cells that extend into it. Merged cells that start in the
// first row are multi-row headers, and are not repeated.
func (g *grid) appendMergedCells(number int, cells []cell) []cell {
	ownCells := cells
	byColumn := func(a, b cell) int { return a.column - b.column }
	g.activeMerges = slices.DeleteFunc(g.activeMerges, func(m mergedCell) bool { return m.lastRow < number })
	for _, m := range g.activeMerges {
		if _, isFilled := slices.BinarySearchFunc(ownCells, m.cell, byColumn); !isFilled {
			cells = append(cells, m.cell)
		}
	}
	for _, c := range ownCells {
		if lastRow := g.merges[cellPosition{number, c.column}]; lastRow > 0 && g.rows != nil {
			g.activeMerges = slices.DeleteFunc(g.activeMerges, func(m mergedCell) bool { return m.column == c.column })
			g.activeMerges = append(g.activeMerges, mergedCell{c, lastRow})
		}
	}
	slices.SortFunc(cells, byColumn)
	return cells
}

// estimateSize returns the approximate length of the result of formatCSV.
func (g *grid) estimateSize() int64 {
	if g.rows == nil {
		return 0
	}
	return g.textBytes + int64(len(g.rows))*int64(g.maxColumn-g.minColumn+1) + int64(g.rows[len(g.rows)-1].number)
}

// formatCSV returns the cells as CSV with the same field count in every row. delimiter is "" for a single column.
func (g *grid) formatCSV() (text, delimiter string) {
	if g.maxColumn > g.minColumn {
		delimiter = ","
	}
	var out strings.Builder
	out.Grow(int(g.estimateSize()))
	line := 1
	for _, r := range g.rows {
		out.WriteString(strings.Repeat("\n", r.number-line))
		line = r.number
		column := g.minColumn
		for _, c := range r.cells {
			out.WriteString(strings.Repeat(delimiter, c.column-column))
			column = c.column
			// In a row of several cells, a cell with a comment prefix is data, so it is quoted.
			if delimiter != "" && (strings.ContainsAny(c.text, `,"`) ||
				len(r.cells) > 1 && strings.ContainsAny(c.text[:1], "#%/")) {
				c.text = `"` + strings.ReplaceAll(c.text, `"`, `""`) + `"`
			}
			out.WriteString(c.text)
		}
		out.WriteString(strings.Repeat(delimiter, g.maxColumn-column))
	}
	return out.String(), delimiter
}
