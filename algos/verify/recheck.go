package verify

import (
	"cmp"
	"context"
	"slices"
	"time"

	"grid3d/model"
)

// Recheck returns the same report as Check for after, an edited copy of before. report must be the report of before. It
// searches only near the vertices and edges that moved, unless some were added or removed, many moved, the drawing
// claims a shape, or report does not list all its faults. The two reports may share faults, which must not be modified.
func Recheck(
	ctx context.Context, before *model.Drawing, report *Report, after *model.Drawing, opts Options,
) (*Report, error) {
	start := time.Now()
	if _, err := validateDrawing(after); err != nil {
		return nil, err
	}
	if before == nil || report == nil || report.FaultCount != int64(len(report.Faults)) ||
		before.Constraints != after.Constraints || after.Constraints.ClaimsShape() ||
		len(before.Vertices) != len(after.Vertices) || len(before.Edges) != len(after.Edges) {
		return Check(ctx, after, opts)
	}
	changes := diffDrawings(before, after)
	if changes.count > max(16, min(len(after.Edges)/8, 2000)) {
		return Check(ctx, after, opts)
	}
	result, err := changes.findFaults(ctx, after, opts)
	if err != nil {
		return nil, err
	}
	for _, f := range report.Faults {
		if f.Kind != OffTrack && !changes.involves(f) {
			result.FaultCount, result.Faults = result.FaultCount+1, append(result.Faults, f)
		}
	}
	slices.SortFunc(result.Faults, func(f, g Fault) int { return cmp.Compare(f.key(), g.key()) })
	result.Faults = result.Faults[:min(len(result.Faults), opts.faultLimit())]
	if err := checkClaims(ctx, after, result, opts.faultLimit()); err != nil {
		return nil, err
	}
	result.Elapsed = time.Since(start)
	return result, nil
}

func (f Fault) key() faultKey {
	var indices [2]int
	copy(indices[copy(indices[:], f.Vertices):], f.Edges)
	return newFaultKey(slices.Index(kindOrder[:], f.Kind), indices[0], indices[1])
}

// changeSet marks the vertices and edges that differ between two drawings of the same size. An edge is changed if one
// of its end vertices is.
type changeSet struct {
	vertex, edge []bool
	count        int
	region       model.Box // the bounding box of the changed elements in the new drawing
}

func diffDrawings(before, after *model.Drawing) *changeSet {
	changes := &changeSet{vertex: make([]bool, len(after.Vertices)), edge: make([]bool, len(after.Edges))}
	for i := range after.Vertices {
		if u, v := &before.Vertices[i], &after.Vertices[i]; u.At != v.At || !equalPointees(u.To, v.To) {
			changes.vertex[i] = true
			changes.include(v.Box())
		}
	}
	for i := range after.Edges {
		e, f := &before.Edges[i], &after.Edges[i]
		if changes.vertex[f.Source] || changes.vertex[f.Target] || e.Edge != f.Edge || !equalPointees(e.Ends, f.Ends) ||
			!slices.Equal(e.Bends, f.Bends) {
			changes.edge[i] = true
			changes.include(edgeBox(after, i))
		}
	}
	return changes
}

func equalPointees[T comparable](p, q *T) bool { return p == q || p != nil && q != nil && *p == *q }

func edgeBox(d *model.Drawing, edge int) model.Box {
	ends := edgeEndpoints(d, edge)
	return model.BoxOf(ends[0], d.Edges[edge].Bends...).With(ends[1])
}

func (c *changeSet) include(box model.Box) {
	c.count++
	if c.count == 1 {
		c.region = box
	}
	c.region = c.region.With(box.Min).With(box.Max)
}

func (c *changeSet) involves(f Fault) bool {
	return slices.ContainsFunc(f.Vertices, func(v int) bool { return c.vertex[v] }) ||
		slices.ContainsFunc(f.Edges, func(e int) bool { return c.edge[e] })
}

// findFaults returns the faults of d that involve a changed vertex or edge.
func (c *changeSet) findFaults(ctx context.Context, d *model.Drawing, opts Options) (*Report, error) {
	subdrawing, vertices, edges := c.extractNeighbourhood(d)
	verified := verifiedSet{selectUnchanged(c.vertex, vertices), selectUnchanged(c.edge, edges)}
	report, err := findIntersectionFaults(ctx, subdrawing, opts, verified)
	if err != nil {
		return nil, err
	}
	for _, f := range report.Faults {
		for i, v := range f.Vertices {
			f.Vertices[i] = vertices[v]
		}
		for i, e := range f.Edges {
			f.Edges[i] = edges[e]
		}
	}
	return report, nil
}

func selectUnchanged(changed []bool, indices []int) []bool {
	unchanged := make([]bool, len(indices))
	for i, index := range indices {
		unchanged[i] = !changed[index]
	}
	return unchanged
}

// outcode returns the Cohen–Sutherland outcode of p: one bit for each face of region that p lies outside. The convex
// hull of points with a common bit is disjoint from region.
func (c *changeSet) outcode(p *model.Point) (code uint8) {
	for axis := range 3 {
		if p[axis] < c.region.Min[axis] {
			code |= 1 << axis
		} else if p[axis] > c.region.Max[axis] {
			code |= 8 << axis
		}
	}
	return code
}

// extractNeighbourhood returns a copy of the elements of d that may intersect region, in their original order, and
// their indices in d.
func (c *changeSet) extractNeighbourhood(d *model.Drawing) (subdrawing *model.Drawing, vertices, edges []int) {
	subdrawing = &model.Drawing{Constraints: d.Constraints}
	newIndex := make([]int32, len(d.Vertices)) // in the first pass, 1 for each end of a copied edge
	outcodes := make([]uint8, len(d.Vertices))
	for v := range outcodes {
		outcodes[v] = c.outcode(&d.Vertices[v].At)
	}
	for i := range d.Edges {
		e := &d.Edges[i]
		code := outcodes[e.Source] & outcodes[e.Target]
		if e.Ends != nil {
			code = c.outcode(&e.Ends[0]) & c.outcode(&e.Ends[1])
		}
		for k := range e.Bends {
			code &= c.outcode(&e.Bends[k])
		}
		if code == 0 {
			edges, newIndex[e.Source], newIndex[e.Target] = append(edges, i), 1, 1
		}
	}
	for v := range d.Vertices {
		if to := d.Vertices[v].To; newIndex[v] == 1 || outcodes[v] == 0 || to != nil && outcodes[v]&c.outcode(to) == 0 {
			newIndex[v], vertices = int32(len(vertices)), append(vertices, v)
		}
	}
	subdrawing.Vertices, subdrawing.Edges = make([]model.Vertex, len(vertices)), make([]model.Route, len(edges))
	for i, v := range vertices {
		subdrawing.Vertices[i] = d.Vertices[v]
	}
	for i, e := range edges {
		subdrawing.Edges[i] = d.Edges[e]
		subdrawing.Edges[i].Source = int(newIndex[d.Edges[e].Source])
		subdrawing.Edges[i].Target = int(newIndex[d.Edges[e].Target])
	}
	return subdrawing, vertices, edges
}
