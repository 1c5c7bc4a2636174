// Package gml reads the Graph Modelling Language, and writes drawings in it.
package gml

import (
	"iter"
	"regexp"
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/drawing"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// reader reads the Graph Modelling Language: Himsolt, "GML: A Portable Graph File Format".
type reader struct {
	*source.Source
	offset, depth int
	rawKey        string // the last key, in its original case
	isFromOGDF    bool   // OGDF escapes backslashes
	graphState
}

// graphState is the reader's state for the current graph.
type graphState struct {
	graph       *builder.Graph
	startOffset int
	sizes       map[string][2]string // the width and height of a node, by id

	usedIDs         map[string]bool // nil until a node without an id is read
	lastGeneratedID int

	drawing        *drawing.EmbeddedDrawing                      // nil unless Write produced the file
	originalIDs    map[string]string                             // by the numeric id that Write substituted
	attributeNames [len(model.AttributeScopes)]map[string]string // by key
}

// extensionKey is the key of the lists in which Write stores data that GML has no keys for.
const extensionKey = "grid3d"

// structuralGraphKeys are the scalar keys of a graph that describe the file and are not data.
var structuralGraphKeys = []string{"id", "multigraph", "hierarchic"}

var headerPattern = regexp.MustCompile(`^(?i)(\w+\s+("[^"]*"|[-+.\d]+)\s+|#.*\s+)*graph\s*\[`)

// Recognise reports whether s begins with "graph [", after any comments and scalar keys.
func Recognise(s *source.Source) bool { return headerPattern.MatchString(s.Head()) }

// Read reads each list with the key graph.
func Read(in *builder.Input) {
	r := &reader{Source: in.Source}
	directed := false
	for key := range r.keys() {
		switch {
		case key == "graph":
			r.graphState = graphState{graph: in.BeginGraph(), startOffset: r.offset, sizes: map[string][2]string{}}
			r.readGraph(directed)
		case key == "directed": // OGDF writes it outside the graph
			directed = r.readBool()
		case key == "creator" && r.peek() == '"':
			r.isFromOGDF = strings.HasPrefix(r.readScalar(), "ogdf::")
		default:
			r.skipValue()
		}
	}
}

func (r *reader) readGraph(directed bool) {
	var edges []edge
	for key := range r.listKeys() {
		switch {
		case key == "directed":
			directed = r.readBool()
		case key == "node":
			r.readNode()
		case key == "edge":
			if e := r.readEdge(); r.CheckSize(e.Offset, 0, float64(len(edges)+1)) {
				edges = append(edges, e)
			}
		case key == extensionKey && r.peek() == '[' && r.graph.Builder.Order() == 0:
			r.readGraphExtension()
		case r.peek() != '[' && !slices.Contains(structuralGraphKeys, key):
			r.setAttribute(model.GraphScope, 0, r.readAttribute())
		default:
			r.skipValue()
		}
	}
	for i := 0; i < len(edges) && r.CanContinue(r.offset); i++ {
		r.addEdge(edges[i], directed)
	}
	r.graph.ResolvePendingEdges()
	if r.drawing != nil {
		r.drawing.Attach(r.graph)
	} else {
		r.graph.FinishDrawing()
	}
}

// readGraphExtension reads the extensionKey list that Write puts before the nodes.
func (r *reader) readGraphExtension() {
	r.drawing, r.originalIDs = &drawing.EmbeddedDrawing{}, map[string]string{}
	for key := range r.listKeys() {
		switch {
		case key == "drawing":
			r.drawing.Preamble = r.readScalar()
		case r.peek() == '[':
			r.readAttributeList(key)
		default:
			r.skipValue()
		}
	}
}

// peek advances to the next token and returns its first byte, or 0 at the end of the input or after an error.
func (r *reader) peek() byte {
	for r.SkipSpace(&r.offset); r.offset < len(r.Text) && r.Err == nil; r.SkipSpace(&r.offset) {
		if r.Text[r.offset] != '#' {
			return r.Text[r.offset]
		}
		r.offset = r.LineEnd(r.offset)
	}
	return 0
}

// keys yields each key, in lower case, up to the end of the list or file. The caller must read or skip its value.
func (r *reader) keys() iter.Seq[string] {
	return func(yield func(string) bool) {
		for r.CanContinue(r.offset) && r.peek() != 0 && (r.peek() != ']' || r.depth == 0) {
			start, key := r.offset, r.readWord()
			r.rawKey = key
			if key == "" || number.IsNumeric(key) {
				r.Failf(start, "expected a GML key, but found %s", source.Quote(r.Text[start:r.LineEnd(start)]))
			} else if !yield(strings.ToLower(key)) {
				return
			}
		}
	}
}

func (r *reader) listKeys() iter.Seq[string] {
	return func(yield func(string) bool) {
		if r.peek() != '[' {
			r.Failf(r.offset, "expected [ to begin a list")
			return
		}
		start := r.offset
		r.offset++
		r.depth++
		r.CheckDepth(start, r.depth)
		r.keys()(yield)
		if r.peek() != ']' {
			r.Failf(start, "this [ is never closed; the file may be truncated")
			return
		}
		r.offset++
		r.depth--
	}
}

func (r *reader) skipValue() {
	if r.peek() != '[' {
		r.readScalar()
		return
	}
	for range r.listKeys() {
		r.skipValue()
	}
}

func (r *reader) readWord() string {
	start := r.offset
	for r.offset < len(r.Text) && r.Text[r.offset] > ' ' && r.Text[r.offset] != '[' && r.Text[r.offset] != ']' &&
		r.Text[r.offset] != '"' {
		r.offset++
	}
	return r.Text[start:r.offset]
}

func (r *reader) readID() string {
	if r.peek() == '"' {
		return r.readScalar()
	}
	return number.Canonicalise(r.readScalar())
}

func (r *reader) readScalar() string {
	if r.peek() == '"' {
		return r.readString()
	}
	word := r.readWord()
	if word == "" {
		r.Failf(r.offset, "a key has no value; the file may be truncated")
	}
	return word
}

// readString reads a quoted string, in which both &quot; and \" denote a quote. GML has no backslash escapes, so a
// backslash is literal unless scan.ScanEscapedString accepts the string or OGDF wrote the file.
func (r *reader) readString() string {
	rest := r.Text[r.offset+1:]
	length, escaped := scan.EscapedString(rest)
	if !escaped {
		length = strings.IndexByte(rest, '"')
	}
	if length < 0 {
		r.Failf(r.offset, "a string has no closing quote")
		return ""
	}
	r.offset += length + len(`""`)
	if escaped || r.isFromOGDF {
		return scan.UnescapeEntities(scan.UnescapeQuotes(rest[:length]))
	}
	return scan.UnescapeEntities(rest[:length])
}

func (r *reader) readBool() bool { return isTrue(r.readScalar()) }

func isTrue(text string) bool {
	return number.Canonicalise(text) == "1" || strings.EqualFold(text, "true")
}

// readPairs returns the keys and scalar values of a list, and skips nested lists.
func (r *reader) readPairs() (pairs [][2]string) {
	for key := range r.listKeys() {
		if r.peek() == '[' {
			r.skipValue()
		} else {
			pairs = append(pairs, [2]string{key, r.readScalar()})
		}
	}
	return pairs
}
