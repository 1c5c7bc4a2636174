package tabular

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
)

const forceEdgeListHint = "; if it does list edges, give --format edgelist"

// rowFeatures counts the sampled rows with each feature that suggests data other than edges.
type rowFeatures struct {
	rowCount, edgeCount                              int
	punctuatedCount, proseCount                      int
	fractionCount, negativeCount                     int
	loopCount, binaryCount, mixedCount, integerCount int
	sourceCodeCount                                  int      // rows with characters typical of source code
	singleIDs                                        []string // from the rows that have only one id
	pairs                                            map[[2]string]bool
	widths                                           map[int]bool
	ids                                              map[string]bool
	firstPunctuated                                  scan.Row
}

// checkPlausibleEdges records an error if the rows of sample do not resemble edges. It is for tables whose header does
// not name the endpoint columns.
func checkPlausibleEdges(t *scan.Table, c edgeColumns, sample []scan.Row) {
	f := rowFeatures{ids: map[string]bool{}, pairs: map[[2]string]bool{}, widths: map[int]bool{}}
	dataRows := c.dataRows(sample)
	for _, r := range dataRows {
		f.addRow(t, c, r)
	}
	isMajority := func(count int) bool { return 2*count > f.rowCount }
	allIDsDistinct := len(f.ids) == 2*f.edgeCount && len(sample) < scan.SampleRowCount
	mostIDsDistinct := 2*len(f.ids) > 3*f.edgeCount
	switch startOffset := sample[0].Offset; {
	case isMajority(f.proseCount) && (mostIDsDistinct || t.Delimiter == scan.WhitespaceDelimiter):
		t.Failf(startOffset, "this looks like prose, not a graph"+forceEdgeListHint+" --columns 1,2")
	case f.punctuatedCount > 0 && 3*f.punctuatedCount >= f.rowCount:
		t.Failf(f.firstPunctuated.Offset,
			"this is not a format that grid3d recognises, and as an edge list it would have "+
				"punctuation in its ids, as in %s; give --delimiter, or --format edgelist to take the ids as they are",
			source.Quote(strings.TrimSpace(t.Text[f.firstPunctuated.Offset:t.LineEnd(f.firstPunctuated.Offset)])))
	case !c.isInferred:
	case c.hasCoordinateHeadings(), isMajority(f.fractionCount) && (mostIDsDistinct || f.negativeCount+f.loopCount > 0):
		t.Failf(startOffset, "this looks like a list of coordinates or measurements, not of edges; "+
			"points go with a graph, through --points"+forceEdgeListHint)
	case 3*f.binaryCount >= 2*f.rowCount && f.rowCount > 2 && !allIDsDistinct,
		3*f.loopCount > f.rowCount && f.rowCount > 3 && len(f.pairs) < f.edgeCount && scan.MaxRowWidth(sample) > 2,
		hasZeroInEachRow(dataRows), repeatsHeadingsAsRowNames(sample):
		t.Failf(startOffset, "this looks more like a matrix or coordinates than edges; "+
			"--format matrix reports why it is not a valid matrix"+forceEdgeListHint)
	case f.edgeCount == 0 && c.header != nil && f.rowCount > 0, len(sample) == 1 && isHeaderOnly(t, sample[0]):
		t.Failf(startOffset, "this looks like a header, but no row below it has the two ids of an edge; give --columns"+
			forceEdgeListHint)
	case f.edgeCount > 0 && f.isIrregular(len(sample)-len(dataRows), mostIDsDistinct):
		t.Failf(startOffset,
			"this is not a format that grid3d recognises, and its lines are too irregular for an edge list"+
				forceEdgeListHint)
	case allIDsDistinct && f.edgeCount > 10 && !f.widths[2] && f.integerCount < f.edgeCount:
		t.Failf(startOffset, "no id is repeated in the first two columns, so this looks like a table of values; "+
			"give --columns if two others contain the ends of edges"+forceEdgeListHint)
	case allIDsDistinct && f.edgeCount > 2 && f.mixedCount == f.edgeCount:
		t.Failf(startOffset, "no id is repeated, and each row pairs a name with a number, "+
			"so this looks like a table of values"+forceEdgeListHint)
	case isMajority(f.fractionCount), isMajority(f.negativeCount) && f.loopCount > 0:
		t.Warnf("the numbers were read as ids; if they are coordinates, give the file with --points")
	}
}

