package panels

import (
	"image"
	"image/color"
	"path/filepath"
	"runtime"
	"strings"

	"gioui.org/io/event"
	"gioui.org/io/pointer"
	"gioui.org/layout"
	"gioui.org/op/clip"
	"gioui.org/unit"

	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/export"
	"grid3d/ui/internal/state/files"
)

// dialogLayer shows the top dialog over a modal backdrop, which consumes all clicks outside the dialog.
type dialogLayer struct{ top dialog.Dialog }

// setTop records the top dialog and reports whether it changed. A change resets the state of the dialogs' widgets.
func (l *dialogLayer) setTop(w *widgets, top dialog.Dialog) (changed bool) {
	if top == l.top {
		return false
	}
	l.top, w.blurRequested = top, true
	clear(w.imageOps)
	delete(w.lists, questionListID)
	delete(w.lists, fileListID)
	delete(w.fields, fileFieldID)
	resetReadingWidgets(w)
	if _, ok := top.(*dialog.FileChooser); ok {
		w.focusRequest, w.blurRequested = fileFieldID, false
	}
	return true
}

func (l *dialogLayer) layOut(gtx layout.Context, w *widgets, a *state.App) {
	var content layout.Widget
	var width, height unit.Dp
	switch d := l.top.(type) {
	case nil:
		return
	case *dialog.Question:
		content, width = buildQuestionDialog(w, a, d), 460
	case *dialog.FileChooser:
		content, width, height = buildFileDialog(w, a, d), 720, 540
	case *export.FigureDialog:
		content, width, height = buildExportDialog(w, a, d), 1040, 620
	case *dialog.ReadOptionsDialog:
		content, width, height = buildReadingDialog(w, a, d), 1060, readingHeight
	case *files.FamilyDialog:
		content, width, height = buildFamilyDialog(w, a, d), 940, 600
	case *files.GalleryDialog:
		content, width, height = buildGalleryDialog(w, a, d), 1100, 720
	case *export.ShareDialog:
		content, width = buildShareDialog(w, a, d), 600
	case dialog.HelpDialog:
		content, width, height = buildHelpDialog(w, a), 1100, 720
	}
	if height > 0 {
		if w.isCompact() {
			height = gtx.Metric.PxToDp(gtx.Constraints.Max.Y)
		}
		content = withHeight(height, flexColumn(0, 8, content, buildMessageCard(w, a)))
	}
	bounds := image.Rectangle{Max: gtx.Constraints.Max}
	fillRect(gtx, bounds, 0, color.NRGBA{R: 12, G: 16, B: 24, A: 120})
	defer clip.Rect(bounds).Push(gtx.Ops).Pop()
	event.Op(gtx.Ops, l)
	for ok := true; ok; {
		_, ok = gtx.Event(pointer.Filter{Target: l, Kinds: pointer.Press})
	}
	var margin, horizontalPadding, verticalPadding unit.Dp = 16, 18, 14
	if w.isCompact() {
		margin, horizontalPadding, verticalPadding = 3, 9, 8
	}
	card := withFill(w.panel, 9, withPadding(horizontalPadding, verticalPadding, withWidth(width, content)))
	withPadding(margin, margin, withAlignment(layout.Center, card))(gtx)
}

func buildTitleBar(w *widgets, a *state.App, title string) layout.Widget {
	return flexRow(0, 8, w.heading(title), w.button("Close", a.Dialogs().Close))
}

func buildQuestionDialog(w *widgets, a *state.App, q *dialog.Question) layout.Widget {
	var buttons []layout.Widget
	for i, answer := range q.Answers() {
		button := w.button
		if i == len(q.Answers())-1 {
			button = w.primaryButton
		}
		buttons = append(buttons, button(answer.Title, func() { a.Dialogs().Reply(answer) }))
	}
	content := column(12, w.heading(q.Title()), w.bodyText(q.Text()), withAlignment(layout.E, flow(6, buttons...)))
	return w.scrollList(questionListID, 1, func(int) layout.Widget { return content })
}

