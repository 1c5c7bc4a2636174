package oracle

import (
	"math/rand/v2"
	"strconv"

	"grid3d/model"
)

// RandomDrawing returns a random drawing with up to maxVertices vertices and maxEdges edges, on a grid of at most
// maxSide points per axis, so that degenerate cases are common. Some have bends, boxes, loops, duplicate edges,
// detached ends or constraints.
func RandomDrawing(rng *rand.Rand, maxVertices, maxEdges int, maxSide int64) *model.Drawing {
	size := model.Point{1 + rng.Int64N(maxSide), 1 + rng.Int64N(maxSide), 1 + rng.Int64N(maxSide)}
	randomPoint := func() model.Point {
		return model.Point{rng.Int64N(size[0]), rng.Int64N(size[1]), rng.Int64N(size[2])}
	}
	maxBends, hasBoxes := rng.IntN(2)*rng.IntN(5), rng.IntN(4) == 0
	d := &model.Drawing{Constraints: model.Constraints{Orthogonal: rng.IntN(8) == 0, Upward: rng.IntN(8) == 0}}
	for v := range 1 + rng.IntN(maxVertices) {
		vertex := model.Vertex{ID: strconv.Itoa(v), At: randomPoint(), Track: model.None, Level: model.None}
		if hasBoxes && rng.IntN(2) == 0 {
			to := vertex.At
			for range 1 + rng.IntN(3) {
				axis := rng.IntN(3)
				to[axis] = randomPoint()[axis]
			}
			vertex.To = &to
		}
		d.Vertices = append(d.Vertices, vertex)
	}
	randomEnd := func(v int) model.Point {
		p, box := randomPoint(), d.Vertices[v].Box()
		if rng.IntN(10) > 0 {
			for axis := range p {
				p[axis] = min(max(p[axis], box.Min[axis]), box.Max[axis])
			}
		}
		return p
	}
	for range rng.IntN(maxEdges + 1) {
		ends := model.Edge{Source: rng.IntN(len(d.Vertices)), Target: rng.IntN(len(d.Vertices))}
		e := model.Route{Edge: ends, Class: model.None}
		for range rng.IntN(maxBends + 1) {
			e.Bends = append(e.Bends, randomPoint())
		}
		if hasBoxes && rng.IntN(4) > 0 {
			e.Ends = &[2]model.Point{randomEnd(e.Source), randomEnd(e.Target)}
		}
		d.Edges = append(d.Edges, e)
	}
	return d
}

// ScaleRandomly returns a copy of d with each axis scaled and translated at random, often up to model.MaxCoordinate. It
// has the same faults. Powers of two are favoured, because they expose integer overflow.
func ScaleRandomly(rng *rand.Rand, d *model.Drawing) *model.Drawing {
	box, scaled := d.Box(), d.Clone()
	for _, track := range d.Tracks {
		box = box.With(model.Point{track.X, track.Y, box.Min[2]})
	}
	for axis := range 3 {
		extent := max(1, box.Max[axis]-box.Min[axis])
		maxScale := 2 * model.MaxCoordinate / extent
		scale := maxScale
		switch rng.IntN(4) {
		case 0:
			scale = 1 + rng.Int64N(maxScale)
		case 1:
			scale = min(maxScale, 1<<rng.IntN(61))
		case 2:
			scale = 1 + rng.Int64N(maxScale)>>rng.IntN(61)
		}
		origin := -model.MaxCoordinate + rng.Int64N(2*model.MaxCoordinate-scale*extent+1)
		for p := range scaled.Points() {
			p[axis] = origin + (p[axis]-box.Min[axis])*scale
		}
		for t := range scaled.Tracks {
			if c := [3]*int64{&scaled.Tracks[t].X, &scaled.Tracks[t].Y}[axis]; c != nil {
				*c = origin + (*c-box.Min[axis])*scale
			}
		}
	}
	return scaled
}
