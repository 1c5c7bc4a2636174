package document

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"grid3d/model"
)

// ParseError is a syntax error in one line of a typed edge list.
type ParseError struct {
	Line int // 1-based
	Text string
}

const unquotedIDPattern = `[^\s\pZ",;#<>\-–—→←↔]+`

// tokenPattern matches a comment, a statement separator, an edge operator, an id, or else the rest of the line.
var tokenPattern = regexp.MustCompile(`(#.*)|([,;])|(<-+>|<-+|-+>|[-–—]+|[→←↔])|` +
	`("(?:[^"\\]|\\.)*"|` + unquotedIDPattern + `)|([^\s\pZ].*)`)

// EdgeList is a graph as editable text. It is immutable.
type EdgeList struct {
	text string
	// The graph from which the text was first formatted, and its annotations. They supply the data of the vertices and
	// edges, including those whose line was temporarily incomplete.
	names       vertexNames
	annotations model.Annotations
}

// Text returns the text that was typed, or else one edge per line and then the isolated vertices.
func (l *EdgeList) Text() string { return l.text }

// WithText returns l with the edited text.
func (l *EdgeList) WithText(text string) *EdgeList {
	next := *l
	next.text = text
	return &next
}

// Parse parses statements separated by line breaks or commas: an edge "a b", a path "a-b-c", an arc "a->b", or an
// isolated vertex. A line is used up to its first error, so that the graph is stable while the line is being typed.
func (l *EdgeList) Parse() (*model.Graph, []ParseError) {
	var b model.Builder
	var parseErrors []ParseError
	for i, line := range strings.Split(l.text, "\n") {
		if err := parseLine(&b, l.names, line); err != nil {
			parseErrors = append(parseErrors, ParseError{i + 1, err.Error()})
		}
	}
	g, _ := b.Graph()
	return inheritData(g, l.names.graph), parseErrors
}

// statementParser is the state of parsing one path.
type statementParser struct {
	*model.Builder
	names            vertexNames
	idCount          int
	lastVertex       int    // the last vertex of the path
	operator         string // the edge operator after lastVertex, or ""
	isSpaceSeparated bool   // the last two ids have no operator between them
}

// token is a match of tokenPattern. Of its texts, only that of the matching group is non-empty.
type token struct {
	startOffset, endOffset          int
	separator, operator, name, rest string
}

// maxNameTokens is the maximum number of tokens in a name that is recognised without quotes.
const maxNameTokens = 16

// splitTokens splits line. A name in names that has spaces or dashes is one token even without quotes, unless each of
// its words is a name too.
func splitTokens(line string, names vertexNames) (merged []token) {
	var tokens []token
	for _, match := range tokenPattern.FindAllStringSubmatchIndex(line, -1) {
		group := func(i int) string { return line[max(match[2*i], 0):max(match[2*i+1], 0)] }
		tokens = append(tokens, token{match[0], match[1], group(2), group(3), group(4), group(5)})
	}
	for len(tokens) > 0 {
		first, count, hasUnknownWord := tokens[0], 1, false
		for i, last := range tokens[:min(len(tokens), maxNameTokens)] {
			if tokens[0].name == "" || strings.HasPrefix(last.name, `"`) {
				break
			}
			hasUnknownWord = hasUnknownWord || last.name != "" && !names.has(last.name)
			if text := line[tokens[0].startOffset:last.endOffset]; hasUnknownWord && names.has(text) {
				first, count = token{name: text}, i+1
			}
		}
		merged, tokens = append(merged, first), tokens[count:]
	}
	return merged
}

func parseLine(b *model.Builder, names vertexNames, line string) (err error) {
	s := statementParser{Builder: b, names: names}
	for _, t := range splitTokens(line, names) {
		switch {
		case t.separator != "":
			err = s.finish()
			s = statementParser{Builder: b, names: names}
		case t.operator != "":
			err = s.addOperator(t.operator)
		case t.name != "":
			err = s.addVertex(t.name)
		case strings.HasPrefix(t.rest, `"`):
			err = errors.New("a quote is not closed")
		case t.rest != "":
			err = fmt.Errorf("%c is an incomplete arrow: write a->b or a<-b", t.rest[0])
		}
		if err != nil {
			return err
		}
	}
	return s.finish()
}

