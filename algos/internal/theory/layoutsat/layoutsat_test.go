package layoutsat

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/crillab/gophersat/solver"
	"gonum.org/v1/gonum/stat/combin"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

var allKinds = []model.LayoutKind{model.TrackKind, model.StackKind, model.QueueKind}

// violatesDefinition reports whether the last element of partOf, a prefix of a partition, violates the definition of
// the layout or a constraint, given the position of each vertex.
func violatesDefinition(p Problem, rank, partOf []int) bool {
	last, edges := len(partOf)-1, p.Graph.Edges()
	if part, isFixed := p.fixedParts()[last]; isFixed && part != partOf[last] {
		return true
	}
	for i, e := range edges {
		for j, f := range edges {
			for _, a := range []int{e.Source, e.Target} {
				for _, c := range []int{f.Source, f.Target} {
					b, d := e.Other(a), f.Other(c)
					if p.Kind == model.TrackKind {
						if max(a, b, c, d) == last && (partOf[a] == partOf[b] || partOf[a] == partOf[c] &&
							partOf[b] == partOf[d] && rank[a] < rank[c] && rank[d] < rank[b]) {
							return true
						}
					} else if max(i, j) == last && partOf[i] == partOf[j] && rank[a] < rank[c] &&
						(p.Kind == model.StackKind && rank[c] < rank[b] && rank[b] < rank[d] ||
							p.Kind == model.QueueKind && rank[c] < rank[d] && rank[d] < rank[b]) {
						return true
					}
				}
			}
		}
	}
	return p.Kind == model.TrackKind && slices.ContainsFunc(p.Constraints.Before, func(pair [2]int) bool {
		u, v := pair[0], pair[1]
		return max(u, v) == last && partOf[u] == partOf[v] && rank[u] > rank[v]
	})
}

func violatesSpineOrder(p Problem, rank []int) bool {
	return p.Kind != model.TrackKind &&
		slices.ContainsFunc(p.Constraints.Before, func(pair [2]int) bool { return rank[pair[0]] > rank[pair[1]] })
}

// hasLayout tries every vertex order and every partition into partCount parts.
func hasLayout(p Problem, partCount int) bool {
	var canExtend func(rank, partOf []int) bool
	canExtend = func(rank, partOf []int) bool {
		for part := 0; part < partCount && len(partOf) < p.elementCount(); part++ {
			if next := append(partOf, part); !violatesDefinition(p, rank, next) && canExtend(rank, next) {
				return true
			}
		}
		return len(partOf) == p.elementCount()
	}
	n := p.Graph.Order()
	return slices.ContainsFunc(combin.Permutations(n, n), func(rank []int) bool {
		return !violatesSpineOrder(p, rank) && canExtend(rank, nil)
	})
}

func checkLayout(t *testing.T, p Problem, l model.OrderedLayout) {
	t.Helper()
	rank := graphalg.Ranks(l.Order)
	isValid := len(l.Order) == p.Graph.Order() && len(l.PartOf) == p.elementCount() && !violatesSpineOrder(p, rank)
	for element := range l.PartOf {
		isValid = isValid && !violatesDefinition(p, rank, l.PartOf[:element+1])
	}
	if !isValid {
		t.Fatalf("%s of %v with %v: invalid layout %v", p.Kind, p.Graph.Edges(), p.Constraints, l)
	}
}

// newRandomProblem returns a graph of at most 5 vertices, of which many have twins, and up to 4 constraints.
func newRandomProblem(rng *rand.Rand, kind model.LayoutKind) Problem {
	n := min(2+rng.IntN(6), 5)
	edges := make([]model.Edge, rng.IntN(4*n))
	for i := range edges {
		edges[i] = model.Edge{Source: rng.IntN(n), Target: rng.IntN(n)}
	}
	p := Problem{model.NewGraph(n, edges), kind, model.LayoutConstraints{Pages: map[int]int{}, Tracks: map[int]int{}}}
	for range rng.IntN(5) {
		if rng.IntN(2) == 0 {
			p.Constraints.Before = append(p.Constraints.Before, [2]int(rng.Perm(n)))
		} else if p.elementCount() > 0 {
			p.fixedParts()[rng.IntN(p.elementCount())] = rng.IntN(2)
		}
	}
	return p
}

// solveInProcess writes e as DIMACS and solves that text, which is faster than starting a process for each formula.
func solveInProcess(t *testing.T, e *Encoding) (assignment []bool, satisfiable bool) {
	var text bytes.Buffer
	if err := e.WriteDIMACS(&text); err != nil {
		t.Fatal(err)
	}
	problem, err := solver.ParseCNF(&text)
	if err != nil {
		t.Fatal(err)
	}
	if s := solver.New(problem); s.Solve() == solver.Sat {
		return s.Model(), true
	}
	return nil, false
}