func (f *rowFeatures) addRow(t *scan.Table, c edgeColumns, r scan.Row) {
	f.rowCount++
	from, to := r.Cell(c.sourceColumn), r.Cell(c.targetColumn)
	if c.isInferred && c.sourceColumn == 0 && c.targetColumn == 1 {
		from, to = rowEndpoints(r)
	}
	line := t.Text[r.Offset:t.LineEnd(r.Offset)]
	isPunctuated := func(id string) bool {
		return hasStrayPunctuation(id, t.Delimiter == scan.WhitespaceDelimiter) && !strings.Contains(line, `"`+id+`"`)
	}
	if isPunctuated(from) || isPunctuated(to) {
		f.punctuatedCount++
		if f.punctuatedCount == 1 {
			f.firstPunctuated = r
		}
	}
	if c.isInferred && (isProse(from) || isProse(to) ||
		t.Delimiter == scan.WhitespaceDelimiter && !strings.ContainsAny(line, `"{#`) && isProse(line)) {
		f.proseCount++
	}
	if strings.ContainsAny(from+to, `=\{};%`) && !strings.Contains(line, "://") {
		f.sourceCodeCount++
	}
	if from == "" || to == "" {
		f.singleIDs = append(f.singleIDs, from+to)
		return
	}
	f.pairs[[2]string{from, to}] = true
	f.widths[r.NonEmptyCount()] = true
	f.edgeCount++
	f.ids[from], f.ids[to] = true, true
	incrementIf := func(counter *int, condition bool) {
		if condition {
			*counter++
		}
	}
	incrementIf(&f.loopCount, from == to)
	incrementIf(&f.mixedCount, number.IsNumeric(from) != number.IsNumeric(to))
	incrementIf(&f.integerCount, number.AllDigits(from) && number.AllDigits(to))
	incrementIf(&f.fractionCount, number.IsFraction(from) || number.IsFraction(to))
	incrementIf(&f.negativeCount, from[0] == '-' || to[0] == '-')
	incrementIf(&f.binaryCount, isBinaryRow(r.Cells[min(c.targetColumn, len(r.Cells)):]))
}

// plainNamePattern matches a plausible name of an isolated vertex.
var plainNamePattern = regexp.MustCompile(`^[\pL\pN_][\pL\pM\pN_.'’:/ -]*$`)

// isPlainName reports whether id matches plainNamePattern and has at most 40 characters. The length is checked
// separately, because a bounded repeat of these classes takes milliseconds to compile.
func isPlainName(id string) bool {
	return utf8.RuneCountInString(id) <= 40 && plainNamePattern.MatchString(id)
}

// isIrregular reports whether the rows look like arbitrary text that contains delimiters. titleRowCount is the number
// of rows skipped before them.
func (f *rowFeatures) isIrregular(titleRowCount int, mostIDsDistinct bool) bool {
	const lowThreshold, highThreshold = 3, 10
	isolatedCount, unusualNameCount := 0, 0
	for _, id := range f.singleIDs {
		if !f.ids[id] {
			isolatedCount++
		}
		if !f.ids[id] && !isPlainName(id) {
			unusualNameCount++
		}
	}
	isMostlyIsolated := isolatedCount == len(f.singleIDs) && isolatedCount >= highThreshold &&
		isolatedCount > lowThreshold*f.edgeCount && f.rowCount < scan.SampleRowCount
	hasUnusualNames := unusualNameCount > 1 && highThreshold*unusualNameCount > f.rowCount
	isSourceCode := lowThreshold*f.sourceCodeCount >= f.rowCount && f.rowCount < scan.SampleRowCount-1
	return hasUnusualNames || titleRowCount > highThreshold || isMostlyIsolated ||
		mostIDsDistinct && (len(f.widths) > lowThreshold || isSourceCode)
}

