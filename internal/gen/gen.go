// Package gen builds the graph families that an input such as "gen:grid:5x5" names.
// Vertices have the ids "0", "1", …, and the same name and seed always give the same graph.
package gen

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/internal/limits"
	"grid3d/model"
)

// Prefix starts every input that names a family.
const Prefix = "gen:"

// Family is a class of graphs that is generated from a few integer parameters.
type Family struct {
	Name           string
	argumentSyntax string // such as ":AxB[xC]"; brackets mark an optional argument, and an ellipsis allows any count
	Description    string
	Parameters     []Parameter

	// computeSize validates args and returns the graph's size, before anything is allocated. If the number of edges is
	// random it returns the minimum; such a family is too sparse to reach limits.MaxEdges.
	computeSize func(args []float64) (vertices, edges float64, err error)
	buildEdges  func(args []int, g *generator) []model.Edge
}

// Parameter is one parameter of a family, with the range that a slider should offer.
type Parameter struct {
	Name              string
	Min, Default, Max int
}

// Syntax returns the pattern of the family's specs, such as "gen:grid:AxB[xC]".
func (f Family) Syntax() string { return Prefix + f.Name + f.argumentSyntax }

// Families returns the families in the order in which help should show them.
func Families() []Family { return slices.Clone(families) }

// Graph builds the graph that spec names. Only the random families use the seed.
func Graph(spec string, seed uint64) (*model.Graph, error) {
	return Generate(context.Background(), spec, seed, nil)
}

// SizeCheck returns an error if a graph with vertexCount vertices and at least edgeCount edges must not be generated.
type SizeCheck = func(vertexCount, edgeCount int) error

// maxUncheckedElements is the number of vertices plus edges up to which a graph is cheap to generate.
const maxUncheckedElements = 1_000_000

// Generate is like Graph, but stops when ctx is done. Before it allocates a graph with more than maxUncheckedElements
// vertices and edges it calls checkSize, which may be nil, and returns its error unchanged.
func Generate(ctx context.Context, spec string, seed uint64, checkSize SizeCheck) (*model.Graph, error) {
	family, args, err := parseSpec(spec)
	var n, m int
	if err == nil {
		n, m, err = family.validateSize(args)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", spec, err)
	}
	if checkSize != nil && n+m > maxUncheckedElements {
		if err := checkSize(n, m); err != nil {
			return nil, err
		}
	}
	return budget.Await(ctx, n+m, func() (*model.Graph, error) { return family.buildGraph(ctx, args, n, m, seed) })
}

func parseSpec(spec string) (family Family, args []float64, err error) {
	name, arguments, _ := strings.Cut(strings.ToLower(strings.TrimPrefix(spec, Prefix)), ":")
	var names []string
	for _, f := range families {
		if f.Name == name {
			if args, err = f.parseArguments(arguments); err != nil {
				err = fmt.Errorf("%w; write %s", err, f.Syntax())
			}
			return f, args, err
		}
		names = append(names, f.Name)
	}
	return Family{}, nil, fmt.Errorf("no family is called %q; %s",
		name, english.SuggestNames(name, names, "'grid3d help families' lists them all"))
}

func (f Family) validateSize(requested []float64) (vertexCount, edgeCount int, err error) {
	vertices, edges, err := f.computeSize(requested)
	if err != nil {
		return 0, 0, fmt.Errorf("%w in %s", err, f.Syntax())
	}
	if err := limits.CheckGraphSize(vertices, edges); err != nil || vertices == 0 {
		return 0, 0, err
	}
	return int(vertices), int(edges), nil
}

func (f Family) buildGraph(ctx context.Context, requested []float64, n, m int, seed uint64) (*model.Graph, error) {
	if n == 0 {
		return model.NewGraph(0, nil), nil
	}
	args := make([]int, len(requested))
	for i, number := range requested {
		args[i] = int(min(number, limits.MaxEdges))
	}
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), ctx: ctx, buffer: make([]model.Edge, 0, m)}
	if edges := f.buildEdges(args, g); !g.isCancelled {
		return model.NewGraph(n, edges), nil
	}
	return nil, budget.Poll(ctx)
}

// pollInterval is the number of iterations of a generator between two checks of its context.
const pollInterval = 1 << 12

// generator is the state of one call of Family.buildEdges. It may be nil for a small deterministic graph.
type generator struct {
	*rand.Rand
	ctx            context.Context
	buffer         []model.Edge
	iterationCount int
	isCancelled    bool
}

// canContinue counts one iteration, and reports whether the context is not known to be done.
func (g *generator) canContinue() bool {
	if g == nil {
		return true
	}
	if g.iterationCount++; g.iterationCount%pollInterval == 0 {
		g.isCancelled = budget.Poll(g.ctx) != nil
	}
	return !g.isCancelled
}

// takeBuffer returns an empty list. At the first call it has the capacity for the edges of the graph.
func (g *generator) takeBuffer() (buffer []model.Edge) {
	if g != nil {
		buffer, g.buffer = g.buffer, nil
	}
	return buffer
}

func (f Family) parseArguments(arguments string) ([]float64, error) {
	var args []float64
	if arguments != "" {
		for field := range strings.SplitSeq(strings.NewReplacer("x", ":", "×", ":").Replace(arguments), ":") {
			if field == "" || strings.Trim(field, "0123456789") != "" {
				return nil, fmt.Errorf("%q is not a whole number of 0 or more", field)
			}
			number, err := strconv.ParseFloat(field, 64)
			if err != nil || number > 1e30 {
				return nil, errors.New("a number is too large: the limit is 1e30")
			}
			args = append(args, number)
		}
	}
	minCount, maxCount := len(f.Parameters)-strings.Count(f.argumentSyntax, "["), len(f.Parameters)
	if strings.HasSuffix(f.argumentSyntax, "…") {
		minCount, maxCount = 1, math.MaxInt
	}
	switch {
	case len(args) < minCount:
		return nil, errors.New("a number is missing")
	case len(args) > maxCount:
		return nil, errors.New("there are too many numbers")
	}
	return args, nil
}

func newEdge(u, v int) model.Edge { return model.Edge{Source: u, Target: v} }

// Shuffle returns g with its vertices renumbered, its edges reordered and its undirected edges reversed at random. The
// ids are "0", "1", … in the new order, so the result does not reveal how g was built. Labels are dropped.
func Shuffle(g *model.Graph, rng *rand.Rand) *model.Graph {
	newIndex := rng.Perm(g.Order())
	edges := make([]model.Edge, g.Size())
	for i, position := range rng.Perm(g.Size()) {
		e := g.Edges()[i]
		e.Source, e.Target = newIndex[e.Source], newIndex[e.Target]
		if e.Direction == model.Undirected && rng.IntN(2) == 0 {
			e.Source, e.Target = e.Target, e.Source
		}
		edges[position] = e
	}
	return model.NewGraph(g.Order(), edges)
}

// Union returns the disjoint union of the graphs, with the ids "0", "1", … in order. Labels are dropped.
func Union(graphs ...*model.Graph) *model.Graph {
	var edges []model.Edge
	n := 0
	for _, g := range graphs {
		for _, e := range g.Edges() {
			edges = append(edges, model.Edge{Source: n + e.Source, Target: n + e.Target, Direction: e.Direction})
		}
		n += g.Order()
	}
	return model.NewGraph(n, edges)
}
