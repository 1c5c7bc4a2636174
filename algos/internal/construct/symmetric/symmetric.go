// Package symmetric draws a graph so that its automorphisms are isometries of the grid.
//
// The group package supplies the actions, and this one places their orbits without crossings. During placement,
// coordinates are doubled and the isometries fix the origin. So along each axis the coordinates are all even or all
// odd, and the centre may lie between grid planes.
package symmetric

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/construct/symmetric/group"
	"grid3d/algos/internal/theory/automorphism"
	"grid3d/internal/budget"
	"grid3d/model"
)

const boxKey = "box"

// Entries returns the constructions of this package.
func Entries() []construct.Entry {
	return []construct.Entry{{
		Name:     "symmetric",
		Title:    "Most symmetric (search)",
		Summary:  "Find the largest group of the grid's turns and mirrors that acts on the graph without a crossing.",
		Group:    construct.GroupShapes,
		Citation: `Search, by the partition refinement of McKay, "Practical Graph Isomorphism", 1981`,
		Class:    construct.AnyGraph,
		Bound:    "a small box for the most symmetry found; no box is promised",
		Options: []construct.Option{{
			Key: boxKey, Title: "Box", Kind: construct.ChoiceOption, Default: construct.Auto,
			Choices: []string{construct.Auto, "least", "roomy"},
			Help:    "Seek the least box, or short edges with room. With auto, the least for a few small orbits.",
		}},
		Examples: []construct.Example{
			{Title: "The four-dimensional cube with 48 symmetries", Input: "gen:hypercube:4"},
			{Title: "C60 with the 24 that the grid allows", Input: "gen:c60"},
			{Title: "The Petersen graph with 6 of its 120", Input: "gen:petersen"},
		},
		Searches:    true,
		CheckCounts: check,
		Build:       build,
	}}
}

// build relies on this fact: a symmetry of a grid drawing that preserves the grid is one of 48 isometries about a
// centre, and these form only 33 conjugacy classes of groups.
//
// It tries the groups by decreasing order. For each it searches for actions by automorphisms that force no crossing,
// and then for a position for each orbit's representative. If no larger group has such an action, the symmetry shown is
// the maximum that the grid allows.
func build(ctx context.Context, in construct.Input) (*construct.Result, error) {
	searchCtx := ctx
	if in.Timeout > 0 {
		var cancel context.CancelFunc
		searchCtx, cancel = context.WithTimeout(ctx, in.Timeout)
		defer cancel()
	}
	s := &symmetrySearch{
		in: in, rng: rand.New(rand.NewPCG(in.Seed, 1)), groupResults: map[*group.Group]group.SearchResult{},
	}
	// Run a round with a low step limit first, so that an early cancellation has a result.
	s.stageSteps = stageStepLimit(in.Graph)
	s.runRound(searchCtx, s.stageSteps/fastRoundDivisor)
	for actionSteps := actionStepFactor * s.stageSteps; !s.isProvedOptimal() && budget.Poll(searchCtx) == nil; {
		s.runRound(searchCtx, actionSteps)
		if in.Timeout == 0 {
			break
		}
		s.stageSteps, actionSteps = min(2*s.stageSteps, maxStageSteps), min(4*actionSteps, maxStageSteps)
	}
	s.interrupted = budget.Poll(searchCtx) != nil
	return s.buildResult(), nil
}

type symmetrySearch struct {
	in         construct.Input
	rng        *rand.Rand
	stageSteps int64 // step limit of one stage

	automorphisms automorphism.Group
	springs       *springModel
	groupResults  map[*group.Group]group.SearchResult
	best          *placement // nil until a placement is found
	interrupted   bool
}

// bestOrder returns the group order of the best placement, or 0 if there is none.
func (s *symmetrySearch) bestOrder() int {
	if s.best == nil {
		return 0
	}
	return s.best.action.Group.Size()
}

