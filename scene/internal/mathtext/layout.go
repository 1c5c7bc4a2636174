package mathtext

import (
	"strings"

	"grid3d/internal/typeface"
)

// These lengths are fractions of the font size of the enclosing row.
const (
	scriptScale     = 0.72
	subscriptDrop   = 0.2
	superscriptRise = 0.38
	italicOverhang  = 0.06
	operatorSpacing = 0.2
	operators       = "+−=<>≤≥≠≈≡∈⊂⊆≺→←×·±∪∩∖"
)

// LayOutRuns lays out f at the given font size, and returns its runs and width.
func (f Formula) LayOutRuns(face typeface.Face, size float64) (runs []typeface.Run, width float64) {
	t := typesetter{face: face, size: size}
	width = t.layOutRow(f, 0, 0, size)
	return t.runs, width
}

type typesetter struct {
	face typeface.Face
	size float64 // of the outermost row
	runs []typeface.Run
}

// layOutRow lays out f from the point (x, y), and returns the x coordinate of its end.
func (t *typesetter) layOutRow(f Formula, x, y, size float64) float64 {
	scriptSize := max(scriptScale*size, 0.5*t.size)
	for i, atom := range f {
		spacing := 0.0
		if size == t.size && i > 0 && f[i-1].Text != " " && strings.Contains(operators, atom.Text) {
			spacing = operatorSpacing * size
		}
		run := typeface.Run{Text: atom.Text, X: x + spacing, Y: y, Size: size}
		if atom.Text == Prime && size < t.size { // the prime glyph is already small and raised
			run.Y, run.Size = y+superscriptRise*size/scriptScale, size/scriptScale
		}
		t.runs = append(t.runs, run)
		x += t.face.Width(run.Text, run.Size) + 2*spacing
		end := t.layOutRow(atom.Subscript, x, y+subscriptDrop*size, scriptSize)
		if atom.Superscript != nil {
			end = max(end, t.layOutRow(atom.Superscript, x+italicOverhang*size, y-superscriptRise*size, scriptSize))
		}
		x = end
	}
	return x
}
