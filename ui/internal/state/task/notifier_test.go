package task_test

import (
	"errors"
	"testing"
	"time"

	"grid3d/ui/internal/state/statetest"
	"grid3d/ui/internal/state/task"
)

func TestInfoMessageExpiresAndErrorPersists(t *testing.T) {
	f := statetest.New(t)
	notifier := f.Notifier
	notifier.ShowInfo("Saved %s", "it")
	notifier.ShowError(nil)
	notifier.Update(notifier.ExpiresAt().Add(-time.Millisecond))
	f.Expect(notifier.Message() == task.Message{Text: "Saved it"}, "the info message")
	f.Expect(f.CausesRepaint(func() {
		notifier.Update(notifier.ExpiresAt())
	}) && notifier.Message().Text == "", "the message to expire")
	notifier.ShowInfo("Saved")
	notifier.ShowError(errors.New("disk full"))
	notifier.Update(time.Now().Add(time.Hour))
	f.Expect(notifier.Message().IsError && notifier.ExpiresAt().IsZero(), "the error to persist")
}
