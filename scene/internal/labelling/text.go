package labelling

import (
	"strings"

	"grid3d/internal/typeface"
	"grid3d/scene"
	"grid3d/scene/internal/mathtext"
)

const (
	maxTextLength = 100 // in runes
	// LineSpacing is the distance between the baselines of a label's lines, in ems.
	LineSpacing = 1.18
)

// TruncateText limits each part of text to maxTextLength runes and an ellipsis.
func TruncateText(text scene.Text) scene.Text {
	for _, part := range []*string{&text.Main, &text.Subscript, &text.Tail} {
		if len(*part) <= maxTextLength {
			continue
		}
		if runes := []rune(*part); len(runes) > maxTextLength {
			*part = string(runes[:maxTextLength]) + "…"
		}
	}
	return text
}

// SplitLines truncates text and splits text.Main at its line breaks. It drops blank lines, but returns at least one.
func SplitLines(text scene.Text) (lines []scene.Text) {
	text = TruncateText(text)
	if !strings.ContainsAny(text.Main, "\r\n") {
		return []scene.Text{text}
	}
	for line := range strings.FieldsFuncSeq(text.Main, func(r rune) bool { return r == '\r' || r == '\n' }) {
		if line = strings.TrimSpace(line); line != "" {
			lines = append(lines, scene.Text{Main: line, Maths: text.Maths})
		}
	}
	if len(lines) == 0 {
		lines = []scene.Text{{}}
	}
	last := &lines[len(lines)-1]
	last.Subscript, last.Tail = text.Subscript, text.Tail
	return lines
}

// Line is one line of a label, laid out.
type Line struct {
	Text  scene.Text
	Runs  []typeface.Run
	Width float64
}

// textBlock is the laid out text of a label.
type textBlock struct {
	lines         []Line
	width, height float64
}

func layOutBlock(face typeface.Face, text scene.Text, size float64) (block textBlock) {
	for _, line := range SplitLines(text) {
		runs, width := LayOutRuns(face, line, size)
		block.lines, block.width = append(block.lines, Line{line, runs, width}), max(block.width, width)
	}
	block.height = size * (typeface.Ascent + typeface.Descent + LineSpacing*float64(len(block.lines)-1))
	return block
}

// LayOutRuns lays out t at the given font size, and returns its runs and width.
func LayOutRuns(face typeface.Face, t scene.Text, size float64) (runs []typeface.Run, width float64) {
	if formula := ParseFormula(t); formula != nil {
		return formula.LayOutRuns(face, size)
	}
	return face.LayOutRuns(size, t.Main, t.Subscript, t.Tail)
}

// ParseFormula parses t as mathematics. It returns nil if t.Maths is false or t is not a valid formula.
func ParseFormula(t scene.Text) mathtext.Formula {
	if !t.Maths {
		return nil
	}
	if formula, ok := mathtext.Parse(t.Main + t.Tail); ok {
		return formula
	}
	return nil
}
