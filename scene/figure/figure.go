// Package figure saves a drawing as a figure for a paper or a slide. It needs no display and no cgo.
//
// [Of] returns the figure of a drawing, and [Save] writes it as SVG, PDF, TikZ, Ipe, PNG, animated GIF, HTML, OBJ or
// GLB. To choose what is shown, build a [scene.Scene] and fill in a [Figure]. [OfLesson] and [SaveLesson] make slides
// of a construction's steps, and [LayOutChart] serves a program that renders charts itself.
package figure

import (
	"cmp"
	"context"
	"image"
	"io"

	"grid3d/algos/verify"
	"grid3d/internal/atomicfile"
	"grid3d/internal/budget"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/figure/internal/png"
)

// Figure is the content to render. It is a struct with these fields:
//
//	Scene      *scene.Scene // the drawing; required
//	Camera     model.Camera // the viewpoint of Scene
//	Title      string       // optional
//	Caption    string       // optional
//	Chart      *model.Chart // optional
//	Grid       *Grid        // optional; shown instead of Scene, in the FlatExtensions formats; see OfPanels
//	ChartAlone bool         // Save and Image show only Chart, in the style of Scene; see OfChart
//
// Scene.Figure sets the print size, the font and the frame, and Scene.Theme the background, for Grid and Chart too.
// Unless Scene.Figure.AsOnScreen is set, the figure shows the entire drawing and Camera.Zoom is ignored.
type Figure layout.Figure

// Of returns the figure that "grid3d export" makes of d. It verifies d and marks its faults. The view is d.View or else
// the default, and the camera is the saved one or else the best viewpoint. The error is that of [verify.Check] or of
// ctx; a drawing with faults is not an error.
func Of(ctx context.Context, d *model.Drawing) (Figure, error) {
	report, err := verify.Check(ctx, d, verify.Options{})
	if err != nil {
		return Figure{}, err
	}
	view := model.DefaultView()
	if d.View != nil {
		view = *d.View
	}
	fig := OfScene(ctx, scene.Build(d, scene.Options{View: view, Faults: report.Faults}), view.Camera)
	// A cancelled viewpoint search returns a nondeterministic camera.
	if err := budget.Poll(ctx); err != nil {
		return Figure{}, err
	}
	return fig, nil
}

// OfScene returns the figure of s from camera, or from the best viewpoint if camera.Zoom is 0.
func OfScene(ctx context.Context, s *scene.Scene, camera model.Camera) Figure {
	if camera.Zoom == 0 {
		camera = s.FindBestView(ctx, camera)
	}
	return Figure{Scene: s, Camera: scene.ClampCamera(camera)}
}

// Options set the size and background of a figure. It is a struct with these fields:
//
//	Width       int           // in pixels, from 16 to 16,000; 0 leaves it unconstrained
//	Height      int           // as Width
//	Transparent bool          // omit the background
//	DPI         float64       // 0 means 300
//	OnProgress  func(float64) // called with a fraction from 0 to 1; may be nil
//
//	OnOmittedLabels func(OmittedLabels) // called if some labels do not fit; may be nil
//
// Given both Width and Height, a PNG or GIF has exactly that size. Otherwise the figure is cropped to its content and
// fits within the sides that are given, or with neither within 1600 × 1200.
//
// DPI is stored in a PNG, and converts pixels to the print size of a PDF or TikZ picture. With no size and no DPI,
// those two are one column wide.
type Options layout.Options

// Save writes fig in the format selected by the extension of path. On error or cancellation, an existing file is
// unchanged. The output is a deterministic function of fig and options.
func Save(ctx context.Context, path string, fig Figure, options Options) error {
	if err := cmp.Or(budget.Poll(ctx), Check(path, options), fig.validate(path)); err != nil {
		return err
	}
	if err := CheckStereo(path, options); err != nil && fig.Scene.Stereo {
		return err
	}
	f, _ := findFormat(path)
	job := layout.Job{Figure: layout.Figure(fig), Options: layout.Options(options), Path: path}
	return writeAtomically(ctx, path, options, func(w io.Writer) error { return f.write(ctx, w, job) })
}

func writeAtomically(ctx context.Context, path string, options Options, write func(io.Writer) error) error {
	err := atomicfile.Write(path, func(w io.Writer) error { return cmp.Or(write(w), budget.Poll(ctx)) })
	if err == nil {
		layout.Options(options).ReportProgress(1)
	}
	return err
}

// Image returns the image that Save would write as a PNG. The entire image is held in memory.
func Image(ctx context.Context, fig Figure, options Options) (image.Image, error) {
	job := layout.Job{Figure: layout.Figure(fig), Options: layout.Options(options)}
	if err := cmp.Or(job.Validate(), layout.CheckPrintSettings(fig.Scene.Figure)); err != nil {
		return nil, err
	}
	if fig.Scene.Stereo && options.Transparent {
		return nil, errTransparentStereo
	}
	return png.RenderImage(ctx, job)
}
