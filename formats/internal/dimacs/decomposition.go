package dimacs

import (
	"regexp"
	"slices"
	"strconv"

	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/internal/english"
	"grid3d/model"
)

// decompositionReader holds a .td file. Bags are numbered from 0 here, and from 1 in messages.
type decompositionReader struct {
	*source.Source
	graph     *model.Graph
	vertices  []int // vertex index by 0-based number in the file
	bags      [][]int
	treeEdges []model.Edge // between bag indices
}

// ReadDecomposition returns the bags of a path decomposition of g, in order along the path.
func ReadDecomposition(s *source.Source, g *model.Graph) ([][]int, error) {
	r := &decompositionReader{Source: s, graph: g, vertices: mapVertexNumbers(g)}
	r.parse()
	if s.Err != nil {
		return nil, s.Err
	}
	tree := model.NewGraph(len(r.bags), r.treeEdges)
	order, parent := r.traverseTree(tree)
	if s.Err == nil {
		r.validate(order, parent)
	}
	for bag := range r.bags {
		if tree.Degree(bag) > 2 {
			s.Failf(source.NoOffset,
				"this is a valid tree decomposition of width %d, but not a path decomposition: "+
					"bag %d has %d neighbours",
				r.maxBagSize()-1, bag+1, tree.Degree(bag))
			break
		}
	}
	if s.Err != nil {
		return nil, s.Err
	}
	path := make([][]int, len(order))
	for i, bag := range order {
		path[i] = r.bags[bag]
	}
	return path, nil
}

func mapVertexNumbers(g *model.Graph) []int {
	byID, byOrder := make([]int, g.Order()), make([]int, g.Order())
	hasNumericIDs := true
	for k := range byID {
		v, ok := g.Index(strconv.Itoa(k + 1))
		byID[k], byOrder[k], hasNumericIDs = v, k, hasNumericIDs && ok
	}
	if hasNumericIDs {
		return byID
	}
	return byOrder
}

func (r *decompositionReader) maxBagSize() (size int) {
	for _, bag := range r.bags {
		size = max(size, len(bag))
	}
	return size
}

func (r *decompositionReader) parse() {
	headerOffset, declaredBagSize := source.NoOffset, 0.0
	for offset, text := range r.Lines("") {
		switch line := (scan.Row{Offset: offset, Cells: scan.AppendWords(nil, text)}); {
		case isComment(text):
		case headerOffset == source.NoOffset:
			headerOffset, declaredBagSize = offset, r.readHeader(line)
		case line.Cell(0) == "b":
			r.readBag(line)
		case len(line.Cells) == 2:
			r.treeEdges = append(r.treeEdges, model.Edge{
				Source: r.ParseIndex(offset, line.Cell(0), "bag", len(r.bags)),
				Target: r.ParseIndex(offset, line.Cell(1), "bag", len(r.bags)),
			})
		default:
			r.Failf(offset, `expected a bag, "b NUMBER VERTEX…", or the numbers of two bags, but found %s`,
				source.Quote(text))
		}
	}
	switch missingBag := slices.IndexFunc(r.bags, func(bag []int) bool { return bag == nil }); {
	case headerOffset == source.NoOffset:
		r.Failf(source.NoOffset, `there is no line "s td BAGS SIZE VERTICES"`)
	case missingBag >= 0:
		r.Failf(headerOffset, "invalid decomposition: the header declares %s, but bag %d is missing",
			english.FormatCount(len(r.bags), "bag"), missingBag+1)
	case declaredBagSize != float64(r.maxBagSize()):
		r.Failf(headerOffset, "invalid decomposition: the header declares a maximum bag size of %.15g, but it is %d",
			declaredBagSize, r.maxBagSize())
	}
}

// readHeader parses the "s td" line and returns the declared maximum bag size.
func (r *decompositionReader) readHeader(line scan.Row) float64 {
	if line.Cell(0) != "s" || line.Cell(1) != "td" {
		r.Failf(line.Offset, `expected "s td BAGS SIZE VERTICES", with which a PACE decomposition begins`)
	}
	bagCount := r.ParseCount(line.Offset, line.Cell(2), "bags")
	maxBagSize := r.ParseCount(line.Offset, line.Cell(3), "vertices in the largest bag")
	switch n := r.ParseCount(line.Offset, line.Cell(4), "vertices"); {
	case n != float64(r.graph.Order()):
		r.Failf(line.Offset, "the decomposition is of a graph with %.15g vertices, but this graph has %d",
			n, r.graph.Order())
	case bagCount > float64(len(r.Text)/len("b 1\n")):
		r.Failf(line.Offset,
			"invalid decomposition: the header declares %.15g bags, and the file is too short for that", bagCount)
	default:
		r.bags = make([][]int, int(bagCount))
	}
	return maxBagSize
}

