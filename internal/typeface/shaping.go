package typeface

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/go-text/typesetting/bidi"
	"github.com/go-text/typesetting/di"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/math/fixed"
	classes "golang.org/x/text/unicode/bidi"
	"gonum.org/v1/gonum/spatial/r2"
)

const (
	shapingSize    = 1024 // large, to limit the shaper's rounding error
	maxCachedLines = 20_000
)

// simpleScripts have one glyph per character and run from left to right.
var simpleScripts = []*unicode.RangeTable{
	unicode.Latin, unicode.Common, unicode.Greek, unicode.Cyrillic, unicode.Han, unicode.Hiragana, unicode.Katakana,
}

// NeedsShaping reports whether text has context-dependent glyphs or may run from right to left.
func NeedsShaping(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool {
		return r >= 0x300 && !unicode.In(r, simpleScripts...) &&
			(unicode.IsGraphic(r) || unicode.Is(unicode.Join_Control, r))
	})
}

// Cluster is an indivisible span of a line, such as a letter with its combining marks. X and Width are in ems.
type Cluster struct {
	Text     string
	X, Width float64
}

// shapedLine holds positioned glyphs in visual order. Lengths are in ems.
type shapedLine struct {
	glyphs   []positionedGlyph
	clusters []Cluster
	width    float64
}

type positionedGlyph struct {
	*glyph
	offset r2.Vec
}

// Clusters returns the clusters of text in visual order. Text that needs no shaping is a single cluster.
func (f Face) Clusters(text string) []Cluster { return f.layOutLine(text).clusters }

func (f Face) layOutLine(text string) (l shapedLine) {
	text = Sanitise(text)
	if NeedsShaping(text) {
		return sharedShaper.shapeLine(f, text)
	}
	for _, r := range text {
		g := f.lookUpGlyph(r)
		l.glyphs = append(l.glyphs, positionedGlyph{g, r2.Vec{X: l.width}})
		l.width += g.advance
	}
	l.clusters = []Cluster{{text, 0, l.width}}
	return l
}

type lineKey struct {
	face Face
	text string
}

type glyphKey struct {
	font  *font.Font
	index font.GID
}

// shaper holds go-text's state behind a mutex, as none of it is safe for concurrent use.
type shaper struct {
	sync.Mutex
	harfbuzz  shaping.HarfbuzzShaper
	segmenter shaping.Segmenter
	face      Face // of the line being shaped
	faces     map[*font.Font]*font.Face
	glyphs    map[glyphKey]*glyph
	lines     map[lineKey]shapedLine
}

var sharedShaper = shaper{
	faces: map[*font.Font]*font.Face{}, glyphs: map[glyphKey]*glyph{}, lines: map[lineKey]shapedLine{},
}

// ResolveFace implements shaping.Fontmap.
func (s *shaper) ResolveFace(r rune) *font.Face {
	f := s.face.lookUpGlyph(r).font
	if s.faces[f] == nil {
		s.faces[f] = font.NewFace(f)
	}
	return s.faces[f]
}

func (s *shaper) shapeLine(f Face, text string) shapedLine {
	s.Lock()
	defer s.Unlock()
	l, cached := s.lines[lineKey{f, text}]
	if cached {
		return l
	}
	s.face = f
	runes := []rune(text)
	for _, run := range reorderBidiRuns(runes) {
		input := shaping.Input{Text: runes, RunStart: run.Start, RunEnd: run.End, Size: fixed.I(shapingSize)}
		if !run.IsLeftToRight() {
			input.Direction = di.DirectionRTL
		}
		direction, segments := input.Direction, s.segmenter.Split(input, s)
		if direction == di.DirectionRTL {
			slices.Reverse(segments)
		}
		for _, segment := range segments {
			segment.Direction = direction
			s.appendSegment(&l, segment)
		}
	}
	if len(s.lines) >= maxCachedLines {
		clear(s.lines)
	}
	s.lines[lineKey{f, text}] = l
	return l
}

// appendSegment shapes a segment with one direction, script and font, and appends its glyphs to l.
func (s *shaper) appendSegment(l *shapedLine, segment shaping.Input) {
	em := func(length fixed.Int26_6) float64 { return float64(length) / 64 / shapingSize }
	cluster := -1
	for _, shaped := range s.harfbuzz.Shape(segment).Glyphs {
		key, advance := glyphKey{segment.Face.Font, shaped.GlyphID}, em(shaped.Advance)
		g, loaded := s.glyphs[key]
		if !loaded {
			g = loadGlyph(key.font, key.index)
			s.glyphs[key] = g
		}
		if key.index == 0 { // not in the font: .notdef, or a mathematical italic letter
			g = s.face.lookUpGlyph(segment.Text[shaped.TextIndex()])
			advance = g.advance
		}
		if g != nil {
			l.glyphs = append(l.glyphs, positionedGlyph{
				g, r2.Vec{X: l.width + em(shaped.XOffset), Y: -em(shaped.YOffset)},
			})
		}
		if shaped.TextIndex() != cluster {
			cluster = shaped.TextIndex()
			text := string(segment.Text[cluster : cluster+shaped.RunesCount()])
			l.clusters = append(l.clusters, Cluster{text, l.width, 0})
		}
		l.clusters[len(l.clusters)-1].Width += advance
		l.width += advance
	}
}

// reorderBidiRuns returns the bidirectional runs of text in visual order. The first letter sets the base direction.
func reorderBidiRuns(text []rune) (runs []bidi.Run) {
	direction := bidi.LeftToRight
	if first := slices.IndexFunc(text, unicode.IsLetter); first >= 0 && hasBidiClass(text[first], classes.R,
		classes.AL) {
		direction = bidi.RightToLeft
	}
	paragraphRuns := new(bidi.Paragraph).Segment(text, direction)
	for i := range paragraphRuns.NumRuns() {
		run := paragraphRuns.Run(i)
		if direction == bidi.LeftToRight && run.Level == 2 {
			// Segment merges a number that ends a right-to-left phrase with the text after it, so split them.
			end := findNumberEnd(text, run.Start, run.End)
			runs, run = append(runs, bidi.Run{Start: run.Start, End: end, Level: 2}), bidi.Run{Start: end, End: run.End}
		}
		if run.Start < run.End {
			runs = append(runs, run)
		}
	}
	// Apply rule L2 of the Unicode bidirectional algorithm. Sanitise removes the controls that exceed level 2.
	for level := bidi.Level(2); level > 0; level-- {
		start := 0
		for end := range len(runs) + 1 {
			if end == len(runs) || runs[end].Level < level {
				slices.Reverse(runs[start:end])
				start = end + 1
			}
		}
	}
	return runs
}

func findNumberEnd(text []rune, start, limit int) (end int) {
	end = start + 1
	for i := end; i < limit && i <= end+1; i++ {
		if hasBidiClass(text[i], classes.EN, classes.AN, classes.ET) {
			end = i + 1
		} else if !hasBidiClass(text[i], classes.CS, classes.ES) {
			break
		}
	}
	return end
}

func hasBidiClass(r rune, candidates ...classes.Class) bool {
	properties, _ := classes.LookupRune(r)
	return slices.Contains(candidates, properties.Class())
}
