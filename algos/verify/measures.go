package verify

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/volumebound"
	"grid3d/internal/budget"
	"grid3d/internal/exact"
	"grid3d/model"
)

// Measures are the metrics by which drawings are compared.
type Measures struct {
	Box         model.Size // grid points along each side of the bounding box
	Volume      *big.Int   // grid points in the bounding box
	AspectRatio float64    // the longest side divided by the shortest
	Bends       int        // the total over all edges
	MaxBends    int        // the maximum on one edge
	Tracks      int        // the number of tracks with at least one vertex
	// LowerBound bounds the volume of every crossing-free drawing of the graph or, if this drawing has straight edges
	// and point vertices, of every such drawing. docs/verifier.md lists the arguments.
	LowerBound int
}

// Measure returns the measures of d, valid or not, in near-linear time.
func Measure(d *model.Drawing) Measures {
	size := d.Size()
	m := Measures{Box: size, Volume: size.Volume(), AspectRatio: size.AspectRatio()}
	for i := range d.Edges {
		bends := len(d.Edges[i].Bends)
		m.Bends += bends
		m.MaxBends = max(m.MaxBends, bends)
	}
	usedTracks := map[int]bool{}
	for i := range d.Vertices {
		if track := d.Vertices[i].Track; track != model.None {
			usedTracks[track] = true
		}
	}
	m.Tracks, m.LowerBound = len(usedTracks), computeLowerBound(d, m.Bends > 0)
	return m
}

// maxAnalysedItems is the number of vertices plus edges above which the lower bound uses only their counts, because the
// viewer measures a drawing after every edit.
const maxAnalysedItems = 50_000

func computeLowerBound(d *model.Drawing, hasBends bool) int {
	n := len(d.Vertices)
	if n == 0 {
		return 0
	}
	c := volumebound.Constraints{VertexCount: n, EdgeCount: len(d.Edges)}
	if n+len(d.Edges) <= maxAnalysedItems {
		c = volumebound.New(buildGraph(d), maxAnalysedItems)
	}
	if hasBends || slices.ContainsFunc(d.Vertices, func(v model.Vertex) bool { return v.Box().Min != v.Box().Max }) {
		c.CliqueSize = 0
	}
	return c.FindMinBox(nil).Volume()
}

// buildGraph returns the simple graph of d, without the edges whose ends are out of range.
func buildGraph(d *model.Drawing) *model.Graph {
	edges := make([]model.Edge, 0, len(d.Edges))
	for _, e := range d.Edges {
		if min(e.Source, e.Target) >= 0 && max(e.Source, e.Target) < len(d.Vertices) {
			edges = append(edges, e.Edge)
		}
	}
	return model.NewGraph(len(d.Vertices), edges)
}

// Legibility holds the scale-invariant metrics of a drawing's readability.
type Legibility struct {
	// Stress is 1 − (Σr)² / (N·Σr²) over the N connected pairs of vertices, where r is their Euclidean distance divided
	// by their graph distance. It is 0 if the two are proportional, and always below 1.
	Stress float64
	// Sampled reports that the graph is so large that Stress covers only the pairs with one end in a uniform sample.
	Sampled bool
	Gap     *Gap   // nil if every edge is incident with all vertices and adjacent to all edges
	Angle   *Angle // the result of AngularResolution
}

// Gap is the closest pair of an edge and a non-adjacent edge or non-incident vertex.
type Gap struct {
	RelativeDistance  float64 // their distance divided by the mean edge length
	Edge              int
	OtherEdge, Vertex int            // one of them is model.None
	Nearest           [2][3]*big.Rat // the nearest point of Edge, and of the other
}

// MeasureLegibility returns the legibility of d, which must be a drawing that Check accepts. A box vertex is
// represented by its centre for the stress and by its sides for the gap. Sparse drawings take about m log m time, and
// dense ones up to quadratic time.
func MeasureLegibility(ctx context.Context, d *model.Drawing) (Legibility, error) {
	return (&LegibilityMeter{isSingleUse: true}).Measure(ctx, d)
}

