// Package tulip reads Tulip's TLP files.
package tulip

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/source"
	"grid3d/internal/english"
)

// The oldest files have no enclosing (tlp list.
var headerPattern = regexp.MustCompile(`^\(\s*(tlp(\s+"|$)|nodes\s+\d+(\.\.|\s+\d+\s+\d|\s+\d+\s*\)))`)

// Recognise reports whether s begins with a tlp or nodes list.
func Recognise(s *source.Source) bool {
	return headerPattern.MatchString(s.FirstLine(func(line string) bool { return line[0] == ';' }))
}

type edge struct{ offset, id, source, target int }

// declaredCount is a count that the file declares, with its offset.
type declaredCount struct {
	offset int
	count  float64
}

type reader struct {
	scanner
	graph          *builder.Graph
	ranges         []nodeRange
	vertexCount    int
	edges          []edge
	properties     []property
	clusterCount   int
	hasCurvedEdges bool // bends are control points

	declaredNodes, declaredEdges *declaredCount
}

// Read reads the root graph, whose edges are arcs.
func Read(in *builder.Input) {
	r := reader{scanner: scanner{Source: in.Source}, graph: in.BeginGraph()}
	r.forEachList(func(offset int, keyword string) {
		if keyword != "tlp" {
			r.readList(offset, keyword)
			return
		}
		r.readAtom() // the version
		r.forEachList(r.readList)
	})
	if r.peek() == ')' {
		in.Failf(r.offset, "this ) has no matching (")
	}
	if declared := r.declaredNodes; declared != nil && r.ranges == nil && declared.count > 0 &&
		r.CheckSize(declared.offset, declared.count, 0) {
		r.addRange(declared.offset, 0, int(declared.count)-1)
	}
	r.checkCount(r.declaredNodes, r.vertexCount, "nodes")
	r.checkCount(r.declaredEdges, len(r.edges), "edges")
	r.declareNodes()
	r.addEdges()
	r.applyProperties()
	r.graph.FinishDrawing()
	if r.clusterCount > 0 {
		in.Notef("left out the division into %s", english.FormatCount(r.clusterCount, "subgraph"))
	}
}

func (r *reader) checkCount(declared *declaredCount, actual int, noun string) {
	if declared != nil {
		r.CheckCount(declared.offset, declared.count, actual, noun)
	}
}

func (r *reader) readList(offset int, keyword string) {
	switch keyword {
	case "nb_nodes":
		r.declaredNodes = &declaredCount{offset, r.ParseCount(offset, r.requireAtom("the count"), "nodes")}
	case "nb_edges":
		r.declaredEdges = &declaredCount{offset, r.ParseCount(offset, r.requireAtom("the count"), "edges")}
	case "nodes", "node":
		r.readNodes(offset)
	case "edge":
		readID := func(description string) int { return r.parseID(offset, r.requireAtom(description)) }
		e := edge{offset, readID("the edge's id"), readID("the edge's source"), readID("the edge's target")}
		if r.CheckSize(offset, 0, float64(len(r.edges)+1)) {
			r.edges = append(r.edges, e)
		}
	case "cluster":
		r.clusterCount++
	case "property":
		r.readProperty()
	case "graph_attributes":
		r.readGraphAttributes()
	}
}

// nodeRange is the nodes firstID to lastID, which are not allocated until the file has been validated.
type nodeRange struct {
	offset          int
	firstID, lastID int
	firstVertex     int // the vertex index of firstID
}

func (r *reader) parseID(offset int, text string) int {
	id, err := strconv.ParseInt(text, 10, 32)
	if err != nil || id < 0 {
		r.Failf(offset, "expected a number, but found %s", source.Quote(text))
		return 0
	}
	return int(id)
}

// readNodes reads ids, and ranges such as 0..9.
func (r *reader) readNodes(offset int) {
	for word, ok := r.readAtom(); ok; word, ok = r.readAtom() {
		from, to, isRange := strings.Cut(word, "..")
		if !isRange {
			to = from
		}
		first, last := r.parseID(offset, from), r.parseID(offset, to)
		if last < first {
			r.Failf(offset, "the range %s is descending", source.Quote(word))
		}
		r.addRange(offset, first, last)
	}
}

func (r *reader) addRange(offset, first, last int) {
	if !r.CheckSize(offset, float64(r.vertexCount)+float64(last-first)+1, 0) {
		return
	}
	if n := len(r.ranges); n > 0 && r.ranges[n-1].lastID+1 == first {
		r.ranges[n-1].lastID = last
	} else {
		r.ranges = append(r.ranges, nodeRange{offset, first, last, r.vertexCount})
	}
	r.vertexCount += last - first + 1
}

func (r *reader) declareNodes() {
	for _, ids := range r.ranges {
		r.graph.DeclareNumberedVertices(ids.offset, "", ids.firstID, ids.lastID-ids.firstID+1)
	}
	slices.SortFunc(r.ranges, func(a, b nodeRange) int { return cmp.Compare(a.firstID, b.firstID) })
	for i := 1; i < len(r.ranges); i++ {
		if a, b := r.ranges[i-1], r.ranges[i]; b.firstID <= a.lastID {
			r.Failf(max(a.offset, b.offset), "two nodes have the id %d", b.firstID)
		}
	}
}

// findVertex returns the vertex index of the node id, and records an error if it is not declared.
func (r *reader) findVertex(offset, id int) int {
	i, _ := slices.BinarySearchFunc(r.ranges, id, func(ids nodeRange, id int) int {
		return cmp.Compare(ids.lastID, id)
	})
	if i == len(r.ranges) || id < r.ranges[i].firstID {
		r.Failf(offset, "there is no node %d", id)
		return 0
	}
	return r.ranges[i].firstVertex + id - r.ranges[i].firstID
}
