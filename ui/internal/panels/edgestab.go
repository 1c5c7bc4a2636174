package panels

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"gioui.org/layout"
	"gioui.org/op/clip"
	"gioui.org/unit"

	"grid3d/internal/english"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/editor"
)

const (
	edgesFieldID               = "edges"
	edgesHeight        unit.Dp = 300
	maxDisplayedErrors         = 3
)

func buildEdgesTab(w *widgets, a *state.App) []layout.Widget {
	text, ok := a.EdgeListEditor().Text()
	if !ok {
		message := fmt.Sprintf("Only a graph of up to %d vertices and edges can be typed in. "+
			"Edit its file instead: the drawing follows when that is saved.", editor.MaxEdgeListElements)
		return []layout.Widget{w.smallText(english.GroupDigits(message))}
	}
	parseErrors := a.EdgeListEditor().ParseErrors()
	parts := []layout.Widget{withHeight(edgesHeight, w.textEditor(editorSpec{
		id: edgesFieldID, hint: "Type edges, such as\na b\nb-c-d-a", value: text, onChange: a.EdgeListEditor().SetText,
		maxLength:       editor.MaxEdgeListLength,
		paintBackground: func(gtx layout.Context, f *fieldState) { highlightErrorLines(gtx, w, f, parseErrors) },
	}))}
	for _, parseError := range parseErrors[:min(len(parseErrors), maxDisplayedErrors)] {
		message := w.label(fmt.Sprintf("Line %d: %s", parseError.Line, parseError.Text), smallTextSize, w.warning)
		message.MaxLines = 4
		parts = append(parts, w.card(w.warningFill, message.Layout))
	}
	if omittedCount := len(parseErrors) - maxDisplayedErrors; omittedCount > 0 {
		parts = append(parts, w.smallText("and "+english.FormatCount(omittedCount, "more line")))
	}
	if a.Store().BuildError() != nil {
		parts = append(parts, buildErrorCard(w, a))
	}
	example := func(syntax, meaning string) layout.Widget {
		return row(6, withWidth(104, w.bold(syntax, smallTextSize, w.accent)), w.smallText(meaning))
	}
	return append(parts, w.sectionTitle("ONE A LINE, OR WITH COMMAS"), column(3,
		example("a b", "an edge"), example("a-b-c-a", "a path or a cycle"), example("a->b", "an arc"),
		example("a", "a lone vertex"), example(`"New York"-b`, "a name with a space or a dash")))
}

// highlightErrorLines fills the background of each line that has a parse error.
func highlightErrorLines(gtx layout.Context, w *widgets, f *fieldState, parseErrors []document.ParseError) {
	defer clip.Rect{Max: gtx.Constraints.Max}.Push(gtx.Ops).Pop()
	start, lineNumber := 0, 0
	for line := range strings.Lines(f.Text()) {
		end := start + utf8.RuneCountInString(line)
		lineNumber++
		if len(parseErrors) > 0 && parseErrors[0].Line == lineNumber {
			parseErrors = parseErrors[1:]
			for _, region := range f.Regions(start, start+utf8.RuneCountInString(strings.TrimRight(line, "\n")), nil) {
				region.Bounds.Min.X, region.Bounds.Max.X = 0, gtx.Constraints.Max.X
				fillRect(gtx, region.Bounds, 0, w.warningFill)
			}
		}
		start = end
	}
}
