package source

import (
	"strconv"

	"grid3d/formats/internal/number"
)

// ParseCount parses text as the count of noun that a header declares. The result is a float, so that a count of any
// magnitude can be compared with the limits.
func (s *Source) ParseCount(offset int, text, noun string) float64 {
	if !number.AllDigits(text) {
		s.Failf(offset, "expected the number of %s, but found %s", noun, Quote(text))
		return 0
	}
	value, _ := number.Parse(text)
	return value
}

// ParseIndex parses text as a 1-based index up to n, and returns the 0-based index. noun is used in error messages.
func (s *Source) ParseIndex(offset int, text, noun string, n int) int {
	index, err := strconv.Atoi(text)
	switch {
	case text == "":
		s.Failf(offset, "a %s number is missing", noun)
	case err != nil || index < 1 || index > n:
		s.Failf(offset, "there is no %s %s: the numbers run from 1 to %d", noun, Quote(text), n)
	default:
		return index - 1
	}
	return 0
}

// CheckCount compares the actual count of noun with the one declared at headerOffset. Fewer is an error, and more a
// note.
func (s *Source) CheckCount(headerOffset int, declared float64, actual int, noun string) {
	switch {
	case float64(actual) < declared:
		s.Failf(headerOffset, "the header declares %.15g %s, but the file has %d; it may be truncated", declared, noun,
			actual)
	case float64(actual) > declared && s.Err == nil:
		s.Notef("line %d promises %.15g %s, but the file has %d; all were read",
			s.LineAt(headerOffset), declared, noun, actual)
	}
}

// ParseMatrixEntry parses cell and reports whether its value is non-zero. An empty cell is 0.
func (s *Source) ParseMatrixEntry(offset int, cell string) bool {
	if cell == "0" || cell == "" {
		return false
	}
	value, ok := number.ParseCell(cell)
	if !ok {
		s.Failf(offset, "the matrix entry %s is not a number", Quote(cell))
	}
	return value != 0
}
