package layoutsat

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/sat"
	"grid3d/internal/budget"
	"grid3d/model"
)

// Encoding is a CNF formula that is satisfiable if and only if a Problem has a layout with at most a given number of
// parts. All kinds share the variables and clauses of this file: the vertex order, the partition and the constraints.
//
// Symmetry breaking never removes all layouts, because it uses only symmetries that preserve the constraints: it
// permutes the parts after the last that a constraint names, exchanges twins that no constraint names, and reverses or
// rotates the order only if no constraint orders two vertices.
type Encoding struct {
	sat.Formula
	Problem
	partCount int
	inPart    [][]sat.Literal // inPart[element][part]
	precedes  [][]sat.Literal // precedes[u][v]: u is before v, and in a track layout on the same track

	priority     []int // the vertices, most constrained first
	previousTwin []int // by vertex: its last exchangeable twin earlier in priority, or model.None
	asymmetric   []int // the vertices of priority that have no exchangeable twin
}

// ErrTooLarge is wrapped by the error for a formula that would exceed its clause limit.
var ErrTooLarge = errors.New("the graph is too large for the SAT solver")

// estimateClauseCount returns the approximate size of the formula for partCount parts.
func (p Problem) estimateClauseCount(partCount int) float64 {
	n, m, k := float64(p.Graph.Order()), float64(p.Graph.Size()), float64(partCount)
	shared := countOrderClauses(n) + float64(p.elementCount())*k*k/2
	if p.Kind == model.TrackKind {
		return shared + 1.5*n*n*k + 2*m*m
	}
	return shared + m*m/2*(k+8)
}

// countOrderClauses returns the number of clauses that make the order of n vertices transitive.
func countOrderClauses(n float64) float64 { return n * n * n / 3 }

// CheckOrder returns an error if the vertex order alone needs more than maxClauses clauses.
func CheckOrder(vertexCount, maxClauses int) error {
	return checkClauseCount(countOrderClauses(float64(vertexCount)), maxClauses)
}

func checkClauseCount(estimate float64, maxClauses int) error {
	if estimate > float64(maxClauses) {
		return fmt.Errorf("%w: its formula would have %.0f million clauses, and the limit is %d million",
			ErrTooLarge, estimate/1e6+0.5, maxClauses/1_000_000)
	}
	return nil
}

// Encode returns the formula for at most partCount parts, which depends only on its arguments. It fails before it
// allocates one of more than about maxClauses clauses. Variants 0 and 1 number the variables differently.
func (p Problem) Encode(ctx context.Context, partCount, variant, maxClauses int) (*Encoding, error) {
	if fixedCount := p.fixedPartCount(); fixedCount > partCount {
		return nil, fmt.Errorf("a constraint names %s %d, which requires at least %d %s, as they are numbered from 0",
			p.partNoun(), fixedCount-1, fixedCount, p.Kind)
	}
	partCount = min(partCount, p.fixedPartCount()+p.elementCount())
	if err := checkClauseCount(p.estimateClauseCount(partCount), maxClauses); err != nil {
		return nil, err
	}
	e := &Encoding{Problem: p, partCount: partCount, priority: orderMostConstrainedFirst(p.Graph)}
	e.findTwins()
	addKindClauses := e.addPageClauses
	if p.Kind == model.TrackKind {
		addKindClauses = e.addTrackClauses
	}
	vertices := slices.Clone(e.priority)
	if variant == 0 {
		slices.Reverse(vertices)
	}
	if err := addKindClauses(ctx, vertices); err != nil {
		return nil, err
	}
	for _, pair := range p.Constraints.Before {
		e.AddNegatedClause(e.precedes[pair[1]][pair[0]])
	}
	for v, twin := range e.previousTwin {
		if twin != model.None {
			e.AddNegatedClause(e.precedes[v][twin])
		}
	}
	return e, nil
}

// addOrder creates precedes from newPair, which returns the literals for u before v and for v before u, and requires
// transitivity: a tournament is a total order if it has no 3-cycle. Variables are created in the order of vertices.
func (e *Encoding) addOrder(
	ctx context.Context, vertices []int, newPair func(u, v int) (uBeforeV, vBeforeU sat.Literal),
) error {
	e.precedes = make([][]sat.Literal, len(vertices))
	for i, v := range vertices {
		if err := budget.Poll(ctx); err != nil {
			return err
		}
		e.precedes[v] = make([]sat.Literal, len(vertices))
		for j, u := range vertices[:i] {
			e.precedes[u][v], e.precedes[v][u] = newPair(u, v)
			for _, w := range vertices[:j] {
				e.AddNegatedClause(e.precedes[w][u], e.precedes[u][v], e.precedes[v][w])
				e.AddNegatedClause(e.precedes[w][v], e.precedes[v][u], e.precedes[u][w])
			}
		}
	}
	return nil
}

