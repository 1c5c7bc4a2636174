package batch

import (
	"slices"

	"grid3d/algos"
)

// graphFields are the fields of Describe, in the order of its columns.
var graphFields = []field{
	{name: "family", kind: textKind, isOptional: true, toleratesError: true, compute: (*evaluator).getFamily},
	{name: "graph6", kind: textKind, isOptional: true, toleratesError: true, compute: (*evaluator).encodeGraph},
	{name: "format", kind: textKind, compute: func(e *evaluator) any { return e.row.Record.Document().Format }},
	{name: "vertices", compute: func(e *evaluator) any { order, _ := e.decodeEdges(); return order }},
	{name: "edges", compute: func(e *evaluator) any { _, edges := e.decodeEdges(); return len(edges) }},
	{name: "components", compute: func(e *evaluator) any { return len(algos.Components(e.graph())) }},
	{name: "max_degree", compute: (*evaluator).findMaxDegree},
	{name: "planar", kind: booleanKind, compute: func(e *evaluator) any { return e.isPlanar() }},
	{name: "outerplanar", kind: booleanKind, compute: func(e *evaluator) any { return algos.Outerplanar(e.graph()) }},
	{name: "degeneracy", compute: func(e *evaluator) any { return algos.Degeneracy(e.graph()) }},
	{name: "treewidth", kind: boundsKind, compute: (*evaluator).boundTreeWidth},
	{name: "pathwidth", kind: boundsKind, compute: (*evaluator).boundPathWidth},
	{name: "tracks", kind: boundsKind, compute: (*evaluator).boundTrackNumber},
	{name: "stacks", kind: boundsKind, isOptional: true, compute: func(e *evaluator) any { return e.search("stacks") }},
	{name: "queues", kind: boundsKind, isOptional: true, compute: func(e *evaluator) any { return e.search("queues") }},
	{name: "applicable", kind: listKind, compute: (*evaluator).listApplicable},
	{name: "linkless", kind: booleanKind, compute: (*evaluator).awaitLinkless},
}

func (e *evaluator) getFamily() any {
	if e.row.Record.Family == "" {
		return nil
	}
	return e.row.Record.Family
}

func (e *evaluator) encodeGraph() any {
	if e.row.Record.Err != nil {
		return nil
	}
	return e.row.Record.Graph6()
}

func (e *evaluator) findMaxDegree() any {
	g, maxDegree := e.graph(), 0
	for v := range g.Order() {
		maxDegree = max(maxDegree, g.Degree(v))
	}
	return maxDegree
}

func (e *evaluator) isPlanar() bool { return e.planarity.IsPlanar(e.decodeEdges()) }

func (e *evaluator) listApplicable() any {
	refusals, err := algos.Refusals(e.detachAfterSearch(), e.graph(), e.buildRunOptions())
	e.recordError(err)
	return slices.DeleteFunc(algos.Names(), func(name string) bool { return refusals[name] != nil })
}

// startLinkless decides linkless embeddability in the background, which can take as long as all other fields.
func (e *evaluator) startLinkless() {
	e.linkless = make(chan any, 1)
	if e.isPlanar() {
		e.linkless <- true
		return
	}
	ctx, g, result := e.ctx, e.graph(), e.linkless
	go func() {
		if linkless, decided := algos.Linkless(ctx, g); decided {
			result <- linkless
		}
		close(result)
	}()
}

func (e *evaluator) awaitLinkless() any {
	if e.linkless == nil {
		e.startLinkless()
	}
	value := <-e.linkless
	e.linkless = nil
	return value
}
