package tracks

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/construct"
	"grid3d/internal/budget"
	"grid3d/model"
)

// buildSpring is a baseline with no guarantee. The Fruchterman–Reingold algorithm leaves the vertices in general
// position, but after rounding to a small grid many points are coplanar, and edges may cross.
func buildSpring(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g, rng := in.Graph, rand.New(rand.NewPCG(in.Seed, 0))
	layout, err := runForceLayout(ctx, in, rng)
	if err != nil {
		return nil, err
	}
	spread, _ := in.Settings.Int(spreadKey)
	points, displacedCount := roundToDistinctPoints(layout.positions, gridRadius*layout.side*float64(spread), rng)
	drawing := newColouredDrawing(g, points)
	return &construct.Result{
		Drawing: drawing,
		Facts:   []construct.Fact{construct.NewIntFact("displaced in rounding", displacedCount)},
		Lesson:  func() []model.Step { return layout.buildLesson(g, in.Seed, displacedCount, drawing) },
	}, nil
}

// forceLayout is a force-directed layout in real coordinates.
type forceLayout struct {
	side      float64 // of the cube of initial positions, which has unit volume per vertex
	positions []r3.Vec
	snapshots [][]r3.Vec // the positions at each of snapshotIterations
}

// runForceLayout runs springIterations iterations of applyForces from random positions, with quadratic cooling from a
// temperature of side/2.
func runForceLayout(ctx context.Context, in construct.Input, rng *rand.Rand) (forceLayout, error) {
	g := in.Graph
	layout := forceLayout{side: math.Cbrt(float64(g.Order())), positions: make([]r3.Vec, g.Order())}
	for v := range layout.positions {
		layout.positions[v] = r3.Scale(layout.side, r3.Vec{X: rng.Float64(), Y: rng.Float64(), Z: rng.Float64()})
	}
	layout.snapshots = [][]r3.Vec{slices.Clone(layout.positions)}
	for iteration := 1; iteration <= springIterations; iteration++ {
		if err := budget.Poll(ctx); err != nil {
			return forceLayout{}, err
		}
		cooling := 1 - float64(iteration-1)/springIterations
		applyForces(g, layout.positions, layout.side/2*cooling*cooling, rng)
		if slices.Contains(snapshotIterations, iteration) {
			layout.snapshots = append(layout.snapshots, slices.Clone(layout.positions))
		}
		in.ReportProgress(construct.Progress{
			Text: "relaxing the springs", Fraction: float64(iteration) / springIterations,
		})
	}
	return layout, nil
}

const (
	spreadKey = "spread"

	springIterations    = 120
	gridRadius          = 0.7     // of the rounded layout at spread 1, relative to forceLayout.side
	maxRepulsionSamples = 64      // the maximum number of repulsion pairs per vertex and iteration
	maxForceEvaluations = 1 << 32 // over all iterations: about a minute
)

func checkSpring(c construct.Counts) error {
	if err := construct.CheckDensity(c); err != nil {
		return err
	}
	evaluations := springIterations * int64(maxRepulsionSamples*c.Order+c.Size)
	if evaluations > maxForceEvaluations {
		return construct.NewNotApplicableError("too large: %d vertices need %d forces, and the limit is %d",
			c.Order, evaluations, int64(maxForceEvaluations))
	}
	return nil
}

func newSpringEntry() construct.Entry {
	return construct.Entry{
		Name:  "spring",
		Title: "Springs, rounded",
		Summary: "A force-directed layout has no crossings in real coordinates, " +
			"but rounding it to a small grid makes them.",
		Group:    construct.GroupCrossings,
		Citation: `Fruchterman and Reingold, "Graph Drawing by Force-Directed Placement", 1991, in three dimensions`,
		Class:    construct.AnyGraph,
		Bound:    "none",
		Options: []construct.Option{{
			Key: spreadKey, Title: "Grid spread", Kind: construct.IntegerOption, Default: "1", Min: 1, Max: 20,
			Help: "Enlarges the layout before it is rounded. A larger grid has fewer crossings.",
		}},
		Examples:      []construct.Example{{Title: "Rounding makes crossings", Input: "gen:random:20:50"}},
		AllowedFaults: construct.AnyFaults,
		CheckCounts:   checkSpring,
		Build:         buildSpring,
	}
}

