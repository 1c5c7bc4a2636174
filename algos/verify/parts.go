package verify

import (
	"cmp"
	"context"
	"slices"

	"grid3d/algos/verify/internal/intersect"
	"grid3d/internal/budget"
	"grid3d/internal/exact"
	"grid3d/model"
)

// partTable is a drawing as a list of parts: first the vertices, and then the segments of each edge in order.
type partTable struct {
	intersect.Shapes
	drawing   *model.Drawing
	firstPart []int32 // the segments of edge e are the parts firstPart[e] to firstPart[e+1]−1
	edgeOf    []int32 // the edge index of each part; model.None for a vertex
	// sharedSites marks the sites that hold more than one node. A node is a bend, or a vertex with its edge ends.
	sharedSites map[int32]bool
}

// partTableBuilder builds a partTable.
type partTableBuilder struct {
	*partTable
	sites     *intersect.PointIndex
	firstNode []int32 // the first node at each site: a vertex index, or model.None for a bend
}

func (b *partTableBuilder) addSite(p model.Point, node int) int32 {
	site, isNew := b.sites.Add(p)
	if isNew {
		b.firstNode = append(b.firstNode, int32(node))
	} else if node == model.None || b.firstNode[site] != int32(node) {
		b.sharedSites[site] = true
	}
	return site
}

// newPartTable returns the parts of d. It also adds to faults those that checkSingleEdge finds in unverified edges.
func newPartTable(
	ctx context.Context, d *model.Drawing, partCount int, verified verifiedSet, faults *faultCollector,
) (*partTable, error) {
	n, m := len(d.Vertices), len(d.Edges)
	t := &partTable{
		drawing: d, firstPart: make([]int32, m+1), edgeOf: make([]int32, n, partCount), sharedSites: map[int32]bool{},
	}
	t.Parts = make([]intersect.Part, n, partCount)
	b := partTableBuilder{
		partTable: t, sites: intersect.NewPointIndex(partCount - m), firstNode: make([]int32, 0, partCount-m),
	}
	var boxVertices []int
	for v := range d.Vertices {
		if budget.IsDoneAt(ctx, v) {
			return nil, budget.Poll(ctx)
		}
		if v%intersect.PrefetchCount == 0 && v+intersect.PrefetchCount <= n {
			var next [intersect.PrefetchCount]model.Point
			for i := range next {
				next[i] = d.Vertices[v+i].At
			}
			b.sites.Prefetch(&next)
		}
		t.edgeOf[v] = model.None
		if vertex := &d.Vertices[v]; vertex.To != nil && *vertex.To != vertex.At {
			t.Parts[v].IsBox, boxVertices = true, append(boxVertices, v)
		} else {
			site := b.addSite(vertex.At, v)
			t.Parts[v] = intersect.Part{A: site, B: site}
		}
	}
	var path []model.Point
	allowFastPath := len(boxVertices) == 0 && !d.Constraints.Orthogonal && !d.Constraints.Upward
	for i := range d.Edges {
		if budget.IsDoneAt(ctx, i) {
			return nil, budget.Poll(ctx)
		}
		e := &d.Edges[i]
		t.firstPart[i] = int32(len(t.Parts))
		if allowFastPath && len(e.Bends) == 0 && e.Ends == nil && e.Source != e.Target {
			b.addSegment(i, t.Parts[e.Source].A, t.Parts[e.Target].A)
			continue
		}
		path = edgePath(path, d, i)
		b.addPath(i, path)
		if verified.edge != nil && verified.edge[i] {
			continue
		}
		checkSingleEdge(d, i, path, func(key faultKey, segment int) {
			part := t.firstPart[i] + int32(segment)
			faults.add(faultRecord{key, [2]int32{part, part}})
		})
	}
	t.firstPart[m], t.Sites = int32(len(t.Parts)), b.sites.Points
	for _, v := range boxVertices {
		box, corner := d.Vertices[v].Box(), int32(len(t.Sites))
		t.Sites = append(t.Sites, box.Min, box.Max)
		t.Parts[v].A, t.Parts[v].B = corner, corner+1
	}
	if verified.vertex != nil {
		for i, e := range t.edgeOf {
			t.Parts[i].Verified = e == model.None && verified.vertex[i] || e != model.None && verified.edge[e]
		}
	}
	return t, budget.Poll(ctx)
}

