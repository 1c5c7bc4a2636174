package tabular

import (
	"math"
	"regexp"
	"strings"

	"grid3d/formats/internal/scan"
)

// matrixTotals locates the row and the column of a matrix that are the sums of the others.
type matrixTotals struct {
	hasTotalRow, hasTotalColumn bool
	areTotalsFirst              bool // they are the first row and column, not the last
	totalRowOffset              int
}

// totalHeading matches the normalised names that spreadsheets, R and pandas give to sums.
var totalHeading = regexp.MustCompile(`^(?:grand|row|col|column)?` +
	`(?:totals?|sums?|all|totale|totaal|totalgeneral|totalgénéral|gesamt(?:ergebnis)?|summe|somme|suma|soma|итого|` +
	`合计|总计|合計|σ|(?:in|out)?degree)$`)

// IsTotalHeading reports whether name is one that a row or column of sums has, such as Total.
func IsTotalHeading(name string) bool { return totalHeading.MatchString(scan.NormaliseHeading(name)) }

// lineSums compares one row and one column of a matrix with the sums of the others.
type lineSums struct {
	rowCount, rowOffset       int
	rowName                   string
	rowMatches, columnMatches bool
	corner                    float64 // the entry in both the row and the column
}

// removeTotals excludes from m a first or last row and column of sums. Matching sums can be a coincidence, as for a hub
// joined to a perfect matching, so it also requires a name such as Total, a grand total where the two meet, or a matrix
// that is square only without them.
func (m *matrixLayout) removeTotals(t *scan.Table) {
	const minOrder = 2
	if m.columnCount < minOrder {
		return
	}
	for _, isFirst := range []bool{false, true} {
		columnName := ""
		if m.columnNames != nil && isFirst {
			columnName = m.columnNames[0]
		} else if m.columnNames != nil {
			columnName = m.columnNames[m.columnCount-1]
		}
		isColumnNamed := IsTotalHeading(columnName)
		isLongList := len(m.dataRows) >= scan.SampleRowCount-scan.MaxTitleRows && m.columnCount < len(m.dataRows)-1
		if !isColumnNamed && (isLongList || isFirst && !IsTotalHeading(m.dataRows[0].Cell(0))) {
			continue
		}
		sums := m.computeSums(t, isFirst)
		hasBoth := sums.rowMatches && sums.columnMatches && sums.corner > 1
		totals := matrixTotals{
			hasTotalRow: sums.rowMatches && sums.rowCount > minOrder &&
				(hasBoth || IsTotalHeading(sums.rowName) || sums.rowCount == m.columnCount+1 && m.columnCount > 2),
			hasTotalColumn: sums.columnMatches && m.columnCount > minOrder &&
				(hasBoth || isColumnNamed || m.columnCount == sums.rowCount+1 && sums.rowCount > 2),
			areTotalsFirst: isFirst, totalRowOffset: sums.rowOffset,
		}
		if totals.hasTotalRow || totals.hasTotalColumn {
			m.applyTotals(totals)
			return
		}
	}
}

func (m *matrixLayout) applyTotals(totals matrixTotals) {
	m.matrixTotals = totals
	if m.isTotalRow(m.dataRows[0]) {
		m.dataRows = m.dataRows[1:]
	} else if last := len(m.dataRows) - 1; m.isTotalRow(m.dataRows[last]) {
		m.dataRows = m.dataRows[:last]
	}
	if m.hasTotalColumn {
		m.columnCount--
		m.columnNames = m.trimTotalColumn(m.columnNames)
	}
}

func (t matrixTotals) isTotalRow(r scan.Row) bool {
	return t.hasTotalRow && r.Offset == t.totalRowOffset
}

// trimTotalColumn returns cells, which has one element for each column, without the one for the totals.
func (m matrixLayout) trimTotalColumn(cells []string) []string {
	if m.hasTotalColumn && m.areTotalsFirst {
		return cells[min(1, len(cells)):]
	} else if m.hasTotalColumn {
		return cells[:min(m.columnCount, len(cells))]
	}
	return cells
}

