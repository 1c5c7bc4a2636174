package nauty

import (
	"regexp"
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

var listgHeading = regexp.MustCompile(`^Graph\s+\d+,\s+order\s+(\d+)\.?$`)

// listgReader iterates over the non-blank lines of listg output.
type listgReader struct {
	*source.Source
	offset           int
	line             string // "" at the end of the input
	nextOffset       int
	followsBlankLine bool

	hasListgSyntax bool // the input has syntax that a plain table does not have
}

// listgGraph is one parsed graph, with 0-based vertex indices.
type listgGraph struct {
	offset, order int
	firstID       int
	arcs          []model.Edge
	isUndirected  bool // each edge is listed once
}

func newListgReader(s *source.Source) *listgReader {
	r := &listgReader{Source: s}
	r.advance()
	return r
}

// isListgComment reports whether line is a comment, or a ">" line that nauty's programs write to standard error.
func isListgComment(line string) bool { return source.IsComment(line) || strings.HasPrefix(line, ">") }

func (r *listgReader) advance() {
	r.line, r.followsBlankLine = "", false
	for r.line == "" && r.nextOffset < len(r.Text) && r.CanContinue(r.nextOffset) {
		end := r.LineEnd(r.nextOffset)
		r.offset, r.line, r.nextOffset = r.nextOffset, strings.TrimSpace(r.Text[r.nextOffset:end]), end+1
		if r.line == "" {
			r.followsBlankLine, r.nextOffset = true, r.SkipBlankLines(r.nextOffset)
		}
		if isListgComment(r.line) {
			r.line = ""
		}
	}
}

// RecogniseListg reports whether s begins with a listg heading, or with a count followed by adjacency lists. Any other
// output of -q must be valid in its entirety.
func RecogniseListg(s *source.Source) bool {
	r := newListgReader(s.CloneForLookahead())
	if listgHeading.MatchString(r.line) {
		return true
	}
	counts, lookahead := number.ParseNaturals(strings.Fields(r.line)), *r
	lookahead.advance()
	hasOneEdgePerLine := len(counts) == 2 && counts[1] > 1 && len(strings.Fields(lookahead.line)) == 2
	if len(counts) == 0 || len(counts) > 2 || hasLeadingZero(r.line) || hasOneEdgePerLine {
		return false
	}
	graphCount, matrixCount := 0, 0
	for ; r.line != "" && r.Err == nil &&
		(graphCount < 2 || r.hasListgSyntax || matrixCount == graphCount); graphCount++ {
		if len(strings.Fields(r.line)) == 1 {
			matrixCount++
		}
		r.readGraph()
	}
	if r.hasListgSyntax && matrixCount > 0 && strings.Contains(s.Head(), ";\n") {
		return true
	}
	return r.Err == nil && r.line == "" && (r.hasListgSyntax || graphCount > 1 && matrixCount == graphCount)
}

// hasLeadingZero distinguishes a matrix row, such as 0110, from a count.
func hasLeadingZero(line string) bool { return len(line) > 1 && line[0] == '0' && line[1] != ' ' }

// ReadListg reads the output of nauty's listg and showg: adjacency lists, matrices (-a, -A) or edge lists (-e), each
// after "Graph 1, order 5." or, with -q, after only the counts.
func ReadListg(in *builder.Input) {
	for r := newListgReader(in.Source); r.line != "" && in.Err == nil; {
		r.readGraph().addTo(in)
	}
}

func (r *listgReader) readGraph() listgGraph {
	g := listgGraph{offset: r.offset}
	count := r.line
	if match := listgHeading.FindStringSubmatch(r.line); match != nil {
		count = match[1]
	} else if len(strings.Fields(r.line)) > 1 {
		return r.readEdgeList()
	}
	order := r.ParseCount(r.offset, count, "vertices")
	if !r.CheckSize(r.offset, order, 0) {
		return g
	}
	g.order = int(order)
	hasHeading := count != r.line
	r.advance()
	switch words := strings.Fields(r.line); {
	case strings.Contains(r.line, ":") && g.order > 0:
		r.readAdjacencyLists(&g)
	case hasHeading && len(words) == 2 && words[0] == count:
		return r.readEdgeList()
	default:
		r.readMatrix(&g)
	}
	return g
}

func (g listgGraph) addTo(in *builder.Input) {
	graph := in.BeginGraph()
	defer in.EndGraph()
	if !graph.IsSelected || in.Err != nil {
		return
	}
	graph.DeclareNumberedVertices(g.offset, "", g.firstID, g.order)
	if !g.isUndirected {
		graph.AddMatrixEntries(g.arcs)
		return
	}
	for _, e := range g.arcs {
		graph.AddEdge(g.offset, e.Source, e.Target, model.Undirected)
	}
}

// readAdjacencyLists reads " 0 : 1 2;" for each vertex. A list may span lines, up to its semicolon.
func (r *listgReader) readAdjacencyLists(g *listgGraph) {
	for v := 0; v < g.order && r.Err == nil; v++ {
		head, rest, isList := strings.Cut(r.line, ":")
		id, ok := number.ParseNatural(strings.TrimSpace(head))
		if v == 0 {
			g.firstID = id
		}
		if !isList {
			r.CheckCount(g.offset, float64(g.order), v, "vertices")
		} else if !ok || id != g.firstID+v {
			r.Failf(r.offset, "expected the list of vertex %d, but found %s", g.firstID+v, source.Quote(r.line))
		}
		for ended := false; !ended && r.Err == nil; rest = r.line {
			rest, ended = strings.CutSuffix(rest, ";")
			for word := range strings.FieldsSeq(rest) {
				r.addArc(g, v, r.parseVertex(g, word))
			}
			offset := r.offset
			r.advance()
			r.hasListgSyntax = r.hasListgSyntax || ended
			if !ended && (r.line == "" || strings.Contains(r.line, ":")) {
				r.Failf(offset, "the list of vertex %d does not end in a semicolon; the file may be truncated", id)
			}
		}
	}
}

func (r *listgReader) parseVertex(g *listgGraph, word string) int {
	id, ok := number.ParseNatural(word)
	if !ok || id < g.firstID || id >= g.firstID+g.order {
		r.Failf(r.offset, "there is no vertex %s: the numbers run from %d to %d",
			source.Quote(word), g.firstID, g.firstID+g.order-1)
	}
	return id - g.firstID
}

func (r *listgReader) addArc(g *listgGraph, from, to int) {
	if r.CheckSize(r.offset, 0, float64(len(g.arcs)+1)) {
		g.arcs = append(g.arcs, model.Edge{Source: from, Target: to})
	}
}

// readEdgeList reads "n m", and then m pairs, any number of them per line.
func (r *listgReader) readEdgeList() listgGraph {
	g := listgGraph{offset: r.offset}
	counts := number.ParseNaturals(strings.Fields(r.line))
	if len(counts) != 2 {
		r.Failf(r.offset, "expected the next graph's heading or counts, but found %s", source.Quote(r.line))
	}
	if r.Err != nil || !r.CheckSize(r.offset, float64(counts[0]), float64(counts[1])) {
		return g
	}
	g.order = counts[0]
	r.advance()
	r.hasListgSyntax = r.hasListgSyntax || counts[1] == 0 && r.followsBlankLine && r.line != ""
	minID, maxID := g.order, -1
	for ; len(g.arcs) < counts[1] && r.line != "" && !listgHeading.MatchString(r.line); r.advance() {
		endpoints := number.ParseNaturals(strings.Fields(r.line))
		if len(endpoints) == 0 || len(endpoints)%2 != 0 || len(g.arcs)+len(endpoints)/2 > counts[1] {
			r.Failf(r.offset, "expected pairs of vertex numbers, %d in all, but found %s",
				counts[1], source.Quote(r.line))
			break
		}
		r.hasListgSyntax = r.hasListgSyntax || len(endpoints) > 2
		minID, maxID = min(minID, slices.Min(endpoints)), max(maxID, slices.Max(endpoints))
		// The output does not record the first vertex number, which -o sets.
		g.firstID = max(0, maxID+1-g.order)
		if g.firstID > minID {
			r.Failf(r.offset, "the vertex numbers run from %d to %d, but the order is %d", minID, maxID, g.order)
		}
		for pair := range slices.Chunk(endpoints, 2) {
			r.addArc(&g, pair[0], pair[1])
		}
	}
	r.CheckCount(g.offset, float64(counts[1]), len(g.arcs), "edges")
	g.isUndirected = true
	for i, e := range g.arcs {
		g.arcs[i] = model.Edge{Source: e.Source - g.firstID, Target: e.Target - g.firstID}
		g.isUndirected = g.isUndirected && e.Source <= e.Target
	}
	return g
}

// currentBits returns the current line without its spaces, or "" if it is not a row of 0s and 1s.
func (r *listgReader) currentBits() string {
	if strings.Trim(r.line, "01 \t") != "" {
		return ""
	}
	row := strings.Join(strings.Fields(r.line), "")
	if len(row) < len(r.line) && len(strings.Fields(r.line)) < len(row) {
		return ""
	}
	return row
}

// readMatrix reads a square 0/1 matrix, or the strict upper triangle that -t prints.
func (r *listgReader) readMatrix(g *listgGraph) {
	rowCount := g.order
	if g.order > 1 && len(r.currentBits()) == g.order-1 || g.order == 1 && r.currentBits() != "0" &&
		r.currentBits() != "1" {
		g.isUndirected, rowCount = true, g.order-1
		r.hasListgSyntax = r.hasListgSyntax || g.order > 3
	}
	for v := 0; v < rowCount && r.Err == nil; v++ {
		row, firstColumn := r.currentBits(), 0
		if g.isUndirected {
			firstColumn = v + 1
		}
		if r.line == "" || listgHeading.MatchString(r.line) {
			r.CheckCount(g.offset, float64(rowCount), v, "rows")
		} else if firstColumn+len(row) != g.order {
			r.Failf(r.offset, "expected a row of %d zeros and ones, but found %s",
				g.order-firstColumn, source.Quote(r.line))
		}
		for i := range len(row) {
			if row[i] == '1' {
				r.addArc(g, v, firstColumn+i)
			}
		}
		r.advance()
	}
}

// RecogniseMatrixSequence reports whether s begins with a square 0/1 matrix, a blank line, and another row.
func RecogniseMatrixSequence(s *source.Source) bool {
	r := newListgReader(s.CloneForLookahead())
	order := len(r.currentBits())
	for range order {
		if len(r.currentBits()) != order {
			return false
		}
		r.advance()
	}
	return order > 0 && r.followsBlankLine && r.currentBits() != "" && (order > 2 || len(r.currentBits()) > 2)
}

// ReadMatrixSequence reads consecutive 0/1 matrices without headings, as House of Graphs writes them. The ids are 1, 2,
// ….
func ReadMatrixSequence(in *builder.Input) {
	for r := newListgReader(in.Source); r.line != "" && in.Err == nil; {
		g := listgGraph{offset: r.offset, order: len(r.currentBits()), firstID: 1}
		if g.order == 0 {
			in.Failf(r.offset, "expected a row of zeros and ones, but found %s", source.Quote(r.line))
		}
		r.readMatrix(&g)
		g.addTo(in)
	}
}
