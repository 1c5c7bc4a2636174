package tracks

import (
	"fmt"
	"math/big"
	"slices"

	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/tracklayout"
	"grid3d/algos/internal/trackembed"
	"grid3d/internal/english"
	"grid3d/internal/exact"
	"grid3d/model"
)

// buildLessonSteps illustrates Lemma 2: the vertices as intervals of bags, and their assignment to tracks.
func (d decomposition) buildLessonSteps() []model.Step {
	bags, flat, k := d.normaliseBags(), drawFlatForLemma4(d.g, d.layout), len(d.layout)
	steps := []model.Step{{
		Title: "A path decomposition",
		Caption: fmt.Sprintf("A row of %s contains the graph's %s. The bags that hold a vertex are consecutive, and "+
			"make its bar; the ends of an edge share a bag. Every bag holds %s, so the width is %d.",
			english.FormatCount(bags.count, "bag"), english.FormatCount(len(d.Order), "vertex"),
			english.FormatCount(k, "vertex"), d.Upper),
		Drawing: trackembed.DrawOnCircle(d.g, d.Order),
		Chart:   bags.plotIntervals(model.None),
	}}
	for _, bagCount := range trackembed.ChooseCheckpoints(1, bags.count) {
		steps = append(steps, bags.buildBagStep(flat, bagCount-1))
	}
	steps = append(steps, model.Step{
		Title: "A track layout",
		Caption: fmt.Sprintf("The graph lies on %s. The vertices of a track share no bag, so no edge joins them. "+
			"Any bend here only steers an edge round a vertex in this flat picture.", english.FormatCount(k, "track")),
		Drawing: flat,
		Chart:   bags.plotTracks(flat, graphalg.Identity(k)),
	})
	if pair, edges := findBusiestTrackPair(flat); len(edges) > 0 {
		step := trackembed.NewPartialStep(flat, slices.Concat(d.layout[pair[0]], d.layout[pair[1]]))
		for i := range step.Drawing.Edges {
			step.Drawing.Edges[i].Bends = nil
		}
		step.Title, step.Chart = "No X-crossing", bags.plotTracks(flat, pair[:])
		step.Caption = fmt.Sprintf("Take any two tracks, such as %s and %s, with %s between them. Each edge has a bag "+
			"that holds both its ends, and from bag to bag both tracks only move up. So no two of these edges cross "+
			"(Lemma 2).", flat.Tracks[pair[0]].Name, flat.Tracks[pair[1]].Name, english.FormatCount(len(edges), "edge"))
		steps = append(steps, step)
	}
	return steps
}

func drawFlatForLemma4(g *model.Graph, layout model.TrackLayout) *model.Drawing {
	return trackembed.NewLemma4Frame(len(layout)).DrawFlat(g, layout)
}

// findBusiestTrackPair returns the two tracks of d that the most edges join, in increasing order, and those edges.
func findBusiestTrackPair(d *model.Drawing) (busiest [2]int, edges []int) {
	edgesByPair := map[[2]int][]int{}
	for i, e := range d.Edges {
		a, b := d.Vertices[e.Source].Track, d.Vertices[e.Target].Track
		pair := [2]int{min(a, b), max(a, b)}
		edgesByPair[pair] = append(edgesByPair[pair], i)
		if len(edgesByPair[pair]) > len(edgesByPair[busiest]) {
			busiest = pair
		}
	}
	return busiest, edgesByPair[busiest]
}

// buildBagStep shows the part of flat that the bags up to and including bag contain, with the focus on that bag.
func (b normalisedBags) buildBagStep(flat *model.Drawing, bag int) model.Step {
	placed := b.listPlaced(bag)
	step := trackembed.NewPartialStep(flat, placed)
	step.Title, step.Chart = fmt.Sprintf("Bag %d of %d", bag+1, b.count), b.plotIntervals(bag)
	for i, v := range placed {
		if b.contains(bag, v) {
			step.Vertices = append(step.Vertices, i)
		}
	}
	for i, e := range step.Drawing.Edges {
		if b.contains(bag, placed[e.Source]) && b.contains(bag, placed[e.Target]) {
			step.Edges = append(step.Edges, i)
		}
	}
	if bag == 0 {
		step.Caption = fmt.Sprintf("The first bag holds %s, and each starts a track.",
			english.FormatCount(len(step.Vertices), "vertex"))
		if b.count > 1 {
			step.Caption += " The decomposition is normalised: from one bag to the next, one vertex leaves and one " +
				"enters."
		}
		return step
	}
	entering := placed[len(placed)-1]
	leaving := b.layout[b.track[entering]][b.rank[entering]-1]
	step.Caption = fmt.Sprintf("Vertex %s has met all its neighbours and leaves; vertex %s enters, and goes above it "+
		"on %s. The bag is always the top vertex of every track. That makes %d of %d vertices placed.",
		b.g.Name(leaving), b.g.Name(entering), flat.Tracks[b.track[entering]].Name, len(placed), len(b.Order))
	return step
}

