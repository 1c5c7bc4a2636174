package polyline

import (
	"context"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/linearlayout"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

// buildBend1 draws any graph with one bend per edge, the vertices in the plane x = 0 and the bends in x = 1. It has
// three methods:
//
//   - lanes (Morin and Wood): an order of cutwidth k gives 2 × k × n;
//   - queues (Dujmović and Wood): c colours and q queues give 2 × cq × max(n, m);
//   - packets (Devillers and others): even K_n fits in volume O(n^2.5).
//
// None is always best, so the size of each is computed and only the smallest is built. It takes O((n + m) log n) time.
func buildBend1(ctx context.Context, in construct.Input) (*construct.Result, error) {
	selector := newPlanSelector(in.Settings[methodKey])
	if err := selector.evaluatePlans(ctx, in.Graph); err != nil {
		return nil, err
	}
	method, plan := selector.selectSmallest()
	result := plan.build(in.Graph)
	result.Promise.Bends = 1
	result.Facts = slices.Concat([]construct.Fact{{Name: methodKey, Value: method}}, result.Facts, selector.boxFacts())
	return result, nil
}

const (
	methodKey = "method"

	smallestMethod = "smallest"
	lanesMethod    = "lanes"
	queuesMethod   = "queues"
	packetsMethod  = "packets"
)

// oneBendPlan is a one-bend drawing whose size is known but whose geometry is not yet built.
type oneBendPlan interface {
	size() model.Size
	build(g *model.Graph) *construct.Result
}

// sizeAlongX returns the x size of a drawing whose vertices are at x = 0 and whose bends, if any, are at x = 1.
func sizeAlongX(l linearlayout.Layout) int { return 1 + min(len(l.Spans), 1) }

func newBend1Entry() construct.Entry {
	return construct.Entry{
		Name:    "bend1",
		Title:   "One bend",
		Summary: "The vertices lie in one plane and the bends in the next, placed in the smallest of three ways.",
		Group:   construct.GroupBends,
		Citation: `Morin and Wood, "Three-Dimensional 1-Bend Graph Drawings", 2004 (lanes); ` + subdivisionsCitation +
			` (queues); Devillers, Everett, Lazard, Pentcheva and Wismath, "Drawing Kn in Three Dimensions with One ` +
			`Bend per Edge", 2006 (packets)`,
		Class: construct.AnyGraph,
		Bound: "2 × cutwidth × n (lanes), 2 × cq × max(n, m) (queues) or volume O(n^2.5) (packets), 1 bend",
		Options: []construct.Option{{
			Key: methodKey, Title: "Method", Kind: construct.ChoiceOption, Default: smallestMethod,
			Choices: []string{smallestMethod, lanesMethod, queuesMethod, packetsMethod},
			Help: "Lanes suit most graphs, queues suit large ones with few colours and queues, and packets suit " +
				"dense ones. The default tries all three.",
		}},
		Examples: []construct.Example{
			{
				Title:    "The Petersen graph in lanes",
				Input:    "gen:petersen",
				Settings: construct.Settings{methodKey: lanesMethod},
			},
			{
				Title:    "A grid by colours and queues",
				Input:    "gen:grid:4x4",
				Settings: construct.Settings{methodKey: queuesMethod},
			},
			{
				Title:    "K_10 in packets",
				Input:    "gen:complete:10",
				Settings: construct.Settings{methodKey: packetsMethod},
			},
		},
		CheckCounts: construct.NewCostCheck(1),
		Build:       buildBend1,
	}
}

// planSelector keeps the smallest plan of each enabled method.
type planSelector struct {
	methods []string // in order of preference on a tie
	best    map[string]*construct.MinVolumeSelector[oneBendPlan]
}

func newPlanSelector(setting string) planSelector {
	s := planSelector{[]string{setting}, map[string]*construct.MinVolumeSelector[oneBendPlan]{}}
	if setting == smallestMethod {
		s.methods = []string{lanesMethod, queuesMethod, packetsMethod}
	}
	for _, method := range s.methods {
		s.best[method] = &construct.MinVolumeSelector[oneBendPlan]{}
	}
	return s
}

func (s planSelector) isEnabled(method string) bool { return s.best[method] != nil }

// keepIfSmaller records p if it is the smallest plan of method so far, and reports whether it was.
func (s planSelector) keepIfSmaller(method string, p oneBendPlan) bool {
	return s.best[method].Consider(p, p.size())
}

// evaluatePlans tries each method on each candidate order, and then other packet sizes on the best order for packets.
func (s planSelector) evaluatePlans(ctx context.Context, g *model.Graph) error {
	var colours graphalg.Colouring
	if s.isEnabled(queuesMethod) {
		colours = graphalg.FindBestColouring(g)
	}
	var bestPacketLayout linearlayout.Layout
	for l := range linearlayout.Candidates(ctx, g) {
		if s.isEnabled(lanesMethod) {
			s.keepIfSmaller(lanesMethod, newLanePlan(l))
			if linearlayout.ShouldReduceCutwidth(g) {
				s.keepIfSmaller(lanesMethod, newLanePlan(l.ReduceCutwidth(ctx, g)))
			}
		}
		if s.isEnabled(queuesMethod) {
			s.keepIfSmaller(queuesMethod, newQueuePlan(l, colours))
		}
		if s.isEnabled(packetsMethod) {
			improved := s.keepIfSmaller(packetsMethod, newPacketPlan(l, construct.CeilSqrt(g.Order())))
			if improved {
				bestPacketLayout = l
			}
		}
	}
	for _, size := range candidatePacketSizes(g.Order()) {
		if s.isEnabled(packetsMethod) && budget.Poll(ctx) == nil {
			s.keepIfSmaller(packetsMethod, newPacketPlan(bestPacketLayout, size))
		}
	}
	return budget.Poll(ctx)
}

// candidatePacketSizes returns sizes from √n/2 to 2√n. The size √n gives the theorem's bound.
func candidatePacketSizes(n int) []int {
	var sizes []int
	for _, eighths := range []int{4, 6, 7, 9, 10, 12, 16} {
		sizes = append(sizes, max(1, min(n, construct.CeilSqrt(n)*eighths/8)))
	}
	return slices.Compact(sizes)
}

func (s planSelector) selectSmallest() (method string, p oneBendPlan) {
	var smallest construct.MinVolumeSelector[string]
	for _, method := range s.methods {
		smallest.Consider(method, s.best[method].Size)
	}
	return smallest.Best, s.best[smallest.Best].Best
}

// boxFacts returns the smallest box of each method, or nil if only one method is enabled.
func (s planSelector) boxFacts() []construct.Fact {
	if len(s.methods) == 1 {
		return nil
	}
	var facts []construct.Fact
	for _, method := range s.methods {
		facts = append(facts, construct.Fact{Name: "box by " + method, Value: s.best[method].Size.String()})
	}
	return facts
}
