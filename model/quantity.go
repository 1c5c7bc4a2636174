package model

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// Quantities are the values of an attribute as numbers.
type Quantities struct {
	Numbers []float64 // NaN for a missing value
	// IsPercentage and IsGrouped report that the values are text such as 75%, which is the number 75, or 2,500.
	IsPercentage, IsGrouped bool
}

// IsFormatted reports whether the values have a percent sign or a thousands separator.
func (q Quantities) IsFormatted() bool { return q.IsPercentage || q.IsGrouped }

// formattedNumberPattern excludes leading zeros, which mark a code such as 007 or a decimal comma as in 0,125.
var formattedNumberPattern = regexp.MustCompile(`^[-+]?(0|[1-9]\d*|[1-9]\d{0,2}(,\d{3})+)(\.\d+)?(\pZ?%)?$`)

// parseFormattedNumber parses a decimal number with optional thousands separators and an optional percent sign.
func parseFormattedNumber(text string) (number float64, ok bool) {
	if !formattedNumberPattern.MatchString(text) {
		return 0, false
	}
	number, err := strconv.ParseFloat(strings.TrimSpace(strings.TrimSuffix(strings.ReplaceAll(text, ",", ""), "%")), 64)
	return number, err == nil
}

// ParseQuantities returns the first count values of a as numbers. Text is accepted only if every value is a decimal
// number, optionally with thousands separators, and all or none are percentages. Unformatted text is rejected if
// distinct values are equal as numbers, as the codes 3.1 and 3.10 are; the numbers are then returned with the
// error. The error names a and the rejected value.
func (a Attribute) ParseQuantities(count int) (Quantities, error) {
	q := Quantities{Numbers: make([]float64, count)}
	var firstText string
	var mergeErr error
	texts := map[float64]string{}
	for i := range q.Numbers {
		text := strings.TrimSpace(a.Value(i))
		if a.IsNumeric() || IsMissing(text) {
			q.Numbers[i] = a.Number(i)
			continue
		}
		number, ok := parseFormattedNumber(text)
		switch isPercentage := strings.HasSuffix(text, "%"); {
		case !ok:
			return Quantities{}, fmt.Errorf("attribute %q is text: %.40q is not a number", a.Name, text)
		case firstText == "":
			firstText, q.IsPercentage = text, isPercentage
		case isPercentage != q.IsPercentage:
			return Quantities{}, fmt.Errorf("attribute %q is text: only one of %.40q and %.40q is a percentage",
				a.Name, firstText, text)
		}
		if other, exists := texts[number]; exists && other != text && mergeErr == nil {
			mergeErr = fmt.Errorf("attribute %q is text: %.40q and %.40q would be the same number", a.Name, other, text)
		}
		q.Numbers[i], texts[number], q.IsGrouped = number, text, q.IsGrouped || strings.Contains(text, ",")
	}
	if mergeErr != nil && !q.IsFormatted() {
		return q, mergeErr
	}
	return q, nil
}

// ValidateChannel returns an error unless channel c can show the attribute of d with the given name.
func (d *Drawing) ValidateChannel(c Channel, name string) error {
	a, ok := d.LookupAttribute(c.ElementKind(), name)
	switch {
	case !ok && name == Community && c.ElementKind() == VertexElement: // it is yet to be detected
	case !ok:
		return fmt.Errorf("there is no %s attribute %q", c.ElementKind(), name)
	case c.IsQuantitative():
		_, err := a.MergeArcs().ParseQuantities(d.CountElements(c.ElementKind()))
		return err
	}
	return nil
}
