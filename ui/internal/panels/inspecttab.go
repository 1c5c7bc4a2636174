package panels

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"slices"
	"strings"

	"gioui.org/layout"
	"gioui.org/unit"

	"grid3d/algos"
	"grid3d/internal/english"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/editor"
	"grid3d/ui/internal/state/viewport"
)

const vertexSearchID = "search"

func buildInspectTab(w *widgets, a *state.App) []layout.Widget {
	selection := a.Selection()
	parts := []layout.Widget{w.textField(vertexSearchID, "Find a vertex by name", "", nil, a.Navigator().SearchVertex)}
	if details := selection.Details(); selection.IsEmpty() {
		parts = append(parts, w.smallText("Click a vertex, edge, bend, rod or fault. Shift-click a second edge to see "+
			"why two edges do not cross, a second vertex to join them, a second rod for the strip between, or "+
			"any number to highlight them."))
		if len(details.Attributes) > 0 {
			parts = append(parts, w.sectionTitle("THE GRAPH"), buildAttributeGroups(w, details.Attributes))
		}
	} else {
		bold := func(text string, textSize unit.Sp) layout.Widget { return w.bold(text, textSize, w.Foreground) }
		parts = append(parts, buildPhrase(details.Title, headingTextSize, bold),
			column(4, buildPhraseTable(w, details.Rows), buildAttributeGroups(w, details.Attributes)),
			showIf(details.Text != "", w.bodyText(details.Text)), buildNeighbourLinks(w, a, details.Neighbours))
	}
	isolate := w.chip("Isolate", "Show everything", true, selection.ToggleIsolation)
	if tracks := selection.Tracks(); len(selection.IsolatedTracks()) == 0 {
		title := "Isolate track"
		if len(tracks) > 1 {
			title = "Isolate strip"
		}
		isolate = w.chip("Isolate", title, false, enableIf(len(tracks) > 0, selection.ToggleIsolation))
	}
	orbit := w.button("Orbit about it", enableIf(!selection.IsEmpty(), a.Navigator().CentreOnSelection))
	parts = append(parts, buildNeighbourhoodControls(w, a), flow(4, orbit, isolate))
	return slices.Concat(parts, buildAnnotationControls(w, a), buildEditControls(w, a))
}

func buildAttributeGroups(w *widgets, groups []viewport.AttributeGroup) layout.Widget {
	var parts []layout.Widget
	for _, group := range groups {
		parts = append(parts, showIf(group.Title != "", w.bold(group.Title, bodyTextSize, w.Foreground)),
			buildPhraseTable(w, group.Rows))
	}
	return showIf(len(parts) > 0, column(4, parts...))
}

// buildNeighbourLinks returns a link to each of neighbours: inline, or in a scrolling list if there are more than
// maxInlineLinks.
func buildNeighbourLinks(w *widgets, a *state.App, neighbours []int) layout.Widget {
	const maxInlineLinks = 40
	vertices := a.Viewport().Main().Displayed().Drawing.Vertices
	link := func(i int) layout.Widget {
		v := vertices[neighbours[i]]
		return w.link("neighbour: "+v.ID, v.Name(), bodyTextSize, func() { a.Navigator().GoToVertex(neighbours[i]) })
	}
	if len(neighbours) > maxInlineLinks {
		return column(3, w.smallText("neighbours"), withHeight(170, w.scrollList("neighbours", len(neighbours), link)))
	}
	links := make([]layout.Widget, len(neighbours))
	for i := range links {
		links[i] = row(0, link(i), showIf(i < len(links)-1, w.bodyText(",")))
	}
	return showIf(len(links) > 0, column(3, w.smallText("neighbours"), flow(4, links...)))
}

func buildNeighbourhoodControls(w *widgets, a *state.App) layout.Widget {
	neighbourhood := a.Selection().Neighbourhood()
	if !neighbourhood.Enabled && !a.Selection().IsExactly(scene.VertexItem, 1) {
		return nil
	}
	steps := algos.Range{Min: 1, Max: viewport.MaxNeighbourhoodRadius, Value: neighbourhood.Radius}
	return column(0, w.toggle("Only its neighbourhood", "Ctrl+K", neighbourhood.Enabled,
		a.Navigator().ToggleNeighbourhood),
		flexRow(1, 6, withWidth(90, w.smallText("within "+english.FormatCount(neighbourhood.Radius, "step"))),
			w.slider("steps", steps, a.Navigator().SetNeighbourhoodRadius)))
}

func buildEditControls(w *widgets, a *state.App) []layout.Widget {
	selection, graphEditor := a.Selection(), a.Editor()
	parts := []layout.Widget{w.sectionTitle("EDIT")}
	if _, point, ok := graphEditor.MovableSelection(); ok {
		coordinates := w.textField("coordinates", "x, y, z", strings.Trim(point.String(), "()"), nil,
			func(text string) {
				if graphEditor.MoveTo(text) {
					w.clearFocus() // otherwise Ctrl+Z would undo the typing instead of the move
				}
			})
		parts = append(parts,
			flexRow(1, 8, w.smallText("Move to"), coordinates),
			w.smallText("Or drag it, or use the arrow keys, Page Up and Page Down."))
	}
	return append(parts,
		flow(4, w.button("Add vertex", func() { graphEditor.AddVertex("") }),
			w.button("Join", enableIf(selection.IsExactly(scene.VertexItem, 2), graphEditor.AddEdge)),
			w.button("Add bend", enableIf(selection.IsExactly(scene.EdgeItem, 1), graphEditor.AddBend)),
			w.button("Delete", enableIf(graphEditor.CanDelete(), graphEditor.Delete))),
		w.textField("new vertex", "Add a vertex with this name", "", nil, func(name string) {
			graphEditor.AddVertex(name)
			w.fields["new vertex"].SetText("")
		}))
}

