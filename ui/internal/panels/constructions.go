package panels

import (
	"fmt"
	"image"
	"iter"
	"slices"
	"strings"

	"gioui.org/f32"
	"gioui.org/layout"
	"gioui.org/op"
	"gioui.org/op/clip"
	"gioui.org/op/paint"
	"gioui.org/unit"
	"gioui.org/widget"

	"grid3d/algos"
	"grid3d/ui/internal/message"
	"grid3d/ui/internal/state"
)

const (
	constructionSearchID = "find a construction"
	groupListID          = "constructions"
	matchListID          = "matches"
	refusedGroup         = "Do not apply"

	// Below this panel height the featured constructions scroll with the rest: pinned, they would leave no space.
	minHeightToPin unit.Dp = 370
)

// constructionList is the panel with a search field, the suggestions, the applicable constructions by group, the
// refused ones with their reasons, and the featured ones pinned at the bottom. Each construction has one row.
type constructionList struct {
	lastTarget  scrollTarget // the target of the last automatic scroll
	clickedName string       // the construction of the last clicked row, until scrollIntoView has handled it
}

// scrollTarget identifies the row to keep visible. It changes when the selection changes or changes group.
type scrollTarget struct {
	name, query     string
	refused         bool
	suggestionCount int // each suggestion removes a row from a group
}

// listContent holds the rows of a list, and identifies the row to keep visible.
type listContent struct {
	id            string
	rows          []layout.Widget
	selectedIndex int
	target        scrollTarget
}

func (c *constructionList) buildPanel(w *widgets, a *state.App) layout.Widget {
	search := a.ConstructionSearch()
	onSubmit := func(string) {
		if search.Accept() || !search.IsActive() {
			w.clearFocus()
		}
	}
	hint := formatShortcut("Search (Ctrl+Shift+F)")
	if w.isCompact() {
		hint = "Search"
	}
	field := w.textField(constructionSearchID, hint, search.Query(), search.SetQuery, onSubmit)
	return func(gtx layout.Context) layout.Dimensions {
		var list listContent
		var pinned layout.Widget
		// Gio scrolls past a row of zero height, and would stay past it when the suggestions are added.
		switch head := column(0, spacer(1), c.buildSuggestions(w, a)); {
		case search.IsActive():
			list = c.buildMatches(w, a)
		case !w.isCompact() && gtx.Constraints.Max.Y >= gtx.Dp(minHeightToPin):
			list, pinned = c.buildGroups(w, a, head), column(0, w.separator, c.buildFeatured(w, a), spacer(4))
		default:
			list = c.buildGroups(w, a, column(0, head, c.buildFeatured(w, a)))
		}
		return flexColumn(1, 0, withPadding(8, 6, field), func(gtx layout.Context) layout.Dimensions {
			defer pushNamedArea(gtx, groupListID, gtx.Constraints.Max).Pop()
			c.scrollIntoView(gtx, w.listState(list.id), list)
			return w.scrollList(list.id, len(list.rows), func(i int) layout.Widget { return list.rows[i] })(gtx)
		}, pinned)(gtx)
	}
}

// handleKey applies a key pressed in the search field to the list, and reports whether it consumed the key.
func (*constructionList) handleKey(w *widgets, a *state.App, key string) bool {
	switch key {
	case "Up":
		a.ConstructionSearch().MoveCursor(-1)
	case "Down":
		a.ConstructionSearch().MoveCursor(1)
	case "Escape":
		a.ConstructionSearch().Clear()
		w.clearFocus()
	default:
		return false
	}
	return true
}

// buildRow returns a construction's title above an optional note. A refused construction is greyed out, and its note is
// the reason for the refusal.
func (c *constructionList) buildRow(
	w *widgets, a *state.App, entry algos.Construction, note string, on bool,
) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		foreground, noteColour, note := w.Foreground, w.Muted, note
		if refusal := a.Applicability().Refusal(entry.Name); refusal != nil {
			note, _, _ = strings.Cut(refusal.Reason, ":")
			foreground, noteColour = w.disabledColour(), w.disabledColour()
		}
		onSelect := func() {
			if w.typing {
				w.clearFocus()
			}
			c.clickedName = entry.Name
			a.SpecEditor().SelectConstruction(entry.Name)
		}
		noteLabel := w.label(message.FormatForViewer(note), w.noteTextSize(), noteColour)
		noteLabel.MaxLines = 2
		content := column(0, w.singleLine(entry.Title, bodyTextSize, foreground), showIf(note != "", noteLabel.Layout))
		gtx.Constraints.Min.X = gtx.Constraints.Max.X
		return w.listRow("construction: "+entry.Name, on, onSelect, withPadding(14, 3, content))(gtx)
	}
}

