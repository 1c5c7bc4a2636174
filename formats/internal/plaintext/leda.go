package plaintext

import (
	"slices"
	"strconv"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

const ledaMagic = "LEDA.GRAPH"

// RecogniseLEDA reports whether the first line of s is ledaMagic.
func RecogniseLEDA(s *source.Source) bool {
	return strings.EqualFold(s.FirstLine(source.IsComment), ledaMagic)
}

type ledaReader struct {
	source.Cursor
	graph *builder.Graph
	line  string // the current line, not yet consumed
}

func (r *ledaReader) advance() { r.line = r.NextLine() }

// ReadLEDA reads LEDA's native graph format, with which GraphWin's .gw files also begin. Concatenated files give
// several graphs.
func ReadLEDA(in *builder.Input) {
	r := ledaReader{Cursor: source.Cursor{Source: in.Source}}
	r.advance()
	if !strings.EqualFold(r.line, ledaMagic) {
		in.Failf(r.Offset, "expected %s, but found %s", ledaMagic, source.Quote(r.line))
	}
	for r.line != "" && in.Err == nil {
		r.graph = in.BeginGraph()
		r.readGraph()
		if strings.HasPrefix(r.line, "GraphWin") {
			r.skipGraphWinSection()
		} else if r.line != "" && !strings.EqualFold(r.line, ledaMagic) {
			in.Failf(r.Offset, `expected an edge such as "1 2 0 |{}|", but found %s`, source.Quote(r.line))
		}
	}
}

func (r *ledaReader) readGraph() {
	nodeType, edgeType := r.NextLine(), r.NextLine()
	r.advance()
	directed := r.line != "-2"
	if r.line == "-1" || r.line == "-2" { // older files have no such line, and are directed
		r.advance()
	}
	r.readVertices(strings.Contains(nodeType, "point"))
	r.readEdges(directed, edgeType)
}

func (r *ledaReader) readVertices(arePoints bool) {
	headerOffset, declaredCount := r.Offset, r.ParseCount(r.Offset, r.line, "vertices")
	r.CheckSize(headerOffset, declaredCount, 0)
	g := r.graph
	for r.advance(); strings.HasPrefix(r.line, "|{"); r.advance() {
		v := g.FindOrAddVertex(r.Offset, strconv.Itoa(g.Builder.Order()+1))
		value := r.parseValue(r.line)
		if arePoints {
			g.SetCoordinates(v, number.SplitTuple(value))
		} else {
			g.SetLabel(v, value)
		}
	}
	if float64(g.Builder.Order()) < declaredCount && r.line != "" && !number.AllDigits(r.line) {
		r.Failf(r.Offset, `expected a vertex such as "|{a}|", but found %s`, source.Quote(r.line))
	}
	r.CheckCount(headerOffset, declaredCount, g.Builder.Order(), "vertices")
}

// parseValue returns the text between |{ and }|.
func (r *ledaReader) parseValue(text string) string {
	end := strings.LastIndex(text, "}|")
	if end < len("|{") {
		r.Failf(r.Offset, "this |{ has no }| to close it")
		return ""
	}
	return text[len("|{"):end]
}

func (r *ledaReader) readEdges(directed bool, valueType string) {
	headerOffset, declaredCount := r.Offset, r.ParseCount(r.Offset, r.line, "edges")
	r.CheckSize(headerOffset, 0, declaredCount)
	n := r.graph.Builder.Order()
	var edges []model.Edge
	var values []string
	reversals := map[int]bool{} // the second half-edges of an undirected map
	for r.advance(); r.line != "" && number.IsDigit(r.line[0]); r.advance() {
		numbers, _, hasValue := strings.Cut(r.line, "|{")
		var value string
		if hasValue {
			value = r.parseValue(r.line[len(numbers):])
		}
		words := append(strings.Fields(numbers), "", "")
		e := model.Edge{
			Source:    r.ParseIndex(r.Offset, words[0], "vertex", n),
			Target:    r.ParseIndex(r.Offset, words[1], "vertex", n),
			Direction: builder.DirectedIf(directed),
		}
		// An edge and its declared reversal are the two half-edges of one edge of a map, not duplicates.
		if k, _ := strconv.Atoi(words[2]); !directed && k >= 1 && k <= len(edges) && !reversals[k-1] &&
			edges[k-1].Source == e.Target && edges[k-1].Target == e.Source && (value == "" || value == values[k-1]) {
			reversals[len(edges)] = true
		}
		if r.CheckSize(r.Offset, 0, float64(len(edges)+1)) {
			edges, values = append(edges, e), append(values, value)
		}
	}
	r.CheckCount(headerOffset, declaredCount, len(edges), "edges")
	name := "label"
	if slices.Contains([]string{"int", "long", "float", "double"}, valueType) {
		name = model.WeightAttribute
	}
	for i, e := range edges {
		if !reversals[i] {
			r.graph.AddEdge(headerOffset, e.Source, e.Target, e.Direction)
			r.graph.SetEdgeAttribute(name, values[i])
		}
	}
	r.graph.DeclareTypeName(model.EdgeScope, name, valueType)
}

func (r *ledaReader) skipGraphWinSection() {
	if r.graph.IsSelected {
		r.Notef("left out GraphWin's picture, from line %d: its positions, bends, captions and styles",
			r.LineAt(r.Offset))
	}
	for r.line != "" && !strings.EqualFold(r.line, ledaMagic) {
		r.advance()
	}
}
