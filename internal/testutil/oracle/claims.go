package oracle

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"grid3d/model"
)

// CheckClaims returns an error unless d, which must be crossing-free, has the shape that it claims.
func CheckClaims(d *model.Drawing) error {
	var errs []error
	if d.Constraints.Convex {
		errs = append(errs, checkConvex(d))
	}
	if d.Constraints.Symmetric {
		errs = append(errs, checkSymmetric(d))
	}
	if d.Constraints.Visibility {
		errs = append(errs, checkVisibility(d))
	}
	if d.Constraints.Apex != "" {
		errs = append(errs, checkApex(d))
	}
	return errors.Join(errs...)
}

func isStraightLineDrawing(d *model.Drawing) bool {
	for e := range d.Edges {
		if len(edgeSegments(d, e)) > 1 {
			return false
		}
	}
	return !slices.ContainsFunc(d.Vertices, func(v model.Vertex) bool { return v.To != nil && *v.To != v.At })
}

func edgeSet(d *model.Drawing) map[[2]int]bool {
	edges := map[[2]int]bool{}
	for _, e := range d.Edges {
		edges[[2]int{min(e.Source, e.Target), max(e.Source, e.Target)}] = true
	}
	return edges
}

// findHullFacets returns the facets of the convex hull, as sorted vertex lists, by testing the plane of every path of
// two edges.
func findHullFacets(d *model.Drawing) (result [][]int) {
	positions := d.Positions()
	g, _ := d.Graph()
	for b := range positions {
		for _, a := range g.Neighbours(b) {
			for _, c := range g.Neighbours(b) {
				if a >= c {
					continue
				}
				facet := findSupportedFacet(positions, positions[a], positions[b], positions[c])
				if facet != nil && !slices.ContainsFunc(result, func(f []int) bool { return slices.Equal(f, facet) }) {
					result = append(result, facet)
				}
			}
		}
	}
	return result
}

// findSupportedFacet returns the indices of the positions in the plane abc if there are others and all of those are on
// one side, and otherwise nil.
func findSupportedFacet(positions []model.Point, a, b, c model.Point) []int {
	var normal [3]*big.Int
	for axis := range normal {
		normal[axis] = crossComponent(b.Sub(a), c.Sub(a), axis)
	}
	sides := map[int][]int{}
	for v, p := range positions {
		height := new(big.Int)
		for axis, offset := range p.Sub(a) {
			height.Add(height, new(big.Int).Mul(normal[axis], big.NewInt(offset)))
		}
		sides[height.Sign()] = append(sides[height.Sign()], v)
		if len(sides[1]) > 0 && len(sides[-1]) > 0 {
			return nil
		}
	}
	if len(sides) < 2 {
		return nil
	}
	return sides[0]
}

// checkConvex compares d with its convex hull, whose edges are the vertex pairs that two facets share.
func checkConvex(d *model.Drawing) error {
	hull, sides := findHullFacets(d), map[[2]int]bool{}
	for i, f := range hull {
		for _, g := range hull[:i] {
			common := slices.DeleteFunc(slices.Clone(f), func(v int) bool { return !slices.Contains(g, v) })
			if len(common) == 2 {
				sides[[2]int(common)] = true
			}
		}
	}
	if !isStraightLineDrawing(d) || !maps.Equal(sides, edgeSet(d)) || len(d.Edges) != len(sides) ||
		len(d.Vertices)-len(sides)+len(hull) != 2 {
		return errors.New("the vertices and edges are not those of a convex polyhedron")
	}
	faces := d.FaceCorners()
	for _, face := range faces {
		for i, v := range face {
			if w := face[(i+1)%len(face)]; !sides[[2]int{min(v, w), max(v, w)}] {
				return fmt.Errorf("the face %v is not a cycle", face)
			}
		}
		slices.Sort(face)
	}
	slices.SortFunc(faces, slices.Compare)
	slices.SortFunc(hull, slices.Compare)
	if !slices.EqualFunc(faces, hull, slices.Equal) {
		return fmt.Errorf("the faces %v are not the facets %v", faces, hull)
	}
	return nil
}

// canonicalImage returns the geometry of d under transform as a set of strings, ignoring ids and edge directions.
func canonicalImage(d *model.Drawing, transform func(model.Point) model.Point) map[string]bool {
	parts := map[string]bool{}
	for _, v := range d.Vertices {
		parts[fmt.Sprint(model.BoxOf(transform(v.Box().Min), transform(v.Box().Max)))] = true
	}
	for e := range d.Edges {
		points := slices.Compact(d.AppendPath(nil, e))
		for i, p := range points {
			points[i] = transform(p)
		}
		forwards := fmt.Sprint(points)
		slices.Reverse(points)
		parts[min(forwards, fmt.Sprint(points))] = true
	}
	return parts
}

func checkSymmetric(d *model.Drawing) error {
	original := canonicalImage(d, func(p model.Point) model.Point { return p })
	for _, s := range d.Symmetries {
		if !s.Valid() || !maps.Equal(original, canonicalImage(d, s.Apply)) {
			return fmt.Errorf("%v is not a symmetry of the drawing", s)
		}
	}
	return nil
}

// VisiblePairs returns the mutually visible pairs of horizontal rectangles, by listing those above each cell of their
// arrangement in order of z.
func VisiblePairs(d *model.Drawing) map[[2]int]bool {
	var lines [2][]int64
	var byHeight []int
	boxes := make([]model.Box, len(d.Vertices))
	for v := range boxes {
		boxes[v], byHeight = d.Vertices[v].Box(), append(byHeight, v)
		for axis := range lines {
			lines[axis] = append(lines[axis], boxes[v].Min[axis], boxes[v].Max[axis])
		}
	}
	slices.SortStableFunc(byHeight, func(u, v int) int { return cmp.Compare(boxes[u].Min[2], boxes[v].Min[2]) })
	visible := map[[2]int]bool{}
	rows := slices.Compact(slices.Sorted(slices.Values(lines[1])))
	for _, x := range slices.Compact(slices.Sorted(slices.Values(lines[0]))) {
		for _, y := range rows {
			below := model.None
			for _, v := range byHeight {
				if b := &boxes[v]; b.Min[0] <= x && x < b.Max[0] && b.Min[1] <= y && y < b.Max[1] {
					if below != model.None {
						visible[[2]int{min(below, v), max(below, v)}] = true
					}
					below = v
				}
			}
		}
	}
	return visible
}

func checkVisibility(d *model.Drawing) error {
	for _, v := range d.Vertices {
		if b := v.Box(); b.Min[0] == b.Max[0] || b.Min[1] == b.Max[1] || b.Min[2] != b.Max[2] {
			return fmt.Errorf("vertex %q is not a horizontal rectangle", v.ID)
		}
	}
	for e := range d.Edges {
		if p := edgeSegments(d, e); len(p) > 1 || p[0].a[0] != p[0].b[0] || p[0].a[1] != p[0].b[1] {
			return fmt.Errorf("edge %d is not vertical", e)
		}
	}
	if visible := VisiblePairs(d); !maps.Equal(visible, edgeSet(d)) {
		return fmt.Errorf("the mutually visible pairs %v differ from the edges", visible)
	}
	return nil
}

func checkApex(d *model.Drawing) error {
	heights := map[int64]bool{}
	for _, v := range d.Vertices {
		if v.ID != d.Constraints.Apex {
			heights[v.At[2]] = true
		}
	}
	if len(heights) > 1 || !isStraightLineDrawing(d) {
		return errors.New("the drawing has a bend, a box, or a non-apex vertex off the base plane")
	}
	return nil
}
