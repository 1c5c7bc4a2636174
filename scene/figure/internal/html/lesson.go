package html

import (
	"context"
	_ "embed" // for lessonTemplate
	"fmt"
	"io"
	"slices"
	"strings"

	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/figure/internal/textfmt"
)

//go:embed lesson.html
var lessonTemplate string

// WriteLesson writes a page that shows one of steps at a time, with Back and Forward buttons.
func WriteLesson(ctx context.Context, w io.Writer, steps []layout.Figure, options layout.Options) error {
	contents, hasPanel := make([]pageContent, len(steps)), false
	for i, step := range steps {
		var err error
		if contents[i], err = newPageContent(ctx, step); err != nil {
			return fmt.Errorf("step %d: %w", i+1, err)
		}
		hasPanel = hasPanel || step.Caption != "" || step.Chart != nil
		options.ReportProgress(0.9 * float64(i+1) / float64(len(steps)))
	}
	reportOmittedLabels(options, contents...)
	packedSteps, err := packJSON(contents)
	if err != nil {
		return err
	}
	player := new(strings.Builder)
	if err := textfmt.ExpandTemplate(player, lessonTemplate, map[string]string{"steps": packedSteps}); err != nil {
		return err
	}
	contents[0].Chart = "" // lesson.js inserts it from packedSteps, where it is compressed
	return writePage(w, layout.Job{Figure: steps[0], Options: options}, page{
		content: contents[0], hasPanel: hasPanel, defaultTitle: "A lesson by grid3d",
		player: player.String(), scriptNames: append(slices.Clone(scriptNames), "lesson.js"),
	})
}