func TestFormulaIsSatisfiableExactlyIfLayoutExists(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 600 {
		p := newRandomProblem(rng, allKinds[i%3])
		for partCount, want := max(1, p.fixedPartCount()), false; !want && partCount <= 4; partCount++ {
			e, err := p.Encode(t.Context(), partCount, i%2, maxSearchClauses)
			if err != nil {
				t.Fatal(err)
			}
			assignment, got := solveInProcess(t, e)
			if want = hasLayout(p, partCount); got != want {
				t.Fatalf("%s=%d of %v with %v: satisfiable = %v", p.Kind, partCount, p.Graph.Edges(), p.Constraints,
					got)
			} else if got {
				l, err := e.Decode(assignment)
				if err != nil || l.PartCount() > partCount {
					t.Fatalf("%v on %d parts: %v", l, partCount, err)
				}
				checkLayout(t, p, l)
			}
		}
	}
}

// minimiseFromTrivialBounds starts from a part for each element, so that the solver does all the work.
func minimiseFromTrivialBounds(ctx context.Context, p Problem, onProgress func(Bounds)) (Bounds, error) {
	trivial := model.OrderedLayout{
		Order: graphalg.Identity(p.Graph.Order()), PartOf: graphalg.Identity(p.elementCount()),
	}
	return Minimise(ctx, p.Graph, p.Kind, Options{Constraints: p.Constraints},
		func(context.Context) Bounds { return Bounds{Layout: trivial} }, onProgress)
}

func TestMinimiseAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for i := range 60 {
		p := newRandomProblem(rng, allKinds[i%3])
		b, err := minimiseFromTrivialBounds(t.Context(), p, func(b Bounds) { checkLayout(t, p, b.Layout) })
		if errors.Is(err, ErrInfeasible) && !hasLayout(p, 4) {
			continue
		}
		if err != nil || b.Lower != b.Layout.PartCount() || b.Lower > 0 && hasLayout(p, b.Lower-1) {
			t.Fatalf("%s of %v with %v: %+v, %v", p.Kind, p.Graph.Edges(), p.Constraints, b, err)
		}
		checkLayout(t, p, b.Layout)
	}
}

// A long path with a dense part at one end: the core decides the counts that the dense part refutes, and no others.
func TestMinimiseSolvesCoreFirst(t *testing.T) {
	var edges []model.Edge
	for v := 1; v < 2*coreOrder; v++ {
		for u := range v {
			if v < 6 || u == v-1 {
				edges = append(edges, model.Edge{Source: u, Target: v})
			}
		}
	}
	p := Problem{Graph: model.NewGraph(2*coreOrder, edges), Kind: model.QueueKind}
	for partCount, want := range map[int]bool{2: false, 3: true} {
		for _, s := range []subproblem{p.extractCore(), {Problem: p}} {
			l, got, err := s.solve(t.Context(), query{partCount: partCount})
			if err != nil || got != want {
				t.Fatalf("%d vertices on %d queues: exists = %v, %v", s.Graph.Order(), partCount, got, err)
			} else if got {
				checkLayout(t, s.Problem, l)
			}
		}
	}
}

// The only solver hangs, so the upper bound can come only from RemovePart.
func TestMinimiseAcceptsLayoutsFromRemovePart(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "cadical"), []byte("#!/bin/sh\nexec sleep 100\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
	g := model.NewGraph(3, []model.Edge{{Source: 0, Target: 1}, {Source: 1, Target: 2}})
	initial := Bounds{Lower: 2, Layout: model.OrderedLayout{Order: []int{0, 1, 2}, PartOf: []int{0, 1, 2}}}
	want := model.OrderedLayout{Order: []int{2, 1, 0}, PartOf: []int{1, 0, 1}}
	options := Options{
		RemovePart: func(context.Context, model.OrderedLayout) (model.OrderedLayout, bool) { return want, true },
	}
	b, err := Minimise(t.Context(), g, model.TrackKind, options,
		func(context.Context) Bounds { return initial }, func(Bounds) {})
	if err != nil || !b.IsProved() || b.Note != "" {
		t.Errorf("got %+v, %v, want a proved layout such as %v", b, err, want)
	}
}

func TestCheckOfLayoutAgreesWithDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for i := range 3000 {
		p := newRandomProblem(rng, allKinds[i%3])
		l := model.OrderedLayout{Order: rng.Perm(p.Graph.Order())}
		rank := graphalg.Ranks(l.Order)
		want := !violatesSpineOrder(p, rank)
		for range p.elementCount() {
			l.PartOf = append(l.PartOf, rng.IntN(3))
			want = want && !violatesDefinition(p, rank, l.PartOf)
		}
		if got := p.isValidLayout(l); got != want {
			t.Fatalf("%s of %v with %v: isValidLayout(%v) = %v", p.Kind, p.Graph.Edges(), p.Constraints, l, got)
		}
	}
}

func TestEncodeRefusesLargeFormulaBeforeAllocating(t *testing.T) {
	g := model.NewGraph(100_000, []model.Edge{{Source: 0, Target: 1}})
	for _, kind := range allKinds {
		_, err := Problem{Graph: g, Kind: kind}.Encode(t.Context(), 1<<30, 0, maxSearchClauses)
		if !errors.Is(err, ErrTooLarge) {
			t.Errorf("%s: err = %v, want ErrTooLarge", kind, err)
		}
	}
}
