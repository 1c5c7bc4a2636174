package intersect_test

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"grid3d/algos/verify/internal/intersect"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

// fixture is a drawing whose vertices are the sites, and whose edges and boxes are the parts.
type fixture struct{ *model.Drawing }

func (f fixture) addSite(p model.Point) int {
	f.Vertices = append(f.Vertices, model.Vertex{At: p})
	return len(f.Vertices) - 1
}

func (f fixture) addSegment(a, b int) {
	f.Edges = append(f.Edges, model.Route{Edge: model.Edge{Source: a, Target: b}})
}

// toShapes returns the parts, edges before boxes, and the part index of each box vertex.
func (f fixture) toShapes() (shapes intersect.Shapes, partOfBox map[int]int32) {
	shapes.Sites, partOfBox = f.Positions(), map[int]int32{}
	for _, e := range f.Edges {
		shapes.Parts = append(shapes.Parts, intersect.Part{A: int32(e.Source), B: int32(e.Target)})
	}
	for v, vertex := range f.Vertices {
		if vertex.To != nil {
			corner := int32(len(shapes.Sites))
			partOfBox[v] = int32(len(shapes.Parts))
			shapes.Sites = append(shapes.Sites, vertex.Box().Min, vertex.Box().Max)
			shapes.Parts = append(shapes.Parts, intersect.Part{A: corner, B: corner + 1, IsBox: true})
		}
	}
	return shapes, partOfBox
}

func (f fixture) expectedPairs() (pairs []intersect.Pair) {
	_, partOfBox := f.toShapes()
	for _, fault := range oracle.FindFaults(f.Drawing) {
		var parts []int32
		for _, e := range fault.Edges {
			parts = append(parts, int32(e))
		}
		for _, v := range fault.Vertices {
			if part, ok := partOfBox[v]; ok {
				parts = append(parts, part)
			}
		}
		if len(parts) == 2 && fault.Kind != oracle.DetachedEnd {
			pairs = append(pairs, intersect.Pair(parts))
		}
	}
	return sortPairs(pairs)
}

func sortPairs(pairs []intersect.Pair) []intersect.Pair {
	slices.SortFunc(pairs, func(p, q intersect.Pair) int { return slices.Compare(p[:], q[:]) })
	return pairs
}

func collectPairs(search func(onPairs func([]intersect.Pair))) (pairs []intersect.Pair) {
	var mutex sync.Mutex
	search(func(batch []intersect.Pair) {
		mutex.Lock()
		defer mutex.Unlock()
		pairs = append(pairs, batch...)
	})
	return sortPairs(pairs)
}

// randomFixture returns random segments, points and boxes on a small grid. In a third of the fixtures most segments
// share one site.
func randomFixture(rng *rand.Rand) fixture {
	f := fixture{&model.Drawing{}}
	size := model.Point{1 + rng.Int64N(5), 1 + rng.Int64N(5), 1 + rng.Int64N(12)}
	point := func() model.Point { return model.Point{rng.Int64N(size[0]), rng.Int64N(size[1]), rng.Int64N(size[2])} }
	for range 1 + rng.IntN(25) {
		if p := point(); !slices.Contains(f.Positions(), p) {
			f.addSite(p)
		}
	}
	sites, hasCommonSite := len(f.Vertices), rng.IntN(3) == 0
	for range rng.IntN(35) {
		a := rng.IntN(sites)
		if hasCommonSite && rng.IntN(4) > 0 {
			a = 0
		}
		f.addSegment(a, rng.IntN(sites))
	}
	for range rng.IntN(2) * sites {
		point := rng.IntN(sites)
		f.addSegment(point, point)
	}
	for vertical := rng.IntN(2) == 0; rng.IntN(2) == 0; {
		from, to := point(), point()
		if vertical {
			to[model.X], to[model.Y] = from[model.X], from[model.Y]
		}
		f.Vertices[f.addSite(from)].To = &to
	}
	return f
}

// axisParallelFixture returns a randomFixture with only points and axis-parallel segments.
func axisParallelFixture(rng *rand.Rand) fixture {
	f := randomFixture(rng)
	isOblique := func(p, q model.Point) bool {
		return p[0] != q[0] && (p[1] != q[1] || p[2] != q[2]) || p[1] != q[1] && p[2] != q[2]
	}
	sites := slices.IndexFunc(append(f.Vertices, model.Vertex{To: &model.Point{}}), func(v model.Vertex) bool {
		return v.To != nil
	})
	for range 100 {
		f.addSegment(rng.IntN(sites), rng.IntN(sites))
	}
	f.Edges = slices.DeleteFunc(f.Edges, func(e model.Route) bool {
		return isOblique(f.Vertices[e.Source].At, f.Vertices[e.Target].At)
	})
	f.Vertices = slices.DeleteFunc(f.Vertices, func(v model.Vertex) bool {
		return v.To != nil && isOblique(v.At, *v.To)
	})
	return f
}

