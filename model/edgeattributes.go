package model

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// The names of the edge attributes whose values are added when repeated edges merge.
const (
	// WeightAttribute matches in any letter case. If no attribute has this name, one named "value" is the weight.
	WeightAttribute = "weight"
	// MultiplicityAttribute is the number of repeated edges that an edge represents.
	MultiplicityAttribute = "multiplicity"
)

// valueSeparator joins the different values that repeated edges have for one attribute.
const valueSeparator = "; "

// arcIndex identifies one direction of an edge: 2i is edge i from Source to Target, and 2i+1 is the opposite arc of a
// Bidirectional edge i. It may be None.
type arcIndex = int32

// edgeMapping maps the arcs of an old list of edges to those of a new one. It is indexed by old edge, then by 0 for the
// arc from Source to Target and 1 for the opposite arc.
type edgeMapping [][2]arcIndex

// mapArcs returns the arcs of the edge target, whose index is targetIndex, that the arcs of e become.
func mapArcs(e, target Edge, targetIndex int) [2]arcIndex {
	arcs := [2]arcIndex{arcIndex(2 * targetIndex), arcIndex(2 * targetIndex)}
	if target.Direction == Bidirectional && e.Direction != Undirected && e.Source != target.Source {
		arcs[0]++
	} else if target.Direction == Bidirectional {
		arcs[1]++
	}
	if e.Direction != Bidirectional {
		arcs[1] = None
	}
	return arcs
}

// TransferEdgeAttributes returns attributes, which are indexed like oldEdges, indexed like newEdges. Edges correspond
// if they have the same ends, so repeated new edges get the same values. Old edges or opposite arcs that become one arc
// merge as in Builder.Graph. Neither list is modified, but the result may share memory with attributes.
func TransferEdgeAttributes(attributes []Attribute, oldEdges, newEdges []Edge) []Attribute {
	if len(attributes) == 0 || slices.Equal(oldEdges, newEdges) {
		return attributes
	}
	sortEnds := func(e Edge) [2]int { return [2]int{min(e.Source, e.Target), max(e.Source, e.Target)} }
	indexByEnds := make(map[[2]int]int, len(newEdges))
	for i, e := range slices.Backward(newEdges) {
		indexByEnds[sortEnds(e)] = i
	}
	mapping := make(edgeMapping, len(oldEdges))
	for i, e := range oldEdges {
		mapping[i] = [2]arcIndex{None, None}
		if index, ok := indexByEnds[sortEnds(e)]; ok {
			mapping[i] = mapArcs(e, newEdges[index], index)
		}
	}
	groups := mapping.groupArcs(len(newEdges))
	for i, e := range newEdges {
		if first := indexByEnds[sortEnds(e)]; first != i {
			for side, arc := range mapArcs(e, newEdges[first], first) {
				if arc != None {
					groups.first[2*i+side] = groups.first[arc]
				}
			}
		}
	}
	return groups.merge(attributes)
}

// arcGroups lists the old arcs of each new arc in order, as linked lists.
type arcGroups struct {
	first      []arcIndex // by new arc
	next       []arcIndex // by old arc
	hasRepeats bool
}

func (m edgeMapping) groupArcs(newEdgeCount int) arcGroups {
	groups := arcGroups{first: slices.Repeat([]arcIndex{None}, 2*newEdgeCount), next: make([]arcIndex, 2*len(m))}
	for old := len(groups.next) - 1; old >= 0; old-- {
		if arc := m[old/2][old%2]; arc != None {
			groups.hasRepeats = groups.hasRepeats || groups.first[arc] != None
			groups.next[old], groups.first[arc] = groups.first[arc], arcIndex(old)
		}
	}
	return groups
}

// reduce returns a copy of a for the new edges. The value of each arc is the result of combine for the values of its
// old arcs, including missing ones. combine may modify its argument.
func (groups arcGroups) reduce(a Attribute, combine func(values []string) string) Attribute {
	result := Attribute{Name: a.Name, Type: a.Type}
	var values []string
	for arc, first := range slices.Backward(groups.first) { // in reverse, so that each column is allocated once
		values = values[:0]
		for old := first; old != None; old = groups.next[old] {
			values = append(values, a.ArcValue(int(old/2), old%2 == 1))
		}
		if len(values) > 0 && arc%2 == 0 {
			result.Values = withValue(result.Values, arc/2, combine(values))
		} else if len(values) > 0 {
			result.ReverseValues = withValue(result.ReverseValues, arc/2, combine(values))
		}
	}
	return result
}

