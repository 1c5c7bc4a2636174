// Package detect selects an input's format by the strength of the evidence for each candidate. It rejects known but
// unsupported formats by name, since they would otherwise be parsed as tables.
package detect

import (
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/source"
)

// Format describes a supported input format.
type Format struct {
	Name string // the value of --format
	// Extensions is a space-separated list, in lower case and without dots.
	Extensions string
	Evidence   Evidence
	// Recognise may be nil. It parses a CloneForLookahead of the source, and records an error in the source itself only
	// to reject the input.
	Recognise func(*source.Source) bool
	Read      func(*builder.Input)
}

// Evidence is the kind of test that recognises a format. The constants are in order of decreasing priority.
type Evidence int

const (
	EveryLine Evidence = iota // every line parses, even if the first resembles another format
	Signature                 // the first characters
	Keyword                   // the first tokens after any comments
	Layout                    // the line structure; a file extension has the same priority
	Counts                    // the counts in the header match the body
	Cells                     // the cell values of a table
	Fallback                  // only the delimiter of a table
)

// SelectFormat returns the name of the format of s. Among formats with equal Evidence, the first in formats wins. The
// Fallback formats together must accept any input; their reader then checks that the rows are edges.
func SelectFormat(s *source.Source, formats []Format) string {
	if name := MatchSignature(s, formats); name != "" {
		return name
	}
	rejectBySignature(s)
	extension := s.Extension()
	for _, f := range formats {
		if f.Evidence == Layout && (f.hasExtension(extension) || f.matches(s)) {
			return f.Name
		}
	}
	// A corrupt file may lack its signature; the extension still selects the reader that gives the relevant error.
	for _, f := range formats {
		if f.hasExtension(extension) && (f.Evidence == Cells || !s.StartsWithPair()) {
			return f.Name
		}
	}
	if name := findFirstMatch(s, formats, Counts); name != "" {
		return name
	}
	if s.Opts.Columns == "" && s.Opts.Header == "" {
		rejectByShape(s)
		rejectByExtension(s)
	}
	return findFirstMatch(s, formats, Cells, Fallback)
}

// MatchSignature returns the name of the format that is identified by EveryLine, Signature or Keyword evidence, or ""
// if there is none. It records an error in s if the input is other XML or a decomposition.
func MatchSignature(s *source.Source, formats []Format) string {
	name := findFirstMatch(s, formats, EveryLine, Signature, Keyword)
	if name == "" {
		rejectNonGraphDocument(s)
	}
	return name
}

func findFirstMatch(s *source.Source, formats []Format, kinds ...Evidence) string {
	for _, kind := range kinds {
		for _, f := range formats {
			if f.Evidence == kind && f.matches(s) {
				return f.Name
			}
		}
	}
	return ""
}

func (f Format) matches(s *source.Source) bool { return f.Recognise != nil && f.Recognise(s) }

func (f Format) hasExtension(extension string) bool {
	return slices.Contains(strings.Fields(f.Extensions), extension)
}
