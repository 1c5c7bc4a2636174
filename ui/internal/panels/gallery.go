package panels

import (
	"fmt"
	"image"
	"slices"
	"strconv"
	"strings"

	"gioui.org/layout"
	"gioui.org/unit"

	"grid3d/algos"
	"grid3d/internal/english"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/files"
)

// The dimensions of the gallery's cards. The cards widen to fill a row.
const (
	minCardWidth      unit.Dp = 180
	cardPictureHeight unit.Dp = 150
	cardHeight        unit.Dp = 226
	cardGap           unit.Dp = 8
)

func buildGalleryDialog(w *widgets, a *state.App, d *files.GalleryDialog) layout.Widget {
	return flexColumn(1, 4, buildTitleBar(w, a, "Gallery"), func(gtx layout.Context) layout.Dimensions {
		available := gtx.Metric.PxToDp(gtx.Constraints.Max.X) - cardGap // the last gap is reserved for the scroll bar
		columnCount := max(1, int(available/(minCardWidth+cardGap)))
		width := unit.Dp(int(available)/columnCount) - cardGap
		var rows []layout.Widget
		var firstIndices []int // for each row, the index of the first example in or after it
		count := 0
		for group, examples := range groupRuns(d.Items(), func(e files.GalleryItem) string { return e.Group }) {
			rows = append(rows, withPadding(0, 4, w.sectionTitle(strings.ToUpper(group))))
			firstIndices = append(firstIndices, count)
			for chunk := range slices.Chunk(examples, columnCount) {
				rows = append(rows, buildGalleryRow(w, d, chunk, width))
				firstIndices = append(firstIndices, count)
				count += len(chunk)
			}
		}
		dims := w.scrollList("gallery", len(rows), func(r int) layout.Widget { return rows[r] })(gtx)
		first := firstIndices[min(w.listState("gallery").Position.First, len(firstIndices)-1)]
		w.deferWithoutRedraw(func() { d.SetFirstVisible(first) })
		return dims
	})
}

func buildGalleryRow(w *widgets, d *files.GalleryDialog, examples []files.GalleryItem, width unit.Dp) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		var cards []layout.Widget
		for _, example := range examples {
			cards = append(cards, buildGalleryCard(w, d, example, width))
		}
		return withPadding(0, cardGap/2, flexLayout(layout.Flex{}, cardGap, -1, cards))(gtx)
	}
}

// buildGalleryCard returns a card whose size does not depend on the length of its title.
func buildGalleryCard(w *widgets, d *files.GalleryDialog, example files.GalleryItem, width unit.Dp) layout.Widget {
	content := withPadding(6, 6, column(2, withHeight(cardPictureHeight, w.picture(example.Thumbnail)),
		w.singleLine(example.ConstructionTitle, smallTextSize, w.accent), w.paragraph(example.Title, smallTextSize)))
	id := "example: " + example.Construction + ": " + example.Title
	return w.clickable(id, func() { d.OpenItem(example) }, func(hovered bool) layout.Widget {
		return func(gtx layout.Context) layout.Dimensions {
			area, border := image.Rect(0, 0, gtx.Dp(width), gtx.Dp(cardHeight)), w.border
			if hovered {
				border = w.accent
			}
			fillRect(gtx, area, cornerRadius, border)
			fillRect(gtx, area.Inset(max(1, gtx.Dp(1))), cornerRadius-1, w.Background)
			layOutInRect(gtx, area, content)
			return layout.Dimensions{Size: area.Max}
		}
	})
}

func buildFamilyDialog(w *widgets, a *state.App, d *files.FamilyDialog) layout.Widget {
	families, selected, preview := d.Families(), d.Family(), d.Preview()
	list := w.scrollList("families", len(families), func(i int) layout.Widget {
		name := families[i].Name
		return w.listRow("family: "+name, name == selected.Name, func() { d.SelectFamily(name) },
			withPadding(10, 3.5, w.singleLine(name, bodyTextSize, w.Foreground)))
	})
	picture := w.preview(preview.Image)
	if preview.ErrorText != "" {
		errorCard := w.card(w.warningFill, w.label(english.Capitalise(preview.ErrorText), bodyTextSize,
			w.warning).Layout)
		picture = withFill(w.Background, 0, func(gtx layout.Context) layout.Dimensions {
			gtx.Constraints.Min = gtx.Constraints.Max
			return withAlignment(layout.Center, withPadding(24, 0, errorCard))(gtx)
		})
	}
	controls := []layout.Widget{w.heading(selected.Name), w.smallText(english.Capitalise(selected.Description))}
	for i, p := range selected.Parameters {
		r := algos.Range{Min: p.Min, Max: p.Max, Value: d.Parameters()[i]}
		stepButton := func(title string, value int) layout.Widget {
			set := enableIf(value >= r.Min && value <= r.Max, func() { d.SetParameter(i, value) })
			return w.chip("number "+p.Name+" "+title, title, false, set)
		}
		slider := w.slider("number "+p.Name, r, func(n int) { d.SetParameter(i, n) })
		controls = append(controls, column(0, w.bodyText(p.Name+": "+strconv.Itoa(r.Value)),
			flexRow(1, 4, stepButton("−", r.Value-1), slider, stepButton("+", r.Value+1))))
	}
	arguments := d.Input()
	if preview.IsRandom {
		controls = append(controls, row(8, w.chip("Next graph's seed", "Next seed", false, d.NextSeed),
			w.smallText(fmt.Sprint("seed ", d.Seed()))))
		arguments += fmt.Sprint(" --seed ", d.Seed())
	}
	if preview.Image != nil {
		controls = append(controls,
			column(2, w.bodyText(preview.SizeText), w.smallText("Drawn by: "+preview.ConstructionTitle)))
	}
	openButton := w.colouredButton("Open family", "Open", d.Accept, w.accent, w.accentHoverColour(), w.onAccent)
	if preview.ErrorText != "" {
		openButton = w.chip("Open family", "Open", false, nil)
	}
	return flexColumn(1, 10, buildTitleBar(w, a, "Families"),
		w.splitDialog(flexLayout(layout.Flex{}, 14, 1, []layout.Widget{withWidth(160, list), picture}), 240,
			w.scrollList("family controls", 1, func(int) layout.Widget { return column(10, controls...) })),
		flexRow(0, 8, buildCommandLineHint(w, arguments), openButton))
}
