package gif_test

import (
	"bytes"
	"image"
	"image/gif"
	"strings"
	"testing"

	"grid3d/model"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
	"grid3d/scene/figure/internal/layout"
)

func TestGIFOrbitsOnceWithoutClipping(t *testing.T) {
	options := figure.Options{Width: 200, Height: 240, Transparent: true}
	path := figuretest.SaveTemp(t, "f.gif", figuretest.NewFullFigure(t, model.StyleColour), options)
	animation, err := gif.DecodeAll(strings.NewReader(figuretest.ReadFile(t, path)))
	if err != nil {
		t.Fatal(err)
	}
	if len(animation.Image) != layout.OrbitFrameCount || animation.LoopCount != 0 {
		t.Fatalf("frame count = %d, LoopCount = %d", len(animation.Image), animation.LoopCount)
	}
	for i, frame := range animation.Image {
		next := animation.Image[(i+1)%layout.OrbitFrameCount]
		if frame.Rect != image.Rect(0, 0, 200, 240) || bytes.Equal(frame.Pix, next.Pix) {
			t.Fatalf("frame %d is %v, or the same as the next", i, frame.Rect)
		}
		for y := range 240 {
			for _, x := range []int{0, 199} {
				if _, _, _, alpha := frame.At(x, y).RGBA(); alpha != 0 {
					t.Fatalf("frame %d touches the image border", i)
				}
			}
		}
	}
}
