package task_test

import (
	"slices"
	"testing"

	"grid3d/ui/internal/state/statetest"
	"grid3d/ui/internal/state/task"
)

func TestRunnerDiscardsResultsOnlyOfReplacedTask(t *testing.T) {
	f := statetest.New(t)
	var received []string
	newPostingWork := func(name string) func(*task.Task) error {
		return func(t *task.Task) error {
			t.Post(func() { received = append(received, name) })
			return nil
		}
	}
	f.RunActions(func() {
		f.Tasks.Start(task.BuildSlot, "", newPostingWork("old"))
		f.Tasks.Start(task.BuildSlot, "", newPostingWork("new"))
		f.Tasks.StartIndependent("", newPostingWork("one"))
		f.Tasks.StartIndependent("", newPostingWork("two"))
	})
	slices.Sort(received)
	f.Expect(slices.Equal(received, []string{"new", "one", "two"}), "all but the replaced task")
	f.Expect(!f.CausesRepaint(func() { f.Tasks.Cancel(task.BuildSlot) }), "no repaint after cancelling an empty slot")
}

func TestLongTaskIsVisibleAndStoppable(t *testing.T) {
	f := statetest.New(t)
	f.Tasks.Start(task.BuildSlot, "Waiting", func(t *task.Task) error {
		<-t.Context().Done()
		return t.Context().Err()
	})
	f.WaitUntil(func() bool {
		activity, _ := f.Tasks.Activity()
		return activity.Text == "Waiting"
	})
	f.RunActions(f.Tasks.StopVisible)
	f.Expect(f.Notifier.Message() == task.Message{Text: "Stopped"}, "an info message, not an error")
}

func TestRunnerReportsPanicAsError(t *testing.T) {
	f := statetest.New(t)
	f.RunActions(func() { f.Tasks.Start(task.BuildSlot, "", func(*task.Task) error { panic("a bug") }) })
	f.Expect(f.Notifier.Message().Text == "internal error: a bug", "the cause")
}
