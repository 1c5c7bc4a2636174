package nauty

import (
	"iter"
	"math"
	"math/bits"
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/source"
	"grid3d/internal/limits"
	"grid3d/model"
)

// sixBitGraph is one line of graph6, sparse6 or digraph6: McKay, "Description of graph6, sparse6 and digraph6
// encodings". gonum's decoders accept a malformed line as an empty graph, and lack sparse6.
type sixBitGraph struct {
	format      string
	hasHeader   bool   // such as >>graph6<<
	vertexCount int64  // up to 2^36
	line        string // without the header
	data        string // six bits per character, from '?' to '~'
}

func parseSixBitGraph(line string) (g sixBitGraph, ok bool) {
	for _, header := range []string{">>graph6<<", ">>sparse6<<", ">>digraph6<<"} {
		if rest, found := strings.CutPrefix(line, header); found {
			line, g.hasHeader = rest, true
		}
	}
	g.format, g.line = "graph6", line
	if rest, found := strings.CutPrefix(line, ":"); found {
		line, g.format = rest, "sparse6"
	} else if rest, found := strings.CutPrefix(line, "&"); found {
		line, g.format = rest, "digraph6"
	}
	start, end := 0, 1
	if strings.HasPrefix(line, "~~") {
		start, end = 2, 8
	} else if strings.HasPrefix(line, "~") {
		start, end = 1, 4
	}
	if len(line) < end || strings.ContainsFunc(line, func(r rune) bool { return r < '?' || r > '~' }) {
		return g, false
	}
	for _, c := range line[start:end] {
		g.vertexCount = g.vertexCount<<6 | int64(c-'?')
	}
	g.data = line[end:]
	return g, true
}

// expectedLength returns the number of characters that data must have.
func (g sixBitGraph) expectedLength() float64 {
	switch n := float64(g.vertexCount); g.format {
	case "graph6":
		return math.Abs(math.Ceil(n * (n - 1) / 12))
	case "digraph6":
		return math.Ceil(n * n / 6)
	}
	return float64(len(g.data))
}

func (g sixBitGraph) hasExpectedLength() bool { return g.expectedLength() == float64(len(g.data)) }

func (g sixBitGraph) bit(i int) int { return int(g.data[i/6]-'?') >> (5 - i%6) & 1 }

// NewGraph6Recogniser returns the recogniser for format, which is "graph6", "sparse6" or "digraph6".
func NewGraph6Recogniser(format string) func(*source.Source) bool {
	return func(s *source.Source) bool { return detectSixBitFormat(s) == format }
}

// detectSixBitFormat returns the encoding of s, or "". It checks more than the first line, because a name such as "Dan"
// is valid graph6 too.
func detectSixBitFormat(s *source.Source) (format string) {
	const maxLines = 1000
	lineCount, isInList := 0, false
	for _, line := range s.CloneForLookahead().Lines("#%") {
		if isListBracket(line) && (lineCount == 0 || isInList) {
			isInList = true
			continue
		}
		g, ok := parseSixBitGraph(line)
		if graphs, opensList := parseQuotedGraphs(line); graphs != nil {
			isInList = isInList || opensList
			g, ok = graphs[0], (isInList || len(graphs) == 1) && // "a","b" is a row of a table
				!slices.ContainsFunc(graphs, func(g sixBitGraph) bool { return !g.isCanonical() })
		}
		lineCount++
		switch {
		case g.hasHeader:
			return g.format
		case !ok, lineCount == 1 && !g.hasExpectedLength():
			return ""
		case lineCount == 1:
			format = g.format
		case lineCount == maxLines:
			return format
		}
	}
	return format
}

