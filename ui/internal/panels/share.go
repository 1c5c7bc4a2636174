package panels

import (
	"fmt"
	"strings"

	"gioui.org/layout"

	"grid3d/algos/verify"
	"grid3d/internal/english"
	"grid3d/ui/internal/report"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/export"
)

func buildShareDialog(w *widgets, a *state.App, d *export.ShareDialog) layout.Widget {
	url, err := d.URL()
	if err != nil {
		export := func() {
			a.Dialogs().Close()
			a.Export().Open(".html")
		}
		return column(12, buildTitleBar(w, a, "There is no link to this"),
			w.bodyText(english.GroupDigits(english.Capitalise(err.Error()))+". Hand out an .html figure instead: "+
				"it is one small file, holds any drawing, and can be turned in a browser."),
			flexRow(0, 6, emptyWidget, w.primaryButton("Export as HTML…", export)))
	}
	accept := func(string) { d.Accept() }
	warning := func(text string) layout.Widget {
		return w.card(w.warningFill, w.label(text, bodyTextSize, w.warning).Layout)
	}
	var limitFields []layout.Widget
	for _, target := range verify.Targets() {
		setLimit := func(text string) { d.SetLimitText(target, text) }
		limitFields = append(limitFields, withWidth(182, column(2, w.smallText("Maximum "+report.TargetTitle(target)),
			w.textField(report.TargetKey(target), "any", d.LimitText(target), setLimit, accept))))
	}
	parts := []layout.Widget{
		w.card(w.control, w.bodyText(abbreviateURL(url))),
		showIf(len(d.Omissions()) > 0, warning("It leaves out "+strings.Join(d.Omissions(), "; and ")+".")),
		w.bodyText(d.UsageHint()),
		column(4, w.smallText("Address of grid3d.html on your site (remembered)"),
			w.textField("site", "https://example.edu/course/grid3d.html", a.Settings().SiteURL(), d.SetSiteURL,
				accept)),
		column(4, w.sectionTitle("SET AN EXERCISE ON THIS GRAPH"), flow(8, limitFields...)),
		showIf(d.LimitError() != "", warning(d.LimitError())),
		flexRow(0, 6, emptyWidget, w.primaryButton("Copy and close", enableIf(d.LimitError() == "", d.Accept))),
	}
	return column(12, buildTitleBar(w, a, "The link is copied"),
		w.scrollList("share", 1, func(int) layout.Widget { return column(12, parts...) }))
}

// abbreviateURL replaces the end of a long URL by its length.
func abbreviateURL(url string) string {
	const maxRunes = 180
	if runes := []rune(url); len(runes) > maxRunes {
		return string(runes[:maxRunes]) + english.GroupDigits(fmt.Sprintf("… (%d characters)", len(runes)))
	}
	return url
}
