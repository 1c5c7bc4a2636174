package budget

import (
	"context"
	"errors"
	"testing"
)

func TestAwaitReturnsBeforeCancelledStepEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	if got, err := Await(ctx, minAwaitedSize, func() (int, error) { return 7, nil }); got != 7 || err != nil {
		t.Errorf("got %d and %v, want 7", got, err)
	}
	release := make(chan int)
	defer close(release)
	_, err := Await(ctx, minAwaitedSize, func() (int, error) {
		cancel()
		return <-release, nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestAwaitPropagatesPanic(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "bug" {
			t.Errorf("recovered %v", cause)
		}
	}()
	_, _ = Await(t.Context(), minAwaitedSize, func() (int, error) { panic("bug") })
}
