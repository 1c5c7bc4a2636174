package router

import "grid3d/model"

// The costs of a route.
const (
	stepCost             = 8 // of a free cell with no history
	maxCellCost          = 2000
	defaultBendCost      = 1
	minimisationBendCost = 32
	initialBendPenalty   = 80
	bendPenaltyIncrement = 8 // per sweep that leaves an edge over maxBends
)

// The updates of the history costs.
const (
	historyScale     = 16 // history units per unit of cost
	historyIncrement = 24 // per route that a sweep leaves in a shared cell
	portHistory      = 16 // the initial history of a port, per incident edge above two
	maxHistory       = 8000
	sweepsPerDecay   = 8
	decayFactor      = 250 // the factor on history and bend penalties, in units of 1/256
)

// The parameters of the route search and of the moves.
const (
	defaultHeuristicStepCost = 10
	initialHeuristicStepCost = 14
	meanPatchRadius          = 9
	tightBendLimit           = 3 // a maxBends up to this constrains most routes
	maxProposals             = 12

	// An edge without a fault is rerouted with probability maxFaultlessRerouteRate, or less if that would exceed
	// faultlessReroutesPerFault.
	maxFaultlessRerouteRate   = 0.1
	faultlessReroutesPerFault = 20
	faultlessMoveProbability  = 0.5

	rerouteSweeps           = 3
	minimisationTemperature = 25
	zeroTemperatureFraction = 0.2 // the final part of MinimiseBends, which accepts no increase in cost
)

// The parameters of AnnealPlacement. Temperatures are in units of the lattice spacing.
const (
	randomStartTemperature = 1.8
	layoutStartTemperature = 0.9 // preserves the shape of the initial coordinates
	finalTemperature       = 0.15
	sitesPerVertex         = 1.1
)

// negotiationParams holds the parameters of the negotiation that depend on the graph and on maxBends.
type negotiationParams struct {
	initialCongestionFactor, maxCongestionFactor int

	moveProbability float64 // that an edge with a fault also moves an endpoint
	temperature     float64 // the mean increase in cost that a vertex move may cause
	lengthTolerance float64 // the mean increase in edge length for which a move is tried
}

// selectNegotiationParams allows long vertex moves if maxBends is tight, because such routes cannot detour around an
// overlap. It keeps moves short in a sparse graph, most of whose edges can have length 1.
func selectNegotiationParams(g *model.Graph, maxBends int) negotiationParams {
	switch {
	case maxBends <= tightBendLimit:
		return negotiationParams{
			initialCongestionFactor: 300, maxCongestionFactor: 300,
			moveProbability: 1, temperature: 20, lengthTolerance: 20,
		}
	case 2*g.Size() < 3*g.Order():
		return negotiationParams{
			initialCongestionFactor: 48, maxCongestionFactor: 96,
			moveProbability: 1, temperature: 3, lengthTolerance: 1,
		}
	}
	return negotiationParams{
		initialCongestionFactor: 80, maxCongestionFactor: 200,
		moveProbability: 0.6, temperature: 6, lengthTolerance: 6,
	}
}
