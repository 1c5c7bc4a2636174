//go:build cgo || js

package render

import (
	"image"
	"math"

	"grid3d/internal/typeface"
	"grid3d/scene/internal/labelling"
	"grid3d/scene/render/internal/gl"
)

const atlasSize = 2048

type textKey struct {
	text string
	size float64
}

// sprite is a run of text in the atlas. Its bounds are relative to the left end of its baseline.
type sprite struct {
	origin image.Point
	bounds image.Rectangle
}

// atlas is a texture of rasterised labels, packed in rows. It is cleared when it is full.
type atlas struct {
	texture   uint32
	sprites   map[textKey]sprite
	cursor    image.Point
	rowHeight int
	quads     batch
}

func (a *atlas) draw(labels []labelling.PlacedLabel) {
	if a.texture == 0 {
		a.texture, a.sprites = newTexture(gl.RG8, image.Pt(atlasSize, atlasSize)), map[textKey]sprite{}
	}
	gl.BindTexture(a.texture)
	var instances []instance
	flush := func() {
		a.quads.upload(instances)
		a.quads.drawInstances(gl.TriangleStrip, 4, fullRange)
		instances = instances[:0]
	}
	for _, label := range labels {
		for i, line := range label.Lines {
			origin := label.LineOrigin(i)
			for _, run := range line.Runs {
				s := a.getOrAddSprite(textKey{run.Text, run.Size}, flush)
				x := math.Round(origin.X+run.X) + float64(s.bounds.Min.X)
				y := math.Round(origin.Y+run.Y) + float64(s.bounds.Min.Y)
				instances = append(instances, instance{colour: label.Colour, ends: [2]position{{
					high: [3]int32{int32(s.origin.X), int32(s.origin.Y), int32(s.bounds.Dy())},
					low:  [3]float32{float32(x), float32(y), float32(s.bounds.Dx())},
				}}})
			}
		}
	}
	flush()
}

// getOrAddSprite returns the sprite for key, rasterising it if needed. It calls flush before it clears a full atlas.
func (a *atlas) getOrAddSprite(key textKey, flush func()) sprite {
	if s, ok := a.sprites[key]; ok {
		return s
	}
	mask, halo := typeface.Rasterise(key.text, key.size), max(1, int(key.size/9))
	bounds := mask.Rect.Inset(-halo)
	bounds.Max.X = min(bounds.Max.X, bounds.Min.X+atlasSize)
	if a.cursor.X+bounds.Dx() > atlasSize {
		a.cursor, a.rowHeight = image.Pt(0, a.cursor.Y+a.rowHeight), 0
	}
	if a.cursor.Y+bounds.Dy() > atlasSize {
		flush()
		clear(a.sprites)
		a.cursor, a.rowHeight = image.Point{}, 0
	}
	s := sprite{a.cursor, bounds}
	a.sprites[key], a.cursor.X, a.rowHeight = s, a.cursor.X+bounds.Dx(), max(a.rowHeight, bounds.Dy())

	pixels := make([]byte, 0, 2*bounds.Dx()*bounds.Dy())
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			var dilated uint8
			for i := range 9 {
				dilated = max(dilated, mask.AlphaAt(x+(i%3-1)*halo, y+(i/3-1)*halo).A)
			}
			pixels = append(pixels, mask.AlphaAt(x, y).A, dilated)
		}
	}
	gl.TexSubImage(gl.RG8, image.Rectangle{Max: bounds.Size()}.Add(s.origin), pixels)
	return s
}

// drawLeaders draws the leader lines of labels, using leaders as their vertex buffer.
func drawLeaders(leaders *batch, labels []labelling.PlacedLabel) {
	var instances []instance
	for _, label := range labels {
		if from, to := label.Leader.From, label.Leader.To; !label.Leader.IsZero() {
			instances = append(instances, instance{
				ends: [2]position{
					{low: [3]float32{float32(from.X), float32(from.Y)}},
					{low: [3]float32{float32(to.X), float32(to.Y)}},
				},
				radius: float32(max(1, labelling.LeaderWidth*label.FontSize) / 2), colour: label.Colour,
			})
		}
	}
	leaders.upload(instances)
	leaders.drawInstances(gl.TriangleStrip, 4, fullRange)
}
