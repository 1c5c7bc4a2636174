package formats

import (
	"context"
	"fmt"

	"grid3d/formats/internal/registry"
	"grid3d/formats/internal/sidecar"
	"grid3d/model"
)

// Answer is an attempt to draw a given graph. It may have other vertices and edges than that graph.
type Answer struct {
	Drawing *model.Drawing
	// IsTrackLayout reports that the file has no coordinates, so Drawing is flat; algos.PlaceTracks lifts it.
	IsTrackLayout bool
	Notes         []string // as in Document
}

// ReadAnswer reads an attempt to draw g: a drawing, a .tracks file as for [Options.ReadTracks], or a table as for
// [Options.ReadPoints]. The last two take their edges from g, and may omit, repeat or add ids and repeat points. Only
// the options Encoding and Stdin apply.
func (o Options) ReadAnswer(ctx context.Context, path string, g *model.Graph) (*Answer, error) {
	s, err := o.openSidecar(ctx, path)
	if err != nil {
		return nil, err
	}
	answer := &Answer{IsTrackLayout: sidecar.IsTrackLayout(s)}
	switch {
	case answer.IsTrackLayout:
		answer.Drawing = sidecar.ReadTracksAnswer(s, g)
	case !registry.HasSignature(s):
		answer.Drawing = sidecar.ReadPointsAnswer(s, g)
	default:
		doc, err := readDocument(s)
		if err != nil {
			return nil, err
		}
		if err := doc.CheckLossless(s.Name()); err != nil {
			return nil, err
		}
		if answer.Drawing, answer.Notes = doc.AsDrawing(), doc.Notes; answer.Drawing == nil {
			return nil, fmt.Errorf("%s: this is a graph without coordinates, not a drawing", s.Name())
		}
	}
	if s.Err != nil {
		return nil, s.Err
	}
	return answer, nil
}

// CheckLossless returns an error that names input if d.Lost is set, since verifying d would not verify the input.
func (d *Document) CheckLossless(input string) error {
	if d.Lost == "" {
		return nil
	}
	return fmt.Errorf("%s: cannot verify a drawing that was read with data loss: %s", input, d.Lost)
}

// AsDrawing returns d.Drawing, or else the straight-line drawing on d.Points, or nil if d has neither.
func (d *Document) AsDrawing() *model.Drawing {
	if d.Drawing != nil || d.Points == nil {
		return d.Drawing
	}
	return model.NewDrawing(d.Graph, d.Points)
}