func (b *partTableBuilder) addSegment(edge int, from, to int32) {
	b.Parts, b.edgeOf = append(b.Parts, intersect.Part{A: from, B: to}), append(b.edgeOf, int32(edge))
}

func (b *partTableBuilder) addPath(edge int, path []model.Point) {
	e := &b.drawing.Edges[edge]
	from := b.addSite(path[0], e.Source)
	for _, bend := range path[1 : len(path)-1] {
		to := b.addSite(bend, model.None)
		b.addSegment(edge, from, to)
		from = to
	}
	b.addSegment(edge, from, b.addSite(path[len(path)-1], e.Target))
}

// endpoints returns the two ends of a segment, or the minimum and maximum corners of a vertex.
func (t *partTable) endpoints(part int32) (a, b model.Point) {
	return t.Sites[t.Parts[part].A], t.Sites[t.Parts[part].B]
}

// siblingRange returns the half-open range of the parts that belong to the same vertex or edge as part.
func (t *partTable) siblingRange(part int32) (from, to int32) {
	if e := t.edgeOf[part]; e != model.None {
		return t.firstPart[e], t.firstPart[e+1]
	}
	return part, part + 1
}

// siteIncidence is the end of a part at a shared site.
type siteIncidence struct {
	site, node, part int32
}

// nodeAt returns the identifier of the node at the start or end of part: a vertex's index, or for a bend the index of
// the part that starts there.
func (t *partTable) nodeAt(part int32, start bool) int32 {
	e := t.edgeOf[part]
	switch {
	case e == model.None:
		return part
	case start && part == t.firstPart[e]:
		return int32(t.drawing.Edges[e].Source)
	case start:
		return part
	case part+1 == t.firstPart[e+1]:
		return int32(t.drawing.Edges[e].Target)
	}
	return part + 1
}

// listSharedSiteIncidences returns one entry for each shared site of each part, sorted by site and then by node.
func (t *partTable) listSharedSiteIncidences() (incidences []siteIncidence) {
	for i, p := range t.Parts {
		part := int32(i)
		if t.sharedSites[p.A] {
			incidences = append(incidences, siteIncidence{p.A, t.nodeAt(part, true), part})
		}
		if t.sharedSites[p.B] && p.B != p.A {
			incidences = append(incidences, siteIncidence{p.B, t.nodeAt(part, false), part})
		}
	}
	slices.SortFunc(incidences, func(a, b siteIncidence) int {
		return cmp.Or(cmp.Compare(a.site, b.site), cmp.Compare(a.node, b.node))
	})
	return incidences
}

// findSharedSiteContacts passes to onPairs the possible faults that intersect.Find omits: parts that touch only at a
// common site, where they belong to different nodes.
func (t *partTable) findSharedSiteContacts(ctx context.Context, onPairs func([]intersect.Pair)) error {
	if len(t.sharedSites) == 0 {
		return nil
	}
	incidences := t.listSharedSiteIncidences()
	var batch []intersect.Pair
	siteStart, nodeStart := 0, 0
	for i, p := range incidences {
		if p.site != incidences[siteStart].site {
			siteStart, nodeStart = i, i
		} else if p.node != incidences[nodeStart].node {
			nodeStart = i
		}
		a, b := t.endpoints(p.part)
		batch = batch[:0]
		for _, q := range incidences[siteStart:nodeStart] {
			bothVerified := t.Parts[p.part].Verified && t.Parts[q.part].Verified
			if c, d := t.endpoints(q.part); !bothVerified && exact.ClassifySegments(a, b, c, d) == exact.Touch {
				batch = append(batch, intersect.Pair{min(p.part, q.part), max(p.part, q.part)})
			}
		}
		onPairs(batch)
		if err := budget.Poll(ctx); err != nil {
			return err
		}
	}
	return nil
}
