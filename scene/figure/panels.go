package figure

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"grid3d/internal/english"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure/internal/layout"
)

// Panel is one of the drawings of a figure. It is a struct with these fields:
//
//	Scene   *scene.Scene
//	Camera  model.Camera
//	Caption string // centred below the drawing; optional
type Panel = layout.Panel

// Grid is the content of a figure of several drawings. It is a struct with this field:
//
//	Panels []Panel // in rows, from the top left; not empty
type Grid = layout.Grid

// PanelSource is the input from which [OfPanels] builds a panel.
type PanelSource struct {
	Drawing *model.Drawing
	Options scene.Options // a View.Camera with Zoom 0 is unset
	Name    string        // for the default caption, such as "pathwidth"
}

// OfPanels returns the figure of 1 to [model.MaxPanels] drawings. The view of the first has the [model.PanelSettings],
// and sets the style of all.
//
// Unless those settings select Fit, the panels share one grid unit on each axis, and a panel with no camera takes the
// first's, or else the viewpoint that is best for all such panels. With Fit it takes its own best viewpoint.
func OfPanels(ctx context.Context, sources []PanelSource) Figure {
	sources = slices.Clone(sources)
	first := sources[0].Options.View
	settings := first.Figure.Panels
	isShared := len(sources) > 1 && !settings.Fit
	if isShared {
		shareFrames(sources)
	}
	panels := make([]Panel, len(sources))
	for i, source := range sources {
		options := source.Options
		view := &options.View
		view.Style, view.Stereo, view.Figure.Maths, view.Figure.Panels = first.Style, first.Stereo, first.Figure.Maths,
			settings
		if i > 0 && settings.MatchColours {
			options.ColourSource = panels[0].Scene
		}
		panels[i] = Panel{Scene: scene.BuildContext(ctx, source.Drawing, options), Camera: view.Camera}
		if len(sources) > 1 {
			panels[i].Caption = source.formatDefaultCaption(i)
		}
		if panels[i].Caption = cmp.Or(settings.Captions[i], panels[i].Caption); panels[i].Caption == model.NoCaption {
			panels[i].Caption = ""
		}
	}
	if isShared {
		shareCamera(ctx, panels)
	}
	for i, panel := range panels {
		panels[i].Camera = OfScene(ctx, panel.Scene, panel.Camera).Camera
	}
	if len(panels) == 1 {
		return Figure{Scene: panels[0].Scene, Camera: panels[0].Camera, Caption: panels[0].Caption}
	}
	return Figure{Scene: panels[0].Scene, Camera: panels[0].Camera, Grid: &Grid{Panels: panels}}
}

func (s PanelSource) formatDefaultCaption(index int) string {
	if s.Options.View.Figure.TrackLayout {
		return fmt.Sprintf("(%c) track layout", 'a'+index)
	}
	text := "volume " + english.GroupDigits(s.Drawing.Size().Volume().String())
	if s.Name != "" {
		text = s.Name + ", " + text
	}
	return fmt.Sprintf("(%c) %s", 'a'+index, text)
}

// shareFrames sets the frames of the sources that are shown in 3D.
func shareFrames(sources []PanelSource) {
	var drawings []*model.Drawing
	var options []*scene.Options
	trueScale := false
	for i, source := range sources {
		if view := source.Options.View; !view.Figure.TrackLayout {
			drawings, options = append(drawings, source.Drawing), append(options, &sources[i].Options)
			trueScale = trueScale || view.TrueScale
		}
	}
	for i, frame := range scene.NewSharedFrames(drawings, trueScale) {
		options[i].Frame = &frame
	}
}

// shareCamera gives one camera to the panels that have none, so that each axis is foreshortened equally in them.
func shareCamera(ctx context.Context, panels []Panel) {
	var scenes []*scene.Scene
	for _, panel := range panels {
		if panel.Camera.Zoom == 0 {
			scenes = append(scenes, panel.Scene)
		}
	}
	camera := panels[0].Camera
	if camera.Zoom == 0 {
		camera = scene.FindBestCommonView(ctx, scenes, camera)
	}
	for i := range panels {
		if panels[i].Camera.Zoom == 0 {
			panels[i].Camera = camera
		}
	}
}

// ListPanels returns f.Grid.Panels, or else the one panel of f.Scene.
func (f Figure) ListPanels() []Panel { return layout.Figure(f).ListPanels() }
