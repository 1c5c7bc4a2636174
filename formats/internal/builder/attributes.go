package builder

import (
	"slices"
	"strings"

	"grid3d/formats/internal/source"
	"grid3d/model"
)

// Limits on the attributes of one graph: at most maxAttributes names in each scope, and minAttributeBytes of memory
// plus attributeBytesPerInputByte for each byte of the input, up to maxAttributeBytes.
const (
	maxAttributes              = 64
	minAttributeBytes          = 32 << 20
	attributeBytesPerInputByte = 8
	maxAttributeBytes          = 512 << 20
	bytesPerValue              = 16 // size of a string header, which an empty value also takes
)

// attributeTable holds one column per attribute. A column that exceeds the memory limit is dropped entirely.
type attributeTable struct {
	scopes        [len(model.AttributeScopes)]columnSet
	mirroredEdges []int // the indices of the edges whose reverse arc has the same values
	byteCount     int
	chunk         *strings.Builder // the storage of the most recent values
	beforeFinish  func()           // adds the last columns; may be nil

	reportedMemoryLimit bool
}

// columnSet holds the columns of one scope.
type columnSet struct {
	columns            []*Column // in order of first occurrence
	byName             map[string]*Column
	reportedCountLimit bool
}

// Column accumulates the values of one attribute. The methods of a nil Column do nothing.
type Column struct {
	graph                        *Graph
	attribute                    model.Attribute
	byteCount                    int
	isDeclared, isTyped, dropped bool
}

// SetAttribute sets the attribute name of vertex v to the trimmed value. The names id and label are ignored. The names
// x, y and z also set coordinates, and remain attributes unless they give every vertex a grid point. The caller omits
// attributes that are only styling in its format.
func (g *Graph) SetAttribute(v int, name, value string) {
	if axis, ok := ParseAxis(name); ok {
		g.setCoordinateAttribute(v, axis, name, value)
	} else if name != "" && !strings.EqualFold(name, "id") && !strings.EqualFold(name, "label") {
		g.SetRawAttribute(v, name, strings.TrimSpace(value))
	}
}

// SetRawAttribute sets the attribute name of vertex v, with no reserved names and no trimming. An empty value means
// unset.
func (g *Graph) SetRawAttribute(v int, name, value string) {
	g.setValue(model.VertexScope, v, name, value)
}

// SetEdgeAttribute sets the attribute name of the edge that was added last to the trimmed value. The name of an edge's
// weight is model.WeightAttribute.
func (g *Graph) SetEdgeAttribute(name, value string) {
	g.setValue(model.EdgeScope, g.LastEdgeIndex(), name, strings.TrimSpace(value))
}

// SetScopedAttribute is SetAttribute, SetEdgeAttribute or SetGraphAttribute for the element with the given index.
func (g *Graph) SetScopedAttribute(scope model.AttributeScope, index int, name, value string) {
	if scope == model.VertexScope {
		g.SetAttribute(index, name, value)
	} else {
		g.setValue(scope, index, name, strings.TrimSpace(value))
	}
}

// SetGraphAttribute sets the attribute name of the graph itself to the trimmed value.
func (g *Graph) SetGraphAttribute(name, value string) {
	g.setValue(model.GraphScope, 0, name, strings.TrimSpace(value))
}

func (g *Graph) setValue(scope model.AttributeScope, index int, name, value string) {
	if value != "" || g.FindColumn(scope, name) != nil {
		g.FindOrAddColumn(scope, name).Set(index, value)
	}
}

// DeclareAttribute fixes the position of the vertex attribute name in the column order, before any value is set.
func (g *Graph) DeclareAttribute(name string) { g.FindOrAddColumn(model.VertexScope, name) }

// DeclareType is Column.DeclareType for the attribute name.
func (g *Graph) DeclareType(scope model.AttributeScope, name string, t model.AttributeType) {
	g.FindOrAddColumn(scope, name).DeclareType(t)
}

// FindOrAddColumn returns the column of the attribute name, adding it if it is new. It returns nil if that would exceed
// maxAttributes, or if the graph is not selected. A column that gets no value is omitted from the graph.
func (g *Graph) FindOrAddColumn(scope model.AttributeScope, name string) *Column {
	set := &g.Builder.attributes.scopes[scope]
	col := set.byName[name]
	switch {
	case !g.IsSelected || col != nil:
	case len(set.columns) < maxAttributes:
		if set.byName == nil {
			set.byName = map[string]*Column{}
		}
		col = &Column{graph: g, attribute: model.Attribute{Name: strings.Clone(name)}}
		set.columns, set.byName[col.attribute.Name] = append(set.columns, col), col
	case !set.reportedCountLimit:
		set.reportedCountLimit = true
		g.Notef("only the first %d attributes of the %s were kept; %s and any after it were left out",
			maxAttributes, [...]string{"vertices", "edges", "graph"}[scope], source.Quote(name))
	}
	return col
}