// merge returns attributes for the new edges, merged as Builder.Graph describes. It omits those with no value.
func (groups arcGroups) merge(attributes []Attribute) (result []Attribute) {
	weightIndex, multiplicityIndex := findWeight(attributes), FindAttribute(attributes, MultiplicityAttribute)
	if groups.hasRepeats && (multiplicityIndex < 0 || !attributes[multiplicityIndex].IsNumeric()) {
		multiplicity := Attribute{Name: MakeUniqueName(attributes, MultiplicityAttribute), Type: IntegerAttribute}
		multiplicityIndex, attributes = len(attributes), append(slices.Clip(attributes), multiplicity)
	}
	for i, a := range attributes {
		switch {
		case !groups.hasRepeats:
			result = append(result, groups.reduce(a, findFirstValue))
		case i == weightIndex:
			result = append(result, groups.sum(a, ""))
		case i == multiplicityIndex:
			result = append(result, groups.sum(a, "1"))
		case a.Type == TextAttribute:
			result = append(result, groups.reduce(a, joinDistinctValues))
		default:
			conflicts := groups.reduce(a, joinConflictingValues)
			conflicts.Name, conflicts.Type = MakeUniqueName(attributes, a.Name+"_values"), TextAttribute
			result = append(result, groups.reduce(a, findFirstValue), conflicts)
		}
	}
	return slices.DeleteFunc(result, func(a Attribute) bool { return a.Values == nil && a.ReverseValues == nil })
}

// EdgeWeights returns the weight of each edge, and the name of the attribute that has them: WeightAttribute, or else
// MultiplicityAttribute. A value that is missing or not finite counts as 1, and the arcs of a Bidirectional edge add.
// It returns nil if g has neither attribute.
func (g *Graph) EdgeWeights() (weights []float64, attributeName string) {
	attributes := g.EdgeAttributes()
	index := findWeight(attributes)
	if index < 0 {
		index = FindAttribute(attributes, MultiplicityAttribute)
	}
	if index < 0 || !attributes[index].IsNumeric() {
		return nil, ""
	}
	parseWeight := func(edge int, isReverse bool) float64 {
		weight, err := strconv.ParseFloat(attributes[index].ArcValue(edge, isReverse), 64)
		if err != nil || math.IsNaN(weight) || math.IsInf(weight, 0) {
			return 1
		}
		return weight
	}
	weights = make([]float64, g.Size())
	for i, e := range g.edges {
		if weights[i] = parseWeight(i, false); e.Direction == Bidirectional {
			weights[i] = min(weights[i]+parseWeight(i, true), math.MaxFloat64)
		}
	}
	return weights, attributes[index].Name
}

// findWeight returns the index of the numeric attribute that is the weight, or -1.
func findWeight(attributes []Attribute) int {
	for _, name := range []string{WeightAttribute, "value"} {
		isMatch := func(a Attribute) bool { return a.IsNumeric() && strings.EqualFold(a.Name, name) }
		if index := slices.IndexFunc(attributes, isMatch); index >= 0 {
			return index
		}
	}
	return -1
}

// sum adds the values of the numeric attribute a in each group. A missing value counts as defaultValue, unless that is
// "". The type becomes real if a sum overflows int64.
func (groups arcGroups) sum(a Attribute, defaultValue string) Attribute {
	resultType := a.Type
	result := groups.reduce(a, func(values []string) string {
		for i, value := range values {
			if value == "" {
				values[i] = defaultValue
			}
		}
		if values = slices.DeleteFunc(values, isEmpty); len(values) < 2 {
			return findFirstValue(values)
		}
		if a.Type == IntegerAttribute {
			if sum, ok := sumIntegers(values); ok {
				return sum
			}
		}
		resultType = RealAttribute
		return sumReals(values)
	})
	result.Type = resultType
	return result
}

func sumIntegers(values []string) (text string, ok bool) {
	var sum int64
	for _, value := range values {
		term, _ := strconv.ParseInt(value, 10, 64)
		if (sum+term > sum) != (term > 0) {
			return "", false
		}
		sum += term
	}
	return strconv.FormatInt(sum, 10), true
}

// sumReals rounds the sum of short decimals to the precision that float64 guarantees, so that 0.1 + 0.2 is 0.3.
func sumReals(values []string) string {
	sum, precision := 0.0, 15
	for _, value := range values {
		term, _ := strconv.ParseFloat(value, 64)
		sum += term
		if len(value) > precision {
			precision = -1
		}
	}
	if math.IsNaN(sum) {
		return ""
	}
	return strconv.FormatFloat(sum, 'g', precision, 64)
}

func isEmpty(value string) bool { return value == "" }

func findFirstValue(values []string) string {
	for _, value := range values {
		if value != "" {
			return value
		}
	}
	return ""
}

func joinDistinctValues(values []string) string {
	if len(values) == 1 {
		return values[0]
	}
	seen := map[string]bool{"": true}
	return strings.Join(slices.DeleteFunc(values, func(value string) bool {
		isDuplicate := seen[value]
		seen[value] = true
		return isDuplicate
	}), valueSeparator)
}

// joinConflictingValues returns "" if the non-empty values are all equal, and otherwise joins them all.
func joinConflictingValues(values []string) string {
	values = slices.DeleteFunc(values, isEmpty)
	if !slices.ContainsFunc(values, func(value string) bool { return value != values[0] }) {
		return ""
	}
	return strings.Join(values, valueSeparator)
}
