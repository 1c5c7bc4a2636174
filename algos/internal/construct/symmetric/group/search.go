package group

import (
	"slices"

	"grid3d/algos/internal/theory/automorphism"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

// SearchResult is the result of FindActions.
type SearchResult struct {
	Actions    []*Action
	Impossible bool     // the search was exhaustive, and every action has an obstacle
	Obstacle   Obstacle // the one found with the most vertices assigned, or ""
}

// actionSearch builds an action by backtracking, one orbit at a time, without enumerating automorphisms.
//
// The vertices of the assigned orbits are individualised in partition, whose cells the group permutes. For each
// generator, a pair of partitions encodes that permutation: the vertices are individualised in sources, and their
// images in targets, in the same order. A vertex can only map to the cell with the same index, and a branch is pruned
// as soon as the two refinement traces differ.
type actionSearch struct {
	Action
	SearchResult
	budget             *budget.Budget
	partition          *automorphism.Partition
	sources, targets   []*automorphism.Partition // by generator
	minStabiliserIndex []int                     // by twin class: index of the first stabiliser still to be tried
	orbitTables        map[Set]*orbitTable
	distances          [][]int // by source vertex, computed on demand
	seenHashes         map[uint64]bool
	maxActions         int
	obstacleDepth      int // assignedCount when Obstacle was found
}

// FindActions searches for up to maxActions distinct actions of subgroup on g within the budget steps. The
// automorphisms preserve the cells of start.
func FindActions(
	g *model.Graph, start *automorphism.Partition, subgroup *Group, maxActions int, steps *budget.Budget,
) SearchResult {
	s := &actionSearch{
		Action: Action{Graph: g, Group: subgroup, Memberships: make([]Membership, g.Order())},
		budget: steps, partition: start.Clone(steps), minStabiliserIndex: make([]int, g.Order()),
		orbitTables: map[Set]*orbitTable{}, distances: make([][]int, g.Order()),
		seenHashes: map[uint64]bool{}, maxActions: maxActions,
	}
	for range subgroup.Generators {
		s.sources, s.targets = append(s.sources, start.Clone(steps)), append(s.targets, start.Clone(steps))
	}
	s.extendAction(branchState{})
	s.Impossible = len(s.Actions) == 0 && !steps.Exhausted()
	return s.SearchResult
}

func (s *actionSearch) isDone() bool { return len(s.Actions) >= s.maxActions || s.budget.Exhausted() }

// branchState holds the counters of one branch of the search.
type branchState struct {
	assignedCount int // vertices assigned to an orbit
	checkedCount  int // assignedCount at the last findGlobalObstacle call
	centreCount   int // vertices and edges forced onto the centre
}

// extendAction assigns the vertex of every singleton cell to an orbit, and then branches on the stabiliser of a vertex
// of the smallest remaining cell.
func (s *actionSearch) extendAction(state branchState) {
	defer s.truncateOrbits(len(s.Orbits))
	smallestCell, obstacle := s.assignSingletons(&state)
	if obstacle != noObstacle {
		s.recordObstacle(obstacle, state)
		return
	}
	if smallestCell == nil {
		s.recordAction()
		return
	}
	representative, size := int(smallestCell[0]), len(smallestCell)
	var cellStabiliser Set
	for i, image := range s.imagesOf(representative) {
		if s.partition.CellOf(image) == s.partition.CellOf(representative) {
			cellStabiliser |= 1 << s.Group.Elements[i].Isometry
		}
	}
	// Symmetry breaking: twins are interchangeable, so their stabiliser indices may be assumed non-decreasing.
	index := &s.minStabiliserIndex[s.partition.Twin(representative)]
	defer func(saved int) { *index = saved }(*index)
	for ; *index < len(s.Group.Stabilisers) && !s.isDone(); *index++ {
		stabiliser := s.Group.Stabilisers[*index]
		if stabiliser&^cellStabiliser == 0 && cellStabiliser.Size() <= size*stabiliser.Size() {
			s.extendOrbit(s.orbitTableFor(stabiliser), []int{representative}, state)
		}
	}
}

// assignSingletons adds the orbit of each unassigned singleton cell and checks for obstacles. It returns the smallest
// non-singleton cell, or nil if there is none.
func (s *actionSearch) assignSingletons(state *branchState) (smallestCell []int32, obstacle Obstacle) {
	n := s.Graph.Order()
	for cell := 0; cell < n; cell += len(s.partition.Members(cell)) {
		members := s.partition.Members(cell)
		switch {
		case len(members) > 1 && (smallestCell == nil || len(members) < len(smallestCell)):
			smallestCell = members
		case len(members) == 1 && s.Memberships[members[0]].Stabiliser == 0:
			orbit := s.addOrbit(s.imagesOf(int(members[0])))
			obstacle, centreCount := s.findLocalObstacle(orbit)
			state.assignedCount += len(orbit.Vertices)
			state.centreCount += centreCount
			s.budget.Spend(40 + 10*s.Group.Size())
			if state.centreCount > 1 {
				obstacle = sharedCentre
			}
			if obstacle != noObstacle {
				return nil, obstacle
			}
		}
	}
	s.budget.Spend(state.assignedCount / 3)
	if smallestCell == nil || 4*state.assignedCount > 5*state.checkedCount {
		obstacle, state.checkedCount = s.findGlobalObstacle(), state.assignedCount
		s.budget.Spend((2 + len(s.Group.Stabilisers)/3) * (100 + n + s.Graph.Size()))
	}
	return smallestCell, obstacle
}

// imagesOf returns, for each group element, a vertex of the cell to which that element maps the cell of v.
func (s *actionSearch) imagesOf(v int) []int {
	images := append(make([]int, 0, s.Group.Size()), v)
	for _, element := range s.Group.Elements[1:] {
		images = append(images, int(s.candidates(element.Generator, images[element.Parent])[0]))
	}
	return images
}

// candidates returns the possible images of v under the generator with the given index.
func (s *actionSearch) candidates(generator, v int) []int32 {
	return s.targets[generator].Members(s.sources[generator].CellOf(v))
}

// extendOrbit adds the last vertex of chosen to the orbit under construction, and branches on the next vertex.
func (s *actionSearch) extendOrbit(table *orbitTable, chosen []int, state branchState) {
	last := len(chosen) - 1
	useLookahead := state.assignedCount < 2*s.Group.Size() // the first orbits determine most of the action
	if useLookahead && s.Graph.Order() <= maxVerticesForDistances && !s.preservesDistances(table, slices.Clip(chosen)) {
		return
	}
	for i, images := range table.generatorImages {
		defer s.sources[i].Undo(s.sources[i].Checkpoint())
		defer s.targets[i].Undo(s.targets[i].Checkpoint())
		for _, source := range slices.Compact([]int{slices.Index(images, last), last}) {
			if source <= last && images[source] <= last && !s.tryMapVertex(i, chosen[source], chosen[images[source]]) {
				return
			}
		}
	}
	defer s.partition.Undo(s.partition.Checkpoint())
	s.partition.Individualise(chosen[last])
	if len(chosen) == len(table.relativeIndex) {
		s.extendAction(state)
		return
	}
	if useLookahead && s.hasPrefixObstacle(table.generatorImages, len(chosen)) {
		return
	}
	candidates := slices.Clone(s.nextCandidates(table, chosen))
	s.budget.Spend(len(candidates) / 16)
	for w := range s.partition.OrbitRepresentatives(candidates) {
		if !slices.Contains(chosen, w) {
			s.extendOrbit(table, append(chosen, w), state)
		}
		if s.isDone() {
			return
		}
	}
}

// hasPrefixObstacle reports whether the first chosenCount vertices of an orbit form a complete orbit of a prefix
// subgroup whose action already has an obstacle.
func (s *actionSearch) hasPrefixObstacle(generatorImages [][]int, chosenCount int) bool {
	for subgroup := s.Group.PrefixSubgroup; subgroup != nil; subgroup = subgroup.PrefixSubgroup {
		mapsOutside := func(images []int) bool { return slices.Max(images[:chosenCount]) >= chosenCount }
		if slices.ContainsFunc(generatorImages[:len(subgroup.Generators)], mapsOutside) {
			continue
		}
		if chosenCount > subgroup.Size() {
			return false
		}
		subSearch := *s
		subSearch.Action = Action{Graph: s.Graph, Group: subgroup, Memberships: make([]Membership, len(s.Memberships))}
		s.budget.Spend(len(s.Memberships))
		var state branchState
		_, obstacle := subSearch.assignSingletons(&state)
		s.recordObstacle(obstacle, state)
		return obstacle != noObstacle
	}
	return false
}

func (s *actionSearch) recordObstacle(obstacle Obstacle, state branchState) {
	if obstacle != noObstacle && state.assignedCount > s.obstacleDepth {
		s.Obstacle, s.obstacleDepth = obstacle, state.assignedCount
	}
}

// tryMapVertex constrains generator to map v to image, and reports whether the refinement traces still agree.
func (s *actionSearch) tryMapVertex(generator, v, image int) bool {
	from, to := s.sources[generator], s.targets[generator]
	s.budget.Spend(10)
	return from.CellOf(v) == to.CellOf(image) && from.Individualise(v) == to.Individualise(image)
}

// nextCandidates returns the shortest candidate list that any generator gives for the next vertex of the orbit.
func (s *actionSearch) nextCandidates(table *orbitTable, chosen []int) (shortest []int32) {
	for i, images := range table.generatorImages {
		if source := slices.Index(images, len(chosen)); source < len(chosen) {
			if list := s.candidates(i, chosen[source]); shortest == nil || len(list) < len(shortest) {
				shortest = list
			}
		}
	}
	return shortest
}

func (s *actionSearch) recordAction() {
	s.budget.Spend(3 * s.Group.Size() * s.Graph.Order())
	if hash := s.invariantHash(); !s.seenHashes[hash] && s.isFaithfulAction() {
		s.seenHashes[hash] = true
		s.Actions = append(s.Actions, &Action{s.Graph, s.Group, slices.Clone(s.Orbits), slices.Clone(s.Memberships)})
	}
}

// orbitTable describes the action on an orbit with a given stabiliser. Index 0 is the representative; every other index
// is the image of a smaller one under a generator.
type orbitTable struct {
	generatorImages [][]int // [g][i] is the image of i under generator g
	relativeIndex   [][]int // [i][j] is the image of j under an isometry that maps i to the representative
}

func (s *actionSearch) orbitTableFor(stabiliser Set) *orbitTable {
	if cached := s.orbitTables[stabiliser]; cached != nil {
		return cached
	}
	var points []model.Point
	var inverses []Isometry
	for _, element := range s.Group.Elements {
		if p := Apply(element.Isometry, stabiliser.GenericFixedPoint()); !slices.Contains(points, p) {
			points, inverses = append(points, p), append(inverses, element.Inverse())
		}
	}
	tabulateImages := func(isometries []Isometry) [][]int {
		images := make([][]int, len(isometries))
		for i, m := range isometries {
			for _, p := range points {
				images[i] = append(images[i], slices.Index(points, Apply(m, p)))
			}
		}
		return images
	}
	s.orbitTables[stabiliser] = &orbitTable{tabulateImages(s.Group.Generators), tabulateImages(inverses)}
	return s.orbitTables[stabiliser]
}

// maxVerticesForDistances limits the memory of the all-pairs distance table.
const maxVerticesForDistances = 2000

// preservesDistances is a pruning test that is far cheaper than refinement. It extends chosen, whose last vertex is
// new, by the vertices that are then forced, and reports whether pairs that an isometry maps to each other have equal
// graph distance.
func (s *actionSearch) preservesDistances(table *orbitTable, chosen []int) bool {
	for {
		last := len(chosen) - 1
		s.budget.Spend(4 + last)
		for i, v := range chosen[:last] {
			for _, other := range []int{table.relativeIndex[i][last], table.relativeIndex[last][i]} {
				if other <= last && s.distance(v, chosen[last]) != s.distance(chosen[0], chosen[other]) {
					return false
				}
			}
		}
		if len(chosen) == len(table.relativeIndex) {
			return true
		}
		candidates := s.nextCandidates(table, chosen)
		if len(candidates) > 1 {
			return true
		}
		chosen = append(chosen, int(candidates[0]))
	}
}

func (s *actionSearch) distance(from, to int) int {
	if s.distances[from] == nil {
		s.distances[from] = graphalg.NewDepths(s.Graph)
		graphalg.BreadthFirst(s.Graph, from, s.distances[from], nil)
		s.budget.Spend(s.Graph.Order() + s.Graph.Size()/2)
	}
	return s.distances[from][to]
}
