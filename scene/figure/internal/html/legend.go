package html

import (
	"cmp"
	"fmt"
	"html"
	"image/color"
	"strings"

	"grid3d/scene"
	"grid3d/scene/figure/internal/textfmt"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/style"
)

// markerPolygon is one layer of a vertex marker: a convex polygon, in radii from the marker's centre.
type markerPolygon struct {
	Corners [][2]float64 `json:"corners"`
	Colour  [4]uint8     `json:"colour"`
}

// maxSwatchHeight is the height of the swatch of the widest edge, in CSS pixels.
const maxSwatchHeight = 9

func formatLegend(s *scene.Scene) string {
	var entries strings.Builder
	for i, e := range s.Legend {
		swatch := formatSwatch(s, e)
		entries.WriteString(textfmt.If(i > 0 && e.Kind == scene.NoItem, "<br>"))
		entries.WriteString(`<span class="entry">` + swatch + "<bdi>")
		for _, r := range layOutRuns(s, e.Text) {
			fmt.Fprintf(&entries, `<span style="position: relative; bottom: %gem; margin-left: %gem">`, r.Rise, r.Gap)
			fmt.Fprintf(&entries, `<span %sstyle="font-size: %gem">%s</span></span>`,
				textfmt.If(r.Italic, `class="italic" `), r.Size, html.EscapeString(r.Text))
		}
		entries.WriteString("</bdi>" + textfmt.If(swatch == "", ":") + "</span>\n")
	}
	return textfmt.If(len(s.Legend) > 0, "\n"+`<p id="legend">`+entries.String()+"</p>")
}

// formatSwatch returns the SVG swatch of the legend entry e, or "" for a heading.
func formatSwatch(s *scene.Scene, e scene.LegendEntry) string {
	colour, marker := formatCSSColour(e.Colour), buildMarkerPolygons(s, e.Marker, e.Colour)
	wrapSVG := func(shapes string) string {
		size := 12
		if marker != nil {
			size = 9
		}
		return fmt.Sprintf(`<svg viewBox="-1 -1 2 2" fill="%s" style="width: calc(%g * %dpx)">%s</svg>`,
			colour, cmp.Or(e.Radius, 1), size, shapes)
	}
	switch e.Kind {
	case scene.EdgeItem:
		stroke := `stroke-width="2"`
		if marker != nil || e.Dash != "" {
			stroke = `stroke-dasharray="` + strings.Trim(fmt.Sprint(style.DashLengths(e.Dash)), "[]") + `"`
		}
		size := `height="3"`
		if e.Radius > 0 {
			size = fmt.Sprintf(`preserveAspectRatio="none" style="height: %.1fpx"`,
				maxSwatchHeight*e.Radius/scene.FindMaxRadius(s.Legend, scene.EdgeItem))
		}
		return fmt.Sprintf(`<svg width="30" %s viewBox="0 0 20 2"><path d="M0 1H20" stroke="%s" %s/></svg>`,
			size, colour, stroke)
	case scene.FaultItem:
		return wrapSVG(`<circle r="0.25"/><circle r="1" fill="none" stroke="` + colour + `" stroke-width="0.3"/>`)
	case scene.VertexItem:
		return wrapSVG(cmp.Or(formatPolygons(marker), `<circle r="1"/>`))
	default:
		return ""
	}
}

func formatPolygons(marker []markerPolygon) string {
	var text strings.Builder
	for _, p := range marker {
		text.WriteString(`<polygon points="`)
		for _, c := range p.Corners {
			fmt.Fprintf(&text, "%g,%g ", c[0], c[1])
		}
		fmt.Fprintf(&text, `" fill="rgb(%d,%d,%d)"/>`, p.Colour[0], p.Colour[1], p.Colour[2])
	}
	return text.String()
}

// buildMarkerPolygons returns the layers of marker from back to front, or nil unless s is line art.
func buildMarkerPolygons(s *scene.Scene, marker scene.Marker, fill color.NRGBA) (polygons []markerPolygon) {
	if !s.Theme.LineArt {
		return nil
	}
	const radius = 10 // large enough for CircleOutline to return a smooth polygon
	for _, shape := range displaylist.BuildMarker(displaylist.Disc{Radius: radius, Colour: fill}, marker) {
		polygon, _ := shape.(displaylist.Polygon)
		if disc, ok := shape.(displaylist.Disc); ok {
			polygon = displaylist.Polygon{
				Corners: displaylist.CircleOutline(disc.Centre, disc.Radius), Colour: disc.Colour,
			}
		}
		p := markerPolygon{Colour: toChannels(polygon.Colour)}
		for _, c := range polygon.Corners {
			p.Corners = append(p.Corners, [2]float64{roundToHundredths(c.X / radius), roundToHundredths(c.Y / radius)})
		}
		polygons = append(polygons, p)
	}
	return polygons
}
