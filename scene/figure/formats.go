package figure

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"grid3d/model"
	"grid3d/scene/figure/internal/gif"
	"grid3d/scene/figure/internal/glb"
	"grid3d/scene/figure/internal/html"
	"grid3d/scene/figure/internal/ipe"
	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/figure/internal/obj"
	"grid3d/scene/figure/internal/pdf"
	"grid3d/scene/figure/internal/png"
	"grid3d/scene/figure/internal/svg"
	"grid3d/scene/figure/internal/tikz"
)

// format describes one file format. write may ignore errors from w, which records the first and reports it on close.
type format struct {
	extension     string
	write         func(ctx context.Context, w io.Writer, job layout.Job) error
	checkOptions  func(layout.Options) error // checks format-specific limits; may be nil
	sidecarPaths  func(path string) []string // the additional files that write creates; may be nil
	checkSidecars func(path string) error    // rejects sidecar files that must not be replaced; may be nil
	monoscopic    bool                       // the format cannot hold a stereo anaglyph
	isMesh        bool                       // the format has no viewpoint and no background

	// writeLesson is nil if the format cannot hold the steps of a lesson in one file.
	writeLesson func(ctx context.Context, w io.Writer, steps []layout.Figure, options layout.Options) error
}

var formats = []format{
	{extension: ".svg", write: svg.Write, monoscopic: true},
	{extension: ".pdf", write: pdf.Write, writeLesson: pdf.WriteLesson, monoscopic: true},
	{extension: ".tex", write: tikz.Write, monoscopic: true},
	{extension: ".png", write: png.Write},
	{
		extension: ".obj", write: obj.Write, sidecarPaths: obj.SidecarPaths, checkSidecars: obj.CheckSidecars,
		isMesh: true,
	},
	{extension: ".gif", write: gif.Write, writeLesson: gif.WriteLesson, checkOptions: gif.CheckOptions},
	{extension: ".ipe", write: ipe.Write, monoscopic: true},
	{extension: ".html", write: html.Write, writeLesson: html.WriteLesson, monoscopic: true},
	{extension: ".glb", write: glb.Write, isMesh: true},
}

// Extensions returns the file extensions that Save supports, each with its leading dot.
func Extensions() []string {
	extensions := make([]string, len(formats))
	for i, f := range formats {
		extensions[i] = f.extension
	}
	return extensions
}

func normaliseExtension(path string) string { return strings.ToLower(filepath.Ext(path)) }

func findFormat(path string) (f format, found bool) {
	for _, f := range formats {
		if f.extension == normaliseExtension(path) {
			return f, true
		}
	}
	return format{}, false
}

// Check validates path and options without rendering. It returns an error for an unknown extension, a size out of
// range, or an .obj whose .mtl exists and was not written by grid3d.
func Check(path string, options Options) error {
	f, found := findFormat(path)
	if !found {
		extensions := strings.Join(Extensions(), " ")
		return fmt.Errorf("cannot write %s: the extension of a figure must be one of %s", path, extensions)
	}
	err := layout.Options(options).Validate()
	if err == nil && f.checkOptions != nil {
		err = f.checkOptions(layout.Options(options))
	}
	if err == nil && f.checkSidecars != nil {
		err = f.checkSidecars(path)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

// CheckStereo returns an error if the format of path cannot show a stereo scene with options. A mesh format has no
// viewpoint, so it ignores stereo.
func CheckStereo(path string, options Options) error {
	switch f, _ := findFormat(path); {
	case f.monoscopic:
		return fmt.Errorf("cannot write %s in stereo: choose .png or .gif, or switch stereo off", path)
	case options.Transparent && !f.isMesh:
		return fmt.Errorf("cannot write %s: %w", path, errTransparentStereo)
	}
	return nil
}

var errTransparentStereo = errors.New("a stereo image requires an opaque background, so it cannot be transparent")

// Files returns the paths of all files that Save writes for path.
func Files(path string) []string {
	files := []string{path}
	if f, _ := findFormat(path); f.sidecarPaths != nil {
		files = append(files, f.sidecarPaths(path)...)
	}
	return files
}

// extensions3D are the formats that hold a single 3D drawing and have no 2D page for other content.
var extensions3D = []string{".gif", ".obj", ".glb", ".html"}

// CheckSettings returns an error if the print size in settings is out of range, or if the format of path cannot show
// the content that settings requests.
func CheckSettings(path string, settings model.FigureSettings) error {
	if err := layout.CheckPrintSettings(settings); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return checkFlatContent(path, settings.TrackLayout, settings.Panels.Beside[0] != "")
}

func checkFlatContent(path string, trackLayout, sideBySide bool) error {
	if !slices.Contains(extensions3D, normaliseExtension(path)) || !trackLayout && !sideBySide {
		return nil
	}
	content := "drawings side by side"
	if trackLayout {
		content = "the track layout alone"
	}
	return fmt.Errorf("cannot write %s: for %s, choose a static 2D format such as .pdf, .svg or .png", path, content)
}

// validate checks that the format of path can show f. It tests f.Grid and ignores the Beside setting.
func (f Figure) validate(path string) error {
	if err := CheckFlat(path); f.ChartAlone && err != nil {
		return err
	}
	settings := f.Scene.Figure
	settings.Panels.SetBesidePaths()
	return cmp.Or(CheckSettings(path, settings), checkFlatContent(path, false, f.Grid != nil))
}
