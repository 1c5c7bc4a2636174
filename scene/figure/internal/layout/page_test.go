package layout_test

import (
	"image"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/figure/internal/vector"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/screen"
)

func TestPositionsMatchWindowProjection(t *testing.T) {
	s := scene.Build(figuretest.NewRandomDrawing(1, 25, 30, 40), scene.Options{View: model.DefaultView()})
	for _, camera := range []model.Camera{
		scene.DefaultCamera(), figuretest.FrontCamera(),
		{Azimuth: -130, Elevation: -40, Zoom: 9, Target: [3]float64{0.4, -0.2, 0.3}},
	} {
		window := s.Projection(camera, 1280, 720)
		var inWindow, inFigure []displaylist.Point
		page := figuretest.LayOutPage(t, figure.Figure{Scene: s, Camera: camera},
			figure.Options{Width: 900, Height: 500})
		for _, disc := range figuretest.FilterShapes[displaylist.Disc](page) {
			sphere := s.Balls[disc.Item.Index]
			inWindow = append(inWindow, displaylist.ToPoint(window.Project(sphere.Centre)))
			inFigure = append(inFigure, disc.Centre)
			fitted := s.Projection(model.Camera{Azimuth: camera.Azimuth, Elevation: camera.Elevation, Zoom: 1}, 720,
				720)
			want := screen.ComputeFog(s, &fitted).Apply(s, sphere.Item, sphere.Colour,
				fitted.Project(sphere.Centre).Depth)
			if math.Abs(float64(disc.Colour.R)-float64(want.R)) > 7 { // one quantisation step of the fog
				t.Errorf("vertex %d is %v, and in the window %v", disc.Item.Index, disc.Colour, want)
			}
		}
		if len(inFigure) != len(s.Balls) {
			t.Fatalf("%d of %d vertices are drawn", len(inFigure), len(s.Balls))
		}
		transform := displaylist.FitTransform(displaylist.Polygon{Corners: inWindow}.Bounds(),
			displaylist.Polygon{Corners: inFigure}.Bounds())
		for i, position := range inWindow {
			if distance := r2.Norm(r2.Sub(transform.Apply(position), inFigure[i])); distance > 1e-6 {
				t.Fatalf("%+v: a vertex is %g pixels from its position in the window", camera, distance)
			}
		}
	}
}

