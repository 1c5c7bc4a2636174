package displaylist

import (
	"fmt"
	"image/color"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/internal/rgb"
	"grid3d/model"
	"grid3d/scene"
)

const (
	// The background blends of a wire in a finished round, and in a future round or beside a selected wire.
	pastRoundDimFactor, futureRoundDimFactor = 0.5, 0.84
	// The minimum sizes of digits, relative to the font size: in a horizontal key, and in any key.
	minHorizontalDigitScale, minDigitScale = 0.6, 0.36
	// maxKeyHeightFraction limits the part of the plot area's height that the rows of keys take.
	maxKeyHeightFraction = 0.5
	// The advances of the digits of a key, relative to their size.
	horizontalDigitAdvance, stackedDigitAdvance = 0.66, 1.2
	// stackedKeyPitch is the minimum distance between stacked keys, relative to the size of their digits.
	stackedKeyPitch = 0.62
	// maxLegibleWireCount is the number of wires above which no space is reserved for keys.
	maxLegibleWireCount = 256
)

// wiringBuilder lays out a model.Wiring. Row r is the order of the wires after r rounds.
type wiringBuilder struct {
	*chartBuilder
	*model.Wiring
	selected []bool // by wire; nil if no wire is selected

	left, pitch float64 // the left edge of the wires' columns, and the width of each
	wireWidth   float64
	digitSize   float64 // 0 if the keys do not fit
	isStacked   bool    // the digits of a key are written downwards
	rows        []wiringRow
}

type wiringRow struct {
	top, bottom float64
	hasKeys     bool
}

// addWiring adds the wires, their keys in binary with the current bit marked, and the names of rows and rounds.
func (b *chartBuilder) addWiring() {
	w := wiringBuilder{chartBuilder: b, Wiring: b.chart.Wiring}
	if len(w.Wires) == 0 {
		return
	}
	selected := make([]bool, len(w.Wires))
	for i, wire := range w.Wires {
		if selected[i] = b.isLinkSelected(wire.Vertex, wire.OtherVertex); selected[i] {
			w.selected = selected
		}
	}
	textSize := b.SecondaryTextScale(0.85) * b.fontSize
	w.left = b.area.Left + b.Face.Width(formatBitName(w.BitCount), textSize) + 0.5*textSize
	w.pitch = (b.area.Right - w.left) / float64(len(w.Wires))
	w.wireWidth = min(0.17*b.fontSize, max(0.04*b.fontSize, 0.2*w.pitch))
	top, bottom := b.area.Top+1.5*textSize, b.area.Bottom-1.4*textSize
	if w.pitch <= 0 || bottom-top < b.fontSize {
		return
	}
	w.layOutRows(top, bottom)
	w.addRowNames(textSize)
	w.addWires()
	w.addKeys()
	w.addWireNames(textSize)
	w.addIndices(textSize)
}

// computeMinWiringSize returns the size of a chart of wiring in which stacked keys have digits of fontSize.
func (s ChartStyle) computeMinWiringSize(wiring *model.Wiring, fontSize float64) Point {
	if len(wiring.Wires) > maxLegibleWireCount {
		return Point{}
	}
	const marginWidth, marginHeight = 1, 4.7 // in font sizes: the padding, the title, and the rows of names
	keyHeight := computeStackedKeyHeight(wiring) * fontSize
	return Point{
		X: s.Face.Width(formatBitName(wiring.BitCount), fontSize) +
			(marginWidth+1.2*stackedKeyPitch*float64(len(wiring.Wires)))*fontSize,
		Y: 2*keyHeight/maxKeyHeightFraction + marginHeight*fontSize,
	}
}

// computeStackedKeyHeight returns the height of a stacked key, relative to the size of its digits.
func computeStackedKeyHeight(wiring *model.Wiring) float64 {
	return stackedDigitAdvance*float64(max(1, wiring.BitCount)) + 0.3
}

func formatBitName(bit int) string { return "bit " + strconv.Itoa(bit) }

