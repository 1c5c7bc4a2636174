package tabular

import (
	"cmp"
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/model"
)

const unknownValue = -1

// countHeader is the optional counts at the start of an edge list: "n m", "n", "m", "n n m", or n and m on separate
// lines.
type countHeader struct {
	rowCount               int // rows that the counts occupy
	vertexCount, edgeCount int // or unknownValue
	firstID                int // the minimum id if the ids are vertex numbers, or unknownValue
}

// edgeRowStats summarises the rows after the count header.
type edgeRowStats struct {
	edgeCount, singleIDCount int
	minID, maxID             int             // valid if all ids are numeric
	names                    map[string]bool // nil if all ids are numeric
	pairs                    []model.Edge
	minWidth                 int
}

// findCountHeader compares the leading numbers with the remaining rows, to decide whether they are counts. It warns if
// both interpretations are possible.
func findCountHeader(t *scan.Table, sample []scan.Row) (h countHeader, found bool) {
	parseNumbers := func(r scan.Row) []int { return number.ParseNaturals(strings.Fields(strings.Join(r.Cells, " "))) }
	headerValues := parseNumbers(sample[0])
	h = countHeader{rowCount: 1, vertexCount: unknownValue, edgeCount: unknownValue, firstID: unknownValue}
	if len(headerValues) == 1 && len(sample) > 2 && len(parseNumbers(sample[1])) == 1 {
		headerValues, h.rowCount = append(headerValues, parseNumbers(sample[1])...), 2
	}
	width := len(headerValues)
	if len(headerValues) == 3 && headerValues[0] == headerValues[1] {
		headerValues = headerValues[1:]
	}
	if t.Opts.Header == "no" || len(headerValues) == 0 || len(headerValues) > 2 || len(sample) == h.rowCount {
		return h, false
	}
	dataRows := sample[h.rowCount:]
	exceedsCounts := func(r scan.Row) bool {
		from, to := rowEndpoints(r)
		return slices.Max(append(number.ParseNaturals([]string{from, to}), 0)) > slices.Max(headerValues)
	}
	if len(sample) == scan.SampleRowCount && len(headerValues) == 2 &&
		(slices.ContainsFunc(dataRows, exceedsCounts) ||
			width == dataRows[0].NonEmptyCount() && !canMatchRowCount(t, sample, headerValues)) {
		return h, false // the common case for a long list
	}
	stats := collectEdgeRowStats(t.CloneTableForLookahead(), dataRows[0].Offset)
	matches, isPossible := h.match(headerValues, stats, width == stats.minWidth && h.rowCount == 1)
	line := t.LineAt(sample[0].Offset)
	switch {
	case t.Opts.Header == "yes":
		return h, matches || isPossible
	case matches && len(headerValues) == 1:
		t.Warnf("line %d was read as a count; if it is a vertex, give --header no", line)
	case matches:
		t.Warnf("line %d was read as the counts of vertices and edges; if it is not, give --header no", line)
	case isPossible && len(headerValues) == 1:
		t.Warnf("line %d was read as a vertex; if it counts the vertices, give --header yes", line)
	case isPossible && stats.resemblesCounts(headerValues):
		t.Warnf("line %d was read as an edge; if it counts the vertices and edges, give --header yes", line)
	}
	return h, matches
}

// canMatchRowCount reports whether one of headerValues is near the estimated row count, or m exceeds it. If not, a long
// list needs no second pass.
func canMatchRowCount(t *scan.Table, sample []scan.Row, headerValues []int) bool {
	maxRows := t.LineAt(len(t.Text))
	minRows := maxRows * len(sample) / t.LineAt(sample[len(sample)-1].Offset) * 3 / 4
	isInRange := func(rows int) bool { return minRows <= rows && rows <= maxRows }
	return t.Opts.Header == "yes" || headerValues[1] >= minRows || isInRange(2*headerValues[1]) ||
		isInRange(headerValues[0])
}

