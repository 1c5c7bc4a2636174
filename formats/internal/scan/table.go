// Package scan has the tokenisers that the readers share: for delimited tables, JSON, XML, and quoted or HTML text.
// Rows, values and elements carry their offset in the source, for error messages.
package scan

import (
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
)

// WhitespaceDelimiter is the delimiter that matches any run of white space.
const WhitespaceDelimiter = " "

// SampleRowCount is the number of rows that are sampled to infer the structure of a table.
const SampleRowCount = 1000

// MaxTitleRows is the number of leading rows that are searched for a header.
const MaxTitleRows = 20

// Table splits a source into rows of cells. encoding/csv is unsuitable: the delimiter may be a run of white space, and
// comments may contain unbalanced quotes.
type Table struct {
	*source.Source
	Delimiter   string
	startOffset int // after Excel's "sep=" line
	// HashRowWidth, if non-zero, is the cell count at which a line such as "#a,#b" is a row and not a comment.
	HashRowWidth int
	// KeepErrorCells treats a line that begins with a spreadsheet error, such as #DIV/0!, as a row.
	KeepErrorCells    bool
	LastHashRowOffset int // of the last row that matched HashRowWidth, or 0
	// CommentedRows are the first comments that could be rows: they have several cells, and no space after the comment
	// marker.
	CommentedRows []Row
}

// NewTable returns a table over s. The delimiter comes from the options, a "sep=" first line or detectDelimiter, in
// that order of precedence.
func NewTable(s *source.Source) *Table {
	t := &Table{Source: s, Delimiter: ParseDelimiter(s.Opts.Delimiter)}
	first, _, _ := strings.Cut(s.Text, "\n")
	declared, ok := strings.CutPrefix(strings.ToLower(strings.Trim(first, `"`)), "sep=")
	ok = ok && utf8.RuneCountInString(declared) == 1
	if ok {
		t.startOffset = len(first)
	}
	if t.Delimiter == "" && ok {
		t.Delimiter = declared
	} else if t.Delimiter == "" {
		if s.DetectedDelimiter == "" {
			s.DetectedDelimiter = detectDelimiter(s)
		}
		t.Delimiter = s.DetectedDelimiter
	}
	return t
}

// CloneTableForLookahead returns a copy of t whose errors and notes are discarded.
func (t *Table) CloneTableForLookahead() *Table {
	lookahead := *t
	lookahead.Source = t.CloneForLookahead()
	return &lookahead
}

// Rows yields each row. The Cells slice is reused between iterations.
func (t *Table) Rows() iter.Seq[Row] {
	return func(yield func(Row) bool) {
		var r Row
		for offset := t.startOffset; offset < len(t.Text) && t.CanContinue(offset); offset++ {
			offset = t.SkipBlankLines(offset)
			end := t.LineEnd(offset)
			if line := strings.TrimSpace(t.Text[offset:end]); source.IsComment(line) && !t.isHashRow(offset, line) {
				offset = end
				continue
			}
			r.Offset = offset
			if t.Delimiter == WhitespaceDelimiter {
				r.Cells, offset = AppendWords(r.Cells[:0], t.Text[offset:end]), end
			} else {
				r.Cells, offset = t.appendCells(r.Cells[:0], offset, end)
			}
			if t.Err != nil || r.NonEmptyCount() > 0 && !yield(r) {
				return
			}
		}
	}
}

var spreadsheetError = regexp.MustCompile(`^#(?:N/A|(?:DIV/0|NULL|NUM|REF|VALUE|SPILL|CALC)!|NAME\?)`)

// HasSpreadsheetError reports whether text begins with an error value such as #N/A or #REF!.
func HasSpreadsheetError(text string) bool {
	return strings.HasPrefix(text, "#") && spreadsheetError.MatchString(text)
}

func (t *Table) isHashRow(offset int, line string) bool {
	if t.KeepErrorCells && HasSpreadsheetError(line) {
		return true
	}
	unprefixed := strings.TrimLeft(line, "#%/")
	if unprefixed == "" || unprefixed[0] == ' ' || unprefixed[0] == '\t' {
		return false
	}
	cells := strings.Fields(line)
	if t.Delimiter != WhitespaceDelimiter {
		cells = strings.Split(line, t.Delimiter)
	}
	// "#1,2" is more likely an edge that was commented out.
	if len(cells) == t.HashRowWidth && strings.Trim(unprefixed, "0123456789. "+t.Delimiter) != "" {
		t.LastHashRowOffset = offset
		return true
	}
	if len(cells) > 1 && len(t.CommentedRows) < SampleRowCount {
		t.CommentedRows = append(t.CommentedRows, Row{offset, cells})
	}
	return false
}

// SampleRowCount returns copies of the first rows, at most SampleRowCount of them.
func (t *Table) SampleRows() (rows []Row) {
	const maxCells = 1 << 20
	cellCount := 0
	for r := range t.Rows() {
		rows, cellCount = append(rows, Row{r.Offset, slices.Clone(r.Cells)}), cellCount+len(r.Cells)
		if len(rows) == SampleRowCount || cellCount > maxCells && len(rows) > 2 {
			break
		}
	}
	return rows
}