// buildProofSteps returns the steps that follow Lemma 4: a worked determinant, if drawing has two edges on four
// different rods, and the comparison of its box with bound. drawing must be layout on frame.
func (d decomposition) buildProofSteps(
	frame trackembed.Frame, layout model.TrackLayout, drawing *model.Drawing, bound model.Size,
) (steps []model.Step) {
	if edges := chooseEdgesOnFourRods(frame.WithoutOffsets().Draw(d.g, layout)); edges != nil {
		steps = append(steps, buildDeterminantStep(drawing, edges, frame.Stride))
	}
	return append(steps, lesson.NewFinalStep(drawing, nil, "Theorem 1", fmt.Sprintf("The width alone bounds the "+
		"number of rods and the prime, so at a fixed width the volume is linear in the number of vertices. For this "+
		"layout the proof allows %v.", bound)))
}

// chooseEdgesOnFourRods returns two edges of d whose ends are on four different tracks, preferring a pair that crosses,
// or nil. It examines at most maxEdges edges.
func chooseEdgesOnFourRods(d *model.Drawing) (chosen []int) {
	const maxEdges = 500
	for i, e := range d.Edges[:min(maxEdges, len(d.Edges))] {
		for j, f := range d.Edges[:i] {
			a, b, c, d := d.Vertices[e.Source], d.Vertices[e.Target], d.Vertices[f.Source], d.Vertices[f.Target]
			if a.Track == c.Track || a.Track == d.Track || b.Track == c.Track || b.Track == d.Track {
				continue
			}
			if exact.SegmentsIntersect(a.At, b.At, c.At, d.At) {
				return []int{j, i}
			}
			if chosen == nil {
				chosen = []int{j, i}
			}
		}
	}
	return chosen
}

// buildDeterminantStep evaluates the determinant of Lemma 4 for two edges of d on four different rods.
func buildDeterminantStep(d *model.Drawing, edges []int, prime int64) model.Step {
	e, f := d.Edges[edges[0]], d.Edges[edges[1]]
	ends := []int{e.Source, e.Target, f.Source, f.Target}
	slices.SortFunc(ends, func(u, v int) int { return d.Vertices[u].Track - d.Vertices[v].Track })
	var points []model.Point
	var formattedPoints []string
	product := big.NewInt(1)
	for _, v := range ends {
		p := d.Vertices[v].At
		for _, earlier := range points {
			product.Mul(product, big.NewInt(p[model.X]-earlier[model.X]))
		}
		points, formattedPoints = append(points, p), append(formattedPoints, p.String())
	}
	determinant := exact.Determinant(points[0], points[1], points[2], points[3])
	return model.Step{
		Title: "One determinant", Drawing: d, Vertices: ends, Edges: edges,
		Caption: fmt.Sprintf("These two edges end at %s, whose determinant is %v. Modulo %d that is %v, as is %v, the "+
			"product of the six differences in x. No difference is a multiple of the prime, so the determinant "+
			"cannot be 0, and the ends are not coplanar.", english.JoinWords(formattedPoints, "and"), determinant,
			prime, new(big.Int).Mod(determinant, big.NewInt(prime)), product),
	}
}

// buildBalancingStep illustrates Lemma 3. layout is the one that was drawn: d.layout, balanced or not.
func (d decomposition) buildBalancingStep(layout model.TrackLayout) model.Step {
	split, maxLength := tracklayout.Balance(d.layout), tracklayout.MeanTrackLength(d.layout)
	step := model.Step{Title: "Balancing", Drawing: drawFlatForLemma4(d.g, layout)}
	switch {
	case len(split) == len(d.layout):
		step.Caption = fmt.Sprintf("Lemma 3 cuts any track with more than its share of %s. Here none has more.",
			english.FormatCount(maxLength, "vertex"))
	case slices.EqualFunc(layout, split, slices.Equal):
		step.Caption = fmt.Sprintf("Lemma 3 cuts each track into pieces of at most %s, which makes no X-crossing. "+
			"There are now %d tracks; the longest had %d vertices.",
			english.FormatCount(maxLength, "vertex"), len(split), d.layout.MaxTrackLength())
	default:
		reason := "That is no smaller"
		if lemma4Size(split).Smaller(lemma4Size(d.layout)) {
			reason = "But balancing is off"
		}
		step.Caption = fmt.Sprintf("Lemma 3 would cut the tracks into %d pieces of at most %s, for a box of %v "+
			"in place of %v. %s, so they stay whole.", len(split), english.FormatCount(maxLength, "vertex"),
			english.FormatSizeWithVolume(lemma4Size(split)), english.FormatSizeWithVolume(lemma4Size(d.layout)), reason)
	}
	return step
}
