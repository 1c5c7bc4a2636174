package polyhedron

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

func inputWithMethod(method string, g *model.Graph) construct.Input {
	return construct.Input{Graph: g, Settings: construct.Settings{methodKey: method}}
}

// buildValid draws g by method, and fails the test unless the result is valid and declares a convex polyhedron.
func buildValid(t *testing.T, method string, g *model.Graph) *construct.Result {
	t.Helper()
	result := conformance.BuildValid(t, Entries()[0], inputWithMethod(method, g))
	if d := result.Drawing; !d.Constraints.Convex || !d.ToScale || len(d.Faces) != g.Size()-g.Order()+2 {
		t.Fatalf("conventions %+v with %d faces, want a convex drawing to scale with m − n + 2 faces", d.Constraints,
			len(d.Faces))
	}
	return result
}

func expectRefusal(t *testing.T, method string, g *model.Graph) *construct.Refusal {
	t.Helper()
	_, err := conformance.Build(t.Context(), Entries()[0], inputWithMethod(method, g))
	refusal, ok := errors.AsType[*construct.Refusal](err)
	if !ok {
		t.Fatalf("error = %v, want a refusal", err)
	}
	return refusal
}

func maxMinRatio(values []float64) float64 { return slices.Max(values) / slices.Min(values) }

func TestRegularSolidsHaveEqualEdgesAndRadii(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	solids := []string{"tetrahedron", "cube", "octahedron", "icosahedron", "dodecahedron", "c60", "prism:7"}
	for _, name := range solids {
		for range 2 {
			g := generateShuffled(t, name, rng)
			positions := toVecs(buildValid(t, construct.Auto, g).Drawing.Positions())
			var lengths, radii []float64
			for _, e := range g.Edges() {
				lengths = append(lengths, r3.Norm(r3.Sub(positions[e.Source], positions[e.Target])))
				radii = append(radii, r3.Norm(r3.Sub(positions[e.Source], centroid(positions))))
			}
			if maxMinRatio(lengths) > 1.021 || maxMinRatio(radii) > 1.021 {
				t.Errorf("%s: edge length ratio %.3f, radius ratio %.3f; want at most 1.021", name,
					maxMinRatio(lengths), maxMinRatio(radii))
			}
		}
	}
}

func TestKoebeEdgesAreTangentToUnitSphere(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, family := range families {
		pm := embedGraph(t, family.sample(t, 20, rng))
		positions, err := computeKoebePositions(t.Context(), pm, rng.IntN(pm.edgeCount()))
		if err != nil {
			t.Fatal(err)
		}
		for edge := range pm.edgeCount() {
			u, v := pm.endpoints(edge)
			distance := r3.Norm(r3.Cross(positions[u], r3.Unit(r3.Sub(positions[v], positions[u]))))
			if tangent := math.Abs(distance-1) < 1e-6; !tangent {
				t.Fatalf("%s: edge %d is at distance %v from the origin, want 1", family.name, edge, distance)
			}
		}
	}
}

func TestRoundingDrawsEveryFamily(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, family := range families {
		result := buildValid(t, methodRound, family.sample(t, 50, rng))
		if size := result.Drawing.Size(); size.AspectRatio() > 5 || reportedDistortion(result) > 10 {
			t.Errorf("%s: box %v, distortion %v%%; want aspect ratio ≤ 5 and distortion ≤ 10%%", family.name, size,
				reportedDistortion(result))
		}
	}
}

func TestLiftingDrawsEveryFamily(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	samples := []*model.Graph{
		generateShuffled(t, "cube", rng), generateShuffled(t, "dodecahedron", rng), generateShuffled(t, "prism:6", rng),
	}
	for _, family := range families {
		samples = append(samples, family.sample(t, 10, rng))
	}
	for _, g := range samples {
		d := buildValid(t, methodLift, g).Drawing
		if err := oracle.CheckClaims(d); err != nil || d.Size().AspectRatio() > 3 {
			t.Errorf("edges %v: box %v, oracle error %v; want aspect ratio ≤ 3 and no error", g.Edges(), d.Size(), err)
		}
	}
}

func TestRefusalsReportReasonAndWitness(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	cubes := gen.Union(generateShuffled(t, "cube", rng), generateShuffled(t, "cube", rng))
	withExtraEdges := func(extra ...model.Edge) *model.Graph { return cubes.WithEdges(append(extra, cubes.Edges()...)) }
	bridge := model.Edge{Source: 0, Target: 8}
	for _, c := range []struct {
		g        *model.Graph
		method   string
		reason   string
		vertices int
	}{
		{cubes, construct.Auto, "no path leads from 8 vertices", 8},
		{withExtraEdges(bridge), construct.Auto, "removing vertex ", 1},
		{
			withExtraEdges(bridge, model.Edge{Source: cubes.Neighbours(0)[0], Target: cubes.Neighbours(8)[0]}),
			construct.Auto, "removing vertices ", 2,
		},
		{generateShuffled(t, "petersen", rng), construct.Auto, "K_3,3", 6},
		{generateShuffled(t, "cycle:3", rng), construct.Auto, "at least 4 vertices", 0},
		{generateShuffled(t, "c60", rng), methodLift, "would pass 2^60: the lift of Tutte's drawing needs", 0},
		{
			generateShuffled(t, "nested-triangles:60", rng), construct.Auto,
			"would pass 2^60: the round solid has folds", 0,
		},
		{generateShuffled(t, "prism:700", rng), construct.Auto, "too costly to keep within 2^60", 0},
		{generateShuffled(t, "wheel:10000", rng), construct.Auto, "too large", 0},
	} {
		got := expectRefusal(t, c.method, c.g)
		if !strings.Contains(got.Reason, c.reason) || len(got.Vertices) != c.vertices {
			t.Errorf("want %q with %d vertices, got %+v", c.reason, c.vertices, got)
		}
	}
}

func TestEachStageCanBeCancelled(t *testing.T) {
	g := generateShuffled(t, "prism:12", rand.New(rand.NewPCG(6, 6)))
	for stage, method := range map[string]string{
		"Packing": methodRound, "Rounding": methodRound, "Lifting": methodLift,
	} {
		ctx, cancel := context.WithCancel(t.Context())
		in := inputWithMethod(method, g)
		in.OnProgress = func(p construct.Progress) {
			if strings.HasPrefix(p.Text, stage) {
				cancel()
			}
		}
		if _, err := conformance.Build(ctx, Entries()[0], in); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: error = %v, want context.Canceled", stage, err)
		}
		cancel()
	}
}