// DeclareType records a type that the file declares for c. A format that types each value, such as JSON, calls it for
// each value: the column gets the union of the types. The type is inferred if none is declared, or if a value
// contradicts it.
func (c *Column) DeclareType(t model.AttributeType) {
	if c == nil {
		return
	}
	if c.isDeclared {
		t = t.Union(c.attribute.Type)
	}
	c.attribute.Type, c.isDeclared = t, true
}

// DeclareTypeName declares the type that a file calls typeName for the attribute name, if that has a column. It ignores
// an unknown typeName, such as "" or "date".
func (g *Graph) DeclareTypeName(scope model.AttributeScope, name, typeName string) {
	if t, ok := typeByName[strings.ToLower(typeName)]; ok {
		g.FindColumn(scope, name).DeclareType(t)
	}
}

// typeByName has the type names of GraphML, GEXF, GDF, Tulip, LEDA and the drawing file.
var typeByName = func() map[string]model.AttributeType {
	types := map[string]model.AttributeType{}
	for t, names := range []string{
		model.TextAttribute:    "text string varchar char",
		model.BooleanAttribute: "boolean bool",
		model.IntegerAttribute: "integer int long short byte tinyint smallint bigint",
		model.RealAttribute:    "real double float metric bigdecimal",
	} {
		for name := range strings.FieldsSeq(names) {
			types[name] = model.AttributeType(t)
		}
	}
	return types
}()

// FindColumn returns the column of the attribute name, or nil.
func (g *Graph) FindColumn(scope model.AttributeScope, name string) *Column {
	return g.Builder.attributes.scopes[scope].byName[name]
}

// Set sets the value at index to an untrimmed copy of value. index is that of a vertex, that of an edge as
// Graph.LastEdgeIndex returns it, or 0 for the graph. An empty value means unset.
func (c *Column) Set(index int, value string) {
	if c != nil {
		c.store(&c.attribute.Values, index, value)
	}
}

// SetReverse is Set for the arc from Target to Source of a Bidirectional edge that Builder.AddEdge added.
func (c *Column) SetReverse(edge int, value string) {
	if c != nil {
		c.store(&c.attribute.ReverseValues, edge, value)
	}
}

func (c *Column) store(values *[]string, index int, value string) {
	addedCount := max(0, index+1-len(*values))
	if c.dropped || index < 0 || addedCount > 0 && value == "" || addedCount == 0 && (*values)[index] == value {
		return
	}
	g, t, cost := c.graph, &c.graph.Builder.attributes, addedCount*bytesPerValue+len(value)
	if t.byteCount+cost > min(minAttributeBytes+attributeBytesPerInputByte*len(g.Text), maxAttributeBytes) {
		if !t.reportedMemoryLimit {
			g.Notef("attributes that would take too much memory were left out, first %s",
				source.Quote(c.attribute.Name))
		}
		t.byteCount, t.reportedMemoryLimit = t.byteCount-c.byteCount, true
		c.attribute.Values, c.attribute.ReverseValues, c.dropped = nil, nil, true
		return
	}
	t.byteCount, c.byteCount, c.isTyped = t.byteCount+cost, c.byteCount+cost, false
	if index >= cap(*values) {
		*values = slices.Grow(*values, max(addedCount, len(*values)))
	}
	*values = (*values)[:len(*values)+addedCount]
	(*values)[index] = t.cloneValue(value)
}

// cloneValue is strings.Clone with one allocation for many values.
func (t *attributeTable) cloneValue(value string) string {
	const maxChunkBytes = 64 << 10
	if t.chunk == nil || t.chunk.Cap()-t.chunk.Len() < len(value) {
		t.chunk = &strings.Builder{}
		t.chunk.Grow(max(len(value), min(t.byteCount, maxChunkBytes)))
	}
	t.chunk.WriteString(value)
	return t.chunk.String()[t.chunk.Len()-len(value):]
}

// AttributesOf returns the typed attributes of scope that have at least one value. Those of edges are indexed in the
// order of the file, including loops and duplicates.
func (g *Graph) AttributesOf(scope model.AttributeScope) []model.Attribute {
	return g.Builder.attributes.finish(scope)
}

// finish fixes the type of each column of scope, and returns the columns that have a value.
func (t *attributeTable) finish(scope model.AttributeScope) (attributes []model.Attribute) {
	if t.beforeFinish != nil && scope == model.VertexScope {
		t.beforeFinish()
	}
	for _, col := range t.scopes[scope].columns {
		a := &col.attribute
		if !col.isTyped {
			if scope == model.EdgeScope {
				for _, edge := range t.mirroredEdges {
					col.SetReverse(edge, a.Value(edge))
				}
			}
			if !col.isDeclared || !a.ConvertTo(a.Type) {
				a.InferType()
			}
			a.Values, a.ReverseValues, col.isTyped = trimMissing(a.Values), trimMissing(a.ReverseValues), true
		}
		if a.Values != nil || a.ReverseValues != nil {
			attributes = append(attributes, *a)
		}
	}
	return attributes
}

// trimMissing returns values without its trailing empty elements, or nil if no other remains.
func trimMissing(values []string) []string {
	for i, value := range slices.Backward(values) {
		if value != "" {
			return slices.Clip(values[:i+1])
		}
	}
	return nil
}
