package tulip

import (
	"strings"

	"grid3d/formats/internal/source"
)

// scanner reads the nested lists of a file.
type scanner struct {
	*source.Source
	offset int
}

// peek skips white space and comments, and returns the next byte, or 0 at the end of the input.
func (s *scanner) peek() byte {
	for s.SkipSpace(&s.offset); s.offset < len(s.Text) && s.CanContinue(s.offset); s.SkipSpace(&s.offset) {
		if s.Text[s.offset] != ';' {
			return s.Text[s.offset]
		}
		s.offset = s.LineEnd(s.offset)
	}
	return 0
}

var stringUnescaper = strings.NewReplacer(`\"`, `"`, `\\`, `\`, `\n`, "\n")

// readAtom reads a word or a string. ok is false at a bracket or at the end of the input.
func (s *scanner) readAtom() (_ string, ok bool) {
	c := s.peek()
	start := s.offset
	switch c {
	case 0, '(', ')':
		return "", false
	case '"':
		for s.offset++; s.offset < len(s.Text); s.offset++ {
			switch s.Text[s.offset] {
			case '\\':
				s.offset++
			case '"':
				s.offset++
				return stringUnescaper.Replace(s.Text[start+1 : s.offset-1]), true
			}
		}
		s.offset = len(s.Text)
		s.Failf(start, "this string has no closing quote")
		return "", false
	}
	for s.offset++; s.offset < len(s.Text) && s.Text[s.offset] > ' ' &&
		!strings.Contains(`()";`, s.Text[s.offset:s.offset+1]); {
		s.offset++
	}
	return s.Text[start:s.offset], true
}

func (s *scanner) requireAtom(description string) string {
	text, ok := s.readAtom()
	if !ok {
		s.Failf(s.offset, "%s is missing", description)
	}
	return text
}

// forEachList calls read inside each list up to the next closing bracket, after the list's keyword. It skips whatever
// read leaves unread.
func (s *scanner) forEachList(read func(offset int, keyword string)) {
	for c := s.peek(); c != 0 && c != ')'; c = s.peek() {
		if c != '(' {
			word, _ := s.readAtom()
			s.Failf(s.offset, "expected (, but found %s", source.Quote(word))
			return
		}
		offset := s.offset
		s.offset++
		keyword, _ := s.readAtom()
		read(offset, keyword)
		s.skipToListEnd(offset)
	}
}

func (s *scanner) skipToListEnd(openOffset int) {
	for depth := 1; depth > 0 && s.CheckDepth(s.offset, depth); {
		switch s.peek() {
		case 0:
			s.Failf(openOffset, "this ( is never closed; the file may be truncated")
		case '(':
			depth, s.offset = depth+1, s.offset+1
		case ')':
			depth, s.offset = depth-1, s.offset+1
		default:
			s.readAtom()
		}
	}
}
