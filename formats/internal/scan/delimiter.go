package scan

import (
	"slices"
	"strings"

	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
)

// DelimiterCandidates are the delimiters that are detected besides white space, from the rarest in names.
const DelimiterCandidates = "\t;,|"

// delimiterVotes counts the lines that are evidence for and against one delimiter.
type delimiterVotes struct {
	delimiter                 string
	matchCount, mismatchCount int
	spacedNameCount           int // matching lines with a space inside one of the first two cells
}

// detectDelimiter returns the delimiter that occurs in most lines of s. If two counts are within 25%, it prefers the
// delimiter that is rarer in names.
func detectDelimiter(s *source.Source) string {
	const maxLineBytes = 1000
	var candidates []delimiterVotes
	for delimiter := range strings.SplitSeq(DelimiterCandidates, "") {
		if strings.Contains(s.Text, delimiter) {
			candidates = append(candidates, delimiterVotes{delimiter: delimiter})
		}
	}
	if candidates == nil {
		return WhitespaceDelimiter
	}
	isDeclaredDelimited := slices.Contains([]string{"csv", "tsv"}, s.Extension()) ||
		strings.EqualFold(s.Opts.Format, "csv")
	isFirstLine, hasNoRival := true, len(candidates) == 1 && !strings.Contains(s.Text, " ")
	for offset := range s.CloneForLookahead().Lines("#%") {
		line := maskNonDelimiting(s.Text[offset:min(s.LineEnd(offset), offset+maxLineBytes)])
		for i := range candidates {
			candidates[i].addLine(line, isFirstLine, isDeclaredDelimited)
		}
		if hasNoRival && candidates[0].matchCount > 0 {
			break // no later line can change the result
		}
		isFirstLine = false
	}
	best, bestCount := WhitespaceDelimiter, 0
	for _, c := range candidates {
		isMixedWhitespace := c.delimiter == "\t" && c.mismatchCount > 0 && c.mismatchCount >= c.spacedNameCount &&
			(!isDeclaredDelimited || c.spacedNameCount == 0 && !hasEmptyCell(s.Text))
		if c.matchCount > c.mismatchCount && !isMixedWhitespace && c.matchCount > bestCount+bestCount/4 {
			best, bestCount = c.delimiter, c.matchCount
		}
	}
	return best
}

// hasEmptyCell reports whether tab-delimited text has a cell that splitting at white space would lose.
func hasEmptyCell(text string) bool {
	return strings.Contains(text, "\t\t") || strings.Contains(text, "\n\t") || strings.Contains(text, "\t\n")
}

func (v *delimiterVotes) addLine(line string, isFirstLine, isDeclaredDelimited bool) {
	first, rest, found := strings.Cut(line, v.delimiter)
	firstWord, afterFirstWord := CutWord(strings.TrimSpace(first))
	secondWord, afterSecondWord := CutWord(afterFirstWord)
	switch {
	case found &&
		(isDeclaredDelimited || secondWord == "" || !number.IsNumeric(firstWord) || !number.IsNumeric(secondWord)):
		v.matchCount++
		second, _, _ := strings.Cut(rest, v.delimiter)
		if secondWord != "" || strings.Contains(strings.TrimSpace(second), " ") {
			v.spacedNameCount++
		}
	case found, secondWord != "" && (v.matchCount > 0 || afterSecondWord == "" && !isFirstLine):
		v.mismatchCount++ // such as "1 2 0,5", or a line delimited only by white space
	}
}

// maskNonDelimiting replaces by "_" each span of line in which a delimiter does not count: quoted cells, NetworkX
// attributes, trailing comments and R's "[1,]".
func maskNonDelimiting(line string) string {
	var masked []byte
	copiedEnd := 0
	for i := 0; i < len(line); i++ {
		length := 0
		switch c := line[i]; c {
		case '"':
			if closing := strings.IndexByte(line[i+1:], '"'); closing >= 0 {
				length = closing + 2
			}
		case ' ', '\t':
			if rest := line[i+1:]; strings.HasPrefix(rest, "{") && strings.HasSuffix(rest, "}") ||
				c == ' ' && (strings.HasPrefix(rest, "# ") || strings.HasPrefix(rest, "% ")) {
				length = len(line) - i
			}
		case '[':
			if inner, _, found := strings.Cut(line[i+1:], "]"); found && number.AllDigits(strings.Trim(inner, ",")) {
				length = len(inner) + 2
			}
		}
		if length > 0 {
			masked = append(append(masked, line[copiedEnd:i]...), '_')
			copiedEnd = i + length
			i = copiedEnd - 1
		}
	}
	if masked == nil {
		return line
	}
	return string(masked) + line[copiedEnd:]
}

// ParseDelimiter returns the delimiter that name, a value of --delimiter, denotes.
func ParseDelimiter(name string) string {
	switch name {
	case "tab", `\t`:
		return "\t"
	case "space":
		return WhitespaceDelimiter
	}
	return name
}
