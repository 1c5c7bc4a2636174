package gif

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"slices"
)

const (
	paletteSize = 256
	binBits     = 6 // the high bits of each channel that select a histogram bin
)

// quantiser maps images to a single palette, whose index 0 is reserved for the background.
type quantiser struct {
	background [3]uint8
	histogram  []int32
	palette    color.Palette
	nearest    []uint8 // the palette index of each bin; 0 until computed
}

func newQuantiser(background color.NRGBA) *quantiser {
	const binCount = 1 << (3 * binBits)
	return &quantiser{
		background: [3]uint8{background.R, background.G, background.B},
		histogram:  make([]int32, binCount),
		nearest:    make([]uint8, binCount),
	}
}

func binIndex(c [3]uint8) int {
	const droppedBits = 8 - binBits
	return int(c[0]>>droppedBits)<<(2*binBits) | int(c[1]>>droppedBits)<<binBits | int(c[2]>>droppedBits)
}

func binCentre(bin int) (c [3]float64) {
	for i := range c {
		c[i] = float64(bin>>((2-i)*binBits)&(1<<binBits-1)<<(8-binBits)) + 1.5
	}
	return c
}

func (q *quantiser) addToHistogram(band *image.RGBA) {
	for pixel := range slices.Chunk(band.Pix, 4) {
		if c := [3]uint8(pixel); c != q.background {
			q.histogram[binIndex(c)]++
		}
	}
}

// cluster is a set of histogram bins that map to one palette colour.
type cluster struct {
	bins         []int
	mean         [3]float64
	splitChannel int     // the channel with the largest variance
	squaredError float64 // the weighted squared error in splitChannel
}

func (q *quantiser) newCluster(bins []int) cluster {
	c := cluster{bins: bins}
	var totalWeight float64
	var sumSquares [3]float64
	for _, bin := range bins {
		binWeight := math.Sqrt(float64(q.histogram[bin])) // sublinear, so that small shapes keep their colours
		totalWeight += binWeight
		for i, value := range binCentre(bin) {
			c.mean[i], sumSquares[i] = c.mean[i]+binWeight*value, sumSquares[i]+binWeight*value*value
		}
	}
	for i := range c.mean {
		c.mean[i] /= totalWeight
		if squaredError := sumSquares[i] - totalWeight*c.mean[i]*c.mean[i]; squaredError > c.squaredError {
			c.splitChannel, c.squaredError = i, squaredError
		}
	}
	return c
}

// buildPalette builds the palette from the histogram by Heckbert's recursive subdivision: it repeatedly splits the
// cluster with the largest squaredError at its mean. first becomes index 0.
func (q *quantiser) buildPalette(first color.NRGBA) color.Palette {
	q.histogram[binIndex(q.background)]++ // ensures at least one cluster
	var usedBins []int
	for bin, count := range q.histogram {
		if count > 0 {
			usedBins = append(usedBins, bin)
		}
	}
	clusters := []cluster{q.newCluster(usedBins)}
	for len(clusters) < paletteSize-1 {
		slices.SortStableFunc(clusters, func(a, b cluster) int { return cmp.Compare(b.squaredError, a.squaredError) })
		maxErrorCluster := clusters[0]
		if maxErrorCluster.squaredError < 1 {
			break
		}
		var halves [2][]int
		for _, bin := range maxErrorCluster.bins {
			if binCentre(bin)[maxErrorCluster.splitChannel] < maxErrorCluster.mean[maxErrorCluster.splitChannel] {
				halves[0] = append(halves[0], bin)
			} else {
				halves[1] = append(halves[1], bin)
			}
		}
		clusters = append(clusters[1:], q.newCluster(halves[0]), q.newCluster(halves[1]))
	}
	q.palette = color.Palette{first}
	for _, c := range clusters {
		q.palette = append(q.palette, toOpaqueRGBA(c.mean))
	}
	return q.palette
}

func toOpaqueRGBA(c [3]float64) color.RGBA {
	return color.RGBA{R: uint8(c[0] + 0.5), G: uint8(c[1] + 0.5), B: uint8(c[2] + 0.5), A: 255}
}

// quantiseBand writes the palette indices of band into the zeroed img. It does not dither, which would flicker.
func (q *quantiser) quantiseBand(img *image.Paletted, band *image.RGBA) {
	indices := img.Pix[img.PixOffset(0, band.Rect.Min.Y):]
	for i := 0; i < len(band.Pix); i += 4 {
		if c := [3]uint8(band.Pix[i:]); c != q.background {
			bin := binIndex(c)
			if q.nearest[bin] == 0 {
				q.nearest[bin] = uint8(1 + q.palette[1:].Index(toOpaqueRGBA(binCentre(bin))))
			}
			indices[i/4] = q.nearest[bin]
		}
	}
}
