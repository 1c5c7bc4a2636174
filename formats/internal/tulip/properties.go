package tulip

import (
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
	"grid3d/internal/limits"
	"grid3d/model"
)

type propertyValue struct {
	offset, id int
	text       string
}

type property struct {
	name, typeName           string
	nodeDefault, edgeDefault string
	nodes, edges             []propertyValue
}

const (
	labelProperty  = "viewLabel"
	layoutProperty = "viewLayout"
)

// readProperty reads one property. It skips styles, whose names begin with "view", and the properties of subgraphs.
func (r *reader) readProperty() {
	cluster, typeName, name := r.requireAtom("a graph's number"), r.requireAtom("a type"), r.requireAtom("a name")
	isData := name == labelProperty || name == layoutProperty || name == "viewMetric" ||
		!strings.HasPrefix(name, "view")
	if cluster == "0" && name == "viewShape" {
		r.readShapes()
	}
	if cluster != "0" || !isData {
		return
	}
	p := property{name: name, typeName: typeName}
	r.forEachList(func(offset int, keyword string) {
		switch keyword {
		case "default":
			p.nodeDefault, _ = r.readAtom()
			p.edgeDefault, _ = r.readAtom()
		case "node":
			p.nodes = append(p.nodes, propertyValue{
				offset, r.parseID(offset, r.requireAtom("the node")), r.requireAtom("the value"),
			})
		case "edge":
			p.edges = append(p.edges, propertyValue{
				offset, r.parseID(offset, r.requireAtom("the edge")), r.requireAtom("the value"),
			})
		}
	})
	r.properties = append(r.properties, p)
}

// readShapes sets hasCurvedEdges if an edge has a shape other than 0, the polyline.
func (r *reader) readShapes() {
	r.forEachList(func(_ int, keyword string) {
		r.readAtom()
		if shape, _ := r.readAtom(); keyword != "node" && shape != "0" && shape != "" {
			r.hasCurvedEdges = true
		}
	})
}

// applyProperties sets the node properties. It validates every value first, because defaults allocate memory for nodes
// that are only declared.
func (r *reader) applyProperties() {
	for _, p := range r.properties {
		for i, node := range p.nodes {
			p.nodes[i].id = r.findVertex(node.offset, node.id)
		}
	}
	for _, p := range r.properties {
		if r.Err != nil {
			return
		}
		set := r.newSetter(p)
		// A default that no node overrides carries no information.
		for v := 0; v < r.vertexCount && p.nodes != nil && p.nodeDefault != "" && r.CanContinue(r.offset); v++ {
			set(v, p.nodeDefault)
		}
		for _, node := range p.nodes {
			set(node.id, node.text)
		}
		r.graph.DeclareTypeName(model.VertexScope, p.name, p.typeName)
	}
	r.applyEdgeProperties()
}

// applyEdgeProperties sets the attributes of the edges. It ignores the value of an undeclared edge.
func (r *reader) applyEdgeProperties() {
	var indexByID map[int]int
	for _, p := range r.properties {
		if p.name == layoutProperty || p.edges == nil {
			continue
		}
		if indexByID == nil {
			indexByID = make(map[int]int, len(r.edges))
			for i, e := range r.edges {
				indexByID[e.id] = i
			}
		}
		if p.name == labelProperty {
			p.name = "label"
		}
		col := r.graph.FindOrAddColumn(model.EdgeScope, p.name)
		for i := 0; col != nil && i < len(r.edges) && r.CanContinue(r.offset); i++ {
			col.Set(i, p.edgeDefault)
		}
		for _, e := range p.edges {
			if i, ok := indexByID[e.id]; ok {
				col.Set(i, e.text)
			}
		}
		r.graph.DeclareTypeName(model.EdgeScope, p.name, p.typeName)
	}
}

// readGraphAttributes reads the scalar attributes of the root graph, such as (string "name" "Roads").
func (r *reader) readGraphAttributes() {
	if cluster, _ := r.readAtom(); cluster != "0" {
		return
	}
	r.forEachList(func(_ int, typeName string) {
		name, _ := r.readAtom()
		value, _ := r.readAtom()
		r.graph.SetGraphAttribute(name, value)
		r.graph.DeclareTypeName(model.GraphScope, name, typeName)
	})
}

func (r *reader) newSetter(p property) func(v int, text string) {
	switch p.name {
	case labelProperty:
		return r.graph.SetLabel
	case layoutProperty:
		return func(v int, text string) { r.graph.SetCoordinates(v, number.SplitTuple(text)) }
	}
	return func(v int, text string) { r.graph.SetRawAttribute(v, p.name, text) }
}

// addEdges adds each edge with its bends from layoutProperty.
func (r *reader) addEdges() {
	bends, defaultBends := map[int]string{}, ""
	for _, p := range r.properties {
		if p.name == layoutProperty {
			defaultBends = p.edgeDefault
			for _, e := range p.edges {
				bends[e.id] = e.text
			}
		}
	}
	if total := float64(strings.Count(defaultBends, ")")) * float64(len(r.edges)); total > limits.MaxEdges {
		r.Failf(source.NoOffset, "the default of %s gives the edges too many bends", layoutProperty)
	}
	defaultPath := r.parsePath(defaultBends)
	for _, e := range r.edges {
		path := defaultPath
		if text, ok := bends[e.id]; ok {
			path = r.parsePath(text)
		}
		from, to := r.findVertex(e.offset, e.source), r.findVertex(e.offset, e.target)
		r.graph.AddEdgeWithPath(e.offset, model.Edge{Source: from, Target: to, Direction: model.Forward}, path)
	}
}

func (r *reader) parsePath(text string) builder.EdgePath {
	line := builder.Polyline{IsSmooth: r.hasCurvedEdges}
	for point := range strings.SplitSeq(text, ")") {
		if axes := number.SplitTuple(point); axes[0] != "" {
			line.AddPoint(axes)
		}
	}
	return line.AsPath()
}
