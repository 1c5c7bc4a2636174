package source

import (
	"iter"
	"strings"

	"grid3d/formats/internal/number"
)

// Lines yields the offset and the trimmed text of each line that is not blank and does not start with a byte of
// commentPrefixes.
func (s *Source) Lines(commentPrefixes string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for more := true; more; more = s.Refill(len(s.Text)) {
			for offset := s.SkipBlankLines(0); offset < len(s.Text); {
				if !s.CanContinue(offset) {
					return
				}
				end := s.LineEnd(offset)
				line := strings.TrimSpace(s.Text[offset:end])
				if strings.IndexByte(commentPrefixes, line[0]) < 0 && !yield(offset, line) {
					return
				}
				offset = s.SkipBlankLines(end + 1)
			}
		}
	}
}

// FirstLine returns the first non-blank line for which skip is false, or "" if there is none. It consumes no input.
func (s *Source) FirstLine(skip func(line string) bool) string {
	for _, line := range s.CloneForLookahead().Lines("") {
		if !skip(line) {
			return line
		}
	}
	return ""
}

// StartsWithPair reports whether the first non-comment line is exactly two unsigned integers, and so can only be an
// edge.
func (s *Source) StartsWithPair() bool {
	fields := strings.Fields(strings.ReplaceAll(s.FirstLine(IsComment), ",", " "))
	return len(fields) == 2 && number.AllDigits(fields[0]) && number.AllDigits(fields[1])
}

// IsComment reports whether a trimmed line starts with #, % or //.
func IsComment(line string) bool {
	return line != "" && (line[0] == '#' || line[0] == '%' || strings.HasPrefix(line, "//"))
}

// Cursor reads one line at a time, for formats in which a count determines how the following lines are parsed.
type Cursor struct {
	*Source
	Offset     int // the offset of the last line returned
	NextOffset int // the offset of the first unread line
}

// NextLine returns the next line that is not blank and does not start with #, trimmed. It returns "" at the end of the
// input.
func (c *Cursor) NextLine() string {
	for c.NextOffset < len(c.Text) && c.CanContinue(c.NextOffset) {
		c.NextOffset = c.SkipBlankLines(c.NextOffset)
		end := c.LineEnd(c.NextOffset)
		line := strings.TrimSpace(c.Text[c.NextOffset:end])
		start := c.NextOffset
		c.NextOffset = min(end+1, len(c.Text))
		if line != "" && line[0] != '#' {
			c.Offset = start
			return line
		}
	}
	return ""
}
