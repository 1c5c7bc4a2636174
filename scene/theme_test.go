package scene

import (
	"image/color"
	"testing"

	"grid3d/model"
)

func TestSixteenEdgeClassesHaveDistinctColours(t *testing.T) {
	for _, style := range []model.Style{model.StyleColour, model.StyleDark} {
		colours := map[color.NRGBA]bool{}
		for class := range 16 {
			colours[NewTheme(style).ClassColour(class)] = true
		}
		if len(colours) != 16 {
			t.Errorf("style %v has %d colours for 16 classes", style, len(colours))
		}
	}
}
