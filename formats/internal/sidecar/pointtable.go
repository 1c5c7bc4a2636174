package sidecar

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/internal/english"
	"grid3d/model"
)

// pointTable parses a table with one point per row.
type pointTable struct {
	*source.Source
	resolver *builder.VertexResolver

	idColumn    int // or model.None
	axisColumns [3]int
	hasHeader   bool
	width       int // of the header, or else of every row
}

// read calls onPoint for each row, and returns the offset of the last. A row without an id is named after the vertex
// with its index.
func (r *pointTable) read(onPoint func(offset int, name string, p model.Point)) (lastOffset int) {
	t, g, pointCount := scan.NewTable(r.Source), r.resolver.Graph, 0
	sample := t.SampleRows()
	start := r.findColumns(sample)
	hasPlainIntegers := slices.ContainsFunc(sample, func(row scan.Row) bool {
		return row.Offset >= start && number.AllDigits(r.normaliseRow(row).Cell(r.axisColumns[model.X]))
	})
	for row := range t.Rows() {
		lastOffset = row.Offset
		if row.Offset < start {
			continue
		}
		row = r.normaliseRow(row)
		if !r.hasHeader && len(row.Cells) != r.width {
			r.Failf(row.Offset,
				`expected %d values as on line %d, but found %d; write "id x y z" or "x y z" throughout`,
				r.width, r.LineAt(start), len(row.Cells))
		}
		name := row.Cell(r.idColumn)
		if r.idColumn == model.None && pointCount == g.Order() {
			r.Failf(row.Offset, "too many points: the graph has only %d vertices", pointCount)
		} else if r.idColumn == model.None {
			name = g.ID(pointCount)
		} else if value, err := number.ParseCoordinate(name); err == nil && !r.resolver.Has(name) {
			name = strconv.FormatInt(value, 10) // a numeric array is saved with ids such as 1.0
		}
		pointCount++
		onPoint(row.Offset, name, r.readPoint(row, hasPlainIntegers))
	}
	return lastOffset
}

// findColumns sets idColumn and axisColumns, from a header with x, y and z or else from the row width. It returns the
// offset where the points start.
func (r *pointTable) findColumns(sample []scan.Row) (start int) {
	for _, row := range sample[:min(len(sample), scan.MaxTitleRows)] {
		isCell := func(name string) bool { return row.FindColumn(name) >= 0 }
		if line := r.lineOf(row); !isCell("x") || !isCell("y") || !isCell("z") || bracketedAxes.MatchString(line) {
			// The header may have other delimiters than the points, as "id x y z" has above "a (1, 2, 3)".
			if words := splitWords(line); len(words) > 4 && bracketedAxes.MatchString(line) {
				row.Cells = append([]string{"id"}, words[len(words)-3:]...)
			} else if len(words) <= 4 && len(words) >= len(row.Cells) {
				row.Cells = words
			}
		}
		r.axisColumns = [3]int{row.FindColumn("x"), row.FindColumn("y"), row.FindColumn("z")}
		if slices.Min(r.axisColumns[:]) >= 0 {
			r.idColumn = slices.IndexFunc(row.Cells, func(cell string) bool {
				return scan.NormaliseHeading(cell) == "id"
			})
			for _, name := range []string{"vertex", "node", "name", "label"} {
				if r.idColumn == model.None {
					r.idColumn = row.FindColumn(name)
				}
			}
			first := slices.Min(r.axisColumns[:])
			if r.idColumn == model.None && first > 0 && r.isIDColumn(sample, row, first-1) {
				r.idColumn = first - 1
			}
			r.hasHeader, r.width = true, len(scan.TrimTrailingEmpty(row.Cells))
			return row.Offset + 1
		}
		hasTwoAxes := slices.Sorted(slices.Values(r.axisColumns[:]))[1] >= 0
		if hasTwoAxes && !slices.ContainsFunc(row.Cells, number.IsNumeric) {
			r.Failf(row.Offset, "the header has no column %c; each point needs x, y and z",
				"xyz"[slices.Index(r.axisColumns[:], model.None)])
		}
	}
	isTitle := func(row scan.Row) bool {
		hasNumber := slices.ContainsFunc(r.normaliseRow(row).Cells, number.IsNumeric)
		return !hasNumber && (row.NonEmptyCount() < 3 || !r.resolver.Has(row.Cell(0)))
	}
	for len(sample) > 1 && isTitle(sample[0]) {
		sample = sample[1:]
	}
	if len(sample) == 0 {
		return 0
	}
	first := r.normaliseRow(sample[0])
	r.width = len(first.Cells)
	const missingColumnFormat = `a coordinate column is missing: expected "id x y z" or "x y z", but found %s`
	switch _, isID := r.resolver.Graph.Index(first.Cell(0)); {
	case r.width == 2:
		r.Failf(first.Offset, missingColumnFormat, "2 values")
	case r.width == 3 && isID && scan.IsWord(first.Cell(0)):
		r.Failf(first.Offset, missingColumnFormat, "an id and 2 values")
	case r.width != 3 && r.width != 4:
		r.Failf(first.Offset, `expected "id x y z" or "x y z", but found %s`, english.FormatCount(r.width, "value"))
	}
	r.idColumn, r.axisColumns = r.width-4, [3]int{r.width - 3, r.width - 2, r.width - 1}
	return first.Offset
}

