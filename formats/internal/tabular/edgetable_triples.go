package tabular

import (
	"regexp"
	"slices"

	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
)

// relationHeading matches the normalised heading of a column of relations.
var relationHeading = regexp.MustCompile(
	`^(?:(?:relation(?:ship)?|rel|predicate|pred|interaction|property|verb|edge|link)s?(?:type|kind|name|label|id)?` +
		`|type|kind|label)$`)

// abbreviatedTripleHeadings are the usual initials of head, relation, tail and of subject, predicate, object.
var abbreviatedTripleHeadings = []string{"hrt", "htr", "spo", "sro"}

// HasTripleHeader reports whether the first of rows below any title is a header such as "head relation tail": it has
// the heading of a column of relations, and none of its first three cells recurs. It returns the index of that column.
func HasTripleHeader(rows []scan.Row) (relationColumn int, ok bool) {
	for len(rows) > 0 && rows[0].NonEmptyCount() < 2 {
		rows = rows[1:]
	}
	if len(rows) < 2 || len(rows[0].Cells) < 3 {
		return 0, false
	}
	headings, initials := rows[0].Cells[:3], ""
	relationColumn = -1
	for column, cell := range headings {
		if !scan.IsWord(cell) || slices.ContainsFunc(rows[1:], func(r scan.Row) bool {
			return slices.Contains(r.Cells, cell) && !slices.Equal(r.Cells, rows[0].Cells)
		}) {
			return 0, false
		}
		initials += scan.NormaliseHeading(cell)
		if column > 0 && relationColumn < 0 && relationHeading.MatchString(scan.NormaliseHeading(cell)) {
			relationColumn = column
		}
	}
	if slices.Contains(abbreviatedTripleHeadings, initials) {
		return max(1, slices.Index([]byte(initials), 'r')), true
	}
	return relationColumn, relationColumn > 0
}

func hasCommonID(a, b []string) bool { return countCommonIDs(a, b) > 0 }

// countCommonIDs returns the number of distinct non-empty cells that are in both a and b.
func countCommonIDs(a, b []string) (count int) {
	isInA := map[string]bool{}
	for _, id := range a {
		isInA[id] = id != ""
	}
	for _, id := range b {
		if isInA[id] {
			count, isInA[id] = count+1, false
		}
	}
	return count
}

func countDistinct(cells []string) int { return countCommonIDs(cells, cells) }

// preferSharedIDs changes the endpoint columns if the first two share no id but another pair does, as in "a knows b" or
// "1,a,b".
func (c *edgeColumns) preferSharedIDs(rows []scan.Row) {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r scan.Row) bool { return r.NonEmptyCount() == 1 })
	columnCells := func(column int) []string { return scan.ColumnCells(rows, c.sourceColumn+column) }
	first, second, third := columnCells(0), columnCells(1), columnCells(2)
	if len(rows) == 0 || slices.Contains(third, "") || slices.ContainsFunc(second, isArrow) {
		return
	}
	hasNumericThird := slices.ContainsFunc(third, number.IsNumeric)
	isIndexColumn := number.IsIndexSequence(first) && len(rows) > 1 && scan.IsWord(second[0])
	switch {
	case hasCommonID(first, second):
	case hasCommonID(first, third) && !hasCommonID(second, third):
		if !hasNumericThird || areNumericEndpoints(first, third, second) {
			c.targetColumn++
		}
	case hasNumericThird:
		if !hasCommonID(first, third) && areNumericEndpoints(second, third, first) {
			c.sourceColumn, c.targetColumn = c.sourceColumn+1, c.targetColumn+1
		}
	case scan.AllDistinct(first) && (hasCommonID(second, third) || isIndexColumn && scan.AllDistinct(third)):
		c.sourceColumn, c.targetColumn = c.sourceColumn+1, c.targetColumn+1
	}
}

// areNumericEndpoints reports whether the numbers that sources and targets share are ids. Weights can equal some ids by
// coincidence, as in "user,item,rating". others is the remaining column.
func areNumericEndpoints(sources, targets, others []string) bool {
	loopCount := 0
	for i, id := range targets {
		if number.IsFraction(id) {
			return false
		} else if id == sources[i] {
			loopCount++
		}
	}
	commonCount, targetCount := countCommonIDs(sources, targets), countDistinct(targets)
	otherValues, targetValues := number.ParseNaturals(others), number.ParseNaturals(targets)
	switch {
	case 5*loopCount > len(targets) || commonCount == 0:
		return false
	case !slices.ContainsFunc(others, number.IsNumeric):
		return countDistinct(others) <= targetCount || 2*commonCount > countDistinct(sources)
	}
	// Three numeric columns are weighted edges, unless the third has no small values and is mostly ids.
	return otherValues != nil && targetValues != nil && commonCount > 2 && 2*commonCount > targetCount &&
		slices.Min(targetValues) > slices.Max(otherValues)
}
