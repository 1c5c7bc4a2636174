package panels

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"gioui.org/layout"
	"gioui.org/text"
	"gioui.org/unit"
	"gioui.org/widget"

	"grid3d/formats"
	"grid3d/internal/english"
	"grid3d/model"
	"grid3d/ui/internal/message"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/dialog"
)

// readingIDPrefix is the prefix of the ids of the reading dialog's widgets.
const readingIDPrefix = "read "

const readingHeight = 640

var (
	commonEncodings  = []string{"utf-8", "utf-16le", "windows-1252", "windows-1251", "shift_jis", "gbk"}
	commonDelimiters = []string{",", ";", "tab", "space", "|"}
)

func resetReadingWidgets(w *widgets) {
	maps.DeleteFunc(w.fields, func(id string, _ *fieldState) bool { return strings.HasPrefix(id, readingIDPrefix) })
	maps.DeleteFunc(w.lists, func(id string, _ *widget.List) bool { return strings.HasPrefix(id, readingIDPrefix) })
}

func buildReadingDialog(w *widgets, a *state.App, d *dialog.ReadOptionsDialog) layout.Widget {
	result, current := d.Attempt()
	accept := w.button("Open", nil)
	if !current || result.Err == nil {
		accept = w.primaryButton("Open", d.Accept)
	}
	textHeight := unit.Dp(190)
	if w.isCompact() {
		textHeight = 64
	}
	preview := flexColumn(3, 4, w.sectionTitle("FIRST ROWS"), withHeight(textHeight, buildTextPreview(w, d.Lines())),
		w.sectionTitle("AS UNDERSTOOD"), buildParsePreview(w, d))
	controls := w.scrollList(readingIDPrefix+"controls", 1, func(int) layout.Widget {
		return buildReadingControls(w, d)
	})
	return flexColumn(1, 8,
		w.heading("How should "+d.Name()+" be read?"),
		w.splitDialog(withHeight(readingHeight, preview), 420, controls),
		flexRow(1, 6, buildProgressBar(w, a), emptyWidget, w.button("Cancel", a.Dialogs().Close), accept))
}

func buildTextPreview(w *widgets, lines []string) layout.Widget {
	rows := w.scrollList(readingIDPrefix+"rows", len(lines), func(i int) layout.Widget {
		label := w.label(strings.ReplaceAll(fmt.Sprintf("%.200s", lines[i]), "\t", " → "), smallTextSize, w.Foreground)
		label.Font.Typeface, label.MaxLines, label.WrapPolicy = "Go Mono", 1, text.WrapGraphemes
		return flexRow(1, 4, withWidth(22, w.singleLine(fmt.Sprint(i+1), w.noteTextSize(), w.disabledColour())),
			label.Layout)
	})
	return withFill(w.Background, cornerRadius, withPadding(8, 6, func(gtx layout.Context) layout.Dimensions {
		gtx.Constraints.Min = gtx.Constraints.Max
		return rows(gtx)
	}))
}

// buildParsePreview returns a summary of the graph that the selected options produce, or the parse error.
func buildParsePreview(w *widgets, d *dialog.ReadOptionsDialog) layout.Widget {
	result, current := d.Attempt()
	if result == nil {
		return w.smallText("Reading…")
	}
	warning := func(text string) layout.Widget {
		return w.card(w.warningFill, w.label(text, bodyTextSize, w.warning).Layout)
	}
	var parts []layout.Widget
	if result.Err != nil {
		parts = []layout.Widget{warning(message.FormatForViewer(result.Err.Error()))}
	} else {
		doc := result.Spec.Document
		parts = []layout.Widget{w.bold(doc.SizeText()+", as "+result.Format, bodyTextSize, w.Foreground)}
		for _, note := range result.Notes {
			buildNote := w.smallText
			if slices.Contains(result.Warnings, note) {
				buildNote = warning
			}
			parts = append(parts, buildNote(english.Capitalise(message.FormatForViewer(note))))
		}
		parts = append(parts, buildEdgePreview(w, doc.Graph()))
	}
	parts = slices.Insert(parts, 0, showIf(!current, w.smallText("Reading it again…")))
	summary := w.scrollList(readingIDPrefix+"graph", 1, func(int) layout.Widget { return column(6, parts...) })
	picture := showIf(d.Thumbnail() != nil && !w.isCompact(), withWidth(190, withHeight(190, w.picture(d.Thumbnail()))))
	return flexLayout(layout.Flex{}, 10, 0, []layout.Widget{summary, picture})
}

func buildEdgePreview(w *widgets, g *model.Graph) layout.Widget {
	const maxEdges = 8
	arrows := map[model.Direction]string{model.Undirected: "—", model.Forward: "→"}
	var rows []layout.Widget
	for _, e := range g.Edges()[:min(maxEdges, g.Size())] {
		rows = append(rows, row(6, w.singleLine(truncateName(g.Name(e.Source)), bodyTextSize, w.Foreground),
			w.smallText(cmp.Or(arrows[e.Direction], "↔")),
			w.singleLine(truncateName(g.Name(e.Target)), bodyTextSize, w.Foreground)))
	}
	return column(1, append(rows, showIf(g.Size() > maxEdges, w.smallText("…")))...)
}

func buildReadingControls(w *widgets, d *dialog.ReadOptionsDialog) layout.Widget {
	current := d.Overrides()
	setter := func(field func(*dialog.ReadOverrides) *string) func(string) {
		return func(value string) { d.ChangeOverrides(func(o *dialog.ReadOverrides) { *field(o) = value }) }
	}
	format := setter(func(o *dialog.ReadOverrides) *string { return &o.Format })
	encoding := setter(func(o *dialog.ReadOverrides) *string { return &o.Encoding })
	header := setter(func(o *dialog.ReadOverrides) *string { return &o.Header })
	delimiter := setter(func(o *dialog.ReadOverrides) *string { return &o.Delimiter })
	columns := setter(func(o *dialog.ReadOverrides) *string { return &o.Columns })

	textField := func(name, hint, value string, set func(string)) layout.Widget {
		return w.textField(readingIDPrefix+name, hint, value, set, func(string) { d.Accept() })
	}
	chips := func(
		name, defaultTitle string, values []string, value string, set func(string), other layout.Widget,
	) layout.Widget {
		var items []layout.Widget
		for _, choice := range slices.Concat([]string{""}, values) {
			title := cmp.Or(choice, defaultTitle)
			id := readingIDPrefix + name + ": " + title
			items = append(items, w.chip(id, title, choice == value, func() { set(choice) }))
		}
		return column(4, w.sectionTitle(strings.ToUpper(name)), flow(4, append(items, other)...))
	}
	return column(0,
		chips("format", "detect", formats.Names(), current.Format, format, nil),
		chips("encoding", "as declared, or utf-8", commonEncodings, current.Encoding, encoding,
			withWidth(120, textField("encoding", "another", current.Encoding, encoding))),
		chips("header", "detect", []string{"yes", "no"}, current.Header, header, nil),
		chips("delimiter", "detect", commonDelimiters, current.Delimiter, delimiter,
			withWidth(76, textField("delimiter", "another", current.Delimiter, delimiter))),
		column(4, w.sectionTitle("COLUMNS"),
			textField("columns", "the two ends of an edge, by name or number, such as 2,3", current.Columns, columns)))
}
