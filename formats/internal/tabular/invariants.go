package tabular

import (
	"regexp"
	"strings"

	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
	"grid3d/internal/english"
)

// invariantLine matches a line such as "Average Degree: 2.5" or "2-Connected: Yes".
var invariantLine = regexp.MustCompile(`^([^:"#%]*\pL[^:"]*):\s+(\S.*)$`)

// RemoveInvariants blanks the lines "Name: value" that House of Graphs writes below a graph with numbered vertices. It
// leaves s unchanged if any other line is not numeric, or if the names could be vertices.
func RemoveInvariants(s *source.Source) {
	text := strings.TrimSpace(s.Text)
	if text == "" || !number.IsDigit(text[0]) ||
		!invariantLine.MatchString(text[strings.LastIndexByte(text, '\n')+1:]) {
		return
	}
	var kept strings.Builder
	names, valueWords := map[string]bool{}, map[string]bool{}
	lineCount, firstOffset, offset, hasNonListLine := 0, 0, 0, false
	for line := range strings.Lines(s.Text) {
		if strings.Trim(line, "0123456789:,; \t\n") == "" {
			kept.WriteString(line)
		} else if match := invariantLine.FindStringSubmatch(strings.TrimSpace(line)); match != nil && kept.Len() > 0 {
			if lineCount++; lineCount == 1 {
				firstOffset = offset
			}
			names[match[1]] = true
			for word := range strings.FieldsSeq(strings.ReplaceAll(match[2], ",", " ")) {
				valueWords[word] = true
			}
			hasNonListLine = hasNonListLine || strings.Contains(match[1], " ") || !isNumberList(match[2]) ||
				followsEmptyLine(s.Text, offset)
			kept.WriteByte('\n')
		} else {
			return
		}
		offset += len(line)
	}
	for name := range names {
		if valueWords[name] {
			return
		}
	}
	if hasNonListLine && strings.TrimSpace(kept.String()) != "" {
		s.Notef("skipped %s of the form \"name: value\", first on line %d, as invariants of the graph",
			english.FormatCount(lineCount, "line"), s.LineAt(firstOffset))
		s.Text = kept.String()
	}
}
