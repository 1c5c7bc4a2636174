package builder

import (
	"strings"

	"grid3d/formats/internal/number"
	"grid3d/model"
)

// TypedValue is the value of one attribute in a format whose syntax gives each value a type, such as JSON.
type TypedValue struct {
	Name, Text string
	Type       model.AttributeType
}

// ParseUnquotedValue returns the value of the attribute name that is written as text without quotes: a Boolean, a
// number, or else text.
func ParseUnquotedValue(name, text string) TypedValue {
	value := TypedValue{Name: name, Text: text}
	magnitude := strings.TrimLeft(text, "+-")
	if whole, fraction, hasPoint := strings.Cut(magnitude, "."); !hasPoint && number.AllDigits(whole) {
		value.Type = model.IntegerAttribute
	} else if number.AllDigits(whole) && number.AllDigits(fraction) { // avoids parsing the commonest reals
		value.Type = model.RealAttribute
	} else if _, ok := number.Parse(text); ok || number.IsInfinity(text) {
		value.Type = model.RealAttribute
	} else if _, ok := number.ParseBool(text); ok {
		value.Type = model.BooleanAttribute
	}
	return value
}

// NameEdgeValue returns value with the name of an edge's third item: its weight if it is a number, else its label.
func NameEdgeValue(value TypedValue) TypedValue {
	value.Name = "label"
	if value.Type == model.IntegerAttribute || value.Type == model.RealAttribute {
		value.Name = model.WeightAttribute
	}
	return value
}

// DeclareTypeOf is DeclareType for the type of value. A missing value, such as "NA" among numbers, declares no type.
func (c *Column) DeclareTypeOf(value TypedValue) {
	if !model.IsMissing(value.Text) {
		c.DeclareType(value.Type)
	}
}

// SetTypedValues sets attributes of the element of scope at index, and declares their types. For a vertex, the names
// that SetAttribute reserves keep their meaning.
func (g *Graph) SetTypedValues(scope model.AttributeScope, index int, values ...TypedValue) {
	for _, value := range values {
		if value.Text == "" || value.Name == "" {
			continue
		}
		g.FindOrAddColumn(scope, value.Name).DeclareTypeOf(value)
		g.SetScopedAttribute(scope, index, value.Name, value.Text)
	}
}

// FormatTypedValues returns a string that is equal for two lists only if they have the same values in the same order.
func FormatTypedValues(values []TypedValue) string {
	var text strings.Builder
	for _, value := range values {
		text.WriteString(value.Name + "\x00" + value.Text + "\x00")
	}
	return text.String()
}
