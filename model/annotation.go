package model

import (
	"image/color"
	"slices"
	"strconv"
)

// ElementKind is the kind of element that an ElementRef refers to.
type ElementKind string

// The kinds of element.
const (
	VertexElement ElementKind = "vertex"
	EdgeElement   ElementKind = "edge"
	TrackElement  ElementKind = "track"
)

// ElementRef refers to a vertex, edge or track by id, so that it is valid in every drawing of a graph.
type ElementRef struct {
	Kind ElementKind
	// ID is the id of a vertex or of one end of an edge. For a track it is the name, or else the zero-based index.
	ID      string
	OtherID string // the id of an edge's other end
}

// Equal reports whether r and other refer to the same element. The ends of an edge may be in either order.
func (r ElementRef) Equal(other ElementRef) bool { return r.canonical() == other.canonical() }

func (r ElementRef) canonical() ElementRef {
	if r.Kind == EdgeElement && r.OtherID < r.ID {
		r.ID, r.OtherID = r.OtherID, r.ID
	}
	return r
}

// ElementRef returns the reference to the vertex, edge or track of d with the given index.
func (d *Drawing) ElementRef(kind ElementKind, index int) ElementRef {
	switch {
	case kind == VertexElement:
		return ElementRef{Kind: kind, ID: d.Vertices[index].ID}
	case kind == EdgeElement:
		return ElementRef{kind, d.Vertices[d.Edges[index].Source].ID, d.Vertices[d.Edges[index].Target].ID}
	case index < len(d.Tracks) && d.Tracks[index].Name != "":
		return ElementRef{Kind: kind, ID: d.Tracks[index].Name}
	}
	return ElementRef{Kind: kind, ID: strconv.Itoa(index)}
}

// ElementRefs returns the [Drawing.ElementRef] of each of indices.
func (d *Drawing) ElementRefs(kind ElementKind, indices []int) []ElementRef {
	refs := make([]ElementRef, len(indices))
	for i, index := range indices {
		refs[i] = d.ElementRef(kind, index)
	}
	return refs
}

// FindIndices returns the index in d of the first vertex or edge that each of refs refers to, or None, in linear time.
func (d *Drawing) FindIndices(refs []ElementRef) []int {
	found, kinds := make(map[ElementRef]int, len(refs)), map[ElementKind]bool{}
	for _, ref := range refs {
		found[ref.canonical()], kinds[ref.Kind] = None, true
	}
	for _, kind := range []ElementKind{VertexElement, EdgeElement} {
		for i := 0; kinds[kind] && i < d.CountElements(kind); i++ {
			if ref := d.ElementRef(kind, i).canonical(); found[ref] == None {
				found[ref] = i
			}
		}
	}
	indices := make([]int, len(refs))
	for i, ref := range refs {
		indices[i] = found[ref.canonical()]
	}
	return indices
}

// Dash is a line pattern. The empty value selects the style's default.
type Dash string

// The line patterns.
const (
	Solid      Dash = "solid"
	Dashed     Dash = "dashed"
	Dotted     Dash = "dotted"
	DashDot    Dash = "dash-dot"
	LongDash   Dash = "long-dash"
	DashDotDot Dash = "dash-dot-dot"
)

// Dashes returns every pattern, in the order in which the ink style assigns them to edge classes.
func Dashes() []Dash { return []Dash{Solid, Dashed, Dotted, DashDot, LongDash, DashDotDot} }

// Annotation holds the user's display overrides for one vertex, edge or track. A zero field overrides nothing.
type Annotation struct {
	ElementRef
	// Highlight emphasises the element; while any element is highlighted, the others are dimmed. It propagates from an
	// edge to its ends, and from a track to its vertices. If no edge is highlighted, the edges between highlighted
	// vertices are.
	Highlight bool
	// Hidden omits the element from pictures. It propagates from a vertex to its edges, and from a track to its
	// vertices.
	Hidden bool
	// Colour is opaque. A track's colour also applies to those of its vertices that have none.
	Colour color.NRGBA
	// Label replaces the element's name, and is shown even if labels are disabled.
	Label string
	// Dash is the line pattern of an edge or rod. In figures, it also applies to the outline of a vertex.
	Dash Dash
	// Offset is the position of the label's centre relative to the element, rightwards and upwards, in font sizes.
	Offset [2]float64
}

// Annotations holds at most one annotation for each element. Those of elements absent from a drawing are kept and
// ignored, so the same list can be used for every drawing of a graph.
type Annotations []Annotation

// Of returns the annotation of element, or an empty one if it has none.
func (list Annotations) Of(element ElementRef) Annotation {
	if i := slices.IndexFunc(list, func(a Annotation) bool { return a.Equal(element) }); i >= 0 {
		return list[i]
	}
	return Annotation{ElementRef: element}
}

