// Package textfmt formats numbers and colours, and expands templates, for the text-based file formats.
//
// It replaces text/template, which calls methods by reflection. That makes the linker keep every exported method of
// every library, and so adds a fifth to the size of the web page's binary.
package textfmt

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"strconv"
	"strings"
)

// ExpandTemplate writes template with each {{name}} replaced by values[name]. Values are neither escaped nor expanded.
func ExpandTemplate(w io.Writer, template string, values map[string]string) error {
	var pairs []string
	for name, value := range values {
		pairs = append(pairs, "{{"+name+"}}", value)
	}
	_, err := strings.NewReplacer(pairs...).WriteString(w, template)
	return err
}

// WrapEach returns the concatenation of prefix + item + suffix for each of items.
func WrapEach[S ~string](prefix string, items []S, suffix string) string {
	var text strings.Builder
	for _, item := range items {
		text.WriteString(prefix + string(item) + suffix)
	}
	return text.String()
}

// If returns text if condition is true, and otherwise "".
func If(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

// Decimal formats x with at most decimals fractional digits, and never as "-0".
func Decimal(x float64, decimals int) string {
	scale := math.Pow10(decimals)
	return strconv.FormatFloat(math.Round(x*scale)/scale+0, 'f', -1, 64)
}

// Hex formats c as RRGGBB.
func Hex(c color.NRGBA) string { return fmt.Sprintf("%02X%02X%02X", c.R, c.G, c.B) }

// Opacity formats the alpha of c as a fraction from 0 to 1.
func Opacity(c color.NRGBA) string { return Decimal(float64(c.A)/255, 3) }

// RGB returns the red, green and blue of c as three numbers from 0 to 1, as PDF and Ipe write a colour.
func RGB(c color.NRGBA) string {
	formatChannel := func(channel uint8) string { return Decimal(float64(channel)/255, 3) }
	return formatChannel(c.R) + " " + formatChannel(c.G) + " " + formatChannel(c.B)
}