// isIDColumn reports whether column contains ids. One without a heading may be only an empty margin.
func (r *pointTable) isIDColumn(sample []scan.Row, header scan.Row, column int) bool {
	return header.Cell(column) != "" || sample[len(sample)-1].Cell(column) != ""
}

func (r *pointTable) lineOf(row scan.Row) string {
	return strings.TrimSpace(r.Text[row.Offset:r.LineEnd(row.Offset)])
}

// splitWords splits text at white space, commas and brackets.
func splitWords(text string) []string {
	return strings.FieldsFunc(text, func(c rune) bool {
		return unicode.IsSpace(c) || strings.ContainsRune(","+brackets, c)
	})
}

const (
	brackets = "()[]{}"

	coordinatePattern = `([-+−–]?\d[\d.eE+]*?)`
	triplePattern     = coordinatePattern + `[\s,;]+` + coordinatePattern + `[\s,;]+` + coordinatePattern
	idPattern         = `(.+?)`
	idEndPattern      = `(?:[\s,;:=→]|->)`
	openPattern       = `[(\[{]\s*`
	closePattern      = `\s*[)\]}]`
)

// typedRows match a point as it is typed by hand, and capture its id, which may be empty, and its coordinates. Brackets
// must enclose all three values: in accounting notation, (4) is −4.
var typedRows = []*regexp.Regexp{
	compileRow(`()` + openPattern + triplePattern + closePattern),                           // (1, 2, 3)
	compileRow(`()` + triplePattern),                                                        // 1, 2 3
	compileRow(idPattern + idEndPattern + `*` + openPattern + triplePattern + closePattern), // a = (1, 2, 3)
	compileRow(idPattern + idEndPattern + `+` + triplePattern),                              // a: 1, 2, 3
	compileRow(openPattern + idPattern + idEndPattern + `+` + triplePattern + closePattern), // (a, 1, 2, 3)
}

func compileRow(pattern string) *regexp.Regexp {
	return regexp.MustCompile(`^` + pattern + `[\s,;.]*$`)
}

// bracketedAxes matches a header such as "vertex position (x, y, z)".
var bracketedAxes = regexp.MustCompile(`(?i)` + openPattern + `[xyz](?:[\s,]+[xyz]){2}` + closePattern + `$`)

// normaliseRow splits a row with mixed delimiters, such as "a (1, 2, 3)", again. It keeps a row under a header with
// other columns than an id followed by the axes.
func (r *pointTable) normaliseRow(row scan.Row) scan.Row {
	if r.hasHeader && (r.idColumn > 0 || r.width != r.idColumn+4) {
		return row
	}
	row.Cells = scan.TrimTrailingEmpty(row.Cells)
	n := len(row.Cells)
	endsWithNumbers := n >= 3 && !slices.ContainsFunc(row.Cells[n-3:], scan.IsWord)
	if endsWithNumbers && (n == 3 || n == 4 && r.resolver.Has(row.Cells[0])) || slices.Contains(row.Cells, "") {
		return row
	}
	for _, pattern := range typedRows {
		match := pattern.FindStringSubmatch(r.lineOf(row))
		if match == nil {
			continue
		}
		if id := strings.Trim(match[1], `"`); id == "" {
			return scan.Row{Offset: row.Offset, Cells: match[2:]}
		} else if r.resolver.Has(id) || len(splitWords(id)) == 1 && !strings.Contains(id, ";") {
			return scan.Row{Offset: row.Offset, Cells: append([]string{id}, match[2:]...)}
		}
	}
	isDelimiter := func(c rune) bool { return unicode.IsSpace(c) || c == ',' }
	if words := strings.FieldsFunc(strings.Join(row.Cells, " "), isDelimiter); !endsWithNumbers && !r.hasHeader &&
		len(words) >= 3 {
		row.Cells = words
	}
	return row
}

// ambiguousThousands matches a number such as 1.000, which is 1 or 1000 depending on the locale.
var ambiguousThousands = regexp.MustCompile(`^-?[1-9]\d{0,2}[.,]000$`)

// readPoint parses the coordinates in row. hasPlainIntegers is true if some coordinates in the file have no decimal
// places.
func (r *pointTable) readPoint(row scan.Row, hasPlainIntegers bool) (p model.Point) {
	for axis, column := range r.axisColumns {
		text := row.Cell(column)
		value, err := number.ParseCoordinate(strings.Replace(text, ",", ".", 1))
		switch {
		case text == "":
			r.Failf(row.Offset, "the %c coordinate is missing", "xyz"[axis])
		case err != nil:
			r.Failf(row.Offset, "the coordinate %s %v", source.Quote(text), err)
		case hasPlainIntegers && strings.HasSuffix(text, "000") && ambiguousThousands.MatchString(text):
			r.Failf(row.Offset, "%s could be %d or %d; write it without a separator",
				source.Quote(text), value, 1000*value)
		}
		p[axis] = value
	}
	return p
}
