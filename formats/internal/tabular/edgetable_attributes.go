package tabular

import (
	"fmt"
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/model"
)

// attributeColumn maps a column of an edge table to an attribute of the edges.
type attributeColumn struct {
	values *builder.Column // nil if the column is not an attribute
	commas commaConverter
}

// attributeReader stores the cells of an edge table other than the endpoints.
type attributeReader struct {
	*scan.Table
	edgeColumns
	graph           *builder.Graph
	sample          []scan.Row // data rows, after removeFillers
	columns         []attributeColumn
	names           map[string]bool
	hasDictionaries bool // rows end with the {attributes} that NetworkX writes
	hasFreeText     bool // rows end with varying numbers of words, which are not columns
}

func newAttributeReader(r *edgeTableReader, sample []scan.Row) *attributeReader {
	a := &attributeReader{
		Table: r.Table, edgeColumns: r.edgeColumns, graph: r.graph, sample: r.dataRows(sample),
		names: map[string]bool{},
	}
	widths := map[int]bool{}
	for i, row := range a.sample {
		a.sample[i].Cells, _ = r.removeFillers(r.Delimiter, slices.Clone(row.Cells))
		a.hasDictionaries = a.hasDictionaries || r.header == nil && a.findDictionary(row) != ""
		if width := len(a.sample[i].Cells); width > 2 {
			widths[width] = true
		}
	}
	a.hasFreeText = r.Delimiter == scan.WhitespaceDelimiter && r.header == nil && len(widths) > 1
	if r.header != nil {
		a.addColumns(len(r.header.Cells))
	}
	return a
}

// readRow sets the attributes of the edge that was added last.
func (a *attributeReader) readRow(row scan.Row) {
	if a.hasDictionaries {
		if dictionary := a.findDictionary(row); dictionary != "" {
			a.readDictionary(dictionary)
			return
		}
	}
	a.addColumns(len(row.Cells))
	for i, cell := range row.Cells {
		if column := &a.columns[i]; column.values != nil {
			column.values.Set(a.graph.LastEdgeIndex(), column.commas.convert(cell))
		}
	}
}

// addColumns extends a.columns to at least width elements.
func (a *attributeReader) addColumns(width int) {
	for len(a.columns) < width {
		index, column := len(a.columns), attributeColumn{}
		if name := a.chooseName(index); name != "" {
			for a.names[name] {
				name += "_"
			}
			if column.values = a.graph.FindOrAddColumn(model.EdgeScope, name); column.values != nil {
				a.names[name] = true
			}
			column.commas = commaConverter{Table: a.Table, selectCells: func(row scan.Row) []string {
				if !a.isDataRow(row) {
					return nil
				}
				row.Cells, _ = a.removeFillers(a.Delimiter, row.Cells)
				return []string{row.Cell(index)}
			}}
		}
		a.columns = append(a.columns, column)
	}
}

// chooseName returns the name of the attribute in the column at index, or "" if the column is not an attribute.
func (a *attributeReader) chooseName(index int) string {
	if index == a.sourceColumn || index == a.targetColumn {
		return ""
	}
	if a.header != nil {
		switch heading := a.header.Cell(index); {
		case strings.EqualFold(heading, model.WeightAttribute):
			return model.WeightAttribute
		case heading != "":
			return heading
		case index == 0: // the row names of R or pandas
			return ""
		}
	}
	cells := scan.ColumnCells(a.sample, index)
	isText := slices.ContainsFunc(cells, func(cell string) bool { return !isNumberOrMissing(cell) })
	switch {
	case !isText && index == max(a.sourceColumn, a.targetColumn)+1 && a.findByHeading(model.WeightAttribute) < 0:
		return model.WeightAttribute
	case a.hasFreeText:
		return ""
	case isText && !a.names["label"] && a.findByHeading("label") < 0:
		return "label"
	}
	return fmt.Sprint("column", index+1)
}

func isNumberOrMissing(cell string) bool {
	return number.IsNumeric(cell) || model.IsMissing(cell) || number.IsInfinity(cell)
}

// findDictionary returns the Python dictionary that ends the line of row, or "".
func (a *attributeReader) findDictionary(row scan.Row) string {
	line := strings.TrimSpace(a.Text[row.Offset:a.LineEnd(row.Offset)])
	for start := 1; start < len(line) && line[len(line)-1] == '}'; start++ {
		if line[start] == '{' && strings.Contains(" \t"+a.Delimiter, line[start-1:start]) &&
			(len(row.Cells) == 2 || strings.HasPrefix(row.Cell(2), "{")) && !strings.HasPrefix(row.Cell(1), "{") {
			return line[start:]
		}
	}
	return ""
}

// readDictionary sets one attribute for each item of a Python dictionary. A nested value is kept as text.
func (a *attributeReader) readDictionary(dictionary string) {
	for rest := dictionary[1 : len(dictionary)-1]; rest != ""; {
		var key, value string
		key, rest = cutTopLevel(rest, ':')
		value, rest = cutTopLevel(rest, ',')
		if constructor, argument, ok := strings.Cut(value, "("); ok && strings.HasPrefix(constructor, "np.") {
			value = strings.TrimSuffix(argument, ")") // NumPy 2 prints np.float64(2.5)
		}
		name, text := unquotePython(key), unquotePython(value)
		if text != value {
			a.graph.DeclareType(model.EdgeScope, name, model.TextAttribute)
		}
		if name != "" && value != "None" {
			a.graph.SetEdgeAttribute(name, text)
		}
	}
}

// cutTopLevel splits text at the first separator outside quotes and brackets, and trims both parts.
func cutTopLevel(text string, separator byte) (before, after string) {
	depth, quote := 0, byte(0)
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '\'' || c == '"':
			quote = c
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case c == separator && depth == 0:
			return strings.TrimSpace(text[:i]), strings.TrimSpace(text[i+1:])
		}
	}
	return strings.TrimSpace(text), ""
}

var pythonEscapes = strings.NewReplacer(`\\`, `\`, `\'`, `'`, `\"`, `"`, `\n`, "\n", `\t`, "\t")

func unquotePython(text string) string {
	if text = unquote(text); strings.Contains(text, `\`) {
		return pythonEscapes.Replace(text)
	}
	return text
}
