// Package stress computes a 3D layout whose Euclidean distances approximate graph distances: Zheng, Pawar and Goodman,
// "Graph Drawing by Stochastic Gradient Descent". A large component keeps only the distances to near vertices and to
// pivots, as in Ortmann, Klimenta and Brandes, "A Sparse Stress Model", and so takes linear time. It starts from
// PivotMDS: "Eigensolver Methods for Progressive Multidimensional Scaling of Large Data", 2006.
package stress

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/realdrawing"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// Layout is a drawing with edge lengths of about 1, and the stress model that it minimises.
type Layout struct {
	*realdrawing.Drawing
	IsSparse bool // some component has pivots, and springs for only some of its pairs

	springs     [][]Spring // by vertex; without those to pivots
	components  []*component
	componentOf []componentIndex // by vertex
}

// componentIndex locates a vertex: it is Layout.components[component].vertices[index].
type componentIndex struct{ component, index int32 }

// Spring is the target distance from a vertex to the vertex To, and its weight in the stress.
type Spring struct {
	To             int32
	Length, Weight float32
}

// ComputeLayout lays out each component, aligns its principal axes, and packs the components. It fails only if ctx
// ends.
func ComputeLayout(ctx context.Context, g *model.Graph, options realdrawing.Options) (*Layout, error) {
	return computeLayout(ctx, g, selectSchedule(g), options)
}

// ComputeCoarseLayout is ComputeLayout at a fifth of the cost, for when only the overall shape matters.
func ComputeCoarseLayout(ctx context.Context, g *model.Graph, seed uint64) (*Layout, error) {
	return computeLayout(ctx, g, coarseSchedule, realdrawing.Options{Seed: seed})
}

func computeLayout(ctx context.Context, g *model.Graph, s schedule, options realdrawing.Options) (*Layout, error) {
	l := &Layout{
		Drawing: realdrawing.New(g), springs: make([][]Spring, g.Order()),
		componentOf: make([]componentIndex, g.Order()),
	}
	rng := rand.New(rand.NewPCG(options.Seed, 1))
	search := &distanceSearch{g: g, rng: rng, depth: graphalg.NewDepths(g)}
	maxAllPairsOrder := selectMaxAllPairsOrder(l.Components)
	for i, vertices := range l.Components {
		c := &component{vertices: vertices}
		l.components = append(l.components, c)
		for index, v := range vertices {
			l.componentOf[v] = componentIndex{int32(i), int32(index)}
		}
		if len(vertices) > maxAllPairsOrder {
			l.IsSparse = true
			if err := search.addPivots(ctx, c, min(mdsPivotCount, s.pivotCount), time.Time{}); err != nil {
				return nil, err
			}
			c.placeByPivotMDS(l.Positions, rng)
		}
	}
	if l.IsSparse {
		options.ReportProgress(0, l.Drawing)
	}
	setupDeadline := options.ForPhase(0, 0.3).Deadline
	for _, c := range l.components {
		if err := l.buildTerms(ctx, c, s, search, setupDeadline); err != nil {
			return nil, err
		}
	}
	err := l.Iterate(ctx, s.epochCount, options, func(progress float64) error {
		for _, c := range l.components {
			if err := c.runEpoch(ctx, l.Positions, s.batchPivotCount, progress, rng); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, c := range l.components {
		c.terms = nil
		c.pivots = slices.Clone(c.pivots[:min(len(c.pivots), mdsPivotCount)])
	}
	l.Arrange()
	return l, nil
}

// Springs returns the springs of v. The caller must not modify the slice.
func (l *Layout) Springs(v int) []Spring {
	springs, location := slices.Clip(l.springs[v]), l.componentOf[v]
	c := l.components[location.component]
	for _, p := range c.pivots {
		if d := p.distances[location.index]; d > 1 {
			springs = append(springs, Spring{int32(p.vertex), float32(d), p.weight(d, c.pivotMultiplicity())})
		}
	}
	return springs
}

// VertexEnergy returns the terms of the stress that depend on the position of v, and their number. position and
// positions are scale times those of a layout. The terms of a vertex with pivots, or with no springs, are replaced by
// the distance from its position in l.
func (l *Layout) VertexEnergy(v int, position r3.Vec, positions []r3.Vec, scale float64) (sum float64, termCount int) {
	c, unit := l.components[l.componentOf[v].component], 1/scale
	switch {
	case len(c.vertices) == 1:
		return Distance(position, r3.Scale(scale, l.Positions[v])) * unit, 0
	case c.pivots != nil:
		return c.stiffness * r3.Norm2(r3.Sub(r3.Scale(unit, position), l.Positions[v])), 0
	}
	for _, s := range l.springs[v] {
		residual := Distance(position, positions[s.To])*unit - float64(s.Length)
		sum += float64(s.Weight) * residual * residual
	}
	return sum, len(l.springs[v])
}

// Distortion returns the normalised stress of positions, at the scale that minimises it. In a component with pivots it
// is estimated from the distances to them.
func (l *Layout) Distortion(positions []r3.Vec) float64 {
	var pairs, sum, squares float64
	addPairs := func(count, ratio float64) {
		pairs, sum, squares = pairs+count, sum+count*ratio, squares+count*ratio*ratio
	}
	for _, c := range l.components {
		for _, p := range c.pivots {
			for i, v := range c.vertices {
				if d := p.distances[i]; d > 0 {
					addPairs(float64(c.pivotMultiplicity()), Distance(positions[v], positions[p.vertex])/float64(d))
				}
			}
		}
		for _, v := range c.vertices {
			if c.pivots != nil {
				break
			}
			for _, s := range l.springs[v] {
				addPairs(1, Distance(positions[v], positions[s.To])/float64(s.Length))
			}
		}
	}
	if squares == 0 {
		return 0
	}
	return 1 - sum*sum/(pairs*squares)
}

// Distance returns the Euclidean distance from a to b. It omits the overflow protection that makes r3.Norm slow.
func Distance(a, b r3.Vec) float64 { return math.Sqrt(r3.Norm2(r3.Sub(a, b))) }
