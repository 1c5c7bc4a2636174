package sat

import (
	"context"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"testing"
	"time"
)

// forEachSolver runs test with CaDiCaL, if it is installed, and with an empty PATH, which selects gophersat.
func forEachSolver(t *testing.T, test func(*testing.T)) {
	t.Run("cadical", func(t *testing.T) {
		if findCadical() == "" {
			t.Skip("cadical is not installed")
		}
		test(t)
	})
	t.Run("gophersat", func(t *testing.T) {
		t.Setenv("PATH", t.TempDir())
		test(t)
	})
}

func TestSolveAgreesWithTruthTable(t *testing.T) { forEachSolver(t, checkTruthTables) }

func checkTruthTables(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 40 {
		var f Formula
		n := 1 + rng.IntN(7)
		for range n {
			f.NewVariable()
		}
		clauses := make([][]Literal, rng.IntN(4*n))
		for i := range clauses {
			for range 1 + rng.IntN(4) {
				clauses[i] = append(clauses[i], Literal(rng.IntN(2*n+1)-n))
			}
			f.AddClause(clauses[i]...)
		}
		satisfies := func(a Assignment) bool {
			return !slices.ContainsFunc(clauses, func(c []Literal) bool { return !slices.ContainsFunc(c, a.IsTrue) })
		}
		want := false
		for bits := range 1 << n {
			a := make(Assignment, n)
			for v := range a {
				a[v] = bits>>v&1 == 1
			}
			want = want || satisfies(a)
		}
		a, got, err := Solve(t.Context(), &f, round%2)
		if err != nil || got != want || got && !satisfies(a) {
			t.Fatalf("%v: got %v, %v, %v; want %v", clauses, a, got, err, want)
		}
	}
}

// newPigeonholeFormula returns an unsatisfiable formula, which takes a solver years if holeCount is 20.
func newPigeonholeFormula(holeCount int) *Formula {
	var f Formula
	inHole := make([][]Literal, holeCount+1)
	for p := range inHole {
		for h := range holeCount {
			inHole[p] = append(inHole[p], f.NewVariable())
			for _, other := range inHole[:p] {
				f.AddNegatedClause(inHole[p][h], other[h])
			}
		}
		f.AddClause(inHole[p]...)
	}
	return &f
}

func TestSolveRefutesPigeonholeFormula(t *testing.T) {
	forEachSolver(t, func(t *testing.T) {
		if _, ok, err := Solve(t.Context(), newPigeonholeFormula(5), 0); ok || err != nil {
			t.Fatalf("satisfiable = %v, err = %v; want false, nil", ok, err)
		}
	})
}

// Solve waits for its child, so its return shows that the child has exited.
func TestSolveKillsChildWhenCancelled(t *testing.T) {
	forEachSolver(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		if _, _, err := Solve(ctx, newPigeonholeFormula(20), 0); !errors.Is(err, context.DeadlineExceeded) {
			t.Fatalf("err = %v, want context.DeadlineExceeded", err)
		}
	})
}

func TestChildIgnoresInterruptAndExitsOnEOF(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent an interrupt")
	}
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	child, err := newChildCommand(t.Context())
	must(err)
	input, err := child.StdinPipe()
	must(err)
	must(child.Start())
	f := newPigeonholeFormula(20)
	must(binary.Write(input, binary.LittleEndian, requestHeader{int64(f.variableCount), int64(len(f.clauses))}))
	// The data exceeds the pipe's buffer, so the child is running when Write returns.
	_, err = input.Write(append(f.clauses, make([]byte, 4<<20)...))
	must(err)
	must(child.Process.Signal(os.Interrupt))
	must(input.Close())
	if err := child.Wait(); child.ProcessState.ExitCode() != 2 {
		t.Fatalf("the child exited with %v, want exit code 2", err)
	}
}