func buildListHeading(w *widgets, title string) layout.Widget {
	return withPadding(14, 4, w.bold(strings.ToUpper(title), w.noteTextSize(), w.Muted))
}

// findSuggestionReason returns why the named construction is suggested for the graph, or "" if it is not.
func findSuggestionReason(a *state.App, name string) string {
	for _, suggestion := range a.Applicability().Suggestions() {
		if suggestion.Name == name {
			return suggestion.Reason
		}
	}
	return ""
}

// buildFeatured returns the featured constructions, whether they are suggested, applicable or refused.
func (c *constructionList) buildFeatured(w *widgets, a *state.App) layout.Widget {
	rows, requested := []layout.Widget{buildListHeading(w, "Main theorems")}, a.Store().Requested().Construction
	for _, entry := range algos.Constructions() {
		if entry.Featured {
			rows = append(rows, c.buildRow(w, a, entry, findSuggestionReason(a, entry.Name), entry.Name == requested))
		}
	}
	return column(0, rows...)
}

// buildSuggestions returns the suggested constructions that are not featured, preceded by the document's own drawing
// if it has one.
func (c *constructionList) buildSuggestions(w *widgets, a *state.App) layout.Widget {
	var rows []layout.Widget
	requested := a.Store().Requested()
	if doc := requested.Document; doc.StoredDrawing() != nil {
		own := algos.Construction{Title: doc.StoredTitle()}
		rows = append(rows,
			buildListHeading(w, "Your drawing"),
			c.buildRow(w, a, own, "", requested.Construction == ""))
	}
	heading := buildListHeading(w, "Suggested for this graph")
	for _, suggestion := range a.Applicability().Suggestions() {
		if entry, _ := algos.Find(suggestion.Name); !entry.Featured { // cannot fail: the name comes from the catalogue
			row := c.buildRow(w, a, entry, suggestion.Reason, entry.Name == requested.Construction)
			rows, heading = append(rows, heading, row), nil
		}
	}
	return column(0, rows...)
}

// buildGroups returns head, followed by the constructions that are neither featured nor suggested, by group. All of
// head is one row.
func (c *constructionList) buildGroups(w *widgets, a *state.App, head layout.Widget) listContent {
	applicable, refused := a.Applicability().ListConstructions()
	hasOtherRow := func(e algos.Construction) bool { return e.Featured || findSuggestionReason(a, e.Name) != "" }
	applicable, refused = slices.DeleteFunc(applicable, hasOtherRow), slices.DeleteFunc(refused, hasOtherRow)
	requested := a.Store().Requested().Construction
	list := listContent{
		id: groupListID, rows: []layout.Widget{head},
		target: scrollTarget{
			name: requested, refused: a.Applicability().Refusal(requested) != nil,
			suggestionCount: len(a.Applicability().Suggestions()),
		},
	}
	add := func(group string, entries []algos.Construction) {
		list.rows = append(list.rows, buildGroupHeading(w, a, group, len(entries)))
		for _, entry := range entries {
			if entry.Name == requested {
				list.selectedIndex = len(list.rows)
			} else if a.Settings().IsCollapsed(group) {
				continue
			}
			list.rows = append(list.rows, c.buildRow(w, a, entry, "", entry.Name == requested))
		}
	}
	for group, entries := range groupRuns(applicable, func(e algos.Construction) string { return e.Group }) {
		add(group, entries)
	}
	if len(refused) > 0 {
		add(refusedGroup, refused)
	}
	list.rows = append(list.rows, spacer(6))
	return list
}

