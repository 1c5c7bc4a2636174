// Package rubberband draws a 4-connected graph by a barycentric embedding in three dimensions.
package rubberband

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/clearance"
	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/linalg"
	"grid3d/algos/internal/witness"
	"grid3d/algos/verify"
	"grid3d/internal/budget"
	"grid3d/model"
)

const tuneKey = "tune"

// Entries returns the constructions of this package.
func Entries() []construct.Entry {
	return []construct.Entry{{
		Name:     "rubber-band",
		Title:    "Rubber bands",
		Summary:  "Four vertices are pinned to a tetrahedron; the rest settle at weighted means of their neighbours.",
		Group:    construct.GroupShapes,
		Citation: `Linial, Lovász and Wigderson, "Rubber Bands, Convex Embeddings and Graph Connectivity", 1988`,
		Class:    construct.FourConnected,
		Bound:    "a cube, on the first grid tried that parts the edges; no box is promised",
		Options: []construct.Option{{
			Key: tuneKey, Title: "Tune the bands", Kind: construct.SwitchOption, Default: "true",
			Help: "Adjust the random strengths of the bands, so that the vertices spread out.",
		}},
		Examples: []construct.Example{
			{Title: "The icosahedron on four pins", Input: "gen:icosahedron"},
			{Title: "The 4-cube", Input: "gen:hypercube:4"},
			{Title: "A torus on four pins", Input: "gen:torus:12x6"},
		},
		CheckCounts: checkCounts,
		Check:       check,
		Build:       build,
	}}
}

// tetrahedron holds the pin positions: alternate corners of the unit cube.
var tetrahedron = [4]r3.Vec{{}, {X: 1, Y: 1}, {X: 1, Z: 1}, {Y: 1, Z: 1}}

var centroid = r3.Vec{X: 0.5, Y: 0.5, Z: 0.5}

// springSystem is a graph with four pinned vertices, edge weights, and the equilibrium positions of its vertices.
type springSystem struct {
	graph     *model.Graph
	pins      [4]int
	weights   []float64 // by edge
	positions []r3.Vec
}

// build implements the theorem of Linial, Lovász and Wigderson for four pins.
//
// Each free vertex is placed at the mean of its neighbours, weighted by the edge weights. In a 4-connected graph any
// four vertices have disjoint paths to the pins. Large weights along those paths would make the four non-coplanar; so
// for almost all weights no four vertices are coplanar, and no edges cross.
func build(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g, rng := in.Graph, rand.New(rand.NewPCG(in.Seed, 1988))
	if err := witness.CheckConnectivity(ctx, g, len(tetrahedron)); err != nil {
		return nil, err
	}
	weights := make([]float64, g.Size())
	for i := range weights {
		weights[i] = 1 + 3*rng.Float64()
	}
	initial, optimised, err := findBestSystem(ctx, in, weights, rng)
	if err != nil {
		return nil, err
	}
	grid, err := roundToGrid(ctx, in, optimised)
	if err != nil {
		return nil, err
	}
	result := &construct.Result{
		Drawing: grid.drawing,
		Facts: []construct.Fact{
			{Name: "pins", Value: witness.FormatVertices(g, optimised.pins[:])},
			{Name: "scale", Value: grid.formatScale()},
		},
		Lesson: func() []model.Step { return buildLesson(initial, optimised, grid) },
	}
	if grid.perturbed {
		result.Notes = []string{"The vertices were nudged into general position, as plain rounding may let edges meet."}
	}
	return result, nil
}

func (sys springSystem) newNetwork() *linalg.SpringNetwork {
	pinPositions := map[int]r3.Vec{}
	for i, v := range sys.pins {
		pinPositions[v] = tetrahedron[i]
	}
	return linalg.NewSpringNetwork(sys.graph, pinPositions)
}

func (sys springSystem) edgeLength(edge int) float64 {
	e := sys.graph.Edges()[edge]
	return math.Sqrt(r3.Norm2(r3.Sub(sys.positions[e.Source], sys.positions[e.Target])))
}

