package budget

import "context"

// minAwaitedSize is the element count from which a near-linear step can delay cancellation noticeably.
const minAwaitedSize = 1 << 18

// Await returns the result of compute, whose near-linear steps on size elements do not all poll. If ctx is done first
// it returns the context's error at once, and compute runs on in the background until it polls. So it must not write
// anything that the caller uses after an error. A panic of compute is raised again in the caller.
func Await[T any](ctx context.Context, size int, compute func() (T, error)) (result T, err error) {
	if size < minAwaitedSize || ctx.Done() == nil {
		return compute()
	}
	if err := Poll(ctx); err != nil {
		return result, err
	}
	type outcome struct {
		value T
		err   error
	}
	outcomes, panics := make(chan outcome, 1), make(chan any, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				panics <- cause
			}
		}()
		value, err := compute()
		outcomes <- outcome{value, err}
	}()
	select {
	case o := <-outcomes:
		return o.value, o.err
	case cause := <-panics:
		panic(cause)
	case <-ctx.Done():
		return result, ctx.Err()
	}
}
