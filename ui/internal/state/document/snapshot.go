package document

import (
	"context"

	"grid3d/algos"
	"grid3d/model"
)

// Snapshot is what one file contains of a document. A drawing file has one drawing, so it may lack the document's
// edited positions or its edited layout.
type Snapshot struct {
	Spec    DrawingSpec
	Drawing *model.Drawing // Spec's drawing; nil if it has not been computed
	View    model.View

	LayoutOnly bool // the file is a .tracks file
	WasRead    bool // another program wrote the file, and the viewer read it
}

// LayoutSnapshot returns the snapshot of a drawing of the document's layout, which is yet to be drawn.
func (d *Document) LayoutSnapshot() Snapshot {
	return Snapshot{Spec: DrawingSpec{Document: d, Construction: algos.DefaultForTracks()}}
}

// Draw returns the drawing to write, with the document's annotations and the snapshot's view.
func (s Snapshot) Draw(ctx context.Context) (*model.Drawing, error) {
	if s.Drawing == nil {
		displayed, err := s.Spec.Draw(ctx, nil)
		if err != nil {
			return nil, err
		}
		s.Drawing = displayed.Drawing
	}
	drawing := *s.Drawing
	drawing.Annotations, drawing.View = s.Spec.Document.annotations, new(s.View)
	return &drawing, nil
}

// Contains returns the components of doc that the file has too. view is doc's view settings.
func (s Snapshot) Contains(doc *Document, view model.View) Components {
	layout := LayoutComponent.If(s.containsLayout(doc))
	if s.LayoutOnly {
		return layout
	}
	written := s.Spec.Document
	return layout | PositionsComponent.If(s.containsStored(doc)) |
		GraphComponent.If(equalGraphs(written.graph, doc.graph)) |
		AnnotationsComponent.If(equalAnnotations(written.annotations, doc.annotations)) |
		ViewComponent.If(EqualViews(s.View, view))
}

// containsStored counts a compacted stored drawing as the stored drawing, as containsLayout does for layouts.
func (s Snapshot) containsStored(doc *Document) bool {
	return doc.stored != nil && (equalGeometry(s.Drawing, doc.stored) ||
		s.Spec.Construction == "" && equalGeometry(s.Spec.Document.stored, doc.stored))
}

func (s Snapshot) containsLayout(doc *Document) bool {
	return doc.layout != nil && (doc.hasLayoutOf(s.Drawing) ||
		s.Spec.UsesTracks() && equalLayouts(s.Spec.Document.TrackIDs(), doc.TrackIDs()))
}

// HasEditedPositions reports whether the file contains positions that the user edited.
func (s Snapshot) HasEditedPositions() bool {
	return !s.LayoutOnly && s.Spec.Document.EditedPositions() != nil && s.containsStored(s.Spec.Document)
}

// ReplacedBy returns the user's work in the file that next neither contains nor derives from by edits.
func (s Snapshot) ReplacedBy(next Snapshot) Components {
	before, after := s.Spec.Document, next.Spec.Document
	continuesStored := before.storedLineage.id == after.storedLineage.id && next.containsStored(after)
	continuesLayout := before.layoutLineageID() == after.layoutLineageID() && next.containsLayout(after)
	work := PositionsComponent.If(!before.IsStoredGenerated() && !continuesStored) |
		LayoutComponent.If(before.EditedLayout() != nil && !continuesLayout)
	if before.source != after.source {
		work |= before.Diff(before.source) & (GraphComponent | AnnotationsComponent)
		work |= (GraphComponent | AnnotationsComponent | ViewComponent).If(s.WasRead)
	}
	return work & s.Contains(before, s.View) &^ next.Contains(before, s.View)
}

// EqualViews compares view settings. It ignores the camera, and the fields derived from the window's size or a file's
// name.
func EqualViews(a, b model.View) bool {
	a.Camera, a.Figure.Aspect, a.Figure.Panels.Beside = b.Camera, b.Figure.Aspect, b.Figure.Panels.Beside
	return a == b
}