// findContentBounds returns the bounding box of the non-transparent pixels of img.
func findContentBounds(img *image.RGBA) (contentBounds image.Rectangle) {
	for y := range img.Rect.Dy() {
		for x := range img.Rect.Dx() {
			if img.RGBAAt(x, y).A > 0 {
				contentBounds = contentBounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return contentBounds
}

func TestPageIsCroppedWithoutClipping(t *testing.T) {
	d := figuretest.NewStraightDrawing([]model.Point{{0, 0, 0}, {5, 1, 7}}, 0, 1)
	d.Vertices[0].Label, d.Vertices[1].Label = strings.Repeat("W", 5000), "Ågj"
	fig := figure.Figure{Scene: scene.Build(d,
		scene.Options{View: model.View{Show: model.DisplayOptions{Labels: true}}})}
	for _, fig := range []figure.Figure{fig, figuretest.NewFullFigure(t, model.StyleColour)} {
		img := figuretest.RenderImage(t, fig, figure.Options{Transparent: true})
		size, defaultSize := img.Rect.Size(), image.Pt(layout.DefaultWidth, layout.DefaultHeight)
		if size.X > defaultSize.X || size.Y > defaultSize.Y || size.X < defaultSize.X && size.Y < defaultSize.Y {
			t.Errorf("the size %v is not a tight fit within the default size", size)
		}
		if contentBounds := findContentBounds(img); !contentBounds.In(img.Rect.Inset(2)) ||
			!img.Rect.Inset(45).In(contentBounds) {
			t.Errorf("content covers %v of %v", contentBounds, img.Rect)
		}
	}
}

func TestPageHonoursWidthAndHeight(t *testing.T) {
	fig := figuretest.NewFullFigure(t, model.StyleColour)
	img := figuretest.RenderImage(t, fig, figure.Options{Width: 900, Height: 300, Transparent: true})
	contentBounds := findContentBounds(img)
	if img.Rect.Size() != image.Pt(900, 300) || contentBounds.Dy() < 285 ||
		math.Abs(float64(contentBounds.Min.X+contentBounds.Max.X-900)) > 8 {
		t.Errorf("content covers %v of %v, want it centred in 900 × 300 and as high", contentBounds, img.Rect)
	}
	page := figuretest.LayOutPage(t, fig, figure.Options{Width: 2000})
	if page.Width != 2000 || page.Height <= layout.DefaultHeight {
		t.Errorf("given only a width, the page is %g × %g", page.Width, page.Height)
	}
}

func TestTextIsReadableInOneColumn(t *testing.T) {
	fig := figure.Figure{Scene: figuretest.NewFullFigure(t, model.StyleColour).Scene, Camera: scene.DefaultCamera()}
	page := figuretest.LayOutPage(t, fig, figure.Options{})
	for _, text := range figuretest.FilterShapes[displaylist.Text](page) {
		if points := text.Size * vector.ColumnWidth / page.Width; text.Text == "Dujmović" && points < 6 {
			t.Errorf("labels are %.1f pt", points)
		}
	}
}

func TestLabelsDoNotOverlapVerticesOrLabels(t *testing.T) {
	view := model.DefaultView()
	view.Show.Labels = true
	s := scene.Build(figuretest.NewRandomDrawing(2, 20, 25, 30), scene.Options{View: view})
	page := figuretest.LayOutPage(t, figure.Figure{Scene: s, Camera: scene.DefaultCamera()}, figure.Options{})
	var occupied []screen.Rect
	for _, disc := range figuretest.FilterShapes[displaylist.Disc](page) {
		occupied = append(occupied, disc.Bounds().Expand(-0.3*disc.Radius))
	}
	for _, text := range figuretest.FilterShapes[displaylist.Text](page) {
		textBounds := screen.Rect{
			Left: text.Origin.X, Top: text.Origin.Y - 0.7*text.Size, Right: text.Origin.X + text.Width(),
			Bottom: text.Origin.Y,
		}
		for _, other := range occupied {
			if other.Intersects(textBounds) {
				t.Errorf("the label %q is on a vertex or another label", text.Text)
			}
		}
		occupied = append(occupied, textBounds)
	}
}

func TestFaultRingIsOnTop(t *testing.T) {
	fig := figuretest.NewFullFigure(t, model.StyleColour)
	fig.Camera.Azimuth += 180
	ring := figuretest.FilterShapes[displaylist.Ring](figuretest.LayOutPage(t, fig, figure.Options{}))[1]
	img := figuretest.RenderImage(t, fig, figure.Options{})
	for angle := 0.0; angle < 2*math.Pi; angle += 0.3 {
		x, y := ring.Centre.X+ring.Radius*math.Cos(angle), ring.Centre.Y+ring.Radius*math.Sin(angle)
		got := img.RGBAAt(int(x), int(y))
		if got.R < 200 || got.G > 90 {
			t.Fatalf("the ring is %v at angle %.1f", got, angle)
		}
	}
}

func layOutGridPage(
	t *testing.T, view model.View, camera model.Camera, annotations ...model.Annotation,
) *displaylist.DisplayList {
	t.Helper()
	doc, err := formats.OpenContext(t.Context(), "gen:grid:6x6", formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := algos.Run(t.Context(), "wrap", doc.Graph, algos.Options{})
	if err != nil {
		t.Fatal(err)
	}
	result.Drawing.Annotations = annotations
	figure := layout.Figure{Scene: scene.Build(result.Drawing, scene.Options{View: view}), Camera: camera}
	page, err := layout.Job{Figure: figure}.LayOutPage(t.Context(), layout.CropTight)
	if err != nil {
		t.Fatal(err)
	}
	return page
}

func TestPrintSizesAreExact(t *testing.T) {
	for _, settings := range []model.FigureSettings{
		{Width: 241, FontSize: 9}, {Width: 120, FontSize: 11, Serif: true}, {Width: 500, FontSize: 6, AsOnScreen: true},
		{Width: 241, FontSize: 8, TrackLayout: true},
	} {
		view := model.DefaultView()
		view.Show.Labels, view.Show.Legend, view.Figure = true, true, settings
		page := layOutGridPage(t, view, scene.DefaultCamera())
		pageRect := screen.Rect{Right: page.Width, Bottom: page.Height}
		containsAll := pageRect.Union(displaylist.Bounds(page.Shapes)) == pageRect
		if math.Abs(page.Width*page.PixelSize-settings.Width) > 1e-9 || !containsAll {
			t.Errorf("%+v: page width = %g, contains all shapes = %v", settings, page.Width*page.PixelSize, containsAll)
		}
		exactCount := 0
		for _, shape := range page.Shapes {
			if textLine, ok := displaylist.AsTextLine(shape); ok {
				switch ratio := textLine.Runs[0].Size * page.PixelSize / settings.FontSize; {
				case math.Abs(ratio-1) < 1e-9:
					exactCount++
				case math.Abs(ratio-0.72) > 1e-9: // a subscript
					t.Errorf("%+v: %q has %g of the size", settings, textLine.Runs[0].Text, ratio)
				}
			}
		}
		if exactCount < 20 {
			t.Errorf("%+v: only %d texts have the size", settings, exactCount)
		}
	}
}

func TestZoomedFigureHasFrameAspect(t *testing.T) {
	for _, zoom := range []float64{3, 1e9} {
		view, camera := model.DefaultView(), scene.DefaultCamera()
		view.Show.Dimensions, view.Figure, camera.Zoom = false, model.FigureSettings{AsOnScreen: true, Aspect: 2}, zoom
		bounds := displaylist.Bounds(layOutGridPage(t, view, camera).Shapes)
		if aspect := bounds.Width() / bounds.Height(); !(math.Abs(aspect-2) < 0.01) {
			t.Errorf("at a zoom of %g the content has the aspect %g", zoom, aspect)
		}
	}
}

func TestInkStyleIsFlatAndBlack(t *testing.T) {
	view := model.DefaultView()
	view.Style, view.Show.Faces = model.StyleInk, false
	dotted := model.Annotation{ElementRef: model.ElementRef{Kind: model.TrackElement, ID: "0"}, Dash: model.Dotted}
	cornerCounts, dotCount := map[int]bool{}, 0
	for _, shape := range layOutGridPage(t, view, scene.DefaultCamera(), dotted).Shapes {
		switch s := shape.(type) {
		case displaylist.Disc:
			if s.Shaded {
				t.Fatal("a vertex is shaded")
			}
		case displaylist.Polygon:
			cornerCounts[len(s.Corners)] = true
		case displaylist.Tube:
			if !s.Flat || s.Item.Kind == scene.EdgeItem && s.Colour != scene.NewTheme(view.Style).Foreground {
				t.Fatalf("%v is shaded or not black", s.Item)
			}
			if s.Item == scene.NewItem(scene.RodItem, 0, 0) {
				dotCount += len(s.Parts)
			}
		}
	}
	if !cornerCounts[4] || dotCount < 50 {
		t.Errorf("the markers have the corner counts %v, and the dotted rod has %d dots", cornerCounts, dotCount)
	}
}
