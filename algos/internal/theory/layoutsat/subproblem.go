package layoutsat

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/sat"
	"grid3d/model"
)

// maxSearchClauses allows a sparse component of about 200 vertices, for which a solver needs several hundred megabytes.
const maxSearchClauses = 3_000_000

// subproblem is a Problem restricted to a subgraph.
type subproblem struct {
	Problem
	vertices, elements []int               // their indices in the whole graph
	known              model.OrderedLayout // a layout that needs no solver; its Order is nil if there is none
}

// split restricts p to each group of vertices, with the edges for which keepEdge is true. groupOf gives the group of
// each vertex, from 0 to groupCount−1, or model.None. Edges and constraints between groups are omitted.
func (p Problem) split(groupOf []int, groupCount int, keepEdge func(edge int) bool) []subproblem {
	groups, localIndex := make([]subproblem, groupCount), make([]int, len(groupOf))
	isInternal := func(u, v int) bool { return groupOf[u] == groupOf[v] && groupOf[u] != model.None }
	for v, group := range groupOf {
		if group != model.None {
			localIndex[v], groups[group].vertices = len(groups[group].vertices), append(groups[group].vertices, v)
		}
	}
	edges := make([][]model.Edge, groupCount)
	for i, e := range p.Graph.Edges() {
		if group := groupOf[e.Source]; isInternal(e.Source, e.Target) && keepEdge(i) {
			edges[group] = append(edges[group], model.Edge{Source: localIndex[e.Source], Target: localIndex[e.Target]})
			groups[group].elements = append(groups[group].elements, i)
		}
	}
	for _, pair := range p.Constraints.Before {
		if isInternal(pair[0], pair[1]) {
			c := &groups[groupOf[pair[0]]].Constraints
			c.Before = append(c.Before, [2]int{localIndex[pair[0]], localIndex[pair[1]]})
		}
	}
	for i := range groups {
		s, fixedParts := &groups[i], map[int]int{}
		s.Graph, s.Kind = model.NewGraph(len(s.vertices), edges[i]), p.Kind
		if p.Kind == model.TrackKind {
			s.elements, s.Constraints.Tracks = s.vertices, fixedParts
		} else {
			s.Constraints.Pages = fixedParts
		}
		for local, element := range s.elements {
			if part, isFixed := p.fixedParts()[element]; isFixed {
				fixedParts[local] = part
			}
		}
	}
	return groups
}

// splitComponents returns the connected components by increasing order, counting an order constraint as an edge. They
// are independent, since their layouts can be concatenated. heuristic, a layout that may violate the constraints,
// provides their known layouts.
func (p Problem) splitComponents(heuristic model.OrderedLayout) []subproblem {
	sets := graphalg.NewUnionFind(p.Graph.Order())
	for _, e := range p.Graph.Edges() {
		sets.Union(e.Source, e.Target)
	}
	for _, pair := range p.Constraints.Before {
		sets.Union(pair[0], pair[1])
	}
	groupOf := make([]int, p.Graph.Order())
	for v := range groupOf {
		groupOf[v] = sets.Find(v)
	}
	groupCount, rank := renumberConsecutively(groupOf), graphalg.Ranks(heuristic.Order)
	components := p.split(groupOf, groupCount, func(int) bool { return true })
	for i, c := range components {
		l := model.OrderedLayout{Order: graphalg.Identity(len(c.vertices))}
		slices.SortFunc(l.Order, func(u, v int) int { return rank[c.vertices[u]] - rank[c.vertices[v]] })
		for _, element := range c.elements {
			l.PartOf = append(l.PartOf, heuristic.PartOf[element])
		}
		if renumberConsecutively(l.PartOf); c.satisfiesConstraints(l) {
			components[i].known = l
		}
	}
	slices.SortStableFunc(components, func(a, b subproblem) int { return len(a.vertices) - len(b.vertices) })
	return components
}

// renumberConsecutively replaces each of values by its rank among the distinct values, and returns their number.
func renumberConsecutively(values []int) int {
	distinct := slices.Compact(slices.Sorted(slices.Values(values)))
	for i, value := range values {
		values[i], _ = slices.BinarySearch(distinct, value)
	}
	return len(distinct)
}

