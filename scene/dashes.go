package scene

import (
	"iter"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/model"
	"grid3d/scene/internal/style"
)

// maxDashCount limits the number of tubes that dashing may add. Beyond it, all lines stay solid.
const maxDashCount = 200_000

// DashOf returns the dash pattern of an edge, a rod or a vertex's outline. It is empty for a solid line.
func (s *Scene) DashOf(item Item) model.Dash {
	return s.dashes[Item{Kind: item.Kind, Index: item.Index}]
}

// DashIntervals yields the dashes of a swatch of e that is length stroke widths long, as intervals of [0, 1].
func (e LegendEntry) DashIntervals(length float64) iter.Seq2[float64, float64] {
	return style.DashIntervals(e.Dash, length)
}

// WithoutDashes returns s with one tube for each segment. In s itself, each dash of a dashed line is a separate tube.
func (s *Scene) WithoutDashes() *Scene {
	if s.undashedTubes == nil {
		return s
	}
	undashed := *s
	undashed.Tubes, undashed.undashedTubes = s.undashedTubes, nil
	return &undashed
}

func (b *builder) setDash(kind ItemKind, index int, dash model.Dash) {
	if dash == "" || dash == model.Solid {
		return
	}
	if b.dashes == nil {
		b.dashes = map[Item]model.Dash{}
	}
	b.dashes[NewItem(kind, index, 0)] = dash
}

// splitTubesIntoDashes replaces each dashed tube by one tube per dash. It must run last, because the other stages
// measure whole segments.
func (b *builder) splitTubesIntoDashes() {
	if b.dashes == nil {
		return
	}
	dashedTubes := make([]Tube, 0, len(b.Tubes))
	for _, tube := range b.Tubes {
		// The round caps of the tubes extend into the gaps, so the pattern is coarser than that of a 2D stroke.
		strokeWidth, length := max(0.006, 2.6*float64(tube.Radius)*b.Unit), r3.Norm(r3.Sub(tube.To, tube.From))
		for from, to := range style.DashIntervals(b.DashOf(tube.Item), length/strokeWidth) {
			dash := tube
			if inset := min(0.3*strokeWidth/length, 0.45*(to-from)); to-from < 1 {
				dash.From, dash.To = lerp(tube.From, tube.To, from+inset), lerp(tube.From, tube.To, to-inset)
			}
			dashedTubes = append(dashedTubes, dash)
		}
		if len(dashedTubes) > len(b.Tubes)+maxDashCount {
			return
		}
	}
	b.Tubes, b.undashedTubes = dashedTubes, b.Tubes
}