// addPartition puts each of elements in exactly one part. Interchangeable parts are first used in increasing order.
func (e *Encoding) addPartition(elements []int) {
	e.inPart = make([][]sat.Literal, len(elements))
	fixedParts, fixedCount := e.fixedParts(), e.fixedPartCount()
	for rank, element := range elements {
		parts := make([]sat.Literal, e.partCount)
		e.inPart[element] = parts
		for part := range min(fixedCount+rank+1, e.partCount) {
			parts[part] = e.NewVariable()
			for _, other := range parts[:part] {
				e.AddNegatedClause(parts[part], other)
			}
			if part > fixedCount {
				clause := []sat.Literal{-parts[part]}
				for _, earlier := range elements[:rank] {
					clause = append(clause, e.inPart[earlier][part-1])
				}
				e.AddClause(clause...)
			}
		}
		e.AddClause(parts...)
		if part, isFixed := fixedParts[element]; isFixed {
			e.AddClause(parts[part])
		}
	}
}

// implyIfSamePart requires l to be true if the elements a and b are in the same part.
func (e *Encoding) implyIfSamePart(a, b int, l sat.Literal) {
	for part := range e.partCount {
		if x, y := e.inPart[a][part], e.inPart[b][part]; x != sat.False && y != sat.False {
			e.AddClause(-x, -y, l)
		}
	}
}

// findTwins sets previousTwin and asymmetric.
func (e *Encoding) findTwins() {
	isConstrained, hasTwin := e.markConstrainedVertices(), make([]bool, len(e.priority))
	e.previousTwin = slices.Repeat([]int{model.None}, len(e.priority))
	for rank, v := range e.priority {
		for _, u := range slices.Backward(e.priority[:rank]) {
			if !isConstrained[u] && !isConstrained[v] && graphalg.AreTwins(e.Graph, u, v) {
				e.previousTwin[v], hasTwin[u], hasTwin[v] = u, true, true
				break
			}
		}
	}
	e.asymmetric = slices.DeleteFunc(slices.Clone(e.priority), func(v int) bool { return hasTwin[v] })
}

// orderMostConstrainedFirst returns a vertex order that starts with a clique, whose tracks are then fixed, and
// continues by maximum cardinality search, with ties broken by degree.
func orderMostConstrainedFirst(g *model.Graph) []int {
	order, remaining := graphalg.FindLargeClique(g), graphalg.Identity(g.Order())
	remaining = slices.DeleteFunc(remaining, func(v int) bool { return slices.Contains(order, v) })
	orderedNeighbourCount := make([]int, g.Order())
	for i := 0; len(remaining) > 0; i++ {
		for _, w := range g.Neighbours(order[i]) {
			orderedNeighbourCount[w]++
		}
		if i == len(order)-1 {
			next := slices.MaxFunc(remaining, func(u, v int) int {
				return (orderedNeighbourCount[u]-orderedNeighbourCount[v])*g.Order() + g.Degree(u) - g.Degree(v)
			})
			order, remaining = append(order, next), slices.DeleteFunc(remaining, func(v int) bool { return v == next })
		}
	}
	return order
}

// Decode returns the layout that a, a model of e, represents, after checking it independently of the formula.
func (e *Encoding) Decode(a sat.Assignment) (model.OrderedLayout, error) {
	l := model.OrderedLayout{Order: graphalg.Identity(len(e.precedes)), PartOf: make([]int, len(e.inPart))}
	for element, parts := range e.inPart {
		l.PartOf[element] = slices.IndexFunc(parts, a.IsTrue)
	}
	predecessorCount := make([]int, len(e.precedes))
	for _, row := range e.precedes {
		for v, literal := range row {
			if a.IsTrue(literal) {
				predecessorCount[v]++
			}
		}
	}
	slices.SortStableFunc(l.Order, func(u, v int) int { return predecessorCount[u] - predecessorCount[v] })
	if !e.isValidLayout(l) {
		return model.OrderedLayout{}, errors.New("a model of the formula is not a valid layout; this is a bug")
	}
	return l, nil
}