// shearedFixture returns a randomFixture without boxes, sheared so that its sites lie near a diagonal.
func shearedFixture(rng *rand.Rand) fixture {
	f := randomFixture(rng)
	f.Vertices = slices.DeleteFunc(f.Vertices, func(v model.Vertex) bool { return v.To != nil })
	for p := range f.Points() {
		*p = model.Point{p[0], p[1] + 9*p[0], p[2] - 40*p[0] + 17*p[1]}
	}
	return f
}

// ladderFixture returns long, oblique, nearly parallel segments in one plane, and up to 3 random segments.
func ladderFixture(rng *rand.Rand) fixture {
	f := fixture{&model.Drawing{}}
	const rowCount = 40
	offset := model.Point{3, rng.Int64N(2) * 3, 90}
	for z := range int64(rowCount) {
		f.addSite(model.Point{0, 0, z})
		f.addSite(model.Point{0, 0, z}.Add(offset))
	}
	for left, right := 0, 0; max(left, right) < rowCount; left, right = left+rng.IntN(2), right+rng.IntN(2) {
		f.addSegment(2*left, 2*right+1)
	}
	for range rng.IntN(4) {
		f.addSegment(rng.IntN(2*rowCount), rng.IntN(2*rowCount))
	}
	rng.Shuffle(len(f.Edges), func(i, j int) { f.Edges[i], f.Edges[j] = f.Edges[j], f.Edges[i] })
	return f
}

func TestEverySearchAgreesWithOracle(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	generators := []func(*rand.Rand) fixture{randomFixture, randomFixture, axisParallelFixture, shearedFixture}
	bundleRunCount := 0
	for iteration := range 300 {
		f := generators[iteration%len(generators)](rng)
		if iteration%16 == 0 {
			f = ladderFixture(rng)
		}
		want := f.expectedPairs()
		assertPairs := func(name string, got, want []intersect.Pair) {
			if !slices.Equal(got, want) {
				t.Fatalf("iteration %d, %s: got %v\nwant %v\nin %+v", iteration, name, got, want, f.Drawing)
			}
		}
		for _, scaled := range []fixture{f, {oracle.ScaleRandomly(rng, f.Drawing)}} {
			shapes, _ := scaled.toShapes()
			for _, leafSize := range []int{1, 4, 1000} {
				assertPairs("cells", collectPairs(func(onPairs func([]intersect.Pair)) {
					intersect.SearchCells(t.Context(), shapes, leafSize, onPairs)
				}), want)
			}
			for axis := range 3 {
				var ran bool
				got := collectPairs(func(onPairs func([]intersect.Pair)) {
					ran = intersect.SearchBundles(t.Context(), shapes, axis, onPairs)
				})
				if ran {
					assertPairs("bundles", got, want)
					bundleRunCount++
				}
			}
			for i := range shapes.Parts {
				shapes.Parts[i].Verified = rng.IntN(4) > 0
			}
			unverified := slices.DeleteFunc(slices.Clone(want), func(p intersect.Pair) bool {
				return shapes.Parts[p[0]].Verified && shapes.Parts[p[1]].Verified
			})
			assertPairs("verified", collectPairs(func(onPairs func([]intersect.Pair)) {
				intersect.SearchCells(t.Context(), shapes, 1, onPairs)
			}), unverified)
		}
	}
	if bundleRunCount < 300 {
		t.Errorf("the bundle search ran %d times, want at least 300", bundleRunCount)
	}
}

// The oracle is too slow for inputs large enough to be split many times and searched in parallel. The reference here is
// the search of a single cell, which TestEverySearchAgreesWithOracle covers.
func TestLargeSearchesAgreeWithSingleCellSearch(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 2))
	for iteration := range 8 {
		f, sites := fixture{&model.Drawing{}}, intersect.NewPointIndex(0)
		size := []model.Point{{12, 12, 12}, {3, 3, 3000}, {2, 300, 300}, {1, 2000, 2000}}[iteration%4]
		for range 1500 {
			p := model.Point{rng.Int64N(size[0]), rng.Int64N(size[1]), rng.Int64N(size[2])}
			if iteration >= 4 {
				p[model.Z] += 5 * p[model.Y]
			}
			sites.Add(p)
		}
		for _, p := range slices.SortedFunc(slices.Values(sites.Points), func(p, q model.Point) int {
			return int(p[2] - q[2])
		}) {
			f.addSite(p)
		}
		for n, maxSpan := len(f.Vertices), 10+rng.IntN(150); len(f.Edges) < 2100; {
			a := rng.IntN(n)
			f.addSegment(a, min(a+rng.IntN(maxSpan), n-1))
		}
		shapes, _ := f.toShapes()
		want := collectPairs(func(onPairs func([]intersect.Pair)) {
			intersect.SearchCells(t.Context(), shapes, 1<<20, onPairs)
		})
		for _, scaled := range []fixture{f, {oracle.ScaleRandomly(rng, f.Drawing)}} {
			shapes, _ := scaled.toShapes()
			got := collectPairs(func(onPairs func([]intersect.Pair)) {
				if err := intersect.Find(t.Context(), shapes, onPairs, func(float64) {}); err != nil {
					t.Error(err)
				}
			})
			if !slices.Equal(got, want) {
				t.Fatalf("iteration %d: got %d pairs, want %d", iteration, len(got), len(want))
			}
		}
	}
}