// solve returns a layout of s for q, if one exists.
func (s subproblem) solve(ctx context.Context, q query) (l model.OrderedLayout, exists bool, err error) {
	if s.known.Order != nil && s.known.PartCount() <= q.partCount {
		return s.known, true, nil
	}
	if q.variant == 0 && s.Graph.Order() >= coreOrder*4/3 && s.estimateClauseCount(q.partCount) <= maxSearchClauses {
		if _, exists, err := s.extractCore().solve(ctx, q); !exists {
			return l, false, err
		}
	}
	e, err := s.Encode(ctx, q.partCount, q.variant, maxSearchClauses)
	if err != nil {
		return l, false, err
	}
	assignment, satisfiable, err := sat.Solve(ctx, &e.Formula, q.variant)
	if !satisfiable {
		return l, false, err
	}
	l, err = e.Decode(assignment)
	return l, err == nil, err
}

// coreOrder is the order of the subgraph that is solved first. It often has no layout either, and its formula is small.
const coreOrder = 24

// extractCore returns the subgraph that the coreOrder most constrained vertices induce.
func (p Problem) extractCore() subproblem {
	groupOf := slices.Repeat([]int{model.None}, p.Graph.Order())
	for _, v := range orderMostConstrainedFirst(p.Graph)[:coreOrder] {
		groupOf[v] = 0
	}
	return p.split(groupOf, 1, func(int) bool { return true })[0]
}

// solveAll concatenates a layout of each of subproblems for q, if they all have one. It is deterministic. The part of
// an element that is in no subproblem is model.None.
func (p Problem) solveAll(ctx context.Context, subproblems []subproblem, q query) (model.OrderedLayout, bool, error) {
	whole := model.OrderedLayout{PartOf: slices.Repeat([]int{model.None}, p.elementCount())}
	for _, s := range subproblems {
		l, exists, err := s.solve(ctx, q)
		if !exists {
			return model.OrderedLayout{}, false, err
		}
		for _, v := range l.Order {
			whole.Order = append(whole.Order, s.vertices[v])
		}
		for local, part := range l.PartOf {
			whole.PartOf[s.elements[local]] = part
		}
	}
	return whole, true, nil
}

// ErrInfeasible is wrapped by the error for constraints that no layout satisfies.
var ErrInfeasible = errors.New("the constraints contradict each other")

// findFeasibleLayout returns some layout that satisfies the constraints. It solves for the constrained elements alone,
// and gives each other vertex a new track, or puts the other edges on new pages as stars, in which no two conflict.
func (p Problem) findFeasibleLayout(ctx context.Context) (model.OrderedLayout, error) {
	groupOf, fixedCount := make([]int, p.Graph.Order()), p.fixedPartCount()
	var freeVertices []int
	for v, isConstrained := range p.markConstrainedVertices() {
		if _, hasTrack := p.Constraints.Tracks[v]; !isConstrained || p.Kind == model.TrackKind && !hasTrack {
			groupOf[v], freeVertices = model.None, append(freeVertices, v)
		}
	}
	constrained := p.split(groupOf, 1, func(edge int) bool {
		_, hasPage := p.Constraints.Pages[edge]
		return hasPage || p.Kind == model.TrackKind
	})
	l, exists, err := p.solveAll(ctx, constrained, query{partCount: fixedCount})
	if err != nil {
		return l, fmt.Errorf("no layout that satisfies the constraints was found: %w", err)
	} else if !exists {
		return l, fmt.Errorf("%w: no layout on any number of %s satisfies them", ErrInfeasible, p.Kind)
	}
	l.Order = append(l.Order, freeVertices...)
	newParts := map[int]int{} // by vertex
	for element, part := range l.PartOf {
		if part != model.None {
			continue
		}
		v := element
		if p.Kind != model.TrackKind {
			v = p.Graph.Edges()[element].Source
		}
		if _, exists := newParts[v]; !exists {
			newParts[v] = fixedCount + len(newParts)
		}
		l.PartOf[element] = newParts[v]
	}
	return l, nil
}
