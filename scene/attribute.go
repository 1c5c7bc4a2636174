package scene

import (
	"cmp"
	"image/color"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"grid3d/model"
)

// maxCategories is the number of colours that a reader can still match with a legend.
const maxCategories = 12

// attributeData holds the values of an attribute of the vertices or edges.
type attributeData struct {
	name string
	// values is indexed by vertex or edge, with NaN for a missing value. If categoryNames is not nil, it holds indices
	// into that.
	values        []float64
	categoryNames []string // sorted; nil for a numeric attribute
	suffix        string   // follows each number in a legend
	counts        map[float64]int
	distinct      []float64 // the finite values, sorted
	// isIntegerCode reports that the values are integers, which may identify groups. Degrees, percentages and numbers
	// with thousands separators are always quantities.
	isIntegerCode bool
}

// parseAttribute parses the attribute of d with the given name, for channel. It returns nil if there is none.
func parseAttribute(d *model.Drawing, channel model.Channel, name string) *attributeData {
	a, ok := d.LookupAttribute(channel.ElementKind(), name)
	if !ok {
		return nil
	}
	a, count := a.MergeArcs(), d.CountElements(channel.ElementKind())
	data := &attributeData{name: name, counts: map[float64]int{}}
	quantities, _ := a.ParseQuantities(count)
	// A saved view may select a size that model.Drawing.ValidateChannel rejects.
	if channel.IsQuantitative() && quantities.Numbers != nil || quantities.IsFormatted() ||
		a.IsNumeric() && !hasLongCodes(a) {
		data.values, data.isIntegerCode = quantities.Numbers, a.IsNumeric() && name != model.Degree
	} else {
		data.parseCategories(a, count)
	}
	if quantities.IsPercentage {
		data.suffix = "%"
	}
	for _, value := range data.values {
		if !math.IsNaN(value) {
			data.counts[value]++
			data.isIntegerCode = data.isIntegerCode && math.Mod(value, 1) == 0
		}
	}
	data.distinct = slices.DeleteFunc(slices.Sorted(maps.Keys(data.counts)), isInfinite)
	return data
}

func isInfinite(value float64) bool { return math.IsInf(value, 0) }

// hasLongCodes reports whether a has at most maxCategories distinct integers, some too long for a float64 to tell
// apart.
func hasLongCodes(a model.Attribute) bool {
	const maxExactDigits = 15
	isLong := func(text string) bool { return len(text) > maxExactDigits }
	return a.Type == model.IntegerAttribute && slices.ContainsFunc(a.Values, isLong) &&
		len(slices.Compact(slices.Sorted(slices.Values(a.Values)))) <= maxCategories
}

func (data *attributeData) parseCategories(a model.Attribute, count int) {
	rank := map[string]float64{}
	for i := range count {
		rank[a.Value(i)] = math.NaN()
	}
	names := slices.SortedFunc(maps.Keys(rank), compareNatural)
	data.categoryNames = slices.DeleteFunc(names, func(name string) bool { return name == "" })
	for i, name := range data.categoryNames {
		rank[name] = float64(i)
	}
	data.values = make([]float64, count)
	for i := range data.values {
		data.values[i] = rank[a.Value(i)]
	}
}

// parseColourCodes returns the colour that each of categoryNames denotes, or nil unless all are colours: #rgb, #rrggbb,
// #rrggbbaa, whose alpha is ignored, or a name.
func (data *attributeData) parseColourCodes() (colours []color.NRGBA) {
	for _, name := range data.categoryNames {
		name = strings.TrimSpace(name)
		if len(name) == len("#rrggbbaa") && name[0] == '#' {
			name = name[:len("#rrggbb")]
		}
		colour, err := model.ParseColour(name)
		// Hexadecimal digits without a # are more likely to be an id.
		if err != nil || strings.Trim(name, "0123456789abcdefABCDEF") == "" {
			return nil
		}
		colours = append(colours, colour)
	}
	return colours
}

// compareNatural compares a and b in natural sort order: alphabetically, but with "class 2" before "class 10".
func compareNatural(a, b string) int {
	prefixA, prefixB := strings.TrimRight(a, "0123456789"), strings.TrimRight(b, "0123456789")
	return cmp.Or(
		cmp.Compare(strings.ToLower(prefixA), strings.ToLower(prefixB)), cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
}

// isCategorical reports whether the values are categories rather than quantities: text, communities, or at
// most maxCategories distinct integer codes.
func (data *attributeData) isCategorical() bool {
	return data.categoryNames != nil || data.isCommunity() || data.isIntegerCode && len(data.distinct) <= maxCategories
}

// findMostFrequent returns up to maxCount of the most frequent values, in ascending order.
func (data *attributeData) findMostFrequent(maxCount int) []float64 {
	values := slices.Clone(data.distinct)
	slices.SortStableFunc(values, func(a, b float64) int { return data.counts[b] - data.counts[a] })
	return slices.Sorted(slices.Values(values[:min(maxCount, len(values))]))
}

// normaliseValue maps value linearly to [0, 1], from the minimum to the maximum.
func (data *attributeData) normaliseValue(value float64) float64 {
	minValue, maxValue := data.distinct[0]/2, data.distinct[len(data.distinct)-1]/2 // halved to avoid overflow
	if minValue == maxValue {
		return 0.5
	}
	return (value/2 - minValue) / (maxValue - minValue)
}

// computeLegendTicks returns the values that a legend shows: the minimum, the maximum, and round numbers between them.
func (data *attributeData) computeLegendTicks() []float64 {
	const intervalCount = 4
	if len(data.distinct) <= intervalCount+1 {
		return data.distinct
	}
	minValue, maxValue := data.distinct[0], data.distinct[len(data.distinct)-1]
	step := maxValue/intervalCount - minValue/intervalCount
	granularity := math.Pow(10, math.Floor(math.Log10(step)))
	ticks := []float64{minValue}
	for i := 1.0; i < intervalCount; i++ {
		tick := math.Round((minValue*(1-i/intervalCount)+maxValue*(i/intervalCount))/granularity) * granularity
		if tick > minValue && tick < maxValue {
			ticks = append(ticks, tick)
		}
	}
	return slices.Compact(append(ticks, maxValue))
}

func (data *attributeData) formatValue(value float64) Text {
	switch {
	case math.IsNaN(value):
		return Text{Main: "no value"}
	case math.IsInf(value, 1):
		return Text{Main: "∞"}
	case math.IsInf(value, -1):
		return Text{Main: "-∞"}
	case data.categoryNames != nil:
		return Text{Main: data.categoryNames[int(value)]}
	case value == math.Trunc(value) && math.Abs(value) < 1e15:
		return Text{Main: strconv.FormatInt(int64(value), 10) + data.suffix}
	}
	// Use four significant digits, or more if the values differ only in later digits.
	precision, valueRange := 4.0, data.distinct[len(data.distinct)-1]-data.distinct[0]
	if valueRange > 0 {
		precision += max(0, min(12, math.Floor(math.Log10(math.Abs(value)/valueRange))))
	}
	return Text{Main: strconv.FormatFloat(value, 'g', int(precision), 64) + data.suffix}
}