// LegibilityMeter measures several drawings of one graph, and computes the graph's distances only once. The zero value
// is ready to use, by one goroutine at a time.
type LegibilityMeter struct {
	isSingleUse bool
	graph       *model.Graph
	sources     []int
	distances   [][]int32 // for a prefix of sources, by vertex; 0 if it is not reached
}

// Measure is like [MeasureLegibility].
func (m *LegibilityMeter) Measure(ctx context.Context, d *model.Drawing) (l Legibility, err error) {
	l.Stress, l.Sampled, err = m.computeStress(ctx, d)
	if err != nil {
		return l, err
	}
	l.Angle, err = AngularResolution(ctx, d)
	if err != nil {
		return l, err
	}
	l.Gap, err = findMinGap(ctx, d)
	return l, err
}

func findMinGap(ctx context.Context, d *model.Drawing) (*Gap, error) {
	if len(d.Edges) == 0 {
		return nil, nil
	}
	segments := listEdgeSegments(d)
	for v, vertex := range d.Vertices {
		for _, side := range listBoxSides(vertex.Box()) {
			segments = append(segments, elementSegment{side, model.None, [2]int32{int32(v), model.None}})
		}
	}
	edge, other, err := findClosestSegments(ctx, d, segments)
	if err != nil || edge == nil {
		return nil, err
	}
	if edge.edge == model.None {
		edge, other = other, edge
	}
	points, squared := findNearestPoints(edge.segment, other.segment)
	gap := &Gap{Edge: edge.edge, OtherEdge: other.edge, Vertex: model.None}
	gap.Nearest = [2][3]*big.Rat{points[0], points[1]}
	if other.edge == model.None {
		gap.Vertex = int(other.ends[0])
	}
	total := 0.0
	for e := range d.Edges {
		total += EdgeLength(d, e)
	}
	if rounded, _ := squared.Float64(); total > 0 {
		gap.RelativeDistance = math.Sqrt(rounded) * float64(len(d.Edges)) / total
	}
	return gap, nil
}

// listBoxSides returns the distinct sides of box, or one segment of length zero if box is a point.
func listBoxSides(box model.Box) (sides [][2]model.Point) {
	if box.Min == box.Max {
		return [][2]model.Point{{box.Min, box.Max}}
	}
	corner := func(bits int) model.Point {
		p := box.Min
		for axis := range p {
			if bits>>axis&1 == 1 {
				p[axis] = box.Max[axis]
			}
		}
		return p
	}
	for bits := range 8 {
		for axis := range 3 {
			side := [2]model.Point{corner(bits), corner(bits | 1<<axis)}
			if side[0] != side[1] && !slices.Contains(sides, side) {
				sides = append(sides, side)
			}
		}
	}
	return sides
}

// The breadth-first searches visit about maxStressSteps vertices and edges in total, but start from at least
// minStressSources vertices.
const (
	maxStressSteps   = 20_000_000
	minStressSources = 64
)

// maxCachedDistances limits the memory of a LegibilityMeter to 64 MiB.
const maxCachedDistances = 1 << 24

func (m *LegibilityMeter) computeStress(
	ctx context.Context, d *model.Drawing,
) (value float64, sampled bool, err error) {
	n, origin := len(d.Vertices), d.Box().Min
	centres := make([]r3.Vec, n)
	for v, vertex := range d.Vertices {
		box := vertex.Box()
		centres[v] = model.ToVec(box.Min.Sub(origin).Add(box.Max.Sub(origin))) // twice the centre
	}
	m.setGraph(buildGraph(d))
	var pairs, sum, squares float64
	depth, reached, buffer := graphalg.NewDepths(m.graph), make([]int, 0, n), make([]int32, n)
	for i, source := range m.sources {
		if err := budget.Poll(ctx); err != nil {
			return 0, false, err
		}
		distances := buffer
		if i < len(m.distances) {
			distances = m.distances[i]
		} else {
			clear(distances)
			reached = graphalg.BreadthFirst(m.graph, source, depth, reached[:0])
			for _, v := range reached {
				distances[v], depth[v] = int32(depth[v]), graphalg.Unreached
			}
			if !m.isSingleUse && (i+1)*n <= maxCachedDistances {
				m.distances = append(m.distances, slices.Clone(distances))
			}
		}
		from := centres[source]
		for v, distance := range distances {
			if distance > 0 {
				r := math.Sqrt(r3.Norm2(r3.Sub(centres[v], from))) / float64(distance)
				pairs, sum, squares = pairs+1, sum+r, squares+r*r
			}
		}
	}
	if squares == 0 {
		return 0, false, nil
	}
	return max(0, 1-sum*sum/(pairs*squares)), len(m.sources) < n, nil
}