func (r *decompositionReader) readBag(line scan.Row) {
	bagIndex := r.ParseIndex(line.Offset, line.Cell(1), "bag", len(r.bags))
	bag := []int{}
	for _, word := range line.Cells[min(2, len(line.Cells)):] {
		if k := r.ParseIndex(line.Offset, word, "vertex", len(r.vertices)); r.Err == nil {
			bag = append(bag, r.vertices[k])
		}
	}
	slices.Sort(bag)
	switch distinct := slices.Compact(bag); {
	case r.Err != nil:
	case r.bags[bagIndex] != nil:
		r.Failf(line.Offset, "invalid decomposition: bag %d is given twice", bagIndex+1)
	case len(distinct) < len(bag):
		r.Failf(line.Offset, "invalid decomposition: bag %d lists a vertex twice", bagIndex+1)
	default:
		r.bags[bagIndex] = bag
	}
}

var decompositionHeader = regexp.MustCompile(`^s\s+td\s+\d+\s+\d+\s+\d+`)

// RecogniseDecomposition reports whether s begins with the line "s td BAGS SIZE VERTICES".
func RecogniseDecomposition(s *source.Source) bool {
	return decompositionHeader.MatchString(s.FirstLine(isComment))
}

// traverseTree returns the bags in breadth-first order from a leaf, which for a path is the path order, and the parent
// of each. It records an error unless tree is connected and acyclic.
func (r *decompositionReader) traverseTree(tree *model.Graph) (order, parent []int) {
	if len(r.bags) == 0 {
		return nil, nil
	}
	root := 0
	for root < tree.Order()-1 && tree.Degree(root) > 1 {
		root++
	}
	order, parent = []int{root}, slices.Repeat([]int{model.None}, tree.Order())
	for i := 0; i < len(order); i++ {
		for _, bag := range tree.Neighbours(order[i]) {
			if parent[bag] == model.None && bag != root {
				order, parent[bag] = append(order, bag), order[i]
			}
		}
	}
	switch {
	case len(order) < tree.Order():
		r.Failf(source.NoOffset, "invalid decomposition: the bags are not connected: bag %d reaches only %d of %d",
			root+1, len(order), tree.Order())
	case len(r.treeEdges) >= tree.Order():
		r.Failf(source.NoOffset, "invalid decomposition: the edges between the bags form a cycle")
	}
	return order, parent
}

// validate checks the three conditions of a tree decomposition. The bags of a vertex are connected if exactly one of
// them has no parent that contains the vertex, and two such subtrees intersect if one contains the other's root.
// O((m + total size of bags) log width).
func (r *decompositionReader) validate(order, parent []int) {
	contains := func(bag, v int) bool {
		_, found := slices.BinarySearch(r.bags[bag], v)
		return found
	}
	subtreeRoot := slices.Repeat([]int{model.None}, r.graph.Order())
	for _, bag := range order {
		for _, v := range r.bags[bag] {
			if subtreeRoot[v] == model.None {
				subtreeRoot[v] = bag
			} else if !contains(parent[bag], v) {
				r.Failf(source.NoOffset,
					"invalid decomposition: vertex %s is in bags %d and %d, but not in bag %d between them",
					source.Quote(r.graph.ID(v)), subtreeRoot[v]+1, bag+1, parent[bag]+1)
				return
			}
		}
	}
	if v := slices.Index(subtreeRoot, model.None); v >= 0 {
		r.Failf(source.NoOffset, "invalid decomposition: vertex %s is in no bag", source.Quote(r.graph.ID(v)))
		return
	}
	for _, e := range r.graph.Edges() {
		if !contains(subtreeRoot[e.Source], e.Target) && !contains(subtreeRoot[e.Target], e.Source) {
			r.Failf(source.NoOffset, "invalid decomposition: no bag contains both ends of the edge between %s and %s",
				source.Quote(r.graph.ID(e.Source)), source.Quote(r.graph.ID(e.Target)))
			return
		}
	}
}