// applyForces runs one iteration of the Fruchterman–Reingold algorithm with an ideal edge length of 1, in O(n + m)
// time. temperature is the maximum displacement of a vertex.
func applyForces(g *model.Graph, positions []r3.Vec, temperature float64, rng *rand.Rand) {
	const softening, gravity = 1e-6, 0.1
	n, force := len(positions), make([]r3.Vec, len(positions))
	// A shift pairs each vertex v with v + shift mod n. Shifts up to n/2 cover every pair; shift = n/2 covers its pairs
	// twice.
	shiftCount := min(n/2, maxRepulsionSamples)
	for i := 1; i <= shiftCount; i++ {
		shift, weight := i, float64(n/2)/float64(shiftCount)
		if shiftCount < n/2 {
			shift = 1 + rng.IntN(n/2)
		}
		if 2*shift == n {
			weight /= 2
		}
		for v, w := 0, shift; v < n; v, w = v+1, w+1 {
			if w == n {
				w = 0
			}
			delta := r3.Sub(positions[v], positions[w])
			repulsion := r3.Scale(weight/(r3.Norm2(delta)+softening), delta)
			force[v], force[w] = r3.Add(force[v], repulsion), r3.Sub(force[w], repulsion)
		}
	}
	for _, e := range g.Edges() {
		delta := r3.Sub(positions[e.Target], positions[e.Source])
		attraction := r3.Scale(math.Sqrt(r3.Norm2(delta)), delta)
		force[e.Source], force[e.Target] = r3.Add(force[e.Source], attraction), r3.Sub(force[e.Target], attraction)
	}
	centre := computeCentroid(positions)
	for v, f := range force {
		f = r3.Add(f, r3.Scale(gravity, r3.Sub(centre, positions[v]))) // stops the components from diverging
		positions[v] = r3.Add(positions[v], r3.Scale(min(1, temperature/math.Sqrt(r3.Norm2(f)+softening)), f))
	}
}

func computeCentroid(positions []r3.Vec) r3.Vec {
	var sum r3.Vec
	for _, p := range positions {
		sum = r3.Add(sum, p)
	}
	return r3.Scale(1/float64(max(len(positions), 1)), sum)
}

// roundToDistinctPoints scales positions to the given root-mean-square radius and rounds them to distinct grid points.
// A vertex whose nearest grid point is occupied samples random points at increasing distances; displacedCount is the
// number of such vertices.
func roundToDistinctPoints(
	positions []r3.Vec, radius float64, rng *rand.Rand,
) (points []model.Point, displacedCount int) {
	centre, sumOfSquares := computeCentroid(positions), 0.0
	for _, p := range positions {
		sumOfSquares += r3.Norm2(r3.Sub(p, centre))
	}
	scale := 0.0
	if sumOfSquares > 0 {
		scale = radius / math.Sqrt(sumOfSquares/float64(len(positions)))
	}
	points, occupied := make([]model.Point, len(positions)), make(map[model.Point]bool, len(positions))
	for v, p := range positions {
		p = r3.Scale(scale, r3.Sub(p, centre))
		sampleNear := func(maxOffset float64) model.Point {
			perturb := func(c float64) int64 { return int64(math.Round(c + maxOffset*(2*rng.Float64()-1))) }
			return model.Point{perturb(p.X), perturb(p.Y), perturb(p.Z)}
		}
		points[v] = sampleNear(0)
		if occupied[points[v]] {
			displacedCount++
		}
		for maxOffset := 0.5; occupied[points[v]]; maxOffset *= 1.05 {
			points[v] = sampleNear(maxOffset)
		}
		occupied[points[v]] = true
	}
	return points, displacedCount
}

// snapshotIterations are the iterations that the lesson shows.
var snapshotIterations = []int{0, springIterations / 20, springIterations / 4, springIterations}

// fineGridRadius replaces gridRadius for snapshots. It is large enough that rounding is invisible.
const fineGridRadius = 100

func (l forceLayout) buildLesson(g *model.Graph, seed uint64, displacedCount int, drawing *model.Drawing) []model.Step {
	var steps []model.Step
	for i, snapshot := range l.snapshots {
		points, _ := roundToDistinctPoints(snapshot, fineGridRadius*l.side, rand.New(rand.NewPCG(seed, 0)))
		steps = append(steps, model.Step{
			Title: "The springs relax",
			Caption: fmt.Sprintf("Edges pull and all vertices repel. This is round %d of %d, "+
				"and the steps shrink as it cools.", snapshotIterations[i], springIterations),
			Drawing: newColouredDrawing(g, points),
			Sketch:  true,
		})
	}
	steps[0].Title = "A random start"
	steps[0].Caption = fmt.Sprintf("The vertices, %d in all, start at random real points in a cube.", g.Order())
	collisionNote := ""
	if displacedCount > 0 {
		collisionNote = fmt.Sprintf("; %d found it taken and moved on", displacedCount)
	}
	return append(steps, model.Step{
		Title: "Rounding",
		Caption: fmt.Sprintf("Each vertex goes to its nearest grid point%s. In a box of "+
			"only %v, many points are coplanar, and nothing keeps the edges apart.", collisionNote, drawing.Size()),
		Drawing: drawing,
	})
}
