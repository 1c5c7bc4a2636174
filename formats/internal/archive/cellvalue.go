package archive

import (
	"encoding/xml"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"grid3d/formats/internal/number"
)

// cellMetadata describes a cell's stored value. excelize's row iterator returns only its text.
type cellMetadata struct {
	cellPosition
	valueType  string // the attribute t: "" or "n" for a number, "b" for a boolean, "d" for an ISO 8601 date, or text
	styleID    int
	hasFormula bool
	hasValue   bool
	isZero     bool
}

// sheetIndex holds the data of a worksheet that excelize's row iterator omits.
type sheetIndex struct {
	merges   mergeMap
	cells    []cellMetadata // in document order, without the cells that are constant text
	position cellPosition   // of the last cell scanned
}

// scanRow records the start of a row. The attribute r is optional, for rows and for cells.
func (s *sheetIndex) scanRow(e xml.StartElement) {
	s.position = cellPosition{s.position.row + 1, -1}
	if row, ok := number.ParseNatural(findAttribute(e, "r")); ok && row > 0 {
		s.position.row = row
	}
}

// scanCell consumes the element e, which is a cell.
func (s *sheetIndex) scanCell(decoder *xml.Decoder, e xml.StartElement) error {
	var content struct {
		Formula *struct{} `xml:"f"`
		Inline  *struct{} `xml:"is"`
		Value   *string   `xml:"v"`
	}
	if err := decoder.DecodeElement(&content, &e); err != nil {
		return err
	}
	s.position.column++
	if column, _, err := excelize.CellNameToCoordinates(findAttribute(e, "r")); err == nil {
		s.position.column = column - 1
	}
	c := cellMetadata{cellPosition: s.position, valueType: findAttribute(e, "t"), hasFormula: content.Formula != nil}
	c.styleID, _ = number.ParseNatural(findAttribute(e, "s"))
	// Only a formula with a text result can store an empty value.
	c.hasValue = content.Inline != nil || content.Value != nil && (*content.Value != "" || c.valueType == "str")
	c.isZero = content.Value != nil && *content.Value == "0"
	if c.hasFormula || c.hasValue && c.valueType != "s" && c.valueType != "inlineStr" {
		s.cells = append(s.cells, c)
	}
	return nil
}

// checkFormulas returns an error for the first formula without a stored value. XlsxWriter stores 0 for every formula
// and sets recalculatesOnLoad, so in that case the zeros are not values either.
func (s *sheetIndex) checkFormulas(recalculatesOnLoad bool) error {
	arePlaceholders := recalculatesOnLoad &&
		!slices.ContainsFunc(s.cells, func(c cellMetadata) bool { return c.hasFormula && !c.isZero })
	for _, c := range s.cells {
		if c.hasFormula && (!c.hasValue || arePlaceholders) {
			name, _ := excelize.CoordinatesToCellName(c.column+1, c.row)
			return fmt.Errorf("cell %s has a formula with no stored value; "+
				"recalculate and save the workbook in a spreadsheet program", name)
		}
	}
	return nil
}

// valueFormatter converts stored values to text. A number format only decides whether a number is a date.
type valueFormatter struct {
	workbook      *excelize.File
	uses1904Dates bool
	isDateByStyle map[int]bool
}

// formatRow replaces the raw texts of a row by their canonical forms, and returns the cells that follow the row.
func (f *valueFormatter) formatRow(row int, texts []string, cells []cellMetadata) (remaining []cellMetadata) {
	for ; len(cells) > 0 && cells[0].row <= row; cells = cells[1:] {
		if c := cells[0]; c.row == row && c.column < len(texts) {
			texts[c.column] = f.formatValue(c, texts[c.column])
		}
	}
	return cells
}

func (f *valueFormatter) formatValue(c cellMetadata, raw string) string {
	value, isNumber := number.Parse(raw)
	switch {
	case !c.hasValue:
		return "0" // the sheet is an error, but its shape still determines its graph number
	case c.valueType == "b":
		return strconv.FormatBool(raw == "1" || raw == "true")
	case c.valueType == "d":
		return strings.TrimSuffix(strings.TrimSuffix(raw, "Z"), "T00:00:00")
	case !isNumber || c.valueType != "" && c.valueType != "n":
		return raw
	case value >= 0 && value <= maxDateSerial && f.isDateStyle(c.styleID):
		return f.formatDate(value)
	case number.AllDigits(strings.TrimPrefix(raw, "-")):
		return raw // may exceed the precision of float64
	case math.Abs(value) >= 1 && math.Abs(value) < 1e21:
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return strconv.FormatFloat(value, 'g', -1, 64) // Excel stores 1.1 as 1.1000000000000001
}

// maxDateSerial is the serial number of the day after 9999-12-31.
const maxDateSerial = 2958466

// formatDate returns a serial number in ISO 8601: a time of day, a date, or both.
func (f *valueFormatter) formatDate(serial float64) string {
	const timeLayout, millisecondsPerDay = "15:04:05.999", 24 * 60 * 60 * 1000
	days := int(serial)
	date, _ := excelize.ExcelDateToTime(float64(days), f.uses1904Dates) // fails only for a negative serial
	date = date.Add(time.Duration((serial-float64(days))*millisecondsPerDay+0.5) * time.Millisecond)
	switch {
	case days == 0:
		return date.Format(timeLayout)
	case serial == float64(days):
		return date.Format(time.DateOnly)
	}
	return date.Format(time.DateOnly + "T" + timeLayout)
}

var (
	// formatLiteral matches the parts of a number format that are not placeholders.
	formatLiteral = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]`)
	// elapsedTime matches the placeholder of a duration, such as [h], whose value stays a number of days.
	elapsedTime = regexp.MustCompile(`(?i)\[[hms]+\]`)
)

func (f *valueFormatter) isDateStyle(styleID int) bool {
	isDate, isCached := f.isDateByStyle[styleID]
	if isCached {
		return isDate
	}
	if style, err := f.workbook.GetStyle(styleID); err == nil && style.CustomNumFmt != nil {
		isDate = !elapsedTime.MatchString(*style.CustomNumFmt) &&
			strings.ContainsAny(formatLiteral.ReplaceAllString(*style.CustomNumFmt, ""), "ymdhsYMDHS")
	} else if err == nil {
		id := style.NumFmt // the built-in formats of ECMA-376, part 1, section 18.8.30
		isDate = 14 <= id && id <= 22 || 27 <= id && id <= 36 || id == 45 || id == 47 || 50 <= id && id <= 58
	}
	f.isDateByStyle[styleID] = isDate
	return isDate
}
