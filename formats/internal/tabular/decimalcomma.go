package tabular

import (
	"regexp"
	"strings"

	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
)

// commaConverter replaces decimal commas by points in a set of cells, such as a column. It examines the whole set when
// it first receives a comma.
type commaConverter struct {
	*scan.Table
	selectCells func(scan.Row) []string

	isExamined, hasDecimalCommas bool
}

// NewCommaConverter returns a function that replaces the decimal comma in a cell, if the cells that selectCells
// returns for the rows of t are numbers with decimal commas.
func NewCommaConverter(t *scan.Table, selectCells func(scan.Row) []string) func(cell string) string {
	return (&commaConverter{Table: t, selectCells: selectCells}).convert
}

// groupedInteger matches a number whose comma could separate thousands.
var groupedInteger = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}$`)

func (c *commaConverter) convert(cell string) string {
	if !strings.Contains(cell, ",") {
		return cell
	}
	if !c.isExamined {
		c.isExamined, c.hasDecimalCommas = true, c.detectDecimalCommas(cell)
	}
	if c.hasDecimalCommas {
		return strings.Replace(cell, ",", ".", 1)
	}
	return cell
}

// detectDecimalCommas reports whether all cells are numbers, and their commas cannot separate thousands. A table with
// semicolons comes from a locale with decimal commas. example is a cell with a comma, for the note.
func (c *commaConverter) detectDecimalCommas(example string) bool {
	isDecimal := c.Delimiter == ";"
	for row := range c.CloneTableForLookahead().Rows() {
		for _, cell := range c.selectCells(row) {
			if !isNumberOrMissing(cell) && isNonEntry(cell) {
				return false
			}
			isDecimal = isDecimal || strings.Contains(cell, ",") && !groupedInteger.MatchString(cell)
		}
	}
	if !isDecimal && number.IsNumeric(example) {
		c.Notef("numbers such as %s were kept as text, because the comma may mark decimals or thousands",
			source.Quote(example))
	}
	return isDecimal
}
