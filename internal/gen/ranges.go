package gen

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A range without a step that has more than maxUnsampledCount values is reduced to sampleCount of them.
const maxUnsampledCount, sampleCount = 25, 12

const rangeSeparator = ".."

// rangePattern matches an argument that contains rangeSeparator.
var rangePattern = regexp.MustCompile(`[^:xX×]*\.\.[^:xX×]*`)

// HasRange reports whether spec names a family with a range as an argument.
func HasRange(spec string) bool {
	return strings.HasPrefix(spec, Prefix) && strings.Contains(spec, rangeSeparator)
}

// Sequence is the specs that the ranges of one spec stand for. Several ranges advance together.
type Sequence struct {
	Count     int
	IsSampled bool // some values of a range are omitted

	spec   string
	ranges []valueRange
}

// valueRange is an arithmetic progression of count values, or else samples.
type valueRange struct {
	first, step, count int
	samples            []int
}

// ParseSequence parses the ranges FIRST..LAST and FIRST..LAST..STEP in spec. Without one, the sequence is spec alone.
func ParseSequence(spec string) (Sequence, error) {
	s := Sequence{Count: 1, spec: spec}
	for i, text := range rangePattern.FindAllString(spec, -1) {
		r, err := parseRange(text)
		if err != nil {
			return s, fmt.Errorf("%s: the range %q %w", spec, text, err)
		}
		if i > 0 && r.count != s.Count {
			return s, fmt.Errorf("%s: ranges advance together, but these have %d and %d values", spec, s.Count, r.count)
		}
		s.Count, s.IsSampled, s.ranges = r.count, s.IsSampled || r.samples != nil, append(s.ranges, r)
	}
	_, _, err := parseSpec(s.At(0))
	if err != nil {
		return s, fmt.Errorf("%s: %w", spec, err)
	}
	return s, nil
}

// At returns the spec at index, from 0.
func (s Sequence) At(index int) string {
	ranges := s.ranges
	return rangePattern.ReplaceAllStringFunc(s.spec, func(string) string {
		r := ranges[0]
		ranges = ranges[1:]
		if r.samples != nil {
			return strconv.Itoa(r.samples[index])
		}
		return strconv.Itoa(r.first + index*r.step)
	})
}

func parseRange(text string) (valueRange, error) {
	parts, numbers := strings.Split(text, rangeSeparator), [3]int{2: 1}
	for i, part := range parts {
		number, err := strconv.ParseUint(part, 10, 30)
		if err != nil || i == len(numbers) {
			return valueRange{}, errors.New("is not FIRST..LAST or FIRST..LAST..STEP, with whole numbers below 2^30")
		}
		numbers[i] = int(number)
	}
	first, last, step := numbers[0], numbers[1], numbers[2]
	if last < first || step == 0 {
		return valueRange{}, errors.New("must increase")
	}
	r := valueRange{first: first, step: step, count: (last-first)/step + 1}
	if len(parts) == 2 && r.count > maxUnsampledCount {
		r.count, r.samples = sampleCount, sampleGeometrically(first, last)
	}
	return r, nil
}

// sampleGeometrically returns sampleCount increasing values from first to last, evenly spaced on a logarithmic axis.
// They are all even if first and last are, because some families need an even number of vertices.
func sampleGeometrically(first, last int) []int {
	unit, samples := 2-(first|last)&1, []int{first}
	for remaining := sampleCount - 1; remaining > 0; remaining-- {
		previous := samples[len(samples)-1]
		base := float64(max(previous, 1))
		value := base * math.Pow(float64(last)/base, 1/float64(remaining))
		samples = append(samples, max(previous+unit, unit*int(math.Round(value/float64(unit)))))
	}
	return samples
}
