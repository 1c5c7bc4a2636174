// Package number parses the numbers in graph files. Coordinates are parsed exactly.
package number

import (
	"errors"
	"math/big"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"grid3d/model"
)

var (
	errNotNumber = errors.New("is not a number")
	errFraction  = errors.New("is not a whole number, and grid points have integer coordinates")
	errRange     = errors.New("is out of range: the limit is 2^60 either side of 0")
)

// ParseCoordinate parses an integer exactly, including forms such as 3.0 and 1e3.
func ParseCoordinate(text string) (int64, error) {
	value, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		value, err = parseDecimal(strings.Replace(text, "−", "-", 1))
		if err != nil {
			return 0, err
		}
	}
	if value < -model.MaxCoordinate || value > model.MaxCoordinate {
		return 0, errRange
	}
	return value, nil
}

func parseDecimal(text string) (int64, error) {
	// The float64 only rejects exponents that would be expensive to convert to a big.Rat.
	approximate, ok := Parse(text)
	mantissa, _, _ := strings.Cut(strings.ToLower(text), "e")
	switch {
	case !ok:
		return 0, errNotNumber
	case approximate > 2*model.MaxCoordinate || approximate < -2*model.MaxCoordinate:
		return 0, errRange
	case !strings.ContainsAny(mantissa, "123456789"):
		return 0, nil
	case approximate == 0:
		return 0, errFraction
	}
	exact, ok := new(big.Rat).SetString(text)
	if !ok || !exact.IsInt() {
		return 0, errFraction
	}
	return exact.Num().Int64(), nil
}

// Parse accepts decimal notation only, so "inf", "nan" and "0x1" are not numbers. Overflow gives an infinity.
func Parse(text string) (float64, bool) {
	for i := range len(text) {
		if c := text[i]; !IsDigit(c) && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E' {
			return 0, false
		}
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil || errors.Is(err, strconv.ErrRange)
}

// ParseCell is Parse for a spreadsheet, which may use a decimal comma.
func ParseCell(text string) (float64, bool) { return Parse(ToDecimalPoint(text)) }

// ToDecimalPoint replaces the decimal comma of a number, if it has one.
func ToDecimalPoint(text string) string { return strings.Replace(text, ",", ".", 1) }

// IsNumeric reports whether ParseCell accepts the cell.
func IsNumeric(cell string) bool {
	_, ok := ParseCell(cell)
	return ok
}

// IsDigit reports whether c is an ASCII digit.
func IsDigit(c byte) bool { return '0' <= c && c <= '9' }

// AllDigits reports whether text is one or more ASCII digits.
func AllDigits(text string) bool {
	for i := range len(text) {
		if !IsDigit(text[i]) {
			return false
		}
	}
	return text != ""
}

// NormaliseName returns equal strings for names that differ only in case, Unicode form or number notation: "Zoë" and
// "ZOË", or "2" and "2.0".
func NormaliseName(name string) string {
	return Canonicalise(strings.ToLower(norm.NFKC.String(name)))
}

// Canonicalise returns the canonical decimal form of an integer, so that 7, +7, 007 and 7.0 are one id. It returns
// other text unchanged.
func Canonicalise(text string) string {
	startsWithLetter := text != "" && 'A' <= text[0] && text[0] <= 'z' // avoids allocating a parse error
	if startsWithLetter || AllDigits(text) && text[0] != '0' {
		return text
	}
	if value, err := ParseCoordinate(text); err == nil {
		return strconv.FormatInt(value, 10)
	}
	return text
}

// ParseNatural parses a count or a vertex number of at most nine digits, so that the sum or product of two cannot
// overflow.
func ParseNatural(text string) (value int, ok bool) {
	if len(text) > 9 || !AllDigits(text) {
		return 0, false
	}
	for i := range len(text) {
		value = 10*value + int(text[i]-'0')
	}
	return value, true
}

// ParseNaturals applies ParseNatural to each of words. It returns nil if any is invalid.
func ParseNaturals(words []string) []int {
	values := make([]int, len(words))
	for i, word := range words {
		value, ok := ParseNatural(word)
		if !ok {
			return nil
		}
		values[i] = value
	}
	return values
}

// IsIndexSequence reports whether cells is 0, 1, 2, … or 1, 2, 3, ….
func IsIndexSequence(cells []string) bool {
	values := ParseNaturals(cells)
	for i, value := range values {
		if value != values[0]+i {
			return false
		}
	}
	return len(values) > 0 && values[0] <= 1
}

// IsFraction reports whether cell is a number that is not an integer.
func IsFraction(cell string) bool {
	value, ok := ParseCell(cell)
	return ok && strings.ContainsAny(cell, ".,") && value < 1e15 && value != float64(int64(value))
}

// ParseBool parses true or false, case-insensitively.
func ParseBool(cell string) (value, ok bool) {
	value = strings.EqualFold(cell, "true")
	return value, value || strings.EqualFold(cell, "false")
}

// IsInfinity reports whether cell is a spelling of infinity, with or without a sign.
func IsInfinity(cell string) bool {
	cell = strings.TrimPrefix(strings.TrimPrefix(cell, "+"), "-")
	return cell == "∞" || strings.EqualFold(cell, "inf") || strings.EqualFold(cell, "infinity")
}

// ParseMatrixEntry is ParseCell for a matrix entry, which may also be true, false, empty, or R's dot for zero. An
// infinite length is no edge, so it gives 0.
func ParseMatrixEntry(cell string) (value float64, ok bool) {
	switch isTrue, isBool := ParseBool(cell); {
	case isTrue:
		return 1, true
	case isBool, cell == "0", cell == ".", cell == "", IsInfinity(cell):
		return 0, true
	}
	return ParseCell(cell)
}

// SplitTuple splits a point such as (1,2,3) into its coordinates. A missing coordinate is "".
func SplitTuple(text string) (axes [3]string) {
	copy(axes[:], strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune("(), \n", c) }))
	return axes
}
