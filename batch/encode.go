package batch

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"grid3d/model"
)

// AppendJSON appends r to buffer as a line with one JSON object: the key graph, the columns, and error if r has one.
func (r *Row) AppendJSON(buffer []byte) []byte {
	buffer = strconv.AppendInt(append(buffer, `{"graph":`...), int64(r.Record.Number), 10)
	for i, value := range r.Values {
		buffer = append(append(append(buffer, `,"`...), r.table.columns[i].name...), `":`...)
		buffer = appendJSONValue(buffer, value)
	}
	if r.Err != nil {
		buffer = appendJSONValue(append(buffer, `,"error":`...), r.Err.Error())
	}
	return append(buffer, "}\n"...)
}

func appendJSONValue(buffer []byte, value any) []byte {
	switch value.(type) {
	case bool, int:
		return appendValue(buffer, value)
	}
	text, _ := json.Marshal(value) // every value of a field can be encoded
	return append(buffer, text...)
}

// AppendText appends r to buffer as a line such as "graph 7: planar true, tracks 3 to 4". It omits missing values.
func (r *Row) AppendText(buffer []byte) []byte {
	buffer = strconv.AppendInt(append(buffer, "graph "...), int64(r.Record.Number), 10)
	separator := ": "
	for i, value := range r.Values {
		if value != nil {
			buffer = append(append(append(buffer, separator...), r.table.columns[i].name...), ' ')
			buffer, separator = appendValue(buffer, value), ", "
		}
	}
	if r.Err != nil {
		buffer = fmt.Appendf(buffer, "%serror %q", separator, r.Err.Error())
	}
	return append(buffer, '\n')
}

// AppendGraph6 appends the graph of r to buffer as a line of graph6, unless it is malformed.
func (r *Row) AppendGraph6(buffer []byte) []byte {
	if r.Record.Err != nil {
		return buffer
	}
	return append(append(buffer, r.Record.Graph6()...), '\n')
}

// AppendCSVHeader appends the headings of [Row.AppendCSV] to buffer.
func (t *Table) AppendCSVHeader(buffer []byte) []byte {
	cells := []string{"graph"}
	for _, f := range t.columns {
		if f.kind == boundsKind {
			cells = append(cells, f.name+".lower", f.name+".upper")
		} else {
			cells = append(cells, f.name)
		}
	}
	return appendCSVRecord(buffer, append(cells, "error"))
}

// AppendCSV appends r to buffer as a CSV record. Bounds take two cells. Text that a spreadsheet would evaluate as a
// formula is prefixed with an apostrophe.
func (r *Row) AppendCSV(buffer []byte) []byte {
	cells := []string{strconv.Itoa(r.Record.Number)}
	for i, value := range r.Values {
		if b, ok := value.(Bounds); ok {
			cells = append(cells, strconv.Itoa(b.Lower), strconv.Itoa(b.Upper))
		} else if r.table.columns[i].kind == boundsKind {
			cells = append(cells, "", "")
		} else {
			cells = append(cells, formatValue(value))
		}
	}
	if cells = append(cells, ""); r.Err != nil {
		cells[len(cells)-1] = r.Err.Error()
	}
	for i, cell := range cells {
		if len(cell) > 1 && strings.Contains("=+-@\t\r", cell[:1]) { // "@" alone is the graph6 of K₁
			cells[i] = "'" + cell
		}
	}
	return appendCSVRecord(buffer, cells)
}

func appendCSVRecord(buffer []byte, cells []string) []byte {
	out := bytes.NewBuffer(buffer)
	_ = csv.NewWriter(out).WriteAll([][]string{cells}) // a bytes.Buffer cannot fail
	return out.Bytes()
}

func formatValue(value any) string { return string(appendValue(nil, value)) }

func appendValue(buffer []byte, value any) []byte {
	switch v := value.(type) {
	case nil:
		return buffer
	case bool:
		return strconv.AppendBool(buffer, v)
	case int:
		return strconv.AppendInt(buffer, int64(v), 10)
	case float64:
		return strconv.AppendFloat(buffer, v, 'g', 6, 64)
	case []string:
		return append(buffer, strings.Join(v, " ")...)
	case model.Size:
		return fmt.Appendf(buffer, "%dx%dx%d", v[0], v[1], v[2])
	default:
		return fmt.Append(buffer, v)
	}
}