func (w *wiringBuilder) isWireSelected(i int) bool { return w.selected != nil && w.selected[i] }

func (w *wiringBuilder) hasCurrentRound() bool { return w.Bit >= 0 && w.Bit < w.BitCount }

// layOutRows chooses the direction and size of the keys, and divides the height between the rows and the rounds.
// Horizontal keys are in every row that the sort has reached. Stacked keys are only before and after the
// current round.
func (w *wiringBuilder) layOutRows(top, bottom float64) {
	digitCount, maxKeyHeight := float64(max(1, w.BitCount)), maxKeyHeightFraction*(bottom-top)
	w.digitSize = min(w.SecondaryTextScale(0.95)*w.fontSize, w.pitch/(horizontalDigitAdvance*digitCount+0.85),
		maxKeyHeight/(1.3*float64(w.BitCount+1)))
	keyHeight, currentWeight := 1.3*w.digitSize, 1.5
	if w.isStacked = w.digitSize < w.SecondaryTextScale(minHorizontalDigitScale)*w.fontSize; w.isStacked {
		w.digitSize = min(w.SecondaryTextScale(0.85)*w.fontSize, w.pitch/stackedKeyPitch,
			maxKeyHeight/(2*computeStackedKeyHeight(w.Wiring)))
		if w.digitSize < minDigitScale*w.fontSize {
			w.digitSize = 0
		}
		keyHeight, currentWeight = computeStackedKeyHeight(w.Wiring)*w.digitSize, max(3, 1.3*digitCount)
	}
	w.rows = make([]wiringRow, w.BitCount+1)
	heights, weights := make([]float64, len(w.rows)), make([]float64, len(w.rows))
	freeHeight, totalWeight := bottom-top, 0.0
	for r := range w.rows {
		isAdjacent := r == w.Bit || r == w.Bit+1 || r == 0 && !w.hasCurrentRound()
		w.rows[r].hasKeys = w.digitSize > 0 && (isAdjacent || !w.isStacked && r <= w.Bit)
		if w.rows[r].hasKeys || !w.isStacked {
			heights[r] = keyHeight
		}
		if r < w.BitCount {
			if weights[r] = 1; r == w.Bit {
				weights[r] = currentWeight
			}
		}
		freeHeight, totalWeight = freeHeight-heights[r], totalWeight+weights[r]
	}
	for r := range w.rows {
		w.rows[r].top, w.rows[r].bottom = top, top+heights[r]
		top += heights[r] + freeHeight*weights[r]/max(1, totalWeight)
	}
}

func (w *wiringBuilder) mapRank(rank int) float64 { return w.left + (float64(rank)+0.5)*w.pitch }

// addText adds text that is centred vertically on position.
func (w *wiringBuilder) addText(text scene.Text, position Point, anchor Anchor, size float64, colour color.NRGBA) {
	position.Y += capHeight / 2 * size
	w.Add(LayOutText(w.Face, text, position, anchor, size, colour)...)
}

// addRowNames names the first and last rows, the current round, and the other rounds that are tall enough.
func (w *wiringBuilder) addRowNames(size float64) {
	addName := func(name string, y float64, colour color.NRGBA) {
		w.addText(w.newSymbolText(name), Point{X: w.area.Left, Y: y}, Left, size, colour)
	}
	addName(w.StartName, w.rows[0].top-0.75*size, w.Theme.Foreground)
	addName(w.EndName, w.rows[w.BitCount].bottom+0.75*size, w.Theme.Foreground)
	for bit := range w.BitCount {
		top, bottom := w.rows[bit].bottom, w.rows[bit+1].top
		if bit == w.Bit {
			addName(formatBitName(bit), (top+bottom)/2, w.Theme.Foreground)
		} else if bottom-top >= 0.85*size {
			addName(formatBitName(bit), (top+bottom)/2, rgb.Mix(w.Theme.Muted, w.Theme.Background, 0.3))
		}
	}
}

