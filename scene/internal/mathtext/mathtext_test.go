package mathtext

import (
	"strings"
	"testing"

	"grid3d/internal/typeface"
)

func formatFormula(f Formula) (text string) {
	for _, atom := range f {
		text += atom.Text
		if atom.Subscript != nil {
			text += "↓(" + formatFormula(atom.Subscript) + ")"
		}
		if atom.Superscript != nil {
			text += "↑(" + formatFormula(atom.Superscript) + ")"
		}
	}
	return text
}

func TestParseBuildsAtomsAndScripts(t *testing.T) {
	for label, want := range map[string]string{
		"v_1": "𝑣↓(1)", "v_10": "𝑣↓(10)", "u_{i+1}": "𝑢↓(𝑖+1)", "x^2_i": "𝑥↓(𝑖)↑(2)", "v''": "𝑣↑(′′)",
		`\alpha\Delta`: "𝛼Δ", "$h-1$": "ℎ−1", "d_{max}": "𝑑↓(max)", "Valjean": "Valjean", "x_{i_1}": "𝑥↓(𝑖↓(1))",
	} {
		if f, ok := Parse(label); !ok || formatFormula(f) != want {
			t.Errorf("Parse(%q) = %s, %v; want %s", label, formatFormula(f), ok, want)
		}
	}
}

func TestParseRejectsInvalidFormulas(t *testing.T) {
	deeplyNested := strings.Repeat("{", 1000) + "x" + strings.Repeat("}", 1000)
	for _, label := range []string{
		"", `\input{x}`, `\`, "a_", "_a", "a_b_c", "a^^5c", "{a", "a}", "a_{}", "a$b", deeplyNested,
	} {
		if f, ok := Parse(label); ok {
			t.Errorf("Parse(%.20q) = %s, want a failure", label, formatFormula(f))
		}
	}
}

func TestLayOutRunsStacksScripts(t *testing.T) {
	f, _ := Parse("x_{100}^2y")
	runs, _ := f.LayOutRuns(typeface.Serif, 10)
	sub, sup, next := runs[1], runs[2], runs[3]
	end := sub.X + typeface.Serif.Width(sub.Text, sub.Size)
	if sub.Y <= 0 || sup.Y >= 0 || sup.X > sub.X+1 || sub.Size >= 10 || next.X < end {
		t.Errorf("got the runs %v", runs)
	}
}
