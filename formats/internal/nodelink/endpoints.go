package nodelink

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"grid3d/formats/internal/number"
)

// nodeKeyColumns holds, in file order, each member by which the links may refer to the nodes.
type nodeKeyColumns struct {
	ids           []string
	hasNumericIDs bool
	// These end at the first node without the member.
	values, names, labels []reference
}

func (c *nodeKeyColumns) add(id string, node jsonNode) {
	extend := func(column *[]reference, key reference) {
		if len(*column) == len(c.ids) && key.text != "" {
			*column = append(*column, key)
		}
	}
	extend(&c.values, node.value)
	extend(&c.names, reference{text: node.name})
	extend(&c.labels, reference{text: node.label})
	c.ids = append(c.ids, id)
}

// endpointScheme is one way in which links may refer to nodes.
type endpointScheme struct {
	findID  func(reference) (id string, ok bool) // nil if the scheme does not apply
	warning string                               // for a scheme that the file's format does not imply
}

// findNode returns the index of the node whose id is end. A number is an id only if some id is numeric.
func (r *reader) findNode(end reference) (v int, ok bool) {
	v, ok = r.graph.Builder.Find(end.text)
	return v, ok && (!end.isNumber || r.nodes.hasNumericIDs)
}

// selectEndpointScheme returns the first scheme, other than ids, under which every endpoint of links is a node. It
// returns the zero value if there is none.
func (r *reader) selectEndpointScheme(links iter.Seq[link]) endpointScheme {
	fits := func(scheme endpointScheme) bool {
		for l := range links {
			if _, ok := scheme.findID(l.source); !ok {
				return false
			}
			if _, ok := scheme.findID(l.target); !ok {
				return false
			}
		}
		return true
	}
	c := &r.nodes
	for _, scheme := range []endpointScheme{
		c.newColumnScheme(c.values, ""),
		c.newColumnScheme(c.listTupleIDs(), ""),
		c.newIndexScheme(0),
		c.newColumnScheme(c.names, `the links' endpoints are not all ids, so they were read as the nodes' "name"`),
		c.newColumnScheme(c.labels, `the links' endpoints are not all ids, so they were read as the nodes' "label"`),
		c.newIndexScheme(1),
		r.newQuotedIndexScheme(),
	} {
		if scheme.findID != nil && fits(scheme) {
			return scheme
		}
	}
	return endpointScheme{}
}

// newColumnScheme returns the scheme in which keys[v] refers to node v. It applies if every node has a distinct key,
// and the keys are not the ids.
func (c *nodeKeyColumns) newColumnScheme(keys []reference, warning string) endpointScheme {
	isID := func(key reference, id string) bool { return key.text == id }
	if len(keys) < len(c.ids) || slices.EqualFunc(keys, c.ids, isID) {
		return endpointScheme{}
	}
	idByKey := make(map[reference]string, len(keys))
	for v, key := range keys {
		idByKey[key] = c.ids[v]
	}
	if len(idByKey) < len(keys) {
		return endpointScheme{}
	}
	return endpointScheme{warning: warning, findID: func(end reference) (string, bool) {
		id, ok := idByKey[end]
		return id, ok
	}}
}

var tupleToList = strings.NewReplacer(",)", "]", "(", "[", ")", "]", ", ", ",", "'", `"`)

// listTupleIDs returns the ids with each Python tuple rewritten as a JSON list, or nil if there is no tuple.
func (c *nodeKeyColumns) listTupleIDs() (keys []reference) {
	isTuple := func(id string) bool { return strings.HasPrefix(id, "(") }
	if !slices.ContainsFunc(c.ids, isTuple) {
		return nil
	}
	for _, id := range c.ids {
		if isTuple(id) {
			id = tupleToList.Replace(id)
		}
		keys = append(keys, reference{text: id})
	}
	return keys
}

const indexWarning = "the links' endpoints are not all ids, so they were read as indices of the nodes, from "

// newIndexScheme returns the scheme in which the number firstIndex+v refers to node v. It applies unless those numbers
// are the ids.
func (c *nodeKeyColumns) newIndexScheme(firstIndex int) endpointScheme {
	if len(c.ids) == 0 || c.hasNumericIDs && c.ids[0] == strconv.Itoa(firstIndex) && number.IsIndexSequence(c.ids) {
		return endpointScheme{}
	}
	scheme := endpointScheme{findID: func(end reference) (string, bool) { return c.findByIndex(end, firstIndex) }}
	if c.hasNumericIDs || firstIndex > 0 {
		scheme.warning = indexWarning + strconv.Itoa(firstIndex)
	}
	return scheme
}

// newQuotedIndexScheme returns the scheme in which the string "v" refers to node v, provided that it is not an id.
func (r *reader) newQuotedIndexScheme() endpointScheme {
	return endpointScheme{warning: indexWarning + "0", findID: func(end reference) (string, bool) {
		_, isID := r.graph.Builder.Find(end.text)
		id, ok := r.nodes.findByIndex(reference{text: end.text, isNumber: true}, 0)
		return id, ok && !isID
	}}
}

func (c *nodeKeyColumns) findByIndex(end reference, firstIndex int) (id string, ok bool) {
	index, ok := number.ParseNatural(end.text)
	if !ok || !end.isNumber || index < firstIndex || index-firstIndex >= len(c.ids) {
		return "", false
	}
	return c.ids[index-firstIndex], true
}

// resolveEndpoint returns the id of the vertex at end. Without a scheme, a number is an index unless the
// nodes have numeric ids, and anything else is an id.
func (r *reader) resolveEndpoint(scheme endpointScheme, offset int, end reference) string {
	if scheme.findID != nil {
		id, _ := scheme.findID(end)
		return id
	}
	if !end.isNumber || len(r.nodes.ids) == 0 || r.nodes.hasNumericIDs {
		return end.text
	}
	id, ok := r.nodes.findByIndex(end, 0)
	if !ok {
		r.Failf(offset, "%.40s is neither a node's id nor an index from 0 to %d", end.text, len(r.nodes.ids)-1)
	}
	return id
}