// wireColour returns the colour of wire i in the round of bit.
func (w *wiringBuilder) wireColour(i, bit int) color.NRGBA {
	dimming := 0.0
	switch {
	case w.isWireSelected(i):
	case bit > w.Bit || w.selected != nil && bit != w.Bit:
		dimming = futureRoundDimFactor
	case w.selected != nil:
		dimming = 0.7
	case bit < w.Bit && w.hasCurrentRound():
		dimming = pastRoundDimFactor
	}
	return rgb.Mix(w.Theme.ClassColour(w.Wires[i].Colour), w.Theme.Background, dimming)
}

// appendRound appends the path of wire in the round of bit, to the bottom of the next row.
func (w *wiringBuilder) appendRound(path []Point, wire model.Wire, bit int) []Point {
	x, next := w.mapRank(wire.Ranks[bit+1]), w.rows[bit+1]
	path = append(path, Point{X: w.mapRank(wire.Ranks[bit]), Y: w.rows[bit].bottom}, Point{X: x, Y: next.top})
	if next.bottom > next.top {
		path = append(path, Point{X: x, Y: next.bottom})
	}
	return path
}

// addWires adds the wires round by round, those with a 0 in front. Selected wires are added again on top.
func (w *wiringBuilder) addWires() {
	for bit := range w.BitCount {
		var behind, casings, inFront []Shape
		for i, wire := range w.Wires {
			stroke := Stroke{
				w.appendRound(nil, wire, bit), w.wireWidth, w.wireColour(i, bit), Ref{wire.Vertex, wire.OtherVertex},
			}
			dashes := stroke.SplitIntoDashes(w.Theme.Dash(wire.Colour))
			if wire.Key()>>bit&1 == 1 {
				behind = append(behind, dashes...)
				continue
			}
			inFront = append(inFront, dashes...)
			if w.pitch > w.fontSize { // among denser wires, gaps would erase the wires behind
				from, to := stroke.Points[0], stroke.Points[1]
				casings = append(casings, Stroke{
					Points: []Point{Lerp(from, to, 0.08), Lerp(from, to, 0.92)}, Width: 2.6 * w.wireWidth,
					Colour: w.Theme.Background,
				})
			}
		}
		w.Add(slices.Concat(behind, casings, inFront)...)
	}
	for i, isSelected := range w.selected {
		if !isSelected || w.BitCount == 0 {
			continue
		}
		wire := w.Wires[i]
		var path []Point
		for bit := range w.BitCount {
			path = w.appendRound(path, wire, bit)
		}
		path = slices.Compact(path)
		w.Add(Stroke{Points: path, Width: 0.36 * w.fontSize, Colour: w.Theme.Foreground},
			Stroke{path, 0.22 * w.fontSize, w.wireColour(i, 0), Ref{wire.Vertex, wire.OtherVertex}})
	}
}

func (w *wiringBuilder) addKeys() {
	for r, row := range w.rows {
		if !row.hasKeys {
			continue
		}
		for i := range w.Wires {
			if !w.isWireSelected(i) {
				w.addKey(i, r)
			}
		}
		for i, isSelected := range w.selected { // last, so that no neighbour covers its outline
			if isSelected {
				w.addKey(i, r)
			}
		}
	}
}

func (w *wiringBuilder) formatKey(wire model.Wire) string {
	return fmt.Sprintf("%0*b", w.BitCount, wire.Key())
}

