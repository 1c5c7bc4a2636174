package polyhedron

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/algos/internal/witness"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

// graphFamily generates polyhedral graphs of about n vertices.
type graphFamily struct {
	name     string
	generate func(t testing.TB, n int, rng *rand.Rand) *model.Graph
}

func (f graphFamily) sample(t testing.TB, n int, rng *rand.Rand) *model.Graph {
	return gen.Shuffle(f.generate(t, n, rng), rng)
}

var (
	delaunay   = generatorFamily("triangulation", 1)
	apollonian = generatorFamily("apollonian", 1)
	flipped    = graphFamily{"flipped", randomTriangulation}
	families   = []graphFamily{
		delaunay, flipped, apollonian, dualFamily(delaunay), dualFamily(flipped), dualFamily(apollonian),
		generatorFamily("prism", 2), generatorFamily("wheel", 1), generatorFamily("halin", 1), mixedFaceFamily(10),
		mixedFaceFamily(25), mixedFaceFamily(40),
	}
)

func generateShuffled(t testing.TB, name string, rng *rand.Rand) *model.Graph {
	return gen.Shuffle(corpus.FamilyGraph(t, name, rng.Uint64()), rng)
}

func generatorFamily(name string, verticesPerUnit int) graphFamily {
	return graphFamily{name, func(t testing.TB, n int, rng *rand.Rand) *model.Graph {
		return generateShuffled(t, fmt.Sprint(name, ":", n/verticesPerUnit), rng)
	}}
}

func embedGraph(t testing.TB, g *model.Graph) *planarMap {
	e, err := planarity.Embed(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	return newPlanarMap(e)
}

func dualFamily(primal graphFamily) graphFamily {
	return graphFamily{primal.name + "-dual", func(t testing.TB, n int, rng *rand.Rand) *model.Graph {
		return embedGraph(t, primal.generate(t, n/2+2, rng)).dual().toGraph()
	}}
}

// randomTriangulation returns a nearly uniform random triangulation, by random edge flips.
func randomTriangulation(t testing.TB, n int, rng *rand.Rand) *model.Graph {
	pm := embedGraph(t, delaunay.generate(t, n, rng))
	oppositeVertex, edges := map[[2]int]int{}, slices.Clone(pm.toGraph().Edges())
	addTriangle := func(a, b, c int) {
		oppositeVertex[[2]int{a, b}], oppositeVertex[[2]int{b, c}], oppositeVertex[[2]int{c, a}] = c, a, b
	}
	for f := range pm.faceDarts {
		addTriangle(pm.faceVertices(f)[0], pm.faceVertices(f)[1], pm.faceVertices(f)[2])
	}
	for range 100 * n {
		e := &edges[rng.IntN(len(edges))]
		forward, backward := [2]int{e.Source, e.Target}, [2]int{e.Target, e.Source}
		a, b := oppositeVertex[forward], oppositeVertex[backward]
		if _, adjacent := oppositeVertex[[2]int{a, b}]; !adjacent {
			delete(oppositeVertex, forward)
			delete(oppositeVertex, backward)
			addTriangle(a, e.Source, b)
			addTriangle(b, e.Target, a)
			e.Source, e.Target = a, b
		}
	}
	return model.NewGraph(n, edges)
}

// mixedFaceFamily returns the family of 3-connected graphs made by deleting up to percent of a triangulation's edges.
func mixedFaceFamily(percent int) graphFamily {
	return graphFamily{fmt.Sprint("mixed-", percent), func(t testing.TB, n int, rng *rand.Rand) *model.Graph {
		g := gen.Shuffle(randomTriangulation(t, n, rng), rng)
		targetSize := g.Size() * (100 - percent) / 100
		for i := g.Size() - 1; i >= 0 && g.Size() > targetSize; i-- {
			reduced := g.WithEdges(slices.Delete(slices.Clone(g.Edges()), i, i+1))
			if witness.CheckConnectivity(t.Context(), reduced, 3) == nil {
				g = reduced
			}
		}
		return g
	}}
}

// reportedDistortion returns the "distortion" fact of result as a percentage, or +Inf for a lift, which has none.
func reportedDistortion(result *construct.Result) float64 {
	for _, fact := range result.Facts {
		value, err := strconv.ParseFloat(strings.TrimSuffix(fact.Value, "%"), 64)
		if fact.Name == "distortion" && err == nil {
			return value
		}
	}
	return math.Inf(1)
}
