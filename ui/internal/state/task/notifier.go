package task

import (
	"fmt"
	"time"

	"grid3d/ui/internal/message"
)

// An info message is displayed for baseMessageDuration plus durationPerByte for each byte of its text.
const (
	baseMessageDuration = 4 * time.Second
	durationPerByte     = 66 * time.Millisecond
)

// Message is an info message, which expires, or an error, which persists until it is dismissed.
type Message struct {
	Text    string
	IsError bool
}

// Notifier shows one message at a time, worded by message.FormatForViewer.
type Notifier struct {
	message        *Value[Message]
	now, expiresAt time.Time
}

// NewNotifier returns a Notifier with no message.
func NewNotifier(changes *ChangeCounter) *Notifier {
	return &Notifier{message: NewValue(changes, Message{}), now: time.Now()}
}

// Message returns the current message; its Text is "" if there is none.
func (n *Notifier) Message() Message { return n.message.Get() }

// ShowInfo formats and displays an info message.
func (n *Notifier) ShowInfo(format string, args ...any) {
	text := message.FormatForViewer(fmt.Sprintf(format, args...))
	n.message.Set(Message{Text: text})
	n.expiresAt = time.Time{}
	if text != "" {
		n.expiresAt = n.now.Add(baseMessageDuration + time.Duration(len(text))*durationPerByte)
	}
}

// ShowError displays err, unless it is nil.
func (n *Notifier) ShowError(err error) {
	if err != nil {
		n.message.Set(Message{Text: message.FormatForViewer(err.Error()), IsError: true})
		n.expiresAt = time.Time{}
	}
}

// Dismiss clears the message.
func (n *Notifier) Dismiss() { n.ShowInfo("") }

// Update sets the current time to now, and clears an expired info message.
func (n *Notifier) Update(now time.Time) {
	n.now = now
	if !n.expiresAt.IsZero() && !now.Before(n.expiresAt) {
		n.Dismiss()
	}
}

// ExpiresAt returns the expiry time of the message, or the zero time if it does not expire.
func (n *Notifier) ExpiresAt() time.Time { return n.expiresAt }
