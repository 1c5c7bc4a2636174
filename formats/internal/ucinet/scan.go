package ucinet

import (
	"strings"

	"grid3d/formats/internal/source"
)

const separators = " \t\n,=\u00a0"

// scanner splits DL into words.
type scanner struct {
	*source.Source
	offset         int
	wordOffset     int  // of the last word read
	crossedLineEnd bool // since the last word read
}

// lookahead advances to the next word, and returns up to 64 bytes from there.
func (s *scanner) lookahead() string {
	rest := strings.TrimLeft(s.Text[s.offset:], separators)
	next := len(s.Text) - len(rest)
	s.crossedLineEnd = s.crossedLineEnd || strings.Contains(s.Text[s.offset:next], "\n")
	s.offset = next
	return rest[:min(len(rest), 64)]
}

// isAtLineEnd reports whether the last word read ended its line.
func (s *scanner) isAtLineEnd() bool { return s.lookahead() == "" || s.crossedLineEnd || s.Err != nil }

// readWord reads a word, which may be in quotes.
func (s *scanner) readWord() (_ string, ok bool) { return s.readWordUntil(separators) }

func (s *scanner) readWordUntil(terminators string) (_ string, ok bool) {
	if s.lookahead() == "" || !s.CanContinue(s.offset) {
		return "", false
	}
	s.wordOffset, s.crossedLineEnd = s.offset, false
	rest := s.Text[s.offset:]
	if quote := rest[:1]; quote == `"` || quote == "'" {
		if length := strings.IndexAny(rest[1:], quote+"\n"); length >= 0 && rest[1+length] != '\n' {
			s.offset += length + 2
			return rest[1 : 1+length], true
		}
		if quote == `"` {
			s.Failf(s.offset, "a quoted label has no closing quote")
		}
	}
	length := strings.IndexAny(rest, terminators)
	if length < 0 {
		length = len(rest)
	}
	s.offset += length
	return rest[:length], true
}

// readKeyword returns the next word in lower case, and consumes any colon after it.
func (s *scanner) readKeyword() string {
	word, _ := s.readWordUntil(separators + ":")
	if strings.HasPrefix(s.lookahead(), ":") {
		s.offset++
	}
	return strings.ToLower(word)
}
