package vertextable

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/formats/internal/tabular"
	"grid3d/internal/english"
	"grid3d/model"
)

// columnLayout locates the data in a table.
type columnLayout struct {
	header                scan.Row // without cells if there is none
	startOffset           int      // of the first data row
	names                 []string // distinct; "" for a column that only numbers the rows
	idColumn, labelColumn int      // labelColumn may be model.None
}

func findColumns(t *scan.Table, sample []scan.Row, isVertex func(name string) bool) (c columnLayout) {
	index, hasHeader := findHeader(sample, isVertex)
	rows, headings := sample[index:], scan.Row{}
	c.startOffset = rows[0].Offset
	if index > 0 {
		t.Notef("skipped %s above line %d as a title", english.FormatCount(index, "row"), t.LineAt(c.startOffset))
	}
	if hasHeader {
		c.header, headings = rows[0], rows[0]
		if isShortHeader(rows) && findIDColumn(headings) != 0 {
			headings.Cells = append([]string{""}, headings.Cells...)
		}
		rows = rows[1:]
	} else {
		t.Notef("line %d has no id heading and starts with an id, so it was not read as a header",
			t.LineAt(c.startOffset))
		headings.Cells = make([]string, scan.MaxRowWidth(rows))
	}
	firstColumn := findFirstColumn(sample[len(sample)-1])
	if hasHeader {
		firstColumn = min(firstColumn, findFirstColumn(headings))
	}
	hasRowNumbers := hasHeader && headings.Cell(firstColumn) == "" &&
		number.IsIndexSequence(scan.ColumnCells(rows, firstColumn))
	countVertices := func(column int) int {
		return len(slices.DeleteFunc(scan.ColumnCells(rows, column), func(id string) bool { return !isVertex(id) }))
	}
	c.idColumn, c.labelColumn = findIDColumn(headings), headings.FindColumn("label")
	if c.idColumn == model.None {
		c.idColumn = firstColumn
		if hasRowNumbers && countVertices(firstColumn+1) > countVertices(firstColumn) {
			c.idColumn++
		}
	}
	var columns []model.Attribute
	for column, heading := range headings.Cells[:min(len(headings.Cells), maxColumns)] {
		name := model.MakeUniqueName(columns, cmp.Or(heading, fmt.Sprint("column ", column+1)))
		columns, c.names = append(columns, model.Attribute{Name: name}), append(c.names, name)
	}
	if hasRowNumbers && firstColumn < len(c.names) {
		c.names[firstColumn] = ""
	}
	return c
}

// maxColumns bounds the quadratic time to make the headings distinct.
const maxColumns = 1000

// readTable returns a document whose graph has a vertex for each row of s, and no edges. isVertex reports whether the
// graph that the table describes has a vertex with the given name.
func readTable(s *source.Source, isVertex func(name string) bool) (*builder.Document, error) {
	t := scan.NewTable(s)
	sample := t.SampleRows()
	if len(sample) == 0 {
		s.Failf(source.NoOffset, "the table of vertices has no rows")
		return nil, s.Err
	}
	if t.Delimiter == scan.WhitespaceDelimiter && len(sample[0].Cells) == 1 && findIDColumn(sample[0]) == 0 {
		t.Delimiter = "\t" // the ids in a single column may contain spaces
		sample = t.SampleRows()
	}
	c := findColumns(t, sample, isVertex)
	if hasEndpointHeadings(c.header) && findIDColumn(c.header) != findFirstColumn(c.header) {
		s.Failf(c.header.Offset, "this is a table of edges, not of vertices; the first column of one is the id")
	}
	if t.Delimiter != scan.WhitespaceDelimiter {
		t.HashRowWidth = len(c.header.Cells)
	}
	g := (&builder.Input{Source: s}).BeginGraph()
	converters := make([]func(string) string, len(c.names))
	for column, name := range c.names {
		if name != "" && column != c.idColumn && column != c.labelColumn {
			g.DeclareAttribute(name)
			converters[column] = tabular.NewCommaConverter(t, func(r scan.Row) []string {
				if !c.isDataRow(r) {
					return nil
				}
				return []string{r.Cell(column)}
			})
		}
	}
	var offsets []int // by vertex
	for r := range t.Rows() {
		if !c.isDataRow(r) {
			continue
		}
		if isTotalRow(t, r) && !isVertex(r.Cell(c.idColumn)) {
			s.Notef("skipped the totals on line %d", s.LineAt(r.Offset))
			continue
		}
		id := r.Cell(c.idColumn)
		switch v := g.FindOrAddVertex(r.Offset, id); {
		case id == "":
			s.Failf(r.Offset, "the id in column %d is empty", c.idColumn+1)
		case v < len(offsets):
			s.Failf(r.Offset, "the id %s is repeated; it is also on line %d", source.Quote(id), s.LineAt(offsets[v]))
		case measureWidth(r) > len(c.names):
			s.Failf(r.Offset, "the row has %d cells, but the table has %s; quote a cell that contains the delimiter",
				measureWidth(r), english.FormatCount(len(c.names), "column"))
		default:
			offsets = append(offsets, r.Offset)
			c.readRow(g, v, scan.TrimTrailingEmpty(r.Cells), converters)
		}
	}
	if s.Err != nil {
		return nil, s.Err
	}
	return g.BuildDocument(), nil
}

func (c columnLayout) isDataRow(r scan.Row) bool {
	return r.Offset >= c.startOffset && !slices.Equal(r.Cells, c.header.Cells) // concatenated files repeat the header
}

// isTotalRow reports whether r is the last row of t, and has a name such as Total followed only by numbers.
func isTotalRow(t *scan.Table, r scan.Row) bool {
	first := findFirstColumn(r)
	return strings.TrimSpace(t.Text[t.LineEnd(r.Offset):]) == "" && tabular.IsTotalHeading(r.Cell(first)) &&
		r.NonEmptyCount() > 1 && !slices.ContainsFunc(r.Cells[first+1:], scan.IsWord)
}

// readRow sets the label, attributes and coordinates of vertex v. Coordinates are attributes too, since the graph may
// have vertices without any.
func (c columnLayout) readRow(g *builder.Graph, v int, cells []string, converters []func(string) string) {
	for column, cell := range cells {
		switch name := c.names[column]; {
		case column == c.labelColumn:
			g.SetLabel(v, cell)
		case converters[column] != nil && cell != "":
			cell = converters[column](cell)
			g.SetRawAttribute(v, name, cell)
			if axis, ok := builder.ParseAxis(name); ok {
				g.SetPointCoordinate(v, axis, cell)
			}
		}
	}
}
