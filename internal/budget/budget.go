// Package budget limits long computations. A Budget combines a step limit, a timeout, cancellation and progress
// reports; Poll is the cancellation check of a loop that has no limit.
//
// A step limit makes a search reproducible, because it stops at the same iteration on every machine. A step should
// cost a few nanoseconds. Changing what a loop charges changes seeded results.
package budget

import (
	"context"
	"math"
	"time"
)

// NoLimit is a step limit that is never reached.
const NoLimit = math.MaxInt64

// pollInterval is the number of steps between two checks of the context and the clock.
const pollInterval = 50_000

// Poll returns ctx.Err(). In a browser it first yields to the page if the current time slice has ended, so it must not
// be called with a cancellable context from a JavaScript callback.
func Poll(ctx context.Context) error {
	yield(ctx)
	if OnPoll != nil && ctx.Done() != nil {
		OnPoll()
	}
	return ctx.Err()
}

// OnPoll, if not nil, is called at each Poll of a cancellable context, on any goroutine. It lets a benchmark or a test
// measure the work between polls, which a wrapped context cannot: a derived context does not call its parent's Err. It
// must be set before the first Poll of the process.
var OnPoll func()

// Budget counts the steps of one goroutine's computation, and tells it when to stop.
type Budget struct {
	ctx        context.Context
	maxSteps   int64
	start      time.Time
	timeout    time.Duration // 0 if the clock is ignored
	onProgress func(fraction float64)

	spent, nextPoll int64
	interrupted     bool // by the context or the timeout
}

// New returns a budget that is exhausted after maxSteps steps, or within pollInterval steps of the end of ctx.
func New(ctx context.Context, maxSteps int64) *Budget { return &Budget{ctx: ctx, maxSteps: maxSteps} }

// WithTimeout replaces the step limit of b with a timeout that starts now, and returns b. A timeout of 0 keeps the step
// limit. A negative timeout has already expired.
func (b *Budget) WithTimeout(timeout time.Duration) *Budget {
	if timeout != 0 {
		b.maxSteps, b.start, b.timeout = NoLimit, time.Now(), timeout
	}
	return b
}

// WithProgress makes b pass its Fraction to onProgress at each poll, and returns b. onProgress may be nil.
func (b *Budget) WithProgress(onProgress func(fraction float64)) *Budget {
	b.onProgress = onProgress
	return b
}

// Child returns a budget with the context and deadline of b and a step limit of its own. Its steps are not charged to
// b, and it reports no progress.
func (b *Budget) Child(maxSteps int64) *Budget {
	return &Budget{ctx: b.ctx, maxSteps: maxSteps, start: b.start, timeout: b.timeout}
}

// SetLimit replaces the step limit of b with maxSteps, which includes the steps already spent.
func (b *Budget) SetLimit(maxSteps int64) { b.maxSteps = maxSteps }

// Renew allows b that many more steps under ctx, for a computation that is suspended and resumed. It keeps the count of
// spent steps. A zero Budget can be charged before its first Renew.
func (b *Budget) Renew(ctx context.Context, steps int) {
	b.ctx, b.maxSteps, b.nextPoll, b.interrupted = ctx, b.spent+int64(steps), b.spent, false
}

// PhaseContext returns a copy of ctx that ends after 1/divisor of the timeout of b, measured from the call. Without a
// timeout it returns ctx.
func (b *Budget) PhaseContext(ctx context.Context, divisor int) (context.Context, context.CancelFunc) {
	if b.timeout == 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, b.timeout/time.Duration(divisor))
}

// Context returns the context that cancels b.
func (b *Budget) Context() context.Context { return b.ctx }

// Spend charges steps to b.
func (b *Budget) Spend(steps int) { b.spent += int64(steps) }

// TrySpend charges steps to b, and reports whether the computation may continue.
func (b *Budget) TrySpend(steps int) bool {
	b.spent += int64(steps)
	return !b.Exhausted()
}

// Exhausted reports whether the computation must stop. It stays true until SetLimit or Renew is called.
func (b *Budget) Exhausted() bool {
	if b.spent >= b.nextPoll {
		b.poll()
	}
	return b.interrupted || b.spent >= b.maxSteps
}

// Spent returns the number of steps charged so far.
func (b *Budget) Spent() int64 { return b.spent }

// Remaining returns the number of steps that may still be charged.
func (b *Budget) Remaining() int64 {
	if b.interrupted {
		return 0
	}
	return max(b.maxSteps-b.spent, 0)
}

// Fraction returns the part of the step limit or of the timeout that is used, whichever is greater, from 0 to 1.
func (b *Budget) Fraction() float64 {
	fraction := float64(b.spent) / float64(max(b.maxSteps, 1))
	if b.timeout < 0 {
		return 1
	}
	if b.timeout > 0 {
		fraction = max(fraction, float64(time.Since(b.start))/float64(b.timeout))
	}
	return min(fraction, 1)
}

func (b *Budget) poll() {
	b.nextPoll = b.spent + pollInterval
	b.interrupted = Poll(b.ctx) != nil || b.timeout != 0 && time.Since(b.start) >= b.timeout
	if b.onProgress != nil {
		b.onProgress(b.Fraction())
	}
}
