package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Errors of [Drawing.MatchCondition].
var (
	ErrNotCondition = errors.New("expected a condition such as group=4 or degree>10")
	ErrNoMatch      = errors.New("matches nothing")
)

// operatorPattern matches a comparison operator; == is a synonym of =.
var operatorPattern = regexp.MustCompile(`[<>!=]=|[<>=]`)

// Condition compares a named value with a constant, as in degree>10.
type Condition struct{ Name, Operator, Value string }

// ParseCondition splits text at the first operator that follows a name for which checkName returns nil; a name may
// itself contain an operator. The error is the first of checkName, or ErrNotCondition if text has no operator.
func ParseCondition(text string, checkName func(name string) error) (Condition, error) {
	var firstErr error
	for _, span := range operatorPattern.FindAllStringIndex(text, -1) {
		c := Condition{strings.TrimSpace(text[:span[0]]), text[span[0]:span[1]], strings.TrimSpace(text[span[1]:])}
		err := checkName(c.Name)
		if err == nil && c.Value == "" && c.IsOrdering() {
			return c, fmt.Errorf("expected a value after %s%s", c.Name, c.Operator)
		} else if err == nil {
			return c, nil
		}
		firstErr = cmp.Or(firstErr, err)
	}
	return Condition{}, cmp.Or(firstErr, ErrNotCondition)
}

// attributeCondition is a Condition whose name is resolved to an attribute.
type attributeCondition struct {
	Condition
	kind      ElementKind
	attribute Attribute
}

// MatchCondition returns the vertices or edges of d that satisfy text, which is ATTRIBUTE OPERATOR VALUE with one of
// the operators =, !=, <, <=, > and >=. Numbers are compared as numbers, and text exactly. An empty VALUE is equal to a
// missing value, and != is the complement of =. The prefix vertex: or edge: is required if both have the attribute.
// The error is ErrNotCondition if text has no operator, and wraps ErrNoMatch if no element satisfies it.
func (d *Drawing) MatchCondition(text string) (kind ElementKind, indices []int, err error) {
	c, err := d.parseCondition(text)
	if err != nil {
		return "", nil, err
	}
	count := d.CountElements(c.kind)
	compare, err := c.newArcComparator(count)
	if err != nil {
		return "", nil, err
	}
	for i := range count {
		if c.IsSatisfied(compare(i)) {
			indices = append(indices, i)
		}
	}
	if indices == nil {
		return "", nil, fmt.Errorf("%q %w: no %s has such a value of %q", text, ErrNoMatch, c.kind, c.attribute.Name)
	}
	return c.kind, indices, nil
}

func (d *Drawing) parseCondition(text string) (c attributeCondition, err error) {
	parsed, err := ParseCondition(text, func(name string) (err error) {
		c.kind, c.attribute, err = d.resolveAttribute(name)
		return err
	})
	c.Condition = parsed
	return c, err
}

func (d *Drawing) resolveAttribute(name string) (ElementKind, Attribute, error) {
	ofVertices, isVertexAttribute := d.LookupAttribute(VertexElement, name)
	ofEdges, isEdgeAttribute := d.LookupAttribute(EdgeElement, name)
	switch {
	case isVertexAttribute && isEdgeAttribute:
		return "", Attribute{}, fmt.Errorf(
			"both vertices and edges have the attribute %q; write vertex:%[1]s or edge:%[1]s", name)
	case isVertexAttribute:
		return VertexElement, ofVertices, nil
	case isEdgeAttribute:
		return EdgeElement, ofEdges, nil
	}
	prefix, unqualified, _ := strings.Cut(name, ":")
	if kind := ElementKind(prefix); kind == VertexElement || kind == EdgeElement {
		if a, ok := d.LookupAttribute(kind, unqualified); ok {
			return kind, a, nil
		}
	}
	return "", Attribute{}, fmt.Errorf("there is no attribute %q; vertices have %s; edges have %s", name,
		strings.Join(d.ListAttributeNames(VertexElement), ", "),
		cmp.Or(strings.Join(d.ListAttributeNames(EdgeElement), ", "), "none"))
}

