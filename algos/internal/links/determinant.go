package links

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"grid3d/internal/budget"
	"grid3d/internal/exact"
	"grid3d/model"
)

// maxCrossings is the maximum crossing count for which computeDiagram succeeds.
const maxCrossings = 50_000

// crossingEvent is one of the two traversals of a crossing, over or under: an entry of the Gauss code.
type crossingEvent struct {
	crossing              int
	segment, otherSegment int
	parameter             float64 // the position along segment, from 0 to 1
	sign                  int
	over                  bool
}

// computeDiagram returns the crossing events of closed curves, in order along segments. It returns false if stepBudget
// is exhausted or there are more than maxCrossings crossings.
func (dir projectionDirection) computeDiagram(
	segments []segment, stepBudget *budget.Budget,
) (events []crossingEvent, ok bool) {
	bounds, byMinX := make([]model.Box, len(segments)), make([]int, len(segments))
	for i := range segments {
		byMinX[i] = i
		if dir == topView {
			bounds[i] = segments[i].projectedBounds()
		}
	}
	slices.SortFunc(byMinX, func(i, j int) int { return cmp.Compare(bounds[i].Min[model.X], bounds[j].Min[model.X]) })
	for position, i := range byMinX {
		cost := crossingTestCost
		for _, j := range byMinX[position+1:] {
			if bounds[j].Min[model.X] > bounds[i].Max[model.X] {
				break
			}
			cost++
			if !exact.BoxesOverlap(&bounds[i], &bounds[j]) {
				continue
			}
			cost += crossingTestCost
			s, t := &segments[i], &segments[j]
			if sign, over := dir.classifyCrossing(s, t); sign != 0 {
				cost += 8 * crossingTestCost
				events = append(events, crossingEvent{len(events) / 2, i, j, dir.crossingParameter(s, t), sign, over},
					crossingEvent{len(events) / 2, j, i, dir.crossingParameter(t, s), sign, !over})
			}
		}
		if !stepBudget.TrySpend(cost) || len(events) > 2*maxCrossings {
			return nil, false
		}
	}
	slices.SortFunc(events, func(p, q crossingEvent) int {
		if p.segment != q.segment || math.Abs(p.parameter-q.parameter) > parameterTolerance ||
			!stepBudget.TrySpend(50*crossingTestCost) {
			return cmp.Or(cmp.Compare(p.segment, q.segment), cmp.Compare(p.parameter, q.parameter))
		}
		return dir.compareParameters(&segments[p.segment], &segments[p.otherSegment], &segments[q.otherSegment])
	})
	return events, !stepBudget.Exhausted()
}

// simplifyDiagram applies Reidemeister moves I and II to a knot diagram until neither removes a crossing. It modifies
// events.
func simplifyDiagram(events []crossingEvent, stepBudget *budget.Budget) []crossingEvent {
	positions, removed := make([][2]int, len(events)/2), make([]bool, len(events)/2)
	overIndex := map[bool]int{true: 1}
	for prevCount := -1; len(events) != prevCount && stepBudget.TrySpend(edgeVisitCost*len(events)); {
		prevCount = len(events)
		for i, p := range events {
			positions[p.crossing][overIndex[p.over]] = i
		}
		for i, p := range events {
			q := events[(i+1)%prevCount]
			underDistance := (positions[p.crossing][0] - positions[q.crossing][0] + prevCount) % prevCount
			isBigon := p.over && q.over && (underDistance == 1 || underDistance == prevCount-1)
			if (isBigon || p.crossing == q.crossing) && !removed[p.crossing] && !removed[q.crossing] {
				removed[p.crossing], removed[q.crossing] = true, true
			}
		}
		events = slices.DeleteFunc(events, func(p crossingEvent) bool { return removed[p.crossing] })
	}
	return events
}

// maxMatrixSize is the maximum crossing count of a simplified diagram. The determinant takes cubic time at worst.
const maxMatrixSize = 1500

// firstPrime is the first modulus. The product of two residues fits in 63 bits.
var firstPrime = exact.PrimeAtLeast(1 << 30)

