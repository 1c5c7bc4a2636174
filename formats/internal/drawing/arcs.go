package drawing

import (
	"bufio"
	"iter"
	"slices"

	"grid3d/model"
)

// Arc is one edge element of a GraphML or GML file.
type Arc struct {
	model.Route
	EdgeIndex int
	IsReverse bool // the second arc of a Bidirectional edge, with the route reversed
}

// Arcs yields each edge of d, and after a Bidirectional one its opposite arc.
func Arcs(d *model.Drawing) iter.Seq[Arc] {
	return func(yield func(Arc) bool) {
		for i, e := range d.Edges {
			if !yield(Arc{e, i, false}) || e.Direction == model.Bidirectional && !yield(Arc{reverseRoute(e), i, true}) {
				return
			}
		}
	}
}

func reverseRoute(e model.Route) model.Route {
	e.Source, e.Target, e.Bends = e.Target, e.Source, slices.Clone(e.Bends)
	slices.Reverse(e.Bends)
	if e.Ends != nil {
		e.Ends = &[2]model.Point{e.Ends[1], e.Ends[0]}
	}
	return e
}

// IsDirected reports whether d has a directed edge. Other tools reject a mixed graph, so such a drawing is written as a
// directed graph in which the undirected edges are marked.
func IsDirected(d *model.Drawing) bool {
	return slices.ContainsFunc(d.Edges, func(e model.Route) bool { return e.Direction != model.Undirected })
}

// mergeReverseArcs inverts Arcs: it merges each edge of d whose index is in the sorted list reverseArcs into an
// opposite arc. Another tool may have reordered or deleted arcs, and one without a partner remains an edge.
func mergeReverseArcs(d *model.Drawing, reverseArcs []int) {
	if len(reverseArcs) == 0 {
		return
	}
	partners := pairReverseArcs(d.Edges, reverseArcs)
	var keptIndices, partnerIndices []int
	var edges []model.Route
	for i, e := range d.Edges {
		if partners[i] != model.None {
			if _, isReverse := slices.BinarySearch(reverseArcs, i); isReverse {
				continue
			}
			e.Direction = model.Bidirectional
		}
		edges, keptIndices, partnerIndices =
			append(edges, e), append(keptIndices, i), append(partnerIndices, partners[i])
	}
	reverseAttributes := model.SelectValues(d.EdgeAttributes, partnerIndices)
	d.Edges, d.EdgeAttributes = edges, model.SelectValues(d.EdgeAttributes, keptIndices)
	for k, a := range reverseAttributes {
		d.EdgeAttributes[k].ReverseValues = a.Values
	}
}

// pairReverseArcs returns the index of the partner of each of edges, or model.None. It prefers the nearest earlier arc.
func pairReverseArcs(edges []model.Route, reverseArcs []int) (partners []int) {
	partners = slices.Repeat([]int{model.None}, len(edges))
	unpaired := map[model.Edge]int{}
	pair := func(i int) {
		opposite := model.Edge{Source: edges[i].Target, Target: edges[i].Source, Direction: model.Forward}
		if k, ok := unpaired[opposite]; ok && partners[i] == model.None {
			partners[i], partners[k] = k, i
			delete(unpaired, opposite)
		}
	}
	for i, e := range edges {
		if _, isReverse := slices.BinarySearch(reverseArcs, i); isReverse {
			pair(i)
		} else {
			unpaired[e.Edge] = i
		}
	}
	for _, i := range reverseArcs {
		pair(i)
	}
	return partners
}

// FindWriteError returns the error of the first failed write to w, or nil, so that a long output can stop early.
func FindWriteError(w *bufio.Writer) error {
	_, err := w.Write(nil)
	return err
}
