package figure

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/internal/displaylist"
)

// defaultChartWidth is 12 cm, in points. A chart has more text than a drawing, so it is wider than a column.
const defaultChartWidth = 12 / 2.54 * 72

// OfChart returns a figure that shows only the chart c, for one of the FlatExtensions. Of settings, Width (by default
// 12 cm), FontSize and Serif apply. Every node of a scatter plot is labelled without overlap: the height grows as
// needed, and Save returns an error if FontSize is too large for that.
func OfChart(c *model.Chart, style model.Style, settings model.FigureSettings) Figure {
	chartSettings := model.FigureSettings{
		Width: cmp.Or(settings.Width, defaultChartWidth), FontSize: settings.FontSize, Serif: settings.Serif,
	}
	return Figure{Scene: &scene.Scene{Theme: scene.NewTheme(style), Figure: chartSettings}, Chart: c, ChartAlone: true}
}

// FlatExtensions returns the Extensions whose formats hold a single static 2D page.
func FlatExtensions() []string {
	return slices.DeleteFunc(Extensions(), func(e string) bool { return slices.Contains(extensions3D, e) })
}

// CheckFlat returns an error unless path ends in one of the FlatExtensions, as a figure from OfChart requires.
func CheckFlat(path string) error {
	if extensions := FlatExtensions(); !slices.Contains(extensions, normaliseExtension(path)) {
		return fmt.Errorf("cannot write %s: the extension of a plot must be one of %s", path,
			strings.Join(extensions, " "))
	}
	return nil
}

// Diagram is a chart laid out at a fixed size, for a program that renders it with its own graphics library.
type Diagram struct{ displayList *displaylist.DisplayList }

// Painter renders the primitives of a Diagram. Lengths are in pixels, and y points down.
type Painter interface {
	Disc(centre r2.Vec, radius float64, colour color.NRGBA)
	Stroke(points []r2.Vec, width float64, colour color.NRGBA)
	// Text draws one line. anchor is the fraction of the baseline that lies left of at: 0 aligns left, 1 right.
	Text(text string, at r2.Vec, anchor, size float64, colour color.NRGBA)
}

// LayOutChart lays out c to fill size. selected, which may be nil, reports which vertices to highlight. Their
// edges are highlighted too, unless selectedEdges lists the edges to highlight. The diagram is empty if size is too
// small for fontSize.
func LayOutChart(
	c *model.Chart, theme scene.Theme, size r2.Vec, fontSize float64, selected func(id string) bool,
	selectedEdges ...model.ElementRef,
) Diagram {
	return ChartOptions{Theme: theme, Size: size, FontSize: fontSize}.LayOut(c, selected, selectedEdges...)
}

// ChartOptions holds the colours and sizes with which a chart is laid out.
type ChartOptions struct {
	Theme       scene.Theme
	Size        r2.Vec
	FontSize    float64
	UniformText bool // ticks and labels have FontSize too, instead of a smaller size
}

// ComputeMinSize returns the Size below which text of c would be smaller than FontSize, or zero without UniformText.
func (o ChartOptions) ComputeMinSize(c *model.Chart) r2.Vec {
	if !o.UniformText {
		return r2.Vec{}
	}
	return displaylist.ChartStyle{}.ComputeMinSize(c, o.FontSize)
}

// LayOut is like [LayOutChart], with the options o.
func (o ChartOptions) LayOut(c *model.Chart, selected func(id string) bool, selectedEdges ...model.ElementRef) Diagram {
	style := displaylist.ChartStyle{Theme: o.Theme, ExactText: o.UniformText, SelectedEdges: selectedEdges}
	return Diagram{style.BuildChart(c, o.Size.X, o.Size.Y, o.FontSize, selected)}
}

// Paint passes the diagram's primitives to painter, from back to front.
func (d Diagram) Paint(painter Painter) {
	for _, shape := range d.displayList.Shapes {
		switch s := shape.(type) {
		case displaylist.Disc:
			painter.Disc(s.Centre, s.Radius, s.Colour)
		case displaylist.Stroke:
			painter.Stroke(s.Points, s.Width, s.Colour)
		case displaylist.Ring:
			painter.Stroke(s.ToStroke().Points, s.Width, s.Colour)
		case displaylist.Polygon: // a line-art marker, approximated because Painter has no polygons
			var centre r2.Vec
			for _, corner := range s.Corners {
				centre = r2.Add(centre, r2.Scale(1/float64(len(s.Corners)), corner))
			}
			painter.Disc(centre, 0.75*r2.Norm(r2.Sub(s.Corners[0], centre)), s.Colour)
		default:
			textLine, _ := displaylist.AsTextLine(shape)
			for _, run := range textLine.Runs {
				anchor := float64(run.Anchor)
				painter.Text(run.Text, r2.Vec{X: run.Origin.X + anchor*run.Width(), Y: run.Origin.Y}, anchor, run.Size,
					run.Colour)
			}
		}
	}
}

// Pick returns the element within tolerance of position: the id of a vertex, or the ids of an edge's endpoints.
func (d Diagram) Pick(position r2.Vec, tolerance float64) (vertex, other string, ok bool) {
	ref, ok := d.displayList.Pick(position.X, position.Y, tolerance)
	return ref.Vertex, ref.Other, ok
}