// match fills h from headerValues. matches is true if they agree with stats too closely for coincidence, and isPossible
// if at least the ids are consistent with the vertex count. hasEdgeWidth is true if their row has as many cells as an
// edge row.
func (h *countHeader) match(headerValues []int, stats edgeRowStats, hasEdgeWidth bool) (matches, isPossible bool) {
	n, m := headerValues[0], headerValues[len(headerValues)-1]
	if len(headerValues) == 1 && m == stats.edgeCount && stats.singleIDCount == 0 && !stats.needsVertexCount(n) {
		h.edgeCount = m
		return true, true
	}
	if len(headerValues) == 2 && m != stats.edgeCount && n == stats.edgeCount && stats.needsVertexCount(m) &&
		stats.edgeCount > 5 {
		n, m = m, n
	}
	if !stats.fitsVertexCount(n) {
		return false, false
	}
	h.vertexCount = n
	if stats.names == nil {
		h.firstID = min(stats.minID, 1)
	}
	if len(headerValues) == 1 {
		return stats.singleIDCount == 0 &&
			(stats.needsVertexCount(n) || stats.names == nil && n <= 2*stats.edgeCount+1), true
	}
	h.edgeCount = m
	if stats.edgeCount == 2*m && stats.names == nil && m > 1 && builder.MatchReverseArcs(stats.pairs).Unmatched == 0 {
		h.edgeCount = stats.edgeCount
	}
	switch {
	case h.edgeCount != stats.edgeCount:
		return !hasEdgeWidth && stats.singleIDCount == 0 && stats.edgeCount > 2 && stats.needsVertexCount(n), true
	case !hasEdgeWidth || stats.names != nil:
		return true, true
	case stats.edgeCount <= 2:
		// With so few rows the counts may agree by coincidence, unless the first row cannot be another edge.
		return stats.needsVertexCount(n) &&
			(n == m || stats.hasEdge(n, m) || stats.minID == 0 && stats.edgeCount == 2), true
	case stats.edgeCount <= 8 && m < n && !stats.hasEdge(n, m):
		// The first row could be another edge, unless it introduces a new vertex or breaks the sort order of the rest.
		inOrder := slices.IsSortedFunc(stats.pairs, func(a, b model.Edge) int {
			return cmp.Or(a.Source-b.Source, a.Target-b.Target)
		})
		return stats.countDistinctIDs() == n && (stats.minID == 0 || inOrder), true
	}
	return n <= 10*stats.edgeCount, true
}

func rowEndpoints(r scan.Row) (from, to string) {
	if isArrow(r.Cell(1)) {
		return r.Cell(0), r.Cell(2)
	}
	return r.Cell(0), r.Cell(1)
}

func collectEdgeRowStats(t *scan.Table, start int) (s edgeRowStats) {
	s.minID, s.minWidth = 1<<30, 1<<30
	for r := range t.Rows() {
		if r.Offset < start {
			continue
		}
		from, to := rowEndpoints(r)
		if to == "" {
			s.singleIDCount++
			to = from
		} else {
			s.edgeCount++
			s.minWidth = min(s.minWidth, r.NonEmptyCount())
		}
		u, isU := parseNumericID(from)
		v, isV := parseNumericID(to)
		if s.names == nil && isU && isV {
			s.minID, s.maxID = min(s.minID, u, v), max(s.maxID, u, v)
			s.pairs = append(s.pairs, model.Edge{Source: u, Target: v})
			continue
		}
		if s.names == nil {
			s.names = map[string]bool{}
		}
		s.names[from], s.names[to] = true, true
	}
	return s
}

func parseNumericID(id string) (value int, ok bool) {
	value, ok = number.ParseNatural(id)
	return value, ok && (id[0] != '0' || id == "0")
}

// fitsVertexCount reports whether the ids could be those of n vertices.
func (s edgeRowStats) fitsVertexCount(n int) bool {
	if s.names != nil {
		return len(s.pairs) == 0 && len(s.names) <= n
	}
	return s.edgeCount > 0 && s.maxID-min(s.minID, 1) < n
}

// needsVertexCount reports whether n is the minimum vertex count that the ids allow.
func (s edgeRowStats) needsVertexCount(n int) bool {
	return s.fitsVertexCount(n) && !s.fitsVertexCount(n-1)
}

// countDistinctIDs returns the number of distinct numeric ids.
func (s edgeRowStats) countDistinctIDs() int {
	ids := map[int]bool{}
	for _, e := range s.pairs {
		ids[e.Source], ids[e.Target] = true, true
	}
	return len(ids)
}

func (s edgeRowStats) hasEdge(u, v int) bool {
	return slices.Contains(s.pairs, model.Edge{Source: u, Target: v}) ||
		slices.Contains(s.pairs, model.Edge{Source: v, Target: u})
}

// resemblesCounts reports whether "n m", which did not match, is still implausible as an edge: m equals the edge count,
// or is not a plausible id.
func (s edgeRowStats) resemblesCounts(headerValues []int) bool {
	n, m := headerValues[0], headerValues[1]
	return s.edgeCount > 1 && (m == s.edgeCount || s.names != nil || m > n+1 && s.needsVertexCount(n))
}

// declareVertices adds the vertices that h counts to g, including isolated ones.
func (h countHeader) declareVertices(g *builder.Graph, offset int) {
	if h.firstID != unknownValue && g.CheckSize(offset, float64(h.vertexCount), 0) {
		g.DeclareNumberedVertices(offset, "", h.firstID, h.vertexCount)
	}
}

// validate compares the graph read by r with h. If --header is given, a mismatch is a note and not an error.
func (h countHeader) validate(r *edgeTableReader, offset int) {
	if h.edgeCount != unknownValue && r.Opts.Header == "" {
		r.CheckCount(offset, float64(h.edgeCount), r.edgeCount, "edges")
	} else if h.edgeCount != unknownValue && h.edgeCount != r.edgeCount {
		r.Notef("line %d promises %d edges, but the file has %d", r.LineAt(offset), h.edgeCount, r.edgeCount)
	}
	if namedCount := r.graph.Builder.Order(); h.vertexCount > namedCount {
		r.Notef("line %d counts %d vertices, but only %d are named", r.LineAt(offset), h.vertexCount, namedCount)
	}
}
