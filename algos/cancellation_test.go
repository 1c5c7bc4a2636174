package algos_test

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"sync/atomic"
	"testing"

	"grid3d/algos"
	"grid3d/internal/testutil/loopcount"
)

// The graphs have thousands of vertices, so a quadratic loop that does not check for cancellation exceeds the limits.
func TestConstructionsCheckCancellation(t *testing.T) {
	const maxGap, maxAfterCancel = 400, 500 // loop iterations for each vertex and edge
	program := loopcount.BuildProgram(t, "./testdata/pollgaps", ".")
	for _, name := range algos.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			output, err := exec.CommandContext(t.Context(), program, name).CombinedOutput()
			if err != nil || len(output) == 0 {
				t.Fatalf("error %v, output %q", err, output)
			}
			for line := range strings.Lines(string(output)) {
				var shape string
				var gap, afterCancel int
				if _, err := fmt.Sscan(line, &shape, &gap, &afterCancel); err != nil {
					t.Fatalf("%q: %v", line, err)
				}
				if gap > maxGap || afterCancel > maxAfterCancel {
					t.Errorf("%s: %d iterations per element between two checks and %d after the last, want at most "+
						"%d and %d", shape, gap, afterCancel, maxGap, maxAfterCancel)
				}
			}
		})
	}
}

// countdownContext is cancelled after a number of calls of Err.
type countdownContext struct {
	context.Context
	remainingCount atomic.Int64
}

func (c *countdownContext) Err() error {
	if c.remainingCount.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// Only the result of a search is verified after cancellation, since verification can take minutes.
func TestRunFailsWhenCancelledAtAnyCheck(t *testing.T) {
	for checkCount := int64(0); ; checkCount++ {
		ctx := &countdownContext{Context: t.Context()}
		ctx.remainingCount.Store(checkCount)
		_, err := algos.Run(ctx, "moment", familyGraph("complete:5"), algos.Options{})
		if ctx.remainingCount.Load() >= 0 {
			return
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("cancelled after %d checks: error = %v, want context.Canceled", checkCount, err)
		}
	}
}
