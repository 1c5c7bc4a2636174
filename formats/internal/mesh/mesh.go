// Package mesh reads OFF, OBJ and PLY meshes as graphs: their vertices, and the edges of their faces.
package mesh

import (
	"strconv"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// meshBuilder accumulates a graph. An edge that several faces share is added once, and is not reported as a duplicate.
type meshBuilder struct {
	*builder.Graph
	firstID        int // the format's number for the first vertex
	hasCoordinates bool
	vertexCount    int
	edgeIndices    map[uint64]int32 // by sorted endpoints
}

func newMeshBuilder(in *builder.Input, firstID int) *meshBuilder {
	return &meshBuilder{Graph: in.BeginGraph(), firstID: firstID, edgeIndices: map[uint64]int32{}}
}

// addVertex adds a vertex with up to three coordinates and returns its index.
func (m *meshBuilder) addVertex(offset int, coordinates []string) int {
	v := m.vertexCount
	m.vertexCount++
	m.CheckSize(offset, float64(m.vertexCount), 0)
	for axis, text := range coordinates {
		if _, ok := number.Parse(text); !ok && !isFloatLiteral(text) {
			m.Failf(offset, "expected a coordinate, but found %s", source.Quote(text))
		}
		m.SetCoordinate(v, axis, text)
	}
	m.hasCoordinates = len(coordinates) > 1
	return v
}

func isFloatLiteral(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil
}

// parseVertexIndex parses text as a 0-based vertex index below n.
func (m *meshBuilder) parseVertexIndex(offset int, text string, n int) int {
	v, err := strconv.Atoi(text)
	if err != nil || v < 0 || v >= n {
		m.Failf(offset, "there is no vertex %s: the mesh has %d, numbered from 0", source.Quote(text), n)
		return 0
	}
	return v
}

// addUniqueEdge adds the edge between u and v if it is new, and returns its index.
func (m *meshBuilder) addUniqueEdge(offset, u, v int) int {
	key := uint64(min(u, v))<<32 | uint64(max(u, v))
	index, exists := m.edgeIndices[key]
	if !exists && m.CanContinue(offset) {
		m.AddEdge(offset, u, v, model.Undirected)
		index = int32(m.LastEdgeIndex())
		m.edgeIndices[key] = index
	}
	return int(index)
}

func (m *meshBuilder) addPath(offset int, corners []int) {
	for i := 1; i < len(corners); i++ {
		m.addUniqueEdge(offset, corners[i-1], corners[i])
	}
}

func (m *meshBuilder) addFace(offset int, corners []int) {
	m.addPath(offset, corners)
	if len(corners) > 2 {
		m.addUniqueEdge(offset, corners[len(corners)-1], corners[0])
	}
}

func (m *meshBuilder) finishGraph() {
	m.DeclareNumberedVertices(source.NoOffset, "", m.firstID, m.vertexCount)
	if m.hasCoordinates && m.Positions(m.vertexCount) == nil {
		m.Notef("the coordinates are not all integers, so they were kept as attributes, not as points")
	}
}
