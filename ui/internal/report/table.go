package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"grid3d/algos"
	"grid3d/algos/verify"
	"grid3d/internal/atomicfile"
	"grid3d/model"
)

// Row holds one construction's results in a comparison.
type Row struct {
	Name, Title, Group string
	verify.Measures
	FaultCount  int64
	Elapsed     time.Duration
	Legibility  *verify.Legibility // nil if it was not measured
	PromisedBox model.Size         // zero if there is none
	Member                         // zero unless the comparison is over a range
}

// Member identifies one graph of a family with a range.
type Member struct {
	Family                 string // such as "gen:path:7"
	VertexCount, EdgeCount int
}

// NewRow returns the row for r. It keeps no reference to the drawing.
func NewRow(r *algos.Result) Row {
	c := r.Construction
	return Row{
		c.Name, c.Title, c.Group, r.Measures, r.Report.FaultCount, r.Elapsed, r.Legibility, r.Promise.Box, Member{},
	}
}

// The names of the row of a drawing that no construction of the comparison made.
const (
	GivenRowName  = "as-given"
	EditedRowName = "as-edited"
)

const ownDrawingGroup = "Your drawing"

// NewOwnRow returns the row with the given name for r, a result of algos.MeasureDrawing.
func NewOwnRow(name string, r *algos.Result) Row {
	row := NewRow(r)
	row.Name, row.Title, row.Group = name, ownDrawingGroup, ownDrawingGroup
	return row
}

// ColumnNames returns the column names, in the order of FormatCells.
func ColumnNames() []string {
	return []string{
		"construction", "box", "volume", "aspect ratio", "bends", "tracks", "faults", "time (ms)",
		"stress", "gap", "angle",
	}
}

// FormatCells returns the text of each column of r.
func (r Row) FormatCells() []string {
	stress, gap, angle := formatLegibility(r.Legibility)
	return []string{
		r.Name, r.Box.String(), r.Volume.String(), strconv.FormatFloat(r.AspectRatio, 'f', 1, 64),
		strconv.Itoa(r.Bends), strconv.Itoa(r.Tracks), strconv.FormatInt(r.FaultCount, 10),
		strconv.FormatFloat(r.Elapsed.Seconds()*1000, 'f', 1, 64), stress, gap, angle,
	}
}

// listHeadings returns the ColumnNames, and those of appendMemberCells if rows are over a range.
func listHeadings(rows []Row) []string {
	if len(rows) == 0 || rows[0].Family == "" {
		return ColumnNames()
	}
	return append(ColumnNames(), "promised volume", "vertices", "family")
}

// appendMemberCells appends the cells that a row has only in a comparison over a range.
func (r Row) appendMemberCells(cells []string) []string {
	if r.Family == "" {
		return cells
	}
	promised := ""
	if r.PromisedBox != (model.Size{}) {
		promised = r.PromisedBox.Volume().String()
	}
	return append(cells, promised, strconv.Itoa(r.VertexCount), r.Family)
}

var longNumberPattern = regexp.MustCompile(`\d{10,}(\.\d+)?`)

// AbbreviateNumbers rewrites each number of ten or more digits in cell in the form 1.5e22.
func AbbreviateNumbers(cell string) string {
	return longNumberPattern.ReplaceAllStringFunc(cell, func(digits string) string {
		value, _ := strconv.ParseFloat(digits, 64)
		return strings.NewReplacer("e+0", "e", "e+", "e").Replace(strconv.FormatFloat(value, 'e', 1, 64))
	})
}

// formatPrintedCells is FormatCells with numbers abbreviated if every side of the box exceeds maxExactSide, because
// such a row would not fit a page.
func (r Row) formatPrintedCells() []string {
	const maxExactSide = 1 << 20
	cells := r.appendMemberCells(r.FormatCells())
	if min(r.Box[0], r.Box[1], r.Box[2]) > maxExactSide {
		for i, cell := range cells {
			cells[i] = AbbreviateNumbers(cell)
		}
	}
	return cells
}

// tableWriters maps a file extension to its writer. The cells hold only catalogue names, valid families and numbers,
// never user text, so nothing is escaped.

var tableWriters = map[string]func(io.Writer, []Row) error{".csv": writeCSV, ".tex": writeLaTeX}

// CheckTablePath returns an error if SaveTable does not support the extension of path.
func CheckTablePath(path string) error {
	if tableWriters[strings.ToLower(filepath.Ext(path))] == nil {
		return fmt.Errorf("%s: unsupported table extension; expected .csv or .tex", path)
	}
	return nil
}

// SaveTable writes the rows as CSV or as a LaTeX table, by the path's extension.
func SaveTable(path string, rows []Row) error {
	if err := CheckTablePath(path); err != nil {
		return err
	}
	write := tableWriters[strings.ToLower(filepath.Ext(path))]
	return atomicfile.Write(path, func(w io.Writer) error { return write(w, rows) })
}

// WriteTable writes rows as a text table, with names left-aligned and numbers right-aligned.
func WriteTable(w io.Writer, rows []Row) error {
	lines, nameWidth := [][]string{listHeadings(rows)}, len(ColumnNames()[0])
	for _, row := range rows {
		lines, nameWidth = append(lines, row.formatPrintedCells()), max(nameWidth, len(row.Name))
	}
	table := tabwriter.NewWriter(w, 0, 0, 0, ' ', tabwriter.AlignRight)
	for _, cells := range lines {
		fmt.Fprintf(table, "%-*s\t  %s\t\n", nameWidth, cells[0], strings.Join(cells[1:], "\t  "))
	}
	return table.Flush()
}

func writeCSV(w io.Writer, rows []Row) error {
	records := [][]string{listHeadings(rows)}
	for _, row := range rows {
		cells := row.appendMemberCells(row.FormatCells())
		cells[1] = strings.ReplaceAll(cells[1], "×", "x") // plain ASCII opens in any spreadsheet
		records = append(records, cells)
	}
	return csv.NewWriter(w).WriteAll(records)
}

func writeLaTeX(w io.Writer, rows []Row) error {
	// At the default font size and column spacing, the table is wider than the text of the article class.
	headings := listHeadings(rows)
	for i, heading := range headings {
		if first, second, hasSpace := strings.Cut(heading, " "); hasSpace {
			headings[i] = `\shortstack[r]{` + first + `\\` + second + `}`
		}
	}
	lines := []string{
		`{\scriptsize\setlength{\tabcolsep}{2pt}%`,
		`\begin{tabular}{@{}l` + strings.Repeat("r", len(headings)-1) + `@{}}`,
		`\hline`, strings.Join(headings, " & ") + ` \\`, `\hline`,
	}
	for _, row := range rows {
		cells := row.formatPrintedCells()
		cells[0] = `\texttt{` + cells[0] + `}`
		cells[1] = "$" + strings.NewReplacer("×", `{\times}`, "e", `\mathrm{e}`).Replace(cells[1]) + "$"
		lines = append(lines, strings.Join(cells, " & ")+` \\`)
	}
	_, err := fmt.Fprintln(w, strings.Join(append(lines, `\hline`, `\end{tabular}}`), "\n"))
	return err
}
