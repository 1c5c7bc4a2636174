package ipe

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/scene"
	"grid3d/scene/internal/displaylist"
)

// layer lets an author hide, lock or select all objects of a kind. It does not affect the stacking order.
type layer string

const (
	backgroundLayer layer = "background"
	facesLayer      layer = "faces"
	guidesLayer     layer = "guides" // includes the box and the grid
	rodsLayer       layer = "rods"
	edgesLayer      layer = "edges"
	bendsLayer      layer = "bends"
	arrowsLayer     layer = "arrows"
	verticesLayer   layer = "vertices"
	labelsLayer     layer = "labels" // includes the legend and the caption
	faultsLayer     layer = "faults"
)

var allLayers = []layer{
	backgroundLayer, facesLayer, guidesLayer, rodsLayer, edgesLayer, bendsLayer, arrowsLayer, verticesLayer,
	labelsLayer, faultsLayer,
}

var tubeLayers = map[scene.ItemKind]layer{
	scene.NoItem: guidesLayer, scene.VertexItem: verticesLayer, scene.EdgeItem: edgesLayer, scene.RodItem: rodsLayer,
}

// layerAssignment is the layer and grouping of a shape.
type layerAssignment struct {
	layer         layer
	groupWithPrev bool // the shape is in one group with the previous shape
}

// assignLayers returns the assignment of each of shapes. It relies on two orderings: the shapes of a vertex or fault
// marker are consecutive and concentric, and a legend swatch immediately precedes its text.
func assignLayers(shapes []displaylist.Shape, theme scene.Theme) []layerAssignment {
	assignments := make([]layerAssignment, len(shapes))
	var centre *displaylist.Point
	for i, shape := range shapes {
		if centre != nil && isConcentric(shape, *centre) {
			assignments[i] = layerAssignment{assignments[i-1].layer, true}
			continue
		}
		assignments[i].layer, centre = classifyShape(shape, theme), nil
		if disc, ok := shape.(displaylist.Disc); ok && assignments[i].layer == verticesLayer {
			centre = &disc.Centre
		} else if ring, ok := shape.(displaylist.Ring); ok {
			centre = &ring.Centre
		} else if textLine, ok := displaylist.AsTextLine(shape); ok {
			for prev := i - 1; prev >= 0 && isSwatch(shapes[prev], textLine.Runs[0]); prev-- {
				assignments[prev].layer = labelsLayer
			}
		}
	}
	return assignments
}

func classifyShape(shape displaylist.Shape, theme scene.Theme) layer {
	switch shape := shape.(type) {
	case displaylist.Disc:
		if shape.Item.Kind == scene.VertexItem || shape.Vertex != "" {
			return verticesLayer
		}
		return bendsLayer
	case displaylist.Ring:
		return faultsLayer
	case displaylist.Stroke:
		if shape.Other != "" {
			return edgesLayer
		}
		return guidesLayer
	case displaylist.Tube:
		return tubeLayers[shape.Item.Kind]
	case displaylist.Polygon:
		return classifyPolygon(shape, theme)
	default:
		return labelsLayer
	}
}

func classifyPolygon(p displaylist.Polygon, theme scene.Theme) layer {
	opaque := p.Colour
	opaque.A = 255
	switch {
	case opaque == theme.Background: // the backdrop of a label
		return labelsLayer
	case opaque != p.Colour:
		return facesLayer
	case len(p.Corners) == 3:
		return arrowsLayer
	default:
		return bendsLayer
	}
}

// isConcentric reports whether shape belongs to no item and all its points are equidistant from centre.
func isConcentric(shape displaylist.Shape, centre displaylist.Point) bool {
	var points []displaylist.Point
	switch shape := shape.(type) {
	case displaylist.Disc:
		return shape.Centre == centre && shape.Item.Kind == scene.NoItem
	case displaylist.Ring:
		return shape.Centre == centre
	case displaylist.Polygon:
		points = shape.Corners
	case displaylist.Stroke:
		points = shape.Points
	default:
		return false
	}
	const tolerance = 0.01
	radius := r2.Norm(r2.Sub(points[0], centre))
	return !slices.ContainsFunc(points, func(p displaylist.Point) bool {
		return math.Abs(r2.Norm(r2.Sub(p, centre))-radius) > tolerance*radius
	})
}

// isSwatch reports whether shape belongs to no item and lies just left of text, at the height of its letters.
func isSwatch(shape displaylist.Shape, text displaylist.Text) bool {
	if disc, ok := shape.(displaylist.Disc); ok && (disc.Item.Kind != scene.NoItem || disc.Vertex != "") {
		return false
	}
	b := shape.Bounds()
	rise, gap := (text.Origin.Y-(b.Top+b.Bottom)/2)/text.Size, (text.Origin.X-b.Right)/text.Size
	return rise > 0.15 && rise < 0.5 && gap > 0 && gap < 3
}
