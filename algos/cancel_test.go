package algos

import (
	"context"
	"errors"
	"testing"

	"grid3d/algos/internal/construct"
	"grid3d/model"
)

func TestCancelledBuildOfLargeGraphIsAbandoned(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	release, finished := make(chan struct{}), make(chan struct{})
	entry := construct.Entry{Build: func(_ context.Context, in construct.Input) (*construct.Result, error) {
		defer close(finished)
		cancel()
		<-release // a step that never polls
		in.ReportProgress(Progress{})
		return &construct.Result{}, nil
	}}
	options, disable := Options{OnProgress: func(Progress) { t.Error("progress after the return") }}.guardCallbacks()
	in, _ := options.buildInput(entry, model.NewGraph(300_000, nil))
	if _, err := checkAndBuild(ctx, entry, in); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
	disable()
	close(release)
	<-finished
}
