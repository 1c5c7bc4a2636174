package figure

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"grid3d/internal/typeface"
)

// DescribeMissingGlyphs returns a note on the first label, legend entry or caption of panels that has empty boxes in
// the figure at path, or "" if there is none or the format leaves text to its viewer.
func DescribeMissingGlyphs(path string, panels ...Panel) string {
	if slices.Contains([]string{".svg", ".obj", ".html", ".glb"}, strings.ToLower(filepath.Ext(path))) {
		return ""
	}
	var texts []string
	for _, panel := range panels {
		texts = append(texts, panel.Caption)
		for _, label := range panel.Scene.Labels {
			texts = append(texts, label.Text.Main)
		}
		for _, entry := range panel.Scene.Legend {
			texts = append(texts, entry.Text.Main)
		}
	}
	for _, text := range texts {
		if cause := typeface.ExplainMissingGlyph(text); cause != "" {
			return fmt.Sprintf("%s shows empty boxes in the label %q: %s", path, text, cause)
		}
	}
	return ""
}