func buildHelpDialog(w *widgets, a *state.App) layout.Widget {
	var sections []layout.Widget
	for _, section := range state.CommandSections() {
		rows := []layout.Widget{w.sectionTitle(strings.ToUpper(section.Title))}
		for _, command := range section.Commands {
			keys := w.bold(formatShortcut(command.KeyNames()), smallTextSize, w.accent)
			rows = append(rows, row(8, withWidth(118, keys), w.bodyText(command.Title)))
		}
		sections = append(sections, withWidth(350, column(4, rows...)))
	}
	return flexColumn(1, 4, buildTitleBar(w, a, "Keys"),
		w.scrollList("help", 1, func(int) layout.Widget { return flow(16, sections...) }))
}

func formatShortcut(keys string) string {
	if runtime.GOOS == "darwin" {
		return strings.ReplaceAll(keys, "Ctrl+", "Cmd+")
	}
	return keys
}

const (
	questionListID = "question"
	fileFieldID    = "file name"
	fileListID     = "files"
)

func buildFileDialog(w *widgets, a *state.App, d *dialog.FileChooser) layout.Widget {
	browse := func(dir string) {
		d.ChangeDir(dir)
		delete(w.lists, fileListID)
	}
	accept := func(name string) {
		if strings.TrimSpace(name) != "" && !d.Accept(name) {
			delete(w.lists, fileListID)
		}
	}
	request, entries := d.Request(), d.Entries()
	list := w.scrollList(fileListID, len(entries), func(i int) layout.Widget {
		file := entries[i]
		title, foreground, action := file.Name, w.Foreground, func() {
			// The first click selects a file, and the second accepts it.
			if d.Name() == file.Name {
				accept(file.Name)
			}
			d.SetName(file.Name)
			w.focusRequest = fileFieldID
		}
		if file.IsDir {
			title, foreground = title+string(filepath.Separator), w.accent
			action = func() { browse(filepath.Join(d.Dir(), file.Name)) }
		}
		content := withPadding(10, 3.5, w.singleLine(title, bodyTextSize, foreground))
		return w.listRow("file: "+file.Name, file.Name == d.Name(), action, content)
	})
	listing := flexLayout(layout.Flex{}, 12, 0, []layout.Widget{
		withFill(w.Background, 0, func(gtx layout.Context) layout.Dimensions {
			gtx.Constraints.Min = gtx.Constraints.Max
			return list(gtx)
		}),
		showIf(len(request.RecentFiles) > 0 && !w.isCompact(),
			withWidth(200, buildRecentFiles(w, request.RecentFiles, accept))),
	})
	up := w.button("Up", func() { browse(filepath.Dir(d.Dir())) })
	var drives []layout.Widget
	for _, root := range dialog.ListDrives() {
		letter := filepath.VolumeName(root)
		isCurrent := strings.EqualFold(letter, filepath.VolumeName(d.Dir()))
		drives = append(drives, w.chip("drive "+letter, letter, isCurrent, func() { browse(root) }))
	}
	submit := func() { accept(d.Name()) }
	return flexColumn(2, 8,
		buildTitleBar(w, a, request.Title),
		column(6, showIf(drives != nil, flow(4, drives...)),
			flexRow(1, 8, up, w.singleLine(d.Dir(), bodyTextSize, w.Muted))),
		listing,
		showIf(d.ErrorText() != "", w.card(w.warningFill, w.label(d.ErrorText(), bodyTextSize, w.warning).Layout)),
		flexRow(0, 6, w.textField(fileFieldID, request.Placeholder, d.Name(), d.SetName, accept),
			w.colouredButton("Accept", request.ButtonLabel, submit, w.accent, w.accentHoverColour(), w.onAccent)))
}

func buildRecentFiles(w *widgets, paths []string, accept func(path string)) layout.Widget {
	rows := []layout.Widget{w.sectionTitle("RECENT")}
	for _, path := range paths {
		content := column(0,
			w.singleLine(filepath.Base(path), bodyTextSize, w.Foreground),
			w.singleLine(filepath.Dir(path), w.noteTextSize(), w.Muted))
		rows = append(rows, w.listRow("recent: "+path, false, func() { accept(path) }, withPadding(4, 3, content)))
	}
	return column(0, rows...)
}
