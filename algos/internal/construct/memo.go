package construct

import (
	"context"
	"sync"
)

type memoKey struct{}

// WithMemo returns a context in which Memoise caches its results, such as a decomposition that Entry.Check computes and
// Entry.Build needs again.
func WithMemo(ctx context.Context) context.Context {
	return context.WithValue(ctx, memoKey{}, new(sync.Map))
}

// Memoise returns the result cached for key in the WithMemo context ctx, or else calls compute and caches the result if
// there is no error. key must have a type private to the caller, and contain every input of compute.
func Memoise[K comparable, T any](ctx context.Context, key K, compute func() (T, error)) (T, error) {
	memo, ok := ctx.Value(memoKey{}).(*sync.Map)
	if !ok {
		return compute()
	}
	if cached, ok := memo.Load(key); ok {
		return cached.(T), nil
	}
	result, err := compute()
	if err == nil {
		memo.Store(key, result)
	}
	return result, err
}
