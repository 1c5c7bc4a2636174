package model

import (
	"hash/maphash"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Builder collects vertices and edges for a Graph. Its zero value is ready to use.
type Builder struct {
	ids          []string
	labels       []string
	index        idTable
	indexedCount int // the length of the prefix of ids that is in index
	edges        []Edge

	attributes, untypedAttributes [len(AttributeScopes)][]Attribute
}

// DroppedEdges counts the loops and duplicate edges that were removed to keep a graph simple. The first arc
// opposite to another is not a duplicate.
type DroppedEdges struct{ Loops, Repeats int }

// Vertex returns the index of the vertex with the given id, adding the vertex if it is new.
func (b *Builder) Vertex(id string) int {
	if v, ok := b.Find(id); ok {
		return v
	}
	b.ids = appendDoubling(b.ids, id)
	return len(b.ids) - 1
}

// AddNumbered adds n vertices whose ids are prefix followed by consecutive numbers from first. The ids must be new. It
// takes a third of the memory that calling Vertex n times would.
func (b *Builder) AddNumbered(prefix string, first, n int) {
	var text strings.Builder // the backing store of all the ids
	text.Grow(n * len(prefix+strconv.Itoa(first+n-1)))
	b.ids = slices.Grow(b.ids, n)
	var digits [20]byte
	for i := range n {
		start := text.Len()
		text.WriteString(prefix)
		text.Write(strconv.AppendInt(digits[:0], int64(first+i), 10))
		b.ids = append(b.ids, text.String()[start:])
	}
}

// Find returns the index of the vertex with the given id, if it has been added.
func (b *Builder) Find(id string) (v int, ok bool) {
	for ; b.indexedCount < len(b.ids); b.indexedCount++ {
		b.index.add(b.ids[b.indexedCount], b.indexedCount)
	}
	return b.index.find(b.ids, id)
}

// SetLabel sets the text that is displayed for vertex v instead of its id.
func (b *Builder) SetLabel(v int, label string) {
	if label == b.ids[v] {
		label = ""
	}
	b.labels = withValue(b.labels, v, label)
}

// AddEdge adds an edge between two indices that Vertex returned.
func (b *Builder) AddEdge(e Edge) { b.edges = appendDoubling(b.edges, e) }

// appendDoubling is append with a growth factor of 2. It copies a long list about once in total, where append would
// copy it four times.
func appendDoubling[T string | Edge](list []T, item T) []T {
	if len(list) == cap(list) {
		list = append(make([]T, 0, max(4, 2*len(list))), list...)
	}
	return append(list, item)
}

// Order returns the number of vertices added so far.
func (b *Builder) Order() int { return len(b.ids) }

// Size returns the number of edges added so far, including loops and duplicates.
func (b *Builder) Size() int { return len(b.edges) }

// Graph returns the simple graph and resets the builder. It takes O(n + m) time.
//
// Opposite arcs become one Bidirectional edge, and each keeps its attributes. Repeated edges merge: their weights add,
// and MultiplicityAttribute counts them. If they differ in a text attribute, the values are joined by "; ". If they
// differ in another attribute, it has the first value, and a text attribute with the suffix _values lists them all.
func (b *Builder) Graph() (*Graph, DroppedEdges) {
	for scope, columns := range b.untypedAttributes {
		for _, a := range columns {
			a.InferType()
			b.attributes[scope] = append(b.attributes[scope], a)
		}
	}
	edges, mapping, dropped := removeLoopsAndDuplicates(len(b.ids), b.edges)
	edgeAttributes := b.attributes[EdgeScope]
	if mapping != nil && (len(edgeAttributes) > 0 || dropped.Repeats > 0) {
		edgeAttributes = mapping.groupArcs(len(edges)).merge(edgeAttributes)
	}
	g := buildGraph(b.ids, edges)
	g.labels, g.attributes, g.graphAttributes = b.labels, b.attributes[VertexScope], b.attributes[GraphScope]
	if len(edgeAttributes) > 0 {
		g.edgeAttributes = func() []Attribute { return edgeAttributes }
	}
	*b = Builder{}
	return g, dropped
}

// NewGraph returns the graph on n vertices with ids "0", "1", … and the given edges, without loops and duplicates.
func NewGraph(n int, edges []Edge) *Graph {
	edges, _, _ = removeLoopsAndDuplicates(n, slices.Clone(edges))
	return buildGraph(listNumberedIDs(n), edges)
}

func listNumberedIDs(n int) []string {
	const preallocatedCount = 100 // strconv.Itoa allocates nothing below it
	b := Builder{ids: make([]string, min(n, preallocatedCount), n)}
	for v := range b.ids {
		b.ids[v] = strconv.Itoa(v)
	}
	if n > preallocatedCount {
		b.AddNumbered("", preallocatedCount, n-preallocatedCount)
	}
	return b.ids
}

// WithEdges returns the graph with the vertices of g and the given edges, without loops and duplicates. An edge that is
// also in g keeps its attributes: see TransferEdgeAttributes.
func (g *Graph) WithEdges(edges []Edge) *Graph {
	edges, _, _ = removeLoopsAndDuplicates(g.Order(), slices.Clone(edges))
	h := buildGraph(g.ids, edges)
	h.labels, h.attributes, h.graphAttributes = g.labels, g.attributes, g.graphAttributes
	if getOldAttributes, oldEdges := g.edgeAttributes, g.edges; getOldAttributes != nil {
		h.edgeAttributes = sync.OnceValue(func() []Attribute {
			return TransferEdgeAttributes(getOldAttributes(), oldEdges, h.edges)
		})
	}
	return h
}

// buildGraph returns the graph on ids, with compressed adjacency lists. It takes ownership of edges, which must have no
// loops or duplicates.
func buildGraph(ids []string, edges []Edge) *Graph {
	n := len(ids)
	start := make([]int, n+1)
	for _, e := range edges {
		start[e.Source+1]++
		start[e.Target+1]++
	}
	for v := range n {
		start[v+1] += start[v]
	}
	neighbours := make([]int, 2*len(edges))
	for _, e := range edges {
		neighbours[start[e.Source]], neighbours[start[e.Target]] = e.Target, e.Source
		start[e.Source]++
		start[e.Target]++
	}
	copy(start[1:], start) // the loop above advanced start[v] to start[v+1]
	start[0] = 0
	for v := range n {
		slices.Sort(neighbours[start[v]:start[v+1]])
	}
	return &Graph{ids: ids, edges: edges, start: start, neighbours: neighbours}
}

// removeLoopsAndDuplicates removes loops and merges each duplicate edge into its first occurrence, in place. The
// mapping is nil if edges has neither.
func removeLoopsAndDuplicates(n int, edges []Edge) ([]Edge, edgeMapping, DroppedEdges) {
	var dropped DroppedEdges
	firstIndices := findFirstOccurrences(n, edges)
	if firstIndices == nil {
		return edges, nil, dropped
	}
	mapping, kept := make(edgeMapping, len(edges)), edges[:0]
	for i, e := range edges {
		switch first := int(firstIndices[i]); {
		case e.Source == e.Target:
			mapping[i] = [2]arcIndex{None, None}
			dropped.Loops++
		case first == None:
			mapping[i], kept = mapArcs(e, e, len(kept)), append(kept, e)
		default:
			index := int(mapping[first][0] / 2)
			if old := kept[index]; old.Direction != Forward || e.Direction != Forward || old.Source == e.Source {
				dropped.Repeats++
			}
			kept[index] = mergeEdges(kept[index], e)
			mapping[i] = mapArcs(e, kept[index], index)
		}
	}
	return kept, mapping, dropped
}

// findFirstOccurrences returns, for each edge, the index of the first earlier edge with the same ends, or None. It
// returns nil if edges has no loops or duplicates.
func findFirstOccurrences(n int, edges []Edge) (firstIndices []int32) {
	if len(edges) == 0 {
		return nil
	}
	// Stable counting sort of the edges by their lower end. The bucket of vertex low ends at bucketEnd[low].
	type entry struct{ high, edge int32 }
	bucketEnd, entries := make([]int, n+1), make([]entry, len(edges))
	for _, e := range edges {
		bucketEnd[min(e.Source, e.Target)+1]++
	}
	for v := range n {
		bucketEnd[v+1] += bucketEnd[v]
	}
	for i, e := range edges {
		low := min(e.Source, e.Target)
		entries[bucketEnd[low]] = entry{int32(e.Other(low)), int32(i)}
		bucketEnd[low]++
	}
	firstEntry := make([]int, n) // by higher end: an index into entries, plus one
	from := 0
	for low, to := range bucketEnd[:n] {
		for position := from; position < to; position++ {
			m := entries[position]
			isDuplicate := firstEntry[m.high] > from
			if firstIndices == nil && (isDuplicate || int(m.high) == low) {
				firstIndices = slices.Repeat([]int32{None}, len(edges))
			}
			if isDuplicate {
				firstIndices[m.edge] = entries[firstEntry[m.high]-1].edge
			} else {
				firstEntry[m.high] = position + 1
			}
		}
		from = to
	}
	return firstIndices
}

// mergeEdges combines two occurrences of one edge, keeping the union of their directions.
func mergeEdges(first, duplicate Edge) Edge {
	switch {
	case duplicate.Direction == Undirected:
	case first.Direction == Undirected:
		return duplicate
	case duplicate.Direction == Bidirectional || duplicate.Source != first.Source:
		first.Direction = Bidirectional
	}
	return first
}

// idTable maps ids to vertex indices. It is an open-addressing hash table, because with a map cache misses dominate the
// time to read a large file: here a numeric id costs one miss, and rehashing reads no id. Its zero value is empty.
type idTable struct {
	slots []idSlot // the length is a power of two, and the load factor at most 3/4
}

type idSlot struct {
	key    uint32
	vertex uint32 // the vertex index plus one; 0 marks an empty slot
}

// hashedKeyFlag is set in a key that is the hash of an id. Any other key is the id's decimal value.
const hashedKeyFlag = 1 << 31

var idSeed = maphash.MakeSeed()

func computeKey(id string) uint32 {
	number, isDecimal := uint32(0), id != "" && len(id) <= 9 && (id[0] != '0' || len(id) == 1)
	for i := 0; isDecimal && i < len(id); i++ {
		digit := id[i] - '0'
		number, isDecimal = 10*number+uint32(digit), digit <= 9
	}
	if isDecimal {
		return number
	}
	return uint32(maphash.String(idSeed, id)) | hashedKeyFlag
}

// probe returns the first slot in the probe sequence of key that is empty, or that has key and a vertex that matches.
// It uses double hashing. The sequence starts at key itself, so the numbers up to n fill n adjacent slots.
func (t *idTable) probe(key uint32, matches func(v int) bool) *idSlot {
	stride := uint32(uint64(key)*0x9e3779b97f4a7c15>>32) | 1
	for position := key; ; position += stride {
		slot := &t.slots[position&uint32(len(t.slots)-1)]
		if slot.vertex == 0 || slot.key == key && matches(int(slot.vertex-1)) {
			return slot
		}
	}
}

// find returns the index of id in ids, if it has been added.
func (t *idTable) find(ids []string, id string) (v int, ok bool) {
	if t.slots == nil {
		return 0, false
	}
	key := computeKey(id)
	slot := t.probe(key, func(v int) bool { return key < hashedKeyFlag || ids[v] == id })
	return max(int(slot.vertex)-1, 0), slot.vertex != 0
}

// add inserts the new id of vertex v. The vertices 0..v−1 must have been added.
func (t *idTable) add(id string, v int) {
	if old := t.slots; 4*v >= 3*len(old) {
		t.slots = make([]idSlot, max(8, 2*len(old)))
		for _, slot := range old {
			if slot.vertex != 0 {
				t.insertSlot(slot)
			}
		}
	}
	t.insertSlot(idSlot{computeKey(id), uint32(v + 1)})
}

func (t *idTable) insertSlot(slot idSlot) { *t.probe(slot.key, func(int) bool { return false }) = slot }
