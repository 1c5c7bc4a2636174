package panels

import (
	"image/color"
	"runtime"
	"strings"

	"gioui.org/font"
	"gioui.org/font/opentype"
	"gioui.org/layout"
	"gioui.org/unit"
	"gioui.org/widget/material"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/goregular"

	"grid3d/algos"
	"grid3d/internal/typeface"
	"grid3d/ui/internal/state/viewport"
)

// The font sizes.
const (
	smallTextSize   unit.Sp = 12
	bodyTextSize    unit.Sp = 13.5
	headingTextSize unit.Sp = 17
)

// noteTextSize returns the smallest font size.
func (w *widgets) noteTextSize() unit.Sp {
	if w.isCompact() {
		return smallTextSize
	}
	return smallTextSize - 1
}

func (w *widgets) label(text string, textSize unit.Sp, colour color.NRGBA) material.LabelStyle {
	if w.onLabel != nil {
		w.onLabel(text, textSize)
	}
	label := material.Label(w.material, textSize, text)
	label.Color, label.Font.Weight = colour, w.fontWeight
	return label
}

// singleLine returns a label that is truncated rather than wrapped.
func (w *widgets) singleLine(text string, textSize unit.Sp, colour color.NRGBA) layout.Widget {
	label := w.label(text, textSize, colour)
	label.MaxLines = 1
	return label.Layout
}

func (w *widgets) bold(text string, textSize unit.Sp, colour color.NRGBA) layout.Widget {
	label := w.label(text, textSize, colour)
	label.Font.Weight = font.Bold
	return label.Layout
}

func (w *widgets) bodyText(text string) layout.Widget {
	return w.label(text, bodyTextSize, w.Foreground).Layout
}

func (w *widgets) smallText(text string) layout.Widget {
	return w.label(text, smallTextSize, w.Muted).Layout
}

func (w *widgets) heading(text string) layout.Widget {
	return w.bold(text, headingTextSize, w.Foreground)
}

// buildCommandLineHint returns the text that gives the equivalent arguments, or an empty widget in the page, whose
// users have no command line.
func buildCommandLineHint(w *widgets, arguments string) layout.Widget {
	if runtime.GOOS == "js" {
		return emptyWidget
	}
	return w.smallText("On the command line: " + arguments)
}

// paragraph returns wrapped text in which a name such as T_3 is rendered with a subscript.
func (w *widgets) paragraph(text string, textSize unit.Sp) layout.Widget {
	return buildSubscriptText(text, textSize, func(run string, size unit.Sp) layout.Widget {
		return w.singleLine(run, size, w.Foreground)
	})
}

// buildSubscriptText returns text wrapped word by word, with subscripts. buildText builds each run of plain text.
func buildSubscriptText(text string, textSize unit.Sp, buildText func(string, unit.Sp) layout.Widget) layout.Widget {
	var words []layout.Widget
	// Split only at ASCII white space, so that a number with digit group separators stays one word.
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r <= ' ' }) {
		var runs []layout.Widget
		parts, _ := typeface.LayOutCaption(word, float64(textSize))
		for _, run := range parts {
			runs = append(runs, buildText(run.Text, unit.Sp(run.Size)))
		}
		words = append(words, flexLayout(layout.Flex{Alignment: layout.End}, 0, -1, runs))
	}
	return flow(unit.Dp(textSize*0.28), words...)
}

func (w *widgets) sectionTitle(title string) layout.Widget {
	return column(0, spacer(8), w.bold(title, smallTextSize, w.Muted))
}

// factTable returns a table of names and values.
func (w *widgets) factTable(facts []algos.Fact) layout.Widget {
	rows := make([]layout.Widget, len(facts))
	for i, fact := range facts {
		rows[i] = w.factRow(fact.Name, w.bodyText(fact.Value))
	}
	return column(4, rows...)
}

// factRow returns one row of a factTable.
func (w *widgets) factRow(name string, value layout.Widget) layout.Widget {
	return flexLayout(layout.Flex{}, 6, 1, []layout.Widget{withWidth(112, withPadding(0, 1, w.smallText(name))), value})
}

// link returns text that runs action when it is clicked.
func (w *widgets) link(id, text string, textSize unit.Sp, action func()) layout.Widget {
	return w.clickable(id, action, func(hovered bool) layout.Widget {
		if hovered {
			return withFill(w.selection, 0, w.singleLine(text, textSize, w.accent))
		}
		return w.singleLine(text, textSize, w.accent)
	})
}

// card returns content on a rounded, coloured background.
func (w *widgets) card(background color.NRGBA, content layout.Widget) layout.Widget {
	return withFill(background, cornerRadius, withPadding(10, 7, content))
}

// loadFonts parses the four Go fonts that the panels use. Gio's collection of twelve would enlarge the web page.
func loadFonts() (fonts []font.FontFace) {
	for _, file := range [][]byte{goregular.TTF, gobold.TTF, gomedium.TTF, gomono.TTF} {
		parsed, err := opentype.ParseCollection(file)
		if err != nil {
			panic(err) // unreachable: the fonts are embedded
		}
		fonts = append(fonts, parsed...)
	}
	return fonts
}

// buildPhrase returns the widget for p, with subscripts if it is symbolic. buildText builds each run of plain text.
func buildPhrase(p viewport.TextSpan, textSize unit.Sp, buildText func(string, unit.Sp) layout.Widget) layout.Widget {
	if p.Symbolic && strings.Contains(p.Text, "_") {
		return buildSubscriptText(p.Text, textSize, buildText)
	}
	return buildText(p.Text, textSize)
}

// buildPhraseLine returns phrases on one line, or nil if there are none.
func buildPhraseLine(w *widgets, phrases []viewport.TextSpan, colour color.NRGBA) layout.Widget {
	buildText := func(text string, textSize unit.Sp) layout.Widget { return w.singleLine(text, textSize, colour) }
	var items []layout.Widget
	for i, p := range phrases {
		content := row(8, showIf(i > 0, buildText("·", bodyTextSize)), buildPhrase(p, bodyTextSize, buildText))
		items = append(items, func(gtx layout.Context) layout.Dimensions {
			if gtx.Constraints.Max.X < gtx.Dp(122) && i > 0 {
				return layout.Dimensions{} // omitted: at this width it would wrap
			}
			return content(gtx)
		})
	}
	return showIf(len(items) > 0, row(8, items...))
}

func buildPhraseTable(w *widgets, facts []viewport.DetailRow) layout.Widget {
	buildText := func(text string, textSize unit.Sp) layout.Widget {
		return w.label(text, textSize, w.Foreground).Layout
	}
	rows := make([]layout.Widget, len(facts))
	for i, fact := range facts {
		rows[i] = w.factRow(fact.Name, buildPhrase(fact.Value, bodyTextSize, buildText))
	}
	return column(4, rows...)
}
