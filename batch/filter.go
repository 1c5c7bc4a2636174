package batch

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"grid3d/model"
)

// Match is the result of a table's conditions on a row.
type Match int

// The results are ordered, so that conjunction is the minimum and disjunction the maximum.
const (
	Rejected  Match = iota
	Undecided       // a condition holds for some values between a field's bounds, but not for all
	Matched
)

// Where restricts the table to the rows that satisfy one of the comma-separated conditions in text, such as
// "planar=false" or "tracks>4,edges<=9", in the syntax of [model.ParseCondition]. A field whose value is [Bounds] must
// satisfy the condition for every value between them; NAME.lower and NAME.upper are the bounds themselves. A list is
// equal to each of its elements. The conditions of several calls must all hold, and are evaluated in that order.
func (t *Table) Where(text string) error {
	var f filter
	for part := range strings.SplitSeq(text, ",") {
		c, err := t.parseCondition(part)
		if err != nil {
			return err
		}
		f = append(f, c)
	}
	t.filters = append(t.filters, f)
	return nil
}

// filter is a disjunction.
type filter []condition

func (f filter) evaluate(e *evaluator) (match Match) {
	for i := 0; i < len(f) && match != Matched; i++ {
		match = max(match, f[i].evaluate(e.computeValue(f[i].field)))
	}
	return match
}

// condition is a model.Condition whose name is resolved to a field.
type condition struct {
	model.Condition
	field  field
	number float64    // Value, for a field of numbers or bounds
	exact  *big.Float // the same, without rounding of a long integer
}

func (t *Table) parseCondition(text string) (c condition, err error) {
	parsed, err := model.ParseCondition(text, func(name string) (err error) {
		c.field, err = t.findOperand(name)
		return err
	})
	c.Condition = parsed
	switch kind := c.field.kind; {
	case err != nil:
		return c, err
	case c.Value == "":
	case kind == numberKind || kind == boundsKind:
		const precision = 256 // a volume has at most 192 bits
		if _, err := strconv.ParseFloat(c.Value, 64); err == nil {
			c.exact, _, _ = big.ParseFloat(c.Value, 10, precision, big.ToNearestEven)
		}
		if c.exact == nil {
			return c, fmt.Errorf("field %q is numeric, and cannot be compared with %.40q", c.Name, c.Value)
		}
		c.number, _ = c.exact.Float64()
	case c.IsOrdering():
		return c, fmt.Errorf("field %q is not numeric, so it takes only = and !=", c.Name)
	case kind == booleanKind:
		if c.Value = strings.ToLower(c.Value); c.Value != "true" && c.Value != "false" {
			return c, fmt.Errorf("field %q is true or false, not %.40q", c.Name, c.Value)
		}
	}
	return c, nil
}

// findOperand is findField, extended to the suffixes .lower and .upper.
func (t *Table) findOperand(name string) (field, error) {
	base, suffix, _ := strings.Cut(name, ".")
	f, err := t.findField(base)
	if err != nil || f.kind != boundsKind || suffix != "lower" && suffix != "upper" {
		return t.findField(name)
	}
	return field{name: name, compute: func(e *evaluator) any {
		b := f.compute(e).(Bounds)
		if suffix == "lower" {
			return b.Lower
		}
		return b.Upper
	}}, nil
}

func (c *condition) evaluate(value any) Match {
	b, isBounds := value.(Bounds)
	if !isBounds {
		if c.IsSatisfied(c.compare(value)) {
			return Matched
		}
		return Rejected
	}
	match := c.evaluate(b.Lower)
	for v := b.Lower + 1; v <= b.Upper; v++ {
		if c.evaluate(v) != match {
			return Undecided
		}
	}
	return match
}

// compare returns the arguments of IsSatisfied for value.
func (c *condition) compare(value any) (order int, ok bool) {
	if value == nil || c.Value == "" {
		return 0, value == nil && c.Value == ""
	}
	switch v := value.(type) {
	case int:
		return cmp.Compare(float64(v), c.number), true
	case float64:
		return cmp.Compare(v, c.number), true
	case *big.Int:
		return new(big.Float).SetInt(v).Cmp(c.exact), true
	case bool:
		return 0, strconv.FormatBool(v) == c.Value
	case []string:
		return 0, slices.Contains(v, c.Value)
	default:
		return 0, formatValue(v) == c.Value
	}
}
