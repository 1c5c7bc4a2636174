// Package dimacs reads the formats of the DIMACS and PACE challenges: graphs, SteinLib's STP instances, and tree
// decompositions, of which it accepts those that are paths.
package dimacs

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// isComment reports whether line, which must not be empty, is a comment in DIMACS or PACE.
func isComment(line string) bool {
	return line[0] == 'c' || line[0] == 'C' || source.IsComment(line)
}

var (
	problemLine    = regexp.MustCompile(`^p\s+(?:([a-zA-Z]\w*)\s+\d+\s+\d+|(aux)\s+sp\s)`)
	dimacsProblems = []string{"edge", "edges", "col", "sp", "max", "min", "asn", "mat", "cnf", "aux"}
)

// Recognise reports whether the first line of s is a problem line with one of dimacsProblems.
func Recognise(s *source.Source) bool { return slices.Contains(dimacsProblems, detectProblem(s)) }

// RecognisePACE reports whether the first line of s is a problem line with any other problem.
func RecognisePACE(s *source.Source) bool {
	problem := detectProblem(s)
	return problem != "" && !slices.Contains(dimacsProblems, problem)
}

func detectProblem(s *source.Source) string {
	match := problemLine.FindStringSubmatch(s.FirstLine(isComment))
	if match == nil {
		return ""
	}
	return strings.ToLower(match[1] + match[2])
}

// nonGraphProblems describes the problems whose header resembles that of a graph.
var nonGraphProblems = map[string]string{
	"cnf": "a formula in DIMACS CNF", "wcnf": "a formula in weighted CNF", "knf": "a formula in KNF",
	"hs": "a PACE hitting set instance, which is a hypergraph", "htd": "a PACE hypergraph",
	"aux": "a DIMACS auxiliary file, such as coordinates or queries",
}

// lineReader is the state that the DIMACS and STP readers share: the graph, the current line and the header's counts.
type lineReader struct {
	*builder.Graph
	scan.Row
	headerOffset      int
	vertexCount       int // negative if not declared yet
	declaredEdgeCount float64
}

// readVertex parses the 1-based vertex number in a column of the current line, and returns the vertex index.
func (r *lineReader) readVertex(column int) int {
	return r.ParseIndex(r.Offset, r.Cell(column), "vertex", max(0, r.vertexCount))
}

type dimacsReader struct {
	lineReader
	problem             string
	remainingOrderLines int // unread lines of a cutwidth ordering
	edges               packedEdgeList
	values              []vertexValue
}

type vertexValue struct {
	vertex int
	text   string
}

// Read reads "p edge N M" with lines "e U V" or "a U V", and PACE's "p tw N M" with lines "U V".
func Read(in *builder.Input) {
	var r dimacsReader
	for offset, line := range in.Lines("") {
		if isComment(line) {
			continue
		}
		r.Offset, r.Cells = offset, scan.AppendWords(r.Cells[:0], line)
		switch kind := strings.ToLower(r.Cell(0)); {
		case r.Graph != nil:
			r.readLine(kind, line)
		case kind == "p":
			r.Graph = in.BeginGraph()
			r.readProblem()
		default:
			in.Failf(offset, `expected a line such as "p edge 5 7" first, but found %s`, source.Quote(line))
		}
	}
	if r.Graph == nil || in.Err != nil {
		return
	}
	r.checkEdgeCount()
	for _, value := range r.values {
		if r.CanContinue(r.Offset) {
			r.SetAttribute(value.vertex, "value", value.text)
		}
	}
}

func (r *dimacsReader) readProblem() {
	r.problem, r.headerOffset = strings.ToLower(r.Cell(1)), r.Offset
	if description, ok := nonGraphProblems[r.problem]; ok {
		r.Failf(r.Offset, `"p %s" begins %s, not a graph`, r.problem, description)
	}
	vertexCount, edgeCountColumn := r.ParseCount(r.Offset, r.Cell(2), "vertices"), 3
	if r.problem == "ocr" { // p ocr FIXED FREE EDGES [CUTWIDTH]
		vertexCount, edgeCountColumn = vertexCount+r.ParseCount(r.Offset, r.Cell(3), "free vertices"), 4
	}
	r.declaredEdgeCount = r.ParseCount(r.Offset, r.Cell(edgeCountColumn), "edges")
	if !r.CheckSize(r.Offset, vertexCount, r.declaredEdgeCount) {
		return
	}
	r.vertexCount = int(vertexCount)
	r.DeclareNumberedVertices(r.Offset, "", 1, r.vertexCount)
	if r.problem == "ocr" && r.Cell(5) != "" {
		r.remainingOrderLines = r.vertexCount
		r.Notef("left out the order of the vertices that attains the cutwidth")
	}
}

