package typeface

import (
	"math"
	"slices"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// latinModernAdvances holds the advances of the printable ASCII characters in 10 pt Latin Modern, in 1/1000 em.
var latinModernAdvances = [...]['~' - ' ' + 1]uint16{
	Sans: {
		333, 319, 434, 833, 500, 833, 758, 278, 389, 389, 500, 778, 278, 333, 278, 500,
		500, 500, 500, 500, 500, 500, 500, 500, 500, 500, 278, 278, 778, 778, 778, 472,
		667, 667, 667, 639, 722, 597, 569, 667, 708, 278, 472, 694, 542, 875, 708, 736,
		639, 736, 646, 556, 681, 688, 667, 944, 667, 667, 611, 289, 500, 289, 556, 667,
		278, 481, 517, 444, 517, 444, 306, 500, 517, 239, 267, 489, 239, 794, 517, 500,
		517, 517, 342, 383, 361, 517, 461, 683, 461, 461, 435, 500, 278, 500, 556,
	},
	Serif: {
		333, 278, 374, 833, 500, 833, 778, 278, 389, 389, 500, 778, 278, 333, 278, 500,
		500, 500, 500, 500, 500, 500, 500, 500, 500, 500, 278, 278, 778, 778, 778, 472,
		778, 750, 708, 722, 764, 681, 653, 785, 750, 361, 514, 778, 625, 917, 750, 778,
		681, 778, 736, 556, 722, 750, 750, 1028, 750, 750, 611, 278, 500, 278, 556, 750,
		278, 500, 556, 444, 556, 444, 306, 500, 556, 278, 306, 528, 278, 833, 556, 500,
		556, 528, 392, 394, 389, 556, 528, 722, 528, 528, 444, 500, 278, 500, 556,
	},
}

// opticalSize is the design that LaTeX selects for a range of font sizes. Its advances, in ems, are approximated by a
// least-squares linear function of those at 10 pt.
type opticalSize struct {
	family           Face
	maxPoints        float64 // exclusive
	slope, intercept float64
}

var opticalSizes = []opticalSize{
	{Serif, 5.5, 1.229, 0.063},
	{Serif, 6.5, 1.160, 0.030},
	{Serif, 7.5, 1.104, 0.017},
	{Serif, 8.5, 1.061, 0.000},
	{Serif, 9.5, 1.027, 0.000},
	{Serif, 11, 1.000, 0.000},
	{Serif, 15, 0.978, 0.001},
	{Serif, math.Inf(1), 0.942, -0.010},
	{Sans, 8.5, 1.061, 0.000},
	{Sans, 9.5, 1.028, 0.000},
	{Sans, 11, 1.000, 0.000},
	{Sans, 15.5, 0.975, 0.001},
	{Sans, math.Inf(1), 0.942, 0.001},
}

// firstTeXFace is the face of opticalSizes[0]; the others follow it.
const firstTeXFace = Italic + 1

const (
	// mathItalicScale is the typical ratio of the advances of TeX's mathematical italic and roman letters.
	mathItalicScale = 1.1
	// mathSymbolAdvance is the advance of TeX's relations and binary operators, in ems.
	mathSymbolAdvance = 0.778
)

// ForTeX returns the face that has the outlines of f, which is Sans or Serif, and the widths of its Latin Modern
// counterpart at a font size of points. A smaller size is never narrower in ems.
func (f Face) ForTeX(points float64) Face {
	return firstTeXFace + Face(slices.IndexFunc(opticalSizes, func(size opticalSize) bool {
		return size.family == f && !(points >= size.maxPoints)
	}))
}

// embedded returns the face whose embedded font has the outlines of f.
func (f Face) embedded() Face {
	if f >= firstTeXFace {
		return opticalSizes[f-firstTeXFace].family
	}
	return f
}

// measureText returns the advance of sanitised text in ems, without kerning. If a character is not ASCII or an accented
// form of it, the result is at least that of the embedded font, whose outlines may replace the text.
func (size opticalSize) measureText(text string) (width float64) {
	minWidth := 0.0
	for _, r := range norm.NFD.String(text) {
		family, scale := size.family, 1.0
		if plain := FromMathItalic(r); plain != r {
			r, family, scale = plain, Serif, mathItalicScale
		}
		var advance float64
		switch {
		case unicode.Is(unicode.Mn, r):
			continue
		case r >= ' ' && r <= '~':
			advance = float64(latinModernAdvances[family][r-' ']) / 1000
		case unicode.Is(unicode.Sm, r):
			advance = max(mathSymbolAdvance, family.lookUpGlyph(r).advance)
		default:
			advance = family.lookUpGlyph(r).advance
		}
		if r > '~' && minWidth == 0 {
			minWidth = size.family.layOutLine(text).width
		}
		width += size.slope*scale*advance + size.intercept
	}
	return max(width, minWidth)
}
