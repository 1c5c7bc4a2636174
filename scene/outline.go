package scene

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/internal/budget"
)

// outlineGridSize is the number of columns of an outline along each axis.
const outlineGridSize = 48

// CacheOutline makes [FitScenes] take constant time for s, with an error of at most 1/outlineGridSize of its extent. It
// keeps only the two extreme points of each column of a grid, along each axis. It must not run concurrently with
// another use of s. In a browser it yields like [BuildContext].
func (s *Scene) CacheOutline(ctx context.Context) {
	type column struct {
		ends   [2]Vec
		depths [2]float64
	}
	toArray := func(v Vec) [3]float64 { return [3]float64{v.X, v.Y, v.Z} }
	bounds := computeBounds([]SizedScene{{Scene: s}})
	size, count := toArray(bounds.Size()), 0
	empty := column{depths: [2]float64{math.Inf(1), math.Inf(-1)}}
	columns := slices.Repeat([]column{empty}, 3*outlineGridSize*outlineGridSize)
	s.visitBoundingPoints(func(point Vec) {
		if count++; count%pollInterval == 0 {
			_ = budget.Poll(ctx) // only yields
		}
		offsets := toArray(r3.Sub(point, bounds.Min))
		var cell [3]int
		for axis, offset := range offsets {
			if size[axis] > 0 {
				cell[axis] = min(outlineGridSize-1, int(offset/size[axis]*outlineGridSize))
			}
		}
		for axis, depth := range offsets {
			c := &columns[(axis*outlineGridSize+cell[(axis+1)%3])*outlineGridSize+cell[(axis+2)%3]]
			if depth < c.depths[0] {
				c.ends[0], c.depths[0] = point, depth
			}
			if depth > c.depths[1] {
				c.ends[1], c.depths[1] = point, depth
			}
		}
	})
	outline, maxRadius := *s, float32(0)
	outline.Balls, outline.Tubes, outline.Labels = nil, nil, nil
	for i := range s.Balls {
		maxRadius = max(maxRadius, s.Balls[i].Radius)
	}
	for _, c := range columns {
		if c != empty {
			outline.Balls = append(outline.Balls, Sphere{Centre: c.ends[0], Radius: maxRadius},
				Sphere{Centre: c.ends[1], Radius: maxRadius})
		}
	}
	for i := range s.Labels {
		if s.Labels[i].Role != VertexLabel {
			outline.Labels = append(outline.Labels, s.Labels[i])
		}
	}
	s.outline = &outline
}
