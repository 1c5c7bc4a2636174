// Package gif writes a figure or a lesson as an animated GIF.
package gif

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/gif"
	"io"
	"slices"
	"time"

	"grid3d/internal/budget"
	"grid3d/scene"
	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/figure/internal/raster"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/screen"
)

const (
	orbitFrameDelay = 8 // hundredths of a second
	// maxFramePixels bounds memory, as all frames are kept until the last is rendered.
	maxFramePixels = 2560 * 1600
	// orbitSampleCount is small, since all frames of an orbit have nearly the same colours.
	orbitSampleCount = 3
	// maxShapes limits the rendering time to a few minutes.
	maxShapes = 200_000
)

// CheckOptions returns an error if o.Width × o.Height exceeds maxFramePixels.
func CheckOptions(o layout.Options) error {
	if o.Width*o.Height > maxFramePixels {
		return fmt.Errorf("GIF size %d × %d exceeds the area limit of 2560 × 1600 pixels",
			o.Width, o.Height)
	}
	return nil
}

// sequence describes the frames of an animation.
type sequence struct {
	emptyPage   *displaylist.DisplayList // the size of every frame
	delays      []int                    // of each frame, in hundredths of a second
	sampleCount int                      // the number of evenly spaced frames from which the palette is built
	layOutFrame func(ctx context.Context, index int) (*displaylist.DisplayList, error)
}

func checkShapeCount(s *scene.Scene) error {
	if shapeCount := screen.CountShapes(s); shapeCount > maxShapes {
		return fmt.Errorf("shape count %d exceeds the GIF limit of %d; save a PNG instead", shapeCount, maxShapes)
	}
	return nil
}

// Write writes a looping animation of one orbit around the drawing.
func Write(ctx context.Context, w io.Writer, job layout.Job) error {
	if err := checkShapeCount(job.Scene); err != nil {
		return err
	}
	orbit, err := job.LayOutOrbit(ctx)
	if err != nil {
		return err
	}
	return writeSequence(ctx, w, job, sequence{
		emptyPage: &orbit.EmptyPage, delays: slices.Repeat([]int{orbitFrameDelay}, layout.OrbitFrameCount),
		sampleCount: orbitSampleCount, layOutFrame: orbit.LayOutFrame,
	})
}

// WriteLesson writes a looping animation with a frame for each of steps, which lasts [scene.StepDuration].
func WriteLesson(ctx context.Context, w io.Writer, steps []layout.Figure, options layout.Options) error {
	lesson, delays := layout.NewLesson(steps, options), make([]int, len(steps))
	for i, step := range steps {
		if err := checkShapeCount(step.Scene); err != nil {
			return err
		}
		delays[i] = int(scene.StepDuration(step.Caption) / (10 * time.Millisecond))
	}
	layout.ReportLessonLabels(ctx, steps, options, maxFramePixels)
	return writeSequence(ctx, w, layout.Job{Figure: steps[0], Options: options}, sequence{
		emptyPage: &lesson.EmptyPage, delays: delays, sampleCount: len(steps), layOutFrame: lesson.LayOutPage,
	})
}

func writeSequence(ctx context.Context, w io.Writer, job layout.Job, frames sequence) error {
	emptyPage, frameCount := frames.emptyPage, len(frames.delays)
	reportRendered := func(count int) {
		job.ReportProgress(0.9 * float64(count) / float64(frames.sampleCount+frameCount))
	}
	if err := CheckOptions(layout.Options{Width: int(emptyPage.Width), Height: int(emptyPage.Height)}); err != nil {
		return err
	}
	// GIF has no partial transparency, so frames are always rendered on the opaque background.
	background := job.Scene.Theme.Background
	renderFrame := func(frame int, emit func(*image.RGBA)) error {
		page, err := frames.layOutFrame(ctx, frame)
		if err != nil {
			return err
		}
		return raster.Paint(ctx, page, background, func(band *image.RGBA) error { emit(band); return nil })
	}
	quant := newQuantiser(background)
	for i := range frames.sampleCount {
		if err := renderFrame(i*frameCount/frames.sampleCount, quant.addToHistogram); err != nil {
			return err
		}
		reportRendered(i + 1)
	}
	palette, disposal := quant.buildPalette(job.Background()), byte(gif.DisposalNone)
	if job.Transparent {
		disposal = gif.DisposalBackground
	}
	animation := gif.GIF{
		Delay:    frames.delays,
		Disposal: slices.Repeat([]byte{disposal}, frameCount),
		Config:   image.Config{ColorModel: palette, Width: int(emptyPage.Width), Height: int(emptyPage.Height)},
	}
	for frame := range frameCount {
		img := image.NewPaletted(raster.PixelBounds(emptyPage), palette)
		if err := renderFrame(frame, func(band *image.RGBA) { quant.quantiseBand(img, band) }); err != nil {
			return err
		}
		animation.Image = append(animation.Image, img)
		reportRendered(frames.sampleCount + frame + 1)
	}
	var file bytes.Buffer
	pixelCount := frameCount * animation.Config.Width * animation.Config.Height
	_, err := budget.Await(ctx, pixelCount, func() (any, error) { return nil, gif.EncodeAll(&file, &animation) })
	if err != nil {
		return err
	}
	_, err = file.WriteTo(w)
	return err
}