// appendCells splits the row that starts at offset according to RFC 4180. rowEnd is end, unless a quoted cell spans
// several lines.
func (t *Table) appendCells(cells []string, offset, end int) (_ []string, rowEnd int) {
	for {
		rest := t.Text[offset:end]
		cell, after, more := strings.Cut(rest, t.Delimiter)
		cell = strings.TrimSpace(cell)
		if strings.HasPrefix(cell, `"`) {
			opening := offset + strings.IndexByte(rest, '"')
			closing := findClosingQuote(t.Text, opening)
			if closing < 0 {
				t.Failf(opening, "a quoted cell has no closing quote")
				return cells, end
			}
			if closing > end {
				end = t.LineEnd(closing)
			}
			var tail string
			tail, after, more = strings.Cut(t.Text[closing+1:end], t.Delimiter)
			cell = strings.TrimSpace(strings.ReplaceAll(t.Text[opening+1:closing], `""`, `"`) + tail)
			if strings.TrimSpace(tail) != "" && strings.Contains(cell, "\n") {
				t.Failf(opening, "a quoted cell has no closing quote")
			}
		}
		cells = append(cells, cell)
		if !more {
			return cells, end
		}
		offset = end - len(after)
	}
}

// IsQuoted reports whether the non-empty cell of r at the index column is in double quotes in the source.
func (t *Table) IsQuoted(r Row, column int) bool {
	line, start, end := t.Text[r.Offset:t.LineEnd(r.Offset)], 0, 0
	for _, cell := range r.Cells[:column+1] {
		index := strings.Index(line[end:], cell)
		if index < 0 {
			return strings.ContainsAny(r.Cell(column), "\"\n") // only a quoted cell differs from its source
		}
		start = end + index
		end = start + len(cell)
	}
	return strings.HasSuffix(line[:start], `"`)
}

// findClosingQuote returns the index of the quote that matches text[opening], skipping doubled quotes, or −1.
func findClosingQuote(text string, opening int) int {
	for offset := opening + 1; offset < len(text); offset++ {
		if text[offset] == '"' {
			if !strings.HasPrefix(text[offset+1:], `"`) {
				return offset
			}
			offset++
		}
	}
	return -1
}

// Row is a table row. Its cells are trimmed, and at least one is non-empty.
type Row struct {
	Offset int
	Cells  []string
}

// Cell returns the cell at the index column, or "" if that is out of range.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// NonEmptyCount returns the number of non-empty cells.
func (r Row) NonEmptyCount() (n int) {
	for _, cell := range r.Cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// FindColumn returns the index of the first cell whose normalised heading is name, or −1.
func (r Row) FindColumn(name string) int {
	return slices.IndexFunc(r.Cells, func(cell string) bool { return NormaliseHeading(cell) == name })
}

// NormaliseHeading returns the letters and digits of cell, in lower case.
func NormaliseHeading(cell string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, cell)
}

// MaxRowWidth returns the maximum number of cells in any of rows.
func MaxRowWidth(rows []Row) (width int) {
	for _, r := range rows {
		width = max(width, len(r.Cells))
	}
	return width
}

// TrimTrailingEmpty removes the trailing empty cells with which spreadsheets pad a row.
func TrimTrailingEmpty(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// IsWord reports whether a cell is neither empty nor a number.
func IsWord(cell string) bool { return cell != "" && !number.IsNumeric(cell) }

// ColumnCells returns the cell at the index column of each row.
func ColumnCells(rows []Row, column int) []string {
	cells := make([]string, len(rows))
	for i, r := range rows {
		cells[i] = r.Cell(column)
	}
	return cells
}

// RowNames returns the first cell of each row, after TrimIndexName.
func RowNames(rows []Row) []string {
	names := ColumnCells(rows, 0)
	for i, name := range names {
		names[i] = TrimIndexName(name)
	}
	return names
}

// TrimIndexName extracts the number from the "[1,]", "[,1]" and "1:" that R prints for unnamed rows and columns. It
// returns any other name unchanged.
func TrimIndexName(name string) string {
	if inner := strings.Trim(name, "[,]:"); number.AllDigits(inner) {
		return inner
	}
	return name
}

// AllDistinct reports whether cells has no duplicates.
func AllDistinct(cells []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(cells)))) == len(cells)
}

// AppendWords splits line at white space outside double quotes and appends the words. It stops at a comment, and after
// two words at the {attributes} that NetworkX writes.
func AppendWords(words []string, line string) []string {
	for line = strings.TrimSpace(line); line != ""; {
		if len(words) >= 2 && (source.IsComment(line) && !HasSpreadsheetError(line) || line[0] == '{') ||
			len(words) == 1 && strings.HasPrefix(line, "# ") {
			break
		}
		var word string
		word, line = CutWord(line)
		words = append(words, word)
	}
	return words
}

// CutWord splits the first word, which may be in double quotes, from a trimmed line.
func CutWord(line string) (word, rest string) {
	if strings.HasPrefix(line, `"`) {
		if closing := findClosingQuote(line, 0); closing > 0 {
			return strings.ReplaceAll(line[1:closing], `""`, `"`), strings.TrimSpace(line[closing+1:])
		}
	}
	end := 0
	for end < len(line) && line[end] > ' ' && line[end] < utf8.RuneSelf {
		end++ // ASCII fast path
	}
	length := strings.IndexFunc(line[end:], unicode.IsSpace)
	if length < 0 {
		return line, ""
	}
	return line[:end+length], strings.TrimSpace(line[end+length:])
}