func (c *constructionList) buildMatches(w *widgets, a *state.App) listContent {
	search := a.ConstructionSearch()
	list := listContent{id: matchListID, selectedIndex: search.Cursor(), target: scrollTarget{query: search.Query()}}
	for i, entry := range search.Matches() {
		if i == search.Cursor() {
			list.target.name = entry.Name
		}
		list.rows = append(list.rows, func(gtx layout.Context) layout.Dimensions {
			on := entry.Name == a.Store().Requested().Construction
			if w.focusedID == constructionSearchID {
				on = i == search.Cursor()
			}
			return c.buildRow(w, a, entry, entry.Name+" · "+entry.Group, on)(gtx)
		})
	}
	if len(list.rows) == 0 {
		list.rows = []layout.Widget{withPadding(14, 4, column(4, w.bodyText("No construction matches."),
			w.smallText("Try a name, a class of graphs or an author. Esc brings the list back.")))}
	}
	return list
}

func buildGroupHeading(w *widgets, a *state.App, group string, count int) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		collapsed := a.Settings().IsCollapsed(group)
		title := w.bold(strings.ToUpper(group), w.noteTextSize(), w.Muted)
		content := flexRow(1, 4, w.disclosureTriangle(collapsed), title,
			showIf(collapsed, w.smallText(fmt.Sprint(count))))
		onToggle := func() { a.Settings().ToggleCollapsed(group) }
		fullWidth := func(gtx layout.Context) layout.Dimensions {
			gtx.Constraints.Min.X = gtx.Constraints.Max.X
			return content(gtx)
		}
		heading := withPadding(14, 0, withHeight(22, withAlignment(layout.W, fullWidth)))
		return column(0, spacer(4), w.listRow("group: "+group, false, onToggle, heading))(gtx)
	}
}

// disclosureTriangle returns a triangle that points right if collapsed is true, and otherwise down.
func (w *widgets) disclosureTriangle(collapsed bool) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		side := gtx.Dp(8)
		corners := []f32.Point{{X: 0, Y: 0.15}, {X: 1, Y: 0.15}, {X: 0.5, Y: 0.9}}
		var path clip.Path
		path.Begin(gtx.Ops)
		for i, corner := range corners {
			if collapsed {
				corner.X, corner.Y = corner.Y, corner.X
			}
			if i == 0 {
				path.MoveTo(corner.Mul(float32(side)))
			} else {
				path.LineTo(corner.Mul(float32(side)))
			}
		}
		path.Close()
		paint.FillShape(gtx.Ops, w.Muted, clip.Outline{Path: path.End()}.Op())
		return layout.Dimensions{Size: image.Pt(side, side)}
	}
}

func (w *widgets) separator(gtx layout.Context) layout.Dimensions {
	extent := image.Pt(gtx.Constraints.Max.X, max(1, gtx.Dp(1)))
	fillRect(gtx, image.Rectangle{Max: extent}, 0, w.border)
	return layout.Dimensions{Size: extent}
}

// scrollIntoView scrolls list by the minimum distance that shows a newly selected row and its neighbours. A row that
// the user clicked stays under the pointer.
func (c *constructionList) scrollIntoView(gtx layout.Context, list *widget.List, content listContent) {
	const margin = 1 // rows
	if content.target == c.lastTarget {
		return
	}
	visible, row := list.Position, content.selectedIndex
	if visible.Count == 0 {
		gtx.Execute(op.InvalidateCmd{}) // the number of visible rows is known only after one frame
		return
	}
	clicked := c.clickedName != "" && c.clickedName == content.target.name && c.lastTarget.query == content.target.query
	c.lastTarget, c.clickedName = content.target, ""
	switch {
	case clicked:
	case row-margin <= visible.First:
		list.ScrollTo(max(0, row-margin-1))
	case row+margin >= visible.First+visible.Count:
		list.Position = layout.Position{First: row + margin + 1, Offset: -gtx.Constraints.Max.Y, BeforeEnd: true}
	}
}

// groupRuns yields each maximal run of consecutive items for which groupOf is equal, with that group.
func groupRuns[T any](items []T, groupOf func(T) string) iter.Seq2[string, []T] {
	return func(yield func(string, []T) bool) {
		for start, end := 0, 0; start < len(items); start = end {
			group := groupOf(items[start])
			for end < len(items) && groupOf(items[end]) == group {
				end++
			}
			if !yield(group, items[start:end]) {
				return
			}
		}
	}
}