func (r *dimacsReader) readLine(kind, line string) {
	switch {
	case r.remainingOrderLines > 0 && len(r.Cells) == 1:
		r.readVertex(0)
		r.remainingOrderLines--
	case kind == "e" || kind == "a":
		u, v := r.readVertex(1), r.readVertex(2)
		r.edges.add(u, v)
		r.AddEdge(r.Offset, u, v, builder.DirectedIf(kind == "a"))
		r.setEdgeValues(3)
	case number.AllDigits(kind):
		r.AddEdge(r.Offset, r.readVertex(0), r.readVertex(1), model.Undirected)
		r.setEdgeValues(2)
	case kind == "v" && len(r.Cells) > 3:
		r.SetCoordinates(r.readVertex(1), [3]string{r.Cell(2), r.Cell(3), r.Cell(4)})
	case (kind == "n" || kind == "v") && len(r.Cells) == 3: // a weight, a supply, or s or t
		if v, err := strconv.Atoi(r.Cell(1)); err == nil && v >= 1 && v <= r.vertexCount {
			r.values = append(r.values, vertexValue{v - 1, r.Cell(2)})
		}
	case len(kind) != 1 || !strings.Contains("nvdx", kind): // parameters
		r.Failf(r.Offset, "expected an edge, but found %s", source.Quote(line))
	}
}

// setEdgeValues sets the attributes of the last edge from the cells of its line, beginning at firstColumn.
func (r *dimacsReader) setEdgeValues(firstColumn int) {
	if len(r.Cells) <= firstColumn {
		return
	}
	names := []string{model.WeightAttribute}
	if r.problem == "max" {
		names = []string{"capacity"}
	} else if r.problem == "min" && len(r.Cells) >= firstColumn+3 {
		names = []string{"lower_bound", "capacity", "cost"}
	}
	for i, name := range names {
		if cell := r.Cell(firstColumn + i); number.IsNumeric(cell) {
			r.SetEdgeAttribute(name, cell)
		}
	}
}

// checkEdgeCount compares the number of edges read with the header. It accepts the well-known instances whose header
// counts each edge twice although it is listed once.
func (r *dimacsReader) checkEdgeCount() {
	edgeCount := r.Builder.Size()
	switch {
	case edgeCount == 0 || float64(2*edgeCount) != r.declaredEdgeCount || len(r.edges) != edgeCount:
		r.CheckCount(r.headerOffset, r.declaredEdgeCount, edgeCount, "edges")
	case r.edges.cannotBeFirstHalf(r.vertexCount):
		r.Notef("line %d promises %d edges and the file has %d, but there is no room for as many again; "+
			"so the header counts each edge twice", r.LineAt(r.headerOffset), 2*edgeCount, edgeCount)
	default:
		r.Failf(r.headerOffset, "the header declares %d edges, but the file has %d; it may be truncated. "+
			"If it is complete and counts each edge twice, change the number to %d", 2*edgeCount, edgeCount, edgeCount)
	}
}

// packedEdgeList holds the edges in file order, each packed as u<<32 | v, so that they sort lexicographically.
type packedEdgeList []uint64

func (l *packedEdgeList) add(u, v int) { *l = append(*l, uint64(u)<<32|uint64(v)) }

func unpackEdge(edge uint64) (u, v int64) { return int64(edge >> 32), int64(uint32(edge)) }

// cannotBeFirstHalf reports whether l cannot be the first half of a truncated list: it has no duplicate pair, and fewer
// than len(l) pairs remain, either in total or, if l is sorted, after its last edge. It modifies l.
func (l packedEdgeList) cannotBeFirstHalf(vertexCount int) bool {
	n, edgeCount := int64(vertexCount), int64(len(l))
	countPairs := func(k int64) int64 { return k * (k - 1) / 2 }
	isSorted := slices.IsSorted(l)
	u, v := unpackEdge(l[len(l)-1])
	allAscending, allDescending := true, true
	for i, edge := range l {
		a, b := unpackEdge(edge)
		allAscending, allDescending = allAscending && a < b, allDescending && a > b
		l[i] = uint64(min(a, b)<<32 | max(a, b))
	}
	slices.Sort(l)
	if len(slices.Compact(l)) < int(edgeCount) {
		return false
	}
	remainingPairs := countPairs(n) - edgeCount
	switch {
	case isSorted && allAscending:
		remainingPairs = n - 1 - v + countPairs(n-1-u)
	case isSorted && allDescending:
		remainingPairs = u - 1 - v + countPairs(n) - countPairs(u+1)
	}
	// A list with both directions of each edge also begins with only the edges of vertex 0.
	onlyFirstVertex := isSorted && u == 0
	return remainingPairs < edgeCount && !onlyFirstVertex
}