// ReadGraph6 reads one graph per line or string literal, in any of the three encodings. It decodes only the requested
// graphs.
func ReadGraph6(in *builder.Input) {
	isInList := false
	for offset, line := range in.Lines("#%") {
		g, ok := parseSixBitGraph(line)
		switch {
		case isListBracket(line) && (in.GraphCount == 0 || isInList):
			isInList = true
		case ok:
			g.read(in, offset)
		case g.hasHeader && strings.HasSuffix(line, "<<"): // a header on a line of its own
		case strings.HasPrefix(line, ";"):
			in.Failf(offset, "incremental sparse6 is not read; expand it with nauty's copyg -s")
		default:
			graphs, opensList := parseQuotedGraphs(line)
			isInList = isInList || opensList
			if graphs == nil {
				in.Failf(offset, "%s is not %s, which has only the characters from ? to ~", source.Quote(line),
					g.format)
			}
			for _, g := range graphs {
				g.read(in, offset)
			}
		}
		in.SkipInvalidGraph()
	}
}

// read validates g, and adds it to in as the next graph.
func (g sixBitGraph) read(in *builder.Input, offset int) {
	switch {
	case !in.CheckSize(offset, float64(g.vertexCount), 0):
	case !g.hasExpectedLength():
		in.Failf(offset, "in %s, %d vertices need %.15g characters for their edges, but this line has %d",
			g.format, g.vertexCount, g.expectedLength(), len(g.data))
	case !in.IsNextRequested():
		in.GraphCount++
	case in.OnGraph6 != nil && g.format == "graph6" && 6*len(g.data) <= limits.MaxEdges:
		in.GraphCount++
		in.OnGraph6(g.line)
	default:
		graph := in.BeginGraph()
		graph.DeclareNumberedVertices(offset, "", 0, int(g.vertexCount))
		if g.format == "sparse6" {
			g.decodeSparseEdges(graph, offset)
		} else {
			for e := range g.iterateDenseEdges() {
				if graph.AddEdge(offset, e.Source, e.Target, e.Direction); !graph.CanContinue(offset) {
					break
				}
			}
		}
		in.EndGraph()
	}
}

// iterateDenseEdges yields the edges of graph6, whose row u has u columns, or the arcs of digraph6.
func (g sixBitGraph) iterateDenseEdges() iter.Seq[model.Edge] {
	return func(yield func(model.Edge) bool) {
		n, isDirected, row, rowStart := int(g.vertexCount), g.format == "digraph6", 0, 0
		for i := range len(g.data) {
			for set := (g.data[i] - '?') << 2; set != 0; set &^= 0x80 >> bits.LeadingZeros8(set) {
				bitIndex := 6*i + bits.LeadingZeros8(set)
				for ; !isDirected && bitIndex >= rowStart+row; row++ {
					rowStart += row
				}
				e := model.Edge{Source: bitIndex - rowStart, Target: row}
				if isDirected {
					e = model.Edge{Source: bitIndex / n, Target: bitIndex % n, Direction: model.Forward}
				}
				if max(e.Source, e.Target) >= n || !yield(e) { // a bit of the padding may be set
					return
				}
			}
		}
	}
}

// AppendGraph6Edges returns the vertex count of line, which must be valid graph6, and buffer with its edges appended.
func AppendGraph6Edges(buffer []model.Edge, line string) (order int, edges []model.Edge) {
	g, _ := parseSixBitGraph(line)
	for e := range g.iterateDenseEdges() {
		buffer = append(buffer, e)
	}
	return int(g.vertexCount), buffer
}

// decodeSparseEdges decodes the (bit, u) pairs of sparse6: the bit increments the current vertex v, and u is a
// neighbour of v or, if u > v, the new current vertex.
func (g sixBitGraph) decodeSparseEdges(graph *builder.Graph, offset int) {
	n := int(g.vertexCount)
	width := bits.Len(uint(max(n, 1) - 1))
	for bitIndex, v := 0, 0; bitIndex+width < 6*len(g.data) && graph.CanContinue(offset); bitIndex += 1 + width {
		v += g.bit(bitIndex)
		u := 0
		for i := range width {
			u = u<<1 | g.bit(bitIndex+1+i)
		}
		switch {
		case u >= n || v >= n: // padding
			return
		case u > v:
			v = u
		default:
			graph.AddEdge(offset, u, v, model.Undirected)
		}
	}
}