// buildDrawing returns the drawing at positions, with level 1 for the pins and level 0 for the other vertices.
func (sys springSystem) buildDrawing(positions []model.Point) *model.Drawing {
	d := construct.NewToScaleDrawing(sys.graph, positions)
	d.LevelNames.Labels = []string{"free vertices", "pinned vertices"}
	for v := range d.Vertices {
		d.Vertices[v].Level = 0
		if slices.Contains(sys.pins[:], v) {
			d.Vertices[v].Level = 1
		}
	}
	return d
}

const (
	// maxEdges limits the verification time, which can be quadratic because nearly every edge may pass near the
	// centroid.
	maxEdges = 100_000
	// maxEdgesForEarlyCheck is the largest edge count for which check runs the connectivity test.
	maxEdgesForEarlyCheck = 20_000
)

func check(ctx context.Context, in construct.Input) error {
	g := in.Graph
	if err := witness.CheckMinDegree(g, len(tetrahedron)); err != nil {
		return err
	}
	if g.Size() > maxEdgesForEarlyCheck {
		return nil
	}
	return witness.CheckConnectivity(ctx, g, len(tetrahedron))
}

// gridDrawing is the layout of a springSystem, rounded to the grid.
type gridDrawing struct {
	drawing   *model.Drawing
	scale     int64 // side of the cube whose corners hold the pins
	perturbed bool
}

func (g gridDrawing) formatScale() string { return strconv.FormatInt(g.scale, 10) }

// roundToGrid rounds sys at increasing scales until no edges intersect. The theorem's general position may be beyond
// floating-point precision, as in a long thin graph, so the fallback is perturbToGeneralPosition, which does not rely
// on it.
func roundToGrid(ctx context.Context, in construct.Input, sys springSystem) (gridDrawing, error) {
	const maxAttempts, maxTotalEdges = 8, 40_000
	attemptCount := min(maxAttempts, maxTotalEdges/sys.graph.Size())
	scale := sys.minScale()
	for range attemptCount {
		in.ReportProgress(construct.Progress{Text: "Rounding"})
		d := sys.buildDrawing(clearance.RoundToPoints(sys.positions, float64(scale)))
		report, err := verify.Check(ctx, d, verify.Options{MaxFaults: 1})
		if err != nil || report.OK() {
			return gridDrawing{drawing: d, scale: scale}, err
		}
		// The number of accidental intersections is inversely proportional to the scale.
		if report.FaultCount > int64(sys.graph.Size()) {
			break
		}
		scale *= 2 * min(8, 1+report.FaultCount/4)
	}
	return sys.perturbToGeneralPosition(), budget.Poll(ctx)
}

// minScale returns the smallest power of two, up to 2^20, at which nine tenths of the edges are at least 8 units long,
// so that rounding is not visible.
func (sys springSystem) minScale() int64 {
	const minGridLength, maxScaleBits = 8, 20
	lengths := make([]float64, sys.graph.Size())
	for i := range lengths {
		lengths[i] = sys.edgeLength(i)
	}
	slices.Sort(lengths)
	return 1 << int(min(maxScaleBits, math.Ceil(math.Log2(minGridLength/lengths[len(lengths)/10]))))
}

// perturbToGeneralPosition rounds the positions and perturbs them so that no four are coplanar.
func (sys springSystem) perturbToGeneralPosition() gridDrawing {
	scale := 4 * sys.minScale()
	positions, p := construct.PerturbToGeneralPosition(clearance.RoundToPoints(sys.positions, float64(scale)))
	return gridDrawing{drawing: sys.buildDrawing(positions), scale: scale * p, perturbed: true}
}

func checkCounts(c construct.Counts) error {
	if c.Size > maxEdges {
		return construct.NewNotApplicableError(
			"too large: %d edges, crowded between four pins, could take minutes to verify; the "+
				"limit is %d", c.Size, maxEdges)
	}
	return nil
}
