package typeface

import (
	"sync"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"gonum.org/v1/gonum/spatial/r2"
)

// glyph holds the outline and advance of a character, in ems.
type glyph struct {
	font     *font.Font
	advance  float64
	contours [][]Curve
	builtIn  bool // the glyph comes from the face's embedded font
	missing  bool
}

var glyphCache [len(fontFileData)]sync.Map // per face, a map from rune to *glyph

func (f Face) lookUpGlyph(r rune) *glyph {
	f = f.embedded()
	cached, ok := glyphCache[f].Load(r)
	if !ok {
		cached, _ = glyphCache[f].LoadOrStore(r, f.findGlyph(r))
	}
	return cached.(*glyph)
}

func (f Face) findGlyph(r rune) *glyph {
	if plain := FromMathItalic(r); plain != r {
		return loadNominalGlyph(builtInFonts[Italic](), plain)
	}
	if g := loadNominalGlyph(builtInFonts[f](), r); g != nil {
		g.builtIn = true
		return g
	}
	for _, fallback := range installedFiles() {
		if g := fallback.findGlyph(r); g != nil {
			return g
		}
	}
	for _, other := range []Face{Serif, Sans} { // Serif covers Hebrew on a machine with no fonts
		if g := loadNominalGlyph(builtInFonts[other](), r); g != nil {
			return g
		}
	}
	// Fall back to the .notdef box, with an advance of 1 em. That matches the widest scripts, as a viewer with more
	// fonts may render the real character.
	missing := loadGlyph(builtInFonts[Sans](), 0)
	missing.advance, missing.missing = 1, true
	return missing
}

// loadNominalGlyph returns the glyph that f's cmap assigns to r, or nil if f has no outline for r.
func loadNominalGlyph(f *font.Font, r rune) *glyph {
	index, ok := f.NominalGlyph(r)
	if !ok || index == 0 {
		return nil
	}
	return loadGlyph(f, index)
}

func loadGlyph(f *font.Font, index font.GID) *glyph {
	face, em := font.NewFace(f), float64(f.Upem()) // a Face, unlike a Font, is not safe for concurrent use
	outline, ok := face.GlyphDataOutline(index)
	if !ok {
		return nil
	}
	g := &glyph{font: f, advance: float64(face.HorizontalAdvance(index)) / em}
	var current r2.Vec
	startsContour := true
	for _, segment := range outline.Segments {
		var p [3]r2.Vec
		for i, arg := range segment.Args {
			p[i] = r2.Vec{X: float64(arg.X) / em, Y: -float64(arg.Y) / em}
		}
		curve := Curve{current, p[0], p[1], p[2]}
		switch segment.Op {
		case opentype.SegmentOpMoveTo:
			current, startsContour = p[0], true
			continue
		case opentype.SegmentOpLineTo:
			curve = Curve{current, current, p[0], p[0]}
		case opentype.SegmentOpQuadTo:
			control := func(end r2.Vec) r2.Vec { return r2.Add(r2.Scale(1.0/3, end), r2.Scale(2.0/3, p[0])) }
			curve = Curve{current, control(current), control(p[1]), p[1]}
		}
		if startsContour {
			g.contours = append(g.contours, nil)
		}
		contour := &g.contours[len(g.contours)-1]
		*contour, current, startsContour = append(*contour, curve), curve[3], false
	}
	return g
}
