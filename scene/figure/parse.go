package figure

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

var pointsPerUnit = map[string]float64{"cm": 72 / 2.54, "mm": 72 / 25.4, "in": 72, "pt": 1}

// ParseLength parses a print length such as "8.5cm", in cm, mm, in or pt, and returns it in points of 1/72 inch. An
// empty text returns 0, which selects the default length.
func ParseLength(text string) (points float64, err error) {
	normalised := strings.ToLower(strings.TrimSpace(text))
	if normalised == "" {
		return 0, nil
	}
	unitIndex := max(0, len(normalised)-2)
	number, err := strconv.ParseFloat(strings.TrimSpace(normalised[:unitIndex]), 64)
	points = number * pointsPerUnit[normalised[unitIndex:]]
	if err != nil || !(points > 0) || math.IsInf(points, 0) {
		return 0, fmt.Errorf(
			"%q is not a length: expected a positive number and cm, mm, in or pt, such as 8.5cm or 9pt", text)
	}
	return points, nil
}

// ParseSize parses a size in pixels such as "1600x1200". An empty text returns zeros, which select the default size.
func ParseSize(text string) (width, height int, err error) {
	if strings.TrimSpace(text) == "" {
		return 0, 0, nil
	}
	widthText, heightText, _ := strings.Cut(strings.ReplaceAll(strings.ToLower(text), "×", "x"), "x")
	width, err = strconv.Atoi(strings.TrimSpace(widthText))
	if err == nil {
		height, err = strconv.Atoi(strings.TrimSpace(heightText))
	}
	if err != nil || width < 1 || height < 1 {
		return 0, 0, fmt.Errorf("invalid size %q: expected WIDTHxHEIGHT in pixels, such as 1600x1200", text)
	}
	return width, height, nil
}
