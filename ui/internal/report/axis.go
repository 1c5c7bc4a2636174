package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"grid3d/model"
)

const missingValueLabel = "n/a"

const (
	maxLinearCount = 20
	// A logarithmic axis that spans more than maxUnbrokenDecades powers of ten omits each run of more than
	// maxEmptyDecades empty ones.
	maxUnbrokenDecades, maxEmptyDecades = 7, 3
	// The width of a break as a fraction of the axis: between two segments, and before a detached tick such as 0.
	breakFraction, detachedTickFraction = 0.09, 0.16
)

// axis is a chart axis with a function that maps each value it was built from to its position.
type axis struct {
	model.ChartAxis
	position func(value float64) float64
}

func (a *axis) addTick(position float64, label string) {
	a.Ticks = append(a.Ticks, model.ChartTick{At: position, Label: label})
}

// addDetachedTick prepends a tick that is separated from the others by a break, and returns its position.
func (a *axis) addDetachedTick(label string) (position float64) {
	if len(a.Ticks) > 0 {
		first := a.Ticks[0].At
		position = first - detachedTickFraction*(a.Ticks[len(a.Ticks)-1].At-first)
		if position == first {
			position--
		}
		a.Breaks = append(a.Breaks, (position+first)/2)
	}
	a.Ticks = slices.Insert(a.Ticks, 0, model.ChartTick{At: position, Label: label})
	return position
}

// newCountAxis returns a linear axis for integer values up to maxLinearCount, and otherwise a logarithmic one.
func newCountAxis(values []float64) axis {
	if len(values) > 0 && slices.Max(values) > maxLinearCount {
		return newLogAxis(values)
	}
	return newLinearAxis(values, 1)
}

func newRealAxis(values []float64) axis { return newLinearAxis(values, 0.001) }

func newLinearAxis(values []float64, minStep float64) axis {
	const maxStepCount = 8
	a := axis{position: func(value float64) float64 { return value }}
	if len(values) == 0 {
		return a
	}
	low, high := slices.Min(values), slices.Max(values)
	step := ceilToNiceNumber(max(minStep, (high-low)/maxStepCount))
	for i := math.Floor(low / step); i <= math.Ceil(high/step); i++ {
		a.addTick(i*step, strconv.FormatFloat(i*step, 'g', 6, 64))
	}
	return a
}

// niceNumberAt returns the element at index of the 1-2-5 series …, 0.5, 1, 2, 5, 10, …, in which 1 has index 0.
func niceNumberAt(index int) float64 {
	power := int(math.Floor(float64(index) / 3))
	return []float64{1, 2, 5}[index-3*power] * math.Pow10(power)
}

// ceilNiceIndex returns the index of the smallest element of the 1-2-5 series that is at least value.
func ceilNiceIndex(value float64) int {
	index := 3 * (int(math.Floor(math.Log10(value))) - 1)
	for niceNumberAt(index) < value {
		index++
	}
	return index
}

func ceilToNiceNumber(value float64) float64 { return niceNumberAt(ceilNiceIndex(value)) }

// newLogAxis returns a logarithmic axis for values. Non-positive values map to a detached tick labelled 0.
func newLogAxis(values []float64) (a axis) {
	positive := slices.DeleteFunc(slices.Sorted(slices.Values(values)), func(v float64) bool { return v <= 0 })
	switch {
	case len(positive) == 0:
	case positive[len(positive)-1] <= 200*positive[0] && positive[0] >= 0.01 && positive[len(positive)-1] <= 1e5:
		a = newShortLogAxis(positive[0], positive[len(positive)-1])
	default:
		a = newLongLogAxis(positive)
	}
	if len(positive) < len(values) {
		zeroPosition, logPosition := a.addDetachedTick("0"), a.position
		a.position = func(value float64) float64 {
			if value <= 0 {
				return zeroPosition
			}
			return logPosition(value)
		}
	}
	return a
}

// newShortLogAxis returns a logarithmic axis from low to high with ticks at the 1-2-5 series.
func newShortLogAxis(low, high float64) axis {
	a, first := axis{position: math.Log10}, ceilNiceIndex(low)
	if niceNumberAt(first) > low {
		first--
	}
	for i := first; i <= ceilNiceIndex(high); i++ {
		a.addTick(math.Log10(niceNumberAt(i)), strconv.FormatFloat(niceNumberAt(i), 'f', -1, 32))
	}
	return a
}

// axisSegment is an unbroken part of a logarithmic axis. low and high are exponents of ten, low is an integer, and
// start is the position of low.
type axisSegment struct{ low, high, start float64 }

// newLongLogAxis returns a logarithmic axis with ticks at powers of ten. Its breaks prevent an outlier in sorted from
// compressing the other values.
func newLongLogAxis(sorted []float64) (a axis) {
	const maxTickCount = 14
	allowBreaks := math.Log10(sorted[len(sorted)-1]/sorted[0]) > maxUnbrokenDecades
	var segments []axisSegment
	for _, value := range sorted {
		power := math.Log10(value)
		if len(segments) == 0 || allowBreaks && math.Floor(power)-segments[len(segments)-1].high > maxEmptyDecades {
			segments = append(segments, axisSegment{low: math.Floor(power)})
		}
		last := &segments[len(segments)-1]
		last.high = math.Ceil(power)
		if len(segments) > 1 { // an outlier's segment is not extended to a distant power of ten
			last.high = max(power, math.Round(power))
		}
	}
	var length, end float64
	for _, s := range segments {
		length += s.high - s.low
	}
	step, gap := ceilToNiceNumber(max(1, length/maxTickCount)), max(0.8, breakFraction*length)
	decimal := segments[0].low >= -3 && segments[len(segments)-1].high <= 4
	for i := range segments {
		s := &segments[i]
		if i > 0 {
			a.Breaks, s.start = append(a.Breaks, end+gap/2), end+gap
		}
		end = s.start + s.high - s.low
		for power := s.low; power <= s.high; power += step {
			a.addTick(s.start+power-s.low, formatPowerOfTen(int(power), decimal))
		}
	}
	a.position = func(value float64) float64 {
		power := math.Log10(value)
		s := segments[slices.IndexFunc(segments, func(s axisSegment) bool { return power <= s.high })]
		return s.start + power - s.low
	}
	return a
}

func formatPowerOfTen(power int, decimal bool) string {
	if decimal || power == 0 || power == 1 {
		return strconv.FormatFloat(math.Pow10(power), 'f', -1, 64)
	}
	return fmt.Sprint("10^", power)
}
