package links

import (
	"context"
	"math/big"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/internal/budget"
	"grid3d/model"
)

// IsLinkless reports whether g has a drawing with no link; decided is false if the test is inconclusive. By Robertson,
// Seymour and Thomas, g has one unless it has a minor in the Petersen family, which includes K_6.
func IsLinkless(ctx context.Context, g *model.Graph) (linkless, decided bool) {
	if exceedsMaderBound(g) {
		return false, true
	}
	if g.Size() < petersenEdgeCount {
		return true, true
	}
	// The graphs of that family are 3-connected, so such a minor lies within one block.
	stepBudget, decided := budget.New(ctx, maxLinklessSteps), true
	for block := range candidateBlocks(g, g.Size()) {
		linkless, blockDecided := isBlockLinkless(block, stepBudget)
		if blockDecided && !linkless {
			return false, true
		}
		decided = decided && blockDecided
	}
	return decided, decided
}

func isBlockLinkless(g *model.Graph, stepBudget *budget.Budget) (linkless, decided bool) {
	merges, minDegree := graphalg.ContractMinDegree(stepBudget.Context(), g)
	if exceedsMaderBound(g) || minDegree >= 8 { // a minor of minimum degree 8 has at least 4n edges
		return false, true
	}
	// A small minor is cheap to test, but can only prove that g is not linkless.
	hasLinkedMinor := func(order int) bool {
		if order >= len(merges) || stepBudget.Exhausted() {
			return false
		}
		minorBudget := stepBudget.Child(maxLinklessSteps / 8)
		minor := removeLowDegreeVertices(graphalg.Minor(g, merges[:len(merges)-order+1]))
		solvable, solved := solveParitySystem(minor, minorBudget)
		stepBudget.Spend(int(minorBudget.Spent()))
		return solved && !solvable
	}
	switch {
	case hasLinkedMinor(12):
		return false, true
	case hasApex(stepBudget.Context(), g):
		return true, true
	case hasLinkedMinor(24) || hasLinkedMinor(40):
		return false, true
	}
	return solveParitySystem(removeLowDegreeVertices(g), stepBudget)
}

// hasApex reports whether planarity.FindApex finds an apex of g. The search has a step limit, so false is not a proof.
func hasApex(ctx context.Context, g *model.Graph) bool {
	found, err := planarity.FindApex(ctx, g)
	return err == nil && found.Apex != model.None
}

// petersenEdgeCount is the edge count of every graph of the Petersen family.
const petersenEdgeCount = 15

// exceedsMaderBound reports whether g has more than 4n − 10 edges, which implies a K_6 minor (Mader).
func exceedsMaderBound(g *model.Graph) bool { return g.Order() >= 6 && g.Size() > 4*g.Order()-10 }

// removeLowDegreeVertices deletes or smooths, in up to 12 rounds, the vertices of degree at most 2, which no graph of
// the Petersen family has.
func removeLowDegreeVertices(g *model.Graph) *model.Graph {
	const maxRounds = 12
	for range maxRounds {
		hasLowDegree := false
		for v := range g.Order() {
			hasLowDegree = hasLowDegree || g.Degree(v) <= 2
		}
		if !hasLowDegree {
			break
		}
		extractor := newChainExtractor(newMultigraph(g.Order(), g.Edges()))
		extractor.prunePendantTrees()
		var edges []model.Edge
		for _, chain := range extractor.extractChains() {
			edges = append(edges, model.Edge{
				Source: extractor.tail(chain[0]), Target: extractor.head(chain[len(chain)-1]),
			})
		}
		g = model.NewGraph(compactIndices(edges))
	}
	return g
}

// maxCycleRank limits the number of independent cycles in solveParitySystem, whose unknowns are quadratic in it.
const maxCycleRank = 160

// solveParitySystem decides exactly whether the graph simple is linkless. solved is false if the graph exceeds
// maxCycleRank or stepBudget is exhausted.
//
// Any two drawings differ by crossing changes, each of which flips the parity of the linking number of all the pairs of
// cycles through its two edges. Every drawing of a graph with a minor in the Petersen family has an odd pair. So the
// graph is linkless if and only if some changes make all pairs of one drawing even: a linear system modulo 2. A cycle
// is determined by its non-tree edges in a spanning forest, so only changes between those edges are needed.
func solveParitySystem(simple *model.Graph, stepBudget *budget.Budget) (solvable, solved bool) {
	if simple.Size() < petersenEdgeCount || exceedsMaderBound(simple) {
		return simple.Size() < petersenEdgeCount, true
	}
	if simple.Size()-simple.Order() >= maxCycleRank {
		return false, false
	}
	g := newDegeneracyOrderedGraph(simple.Edges())
	forest := newSpanningForest(g)
	forest.build(0, nil, stepBudget)
	system := paritySystem{multigraph: g, nonTreeIndex: map[int]int{}, rows: map[int]*big.Int{}, budget: stepBudget}
	for edge := range g.edges {
		if forest.isNonTreeEdge(edge) {
			system.nonTreeIndex[edge] = len(system.nonTreeIndex)
		}
	}
	for first := range g.enumerateCycles(true, stepBudget) {
		forest.build(0, first, stepBudget)
		for edge := range g.edges {
			if forest.isNonTreeEdge(edge) &&
				!system.addEquation(system.buildEquation(first, forest.fundamentalCycle(forwardDart(edge)))) {
				return false, true
			}
		}
	}
	return !stepBudget.Exhausted(), !stepBudget.Exhausted()
}

// paritySystem is a linear system over GF(2) in echelon form. Bit 0 of an equation is its right-hand side, and each
// other bit is a pair of non-tree edges.
type paritySystem struct {
	*multigraph
	nonTreeIndex map[int]int      // by non-tree edge: its index among those edges
	rows         map[int]*big.Int // by bit length
	budget       *budget.Budget
}

// buildEquation returns the equation that makes the linking number of two disjoint cycles even. The reference drawing
// has the nodes on a circle, and each edge above those of smaller index.
func (p *paritySystem) buildEquation(first, second []dart) *big.Int {
	row := new(big.Int)
	flip := func(bit int) { row.SetBit(row, bit, row.Bit(bit)^1) }
	for _, a := range first {
		i, isNonTree := p.nonTreeIndex[a.edge()]
		low, high := min(p.tail(a), p.head(a)), max(p.tail(a), p.head(a))
		isBetween := func(v int) bool { return low < v && v < high }
		for _, b := range second {
			if a > b && isBetween(p.tail(b)) != isBetween(p.head(b)) {
				flip(0)
			}
			if j, isOtherNonTree := p.nonTreeIndex[b.edge()]; isNonTree && isOtherNonTree {
				flip(1 + max(i, j)*(max(i, j)-1)/2 + min(i, j))
			}
		}
	}
	p.budget.Spend(edgeVisitCost * (len(first) + 4) * (len(second) + 4))
	return row
}

// addEquation adds row to the system, and reports whether the system is still consistent.
func (p *paritySystem) addEquation(row *big.Int) bool {
	for row.BitLen() > 1 {
		pivotRow := p.rows[row.BitLen()]
		if pivotRow == nil {
			p.rows[row.BitLen()] = row
			return true
		}
		p.budget.Spend(2*edgeVisitCost + row.BitLen()/256)
		row.Xor(row, pivotRow)
	}
	return row.Sign() == 0
}
