// Package sidecar reads the files that accompany a graph: a grid point for each vertex, constraints on its layouts, and
// a track layout, which it also writes.
package sidecar

import (
	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/registry"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// pointsReader assigns points to the vertices of a graph.
type pointsReader struct {
	*source.Source
	graph          *model.Graph
	points         []model.Point
	offsetByVertex map[int]int // where each vertex's point was read
	vertexByPoint  map[model.Point]int
	resolver       builder.VertexResolver
}

// ReadPoints returns a distinct point for each vertex of g, from a table or from any graph format with coordinates.
func ReadPoints(s *source.Source, g *model.Graph) ([]model.Point, error) {
	r := &pointsReader{
		Source: s, graph: g, points: make([]model.Point, g.Order()), offsetByVertex: map[int]int{},
		vertexByPoint: map[model.Point]int{},
		resolver:      builder.VertexResolver{Graph: g},
	}
	endOffset := source.NoOffset
	if !registry.HasSignature(s) {
		table := &pointTable{Source: s, resolver: &r.resolver}
		endOffset = table.read(func(offset int, name string, p model.Point) {
			r.assignPoint(offset, r.findVertex(offset, name), p)
		})
	} else {
		r.readDocument()
	}
	for v := range g.Order() {
		if _, isAssigned := r.offsetByVertex[v]; !isAssigned {
			s.Failf(endOffset, "too few points: %d for %d vertices, and vertex %s has none",
				len(r.offsetByVertex), g.Order(), source.Quote(g.ID(v)))
			break
		}
	}
	if s.Err != nil {
		return nil, s.Err
	}
	return r.points, nil
}

func (r *pointsReader) readDocument() {
	doc, err := registry.Read(r.Source)
	if err != nil {
		r.Err = err
		return
	}
	if doc.Points == nil {
		r.Failf(source.NoOffset, "this %s file does not give each vertex a point of its own with integer x, y and z",
			doc.Format)
	}
	for v, p := range doc.Points {
		r.assignPoint(source.NoOffset, r.findVertex(source.NoOffset, doc.Graph.ID(v)), p)
	}
}

func (r *pointsReader) findVertex(offset int, name string) int {
	return r.resolver.Find(r.Source, offset, name)
}

func (r *pointsReader) assignPoint(offset, v int, p model.Point) {
	if r.Err != nil {
		return
	}
	if prevOffset, isAssigned := r.offsetByVertex[v]; isAssigned {
		r.Failf(offset, "vertex %s has a point already, from line %d",
			source.Quote(r.graph.ID(v)), r.LineAt(max(prevOffset, 0)))
	}
	if owner, isOccupied := r.vertexByPoint[p]; isOccupied {
		r.Failf(offset, "the point %v is repeated: line %d gave it to vertex %s",
			p, r.LineAt(max(r.offsetByVertex[owner], 0)), source.Quote(r.graph.ID(owner)))
	}
	r.points[v], r.offsetByVertex[v], r.vertexByPoint[p] = p, offset, v
}