// addKey adds the key of wire i in row r, on a plate in the wire's colour. Before and after the current round, the
// digit of its bit is marked.
func (w *wiringBuilder) addKey(i, r int) {
	wire, size := w.Wires[i], w.digitSize
	digits, centre := w.formatKey(wire), Point{X: w.mapRank(wire.Ranks[r]), Y: (w.rows[r].top + w.rows[r].bottom) / 2}
	advance, thickness := Point{X: horizontalDigitAdvance * size}, 1.25*size
	if w.isStacked {
		advance, thickness = Point{Y: stackedDigitAdvance * size}, min(thickness, 0.88*w.pitch)
	}
	locateDigit := func(index float64) Point {
		return r2.Add(centre, r2.Scale(index-float64(len(digits)-1)/2, advance))
	}
	plate := Stroke{
		[]Point{locateDigit(0), locateDigit(float64(len(digits)) - 0.99)}, thickness,
		rgb.Mix(w.Theme.ClassColour(wire.Colour), w.Theme.Background, 0.78), Ref{wire.Vertex, wire.OtherVertex},
	}
	if w.isWireSelected(i) {
		w.Add(Stroke{Points: plate.Points, Width: thickness + 0.22*w.fontSize, Colour: w.Theme.Foreground})
	}
	w.Add(plate)
	isAdjacent := w.hasCurrentRound() && (r == w.Bit || r == w.Bit+1)
	for index, digit := range digits {
		position, colour := locateDigit(float64(index)), w.Theme.Foreground
		if isAdjacent && len(digits)-1-index == w.Bit {
			w.addDigitMark(position)
		} else if w.hasCurrentRound() {
			colour = w.Theme.Muted
		}
		w.addText(scene.Text{Main: string(digit)}, position, Middle, size, colour)
	}
}

// addDigitMark clears the plate behind the digit at position, and rules a line above and below it. The lines of
// stacked keys join across the row.
func (w *wiringBuilder) addDigitMark(position Point) {
	size := w.digitSize
	width := horizontalDigitAdvance * size
	if w.isStacked {
		width = w.pitch
	}
	w.Add(Stroke{
		Points: newCentredSegment(position, Point{Y: 0.25 * size}), Width: min(width, 0.7*size),
		Colour: w.Theme.Background,
	})
	for _, offset := range []float64{-0.6 * size, 0.6 * size} {
		line := newCentredSegment(r2.Add(position, Point{Y: offset}), Point{X: width / 2})
		w.Add(Stroke{Points: line, Width: 0.15 * size, Colour: w.Theme.Foreground})
	}
}

// addWireNames names every wire above the first row if all the names fit. Otherwise it names a wire that is selected
// alone, with its key.
func (w *wiringBuilder) addWireNames(size float64) {
	y, maxWidth := w.rows[0].top-0.75*size, 0.0
	for _, wire := range w.Wires {
		maxWidth = max(maxWidth, w.Face.Width(wire.Label, size))
	}
	if scale := min(1, 0.85*w.pitch/maxWidth); scale >= w.SecondaryTextScale(0.7) {
		for _, wire := range w.Wires {
			position := Point{X: w.mapRank(wire.Ranks[0]), Y: y}
			w.addText(scene.Text{Main: wire.Label}, position, Middle, scale*size, w.Theme.Foreground)
		}
	} else if i := slices.Index(w.selected, true); i >= 0 && !slices.Contains(w.selected[i+1:], true) {
		wire := w.Wires[i]
		text := scene.Text{Main: fmt.Sprintf("%s: index %d = %s", wire.Label, wire.Key(), w.formatKey(wire))}
		halfWidth := w.measureText(text, size) / 2
		x := max(w.left+halfWidth, min(w.area.Right-halfWidth, w.mapRank(wire.Ranks[0])))
		w.addText(text, Point{X: x, Y: y}, Middle, size, w.Theme.Foreground)
	}
}

// addIndices numbers the positions below the last row: all of them, or else the multiples of a power of 2.
func (w *wiringBuilder) addIndices(size float64) {
	stride := 1
	for float64(stride)*w.pitch < w.Face.Width(strconv.Itoa(len(w.Wires)-1), size)+0.6*size {
		stride *= 2
	}
	for index := 0; index < len(w.Wires); index += stride {
		text := scene.Text{Main: strconv.Itoa(index)}
		x := min(w.mapRank(index), w.Width-w.measureText(text, size)/2)
		w.addText(text, Point{X: x, Y: w.rows[w.BitCount].bottom + 0.75*size}, Middle, size, w.Theme.Muted)
	}
}
