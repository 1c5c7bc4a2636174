// Package sat solves Boolean formulas with CaDiCaL if it is on the PATH, and otherwise with the built-in gophersat.
// That one cannot be interrupted, so it runs in a child process of the program's own binary, which can be killed.
// Importing this package is the only set-up required. In grid3d.html a Web Worker replaces the process.
package sat

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"grid3d/internal/budget"
)

// interruptGracePeriod is how long Solve waits for a cancellation after the child fails. Ctrl-C is sent to the whole
// process group, and can kill a child that is still starting before the parent's context is cancelled.
const interruptGracePeriod = 250 * time.Millisecond

// Solve returns an assignment that satisfies f, if one exists, and checks it against every clause. It is deterministic
// for one solver and one variant, 0 or 1, which selects CaDiCaL's options. When ctx is cancelled it kills the solver
// and returns ctx.Err().
func Solve(ctx context.Context, f *Formula, variant int) (a Assignment, satisfiable bool, err error) {
	name := findCadical()
	if name != "" {
		a, satisfiable, err = solveWithCadical(ctx, name, f, variant)
	} else {
		name = "gophersat"
		a, satisfiable, err = solveWithGophersat(ctx, f)
	}
	if err == nil {
		return a, satisfiable, nil
	}
	select {
	case <-ctx.Done():
		return nil, false, budget.Poll(ctx)
	case <-time.After(interruptGracePeriod):
		return nil, false, fmt.Errorf("the SAT solver failed (%s): %w", name, err)
	}
}

func solveWithGophersat(ctx context.Context, f *Formula) (a Assignment, satisfiable bool, err error) {
	output, err := runChild(ctx, f)
	// The output may start with text from the init functions of other packages.
	if err != nil || bytes.HasSuffix(output, []byte(replyUnsatisfiable)) {
		return nil, false, err
	}
	_, values, found := bytes.Cut(output, []byte(replySatisfiable))
	if !found || len(values) != int(f.variableCount) {
		return nil, false, errors.New("its reply is missing or malformed")
	}
	a = make(Assignment, len(values))
	for i, value := range values {
		a[i] = value == '1'
	}
	return a, true, f.checkModel(a)
}
