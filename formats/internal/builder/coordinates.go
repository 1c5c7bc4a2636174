package builder

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"grid3d/formats/internal/number"
	"grid3d/model"
)

// partialPoint holds the coordinates that have been set so far.
type partialPoint struct {
	position         model.Point
	isSet, isInteger [3]bool
}

// pointTable stores the points of a prefix of the vertices in dense and all others in sparse, so that setting a
// coordinate of a vertex with a large index takes O(1) memory.
type pointTable struct {
	dense  []partialPoint
	sparse map[int]*partialPoint
}

func (t *pointTable) findOrAdd(v int) *partialPoint {
	if v == len(t.dense) && t.sparse[v] == nil {
		t.dense = append(t.dense, partialPoint{})
	}
	if v < len(t.dense) {
		return &t.dense[v]
	}
	if t.sparse == nil {
		t.sparse = map[int]*partialPoint{}
	}
	if t.sparse[v] == nil {
		t.sparse[v] = &partialPoint{}
	}
	return t.sparse[v]
}

func (t *pointTable) count() int { return len(t.dense) + len(t.sparse) }

// ParseAxis returns the axis that name denotes: x, y or z, in either case.
func ParseAxis(name string) (axis int, ok bool) {
	if len(name) != 1 {
		return 0, false
	}
	axis = strings.Index("xyzXYZ", name)
	return axis % 3, axis >= 0
}

// SetCoordinates calls SetCoordinate for each non-empty element of texts.
func (g *Graph) SetCoordinates(v int, texts [3]string) {
	for axis, text := range texts {
		if text != "" {
			g.SetCoordinate(v, axis, text)
		}
	}
}

// SetCoordinate sets one coordinate of vertex v. A non-integer text is not an error, but makes Positions return nil;
// the coordinates then become the attributes x, y and z.
func (g *Graph) SetCoordinate(v, axis int, text string) {
	if !g.SetPointCoordinate(v, axis, text) && g.IsSelected {
		g.coordinates.nonIntegers = append(g.coordinates.nonIntegers, coordinateText{int32(v), uint8(axis), text})
	}
}

// SetPointCoordinate is SetCoordinate for a caller that keeps text as an attribute itself.
func (g *Graph) SetPointCoordinate(v, axis int, text string) (isInteger bool) {
	value, err := parseCoordinate(text)
	p := g.points.findOrAdd(v)
	p.position[axis], p.isSet[axis], p.isInteger[axis] = value, true, err == nil
	return err == nil
}

// coordinateData holds the coordinates that may have to be kept as attributes.
type coordinateData struct {
	nonIntegers []coordinateText // from SetCoordinate
	columns     map[*Column]int  // the attributes named x, y or z, with their axes
}

type coordinateText struct {
	vertex int32
	axis   uint8
	text   string
}

func (g *Graph) setCoordinateAttribute(v, axis int, name, value string) {
	g.SetPointCoordinate(v, axis, value)
	g.SetRawAttribute(v, name, strings.TrimSpace(value))
	if col := g.FindColumn(model.VertexScope, name); col != nil {
		if g.coordinates.columns == nil {
			g.coordinates.columns = map[*Column]int{}
		}
		g.coordinates.columns[col] = axis
	}
}

// finishCoordinates removes the attributes that only repeat the grid points of the vertices. If a coordinate is not an
// integer, it adds the coordinates as attributes.
func (g *Graph) finishCoordinates() {
	data := g.coordinates
	if g.coordinates = (coordinateData{}); data.columns == nil && data.nonIntegers == nil {
		return
	}
	if positions := g.Positions(g.Builder.Order()); positions != nil {
		for col, axis := range data.columns {
			if equalsCoordinates(col.attribute.Values, positions, axis) {
				col.attribute.Values = nil
			}
		}
	} else if data.nonIntegers != nil {
		g.addCoordinateColumns(data.nonIntegers)
	}
}

func equalsCoordinates(values []string, positions []model.Point, axis int) bool {
	return slices.EqualFunc(values, positions, func(text string, p model.Point) bool {
		value, err := parseCoordinate(text)
		return err == nil && value == p[axis]
	})
}

func (g *Graph) addCoordinateColumns(nonIntegers []coordinateText) {
	var columns [3]*Column
	set := func(v, axis int, text string) {
		if columns[axis] == nil {
			name := "xyz"[axis : axis+1]
			for g.FindColumn(model.VertexScope, name) != nil {
				name += "_"
			}
			columns[axis] = g.FindOrAddColumn(model.VertexScope, name)
		}
		if columns[axis].Set(v, text); number.IsNumeric(text) {
			columns[axis].DeclareType(model.RealAttribute)
		}
	}
	for axis := range columns { // so that the columns are in this order
		set(0, axis, "")
	}
	for _, c := range nonIntegers {
		set(int(c.vertex), int(c.axis), strings.TrimSpace(c.text))
	}
	setIntegers := func(v int, p *partialPoint) {
		for axis, isInteger := range p.isInteger {
			if isInteger {
				set(v, axis, strconv.FormatInt(p.position[axis], 10))
			}
		}
	}
	for v := range g.points.dense {
		setIntegers(v, &g.points.dense[v])
	}
	for _, v := range slices.Sorted(maps.Keys(g.points.sparse)) {
		setIntegers(v, g.points.sparse[v])
	}
}

// parseCoordinate is number.ParseCoordinate with a fast path for the form 7.0, which many tools write for 7.
func parseCoordinate(text string) (int64, error) {
	text = strings.TrimSpace(text)
	if integerPart, ok := strings.CutSuffix(text, ".0"); ok && number.AllDigits(strings.TrimPrefix(integerPart, "-")) {
		text = integerPart
	}
	return number.ParseCoordinate(text)
}

// Positions returns nil unless every vertex has an integer x and y, and either all have an integer z or none has a z.
func (g *Graph) Positions(n int) []model.Point {
	if g.points.count() != n || n == 0 {
		return nil
	}
	expected := [3]bool{true, true, g.points.findOrAdd(0).isSet[model.Z]}
	positions := make([]model.Point, n)
	for v := range positions {
		p := g.points.findOrAdd(v)
		if p.isSet != expected || p.isInteger != expected {
			return nil
		}
		positions[v] = p.position
	}
	return positions
}

// AllDistinct reports whether points has no duplicates.
func AllDistinct(points []model.Point) bool {
	sorted := slices.Clone(points)
	slices.SortFunc(sorted, model.Point.Compare)
	return len(slices.Compact(sorted)) == len(points)
}