// computeOverArcs returns, for each under-crossing in events, the index of the arc that passes over it. Arc i ends at
// under-crossing i, and the next arc starts there.
func computeOverArcs(events []crossingEvent) (overArcs []int) {
	arcOver, count := map[int]int{}, 0
	for _, p := range events {
		if p.over {
			arcOver[p.crossing] = count % (len(events) / 2)
		} else {
			count++
		}
	}
	for _, p := range events {
		if !p.over {
			overArcs = append(overArcs, arcOver[p.crossing])
		}
	}
	return overArcs
}

// certifyKnot returns the over-arcs of a simplified diagram of polygon if its determinant is not ±1 modulo firstPrime,
// which proves a knot. Otherwise it returns nil.
func certifyKnot(polygon []segment, stepBudget *budget.Budget) []int {
	const minStickNumber = 6
	if len(polygon) < minStickNumber {
		return nil
	}
	events, _ := topView.computeDiagram(polygon, stepBudget)
	overArcs := computeOverArcs(simplifyDiagram(events, stepBudget))
	if len(overArcs) < 3 || len(overArcs) > maxMatrixSize {
		return nil
	}
	residue := computeMinorModulo(overArcs, int64(firstPrime), stepBudget)
	if residue == 1 || residue == int64(firstPrime)-1 || stepBudget.Exhausted() {
		return nil
	}
	return overArcs
}

// computeDeterminant returns the determinant of the knot with the given overArcs. It combines residues by the Chinese
// remainder theorem until the modulus exceeds twice Hadamard's bound, in which a row has norm at most √8.
func computeDeterminant(overArcs []int, stepBudget *budget.Budget) *big.Int {
	value, modulus := new(big.Int), big.NewInt(1)
	boundBits := 3*len(overArcs)/2 + 2
	for p := firstPrime; modulus.BitLen() <= boundBits && !stepBudget.Exhausted(); p = exact.PrimeAtLeast(p + 1) {
		prime, step := big.NewInt(int64(p)), big.NewInt(computeMinorModulo(overArcs, int64(p), stepBudget))
		step.Sub(step, value).Mul(step, new(big.Int).ModInverse(modulus, prime)).Mod(step, prime)
		value.Add(value, step.Mul(step, modulus))
		modulus.Mul(modulus, prime)
	}
	if negated := modulus.Sub(modulus, value); negated.Cmp(value) < 0 {
		return negated
	}
	return value
}

// computeMinorModulo returns the determinant, modulo prime, of the colouring matrix without its last row and column.
// The row of each crossing is 2·(over-arc) − (incoming under-arc) − (outgoing under-arc).
func computeMinorModulo(overArcs []int, prime int64, stepBudget *budget.Budget) int64 {
	size := max(0, len(overArcs)-1)
	rows := make([][]int64, size)
	for i := range rows {
		rows[i] = make([]int64, size+1)
		rows[i][i], rows[i][i+1] = prime-1, prime-1
		rows[i][overArcs[i]] = (rows[i][overArcs[i]] + 2) % prime
	}
	result := int64(1)
	for column := 0; column < size && stepBudget.TrySpend(2*size+10*crossingTestCost); column++ {
		pivot := column
		for pivot < size && rows[pivot][column] == 0 {
			pivot++
		}
		if pivot == size {
			return 0
		}
		if pivot != column {
			rows[pivot], rows[column], result = rows[column], rows[pivot], prime-result
		}
		result = result * rows[column][column] % prime
		stepBudget.Spend(eliminateColumn(rows[column:], column, prime))
	}
	return result
}

// eliminateColumn does one step of Gaussian elimination with rows[0] as the pivot row, and returns its cost in steps.
func eliminateColumn(rows [][]int64, column int, prime int64) (cost int) {
	var nonZeroColumns []int
	for j := column + 1; j < len(rows[0]); j++ {
		if rows[0][j] != 0 {
			nonZeroColumns = append(nonZeroColumns, j)
		}
	}
	inverse := new(big.Int).ModInverse(big.NewInt(rows[0][column]), big.NewInt(prime)).Int64()
	for _, row := range rows[1:] {
		if row[column] == 0 {
			continue
		}
		factor := prime - row[column]*inverse%prime
		for _, j := range nonZeroColumns {
			row[j] = (row[j] + factor*rows[0][j]) % prime
		}
		cost += len(nonZeroColumns)
	}
	return cost
}
