// Package dot reads Graphviz's DOT language.
package dot

import (
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// reader is a recursive descent parser for the grammar in Graphviz's "DOT Language". gonum's reader loses edges of
// a->{b c}; d->{b c}, distinguishes a from "a", and panics on loops.
type reader struct {
	lexer
	graph *builder.Graph
	depth int

	nodes              []node             // by vertex index
	subgraphVertices   []int              // every reference to a vertex inside a subgraph, in order
	strictEdges        map[model.Edge]int // the index of each edge of a strict graph; otherwise nil
	reportedInvalidDir bool
	expandedBytes      float64 // bytes of labels and splines, counted at each use
}

// operand is one side of an edge operator: a list of vertices, or a subgraph.
type operand struct {
	vertices []int
	subgraph *scope
}

// Recognise reports whether s begins with a graph header, up to its opening brace.
func Recognise(s *source.Source) bool {
	l := &lexer{Source: s.CloneForLookahead()}
	l.advance()
	l.accept("strict")
	if !l.accept("graph") && !l.accept("digraph") {
		return false
	}
	if l.isIDNext() {
		l.advance()
	}
	return l.isNext("{")
}

// Read reads each graph in the input.
func Read(in *builder.Input) {
	r := &reader{lexer: lexer{Source: in.Source}}
	for r.advance(); r.token.kind != kindEnd; r.accept(";") {
		r.graph, r.nodes, r.subgraphVertices = in.BeginGraph(), nil, nil
		if r.strictEdges = nil; r.accept("strict") {
			r.strictEdges = map[model.Edge]int{}
		}
		if !r.accept("graph") && !r.accept("digraph") {
			r.failExpected("graph or digraph")
		}
		var name string
		if r.isIDNext() {
			name = r.readID("a name").text
		}
		r.readBody(&scope{}, defaultAttributes{})
		r.applyLabels(name)
		r.graph.FinishDrawing()
	}
}

// readBody reads a statement list in braces.
func (r *reader) readBody(s *scope, inherited defaultAttributes) {
	r.depth++
	r.CheckDepth(r.token.offset, r.depth)
	r.expect("{")
	defaults := inherited.merge(s.localDefaults)
	for !r.isNext("}") && r.token.kind != kindEnd && r.Err == nil {
		var declared defaultAttributes
		switch {
		case r.accept(";"):
		case r.accept("node"):
			declared.node = r.readAttributes()
		case r.accept("edge"):
			declared.edge = r.readAttributes()
		case r.accept("graph"):
			r.applyGraphAttributes(r.readAttributes())
		default:
			r.readStatement(s, defaults)
		}
		s.localDefaults, defaults = s.localDefaults.merge(declared), defaults.merge(declared)
	}
	r.expect("}")
	r.depth--
}

// checkExpansion adds byteCount to expandedBytes, and reports whether that is within the limit. The limit prevents a
// default label or spline from expanding a small file to gigabytes.
func (r *reader) checkExpansion(offset int, byteCount float64) bool {
	const baseLimit, limitPerInputByte = 64 << 20, 16
	r.expandedBytes += byteCount
	if r.expandedBytes > baseLimit+limitPerInputByte*float64(len(r.Text)) {
		r.Failf(offset, "a label or pos that many vertices or edges share would take too much memory")
	}
	return r.Err == nil
}

// edgeRHS is an edge operator and its right operand.
type edgeRHS struct {
	operator token
	right    operand
}

func (r *reader) readStatement(s *scope, defaults defaultAttributes) {
	var left operand
	if r.isIDNext() {
		first := r.readID("a name")
		if r.accept("=") {
			r.applyGraphAttributes(attributes{{first.text, r.readID("a value")}})
			return
		}
		left = r.readVertexList(first, defaults.node)
	} else {
		left = r.readOperand(s, defaults)
	}
	chain := make([]edgeRHS, 0, 1)
	for r.isNext("->") || r.isNext("--") {
		operator := r.token
		r.advance()
		chain = append(chain, edgeRHS{operator, r.readOperand(s, defaults)})
	}
	attrs := r.readAttributes()
	if len(chain) == 0 {
		for _, v := range left.vertices {
			r.applyAttributes(v, attrs)
		}
	}
	for _, rhs := range chain {
		r.addEdges(rhs.operator, r.expandOperand(left), r.expandOperand(rhs.right), defaults.edge.merge(attrs))
		left = rhs.right
	}
}

func (r *reader) addEdges(operator token, tails, heads []int, attrs attributes) {
	if !r.CheckSize(operator.offset, 0, float64(r.graph.Builder.Size())+float64(len(tails))*float64(len(heads))) {
		return
	}
	direction, reversed := r.resolveDirection(operator, attrs.get("dir"))
	var path builder.EdgePath
	if pos := attrs.get("pos").text; strings.TrimSpace(pos) != "" {
		path = spline{pos, reversed}
		r.checkExpansion(operator.offset, float64(len(pos))*float64(len(tails))*float64(len(heads)))
	}
	for _, tail := range tails {
		for i := 0; i < len(heads) && r.CanContinue(operator.offset); i++ {
			e := model.Edge{Source: tail, Target: heads[i], Direction: direction}
			if reversed {
				e.Source, e.Target = e.Target, e.Source
			}
			r.applyEdgeAttributes(r.findOrAddEdge(operator.offset, e, path), attrs)
		}
	}
}

// findOrAddEdge adds e and returns its index. In a strict graph, a repeated statement without a path refers to the
// existing edge.
func (r *reader) findOrAddEdge(offset int, e model.Edge, path builder.EdgePath) int {
	if r.strictEdges != nil {
		key := e
		if e.Direction == model.Undirected {
			key.Source, key.Target = min(e.Source, e.Target), max(e.Source, e.Target)
		}
		if index, exists := r.strictEdges[key]; exists && path == nil {
			return index
		}
		r.strictEdges[key] = r.graph.LastEdgeIndex() + 1
	}
	r.graph.AddEdgeWithPath(offset, e, path)
	return r.graph.LastEdgeIndex()
}

// resolveDirection returns the direction of the arrowheads that Graphviz would draw for operator and the dir attribute.
func (r *reader) resolveDirection(operator, dir token) (direction model.Direction, reversed bool) {
	switch dir.text {
	case "forward", "back":
		return model.Forward, dir.text == "back"
	case "both":
		return model.Bidirectional, false
	case "none":
		return model.Undirected, false
	}
	if dir.text != "" && r.graph.IsSelected && !r.reportedInvalidDir {
		r.reportedInvalidDir = true
		r.Notef("ignored dir=%s on line %d, which is not forward, back, both or none",
			source.Quote(dir.text), r.LineAt(dir.offset))
	}
	return builder.DirectedIf(operator.text == "->"), false
}

func (r *reader) readOperand(parent *scope, defaults defaultAttributes) operand {
	if !r.isNext("subgraph") && !r.isNext("{") {
		return r.readVertexList(r.readID("a vertex"), defaults.node)
	}
	var name string
	if r.accept("subgraph") && r.isIDNext() {
		name = r.readID("a name").text
	}
	s, start := parent.findOrAddChild(name), len(r.subgraphVertices)
	if name == "" || r.isNext("{") {
		r.readBody(s, defaults)
	}
	if len(r.subgraphVertices) > start {
		s.spans = append(s.spans, span{start, len(r.subgraphVertices)})
	}
	return operand{subgraph: s}
}

// readVertexList reads a list such as "a, b:port, c:port:ne", whose first name has been consumed.
func (r *reader) readVertexList(name token, defaults attributes) (list operand) {
	for r.Err == nil {
		prevOrder := r.graph.Builder.Order()
		v := r.graph.FindOrAddVertex(name.offset, name.text)
		if v == prevOrder {
			r.nodes = append(r.nodes, node{name: name.text})
			r.applyAttributes(v, defaults)
		}
		list.vertices = append(list.vertices, v)
		if r.depth > 1 {
			r.subgraphVertices = append(r.subgraphVertices, v)
		}
		for r.accept(":") {
			r.readID("a port")
		}
		if !r.accept(",") {
			break
		}
		name = r.readID("a vertex")
	}
	return list
}

func (r *reader) expandOperand(operand operand) []int {
	if operand.subgraph == nil {
		return operand.vertices
	}
	var vertices []int
	seen := map[int]bool{}
	for _, span := range operand.subgraph.spans {
		for _, v := range r.subgraphVertices[span.start:span.end] {
			if r.CanContinue(r.offset) && !seen[v] {
				vertices, seen[v] = append(vertices, v), true
			}
		}
	}
	return vertices
}

// scope is a graph or a subgraph. A subgraph's name is local to its parent, in which it may be reopened.
type scope struct {
	spans         []span
	localDefaults defaultAttributes // excluding inherited ones
	children      map[string]*scope
}

// span is an index range of reader.subgraphVertices.
type span struct{ start, end int }

// defaultAttributes apply to the vertices and edges that are created after they are set.
type defaultAttributes struct{ node, edge attributes }

func (d defaultAttributes) merge(overrides defaultAttributes) defaultAttributes {
	return defaultAttributes{d.node.merge(overrides.node), d.edge.merge(overrides.edge)}
}

// findOrAddChild returns the subgraph called name, adding it if it is new. An anonymous subgraph is always new.
func (s *scope) findOrAddChild(name string) *scope {
	if name == "" {
		return &scope{}
	}
	if s.children == nil {
		s.children = map[string]*scope{}
	}
	if s.children[name] == nil {
		s.children[name] = &scope{}
	}
	return s.children[name]
}
