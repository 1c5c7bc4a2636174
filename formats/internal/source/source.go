// Package source loads and decodes an input, and records the errors, notes and progress of parsing it.
package source

import (
	"context"
	"io"

	"grid3d/internal/limits"
)

// Options is the underlying type of formats.Options, which documents the fields.
type Options struct {
	Format     string
	GraphIndex int
	Seed       uint64

	Encoding  string
	Header    string
	Delimiter string
	Columns   string

	VerticesPath string

	Stdin      io.Reader
	OnProgress func(fraction float64)

	CheckFamilySize func(vertexCount, edgeCount int) error
}

// Source is an input being parsed. It combines the content (Buffer), the error and notes (Diagnostics), the limits and
// cancellation (Guard) and the entries of an archive (Container). Its parts point to each other, so copy it only with
// Clone.
type Source struct {
	Buffer
	Diagnostics
	Guard
	Container
	DetectionCache

	Opts Options

	stream *stream // the unread input after Text; nil unless the input is streamed
}

// DetectionCache holds results of format detection, so that neither the next recogniser nor the reader repeats a scan.
type DetectionCache struct {
	JSONMemberOffsets map[string]int // the offsets of the root JSON object's members, by key
	DetectedDelimiter string         // the delimiter of a table
}

// New returns a source with empty Text, which the caller sets.
func New(ctx context.Context, name string, opts Options) *Source {
	s := &Source{Buffer: Buffer{name: name, spaceRuns: &spaceRunCache{}}, Opts: opts}
	s.Guard = Guard{Ctx: ctx, ValidateSize: limits.CheckGraphSize}
	s.linkParts()
	return s
}

// Clone returns a copy of s, including its diagnostics, that reports no progress.
func (s *Source) Clone() *Source {
	clone := *s
	clone.Opts.OnProgress = nil
	clone.linkParts()
	return &clone
}

// CloneForLookahead returns a source with only the name, text and options of s. Its errors and notes do not affect s,
// and it reports no progress.
func (s *Source) CloneForLookahead() *Source {
	clone := New(s.Ctx, s.name, s.Opts)
	clone.Text, clone.spaceRuns, clone.Opts.OnProgress = s.Text, s.spaceRuns, nil
	return clone
}

func (s *Source) linkParts() { s.buffer, s.diagnostics, s.options = &s.Buffer, &s.Diagnostics, &s.Opts }
