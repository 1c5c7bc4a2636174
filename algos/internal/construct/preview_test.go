package construct

import (
	"testing"
	"time"

	"grid3d/model"
)

func TestPreviewerBuildsDrawingOnlyWhenDue(t *testing.T) {
	buildCount := 0
	buildDrawing := func() *model.Drawing {
		buildCount++
		return &model.Drawing{}
	}
	Input{}.NewPreviewer().Publish(buildDrawing)
	if buildCount != 0 {
		t.Fatal("a drawing was built without OnPreview")
	}
	p := Input{OnPreview: func(*model.Drawing) {}}.NewPreviewer()
	start := time.Now()
	p.Publish(buildDrawing)
	if pause := p.nextTime.Sub(start); buildCount != 1 || pause < minPreviewInterval {
		t.Fatalf("%d drawings, then a pause of %v", buildCount, pause)
	}
	p.nextTime = time.Now().Add(time.Hour)
	if p.Publish(buildDrawing); buildCount != 1 {
		t.Error("a drawing was built before the pause ended")
	}
}