// computeSums tests the first or the last row and column. Their common entry may be empty. Each entry may have been
// rounded to its last decimal place.
func (m matrixLayout) computeSums(t *scan.Table, isFirst bool) (sums lineSums) {
	totalIndex := m.columnCount - 1
	if isFirst {
		totalIndex = 0
	}
	values, totalRow := make([]float64, m.columnCount), make([]float64, m.columnCount)
	columnSums, roundingError, mismatchCount, totalRowMismatches := make([]float64, m.columnCount), 0.0, 0, false
	canHaveOnlyTotalRow := isFirst || m.canEndWithTotalRow(t)
	isClose := func(total, sum float64) bool {
		const maxRelativeError = 0.05
		tolerance := min(roundingError*float64(m.columnCount), maxRelativeError*math.Abs(total))
		return math.Abs(total-sum) <= tolerance+1e-9*math.Abs(total)
	}
	for row := range t.CloneTableForLookahead().Rows() {
		if row.Offset < m.dataRows[0].Offset {
			continue
		}
		entries, rowSum := scan.Row{Cells: m.entries(row)}, 0.0
		if len(scan.TrimTrailingEmpty(entries.Cells)) > m.columnCount {
			return lineSums{}
		}
		for j := range values {
			value, ok := ParseEntry(entries.Cell(j))
			if !ok {
				return lineSums{}
			}
			values[j], columnSums[j], rowSum = value, columnSums[j]+value, rowSum+value
			if point := strings.IndexAny(entries.Cell(j), ".,"); point > 0 && value != math.Trunc(value) {
				roundingError = max(roundingError, math.Pow10(point+1-len(entries.Cell(j)))/2)
			}
		}
		mismatches := !isClose(values[totalIndex], rowSum-values[totalIndex])
		if mismatches {
			mismatchCount++
		}
		if mismatchCount > 1 && !canHaveOnlyTotalRow {
			return lineSums{}
		}
		if sums.rowCount++; sums.rowCount == 1 || !isFirst {
			copy(totalRow, values)
			sums.rowOffset, sums.rowName, totalRowMismatches = row.Offset, row.Cell(0), mismatches
		}
	}
	sums.corner, sums.rowMatches = totalRow[totalIndex], true
	isCornerOmitted, hasNonZeroRow := sums.corner == 0 && totalRowMismatches && mismatchCount == 1, false
	for j, total := range totalRow {
		sums.rowMatches = sums.rowMatches && (isClose(total, columnSums[j]-total) || j == totalIndex && isCornerOmitted)
		hasNonZeroRow = hasNonZeroRow || total != 0
	}
	sums.rowMatches = sums.rowMatches && hasNonZeroRow
	sums.columnMatches = columnSums[totalIndex] != 0 && (mismatchCount == 0 || isCornerOmitted && sums.rowMatches)
	return sums
}

// canEndWithTotalRow reports whether the last line has a name such as Total, or there are more lines than columns.
func (m matrixLayout) canEndWithTotalRow(t *scan.Table) bool {
	body := strings.TrimSpace(t.Text[m.dataRows[0].Offset:])
	name, _, _ := strings.Cut(strings.TrimSpace(body[strings.LastIndexByte(body, '\n')+1:]), t.Delimiter)
	return strings.Count(body, "\n") >= m.columnCount || IsTotalHeading(name)
}

// describeTotals returns the subject of the note on the totals, or "" if there are none.
func (t matrixTotals) describeTotals() string {
	var lines []string
	if t.hasTotalRow {
		lines = append(lines, "row")
	}
	if t.hasTotalColumn {
		lines = append(lines, "column")
	}
	if lines == nil {
		return ""
	} else if t.areTotalsFirst {
		return "the first " + strings.Join(lines, " and ")
	}
	return "the last " + strings.Join(lines, " and ")
}
