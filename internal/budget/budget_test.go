package budget

import (
	"context"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

func TestStepLimitIsExact(t *testing.T) {
	b := New(t.Context(), 10)
	if !b.TrySpend(9) || b.Remaining() != 1 {
		t.Fatalf("exhausted after 9 of 10 steps, with %d remaining", b.Remaining())
	}
	if b.TrySpend(1) || b.Remaining() != 0 || b.Spent() != 10 {
		t.Errorf("not exhausted after %d of 10 steps", b.Spent())
	}
}

func TestCancellationIsSeenWithinPollInterval(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	b := New(ctx, NoLimit)
	if b.Exhausted() {
		t.Fatal("exhausted before cancellation")
	}
	cancel()
	if b.TrySpend(pollInterval) || b.Remaining() != 0 || !b.Child(1).Exhausted() {
		t.Error("the budget or its child continues after cancellation")
	}
}

func TestTimeoutReplacesStepLimit(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var fractions []float64
		b := New(t.Context(), 1).WithTimeout(2 * time.Second).WithProgress(func(fraction float64) {
			fractions = append(fractions, fraction)
		})
		time.Sleep(time.Second)
		if !b.TrySpend(pollInterval) {
			t.Fatal("exhausted before the timeout")
		}
		time.Sleep(time.Second)
		if b.TrySpend(pollInterval) || !b.Child(NoLimit).Exhausted() {
			t.Error("the budget or its child continues after the timeout")
		}
		if want := []float64{0.5, 1}; !slices.Equal(fractions, want) {
			t.Errorf("got progress %v, want %v", fractions, want)
		}
	})
}

func TestNegativeTimeoutHasExpired(t *testing.T) {
	b := New(t.Context(), 10).WithTimeout(-time.Second)
	if !b.Exhausted() || !b.Child(10).Exhausted() {
		t.Error("the budget or its child continues with a negative timeout")
	}
	if b.Remaining() != 0 || b.Fraction() != 1 {
		t.Errorf("got %d steps remaining and fraction %v, want 0 and 1", b.Remaining(), b.Fraction())
	}
	ctx, cancel := b.PhaseContext(t.Context(), 2)
	defer cancel()
	if ctx.Err() == nil {
		t.Error("the phase context has not ended")
	}
}

func TestChildHasItsOwnCounter(t *testing.T) {
	parent := New(t.Context(), 10)
	if parent.Child(20).TrySpend(20) || parent.Spent() != 0 {
		t.Errorf("the child outlasted its limit, or charged %d steps to its parent", parent.Spent())
	}
}

func TestSetLimitIncludesSpentSteps(t *testing.T) {
	b := New(t.Context(), 10)
	b.Spend(12)
	b.SetLimit(15)
	if b.Exhausted() || b.Remaining() != 3 {
		t.Errorf("Exhausted() = %v, Remaining() = %d, want false, 3", b.Exhausted(), b.Remaining())
	}
}

func TestRenewReplacesContextAndKeepsSpentSteps(t *testing.T) {
	cancelledCtx, cancel := context.WithCancel(t.Context())
	cancel()
	var b Budget
	b.Spend(7)
	b.Renew(cancelledCtx, 5)
	if !b.Exhausted() {
		t.Error("not exhausted under a cancelled context")
	}
	b.Renew(t.Context(), 5)
	if !b.TrySpend(4) || b.TrySpend(1) || b.Spent() != 12 {
		t.Errorf("Spent() = %d, want exhaustion at exactly 12", b.Spent())
	}
}

func TestPhaseContextEndsAfterFractionOfTimeout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := New(t.Context(), 1)
		if ctx, _ := b.PhaseContext(t.Context(), 3); ctx != t.Context() {
			t.Error("PhaseContext derived a context without a timeout")
		}
		ctx, cancel := b.WithTimeout(6*time.Second).PhaseContext(t.Context(), 3)
		defer cancel()
		if deadline, _ := ctx.Deadline(); time.Until(deadline) != 2*time.Second {
			t.Errorf("the deadline is in %v, want 2s", time.Until(deadline))
		}
	})
}

func TestSortStableStopsComparingWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	items, comparisonCount := make([]int, 100_000), 0
	for i := range items {
		items[i] = i * 7919 % len(items)
	}
	SortStable(ctx, items, func(a, b int) int {
		if comparisonCount++; comparisonCount == 10_000 {
			cancel()
		}
		return a - b
	})
	if comparisonCount > 10_000+4096 {
		t.Errorf("%d comparisons, though cancelled at 10,000", comparisonCount)
	}
	if SortStable(t.Context(), items, func(a, b int) int { return a - b }); !slices.IsSorted(items) {
		t.Error("not sorted without cancellation")
	}
}
