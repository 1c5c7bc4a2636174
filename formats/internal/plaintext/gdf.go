package plaintext

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

var (
	// A spreadsheet may have quoted the first heading.
	gdfDefinition = regexp.MustCompile(`(?i)^("?)(node|edge)def\s*>`)
	gdfColumnType = regexp.MustCompile(
		`(?i)\s+(varchar|char|text|string|bool|boolean|(tiny|small|big)?int|integer|long|double|float|real|blob)` +
			`\s*(\([\d\s,]*\))?$`)
	gdfColumnDefault = regexp.MustCompile(`(?i)\s+default\s+(.*)$`)
	gdfStyleColumns  = strings.Fields(
		"color strokecolor labelcolor visible labelvisible labelsize fixed style width height image")
)

// RecogniseGDF reports whether s begins with nodedef> or edgedef>.
func RecogniseGDF(s *source.Source) bool {
	return gdfDefinition.MatchString(s.FirstLine(source.IsComment))
}

type gdfColumn struct{ name, typeName, defaultValue string }

type gdfReader struct {
	*builder.Graph
	scan.Row
	delimiter          string
	columns            []gdfColumn
	inEdges            bool
	reportedExtraCells bool

	idColumn, labelColumn, sourceColumn, targetColumn, directedColumn int // −1 if absent
}

// ReadGDF reads the node and edge tables that GUESS and Gephi write. An edge is undirected unless its "directed" column
// is true.
func ReadGDF(in *builder.Input) {
	r := gdfReader{Graph: in.BeginGraph()}
	for offset, line := range in.Lines("") {
		r.Offset = offset
		switch match := gdfDefinition.FindStringSubmatch(line); {
		case match != nil:
			r.inEdges = strings.EqualFold(match[2], "edge")
			r.readDefinition(match[1] + line[len(match[0]):])
		case source.IsComment(line) && r.isComment(line):
		case r.columns == nil:
			in.Failf(offset, `expected a line such as "nodedef>name" first, but found %s`, source.Quote(line))
		default:
			r.readRow(line)
		}
	}
	r.ResolvePendingEdges()
}

// isComment distinguishes a comment from a row that begins with a name such as #tag.
func (r *gdfReader) isComment(line string) bool {
	return r.columns == nil || len(line) == 1 || line[1] == ' ' ||
		len(r.columns) > 1 && !strings.Contains(line, r.delimiter)
}

func (r *gdfReader) readDefinition(headings string) {
	if i := strings.IndexAny(headings, ",;"); i >= 0 {
		r.delimiter = headings[i : i+1]
	} else if strings.Contains(strings.TrimSpace(headings), "\t") {
		r.delimiter = "\t"
	} else {
		r.delimiter = ","
	}
	r.splitCells(headings)
	const maxColumns = 1000 // the time per row is linear in the column count
	if len(r.Cells) > maxColumns {
		r.Failf(r.Offset, "%d columns are too many: the limit is %d", len(r.Cells), maxColumns)
	}
	r.columns = nil
	for _, heading := range r.Cells {
		var col gdfColumn
		if match := gdfColumnDefault.FindStringSubmatch(heading); match != nil {
			heading, col.defaultValue = strings.TrimSuffix(heading, match[0]), strings.Trim(match[1], `'"`)
		}
		if match := gdfColumnType.FindStringSubmatch(heading); match != nil {
			col.typeName = match[1]
		}
		col.name = strings.Trim(gdfColumnType.ReplaceAllString(heading, ""), `'"`)
		r.columns = append(r.columns, col)
	}
	r.idColumn, r.labelColumn, r.directedColumn =
		max(0, r.findColumn("name")), r.findColumn("label"), r.findColumn("directed")
	r.sourceColumn, r.targetColumn = r.findColumn("node1"), r.findColumn("node2")
	if r.sourceColumn < 0 || r.targetColumn < 0 {
		r.sourceColumn, r.targetColumn = 0, 1
	}
	if r.findColumn("name") > 0 && r.findColumn("id") == 0 { // "name" is then an ordinary attribute
		r.idColumn = 0
	}
}

func (r *gdfReader) findColumn(name string) int {
	return slices.IndexFunc(r.columns, func(col gdfColumn) bool { return strings.EqualFold(col.name, name) })
}

func (r *gdfReader) cellOrDefault(column int) string {
	if column < 0 || column >= len(r.columns) {
		return r.Cell(column)
	}
	return cmp.Or(r.Cell(column), r.columns[column].defaultValue)
}