// setGraph samples the sources of g and empties the cache, unless g has the adjacency lists of the current graph.
func (m *LegibilityMeter) setGraph(g *model.Graph) {
	n := g.Order()
	isSame := m.graph != nil && m.graph.Order() == n
	for v := 0; isSame && v < n; v++ {
		isSame = slices.Equal(g.Neighbours(v), m.graph.Neighbours(v))
	}
	if !isSame {
		sourceCount := min(n, max(minStressSources, maxStressSteps/(1+n+g.Size())))
		m.graph, m.sources, m.distances = g, rand.New(rand.NewPCG(1, 1)).Perm(n)[:sourceCount], nil
	}
}

// Angle is the angle between two edges where they leave a vertex.
type Angle struct {
	Degrees float64
	Vertex  int
	Edges   [2]int
}

// edgeRay is the first segment of an edge, directed away from one of its ends.
type edgeRay struct {
	edgeEnd
	direction model.Point
	edge      int
}

// AngularResolution returns the minimum angle between two edges that leave a vertex at the same point, or nil if there
// are no such edges. It takes about m log m time.
func AngularResolution(ctx context.Context, d *model.Drawing) (*Angle, error) {
	rays := listEdgeRays(d)
	var minAngle *Angle
	radians := math.Inf(1)
	var segments []clippedSegment
	for from, to := 0, 0; from < len(rays); from = to {
		// The closest directions are the closest points on the unit sphere. An angle bounds their distance from above,
		// since a chord is shorter than its arc.
		for segments = segments[:0]; to < len(rays) && rays[to].edgeEnd == rays[from].edgeEnd; to++ {
			unit, item := r3.Unit(model.ToVec(rays[to].direction)), int32(to)
			segments = append(segments, clippedSegment{a: unit, b: unit, item: item, ends: [2]int32{item, item}})
		}
		err := findClosestPair(ctx, segments, 1, func(i, k int32) float64 {
			p, q := &rays[i], &rays[k]
			if angle := angleBetween(p.direction, q.direction); angle < radians {
				edges := [2]int{min(p.edge, q.edge), max(p.edge, q.edge)}
				radians, minAngle = angle, &Angle{angle * 180 / math.Pi, p.vertex, edges}
			}
			return radians
		})
		if err != nil {
			return nil, err
		}
	}
	return minAngle, nil
}

// listEdgeRays returns both rays of every edge of positive length, sorted by vertex and then by end point.
func listEdgeRays(d *model.Drawing) []edgeRay {
	rays := make([]edgeRay, 0, 2*len(d.Edges))
	var path []model.Point
	for edge, e := range d.Edges {
		path = slices.Compact(d.AppendPath(path[:0], edge))
		if last := len(path) - 1; last > 0 {
			rays = append(rays, edgeRay{edgeEnd{e.Source, path[0]}, path[1].Sub(path[0]), edge},
				edgeRay{edgeEnd{e.Target, path[last]}, path[last-1].Sub(path[last]), edge})
		}
	}
	slices.SortFunc(rays, func(p, q edgeRay) int {
		if p.vertex != q.vertex {
			return p.vertex - q.vertex
		}
		return cmp.Or(p.point.Compare(q.point), p.edge-q.edge)
	})
	return rays
}

// angleBetween returns the angle between u and v in radians. It uses the exact cross product, and so is accurate for
// very small angles.
func angleBetween(u, v model.Point) float64 {
	var origin model.Point
	normal := r3.Vec{
		X: exact.Orientation(&origin, &u, &v, model.X),
		Y: exact.Orientation(&origin, &u, &v, model.Y),
		Z: exact.Orientation(&origin, &u, &v, model.Z),
	}
	return math.Atan2(r3.Norm(normal), r3.Dot(model.ToVec(u), model.ToVec(v)))
}