// runRound searches for a placement whose group order exceeds bestOrder. The action search of each group is limited to
// actionSteps steps, and that limit falls by a third each time a group exhausts it.
func (s *symmetrySearch) runRound(ctx context.Context, actionSteps int64) {
	g := s.in.Graph
	if !s.automorphisms.Complete {
		s.in.ReportProgress(construct.Progress{Text: "Finding the automorphisms"})
		s.automorphisms = automorphism.Find(g, budget.New(ctx, automorphismStepFactor*s.stageSteps))
	}
	colours := make([]uint64, g.Order())
	for v, orbit := range s.automorphisms.OrbitOf {
		colours[v] = uint64(orbit)
	}
	orbits := automorphism.NewPartition(g, colours, budget.New(ctx, 0))
	var actions []*group.Action
	groups := group.Subgroups()
	for i, subgroup := range groups[:len(groups)-1] {
		if subgroup.Size() <= s.bestOrder() || budget.Poll(ctx) != nil {
			return
		}
		if s.passesLagrangeTest(subgroup) && !s.isExcluded(subgroup) {
			s.in.ReportProgress(construct.Progress{
				Text: fmt.Sprintf("Trying %d symmetries", subgroup.Size()), Fraction: float64(i) / float64(len(groups)),
			})
			steps := budget.New(ctx, actionSteps)
			result := group.FindActions(g, orbits, subgroup, maxActionsPerGroup(g), steps)
			if steps.Exhausted() {
				actionSteps = max(actionSteps*2/3, s.stageSteps/fastRoundDivisor)
			}
			result.Impossible = result.Impossible && s.automorphisms.Complete
			s.groupResults[subgroup], actions = result, append(actions, result.Actions...)
		}
		if groups[i+1].Size() < subgroup.Size() && len(actions) > 0 {
			s.placeActions(ctx, actions)
			actions = nil
		}
	}
	if s.best == nil && g.Order() > 0 {
		s.placeActions(ctx, []*group.Action{group.NewTrivialAction(g)})
	}
}

// passesLagrangeTest reports whether the order of subgroup divides that of the automorphism group.
func (s *symmetrySearch) passesLagrangeTest(subgroup *group.Group) bool {
	return new(big.Int).Rem(s.automorphisms.Order, big.NewInt(int64(subgroup.Size()))).Sign() == 0
}

// isExcluded reports whether it is proved that no drawing realises subgroup.
func (s *symmetrySearch) isExcluded(subgroup *group.Group) bool {
	return s.automorphisms.Complete && !s.passesLagrangeTest(subgroup) || s.groupResults[subgroup].Impossible
}

// isProvedOptimal reports whether every group of order above bestOrder is excluded.
func (s *symmetrySearch) isProvedOptimal() bool {
	for _, subgroup := range group.Subgroups() {
		if subgroup.Size() > max(1, s.bestOrder()) && !s.isExcluded(subgroup) {
			return false
		}
	}
	return true
}

func (s *symmetrySearch) placeActions(ctx context.Context, actions []*group.Action) {
	if shouldMinimiseBox(s.in, actions) {
		if p := placeInMinimumBox(actions, budget.New(ctx, minimumBoxStepFactor*s.stageSteps)); p != nil {
			s.setBest(p)
			return
		}
	}
	if s.springs == nil {
		var err error
		s.springs, err = newSpringModel(ctx, s.in.Graph, s.in.Seed)
		if err != nil {
			return
		}
	}
	stressPlacer{springs: s.springs, rng: s.rng, stageSteps: s.stageSteps, onBest: s.setBest}.placeActions(ctx, actions)
}

func (s *symmetrySearch) setBest(p *placement) {
	s.best = p
	if s.in.OnProgress != nil {
		s.in.ReportProgress(construct.Progress{Text: "Making room", Best: buildDrawing(p)})
	}
}

// buildDrawing converts p to a drawing: it halves the coordinates, and moves the box's minimum corner to the origin.
func buildDrawing(p *placement) *model.Drawing {
	a := p.action
	box, positions := model.BoxOf(p.positions[0], p.positions...), make([]model.Point, len(p.positions))
	for v, doubled := range p.positions {
		for axis, c := range doubled.Sub(box.Min) {
			positions[v][axis] = c / 2
		}
	}
	d := model.NewDrawing(a.Graph, positions)
	d.ToScale = true
	if a.Group.Size() > 1 {
		d.Constraints.Symmetric = true
		for _, m := range a.Group.Generators {
			d.Symmetries = append(d.Symmetries, m.BoxSymmetry(d.Box().Max))
		}
		colourByOrbit(d, a)
	}
	return d
}
