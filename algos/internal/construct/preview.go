package construct

import (
	"time"

	"grid3d/model"
)

// The pause after a preview is minPreviewInterval, or previewIntervalFactor times what the preview took if that is
// more.
const (
	minPreviewInterval    = 500 * time.Millisecond
	previewIntervalFactor = 8
)

// Previewer passes a construction's unverified intermediate drawings to Input.OnPreview, at a limited rate.
type Previewer struct {
	onPreview func(*model.Drawing)
	nextTime  time.Time
}

// NewPreviewer returns a Previewer for one call of Entry.Build.
func (in Input) NewPreviewer() *Previewer { return &Previewer{onPreview: in.OnPreview} }

// Publish passes the result of buildDrawing to Input.OnPreview. It calls neither if there is no OnPreview, or if the
// last preview was too recent. buildDrawing must return a drawing that is not modified later.
func (p *Previewer) Publish(buildDrawing func() *model.Drawing) {
	if p.onPreview == nil || time.Now().Before(p.nextTime) {
		return
	}
	start := time.Now()
	p.onPreview(buildDrawing())
	p.nextTime = time.Now().Add(max(minPreviewInterval, previewIntervalFactor*time.Since(start)))
}
