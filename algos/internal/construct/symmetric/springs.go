package symmetric

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/construct/symmetric/group"
	"grid3d/algos/internal/realdrawing"
	"grid3d/algos/internal/stress"
	"grid3d/internal/budget"
	"grid3d/model"
)

// springModel holds the target distances between the vertices of a graph.
type springModel struct {
	unconstrained *stress.Layout // stress layout without symmetry constraints
	byVertex      [][]stress.Spring
	maxLength     float64
}

// newSpringModel returns the spring model of g. It fails only if ctx ends.
func newSpringModel(ctx context.Context, g *model.Graph, seed uint64) (*springModel, error) {
	unconstrained, err := stress.ComputeCoarseLayout(ctx, g, seed)
	if err != nil {
		return nil, err
	}
	s := &springModel{unconstrained: unconstrained, byVertex: make([][]stress.Spring, g.Order()), maxLength: 1}
	for v := range s.byVertex {
		s.byVertex[v] = unconstrained.Springs(v)
		for _, spring := range s.byVertex[v] {
			s.maxLength = max(s.maxLength, float64(spring.Length))
		}
	}
	if len(unconstrained.Components) > 1 {
		s.separateComponents(unconstrained.Components, rand.New(rand.NewPCG(seed, 2)))
	}
	return s, nil
}

// separateComponents adds weak springs from each vertex to up to 60 vertices of other components. Without them, all
// components would overlap at the centre.
func (s *springModel) separateComponents(components [][]int, rng *rand.Rand) {
	const maxSpringsPerVertex, totalWeight = 60, 0.3
	n := len(s.byVertex)
	length := s.maxLength/2 + 1.2*math.Cbrt(float64(n))
	s.maxLength = max(s.maxLength, length)
	var all []int
	for _, vertices := range components {
		all = append(all, vertices...)
	}
	end := 0
	for _, vertices := range components {
		end += len(vertices)
		outsideCount := n - len(vertices)
		count := min(outsideCount, maxSpringsPerVertex)
		for _, v := range vertices {
			s.byVertex[v] = append(make([]stress.Spring, 0, len(s.byVertex[v])+count), s.byVertex[v]...)
			offset := rng.IntN(outsideCount)
			for i := range count {
				s.byVertex[v] = append(s.byVertex[v], stress.Spring{
					To:     int32(all[(end+(offset+i*outsideCount/count)%outsideCount)%n]),
					Length: float32(length), Weight: totalWeight / float32(count),
				})
			}
		}
	}
}

func applyIsometry(m group.Isometry, p r3.Vec) r3.Vec {
	return model.ToVec(group.Apply(m, [3]float64{p.X, p.Y, p.Z}))
}

// projectOntoSpan returns the orthogonal projection of p onto the span of an orthogonal basis.
func projectOntoSpan(p r3.Vec, basis []model.Point) (sum r3.Vec) {
	for _, b := range basis {
		sum = r3.Add(sum, r3.Scale(r3.Dot(p, model.ToVec(b))/float64(squaredNorm(b)), model.ToVec(b)))
	}
	return sum
}

// restPosition returns the point at distance length from end in the direction of p.
func restPosition(p, end r3.Vec, length float64) r3.Vec {
	return r3.Add(end, r3.Scale(length/(stress.Distance(p, end)+1e-9), r3.Sub(p, end)))
}

// continuousLayout is a symmetric layout with real coordinates, in spring length units. Its edges may cross.
type continuousLayout struct {
	*group.Action
	positions []r3.Vec
	stress    float64
}

const epochCount = 30

// layoutSteps returns the number of steps that computeLayout costs for a.
func (s *springModel) layoutSteps(a *group.Action) (steps int) {
	for _, orbit := range a.Orbits {
		steps += 3 * epochCount * (len(s.byVertex[orbit.Vertices[0]]) + 2*len(orbit.Vertices))
	}
	return steps
}

