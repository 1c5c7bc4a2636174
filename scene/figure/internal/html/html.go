// Package html writes a figure or a lesson as a self-contained web page that rotates and zooms, and makes no requests.
package html

import (
	"cmp"
	"context"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"image/color"
	"io"
	"math"
	"strings"

	"grid3d/internal/budget"
	"grid3d/internal/typeface"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/figure/internal/textfmt"
	"grid3d/scene/internal/labelling"
	"grid3d/scene/internal/screen"
)

const (
	maxShapes = 500_000
	// referenceImageSize is the side, in pixels, of the image for which fog and edge opacity are computed.
	referenceImageSize = 800
)

//go:embed page.html
var pageTemplate string

//go:embed *.js
var scripts embed.FS

// scriptNames lists the files of scripts in the order in which they are concatenated.
var scriptNames = []string{"shapes.js", "camera.js", "solids.js", "labels.js", "render.js", "input.js"}

// pageData is the JSON input of the page's script.
type pageData struct {
	Shapes          string               `json:"shapes"` // see packShapes
	Labels          []label              `json:"labels"` // in order of priority
	Placement       labelling.Parameters `json:"placement"`
	MaxLabelCount   int                  `json:"maxLabelCount"`
	Layouts         []frameLayout        `json:"layouts"`
	Unit            float64              `json:"unit"`
	FogStrength     float64              `json:"fogStrength"`
	OpacityPerScale float64              `json:"opacityPerScale"` // edge opacity / Projection.Scale; 0 if opaque
	Background      [4]uint8             `json:"background"`
	LineArt         bool                 `json:"lineArt"`
	Constants       renderConstants      `json:"constants"`
}

// pageContent is the part of a page that differs between the steps of a lesson. Each string is the HTML content of the
// element whose id is its JSON key.
type pageContent struct {
	Heading string   `json:"heading"`
	Text    string   `json:"text"` // the legend and the caption
	Chart   string   `json:"chart"`
	Note    string   `json:"note"`
	Drawing pageData `json:"drawing"`
}

// page is the input of pageTemplate.
type page struct {
	content      pageContent
	hasPanel     bool // the text and the chart get a fixed part of the window
	defaultTitle string
	player       string // the HTML of a lesson's controls and steps, or ""
	scriptNames  []string
}

// Write writes the page, which fills the window or iframe that shows it.
func Write(ctx context.Context, w io.Writer, job layout.Job) error {
	content, err := newPageContent(ctx, job.Figure)
	if err != nil {
		return err
	}
	reportOmittedLabels(job.Options, content)
	return writePage(w, job, page{
		content: content, hasPanel: job.Chart != nil, defaultTitle: "A drawing by grid3d", scriptNames: scriptNames,
	})
}

func newPageContent(ctx context.Context, fig layout.Figure) (pageContent, error) {
	s := fig.Scene.WithoutDashes()
	if screen.CountShapes(s) > maxShapes {
		return pageContent{}, fmt.Errorf("shape count %d exceeds the HTML limit of %d", screen.CountShapes(s),
			maxShapes)
	}
	shapes, err := packShapes(ctx, s)
	if err != nil {
		return pageContent{}, err
	}
	chart, err := formatChart(ctx, fig)
	return pageContent{
		Heading: formatCaption(fig.Title), Chart: chart, Drawing: newPageData(ctx, s, fig.Camera, shapes),
		Text: formatLegend(s) + textfmt.If(fig.Caption != "", `<p dir="auto">`+formatCaption(fig.Caption)+"</p>"),
		Note: textfmt.If(s.Frame.StretchNote() != "", escapeText(s.Frame.StretchNote())+". "),
	}, cmp.Or(err, budget.Poll(ctx))
}