// With returns a new list in which a replaces the annotation of its element. An empty a only removes the old one.
func (list Annotations) With(a Annotation) Annotations {
	list = slices.DeleteFunc(slices.Clone(list), func(old Annotation) bool { return old.Equal(a.ElementRef) })
	if a == (Annotation{ElementRef: a.ElementRef}) {
		return list
	}
	return append(list, a)
}

// OfEach returns the result of [Annotations.Of] for each of elements, in linear time.
func (list Annotations) OfEach(elements []ElementRef) []Annotation {
	byElement := list.indexByElement()
	annotations := make([]Annotation, len(elements))
	for i, element := range elements {
		a, ok := byElement[element.canonical()]
		if !ok {
			a.ElementRef = element
		}
		annotations[i] = a
	}
	return annotations
}

// Modify returns a new list in which modify has been applied once to the annotation of each of elements, and whether
// any has changed. Changed annotations move to the end, or are removed if empty. It takes linear time.
func (list Annotations) Modify(elements []ElementRef, modify func(*Annotation)) (result Annotations, changed bool) {
	var modified Annotations
	isModified := map[ElementRef]bool{}
	for _, a := range list.OfEach(elements) {
		before := a
		if modify(&a); a == before || isModified[a.canonical()] {
			continue
		}
		isModified[a.canonical()] = true
		if a != (Annotation{ElementRef: a.ElementRef}) {
			modified = append(modified, a)
		}
	}
	result = slices.DeleteFunc(slices.Clone(list), func(a Annotation) bool { return isModified[a.canonical()] })
	return append(result, modified...), len(isModified) > 0
}

func (list Annotations) indexByElement() map[ElementRef]Annotation {
	byElement := make(map[ElementRef]Annotation, len(list))
	for _, a := range list {
		byElement[a.canonical()] = a
	}
	return byElement
}

// ResolvedAnnotations holds the annotations of one drawing by element index, after propagation: the vertices of a
// hidden track are hidden, the ends of a highlighted edge are highlighted, and so on.
type ResolvedAnnotations struct{ Vertices, Edges, Tracks map[int]Annotation }

// ResolveAnnotations maps d.Annotations to element indices, in time linear in the size of d. The maps of the result are
// nil if d has no annotations.
func (d *Drawing) ResolveAnnotations() ResolvedAnnotations {
	if len(d.Annotations) == 0 {
		return ResolvedAnnotations{}
	}
	byElement := d.Annotations.indexByElement()
	resolve := func(kind ElementKind, count int) map[int]Annotation {
		resolved := map[int]Annotation{}
		for i := range count {
			a, ok := byElement[d.ElementRef(kind, i).canonical()]
			if !ok && kind == TrackElement {
				a, ok = byElement[ElementRef{Kind: kind, ID: strconv.Itoa(i)}]
			}
			if ok {
				resolved[i] = a
			}
		}
		return resolved
	}
	trackCount := len(d.Tracks)
	for i := range d.Vertices {
		trackCount = max(trackCount, d.Vertices[i].Track+1)
	}
	resolved := ResolvedAnnotations{
		resolve(VertexElement, len(d.Vertices)), resolve(EdgeElement, len(d.Edges)), resolve(TrackElement, trackCount),
	}
	resolved.propagateToVertices(d)
	resolved.propagateAlongEdges(d)
	return resolved
}

func (r ResolvedAnnotations) propagateToVertices(d *Drawing) {
	for v := range d.Vertices {
		if track, ok := r.Tracks[d.Vertices[v].Track]; ok {
			a := r.Vertices[v]
			a.Highlight, a.Hidden = a.Highlight || track.Highlight, a.Hidden || track.Hidden
			if a.Colour.A == 0 {
				a.Colour = track.Colour
			}
			r.Vertices[v] = a
		}
	}
}

func (r ResolvedAnnotations) propagateAlongEdges(d *Drawing) {
	hasHighlightedEdge := false
	for i, edge := range r.Edges {
		if edge.Highlight {
			hasHighlightedEdge = true
			for _, v := range []int{d.Edges[i].Source, d.Edges[i].Target} {
				end := r.Vertices[v]
				end.Highlight = true
				r.Vertices[v] = end
			}
		}
	}
	for i := range d.Edges {
		source, target := r.Vertices[d.Edges[i].Source], r.Vertices[d.Edges[i].Target]
		hidden := source.Hidden || target.Hidden
		highlighted := !hasHighlightedEdge && source.Highlight && target.Highlight
		if hidden || highlighted {
			a := r.Edges[i]
			a.Hidden, a.Highlight = a.Hidden || hidden, a.Highlight || highlighted
			r.Edges[i] = a
		}
	}
}
