package mesh

import (
	"encoding/binary"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

var plyMagic = regexp.MustCompile(`^ply\s+(format|comment|obj_info)\b`)

// RecognisePLY reports whether s begins with "ply" and a header keyword.
func RecognisePLY(s *source.Source) bool { return plyMagic.MatchString(s.Head()) }

// plyScalarType is a numeric type of PLY.
type plyScalarType struct {
	byteCount         int
	isSigned, isFloat bool
}

var plyScalarTypes = map[string]plyScalarType{
	"char": {1, true, false}, "int8": {1, true, false}, "uchar": {1, false, false}, "uint8": {1, false, false},
	"short": {2, true, false}, "int16": {2, true, false}, "ushort": {2, false, false}, "uint16": {2, false, false},
	"int": {4, true, false}, "int32": {4, true, false}, "uint": {4, false, false}, "uint32": {4, false, false},
	"int64": {8, true, false}, "uint64": {8, false, false},
	"float": {4, true, true}, "float32": {4, true, true}, "double": {8, true, true}, "float64": {8, true, true},
}

type plyProperty struct {
	name       string
	valueType  plyScalarType
	isList     bool
	lengthType plyScalarType
}

func (p plyProperty) attributeType() model.AttributeType {
	switch {
	case p.isList:
		return model.TextAttribute
	case p.valueType.isFloat:
		return model.RealAttribute
	}
	return model.IntegerAttribute
}

type plyElement struct {
	name       string
	offset     int
	count      float64
	properties []plyProperty
}

type plyHeader struct {
	byteOrder binary.ByteOrder // nil for ASCII
	elements  []plyElement
}

func readPLYHeader(c *source.Cursor) (h plyHeader) {
	if first := c.NextLine(); first != "ply" {
		c.Failf(c.Offset, `expected "ply", but found %s`, source.Quote(first))
	}
	parseType := func(name string) plyScalarType {
		s, ok := plyScalarTypes[name]
		if !ok {
			c.Failf(c.Offset, "%s is not a type of PLY", source.Quote(name))
		}
		return s
	}
	for c.Err == nil {
		line := c.NextLine()
		switch row := (scan.Row{Cells: strings.Fields(line)}); {
		case line == "end_header":
			return h
		case line == "":
			c.Failf(c.Offset, "there is no end_header; the file may be truncated")
		case row.Cell(0) == "format" && row.Cell(1) == "binary_little_endian":
			h.byteOrder = binary.LittleEndian
		case row.Cell(0) == "format" && row.Cell(1) == "binary_big_endian":
			h.byteOrder = binary.BigEndian
		case row.Cell(0) == "format" && row.Cell(1) == "ascii", row.Cell(0) == "comment", row.Cell(0) == "obj_info":
		case row.Cell(0) == "element":
			count := c.ParseCount(c.Offset, row.Cell(2), "elements")
			h.elements = append(h.elements, plyElement{name: row.Cell(1), offset: c.Offset, count: count})
		case row.Cell(0) == "property" && h.elements != nil:
			var p plyProperty
			if row.Cell(1) == "list" {
				p = plyProperty{row.Cell(4), parseType(row.Cell(3)), true, parseType(row.Cell(2))}
			} else {
				p = plyProperty{name: row.Cell(2), valueType: parseType(row.Cell(1))}
			}
			last := &h.elements[len(h.elements)-1]
			last.properties = append(last.properties, p)
		default:
			c.Failf(c.Offset, "expected an element or a property, but found %s", source.Quote(line))
		}
	}
	return h
}

// plyShadingProperty matches the vertex properties that are only for shading.
var plyShadingProperty = regexp.MustCompile(
	`^(n[xyz]|[stuvw]|texture_[uvw]|((ambient|diffuse|specular)_)?(red|green|blue)|alpha)$`)

type plyReader struct {
	*meshBuilder
	plyHeader
	offset              int
	declaredVertexCount int
	reachedEnd          bool
	corners             []int
	// hasLinePerElement is set if the text has as many lines as elements. Otherwise line ends are only white space.
	hasLinePerElement bool
	hasExtraValues    bool
}

// ReadPLY reads the elements vertex, face, tristrips and edge of Turk's polygon file format, as text or binary.
func ReadPLY(in *builder.Input) {
	c := source.Cursor{Source: in.Source}
	r := plyReader{meshBuilder: newMeshBuilder(in, 0), plyHeader: readPLYHeader(&c)}
	r.offset = c.NextOffset
	r.hasLinePerElement = r.byteOrder == nil && countNonBlankLines(in.Source, r.offset) == r.countElements()
	vertexElement := slices.IndexFunc(r.elements, func(e plyElement) bool { return e.name == "vertex" })
	if vertexElement < 0 {
		in.Failf(source.NoOffset, `its header has no "element vertex"`)
	} else if e := r.elements[vertexElement]; in.CheckSize(e.offset, e.count, 0) {
		r.declaredVertexCount = int(e.count)
	}
	for i, e := range r.elements {
		if e.name == "vertex" && i != vertexElement {
			in.Failf(e.offset, `this is a second "element vertex"`)
		}
		if e.count > 0 && in.Err == nil {
			r.readElements(e)
		}
	}
	if strings.TrimSpace(in.Text[r.offset:]) != "" {
		in.SkipSpace(&r.offset)
		in.Failf(r.offset, "there are more data than the header declares")
	}
	r.finishGraph()
}

func (h plyHeader) countElements() (count float64) {
	for _, e := range h.elements {
		count += e.count
	}
	return count
}

func countNonBlankLines(s *source.Source, start int) (count float64) {
	for offset := s.SkipBlankLines(start); offset < len(s.Text); offset = s.SkipBlankLines(s.LineEnd(offset)) {
		count++
	}
	return count
}

// finishLine skips the undeclared values after the element e that starts at offset. An element that continues on the
// next line is an error.
func (r *plyReader) finishLine(e plyElement, offset int) {
	end := r.LineEnd(offset)
	if r.offset > end {
		r.Failf(offset, "this %s element has fewer values than the header declares", source.Quote(e.name))
		return
	}
	if !r.hasExtraValues && strings.TrimSpace(r.Text[r.offset:end]) != "" {
		r.hasExtraValues = true
		r.Notef("ignored values that the header does not declare, first at the end of line %d", r.LineAt(offset))
	}
	r.offset = end
}

func (r *plyReader) readElements(e plyElement) {
	handle := r.newElementHandler(e)
	if len(e.properties) == 0 {
		r.Failf(e.offset, "this element has no properties")
	}
	values := make([][]string, len(e.properties))
	for readCount := 0; float64(readCount) < e.count && r.CanContinue(r.offset); readCount++ {
		if r.byteOrder == nil {
			r.SkipSpace(&r.offset)
		}
		offset := r.offset
		for i, p := range e.properties {
			values[i] = r.appendValues(values[i][:0], p)
		}
		if r.reachedEnd {
			r.CheckCount(e.offset, e.count, readCount, source.Quote(e.name)+" elements")
			return
		}
		if r.hasLinePerElement {
			r.finishLine(e, offset)
		}
		if r.Err == nil {
			handle(offset, values)
		}
	}
}

// newElementHandler returns the function that processes the property values of each instance of e.
func (r *plyReader) newElementHandler(e plyElement) func(offset int, values [][]string) {
	findProperty := func(isList bool, names ...string) int {
		return slices.IndexFunc(e.properties, func(p plyProperty) bool {
			return p.isList == isList && slices.Contains(names, p.name)
		})
	}
	list := findProperty(true, "vertex_indices", "vertex_index")
	from, to := findProperty(false, "vertex1", "v1", "source"), findProperty(false, "vertex2", "v2", "target")
	if first := findProperty(false, "v0"); first >= 0 {
		from, to = first, findProperty(false, "v1")
	}
	switch {
	case e.name == "vertex":
		return r.newVertexHandler(e, []int{
			findProperty(false, "x"), findProperty(false, "y"), findProperty(false, "z"),
		})
	case e.name == "tristrips" && list >= 0:
		return func(offset int, values [][]string) { r.addStrips(offset, values[list]) }
	case e.name == "face" && list >= 0:
		return func(offset int, values [][]string) { r.addFace(offset, r.readCorners(offset, values[list]...)) }
	case e.name == "edge" && list >= 0:
		return r.newEdgeHandler(e, list)
	case e.name == "edge" && from >= 0 && to >= 0:
		return r.newEdgeHandler(e, from, to)
	case e.name == "face" || e.name == "edge" || e.name == "tristrips":
		r.Failf(e.offset, "this element has neither vertex_indices, nor vertex1 and vertex2")
	default:
		r.Notef("left out the elements %s", source.Quote(e.name))
	}
	return func(int, [][]string) {}
}

func (r *plyReader) newVertexHandler(e plyElement, axes []int) func(offset int, values [][]string) {
	if missing := slices.Index(axes, -1); missing >= 0 {
		axes = axes[:missing]
	}
	setAttributes := r.newAttributeSetter(model.VertexScope, e, axes)
	coordinates := make([]string, len(axes))
	return func(offset int, values [][]string) {
		for axis, i := range axes {
			coordinates[axis] = values[i][0]
		}
		if v := r.addVertex(offset, coordinates); setAttributes != nil {
			setAttributes(v, values)
		}
	}
}

// newEdgeHandler returns the handler of an edge element whose vertices are in the properties at vertexProperties.
func (r *plyReader) newEdgeHandler(e plyElement, vertexProperties ...int) func(offset int, values [][]string) {
	setAttributes := r.newAttributeSetter(model.EdgeScope, e, vertexProperties)
	hasAttributes := map[int]bool{}
	var words []string
	return func(offset int, values [][]string) {
		words = words[:0]
		for _, i := range vertexProperties {
			words = append(words, values[i]...)
		}
		corners := r.readCorners(offset, words...)
		if setAttributes == nil {
			r.addPath(offset, corners)
			return
		}
		for i := 1; i < len(corners); i++ {
			edge := r.addUniqueEdge(offset, corners[i-1], corners[i])
			if hasAttributes[edge] { // a repeated edge, whose values must merge
				r.AddEdge(offset, corners[i-1], corners[i], model.Undirected)
				edge = r.LastEdgeIndex()
			}
			hasAttributes[edge] = true
			setAttributes(edge, values)
		}
	}
}

// newAttributeSetter returns the function that keeps the properties of e as attributes, except those for shading and
// those at excludedIndices. It returns nil if there are none.
func (r *plyReader) newAttributeSetter(
	scope model.AttributeScope, e plyElement, excludedIndices []int,
) func(index int, values [][]string) {
	columns := make([]*builder.Column, len(e.properties))
	hasColumn := false
	for i, p := range e.properties {
		if !slices.Contains(excludedIndices, i) && !plyShadingProperty.MatchString(p.name) {
			columns[i], hasColumn = r.FindOrAddColumn(scope, p.name), true
			columns[i].DeclareType(p.attributeType())
		}
	}
	if !hasColumn {
		return nil
	}
	return func(index int, values [][]string) {
		for i, column := range columns {
			column.Set(index, strings.Join(values[i], " "))
		}
	}
}

func (r *plyReader) readCorners(offset int, words ...string) []int {
	r.corners = r.corners[:0]
	for _, word := range words {
		r.corners = append(r.corners, r.parseVertexIndex(offset, word, r.declaredVertexCount))
	}
	return r.corners
}

// addStrips adds a triangle for every three consecutive vertices. −1 begins a new strip, and a repeated vertex joins
// two.
func (r *plyReader) addStrips(offset int, words []string) {
	for i := 2; i < len(words); i++ {
		if triangle := words[i-2 : i+1]; !slices.Contains(triangle, "-1") &&
			triangle[0] != triangle[1] && triangle[1] != triangle[2] && triangle[0] != triangle[2] {
			r.addFace(offset, r.readCorners(offset, triangle...))
		}
	}
}

func (r *plyReader) appendValues(values []string, p plyProperty) []string {
	length := 1.0
	if p.isList {
		if word := r.readScalar(p.lengthType); !r.reachedEnd {
			length = r.ParseCount(r.offset, word, "items in a list")
			r.CheckSize(r.offset, 0, length)
		}
	}
	for ; length > 0 && !r.reachedEnd && r.CanContinue(r.offset); length-- {
		values = append(values, r.readScalar(p.valueType))
	}
	return values
}

// readScalar reads one number of type s and returns it as text.
func (r *plyReader) readScalar(s plyScalarType) string {
	if r.byteOrder != nil {
		return r.readBinaryScalar(s)
	}
	r.SkipSpace(&r.offset)
	start := r.offset
	for r.offset < len(r.Text) && r.Text[r.offset] > ' ' {
		r.offset++
	}
	r.reachedEnd = r.reachedEnd || r.offset == start
	return r.Text[start:r.offset]
}

func (r *plyReader) readBinaryScalar(s plyScalarType) string {
	if r.offset+s.byteCount > len(r.Text) {
		r.reachedEnd = true
		return ""
	}
	data := []byte(r.Text[r.offset : r.offset+s.byteCount])
	r.offset += s.byteCount
	bits := uint64(data[0])
	switch s.byteCount {
	case 2:
		bits = uint64(r.byteOrder.Uint16(data))
	case 4:
		bits = uint64(r.byteOrder.Uint32(data))
	case 8:
		bits = r.byteOrder.Uint64(data)
	}
	switch unusedBits := 64 - 8*s.byteCount; {
	case s.isFloat && s.byteCount == 4:
		return formatPLYFloat(float64(math.Float32frombits(uint32(bits))), 32)
	case s.isFloat:
		return formatPLYFloat(math.Float64frombits(bits), 64)
	case s.isSigned:
		return strconv.FormatInt(int64(bits<<unusedBits)>>unusedBits, 10)
	}
	return strconv.FormatUint(bits, 10)
}

// formatPLYFloat formats value as text, with every digit if it is an integer, because it may be a coordinate.
func formatPLYFloat(value float64, bitSize int) string {
	if value == math.Trunc(value) {
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strconv.FormatFloat(value, 'g', -1, bitSize)
}
