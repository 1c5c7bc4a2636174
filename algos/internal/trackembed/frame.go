// Package trackembed embeds a track layout as a straight-line drawing with each track on a vertical rod. It holds what
// the constructions that do so share: frames (placements of the rods), track merging and lesson steps.
//
// The lemmas are those of Dujmović, Morin and Wood, "Path-Width and Three-Dimensional Straight-Line Grid Drawings of
// Graphs". A layout must have no X-crossing; an edge within a track must join consecutive vertices.
package trackembed

import (
	"fmt"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/tracklayout"
	"grid3d/internal/exact"
	"grid3d/model"
)

// Frame is a placement of rods: vertex j of track i is drawn at Origins[i] + (0, 0, j·Stride).
type Frame struct {
	Origins []model.Point
	Stride  int64

	firstTrackNumber int // the number in the name of the first track
}

// NewLemma4Frame returns the paper's frame for k tracks: track i = 1..k has the origin (i, i² mod p, i³ mod p), and the
// stride is p, the smallest prime greater than k.
func NewLemma4Frame(k int) Frame { return newModularCurveFrame(1, k, exact.PrimeAtLeast(k+1)) }

// NewPrismFrame returns the triangular prism, of cross-section 2 × 2. Its three tracks need no offsets.
func NewPrismFrame() Frame {
	return Frame{Origins: []model.Point{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, Stride: 1}
}

// NewMinimalFrame returns the smallest frame that is valid for every layout on k tracks: the prism for k ≤ 3, a square
// with one origin raised for k = 4, and otherwise that of Lemma 4 with tracks numbered from 0, so that k itself can be
// the prime.
func NewMinimalFrame(k int) Frame {
	switch {
	case k <= 3:
		return Frame{Origins: NewPrismFrame().Origins[:k], Stride: 1}
	case k == 4:
		return Frame{Origins: append(NewPrismFrame().Origins, model.Point{1, 1, 1}), Stride: 2}
	default:
		return newModularCurveFrame(0, k, exact.PrimeAtLeast(k))
	}
}

func newModularCurveFrame(firstTrackNumber, k, prime int) Frame {
	p := int64(prime)
	origins := make([]model.Point, k)
	for t := range origins {
		origins[t] = construct.ModularCurvePoint(int64(firstTrackNumber+t), p)
	}
	return Frame{Origins: origins, Stride: p, firstTrackNumber: firstTrackNumber}
}

// Draw draws layout on f, which must have an origin for each track. It takes O(n + m) time.
func (f Frame) Draw(g *model.Graph, layout model.TrackLayout) *model.Drawing {
	positions := make([]model.Point, g.Order())
	for t, track := range layout {
		for j, v := range track {
			positions[v] = f.Origins[t].Add(model.Point{0, 0, int64(j) * f.Stride})
		}
	}
	return f.newDrawing(g, layout, positions)
}

func (f Frame) newDrawing(g *model.Graph, layout model.TrackLayout, positions []model.Point) *model.Drawing {
	d := model.NewDrawing(g, positions)
	d.Tracks = make([]model.Track, len(f.Origins))
	for t, origin := range f.Origins {
		d.Tracks[t] = model.Track{
			Name: fmt.Sprintf("T_%d", f.firstTrackNumber+t), X: origin[model.X], Y: origin[model.Y],
		}
	}
	for t, track := range layout {
		for _, v := range track {
			d.Vertices[v].Track = t
		}
	}
	return d
}

// Size returns the size of the drawing that Draw would return, in O(tracks) time.
func (f Frame) Size(layout model.TrackLayout) model.Size {
	var endpoints []model.Point
	for t, track := range layout {
		if len(track) > 0 {
			endpoints = append(endpoints, f.Origins[t],
				f.Origins[t].Add(model.Point{0, 0, int64(len(track)-1) * f.Stride}))
		}
	}
	if len(endpoints) == 0 {
		return model.Size{}
	}
	return model.BoxOf(endpoints[0], endpoints...).Size()
}

// SizeBound returns an upper bound on the size of a drawing on f whose height is at most strideCount strides: the
// length of the longest track for Draw, and the number of vertices for DrawUpward.
func (f Frame) SizeBound(strideCount int) model.Size {
	if k := int64(len(f.Origins)); f.Stride > 2 || f.firstTrackNumber > 0 {
		return model.Size{k, f.Stride, f.Stride * int64(strideCount)}
	}
	return model.Size{2, 2, f.Stride * int64(strideCount)}
}

// ChooseSmallestLayout returns layout without its empty tracks, balanced by Lemma 3 if that gives a smaller drawing,
// and its minimal frame.
func ChooseSmallestLayout(layout model.TrackLayout) (model.TrackLayout, Frame) {
	layout = layout.WithoutEmptyTracks()
	balanced := tracklayout.Balance(layout)
	unbalancedFrame, balancedFrame := NewMinimalFrame(len(layout)), NewMinimalFrame(len(balanced))
	if balancedFrame.Size(balanced).Smaller(unbalancedFrame.Size(layout)) {
		return balanced, balancedFrame
	}
	return layout, unbalancedFrame
}

// DrawUpward draws layout on f so that z increases along every edge, from Source to Target, with each vertex as low as
// its track's offset allows (Di Giacomo, Liotta, Meijer and Wismath, "Volume Requirements of 3D Upward Drawings"). ok
// is false if the edges and the track orders together form a cycle. It takes O(n + m) time.
func (f Frame) DrawUpward(g *model.Graph, layout model.TrackLayout) (d *model.Drawing, ok bool) {
	n := g.Order()
	successors, inDegree := make([][]int, n), make([]int, n)
	addArc := func(from, to int) {
		successors[from] = append(successors[from], to)
		inDegree[to]++
	}
	for _, e := range g.Edges() {
		addArc(e.Source, e.Target)
	}
	positions, queue := make([]model.Point, n), make([]int, 0, n)
	for t, track := range layout {
		for j, v := range track {
			positions[v] = f.Origins[t]
			if j > 0 {
				addArc(track[j-1], v)
			} else if inDegree[v] == 0 {
				queue = append(queue, v)
			}
		}
	}
	// Kahn's algorithm. gonum's topo.Sort would need a copy of the graph with the track orders as arcs, in addition to
	// this pass.
	for head := 0; head < len(queue); head++ {
		v := queue[head]
		for _, w := range successors[v] {
			if gap := positions[v][model.Z] - positions[w][model.Z]; gap >= 0 {
				positions[w][model.Z] += (gap/f.Stride + 1) * f.Stride
			}
			inDegree[w]--
			if inDegree[w] == 0 {
				queue = append(queue, w)
			}
		}
	}
	if len(queue) < n {
		return nil, false
	}
	d = f.newDrawing(g, layout, positions)
	d.Constraints.Upward = true
	return d, true
}