// comparator compares the value at an index with a constant, like cmp.Compare. ok is false if they are unordered
// because exactly one is missing.
type comparator func(index int) (order int, ok bool)

// IsOrdering reports whether the operator is <, <=, > or >=.
func (c Condition) IsOrdering() bool { return c.Operator[0] == '<' || c.Operator[0] == '>' }

// IsSatisfied reports whether a value satisfies c. order is its comparison with the constant, as by cmp.Compare, and ok
// is false if exactly one of the two is missing.
func (c Condition) IsSatisfied(order int, ok bool) bool {
	switch {
	case c.Operator == "!=":
		return !ok || order != 0
	case order < 0:
		return ok && c.Operator[0] == '<'
	case order > 0:
		return ok && c.Operator[0] == '>'
	}
	return ok && strings.HasSuffix(c.Operator, "=")
}

// newArcComparator extends newComparator to Bidirectional edges, which are equal to the value of either arc, and are
// ordered by the value of [Attribute.MergeArcs].
func (c attributeCondition) newArcComparator(count int) (comparator, error) {
	if len(c.attribute.ReverseValues) == 0 || c.IsOrdering() || c.Value == "" {
		c.attribute = c.attribute.MergeArcs()
		return c.newComparator(count)
	}
	c.attribute = c.attribute.concatenateArcs(count)
	compare, err := c.newComparator(2 * count)
	return func(i int) (int, bool) {
		if order, ok := compare(i); ok && order == 0 {
			return 0, true
		}
		return compare(count + i)
	}, err
}

// newComparator returns the comparator of the first count values of c.attribute with c.Value.
func (c attributeCondition) newComparator(count int) (comparator, error) {
	a := c.attribute
	quantities, textErr := a.ParseQuantities(count)
	isNumeric := textErr == nil && (a.IsNumeric() || quantities.IsFormatted() || c.IsOrdering())
	number, isNumber := parseFormattedNumber(c.Value)
	if parsed, err := strconv.ParseFloat(c.Value, 64); err == nil && !math.IsNaN(parsed) {
		number, isNumber = parsed, true
	}
	switch {
	case c.Value == "":
		return func(i int) (int, bool) {
			return 0, a.Value(i) == "" || isNumeric && math.IsNaN(quantities.Numbers[i])
		}, nil
	case isNumeric && (!isNumber || strings.HasSuffix(c.Value, "%") && !quantities.IsPercentage):
		return nil, fmt.Errorf("attribute %q is numeric, and cannot be compared with %.40q", a.Name, c.Value)
	case isNumeric:
		return c.newNumberComparator(quantities.Numbers, number), nil
	case c.IsOrdering() && isNumber: // as text, 9 would be greater than 10
		return nil, textErr
	case strings.Contains(c.Value, ",") && !slices.Contains(a.Values, c.Value): // the comma may separate list items
		return nil, fmt.Errorf("attribute %q has no value %.40q", a.Name, c.Value)
	case a.Type == BooleanAttribute:
		c.Value = strings.ToLower(c.Value)
	}
	return func(i int) (int, bool) { return cmp.Compare(a.Value(i), c.Value), a.Value(i) != "" }, nil
}

// newNumberComparator compares numbers with constant. It compares integers that round to the same float64 exactly.
func (c attributeCondition) newNumberComparator(numbers []float64, constant float64) comparator {
	integer, constantErr := strconv.ParseInt(c.Value, 10, 64)
	return func(i int) (int, bool) {
		if numbers[i] == constant && constantErr == nil {
			if value, err := strconv.ParseInt(c.attribute.Value(i), 10, 64); err == nil {
				return cmp.Compare(value, integer), true
			}
		}
		return cmp.Compare(numbers[i], constant), !math.IsNaN(numbers[i])
	}
}
