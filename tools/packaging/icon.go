package main

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"

	"golang.org/x/image/draw"

	"grid3d/model"
	"grid3d/scene/figure"
)

var iconSizes = []int{16, 24, 32, 48, 64, 128, 256}

func listIconFiles() fileSet {
	files := fileSet{"grid3d.ico": writeICO}
	for _, size := range iconSizes {
		path := fmt.Sprintf("icons/hicolor/%dx%[1]d/apps/grid3d.png", size)
		files[path] = func(w io.Writer) error { return writeIcon(w, size) }
	}
	return files
}

// buildIconDrawing returns K₄ drawn on alternate corners of the unit cube.
func buildIconDrawing() *model.Drawing {
	corners := []model.Point{{0, 0, 0}, {1, 1, 0}, {1, 0, 1}, {0, 1, 1}}
	var edges []model.Edge
	for v := range corners {
		for u := range v {
			edges = append(edges, model.Edge{Source: u, Target: v})
		}
	}
	d := model.NewDrawing(model.NewGraph(len(corners), edges), corners)
	for v := range d.Vertices {
		d.Vertices[v].Track = v
	}
	view := model.DefaultView()
	view.Show = model.DisplayOptions{}
	view.Camera = model.Camera{Azimuth: 24, Elevation: 18, Zoom: 1}
	d.View = &view
	return d
}

// writeIcon writes a PNG of size × size pixels. It crops a large figure to its non-transparent pixels and scales it
// down, because the figure's margins would fill a small icon.
func writeIcon(w io.Writer, size int) error {
	fig, err := figure.Of(context.Background(), buildIconDrawing())
	if err != nil {
		return err
	}
	// The radii exceed the maximum of a view, so that the icon is legible at 16 pixels.
	for i := range fig.Scene.Balls {
		fig.Scene.Balls[i].Radius = 7
	}
	for i := range fig.Scene.Tubes {
		fig.Scene.Tubes[i].Radius = 1.9
	}
	rendered, err := figure.Image(context.Background(), fig, figure.Options{Width: 600, Height: 600, Transparent: true})
	if err != nil {
		return err
	}
	icon := image.NewNRGBA(image.Rect(0, 0, size, size))
	draw.CatmullRom.Scale(icon, icon.Bounds(), rendered, findOpaqueBoundingSquare(rendered), draw.Src, nil)
	return png.Encode(w, icon)
}

func findOpaqueBoundingSquare(img image.Image) image.Rectangle {
	var bounds image.Rectangle
	for y := range img.Bounds().Dy() {
		for x := range img.Bounds().Dx() {
			if _, _, _, alpha := img.At(x, y).RGBA(); alpha > 0 {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	centre := bounds.Min.Add(bounds.Max).Div(2)
	return image.Rectangle{Min: centre, Max: centre}.Inset(-max(bounds.Dx(), bounds.Dy())/2 - 4)
}

// icoEntry is the directory entry of one image in an .ico file. A Width or Height of 256 is stored as 0.
type icoEntry struct {
	Width, Height, Colours, _ uint8
	Planes, BitsPerPixel      uint16
	Length, Offset            uint32
}

func writeICO(w io.Writer) error {
	header := [3]uint16{0, 1, uint16(len(iconSizes))}
	entries := make([]icoEntry, len(iconSizes))
	var imageData bytes.Buffer
	for i, size := range iconSizes {
		start := imageData.Len()
		if err := writeIcon(&imageData, size); err != nil {
			return err
		}
		entries[i] = icoEntry{
			Width: uint8(size), Height: uint8(size), Planes: 1, BitsPerPixel: 32,
			Length: uint32(imageData.Len() - start), Offset: uint32(binary.Size(header) + binary.Size(entries) + start),
		}
	}
	order := binary.LittleEndian
	return errors.Join(
		binary.Write(w, order, header), binary.Write(w, order, entries), binary.Write(w, order, imageData.Bytes()))
}
