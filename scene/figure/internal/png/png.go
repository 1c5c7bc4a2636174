// Package png writes a figure, or the frames of a lesson, as PNG.
package png

import (
	"bufio"
	"cmp"
	"compress/zlib"
	"context"
	"encoding/binary"
	"hash/crc32"
	"image"
	"io"
	"math"
	"slices"

	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/figure/internal/raster"
	"grid3d/scene/figure/internal/vector"
	"grid3d/scene/internal/displaylist"
)

const (
	inchesPerMetre = 1 / 0.0254
	// Above fastCompressionPixels, Write uses zlib.BestSpeed.
	fastCompressionPixels = 1 << 24
)

// Write streams the image band by band. Package image/png needs the entire image in memory, and cannot write the DPI.
func Write(ctx context.Context, w io.Writer, job layout.Job) error {
	page, err := job.LayOutPage(ctx, layout.CropExact)
	if err != nil {
		return err
	}
	return writePage(ctx, w, page, job, "")
}

// writePage encodes page. text is the content of a tEXt chunk, or "" for none.
func writePage(ctx context.Context, w io.Writer, page *displaylist.DisplayList, job layout.Job, text string) error {
	size := raster.PixelBounds(page).Size()
	channels, colourType, level := 3, byte(2), zlib.DefaultCompression
	if job.Transparent {
		channels, colourType = 4, 6
	}
	if size.X*size.Y > fastCompressionPixels {
		level = zlib.BestSpeed
	}
	dpi := job.EffectiveDPI()
	if page.PixelSize > 0 { // the print width is an integer number of pixels
		dpi = vector.PointsPerInch / page.PixelSize
	}
	if err := writeHeader(w, size, colourType, dpi); err != nil {
		return err
	}
	if text != "" {
		if _, err := (chunkWriter{w, "tEXt"}).Write([]byte(text)); err != nil {
			return err
		}
	}
	data := bufio.NewWriterSize(chunkWriter{w, "IDAT"}, 1<<16)
	compressor, err := zlib.NewWriterLevel(data, level)
	if err != nil {
		return err
	}
	scanline := make([]byte, 1+channels*size.X)
	err = raster.Paint(ctx, page, job.Background(), func(band *image.RGBA) error {
		for pixels := range slices.Chunk(band.Pix, band.Stride) {
			filterRow(scanline, pixels, channels)
			if _, err := compressor.Write(scanline); err != nil {
				return err
			}
		}
		job.ReportProgress(float64(band.Rect.Max.Y) / page.Height)
		return nil
	})
	if err := cmp.Or(err, compressor.Close(), data.Flush()); err != nil {
		return err
	}
	_, err = chunkWriter{w, "IEND"}.Write(nil)
	return err
}

func writeHeader(w io.Writer, size image.Point, colourType byte, dpi float64) error {
	encodePair := func(x, y int) []byte {
		return binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(x)), uint32(y))
	}
	pixelsPerMetre := int(math.Round(dpi * inchesPerMetre))
	_, signatureErr := io.WriteString(w, "\x89PNG\r\n\x1a\n")
	_, headerErr := chunkWriter{w, "IHDR"}.Write(append(encodePair(size.X, size.Y), 8, colourType, 0, 0, 0))
	_, densityErr := chunkWriter{w, "pHYs"}.Write(append(encodePair(pixelsPerMetre, pixelsPerMetre), 1))
	return cmp.Or(signatureErr, headerErr, densityErr)
}

// filterRow converts premultiplied pixels to a PNG scanline that stores each as its difference from the previous.
func filterRow(scanline, pixels []byte, channels int) {
	scanline[0] = 1 // the Sub filter
	var prev [4]byte
	for from, to := 0, 1; from < len(pixels); from, to = from+4, to+channels {
		p := [4]byte(pixels[from:])
		if alpha := int(p[3]); alpha != 0 && alpha != 255 {
			for i, c := range p[:3] {
				p[i] = byte(min(255, (int(c)*255+alpha/2)/alpha))
			}
		}
		scanline[to], scanline[to+1], scanline[to+2] = p[0]-prev[0], p[1]-prev[1], p[2]-prev[2]
		if channels == 4 {
			scanline[to+3] = p[3] - prev[3]
		}
		prev = p
	}
}

// chunkWriter writes the data of each Write call as one PNG chunk.
type chunkWriter struct {
	w         io.Writer
	chunkType string
}

func (c chunkWriter) Write(data []byte) (int, error) {
	chunk := slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(data))), []byte(c.chunkType), data)
	if _, err := c.w.Write(binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))); err != nil {
		return 0, err
	}
	return len(data), nil
}

// RenderImage returns the image that Write would encode. The entire image is held in memory.
func RenderImage(ctx context.Context, job layout.Job) (image.Image, error) {
	page, err := job.LayOutPage(ctx, layout.CropExact)
	if err != nil {
		return nil, err
	}
	return RenderPage(ctx, page, job)
}

// RenderPage rasterises page on the background of job.
func RenderPage(ctx context.Context, page *displaylist.DisplayList, job layout.Job) (image.Image, error) {
	img := image.NewRGBA(raster.PixelBounds(page))
	err := raster.Paint(ctx, page, job.Background(), func(band *image.RGBA) error {
		copy(img.Pix[img.PixOffset(0, band.Rect.Min.Y):], band.Pix)
		job.ReportProgress(float64(band.Rect.Max.Y) / page.Height)
		return nil
	})
	return img, err
}
