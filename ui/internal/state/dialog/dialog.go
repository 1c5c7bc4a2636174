// Package dialog has the stack of open dialogs and the dialogs that several components use: questions, the file chooser
// and the read options. [FileWriter] is the common path of every file that the viewer writes.
package dialog

import (
	"slices"

	"grid3d/ui/internal/state/task"
)

// Dialog is an element of the Stack. Its dynamic type must be comparable, such as a pointer.
type Dialog interface {
	// Kind returns the dialog's type name, for the window's integration tests.
	Kind() string
}

// HelpDialog lists the keyboard shortcuts.
type HelpDialog struct{}

// Kind implements Dialog.
func (HelpDialog) Kind() string { return "HelpDialog" }

type stackEntry struct {
	dialog  Dialog
	onClose func()
}

// Stack holds the open dialogs. Only the top one is visible.
type Stack struct {
	changes *task.ChangeCounter
	tasks   *task.Runner
	entries *task.List[*stackEntry]
	opened  task.Signal
}

// NewStack returns an empty stack.
func NewStack(changes *task.ChangeCounter, tasks *task.Runner) *Stack {
	return &Stack{changes: changes, tasks: tasks, entries: task.NewList[*stackEntry](changes)}
}

// OnOpen subscribes handler to the opening of any dialog.
func (s *Stack) OnOpen(handler func()) { s.opened.Subscribe(handler) }

// Top returns the visible dialog, or nil.
func (s *Stack) Top() Dialog {
	entries := s.entries.Get()
	if len(entries) == 0 {
		return nil
	}
	return entries[len(entries)-1].dialog
}

// Open pushes d onto the stack. onClose, if not nil, is called when d closes.
func (s *Stack) Open(d Dialog, onClose func()) {
	s.entries.Push(&stackEntry{d, onClose})
	s.opened.Emit()
}

// ShowHelp opens the HelpDialog.
func (s *Stack) ShowHelp() { s.Open(HelpDialog{}, nil) }

// Close closes the top dialog.
func (s *Stack) Close() {
	if s.entries.Len() == 0 {
		return
	}
	if top := s.entries.Pop(); top.onClose != nil {
		top.onClose()
	}
}

// CloseAll closes every dialog.
func (s *Stack) CloseAll() {
	for s.entries.Len() > 0 {
		s.Close()
	}
}

// Question asks the user to choose.
type Question struct {
	title, text string
	answers     []Answer
}

// Answer is one button of a Question. OnSelect may be nil.
type Answer struct {
	Title    string
	OnSelect func()
}

// Kind implements Dialog.
func (*Question) Kind() string { return "Question" }

// Title returns the question's title.
func (q *Question) Title() string { return q.title }

// Text returns the explanation below the title.
func (q *Question) Text() string { return q.text }

// Answers lists the answers, the default last.
func (q *Question) Answers() []Answer { return slices.Clone(q.answers) }

// Ask opens a question. It replaces a question with the same title on top of the stack.
func (s *Stack) Ask(title, text string, answers ...Answer) {
	if top, ok := s.Top().(*Question); ok && top.title == title {
		s.Close()
	}
	s.Open(&Question{title, text, answers}, nil)
}

// Reply closes the top question and calls answer.OnSelect.
func (s *Stack) Reply(answer Answer) {
	s.Close()
	if answer.OnSelect != nil {
		answer.OnSelect()
	}
}
