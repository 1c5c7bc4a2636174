package figure_test

import (
	"context"
	"errors"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
	"grid3d/scene/internal/displaylist"
)

func TestOfUsesSavedCameraOrBestView(t *testing.T) {
	saved := model.Camera{Azimuth: 70, Elevation: 10, Zoom: 2}
	s := scene.Build(square(), scene.Options{View: model.DefaultView()})
	findBestCamera := func(from model.Camera) model.Camera {
		return scene.ClampCamera(s.FindBestView(t.Context(), from))
	}
	orthographic := model.Camera{Orthographic: true}
	for name, test := range map[string]struct {
		view   *model.View
		style  model.Style
		camera model.Camera
	}{
		"no view": {nil, model.StyleColour, findBestCamera(model.Camera{})},
		"no camera": {
			&model.View{Style: model.StyleDark, Camera: orthographic}, model.StyleDark, findBestCamera(orthographic),
		},
		"a camera": {&model.View{Style: model.StyleDark, Camera: saved}, model.StyleDark, saved},
	} {
		d := square()
		d.View = test.view
		fig, err := figure.Of(t.Context(), d)
		if err != nil {
			t.Fatal(err)
		}
		if fig.Camera != test.camera || fig.Scene.Theme.Background != scene.NewTheme(test.style).Background {
			t.Errorf("%s: got %+v on %v", name, fig.Camera, fig.Scene.Theme.Background)
		}
	}
}

func TestOfReportsInvalidDrawingAndCancellation(t *testing.T) {
	invalid := square()
	invalid.Edges[0].Target = 9
	if _, err := figure.Of(t.Context(), invalid); err == nil {
		t.Error("Of accepted an edge whose target is out of range")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := figure.Of(ctx, square()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want context.Canceled", err)
	}
}

// newCrossingFigure returns a figure in which edge 0 passes in front of edge 1.
func newCrossingFigure(options scene.Options) figure.Figure {
	d := figuretest.NewStraightDrawing([]model.Point{{0, 0, 0}, {8, 0, 8}, {0, 6, 8}, {8, 6, 0}}, 0, 1, 2, 3)
	return figure.Figure{Scene: scene.Build(d, options), Camera: figuretest.FrontCamera()}
}

func TestRearEdgeIsFadedAndCutUnlessFocused(t *testing.T) {
	layOutTubes := func(focus *scene.Focus) []displaylist.Tube {
		page := figuretest.LayOutPage(t, newCrossingFigure(scene.Options{Focus: focus}), figure.Options{})
		return figuretest.FilterShapes[displaylist.Tube](page)
	}
	tubes := layOutTubes(nil)
	if tubes[0].Item.Index != 1 || len(tubes[0].Parts) != 2 || tubes[0].Colour.G <= tubes[1].Colour.G {
		t.Errorf("tubes = %+v, want edge 1 first, cut and faded", tubes)
	}
	if tubes := layOutTubes(&scene.Focus{Edges: []int{1}}); tubes[1].Item.Index != 1 || len(tubes[1].Parts) != 1 {
		t.Errorf("tubes = %+v, want the focused edge 1 last and uncut", tubes)
	}
}

func TestStereoRendersAnaglyphOrIsRejected(t *testing.T) {
	fig := newCrossingFigure(scene.Options{View: model.View{Stereo: true, Style: model.StyleGreyscale}})
	img, redCount, cyanCount := figuretest.RenderImage(t, fig, figure.Options{Width: 400}), 0, 0
	for i := 0; i < len(img.Pix); i += 4 {
		if redExcess := int(img.Pix[i]) - int(img.Pix[i+1]); redExcess > 60 {
			redCount++
		} else if redExcess < -60 {
			cyanCount++
		}
	}
	if redCount < 200 || cyanCount < 200 {
		t.Errorf("got %d red and %d cyan pixels, want at least 200 of each", redCount, cyanCount)
	}
	for _, name := range []string{"a.svg", "a.pdf", "a.tex"} {
		if figure.Save(t.Context(), filepath.Join(t.TempDir(), name), fig, figure.Options{}) == nil {
			t.Errorf("Save accepted a stereo scene for %s", name)
		}
	}
}

// The fields are defined in an internal package, so go doc shows them only through the doc comments.
func TestDocCommentsListEveryField(t *testing.T) {
	source, fieldLine := figuretest.ReadFile(t, "figure.go"), regexp.MustCompile(`(?m)^//\t(\w+) +(\S+)`)
	for _, structType := range []reflect.Type{reflect.TypeFor[figure.Figure](), reflect.TypeFor[figure.Options]()} {
		var got, want [][2]string
		comment := regexp.MustCompile(`(//.*\n)+type ` + structType.Name() + ` `).FindString(source)
		for _, match := range fieldLine.FindAllStringSubmatch(comment, -1) {
			got = append(got, [2]string{match[1], match[2]})
		}
		for field := range structType.Fields() {
			want = append(want, [2]string{field.Name, strings.Replace(field.Type.String(), "layout.", "", 1)})
		}
		if !slices.Equal(got, want) {
			t.Errorf("the doc comment of %v lists %v, want %v", structType, got, want)
		}
	}
}
