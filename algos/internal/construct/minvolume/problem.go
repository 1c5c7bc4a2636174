package minvolume

import (
	"context"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// problem is the read-only form of the graph that all local searches share.
type problem struct {
	graph     *model.Graph
	endpoints [][2]int         // by item; a vertex is both of its own endpoints
	incident  [][]incidentEdge // by vertex
	order     []int            // the vertex ordering of minimum total edge length among graphalg.CandidateOrders

	layout               *initialLayout // nil unless the graph is large and the layout has short edges
	squaredLengthPenalty int            // with a layout, the cost of an edge per unit of squared length
}

type incidentEdge struct{ item, neighbour int }

func newProblem(ctx context.Context, g *model.Graph) *problem {
	p := &problem{graph: g, incident: make([][]incidentEdge, g.Order())}
	for v := range g.Order() {
		p.endpoints = append(p.endpoints, [2]int{v, v})
	}
	for _, e := range g.Edges() {
		p.incident[e.Source] = append(p.incident[e.Source], incidentEdge{len(p.endpoints), e.Target})
		p.incident[e.Target] = append(p.incident[e.Target], incidentEdge{len(p.endpoints), e.Source})
		p.endpoints = append(p.endpoints, [2]int{e.Source, e.Target})
	}
	minLength := 0
	for _, order := range graphalg.CandidateOrders(g) {
		rank, length := graphalg.Ranks(order), 0
		for _, e := range g.Edges() {
			length += abs(rank[e.Source] - rank[e.Target])
		}
		if p.order == nil || length < minLength {
			p.order, minLength = order, length
		}
		if ctx.Err() != nil {
			break
		}
	}
	return p
}
