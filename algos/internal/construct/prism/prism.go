// Package prism holds the constructions that draw a restricted class of graphs on a prism.
package prism

import (
	"context"
	"errors"
	"fmt"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/outerplanar"
	"grid3d/algos/internal/theory/seriesparallel"
	"grid3d/algos/internal/witness"
	"grid3d/model"
)

// Entries returns the constructions of this family.
func Entries() []construct.Entry {
	return []construct.Entry{newTreeEntry(), newOuterplanarEntry(), newPrism8Entry()}
}

// toRefusal converts a *seriesparallel.Obstruction to a *construct.Refusal. It returns other errors unchanged.
func toRefusal(g *model.Graph, err error) error {
	obstruction, ok := errors.AsType[*seriesparallel.Obstruction](err)
	if !ok {
		return err
	}
	return &construct.Refusal{
		Reason: obstruction.Reason, Vertices: obstruction.Vertices,
		Edges: witness.ListPathEdges(g, obstruction.Paths...),
	}
}

// suggestOuterplanar returns err. If err is a refusal and g is outerplanar, it sets the outerplanar construction as the
// alternative.
func suggestOuterplanar(ctx context.Context, g *model.Graph, err error) error {
	if refusal, ok := errors.AsType[*construct.Refusal](err); ok && g.Size() < 2*g.Order() {
		if _, embedErr := outerplanar.Embed(ctx, g); embedErr == nil {
			refusal.Alternative = outerplanarName
		}
	}
	return err
}

// findVertexByID returns the vertex with the given id, which is the value of option key, or model.None if id is empty.
func findVertexByID(g *model.Graph, key, id string) (int, error) {
	if id == "" {
		return model.None, nil
	}
	// One linear scan is much faster than building the id map of Graph.Index.
	for v := range g.Order() {
		if g.ID(v) == id {
			return v, nil
		}
	}
	return model.None, fmt.Errorf("option %s: the graph has no vertex with the id %q", key, id)
}
