package sat

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// installMockSolver puts a shell script named cadical first on the PATH, and returns its path.
func installMockSolver(t *testing.T, script string) string {
	path := filepath.Join(t.TempDir(), "cadical")
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+script+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", filepath.Dir(path)+":"+os.Getenv("PATH"))
	return path
}

func TestSolveReportsFaultySolver(t *testing.T) {
	for script, want := range map[string]string{
		"kill -KILL $$":                                 "signal: killed",
		"echo out of memory >&2; exit 1":                "out of memory",
		"echo hello":                                    "expected a result line",
		"exec yes":                                      "broken pipe",
		"echo s SATISFIABLE; echo v 1; exit 10":         "truncated",
		"echo s SATISFIABLE; echo v -1 0; exit 10":      "does not satisfy clause 1",
		"echo s SATISFIABLE; echo v 1 7 0; exit 10":     "out of range",
		"echo s UNSATISFIABLE":                          "exit status is 0",
		"cat >/dev/null; echo s UNSATISFIABLE; exit 20": "test formula",
	} {
		t.Run(want, func(t *testing.T) {
			installMockSolver(t, script)
			var f Formula
			f.AddClause(f.NewVariable())
			if _, ok, err := Solve(t.Context(), &f, 0); ok || err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("satisfiable = %v, err = %v", ok, err)
			}
		})
	}
}

func waitUntil(t *testing.T, description string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !condition(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("timeout waiting until " + description)
		}
	}
}

// checkSolverExits waits for the mock at path to write a process id, calls stop, and waits for that process to exit.
func checkSolverExits(t *testing.T, path string, stop func()) {
	var pid []byte
	waitUntil(t, "the solver starts", func() bool {
		pid, _ = os.ReadFile(path + ".pid")
		return len(pid) > 0
	})
	stop()
	waitUntil(t, "the solver exits", func() bool {
		stat, err := os.ReadFile(fmt.Sprintf("/proc/%s/stat", strings.TrimSpace(string(pid))))
		return err != nil || strings.Contains(string(stat), ") Z ")
	})
}

func TestCancellationKillsSolverBehindWrapperScript(t *testing.T) {
	path := installMockSolver(t, `sleep 100 & echo $! >"$0.pid"; wait`)
	ctx, cancel := context.WithCancel(t.Context())
	result := make(chan error, 1)
	go func() {
		_, _, err := Solve(ctx, newPigeonholeFormula(40), 0) // it exceeds the pipe's buffer, and is never read
		result <- err
	}()
	checkSolverExits(t, path, cancel)
	if err := <-result; !errors.Is(err, context.Canceled) {
		t.Errorf("err = %v, want context.Canceled", err)
	}
}

func TestSolverDiesWithParent(t *testing.T) {
	const parentVariable = "GRID3D_TEST_SOLVER_PARENT"
	if os.Getenv(parentVariable) != "" {
		_, _, err := Solve(t.Context(), newPigeonholeFormula(2), 0)
		t.Fatalf("Solve returned %v before the parent was killed", err)
	}
	path := installMockSolver(t, `echo $$ >"$0.pid"; exec sleep 100`)
	t.Setenv(parentVariable, "1")
	parent := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	if err := parent.Start(); err != nil {
		t.Fatal(err)
	}
	checkSolverExits(t, path, func() {
		_ = parent.Process.Kill()
		_ = parent.Wait()
	})
}