// writePage writes p in the style of job.
func writePage(w io.Writer, job layout.Job, p page) error {
	s, content := job.Scene, p.content
	// Marshal escapes <, so no label can close the enclosing script element.
	data, err := json.Marshal(content.Drawing)
	if err != nil {
		return err
	}
	fontFamily := "Helvetica, Arial, system-ui, sans-serif"
	if s.Figure.Serif {
		fontFamily = "Times, 'Times New Roman', serif"
	}
	var script []byte
	for _, name := range p.scriptNames {
		part, _ := scripts.ReadFile(name) // embedded, so it cannot fail
		script = append(script, part...)
	}
	hash := sha256.Sum256(script)
	return textfmt.ExpandTemplate(w, pageTemplate, map[string]string{
		"background": formatCSSColour(job.Background()), "foreground": formatCSSColour(s.Theme.Foreground),
		"muted": formatCSSColour(s.Theme.Muted), "font family": fontFamily,
		"title": cmp.Or(escapeText(job.Title), p.defaultTitle), "body class": textfmt.If(p.hasPanel, "panel"),
		"heading": content.Heading, "text": content.Text, "chart": content.Chart, "note": content.Note,
		"player":  p.player,
		"drawing": string(data), "script": string(script), "script hash": base64.StdEncoding.EncodeToString(hash[:]),
	})
}

// escapeText escapes user text for use as HTML text or in a quoted attribute.
func escapeText(text string) string { return html.EscapeString(typeface.Sanitise(text)) }

// formatCaption is escapeText for running text, in which a symbol such as T_3 gets a subscript.
func formatCaption(text string) string {
	var markup strings.Builder
	for i, part := range typeface.SplitSubscripts(text) {
		markup.WriteString(textfmt.If(i%2 == 1, "<sub>") + escapeText(part) + textfmt.If(i%2 == 1, "</sub>"))
	}
	return markup.String()
}

func newPageData(ctx context.Context, s *scene.Scene, camera model.Camera, shapes string) pageData {
	p := s.Projection(scene.DefaultCamera(), referenceImageSize, referenceImageSize)
	d := pageData{
		Shapes: shapes, Labels: listLabels(s), Layouts: layOutFrames(ctx, s, camera),
		Unit: s.Unit, FogStrength: screen.ComputeFog(s, &p).Strength,
		Background: toChannels(s.Theme.Background), LineArt: s.Theme.LineArt, Constants: newRenderConstants(s),
		Placement: labelling.NewParameters(), MaxLabelCount: s.MaxLabelCount,
	}
	if opacity := s.EdgeOpacity(p); opacity < 1 {
		d.OpacityPerScale = opacity / p.Scale
	}
	return d
}

func formatCSSColour(c color.NRGBA) string { return fmt.Sprintf("#%s%02X", textfmt.Hex(c), c.A) }

func toChannels(c color.NRGBA) [4]uint8 { return [4]uint8{c.R, c.G, c.B, c.A} }

// textRun is a span of a line of text. Its lengths are in ems of that line.
type textRun struct {
	Text   string  `json:"text"`
	Size   float64 `json:"size"`
	Rise   float64 `json:"rise,omitzero"`
	Gap    float64 `json:"-"` // from the end of the preceding runs; negative for stacked scripts
	Italic bool    `json:"italic,omitzero"`
	X      float64 `json:"x"`
	Width  float64 `json:"width"`
}

// layOutRuns positions each run relative to the preceding ones, since the browser's fonts have different advances.
func layOutRuns(s *scene.Scene, text scene.Text) []textRun {
	face := layout.SelectFamily(s)
	laidOut, _ := labelling.LayOutRuns(face, text, 1)
	runs, end := make([]textRun, len(laidOut)), 0.0
	for i, r := range laidOut {
		resolvedFace, plain := face.ResolveItalic(typeface.Sanitise(r.Text))
		runs[i] = textRun{
			plain, roundToHundredths(r.Size), roundToHundredths(-r.Y), roundToHundredths(r.X - end),
			resolvedFace == typeface.Italic, roundToHundredths(r.X), roundToHundredths(face.Width(r.Text, r.Size)),
		}
		end = max(end, r.X+face.Width(r.Text, r.Size))
	}
	return runs
}

func roundToHundredths(x float64) float64 { return math.Round(100*x) / 100 }