// hasStrayPunctuation reports whether id contains fragments of another syntax: an unbalanced bracket, an operator, or a
// separator.
func hasStrayPunctuation(id string, isWord bool) bool {
	for _, pair := range []string{"()", "[]", "{}"} {
		if strings.Count(id, pair[:1]) != strings.Count(id, pair[1:]) {
			return true
		}
	}
	if id == "" {
		return false
	}
	isPlain := func(r rune) bool { return r > unicode.MaxASCII || unicode.IsLetter(r) || unicode.IsDigit(r) }
	last := id[len(id)-1:]
	return strings.Contains(";:", last) || strings.Contains(id, "->") || strings.Contains(id, " = ") ||
		isWord && (last == "," || !strings.ContainsFunc(id, isPlain))
}

// isProse reports whether text has at least five words, or at least three and sentence-ending punctuation.
func isProse(text string) bool {
	wordCount := 0
	for word := range strings.FieldsSeq(text) {
		if !strings.ContainsFunc(word, unicode.IsDigit) {
			wordCount++
		}
	}
	return wordCount >= 5 || wordCount >= 3 && strings.ContainsAny(text[len(text)-1:], ".!?")
}

// isBinaryRow reports whether at least three cells, including the first, are 0 or 1, and at most one is not.
func isBinaryRow(cells []string) bool {
	isBit := func(cell string) bool {
		value, ok := number.ParseMatrixEntry(cell)
		return ok && cell != "" && (value == 0 || value == 1)
	}
	bitCount := 0
	for _, cell := range cells {
		if isBit(cell) {
			bitCount++
		}
	}
	return bitCount >= 3 && bitCount >= len(scan.TrimTrailingEmpty(cells))-1 && isBit(cells[0])
}

// hasZeroInEachRow reports whether rows is nearly square and has a zero in each row, in more than two different
// columns, as a zero diagonal does.
func hasZeroInEachRow(rows []scan.Row) bool {
	zerosByColumn, numericRowCount := map[int]int{}, 0
	for _, r := range rows {
		if !slices.ContainsFunc(r.Cells, number.IsNumeric) {
			continue // another header row
		}
		numericRowCount++
		found := false
		for column, cell := range r.Cells {
			if value, ok := number.ParseCell(cell); ok && value == 0 {
				zerosByColumn[column]++
				found = true
			}
		}
		if !found {
			return false
		}
	}
	// Ignore a weight that is always 0.
	maps.DeleteFunc(zerosByColumn, func(_, count int) bool { return count == numericRowCount })
	return len(zerosByColumn) > 2 && numericRowCount > 2 && numericRowCount <= scan.MaxRowWidth(rows)+1
}

// repeatsHeadingsAsRowNames reports whether several headings recur, each as the only word in a row of numbers.
func repeatsHeadingsAsRowNames(rows []scan.Row) bool {
	const maxHeaderRows = 3
	return slices.ContainsFunc(rows[:min(len(rows), maxHeaderRows)], func(header scan.Row) bool {
		repeatedHeadings := map[string]bool{}
		for _, r := range rows {
			words := slices.DeleteFunc(slices.Clone(r.Cells), func(cell string) bool { return isNumberOrMissing(cell) })
			if len(words) == 1 && r.NonEmptyCount() > 2 && slices.Contains(header.Cells, words[0]) {
				repeatedHeadings[words[0]] = true
			}
		}
		return len(repeatedHeadings) > 1
	})
}

// isHeaderOnly reports whether r has only words, and more of them than an edge with a label has.
func isHeaderOnly(t *scan.Table, r scan.Row) bool {
	return t.Delimiter != scan.WhitespaceDelimiter && len(r.Cells) > 3 &&
		!slices.ContainsFunc(r.Cells, number.IsNumeric)
}

func (c edgeColumns) hasCoordinateHeadings() bool {
	if c.header == nil {
		return false
	}
	isMissing := func(name string) bool { return c.header.FindColumn(name) < 0 }
	return slices.ContainsFunc([]string{"x y z", "id x y", "lat lon", "lat lng", "lat long", "latitude longitude"},
		func(axes string) bool { return !slices.ContainsFunc(strings.Fields(axes), isMissing) })
}