// swatches omits red, which is reserved for faults. The user can still type it.
var swatches = []string{"blue", "orange", "green", "pink", "sky", "purple", "brown", "grey", "black"}

// buildAnnotationControls returns the controls that annotate the selection and show hidden elements again.
func buildAnnotationControls(w *widgets, a *state.App) (parts []layout.Widget) {
	annotator := a.Annotator()
	if selected := annotator.Selected(); len(selected) > 0 {
		common := commonAnnotation(selected)
		isDefault := !slices.ContainsFunc(selected, func(s model.Annotation) bool {
			return s != model.Annotation{ElementRef: s.ElementRef}
		})
		label := w.textField("label", "in place of its name", common.Label, annotator.SetLabel,
			func(string) { w.clearFocus() })
		parts = append(parts, w.sectionTitle("LOOK"),
			flow(4, w.chip("Highlight", "Highlight", annotator.IsHighlighted(), annotator.ToggleHighlight),
				w.button("Highlight a cycle", annotator.HighlightCycle),
				w.button("Hide", annotator.Hide), w.button("Reset look", enableIf(!isDefault, annotator.Reset))),
			showIf(len(selected) == 1, withCaption(w, "Label", label)),
			withCaption(w, "Colour", buildColourControls(w, annotator, common.Colour)),
			column(3, w.smallText("Dash"), buildDashChoices(w, annotator, common.Dash)))
	}
	if slices.ContainsFunc(annotator.All(), func(annotation model.Annotation) bool { return annotation.Highlight }) {
		parts = append(parts, row(0, w.button("Clear all highlights", annotator.ClearHighlights)))
	}
	return append(parts, buildHiddenList(w, annotator)...)
}

// commonAnnotation returns selected[0], with its colour or dash cleared unless all of selected share it.
func commonAnnotation(selected []model.Annotation) model.Annotation {
	common := selected[0]
	for _, annotation := range selected {
		if annotation.Colour != common.Colour {
			common.Colour = color.NRGBA{}
		}
		if annotation.Dash != common.Dash {
			common.Dash = ""
		}
	}
	return common
}

func buildColourControls(w *widgets, annotator *editor.Annotator, current color.NRGBA) layout.Widget {
	var buttons []layout.Widget
	for _, name := range swatches {
		colour, _ := model.ParseColour(name)
		onSelect := func() { annotator.SetColour(name) }
		buttons = append(buttons, w.clickable("colour: "+name, onSelect, func(hovered bool) layout.Widget {
			return func(gtx layout.Context) layout.Dimensions {
				bounds := image.Rect(0, 0, gtx.Dp(23), gtx.Dp(23))
				if colour == current || hovered {
					fillRect(gtx, bounds, 12, w.Foreground)
					fillRect(gtx, bounds.Inset(gtx.Dp(1.5)), 12, w.panel)
				}
				fillRect(gtx, bounds.Inset(gtx.Dp(3)), 12, colour)
				return layout.Dimensions{Size: bounds.Max}
			}
		}))
	}
	hexColour := ""
	if current.A != 0 {
		hexColour = fmt.Sprintf("#%02x%02x%02x", current.R, current.G, current.B)
	}
	return column(4, flow(0, buttons...), flexRow(1, 4,
		w.chip("colour: auto", "auto", hexColour == "", func() { annotator.SetColour("") }),
		w.textField("colour", "name or #rrggbb", hexColour, nil, annotator.SetColour)))
}

func buildDashChoices(w *widgets, annotator *editor.Annotator, current model.Dash) layout.Widget {
	var chips []layout.Widget
	for _, dash := range append([]model.Dash{""}, model.Dashes()...) {
		name := cmp.Or(string(dash), "auto")
		chips = append(chips, w.chip("dash: "+name, name, dash == current, func() { annotator.SetDash(dash) }))
	}
	return flow(4, chips...)
}

func buildHiddenList(w *widgets, annotator *editor.Annotator) []layout.Widget {
	const maxListed = 30
	hidden := annotator.Hidden()
	if len(hidden) == 0 {
		return nil
	}
	var links []layout.Widget
	for _, annotation := range hidden[:min(len(hidden), maxListed)] {
		name := strings.TrimSuffix(fmt.Sprintf("%s %s–%s", annotation.Kind, annotation.ID, annotation.OtherID), "–")
		links = append(links, w.chip("show: "+name, truncateName(name), false, func() { annotator.Unhide(annotation) }))
	}
	showAll := w.chip("Show all hidden", fmt.Sprint("Show all ", len(hidden)), false, func() {
		annotator.Unhide(hidden...)
	})
	return []layout.Widget{
		w.sectionTitle("HIDDEN; CLICK TO SHOW"), flow(4, links...), showIf(len(hidden) > 1, row(0, showAll)),
	}
}
