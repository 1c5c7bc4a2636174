package budget

import (
	"context"
	"slices"
)

// IsDoneAt is Poll for a loop whose iterations are too short to poll in each. It reports whether ctx is done if
// iteration is a multiple of 4,096, and otherwise returns false.
func IsDoneAt(ctx context.Context, iteration int) bool {
	return iteration%4096 == 0 && Poll(ctx) != nil
}

// SortStable is slices.SortStableFunc. If ctx is done it returns in linear time, with items in an unspecified order.
func SortStable[T any](ctx context.Context, items []T, compare func(a, b T) int) {
	comparisonCount, isDone := 0, false
	slices.SortStableFunc(items, func(a, b T) int {
		if isDone = isDone || IsDoneAt(ctx, comparisonCount); isDone {
			return 0
		}
		comparisonCount++
		return compare(a, b)
	})
}
