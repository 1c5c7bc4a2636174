package analysis

import (
	"grid3d/algos/verify"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/session"
	"grid3d/ui/internal/state/task"
)

// ExerciseChecker grades the displayed drawing as an answer to an exercise.
type ExerciseChecker struct {
	store    *session.Store
	exercise *task.Value[*verify.Exercise]
	document *document.Document // the document that was open when the exercise was set

	grade       *verify.Grade
	gradeReport *verify.Report // the report from which grade was computed
}

// NewExerciseChecker returns a checker with no exercise.
func NewExerciseChecker(changes *task.ChangeCounter, store *session.Store) *ExerciseChecker {
	return &ExerciseChecker{store: store, exercise: task.NewValue[*verify.Exercise](changes, nil)}
}

// Exercise returns the exercise, or nil. The caller must not modify it.
func (c *ExerciseChecker) Exercise() *verify.Exercise { return c.exercise.Get() }

// SetExercise replaces the exercise, or removes it if exercise has no limits.
func (c *ExerciseChecker) SetExercise(exercise verify.Exercise) {
	c.document, c.grade, c.gradeReport = c.store.Document(), nil, nil
	if len(exercise.Limits) == 0 {
		c.exercise.Set(nil)
	} else {
		c.exercise.Set(&exercise)
	}
}

// HandleOpen removes the exercise, unless the document just opened is an answer to it: a drawing of its graph, or a
// recovered copy of its document.
func (c *ExerciseChecker) HandleOpen() {
	exercise, doc := c.Exercise(), c.store.Document()
	if exercise == nil || doc.IsEdited() && doc.HasInputOf(c.document) {
		return
	}
	if !verify.FindMismatch(c.store.Displayed().Drawing, exercise.Graph).IsEmpty() {
		c.SetExercise(verify.Exercise{})
	}
}

// Grade returns the latest grade, or nil if there is none. isCurrent is false until the displayed drawing is verified.
func (c *ExerciseChecker) Grade() (grade *verify.Grade, isCurrent bool) {
	displayed := c.store.Displayed()
	if c.Exercise() == nil || displayed.Report == nil {
		return c.grade, false
	}
	if displayed.Report != c.gradeReport {
		c.grade, c.gradeReport = c.Exercise().Grade(displayed.Drawing, displayed.Report), displayed.Report
	}
	return c.grade, true
}
