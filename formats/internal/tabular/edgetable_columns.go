package tabular

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/internal/english"
	"grid3d/model"
)

// EndpointHeadings are the common headings of the source and target columns, normalised by scan.NormaliseHeading.
var EndpointHeadings = [][2]string{
	{"source", "target"}, {"from", "to"}, {"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"src", "target"},
	{"source", "destination"}, {"source", "dest"}, {"origin", "destination"}, {"parent", "child"},
	{"sourceid", "targetid"}, {"sourcenode", "targetnode"}, {"fromid", "toid"}, {"fromnode", "tonode"},
	{"fromnodeid", "tonodeid"}, {"startid", "endid"}, {"startnode", "endnode"}, {"node1", "node2"}, {"nodea", "nodeb"},
	{"vertex1", "vertex2"}, {"id1", "id2"},
}

// edgeColumns locates the edges in a table.
type edgeColumns struct {
	header                     *scan.Row // nil if there is none
	startOffset                int       // of the header, or else of the first row after any title
	sourceColumn, targetColumn int
	isInferred                 bool // neither a header nor --columns names the columns
	hasRowNames                bool // a column before the endpoints has no heading
	separatorOffset            int  // of a separator row below the header, or 0
}

// dataRows returns the rows that may be edges.
func (c edgeColumns) dataRows(rows []scan.Row) []scan.Row {
	return slices.DeleteFunc(slices.Clone(rows), func(r scan.Row) bool { return !c.isDataRow(r) })
}

func (c edgeColumns) isDataRow(r scan.Row) bool {
	// Concatenated files repeat the header.
	return r.Offset >= c.startOffset && (c.header == nil ||
		r.Offset != c.header.Offset && (c.separatorOffset == 0 || r.Offset != c.separatorOffset) &&
			!slices.Equal(r.Cells, c.header.Cells))
}

// findByHeading returns the index of the column with the first of headings that is present, or model.None.
func (c edgeColumns) findByHeading(headings ...string) int {
	for _, heading := range headings {
		if c.header != nil && c.header.FindColumn(heading) >= 0 {
			return c.header.FindColumn(heading)
		}
	}
	return model.None
}

// findEdgeColumns determines the header and the endpoint columns from sample and the options. It does not search for a
// header if hasCountHeader is true.
func findEdgeColumns(t *scan.Table, sample []scan.Row, hasCountHeader bool) edgeColumns {
	separatorOffset := 0
	if len(sample) > 2 && isSeparatorRow(sample[1]) && t.Opts.Header != "no" {
		separatorOffset, sample = sample[1].Offset, slices.Delete(slices.Clone(sample), 1, 2)
	}
	requested := strings.Split(t.Opts.Columns, ",")
	isNumber := func(column string) bool { return number.AllDigits(strings.TrimSpace(column)) }
	areIndices := len(requested) == 2 && isNumber(requested[0]) && isNumber(requested[1])
	headings := EndpointHeadings
	if len(requested) == 2 && !areIndices {
		headings = [][2]string{{scan.NormaliseHeading(requested[0]), scan.NormaliseHeading(requested[1])}}
	}
	c, found := edgeColumns{startOffset: sample[0].Offset, targetColumn: 1, isInferred: true}, false
	if !hasCountHeader {
		padShortHeader(t, sample)
		c, found = findNamedColumns(t, sample, headings)
	}
	if !hasCountHeader && !found {
		c = inferColumns(t, sample, separatorOffset > 0)
	}
	c.separatorOffset = separatorOffset
	switch {
	case areIndices:
		from, _ := strconv.Atoi(strings.TrimSpace(requested[0]))
		to, _ := strconv.Atoi(strings.TrimSpace(requested[1]))
		c.sourceColumn, c.targetColumn, c.isInferred = from-1, to-1, false
		if min(from, to) < 1 || max(from, to) > scan.MaxRowWidth(sample) {
			t.Failf(source.NoOffset, "--columns %s: the columns are numbered from 1 to %d",
				t.Opts.Columns, scan.MaxRowWidth(sample))
		}
	case len(requested) == 2 && !found:
		t.Failf(source.NoOffset, "--columns %s: no header row has both names", t.Opts.Columns)
	}
	if c.sourceColumn == c.targetColumn {
		t.Failf(source.NoOffset, "--columns %s: give two different columns", t.Opts.Columns)
	}
	return c
}

func findNamedColumns(t *scan.Table, sample []scan.Row, headings [][2]string) (c edgeColumns, found bool) {
	if t.Opts.Header == "no" {
		return c, false
	}
	for i, r := range sample[:min(len(sample), scan.MaxTitleRows)] {
		for _, names := range headings {
			c = edgeColumns{
				header: &sample[i], startOffset: r.Offset,
				sourceColumn: r.FindColumn(names[0]), targetColumn: r.FindColumn(names[1]),
			}
			if c.sourceColumn < 0 || c.targetColumn < 0 {
				continue
			}
			// A flow network may have vertices named source and target.
			if t.Opts.Header == "" && t.Opts.Columns == "" && (i > 0 || t.Delimiter == scan.WhitespaceDelimiter) &&
				c.hasRecurringEndpoint(r, sample) {
				continue
			}
			if i > 0 {
				t.Notef("skipped %s above the header on line %d", english.FormatCount(i, "row"), t.LineAt(r.Offset))
			}
			return c, true
		}
	}
	return c, false
}

// hasRecurringEndpoint reports whether an endpoint of r is also an endpoint in a different one of rows.
func (c edgeColumns) hasRecurringEndpoint(r scan.Row, rows []scan.Row) bool {
	endpoints := []string{r.Cell(c.sourceColumn), r.Cell(c.targetColumn)}
	return slices.ContainsFunc(rows, func(other scan.Row) bool {
		return !slices.Equal(other.Cells, r.Cells) &&
			(slices.Contains(endpoints, other.Cell(c.sourceColumn)) ||
				slices.Contains(endpoints, other.Cell(c.targetColumn)))
	})
}

// inferColumns selects the first two non-empty columns. A first row of words above a numeric column is a header.
func inferColumns(t *scan.Table, sample []scan.Row, hasSeparator bool) edgeColumns {
	c := edgeColumns{targetColumn: 1, isInferred: true}
	firstIndex := slices.IndexFunc(sample, func(r scan.Row) bool { return r.NonEmptyCount() > 1 })
	if firstIndex < 0 || t.Delimiter == scan.WhitespaceDelimiter && t.Opts.Header == "yes" {
		firstIndex = 0
	}
	first, below := sample[firstIndex], sample[firstIndex+1:]
	// Spreadsheets may have empty leading columns, and pandas writes its index under an empty heading.
	c.sourceColumn = slices.IndexFunc(first.Cells, func(cell string) bool { return cell != "" })
	c.targetColumn = c.sourceColumn + 1
	c.hasRowNames = c.sourceColumn == 1 && len(below) > 0 && !slices.Contains(scan.ColumnCells(below, 0), "")
	relationColumn, isTripleHeader := HasTripleHeader(sample[firstIndex:])
	isTripleHeader = isTripleHeader && t.Opts.Header != "no" && c.sourceColumn == 0
	switch {
	case t.Opts.Header == "yes", (hasSeparator || c.hasRowNames) && t.Opts.Header == "":
		c.header = &first
	case t.Opts.Header == "no" || t.Opts.Columns != "" && !number.AllDigits(t.Opts.Columns[:1]):
	case first.FindColumn("id") >= 0 && first.FindColumn("label") >= 0 && t.Opts.Columns == "":
		t.Failf(first.Offset,
			"this looks like a table of vertices, not of edges; give it to --vertices with the edge table, "+
				"or give --columns")
	case !isTripleHeader && t.Delimiter != scan.WhitespaceDelimiter && t.Opts.Columns == "" &&
		(first.FindColumn("source") < 0) != (first.FindColumn("target") < 0) && !c.hasRecurringEndpoint(first, below):
		t.Failf(first.Offset,
			"this header names only one of Source and Target; give --columns, or --header no if it is an edge")
	case isTripleHeader, c.isIndexHeader(first, below),
		!number.IsNumeric(first.Cell(c.sourceColumn)) && !number.IsNumeric(first.Cell(c.targetColumn)) &&
			(hasWordAboveNumericColumn(first, below) || c.hasHeadingLikeNames(first, below)) &&
			!c.hasRecurringEndpoint(first, below):
		c.header = &first
		t.Warnf("line %d was read as a header; if it is an edge, give --header no", t.LineAt(first.Offset))
	}
	// Leading rows of one cell are titles if a header follows or they contain spaces. Otherwise they are vertices.
	isPhrase := func(r scan.Row) bool {
		return strings.Contains(strings.Join(r.Cells, ""), " ") && t.Delimiter != scan.WhitespaceDelimiter
	}
	if firstIndex > 0 && (c.header != nil || t.Opts.Header == "" && isPhrase(sample[0])) {
		c.startOffset = first.Offset
		t.Notef("skipped %s above line %d as a title", english.FormatCount(firstIndex, "row"), t.LineAt(first.Offset))
	}
	if dataRows := c.dataRows(sample); t.Opts.Columns == "" && len(dataRows) > 0 {
		c.preferSharedIDs(dataRows)
		if isTripleHeader && relationColumn == 1 && c.targetColumn == 1 && hasSameKindOfID(dataRows[0], 0, 2) {
			c.targetColumn = 2
		}
	}
	return c
}

// hasSameKindOfID reports whether the cells of r in two columns are both words or both numbers.
func hasSameKindOfID(r scan.Row, a, b int) bool {
	return scan.IsWord(r.Cell(a)) == scan.IsWord(r.Cell(b))
}

func hasWordAboveNumericColumn(first scan.Row, below []scan.Row) bool {
	for column, cell := range first.Cells {
		cells := scan.ColumnCells(below, column)
		if !isNumberOrMissing(cell) && slices.ContainsFunc(cells, number.IsNumeric) &&
			!slices.ContainsFunc(cells, func(cell string) bool { return cell == "" || !isNumberOrMissing(cell) }) {
			return true
		}
	}
	return false
}

// hasEndpointHeadings reports whether header contains one of the pairs in EndpointHeadings.
func hasEndpointHeadings(t *scan.Table, header []string) bool {
	_, found := findNamedColumns(t, []scan.Row{{Cells: header}}, EndpointHeadings)
	return found
}

// padShortHeader prepends an empty cell to a header that is one cell short, as R and pandas write it above rows that
// begin with their names.
func padShortHeader(t *scan.Table, sample []scan.Row) {
	header, below := sample[0], sample[1:]
	hasOtherWidth := func(r scan.Row) bool { return len(r.Cells) != len(header.Cells)+1 }
	if t.Opts.Header == "no" || len(header.Cells) < 2 || len(below) == 0 || slices.ContainsFunc(below, hasOtherWidth) ||
		header.Cell(0) == "" || below[0].Cell(len(header.Cells)) == "" {
		return
	}
	names := scan.RowNames(below)
	firstByte := func(r scan.Row) string { return t.Text[r.Offset : r.Offset+1] }
	hasOnlyWords := !slices.ContainsFunc(header.Cells, number.IsNumeric)
	isQuoted := firstByte(header) == `"` && firstByte(below[0]) == `"` && number.ParseNaturals(names) != nil
	isIndented := t.Delimiter == scan.WhitespaceDelimiter && firstByte(header) == " " &&
		(firstByte(below[len(below)-1]) != " " || below[0].Cell(0) != names[0])
	switch {
	case !scan.AllDistinct(names):
		return
	case isIndented, isQuoted && (hasOnlyWords || number.IsIndexSequence(names)):
	case !hasOnlyWords || !number.IsIndexSequence(names):
		return
	case t.Opts.Columns != "" || !number.IsNumeric(below[0].Cell(1)):
	case !hasCommonID(scan.ColumnCells(below, 1), scan.ColumnCells(below, 2)):
		t.Warnf("the header is one cell short, and was taken to name the first columns; " +
			"if column 1 only numbers the rows, give --columns 2,3")
		return
	default:
		t.Warnf("the header is one cell short, so the first column was read as row numbers; " +
			"if it holds vertices, give --columns 1,2")
	}
	sample[0].Cells = append([]string{""}, header.Cells...)
}

var separatorCell = regexp.MustCompile(`^(?:[-:+=]{3,}|:-+:?|-+:|<(?:chr|dbl|int|fct|lgl|char|num)>|)$`)

// isSeparatorRow reports whether r is the row that Markdown, SQL clients and R's tibbles print below a header.
func isSeparatorRow(r scan.Row) bool {
	return !slices.ContainsFunc(r.Cells, func(cell string) bool { return !separatorCell.MatchString(cell) })
}

// ambiguousHeadings could also be ids, so they count as a header only if they differ in style from the ids below.
var ambiguousHeadings = [][2]string{
	{"u", "v"}, {"i", "j"}, {"x", "y"}, {"s", "t"}, {"head", "tail"}, {"tail", "head"}, {"start", "end"},
	{"ego", "alter"}, {"sender", "receiver"}, {"sender", "recipient"}, {"left", "right"}, {"first", "second"},
	{"row", "col"}, {"row", "column"}, {"node", "neighbor"}, {"node", "neighbour"}, {"citing", "cited"},
}

// hasHeadingLikeNames reports whether first has names such as "u v", "gene1 gene2" or "Node_A Node_B", and the ids
// below have another style.
func (c edgeColumns) hasHeadingLikeNames(first scan.Row, below []scan.Row) bool {
	from, to := scan.NormaliseHeading(first.Cell(c.sourceColumn)), scan.NormaliseHeading(first.Cell(c.targetColumn))
	if from == "" || to == "" || len(below) == 0 {
		return false
	}
	stem := from[:len(from)-1]
	isNumberedPair := scan.IsWord(stem) && strings.HasPrefix(to, stem) &&
		slices.Contains([]string{"12", "01", "ab"}, from[len(stem):]+to[len(stem):])
	isSimilar := func(r scan.Row) bool {
		id := scan.NormaliseHeading(r.Cell(c.sourceColumn))
		return isNumberedPair && strings.HasPrefix(id, stem) || len(from) == 1 && len(id) == 1 && scan.IsWord(id)
	}
	return (isNumberedPair || slices.Contains(ambiguousHeadings, [2]string{from, to})) &&
		!slices.ContainsFunc(below, isSimilar)
}

// isIndexHeader reports whether first is the "0,1" that pandas writes above columns of names.
func (c edgeColumns) isIndexHeader(first scan.Row, below []scan.Row) bool {
	hasNonWordEndpoint := func(r scan.Row) bool {
		return !scan.IsWord(r.Cell(c.sourceColumn)) || !scan.IsWord(r.Cell(c.targetColumn))
	}
	return len(below) > 0 && first.Cell(0) == "0" && number.IsIndexSequence(first.Cells) &&
		!slices.ContainsFunc(below, hasNonWordEndpoint)
}