func (r *gdfReader) readRow(line string) {
	r.splitCells(line)
	if len(scan.TrimTrailingEmpty(r.Cells)) > len(r.columns) && !r.reportedExtraCells {
		r.reportedExtraCells = true
		r.Notef("line %d has more cells than headings, and the rest were left out; quote any text that holds %q",
			r.LineAt(r.Offset), r.delimiter)
	}
	switch {
	case r.NonEmptyCount() == 0:
	case r.inEdges:
		r.readEdge()
	case r.Cell(r.idColumn) == "":
		r.Failf(r.Offset, "this node has no name")
	default:
		v := r.DeclareVertex(r.Offset, r.Cell(r.idColumn))
		r.SetLabel(v, r.cellOrDefault(r.labelColumn))
		r.setAttributes(model.VertexScope, v, r.idColumn)
	}
}

// setAttributes stores the current row on the element with the given index, except for styling and skippedColumns.
func (r *gdfReader) setAttributes(scope model.AttributeScope, index int, skippedColumns ...int) {
	for i, col := range r.columns {
		switch value := r.cellOrDefault(i); {
		case value == "" || slices.Contains(skippedColumns, i):
		case scope == model.EdgeScope && strings.EqualFold(col.name, "color"):
			r.SetScopedAttribute(scope, index, col.name, convertGDFColour(value))
		case !slices.Contains(gdfStyleColumns, strings.ToLower(col.name)):
			r.SetScopedAttribute(scope, index, col.name, value)
			r.DeclareTypeName(scope, col.name, col.typeName)
		}
	}
}

// convertGDFColour returns #rrggbb if value is "red,green,blue" in decimal, and otherwise value.
func convertGDFColour(value string) string {
	var red, green, blue uint8
	if _, err := fmt.Sscanf(value, "%d,%d,%d", &red, &green, &blue); err != nil {
		return value
	}
	return fmt.Sprintf("#%02x%02x%02x", red, green, blue)
}

func (r *gdfReader) readEdge() {
	e := builder.NamedEdge{
		Offset: r.Offset, Source: r.Cell(r.sourceColumn), Target: r.Cell(r.targetColumn), Direction: model.Undirected,
	}
	if e.Source == "" || e.Target == "" {
		r.Failf(r.Offset, "an edge needs both node1 and node2")
	}
	switch directed := r.cellOrDefault(r.directedColumn); strings.ToLower(directed) {
	case "true", "1", "yes", "directed":
		e.Direction = model.Forward
	case "false", "0", "no", "undirected", "":
	default:
		r.Failf(r.Offset, `expected true or false for "directed", but found %s`, source.Quote(directed))
	}
	r.AddNamedEdge(e)
	r.setAttributes(model.EdgeScope, r.LastEdgeIndex(), r.sourceColumn, r.targetColumn, r.directedColumn)
}

// splitCells splits line into r.Cells. Unlike in CSV, a cell may be in single or double quotes.
func (r *gdfReader) splitCells(line string) {
	r.Cells = r.Cells[:0]
	quotes := `"'` // the quote characters that may still have a closing match
	for more := true; more; {
		var cell string
		line = strings.TrimLeft(line, " ")
		if line != "" && strings.Contains(quotes, line[:1]) {
			if closing := r.findClosingQuote(line); closing > 0 {
				r.Cells = append(r.Cells, unescapeGDFCell(line[1:closing], line[:1]))
				_, line, more = strings.Cut(line[closing:], r.delimiter)
				continue
			}
			if line[0] == '"' && strings.Count(line, `"`) == 1 {
				r.Failf(r.Offset, "a quoted cell has no closing quote")
			}
			quotes = strings.Replace(quotes, line[:1], "", 1)
		}
		cell, line, more = strings.Cut(line, r.delimiter)
		r.Cells = append(r.Cells, strings.TrimSpace(cell))
	}
}

// findClosingQuote returns the index of the quote that closes the cell at the start of line, or −1. Writers rarely
// escape an apostrophe, so only a quote before a delimiter counts.
func (r *gdfReader) findClosingQuote(line string) int {
	quote, escapedQuote := line[0], -1
	for i := 1; i < len(line); i++ {
		if line[i] != quote {
			continue
		}
		switch rest := strings.TrimLeft(line[i+1:], " "); {
		case i+1 < len(line) && line[i+1] == quote && line[i-1] != '\\':
			i++
		case rest != "" && !strings.HasPrefix(rest, r.delimiter):
			if escapedQuote >= 0 && line[i-1] == r.delimiter[0] {
				return escapedQuote // the quote at i opens a later cell
			}
		case line[i-1] == '\\' && escapedQuote < 0: // unless the text ends in a backslash
			escapedQuote = i
		default:
			return i
		}
	}
	return escapedQuote
}

func unescapeGDFCell(text, quote string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, `\`+quote, quote), quote+quote, quote)
}
