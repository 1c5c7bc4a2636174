package displaylist

import (
	"image/color"
	"slices"
	"strings"

	"grid3d/internal/typeface"
	"grid3d/scene"
	"grid3d/scene/internal/labelling"
	"grid3d/scene/internal/mathtext"
	"grid3d/scene/internal/screen"
)

// LayOutText returns the shapes of one line of text, with the given anchor of its baseline at position.
func LayOutText(
	face typeface.Face, text scene.Text, position Point, anchor Anchor, size float64, colour color.NRGBA,
) []Shape {
	runs, width := labelling.LayOutRuns(face, text, size)
	if formula := labelling.ParseFormula(text); formula != nil {
		textLine := newTextLineFromRuns(face, runs, Point{X: position.X - float64(anchor)*width, Y: position.Y}, colour)
		textLine.Anchor, textLine.Formula = anchor, formula
		return []Shape{textLine}
	}
	shapes := make([]Shape, len(runs))
	for i, run := range runs {
		start := Point{X: position.X - float64(anchor)*width + run.X, Y: position.Y + run.Y}
		shape := Text{typeface.Sanitise(run.Text), start, run.Size, colour, anchor, face}
		switch { // a subscript stays attached to its letter
		case i > 0:
			shape.Anchor = Left
		case len(runs) > 1:
			shape.Anchor = Right
		}
		shapes[i] = shape
	}
	return shapes
}

// WrapText breaks text into lines no wider than width: at spaces, and within any word that is too long by itself.
func WrapText(face typeface.Face, text string, size, width float64) (lines []string) {
	line := ""
	for _, word := range splitAtBreakPoints(typeface.Sanitise(text)) {
		if line != "" && face.Width(line+" "+word, size) <= width {
			line += " " + word
			continue
		}
		if line != "" {
			lines, line = append(lines, line), ""
		}
		for _, r := range word {
			if line != "" && face.Width(line+string(r), size) > width {
				lines, line = append(lines, line), ""
			}
			line += string(r)
		}
	}
	if line != "" {
		lines = append(lines, line)
	}
	return lines
}

// splitAtBreakPoints splits text at its spaces, except those beside an operator, so that "2 × 2 × n" stays on one line.
func splitAtBreakPoints(text string) (words []string) {
	afterOperator := false
	for word := range strings.FieldsSeq(text) {
		isOperator := slices.Contains([]string{"×", "=", "≡", "≤", "+", "−", "mod"}, word)
		if len(words) > 0 && (isOperator || afterOperator) {
			words[len(words)-1] += " " + word
		} else {
			words = append(words, word)
		}
		afterOperator = isOperator
	}
	return words
}

// TextLine is a line of text with subscripts. Its runs are consecutive, so a format that sets it in another font should
// reflow them. The runs at odd indices are the subscripts.
type TextLine struct {
	Runs   []Text // at least one
	Anchor Anchor
	// Formula, if not nil, is the source of Runs. The runs then keep their positions, and any may be a script.
	Formula mathtext.Formula
}

// NewTextLine lays out one line of printable text, in which a name such as T_3 gets a subscript.
func NewTextLine(
	face typeface.Face, line string, position Point, anchor Anchor, size float64, colour color.NRGBA,
) TextLine {
	runs, width := face.LayOutCaption(line, size)
	textLine := newTextLineFromRuns(face, runs, Point{X: position.X - float64(anchor)*width, Y: position.Y}, colour)
	textLine.Anchor = anchor
	return textLine
}

func newTextLineFromRuns(face typeface.Face, runs []typeface.Run, start Point, colour color.NRGBA) (textLine TextLine) {
	for _, run := range runs {
		position := Point{X: start.X + run.X, Y: start.Y + run.Y}
		textLine.Runs = append(textLine.Runs, Text{run.Text, position, run.Size, colour, Left, face})
	}
	return textLine
}

// AnchorPoint returns the position of the anchor of l.
func (l TextLine) AnchorPoint() Point {
	return Point{X: l.Runs[0].Origin.X + float64(l.Anchor)*l.Bounds().Width(), Y: l.Runs[0].Origin.Y}
}

// Bounds implements Shape.
func (l TextLine) Bounds() screen.Rect {
	bounds := l.Runs[0].Bounds()
	for _, run := range l.Runs[1:] {
		bounds = bounds.Union(run.Bounds())
	}
	return bounds
}

func (l TextLine) applyTransform(transform Transform) Shape {
	runs := make([]Text, len(l.Runs))
	for i, run := range l.Runs {
		runs[i] = run.applyTransform(transform).(Text)
	}
	return TextLine{runs, l.Anchor, l.Formula}
}

// AsTextLine converts a Text or a TextLine to a TextLine, for the formats that use their own fonts. ok is false for
// other shapes.
func AsTextLine(shape Shape) (textLine TextLine, ok bool) {
	if text, ok := shape.(Text); ok {
		return TextLine{Runs: []Text{text}, Anchor: text.Anchor}, true
	}
	textLine, ok = shape.(TextLine)
	return textLine, ok
}
