package source

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Diagnostics collects the error and the notes from parsing a Buffer. The first error is sticky: a parser reports it
// with Failf and continues with zero values, and its loops end at the next call of [Guard.CanContinue].
type Diagnostics struct {
	Err      error
	Notes    []string
	Warnings []string // the Notes that report an ambiguity
	DataLoss string   // why the input's drawing was not preserved exactly, or ""

	buffer *Buffer
}

// SyntaxError is the type of the errors of Failf, which are faults of the input and not of reading it.
type SyntaxError string

func (e SyntaxError) Error() string { return string(e) }

// Failf sets Err to an error at offset, which may be NoOffset. It does nothing if Err is already set.
func (d *Diagnostics) Failf(offset int, format string, args ...any) {
	if d.Err != nil {
		return
	}
	message := fmt.Sprintf(d.buffer.adaptMessageFormat(format), args...)
	d.Err = SyntaxError(d.buffer.formatPosition(offset) + ": " + message)
}

// Notef records a note for the user about data that was omitted or changed.
func (d *Diagnostics) Notef(format string, args ...any) {
	d.Notes = append(d.Notes, fmt.Sprintf(d.buffer.adaptMessageFormat(format), args...))
}

// Warnf records a note that is also a warning: the input is ambiguous, and one interpretation was chosen. The message
// should name the flag that selects the other.
func (d *Diagnostics) Warnf(format string, args ...any) {
	d.Notef(format, args...)
	d.Warnings = append(d.Warnings, d.Notes[len(d.Notes)-1])
}

// ReportDataLossf records why the selected graph's drawing cannot be preserved exactly. Only the first call has an
// effect.
func (d *Diagnostics) ReportDataLossf(format string, args ...any) {
	if d.DataLoss == "" {
		d.DataLoss = fmt.Sprintf(format, args...)
		d.Notef("%s", d.DataLoss)
	}
}

// Quote returns text as a quoted string for a message, truncated to 40 runes.
func Quote(text string) string {
	const maxRuneCount = 40
	if utf8.RuneCountInString(text) > maxRuneCount {
		text = fmt.Sprintf("%.*s…", maxRuneCount, text)
	}
	return strconv.Quote(text)
}

// FormatList joins names for a message, as in "a, b, c and 4 more". names must not be empty.
func FormatList(names []string) string {
	const maxListed = 3
	if len(names) > maxListed+1 {
		names = append(names[:maxListed:maxListed], fmt.Sprintf("%d more", len(names)-maxListed))
	}
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}
