package tikz

import (
	"cmp"
	"context"

	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/figure/internal/vector"
	"grid3d/scene/internal/displaylist"
)

// typicalFontSize is the size, in points, of the text of a figure with the default settings.
const typicalFontSize = 7

// LayOutPage lays out the figure with its text measured in Latin Modern, for a page of at most maxSide points. That
// font is wider in ems at a smaller size, so the layout is repeated until it was measured at the optical size of its
// smallest text.
func LayOutPage(ctx context.Context, job layout.Job, maxSide float64) (*displaylist.DisplayList, error) {
	s := *job.Scene
	job.Scene, s.TeXFontSize = &s, cmp.Or(s.Figure.FontSize, typicalFontSize)
	for {
		page, err := job.LayOutPage(ctx, layout.CropTight)
		if err != nil {
			return nil, err
		}
		measuredSize, scale := s.TeXFontSize, vector.PaperScale(job.Options, page, maxSide)
		for _, shape := range page.Shapes {
			if line, ok := displaylist.AsTextLine(shape); ok && line.Runs[0].Size > 0 {
				s.TeXFontSize = min(s.TeXFontSize, line.Runs[0].Size*scale)
			}
		}
		if face := layout.SelectFamily(&s); face.ForTeX(s.TeXFontSize) == face.ForTeX(measuredSize) {
			return page, nil
		}
	}
}
