// Package task has the infrastructure of the viewer's state: background tasks ([Runner]), observable values ([Value],
// [List]), events ([Event], [Signal]) and user notifications ([Notifier]).
//
// A task posts its results to the goroutine that owns the state. An observable value increments a [ChangeCounter] when
// it changes. Whatever is painted from such values is stale exactly when that counter has changed, so no action has to
// request a repaint.
package task

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"time"
)

// Slot identifies a kind of background work. Starting a task cancels the previous task in its slot.
type Slot uint8

// The slots, in order of display priority: of the visible tasks, the one with the lowest slot is displayed.
const (
	OpenSlot Slot = iota
	ReadAttemptSlot
	BuildSlot
	RecheckSlot
	CompareSlot
	OwnRowSlot
	LessonSlot
	LinkSearchSlot
	SideDrawingSlot
	CommunitySlot
	BestViewSlot
	ApplicabilitySlot
	CommunityHintSlot
	HoverSlot
	QuerySlot
	MetricsSlot
	PreviewSlot
	GlyphCheckSlot
	WatchSlot
	DirListingSlot
	MainSceneSlot
	SideSceneSlot
	firstDynamicSlot // this and all higher slots are allocated by StartIndependent
)

// progressDelay is the time before a task shows a progress bar, so that short tasks cause no flicker. It is also the
// minimum interval between progress reports.
const progressDelay = 150 * time.Millisecond

// Task is the handle through which background work communicates with the state.
type Task struct {
	ctx            context.Context
	cancel         context.CancelFunc
	runner         *Runner
	slot           Slot
	activity       *Value[Activity]
	visible        *Value[bool]
	lastReportTime time.Time // accessed only by the worker goroutine
}

// Context returns a context that is cancelled when the task is stopped or replaced.
func (t *Task) Context() context.Context { return t.ctx }

// Post schedules apply on the state's goroutine. It is skipped if the task has been replaced by then.
func (t *Task) Post(apply func()) { t.runner.enqueueResult(taskResult{t, apply}) }

// ReportProgress updates the task's Activity, at most once per progressDelay. An empty text keeps the previous text.
func (t *Task) ReportProgress(text string, fraction float64) {
	if time.Since(t.lastReportTime) < progressDelay {
		return
	}
	t.lastReportTime = time.Now()
	t.Post(func() { t.activity.Set(Activity{cmp.Or(text, t.activity.Get().Text), fraction}) })
}

// ReportFraction is ReportProgress with an empty text.
func (t *Task) ReportFraction(fraction float64) { t.ReportProgress("", fraction) }

// runWithRecover runs work and converts a panic to an error, so that a bug does not lose the user's unsaved edits.
func runWithRecover(t *Task, work func(*Task) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return work(t)
}

// closeTimeout limits how long Close waits for cancelled tasks to return.
const closeTimeout = 2 * time.Second

// Activity is the progress of a task that the user can see and stop.
type Activity struct {
	Text     string
	Fraction float64 // 0 if unknown
}

type taskResult struct {
	sender *Task
	apply  func()
}

// Runner manages the running tasks. Its methods must be called on the state's goroutine.
type Runner struct {
	changes  *ChangeCounter
	notifier *Notifier
	onPost   func()
	running  *List[*Task] // sorted by slot
	workers  sync.WaitGroup

	mutex   sync.Mutex
	pending []taskResult
}

// NewRunner returns a Runner that calls onPost, from any goroutine, when ApplyResults has results to apply.
func NewRunner(changes *ChangeCounter, notifier *Notifier, onPost func()) *Runner {
	return &Runner{changes: changes, notifier: notifier, onPost: onPost, running: NewList[*Task](changes)}
}

// Start cancels the task in slot and runs work in the background. If title is not empty, the task is displayed as an
// Activity. An error other than cancellation is shown to the user.
func (r *Runner) Start(slot Slot, title string, work func(*Task) error) {
	r.Cancel(slot)
	t := &Task{
		runner: r, slot: slot,
		activity: NewValue(r.changes, Activity{Text: title}), visible: NewValue(r.changes, false),
	}
	t.ctx, t.cancel = context.WithCancel(context.Background())
	running := append(r.running.Get(), t)
	slices.SortFunc(running, func(a, b *Task) int { return cmp.Compare(a.slot, b.slot) })
	r.running.Set(running)
	showTimer := time.AfterFunc(progressDelay, func() {
		if title != "" {
			t.Post(func() { t.visible.Set(true) })
		}
	})
	r.workers.Go(func() {
		err := runWithRecover(t, work)
		showTimer.Stop()
		t.Post(func() { r.finishTask(t, err) })
	})
}

// StartIndependent is Start in an unused slot, for work that must not cancel other work of its kind.
func (r *Runner) StartIndependent(title string, work func(*Task) error) {
	slot := firstDynamicSlot
	for r.IsRunning(slot) {
		slot++
	}
	r.Start(slot, title, work)
}

func (r *Runner) finishTask(t *Task, err error) {
	if t.ctx.Err() == nil {
		r.notifier.ShowError(err)
	} else if err != nil {
		r.notifier.ShowInfo("Stopped")
	}
	r.Cancel(t.slot)
}

func (r *Runner) enqueueResult(result taskResult) {
	r.mutex.Lock()
	r.pending = append(r.pending, result)
	r.mutex.Unlock()
	r.onPost()
}

// ApplyResults runs the functions that tasks have posted, except those of cancelled or replaced tasks.
func (r *Runner) ApplyResults() {
	r.mutex.Lock()
	results := r.pending
	r.pending = nil
	r.mutex.Unlock()
	for _, result := range results {
		if r.findTask(result.sender.slot) == result.sender {
			result.apply()
		}
	}
}

func (r *Runner) findTask(slot Slot) *Task {
	for _, t := range r.running.Get() {
		if t.slot == slot {
			return t
		}
	}
	return nil
}

// IsRunning reports whether slot has a task.
func (r *Runner) IsRunning(slot Slot) bool { return r.findTask(slot) != nil }

// IsBusy reports whether any task other than the file watcher is running.
func (r *Runner) IsBusy() bool {
	return slices.ContainsFunc(r.running.Get(), func(t *Task) bool { return t.slot != WatchSlot })
}

// Activity returns the progress of the titled task with the lowest slot that has run for progressDelay.
func (r *Runner) Activity() (Activity, bool) {
	for _, t := range r.running.Get() {
		if t.visible.Get() {
			return t.activity.Get(), true
		}
	}
	return Activity{}, false
}

// Cancel cancels the task in slot and discards its pending results.
func (r *Runner) Cancel(slot Slot) {
	if t := r.findTask(slot); t != nil {
		t.cancel()
		r.running.Set(slices.DeleteFunc(r.running.Get(), func(other *Task) bool { return other == t }))
	}
}

// StopVisible cancels the context of every titled task. Their results are still applied, such as a search's best
// drawing.
func (r *Runner) StopVisible() {
	for _, t := range r.running.Get() {
		if t.activity.Get().Text != "" {
			t.cancel()
		}
	}
}

// Close cancels all tasks and waits up to closeTimeout for them to return.
func (r *Runner) Close() {
	for _, t := range r.running.Get() {
		r.Cancel(t.slot)
	}
	finished := make(chan struct{})
	go func() {
		r.workers.Wait()
		close(finished)
	}()
	select {
	case <-finished:
	case <-time.After(closeTimeout):
	}
}
