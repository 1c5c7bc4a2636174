// Package typeface measures, outlines and rasterises text in the fonts shared by the window's labels and the figures.
// Missing characters fall back to installed fonts. Complex scripts are shaped and reordered by go-text. All functions
// are safe for concurrent use.
package typeface

import (
	"bytes"
	"fmt"
	"image"
	"math"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationserifitalic"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"github.com/go-text/typesetting/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/vector"
	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/gonum/spatial/r2"
)

// The extent of a line of text above and below its baseline, in ems.
const (
	Ascent  = 0.8
	Descent = 0.22
)

// Sanitise returns text as it is rendered: on one line, in NFC, without format characters, and with U+FFFD replacing
// control characters and invalid bytes.
func Sanitise(text string) string {
	return norm.NFC.String(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.Is(unicode.Join_Control, r): // needed to spell Persian and Indic words
			return r
		case unicode.In(r, unicode.Cf, unicode.Variation_Selector):
			return -1
		case unicode.In(r, unicode.Cc, unicode.Noncharacter_Code_Point):
			return unicode.ReplacementChar
		}
		return r
	}, text))
}

// Width returns the advance of text in the face Sans.
func Width(text string, size float64) float64 { return Sans.Width(text, size) }

// Width returns the advance of text at the font size size, in the same unit.
func (f Face) Width(text string, size float64) float64 {
	if f >= firstTeXFace {
		return opticalSizes[f-firstTeXFace].measureText(Sanitise(text)) * size
	}
	return f.layOutLine(text).width * size
}

// HasGlyph reports whether the face's embedded font has a glyph for r.
func (f Face) HasGlyph(r rune) bool { return f.lookUpGlyph(r).builtIn }

// HasMissingGlyph reports whether text contains a character that no font covers, which is rendered as a box.
func HasMissingGlyph(text string) bool {
	return slices.ContainsFunc(Sans.layOutLine(text).glyphs, func(g positionedGlyph) bool { return g.missing })
}

// ExplainMissingGlyph returns why the first missing character of text is rendered as a box, or "" if there is none.
func ExplainMissingGlyph(text string) string {
	for _, r := range Sanitise(text) {
		if r <= unicode.MaxASCII || !HasMissingGlyph(string(r)) {
			continue
		}
		switch covers := func(file installedFile) bool { return len(file.findFonts(r)) > 0 }; {
		case runtime.GOOS == "js":
			return fmt.Sprintf("the web page has no font for %U, and cannot read installed ones", r)
		case slices.ContainsFunc(installedFiles(), covers):
			return fmt.Sprintf("the installed fonts have %U only as a picture, and colour fonts are not used", r)
		default:
			return fmt.Sprintf("no installed font has %U; install a font that has it", r)
		}
	}
	return ""
}

// Curve is a cubic Bézier curve: its start, two control points and end.
type Curve [4]r2.Vec

// IsStraight reports whether c is a line segment.
func (c Curve) IsStraight() bool { return c[0] == c[1] && c[2] == c[3] }

// At evaluates c at the parameter t.
func (c Curve) At(t float64) (point r2.Vec) {
	s := 1 - t
	for i, weight := range [4]float64{s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t} {
		point = r2.Add(point, r2.Scale(weight, c[i]))
	}
	return point
}

// Outline returns the closed contours of text, to be filled by the non-zero winding rule. origin is the left end of the
// baseline, and y points down.
func (f Face) Outline(text string, size float64, origin r2.Vec) (contours [][]Curve) {
	for _, g := range f.layOutLine(text).glyphs {
		for _, contour := range g.contours {
			transformed := make([]Curve, len(contour))
			for i, curve := range contour {
				for j, p := range curve {
					transformed[i][j] = r2.Add(origin, r2.Scale(size, r2.Add(g.offset, p)))
				}
			}
			contours = append(contours, transformed)
		}
	}
	return contours
}

// Rasterise returns the coverage mask of text at size pixels per em. The mask's origin is the left end of the baseline.
func Rasterise(text string, size float64) *image.Alpha {
	bounds := image.Rect(-1, -int(math.Ceil(size*1.1)), int(math.Ceil(Width(text, size)))+2, int(math.Ceil(size*0.35)))
	z := vector.NewRasterizer(bounds.Dx(), bounds.Dy())
	for _, contour := range Sans.Outline(text, size, r2.Vec{X: -float64(bounds.Min.X), Y: -float64(bounds.Min.Y)}) {
		z.MoveTo(float32(contour[0][0].X), float32(contour[0][0].Y))
		for _, c := range contour {
			z.CubeTo(float32(c[1].X), float32(c[1].Y), float32(c[2].X), float32(c[2].Y),
				float32(c[3].X), float32(c[3].Y))
		}
		z.ClosePath()
	}
	mask := image.NewAlpha(bounds)
	z.Draw(mask, bounds, image.Opaque, image.Point{})
	return mask
}

