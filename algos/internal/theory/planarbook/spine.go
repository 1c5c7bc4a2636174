package planarbook

import "grid3d/model"

// direction is a direction along the spine.
type direction int

const (
	leftward direction = iota
	rightward
)

func (d direction) opposite() direction { return 1 - d }

// spine is a doubly linked list. Its nodes are the vertices, and after them in index the markers that end intervals.
type spine struct {
	links   [][2]int // by node and direction
	cursors [][2]int // by vertex and direction: the end of the last interval reserved beside it, or the vertex itself
	first   int
}

// newSpine returns the list of first and last, between which the other vertices below vertexCount can be inserted.
func newSpine(vertexCount, first, last int) *spine {
	s := &spine{links: make([][2]int, vertexCount), cursors: make([][2]int, vertexCount), first: first}
	for v := range s.cursors {
		s.cursors[v] = [2]int{v, v}
	}
	s.links[first], s.links[last] = [2]int{model.None, last}, [2]int{first, model.None}
	return s
}

// insert makes node the neighbour of previous in direction d.
func (s *spine) insert(node, previous int, d direction) {
	next := s.links[previous][d]
	s.links[node][d], s.links[node][d.opposite()] = next, previous
	s.links[previous][d], s.links[next][d.opposite()] = node, node
}

// insertMarker inserts a new marker as the neighbour of previous in direction d, and returns it.
func (s *spine) insertMarker(previous int, d direction) int {
	s.links = append(s.links, [2]int{})
	s.insert(len(s.links)-1, previous, d)
	return len(s.links) - 1
}

// reserveInterval advances cursor to a new marker in direction d, and returns its previous value. Nodes inserted after
// that one precede those of all later intervals.
func (s *spine) reserveInterval(cursor *int, d direction) (start int) {
	start = *cursor
	*cursor = s.insertMarker(start, d)
	return start
}

// listVertices returns the vertices from left to right.
func (s *spine) listVertices() []int {
	order := make([]int, 0, len(s.cursors))
	for node := s.first; node != model.None; node = s.links[node][rightward] {
		if node < len(s.cursors) {
			order = append(order, node)
		}
	}
	return order
}
