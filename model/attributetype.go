package model

import (
	"math"
	"strconv"
	"strings"
)

// AttributeType is the type of all the values of an Attribute.
type AttributeType uint8

// The types of attribute.
const (
	TextAttribute    AttributeType = iota
	BooleanAttribute               // "true" or "false"
	IntegerAttribute               // decimal, within int64
	RealAttribute                  // as strconv.ParseFloat reads it, including infinities
)

// String returns "text", "boolean", "integer" or "real".
func (t AttributeType) String() string { return [...]string{"text", "boolean", "integer", "real"}[t] }

// Union returns the narrowest type that represents the values of both t and other.
func (t AttributeType) Union(other AttributeType) AttributeType {
	if t == other || min(t, other) == IntegerAttribute {
		return max(t, other)
	}
	return TextAttribute
}

// IsMissing reports whether text is empty, or is a token that data tools write for a missing value, such as NA, NaN,
// null or None. In a boolean or numeric attribute such a token is stored as "". A text attribute keeps it, because NA
// is also a country code.
func IsMissing(text string) bool {
	switch strings.TrimSpace(text) {
	case "", "NA", "na", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NAN", "-nan", "null", "Null", "NULL", "None",
		"none", "NONE", `\N`:
		return true
	}
	return false
}

// InferType sets the type of a to the narrowest one that keeps distinct values distinct, and normalises the values in
// place. 007 is text, and so is 3.1 in a column with 3.10. An attribute named weight is numeric in any notation.
func (a *Attribute) InferType() {
	if !strings.EqualFold(a.Name, WeightAttribute) || !a.ConvertTo(IntegerAttribute) && !a.ConvertTo(RealAttribute) {
		a.ConvertTo(a.findNarrowestType())
	}
}

func (a *Attribute) findNarrowestType() AttributeType {
	var counts [RealAttribute + 1]int
	hasRedundantSign := false
	for value := range a.presentValues {
		t := classifyValue(*value)
		if t == TextAttribute {
			return TextAttribute
		}
		counts[t]++
		hasRedundantSign = hasRedundantSign || (*value)[0] == '+' || *value == "-0"
	}
	switch isNumeric := counts[IntegerAttribute]+counts[RealAttribute] > 0; {
	case isNumeric == (counts[BooleanAttribute] > 0): // both kinds of value, or no value
	case !isNumeric:
		return BooleanAttribute
	case counts[RealAttribute] > 0 && !a.hasEqualNumbers():
		return RealAttribute
	case counts[RealAttribute] == 0 && !hasRedundantSign: // +441632960000 is a telephone number
		return IntegerAttribute
	}
	return TextAttribute
}

// classifyValue returns the narrowest type of the non-empty value. Leading zeros, or an integer beyond int64, mark an
// identifier, which is text.
func classifyValue(value string) AttributeType {
	if strings.EqualFold(value, "true") || strings.EqualFold(value, "false") {
		return BooleanAttribute
	}
	digits, t := strings.TrimLeft(value, "+-"), RealAttribute
	if len(digits) > 1 && digits[0] == '0' && '0' <= digits[1] && digits[1] <= '9' {
		return TextAttribute
	}
	if strings.TrimLeft(digits, "0123456789") == "" {
		t = IntegerAttribute
	}
	if _, ok := normaliseValue(value, t); !ok {
		return TextAttribute
	}
	return t
}

// hasEqualNumbers reports whether two different values of a denote the same float64.
func (a *Attribute) hasEqualNumbers() bool {
	textByNumber := map[float64]string{}
	for value := range a.presentValues {
		number, _ := strconv.ParseFloat(*value, 64)
		if text, exists := textByNumber[number]; !exists {
			textByNumber[number] = *value
		} else if text != *value {
			return true
		}
	}
	return false
}

// ConvertTo sets the type of a to t, and normalises the values in place. If t cannot represent one of them, it returns
// false and leaves a unchanged.
func (a *Attribute) ConvertTo(t AttributeType) bool {
	if t != TextAttribute {
		isNormalised := true
		for value := range a.allValues {
			normalised, ok := normaliseValue(*value, t)
			if !ok {
				return false
			}
			isNormalised = isNormalised && normalised == *value
		}
		if !isNormalised {
			for value := range a.allValues {
				*value, _ = normaliseValue(*value, t)
			}
		}
	}
	a.Type = t
	return true
}

// normaliseValue returns value as an attribute of the boolean or numeric type t stores it. A real keeps its notation.
func normaliseValue(value string, t AttributeType) (normalised string, ok bool) {
	if IsMissing(value) {
		return "", true
	}
	switch value = strings.TrimSpace(value); t {
	case BooleanAttribute:
		isTrue, err := strconv.ParseBool(strings.ToLower(value))
		return strconv.FormatBool(isTrue), err == nil
	case IntegerAttribute:
		integer, err := strconv.ParseInt(value, 10, 64)
		if value[0] == '+' || value[0] == '0' || value[0] == '-' && strings.HasPrefix(value, "-0") {
			value = strconv.FormatInt(integer, 10)
		}
		return value, err == nil
	}
	if isShortDecimal(value) {
		return value, true
	}
	number, err := strconv.ParseFloat(value, 64)
	isGoLiteral := strings.ContainsFunc(value, func(c rune) bool { return c == 'x' || c == 'X' || c == '_' })
	return value, err == nil && !math.IsNaN(number) && !isGoLiteral
}

// isShortDecimal reports whether value is digits with at most one decimal point, and too short to overflow. It is
// several times faster than strconv.ParseFloat.
func isShortDecimal(value string) bool {
	digitCount := 0
	for i := range len(value) {
		if c := value[i]; '0' <= c && c <= '9' {
			digitCount++
		} else if c != '.' {
			return false
		}
	}
	return digitCount > 0 && len(value) <= min(digitCount+1, 300)
}

// allValues yields a pointer to each element of a.Values and a.ReverseValues.
func (a *Attribute) allValues(yield func(*string) bool) {
	for _, values := range [][]string{a.Values, a.ReverseValues} {
		for i := range values {
			if !yield(&values[i]) {
				return
			}
		}
	}
}

// presentValues is allValues without the missing ones.
func (a *Attribute) presentValues(yield func(*string) bool) {
	a.allValues(func(value *string) bool { return IsMissing(*value) || yield(value) })
}