// Face identifies one of the embedded fonts, or a result of [Face.ForTeX].
type Face uint8

// The faces.
const (
	Sans   Face = iota // Go Regular
	Serif              // Liberation Serif, which has the widths of Times
	Italic             // Liberation Serif Italic, which every face uses for Unicode's mathematical italic letters
)

var fontFileData = [...][]byte{
	Sans: goregular.TTF, Serif: liberationserifregular.TTF, Italic: liberationserifitalic.TTF,
}

var builtInFonts = [...]func() *font.Font{
	Sans: parseFontOnce(Sans), Serif: parseFontOnce(Serif), Italic: parseFontOnce(Italic),
}

func parseFontOnce(f Face) func() *font.Font {
	return sync.OnceValue(func() *font.Font {
		face, err := font.ParseTTF(bytes.NewReader(fontFileData[f]))
		if err != nil {
			panic(err) // the font is embedded, so this is a build defect
		}
		return face.Font
	})
}

// File returns a copy of the face's TrueType file.
func (f Face) File() []byte { return bytes.Clone(fontFileData[f.embedded()]) }

// ToMathItalic returns the mathematical italic form of a Latin or lower-case Greek letter r, or else r unchanged.
func ToMathItalic(r rune) rune {
	switch {
	case r == 'h': // the mathematical block omits it, as U+210E (Planck constant) was already encoded
		return 'ℎ'
	case r >= 'A' && r <= 'Z':
		return '𝐴' + r - 'A'
	case r >= 'a' && r <= 'z':
		return '𝑎' + r - 'a'
	case r >= 'α' && r <= 'ω':
		return '𝛼' + r - 'α'
	}
	return r
}

// FromMathItalic is the inverse of ToMathItalic.
func FromMathItalic(r rune) rune {
	if r > unicode.MaxLatin1 {
		if plain := []rune(norm.NFKC.String(string(r)))[0]; ToMathItalic(plain) == r {
			return plain
		}
	}
	return r
}

// ResolveItalic returns Italic and the base letters if text consists only of mathematical italic letters. Otherwise it
// returns f and text unchanged.
func (f Face) ResolveItalic(text string) (Face, string) {
	letters := []rune(text)
	for i, r := range letters {
		letters[i] = FromMathItalic(r)
		if letters[i] == r {
			return f, text
		}
	}
	return Italic, string(letters)
}

// Run is a span of text with one font size. X and Y are its offset from the line's origin; y points down.
type Run struct {
	Text       string
	X, Y, Size float64
}

// LayOutRuns lays out parts in sequence, those at odd indices as subscripts, and returns the runs and total width.
func (f Face) LayOutRuns(size float64, parts ...string) (runs []Run, width float64) {
	for i, part := range parts {
		run := Run{Text: part, X: width, Size: size}
		if i%2 == 1 {
			run.Y, run.Size = 0.2*size, 0.72*size
		}
		if part != "" {
			runs = append(runs, run)
			width += f.Width(part, run.Size)
		}
	}
	return runs, width
}

// subscriptedSymbol matches only the symbols of the literature, so that a vertex called x_1 or A_b keeps its name in a
// caption.
var subscriptedSymbol = regexp.MustCompile(`\b(K_\d+(,\d+)*|[TL]_\d+|[RL]_[ABC])\b`)

// subscriptDigits replaces digits with their subscript forms, and removes underscores.
var subscriptDigits = strings.NewReplacer("_", "",
	"0", "₀", "1", "₁", "2", "₂", "3", "₃", "4", "₄", "5", "₅", "6", "₆", "7", "₇", "8", "₈", "9", "₉")

// ConvertSubscripts is for text that is not laid out by [LayOutCaption]: it converts a symbol such as K_6 to K₆, and
// R_A, which has no subscript form, to RA.
func ConvertSubscripts(text string) string {
	return subscriptedSymbol.ReplaceAllStringFunc(text, subscriptDigits.Replace)
}

// LayOutCaption is [Face.LayOutCaption] in the face Sans.
func LayOutCaption(line string, size float64) (runs []Run, width float64) {
	return Sans.LayOutCaption(line, size)
}

// LayOutCaption lays out a line of running text, in which a symbol such as T_3 gets a subscript.
func (f Face) LayOutCaption(line string, size float64) (runs []Run, width float64) {
	return f.LayOutRuns(size, SplitSubscripts(line)...)
}

// SplitSubscripts splits running text into parts, of which those at odd indices are the subscripts of symbols.
func SplitSubscripts(line string) (parts []string) {
	start := 0
	for _, match := range subscriptedSymbol.FindAllStringIndex(line, -1) {
		parts = append(parts, line[start:match[0]+1], line[match[0]+2:match[1]])
		start = match[1]
	}
	return append(parts, line[start:])
}
