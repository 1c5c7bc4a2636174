package archive

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"grid3d/internal/budget"
	"grid3d/internal/limits"
)

const workbookPath = "xl/workbook.xml"

// IsWorkbook reports whether the members of a zip archive form an .xlsx workbook.
func IsWorkbook(members []Member) bool {
	return slices.ContainsFunc(members, func(m Member) bool { return m.Name == workbookPath })
}

// Sheet is a non-empty worksheet, converted to text for the table readers.
type Sheet struct {
	Name   string
	Hidden bool
	// Text has one line for each row, starting at row 1. Leading empty columns are omitted.
	Text string
	// Delimiter is "" if the sheet has one column. Each cell is then a line of text.
	Delimiter string
	// Err is non-nil if a formula has no stored value. It does not affect the other sheets.
	Err error
}

// ReadSheets returns the non-empty sheets of archive, with stored cell values. members is the result of ListMembers.
func ReadSheets(x *Extractor, archive string, members []Member) (sheets []Sheet, err error) {
	index, err := indexWorkbook(x, members)
	if err != nil {
		return nil, err
	}
	defer func() {
		if recover() != nil { // excelize does not validate the indices in a file
			sheets, err = nil, errors.New("the workbook is corrupt")
		}
	}()
	// With equal limits, excelize keeps everything in memory and writes no temporary file.
	workbook, err := excelize.OpenReader(strings.NewReader(archive),
		excelize.Options{UnzipSizeLimit: limits.MaxBytes, UnzipXMLSizeLimit: limits.MaxBytes})
	if err != nil {
		return nil, fmt.Errorf("the workbook is corrupt: %w", err)
	}
	defer workbook.Close() //nolint:errcheck // read-only
	formatter := &valueFormatter{workbook, index.uses1904Dates, map[int]bool{}}
	for _, name := range workbook.GetSheetList() {
		sheet, err := readSheet(x, formatter, name, index.findSheet(name))
		if err != nil {
			return nil, fmt.Errorf("sheet %q: %w", name, err)
		}
		if sheet.Text != "" {
			sheet.Err = index.findSheet(name).checkFormulas(index.recalculatesOnLoad)
			sheets = append(sheets, sheet)
		}
	}
	return sheets, nil
}

func readSheet(x *Extractor, formatter *valueFormatter, name string, index *sheetIndex) (Sheet, error) {
	rows, err := formatter.workbook.Rows(name)
	if err != nil {
		return Sheet{}, err
	}
	g, metadata := grid{merges: index.merges}, index.cells
	for number := 1; rows.Next(); number++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return Sheet{}, fmt.Errorf("row %d: %w", number, err)
		}
		metadata = formatter.formatRow(number, cells, metadata)
		g.addRow(number, cells)
		if g.estimateSize() > x.RemainingBytes {
			return Sheet{}, ErrTooLarge
		}
		if err := budget.Poll(x.Ctx); err != nil {
			return Sheet{}, err
		}
	}
	if err := rows.Close(); err != nil {
		return Sheet{}, err
	}
	x.RemainingBytes -= g.estimateSize()
	isVisible, err := formatter.workbook.GetSheetVisible(name)
	sheet := Sheet{Name: name, Hidden: !isVisible}
	sheet.Text, sheet.Delimiter = g.formatCSV()
	return sheet, err
}

// cellPosition is a 1-based row and a 0-based column.
type cellPosition struct{ row, column int }

// mergeMap maps the top-left position of each merged cell to its last row.
type mergeMap map[cellPosition]int

// workbookIndex validates a workbook and indexes its cells before excelize opens it. excelize would allocate the
// sizes that the archive declares, silently truncate a corrupt sheet, and find merged cells only by creating every cell
// that they cover.
type workbookIndex struct {
	*Extractor
	relationshipIDs map[string]string      // by sheet name
	sheetFiles      map[string]string      // by relationship id
	sheets          map[string]*sheetIndex // by sheet file

	uses1904Dates, recalculatesOnLoad bool
}

func indexWorkbook(x *Extractor, members []Member) (*workbookIndex, error) {
	checkPrefix := x.CheckPrefix
	defer func() { x.CheckPrefix = checkPrefix }()
	x.CheckPrefix = func(string) error { return nil } // a workbook may contain images
	index := &workbookIndex{
		Extractor: x, relationshipIDs: map[string]string{}, sheetFiles: map[string]string{},
		sheets: map[string]*sheetIndex{},
	}
	for _, m := range members {
		content, err := m.ReadContent()
		isSheet := path.Dir(m.Name) == "xl/worksheets" && path.Ext(m.Name) == ".xml"
		if err == nil && (isSheet || m.Name == workbookPath || m.Name == "xl/_rels/workbook.xml.rels") {
			err = index.scanXML(path.Base(m.Name), content)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", m.Name, err)
		}
	}
	return index, nil
}

func (w *workbookIndex) findSheet(name string) *sheetIndex {
	return cmp.Or(w.sheets[w.sheetFiles[w.relationshipIDs[name]]], &sheetIndex{})
}

func (w *workbookIndex) scanXML(file, content string) error {
	decoder := xml.NewDecoder(strings.NewReader(content))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	sheet := &sheetIndex{merges: mergeMap{}}
	w.sheets[file] = sheet
	for budget.Poll(w.Ctx) == nil {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("the workbook is corrupt: %w", err)
		}
		switch e, _ := token.(xml.StartElement); e.Name.Local {
		case "sheet":
			w.relationshipIDs[findAttribute(e, "name")] = findAttribute(e, "id")
		case "Relationship":
			w.sheetFiles[findAttribute(e, "Id")] = path.Base(findAttribute(e, "Target"))
		case "mergeCell":
			sheet.addMerge(findAttribute(e, "ref"))
		case "workbookPr": // an extension list may have a second one
			w.uses1904Dates = w.uses1904Dates || isAttributeTrue(e, "date1904")
		case "calcPr":
			w.recalculatesOnLoad = isAttributeTrue(e, "fullCalcOnLoad")
		case "row":
			sheet.scanRow(e)
		case "c":
			if err := sheet.scanCell(decoder, e); err != nil {
				return fmt.Errorf("the workbook is corrupt: %w", err)
			}
		}
	}
	return budget.Poll(w.Ctx)
}

func (s *sheetIndex) addMerge(cellRange string) {
	first, last, _ := strings.Cut(cellRange, ":")
	column, firstRow, firstErr := excelize.CellNameToCoordinates(first)
	_, lastRow, lastErr := excelize.CellNameToCoordinates(last)
	if firstErr != nil || lastErr != nil || lastRow <= firstRow {
		return
	}
	s.merges[cellPosition{firstRow, column - 1}] = lastRow
}

func isAttributeTrue(e xml.StartElement, name string) bool {
	value := findAttribute(e, name)
	return value == "1" || value == "true"
}

func findAttribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
