package typeface

import (
	"math"
	"sync"
	"testing"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/gonum/spatial/r2"
)

func TestWidthMatchesFontMetrics(t *testing.T) {
	parsed, err := opentype.Parse(goregular.TTF)
	if err != nil {
		t.Fatal(err)
	}
	face, err := opentype.NewFace(parsed, &opentype.FaceOptions{Size: 100, DPI: 72})
	if err != nil {
		t.Fatal(err)
	}
	var group sync.WaitGroup
	for _, text := range []string{"", "Dujmović", "2 × 2 × n", "Привет"} {
		want := float64(font.MeasureString(face, text)) / 64
		group.Go(func() {
			if got := Width(text, 100); math.Abs(got-want) > 0.2 {
				t.Errorf("%q is %g wide, want %g", text, got, want)
			}
		})
	}
	group.Wait()
}

func TestSanitiseNormalisesAndReplacesControls(t *testing.T) {
	for text, want := range map[string]string{
		"a\tb\n": "a b ", "c\u0301": "ć", "\x00\xff\uffff": "\ufffd\ufffd\ufffd", "a\u202eb": "ab",
	} {
		if got := Sanitise(text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}

func TestOutlineContoursAreClosedAndAboveBaseline(t *testing.T) {
	contours := Sans.Outline("Bo", 100, r2.Vec{X: 10, Y: 200})
	if len(contours) != 5 {
		t.Fatalf("got %d contours, want 3 for B and 2 for o", len(contours))
	}
	for _, contour := range contours {
		for i, curve := range contour {
			if point := curve.At(0.5); curve[3] != contour[(i+1)%len(contour)][0] ||
				point.X < 10 || point.Y > 203 || point.Y < 200-100*Ascent {
				t.Fatalf("the curve %v is disconnected or out of bounds", curve)
			}
		}
	}
}

func TestRasteriseKeepsHoles(t *testing.T) {
	mask, centreX := Rasterise("O", 100), int(Width("O", 100)/2)
	if hole, stroke := mask.AlphaAt(centreX, -36).A, mask.AlphaAt(centreX, -2).A; hole != 0 || stroke < 250 {
		t.Errorf("the hole has coverage %d and the stroke %d, want 0 and at least 250", hole, stroke)
	}
}

func TestMissingCharacterUsesNotdefGlyph(t *testing.T) {
	const unassigned = '\U000E0FFF'
	if Sans.HasGlyph(unassigned) || !HasMissingGlyph("a"+string(unassigned)) || HasMissingGlyph("ć") ||
		!Sans.HasGlyph('ć') ||
		len(Sans.Outline(string(unassigned), 10, r2.Vec{})) == 0 {
		t.Error("an unassigned code point is not reported as missing, or has no .notdef outline")
	}
}