// computeLayout minimises stress by stochastic gradient descent, over epochCount epochs with an exponentially decaying
// rate. It moves only the representatives, each within its fixed subspace.
func (s *springModel) computeLayout(ctx context.Context, a *group.Action, rng *rand.Rand) *continuousLayout {
	l := &continuousLayout{Action: a, positions: s.unconstrained.Positions}
	if a.Group.Size() == 1 {
		return l
	}
	l.positions = make([]r3.Vec, len(s.byVertex))
	for _, orbit := range a.Orbits {
		l.setOrbitPosition(orbit, realdrawing.RandomVector(rng, s.maxLength/3))
	}
	sides := a.MirrorSides()
	const lastRate = 0.01
	firstRate := s.maxLength * s.maxLength
	for epoch := 0; epoch < epochCount && budget.Poll(ctx) == nil; epoch++ {
		rate := firstRate * math.Pow(lastRate/firstRate, float64(epoch)/(epochCount-1))
		for _, i := range rng.Perm(len(a.Orbits)) {
			l.relaxOrbit(i, s.byVertex[a.Orbits[i].Vertices[0]], rate, rng)
		}
		for mirror := range (a.Group.Set & group.Reflections).All() {
			l.enforceMirrorSides(mirror, sides[mirror])
		}
	}
	l.stress = s.unconstrained.Distortion(l.positions)
	return l
}

func (l *continuousLayout) setOrbitPosition(orbit *group.Orbit, p r3.Vec) {
	p = projectOntoSpan(p, orbit.FixedBasis)
	for _, v := range orbit.Vertices {
		l.positions[v] = applyIsometry(l.Memberships[v].Transversal, p)
	}
}

func (l *continuousLayout) relaxOrbit(orbitIndex int, springs []stress.Spring, rate float64, rng *rand.Rand) {
	const stride = 7919 // a prime, so that the springs are visited in pseudorandom order
	orbit, next := l.Orbits[orbitIndex], rng.IntN(len(springs)+1)
	p := l.positions[orbit.Vertices[0]]
	for range springs {
		next = (next + stride) % len(springs)
		spring := springs[next]
		end := l.positions[spring.To]
		if membership := l.Memberships[spring.To]; membership.Orbit == orbitIndex {
			end = applyIsometry(membership.Transversal, p)
		}
		step := r3.Scale(min(1, rate*float64(spring.Weight))/2, r3.Sub(restPosition(p, end, float64(spring.Length)), p))
		if len(orbit.FixedBasis) < 3 {
			step = projectOntoSpan(step, orbit.FixedBasis)
		}
		p = r3.Add(p, step)
	}
	l.setOrbitPosition(orbit, p)
}

// enforceMirrorSides reflects each orbit whose representative is on the opposite side of mirror from the centroid of
// the vertices with the same label in sides.
func (l *continuousLayout) enforceMirrorSides(mirror group.Isometry, sides []int) {
	mirrorOffset := func(v int) r3.Vec { return r3.Sub(l.positions[v], applyIsometry(mirror, l.positions[v])) }
	sums := make([]r3.Vec, len(sides)+1)
	for v, side := range sides {
		sums[side] = r3.Add(sums[side], mirrorOffset(v))
	}
	for _, orbit := range l.Orbits {
		if v := orbit.Vertices[0]; sides[v] != 0 && r3.Dot(mirrorOffset(v), sums[sides[v]]) < 0 {
			l.setOrbitPosition(orbit, applyIsometry(mirror, l.positions[v]))
		}
	}
}

// meanEdgeLength returns the mean edge length, or 1 if the total length is about 0.
func (l *continuousLayout) meanEdgeLength() float64 {
	sum := 0.0
	for _, e := range l.Graph.Edges() {
		sum += stress.Distance(l.positions[e.Source], l.positions[e.Target])
	}
	if sum < 1e-6 {
		return 1
	}
	return sum / float64(l.Graph.Size())
}
