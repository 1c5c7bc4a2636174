//go:build !js

package sat

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"time"

	"grid3d/internal/satoutput"
)

// The exit statuses of the SAT competition.
const statusSatisfiable, statusUnsatisfiable = 10, 20

// cadicalOptions are by variant. Both keep the solver in its stable mode, which finds layouts several times as fast as
// the default and refutes them no slower.
var cadicalOptions = [...][]string{{"--sat"}, {"--plain", "--stabilizeonly=1", "--seed=1"}}

// findCadical returns the path of CaDiCaL, or "" if it is not on the PATH.
func findCadical() string {
	path, err := exec.LookPath("cadical")
	if err != nil {
		return ""
	}
	return path
}

// testedPaths holds the solvers that have solved the formula of testSolver.
var testedPaths sync.Map

func solveWithCadical(ctx context.Context, path string, f *Formula, variant int) (Assignment, bool, error) {
	a, satisfiable, err := runCadical(ctx, path, f, variant)
	if err == nil && !satisfiable {
		err = testSolver(ctx, path)
	}
	return a, satisfiable, err
}

// testSolver rejects a program that calls a trivial formula unsatisfiable, since that verdict has no model to check.
func testSolver(ctx context.Context, path string) error {
	if _, isTested := testedPaths.Load(path); isTested {
		return nil
	}
	var f Formula
	f.AddClause(f.NewVariable())
	_, satisfiable, err := runCadical(ctx, path, &f, 0)
	if err != nil {
		return err
	} else if !satisfiable {
		return errors.New("it reports that a satisfiable test formula is unsatisfiable")
	}
	testedPaths.Store(path, true)
	return nil
}

func runCadical(ctx context.Context, path string, f *Formula, variant int) (a Assignment, satisfiable bool, err error) {
	// It is not run with -q: if this process dies, the next progress line ends the solver by SIGPIPE.
	child := exec.CommandContext(ctx, path, cadicalOptions[variant]...)
	const maxLogBytes, maxBytesPerVariable = 16 << 20, 16
	output := limitedBuffer{limit: maxLogBytes + maxBytesPerVariable*int(f.variableCount)}
	stderr := limitedBuffer{limit: maxLogBytes}
	child.Stdout, child.Stderr, child.WaitDelay = &output, &stderr, time.Second
	input, err := child.StdinPipe()
	if err != nil {
		return nil, false, err
	}
	var writer sync.WaitGroup
	writer.Go(func() {
		// A write fails only if the solver has exited, which its status and output explain better.
		_ = f.WriteDIMACS(input)
		_ = input.Close()
	})
	err = runAsDependent(child)
	_ = input.Close() // unblocks the writer if the solver did not start
	writer.Wait()
	status := child.ProcessState.ExitCode()
	if err != nil && status != statusSatisfiable && status != statusUnsatisfiable {
		return nil, false, appendFirstLine(err, stderr.text.String())
	}
	answer, parseErr := satoutput.Parse(slices.All(strings.Split(output.text.String(), "\n")))
	switch {
	case parseErr != nil:
		return nil, false, parseErr
	case answer.Satisfiable:
		a, err = f.NewModel(answer.Literals)
		return a, err == nil, err
	case status != statusUnsatisfiable:
		return nil, false, fmt.Errorf("it reports no solution, but its exit status is %d, not %d",
			status, statusUnsatisfiable)
	}
	return nil, false, nil
}

// limitedBuffer is an io.Writer that fails after limit bytes, which closes the pipe that it is copied from.
type limitedBuffer struct {
	text  strings.Builder
	limit int
}

func (b *limitedBuffer) Write(data []byte) (int, error) {
	if b.text.Len()+len(data) > b.limit {
		return 0, fmt.Errorf("its output exceeds %d bytes", b.limit)
	}
	return b.text.Write(data)
}

// appendFirstLine returns err with the first line of a child's standard error, if there is one.
func appendFirstLine(err error, stderr string) error {
	if line, _, _ := strings.Cut(stderr, "\n"); line != "" {
		return fmt.Errorf("%w: %.200q", err, line)
	}
	return err
}
