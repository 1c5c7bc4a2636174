package tracks

import (
	"context"
	"math"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

// starColouring is a partial strong star colouring.
type starColouring struct {
	g             *model.Graph
	classes       model.TrackLayout
	colour        []int
	stars         [][]star       // by colour: its edges to each other colour
	starIndex     map[[2]int]int // by colour pair (a, b): the index in stars[a] of the star with b
	forbiddenFor  []int          // by colour: 1 + the last vertex for which it was forbidden
	load          []int          // by colour: its edges to vertices that were still uncoloured
	soleNeighbour []int          // by colour: the current vertex's neighbour of that colour, or None if it has several
	firstNonFull  int            // every earlier colour exceeds the maximum load
}

// star is the set of edges between two colours, as recorded for one of them.
type star struct {
	otherColour int
	centre      int // the vertex of this colour that all those edges share, or None
}

// computeGreedyStarColouring assigns each vertex of order the first colour for which the edges between every two
// colours still form a star, and returns the colour classes. With c colours it takes O((n + m)·c) time.
//
// Every edge from a colour to a later vertex may need a separate colour, so a colour with more than maxLoad such edges
// gets no more vertices.
func computeGreedyStarColouring(
	ctx context.Context, g *model.Graph, order []int, maxLoad int,
) (model.TrackLayout, error) {
	n := g.Order()
	s := starColouring{
		g: g, colour: slices.Repeat([]int{model.None}, n), starIndex: map[[2]int]int{},
		forbiddenFor: make([]int, n+1), soleNeighbour: make([]int, n), load: make([]int, n+1),
	}
	for _, v := range order {
		if err := budget.Poll(ctx); err != nil {
			return nil, err
		}
		s.assignColour(v, s.findFirstAllowedColour(v, maxLoad))
	}
	return s.classes, nil
}

func (s *starColouring) findFirstAllowedColour(v, maxLoad int) int {
	var neighbourColours []int
	for _, w := range s.g.Neighbours(v) {
		switch b := s.colour[w]; {
		case b == model.None:
		case s.forbiddenFor[b] == v+1:
			s.soleNeighbour[b] = model.None
		default:
			s.forbiddenFor[b], s.soleNeighbour[b], neighbourColours = v+1, w, append(neighbourColours, b)
		}
	}
	for _, b := range neighbourColours {
		for _, edges := range s.stars[b] {
			if edges.centre == model.None || edges.centre != s.soleNeighbour[b] {
				s.forbiddenFor[edges.otherColour] = v + 1
			}
		}
	}
	for s.load[s.firstNonFull] > maxLoad {
		s.firstNonFull++
	}
	a := s.firstNonFull
	for s.forbiddenFor[a] == v+1 || s.load[a] > maxLoad {
		a++
	}
	return a
}

func (s *starColouring) assignColour(v, a int) {
	if a == len(s.classes) {
		s.classes, s.stars = append(s.classes, nil), append(s.stars, nil)
	}
	s.colour[v], s.classes[a] = a, append(s.classes[a], v)
	for _, w := range s.g.Neighbours(v) {
		if s.colour[w] == model.None {
			s.load[a]++
		} else {
			s.addHalfEdge(v, w)
			s.addHalfEdge(w, v)
		}
	}
}

// addHalfEdge records the edge vw in the stars of v's colour.
func (s *starColouring) addHalfEdge(v, w int) {
	a, b := s.colour[v], s.colour[w]
	if i, found := s.starIndex[[2]int{a, b}]; !found {
		s.starIndex[[2]int{a, b}], s.stars[a] = len(s.stars[a]), append(s.stars[a], star{b, v})
	} else if s.stars[a][i].centre != v {
		s.stars[a][i].centre = model.None
	}
}

// computeBoundedStarColouring returns a strong star colouring with at most starColourBound colours, after Dujmović and
// Wood, "Upward Three-Dimensional Grid Drawings of Graphs", 2006. For degeneracy d it takes O(n√(dm) + m) time.
//
// Let the threshold be D = max(√(m/d), m^(1/3)). A vertex of degree at least D gets a singleton colour, and a colour is
// full once its degrees sum to at least D; so at most 2m/D colours are singleton or full. The other vertices are
// coloured in smallest-last order, and never connect two colours that are already adjacent. Each has at most min(d, D)
// coloured neighbours, and each of those forbids fewer than 2D colours.
func computeBoundedStarColouring(ctx context.Context, g *model.Graph) (model.TrackLayout, error) {
	n, d, m := g.Order(), graphalg.Degeneracy(g), max(g.Size(), 1)
	threshold := 1
	for max(d, 1)*threshold*threshold < m || threshold*threshold*threshold < m {
		threshold++
	}
	var (
		singletons, classes   model.TrackLayout
		adjacentColours       = make([][]int, n+1) // by colour, as are load, forbiddenFor and seenFor
		load                  = make([]int, n+1)
		forbiddenFor, seenFor = make([]int, n+1), make([]int, n+1) // 1 + a vertex
		colour                = slices.Repeat([]int{model.None}, n)
		firstNonFull          int
	)
	for _, v := range graphalg.SmallestLastOrder(g) {
		if err := budget.Poll(ctx); err != nil {
			return nil, err
		}
		if g.Degree(v) >= threshold {
			singletons = append(singletons, []int{v})
			continue
		}
		var neighbourColours []int
		for _, w := range g.Neighbours(v) {
			if b := colour[w]; b != model.None && seenFor[b] != v+1 {
				seenFor[b], forbiddenFor[b], neighbourColours = v+1, v+1, append(neighbourColours, b)
				for _, other := range adjacentColours[b] {
					forbiddenFor[other] = v + 1
				}
			}
		}
		for load[firstNonFull] >= threshold {
			firstNonFull++
		}
		a := firstNonFull
		for forbiddenFor[a] == v+1 || load[a] >= threshold {
			a++
		}
		if a == len(classes) {
			classes = append(classes, nil)
		}
		colour[v], classes[a], load[a] = a, append(classes[a], v), load[a]+g.Degree(v)
		for _, b := range neighbourColours {
			adjacentColours[a], adjacentColours[b] = append(adjacentColours[a], b), append(adjacentColours[b], a)
		}
	}
	return append(classes, singletons...), nil
}

// starColourBound returns 4·min(√(dm), m^(2/3)) + 1, rounded down, for degeneracy d.
func starColourBound(g *model.Graph, degeneracy int) int {
	d, m := float64(degeneracy), float64(g.Size())
	return int(4*min(math.Sqrt(d*m), math.Cbrt(m*m))) + 1
}