var errAmbiguous = errors.New(`a space joins only two vertices: write a path as a-b-c, and a name as "New York"`)

func (s *statementParser) addOperator(operator string) error {
	switch {
	case s.idCount == 0 || s.operator != "":
		return fmt.Errorf("%s needs a vertex before it", operator)
	case s.isSpaceSeparated:
		return errAmbiguous
	}
	s.operator = operator
	return nil
}

func (s *statementParser) addVertex(name string) error {
	if name[0] == '"' {
		unquoted, err := strconv.Unquote(name)
		if err != nil {
			return fmt.Errorf(`in %s, write a backslash as \\`, name)
		}
		name = unquoted
	}
	if s.idCount > 1 && s.operator == "" {
		return errAmbiguous
	}
	id, err := s.names.resolveID(name)
	if err != nil {
		return err
	}
	v := s.Vertex(id)
	if s.idCount > 0 {
		if v == s.lastVertex {
			return fmt.Errorf("%s cannot be joined to itself", name)
		}
		s.AddEdge(newEdge(s.lastVertex, s.operator, v))
	}
	s.isSpaceSeparated = s.idCount > 0 && s.operator == ""
	s.idCount, s.lastVertex, s.operator = s.idCount+1, v, ""
	return nil
}

func newEdge(u int, operator string, v int) model.Edge {
	pointsBackward, pointsForward := strings.ContainsAny(operator, "<←↔"), strings.ContainsAny(operator, ">→↔")
	switch {
	case pointsBackward && pointsForward:
		return model.Edge{Source: u, Target: v, Direction: model.Bidirectional}
	case pointsBackward:
		return model.Edge{Source: v, Target: u, Direction: model.Forward}
	case pointsForward:
		return model.Edge{Source: u, Target: v, Direction: model.Forward}
	default:
		return model.Edge{Source: u, Target: v}
	}
}

func (s *statementParser) finish() error {
	if s.operator != "" {
		return fmt.Errorf("%s needs a vertex after it", s.operator)
	}
	return nil
}

var unquotedIDRegexp = regexp.MustCompile(`^` + unquotedIDPattern + `$`)

// newEdgeList formats g in the syntax of Parse.
func newEdgeList(g *model.Graph, annotations model.Annotations) *EdgeList {
	names := newVertexNames(g, annotations)
	formatName := func(v int) string {
		if unquotedIDRegexp.MatchString(names.byVertex[v]) {
			return names.byVertex[v]
		}
		return strconv.Quote(names.byVertex[v])
	}
	operators := map[model.Direction]string{model.Undirected: "-", model.Forward: "->", model.Bidirectional: "<->"}
	var text strings.Builder
	for _, e := range g.Edges() {
		text.WriteString(formatName(e.Source) + operators[e.Direction] + formatName(e.Target) + "\n")
	}
	for v := range g.Order() {
		if g.Degree(v) == 0 {
			text.WriteString(formatName(v) + "\n")
		}
	}
	return &EdgeList{text.String(), names, annotations}
}

// EdgeList returns the graph as text: that from which it was parsed, if it was typed. It takes linear time.
func (d *Document) EdgeList() *EdgeList {
	if d.typedList != nil {
		return d.typedList
	}
	return newEdgeList(d.graph, d.annotations)
}

// IsTyped reports whether the graph was parsed from an edge list.
func (d *Document) IsTyped() bool { return d.typedList != nil }

// WithEdgeList returns d with the graph of list, as WithGraph does. A vertex that was deleted from the text and typed
// again regains its annotation if that has its name.
func (d *Document) WithEdgeList(list *EdgeList) *Document {
	g, _ := list.Parse()
	next := d.WithGraph(g)
	for _, a := range list.annotations {
		if a.Kind == model.VertexElement && a.Label != "" && hasElement(g, a.ElementRef) &&
			!hasElement(d.graph, a.ElementRef) {
			next.annotations = next.annotations.With(a)
		}
	}
	next.typedList = list
	return next
}
