//go:build cgo || js

package window

import (
	"bytes"
	"encoding/json"
	"image"
	"os"
	"slices"

	"grid3d/internal/snapshot"
	"grid3d/scene"
	"grid3d/ui/internal/state"
)

// SnapshotSink receives the window's state as the JSON of a snapshot.State, so that tests can drive the real program.
// It is nil outside tests.
type SnapshotSink func(data []byte)

// NewFileSink returns a sink that writes to the file named by snapshot.EnvVar, or nil if that is unset.
func NewFileSink() SnapshotSink {
	path := os.Getenv(snapshot.EnvVar)
	if path == "" {
		return nil
	}
	return func(data []byte) {
		// The rename is atomic for readers. There is no fsync, which would slow every frame.
		if os.WriteFile(path+".new", data, 0o600) == nil {
			_ = os.Rename(path+".new", path) // a failure shows as a timeout in the test
		}
	}
}

type probe struct {
	sink                     SnapshotSink
	frameCount, barrierCount int
	lastJSON                 []byte
	errorMessages            []string
}

func (p *probe) record(w *Window) {
	if p.sink == nil {
		return
	}
	if message := w.app.Notifier().Message(); message.IsError && !slices.Contains(p.errorMessages, message.Text) {
		p.errorMessages = append(p.errorMessages, message.Text)
	}
	s := takeSnapshot(w.app)
	s.ErrorMessages = p.errorMessages
	s.FrameCount, s.BarrierCount, s.Typing = p.frameCount, p.barrierCount, w.panels.IsTyping()
	s.Focused = w.panels.FocusedID()
	s.Idle = w.frame.final && w.frame.invalidatedAt.IsZero() && !w.app.IsBusy()
	for _, node := range w.router.AppendSemantics(nil) {
		if name := node.Desc.Description; name != "" {
			s.Controls[name] = node.Desc.Bounds
		}
	}
	data, err := json.Marshal(s)
	if err != nil || bytes.Equal(data, p.lastJSON) {
		return
	}
	p.lastJSON = data
	p.sink(data)
}

// recordKey counts the presses of End, which a test uses as a barrier to learn that its earlier input was handled.
func (p *probe) recordKey(name string) {
	if name == "End" {
		p.barrierCount++
	}
}

const maxVertexPositions = 100

// takeSnapshot returns the part of the snapshot that depends only on a. The probe fills in the rest.
func takeSnapshot(a *state.App) snapshot.State {
	store, main := a.Store(), a.Viewport().Main()
	verified := main.Displayed()
	d := verified.Drawing
	s := snapshot.State{
		Title: a.Title(), Requested: store.Requested().Construction, Displayed: store.Current().Construction,
		Vertices: len(d.Vertices), Edges: len(d.Edges), Faults: -1, Box: verified.Measures.Box, View: a.View(),
		Message: a.Notifier().Message().Text, Details: a.Selection().Details().Title.Text,
		Step: -1, ComparisonRows: len(a.Comparison().Rows()), Unsaved: a.Baseline().HasUnsavedWork(),
		ChartZoom:       main.ChartViewport().Zoom,
		VertexPositions: map[string]image.Point{}, Controls: map[string]image.Rectangle{},
	}
	_, s.Busy = a.Tasks().Activity()
	_, refused := a.Applicability().ListConstructions()
	for _, entry := range refused {
		s.Refused = append(s.Refused, entry.Name)
	}
	if verified.Report != nil {
		s.Faults = verified.Report.FaultCount
	}
	if buildError := store.BuildError(); buildError != nil {
		s.Problem = buildError.Text
	}
	if top := a.Dialogs().Top(); top != nil {
		s.Dialog = top.Kind()
	}
	if a.Lesson().IsOpen() {
		s.Step = a.Lesson().Index()
	}
	if main.Scene() != nil {
		s.VisibleVertices = len(main.Scene().Balls)
		projection := a.Viewport().Projection(main)
		for _, v := range d.Vertices[:min(len(d.Vertices), maxVertexPositions)] {
			s.VertexPositions[v.ID] = toPixel(projection.Project(main.Frame().Place(v.At))).Add(main.Area().Min)
		}
	}
	return s
}

func toPixel(point scene.ScreenPoint) image.Point { return image.Pt(int(point.X), int(point.Y)) }
