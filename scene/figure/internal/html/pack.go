package html

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"image/color"
	"math"

	"grid3d/internal/budget"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/internal/style"
)

// packedShapes is a scene in columnar, dictionary-encoded form, which compresses well. shapes.js decodes it.
type packedShapes struct {
	Axes   [3]internTable[float64] `json:"axes"`   // the distinct coordinates on each axis
	Points [3][]int                `json:"points"` // per axis, each point's index into Axes
	Styles []shapeStyle            `json:"styles"`
	Kinds  map[string]*shapeColumn `json:"kinds"`

	points internTable[scene.Vec]
	styles internTable[styleKey]
}

// shapeColumn holds all shapes of one kind.
type shapeColumn struct {
	Styles      []int `json:"styles"`
	PointCounts []int `json:"pointCounts"` // the number of points of each shape
	// Points has one code per point: 0 for a new point, 1 to repeat the previous point, or 2 + index for any other.
	Points     []int `json:"points"`
	FirstIndex int   `json:"firstIndex"` // the index of the first new point

	prevIndex int
}

type styleKey struct {
	Colour    [4]uint8 `json:"colour"`
	Radius    float32  `json:"radius"`
	FogFactor float64  `json:"fogFactor"`
	Layer     int      `json:"layer"` // a higher layer is in front, regardless of depth
	IsEdge    bool     `json:"isEdge"`
	dash      model.Dash
	marker    scene.Marker
}

type shapeStyle struct {
	styleKey
	Dash   []float64       `json:"dash"`
	Marker []markerPolygon `json:"marker"`
}

// internTable assigns consecutive indices to distinct values, in order of first occurrence.
type internTable[T comparable] struct {
	values  []T
	indices map[T]int
}

func (t *internTable[T]) intern(value T) (index int, isNew bool) {
	if index, exists := t.indices[value]; exists {
		return index, false
	}
	if t.indices == nil {
		t.indices = map[T]int{}
	}
	t.indices[value], t.values = len(t.values), append(t.values, value)
	return len(t.values) - 1, true
}

// MarshalJSON encodes the values in index order.
func (t internTable[T]) MarshalJSON() ([]byte, error) { return json.Marshal(t.values) }

// packShapes returns the shapes of s, packed by packJSON.
func packShapes(ctx context.Context, s *scene.Scene) (string, error) {
	packedScene := packedShapes{Kinds: map[string]*shapeColumn{}}
	addSpheres := func(kind string, spheres []scene.Sphere) {
		for _, b := range spheres {
			packedScene.add(kind, newStyleKey(s, b.Item, b.Colour, b.Radius), b.Centre)
		}
	}
	addTubes := func(kind string, tubes []scene.Tube) {
		for _, t := range tubes {
			packedScene.add(kind, newStyleKey(s, t.Item, t.Colour, t.Radius), t.From, t.To)
		}
	}
	addSpheres("spheres", s.Balls)
	addSpheres("cubes", s.Cubes)
	addSpheres("rings", s.Rings)
	addTubes("tubes", s.Tubes)
	addTubes("arrows", s.Arrows)
	addTubes("lines", s.Lines)
	for _, p := range s.Polygons {
		packedScene.add("polygons", newStyleKey(s, scene.Item{}, p.Colour, 0), p.Corners...)
	}
	for _, key := range packedScene.styles.values {
		fill := color.NRGBA{R: key.Colour[0], G: key.Colour[1], B: key.Colour[2], A: key.Colour[3]}
		packedScene.Styles = append(packedScene.Styles, shapeStyle{
			key, style.DashLengths(key.dash), buildMarkerPolygons(s, key.marker, fill),
		})
	}
	if err := budget.Poll(ctx); err != nil {
		return "", err
	}
	return packJSON(packedScene)
}

// packJSON returns value as base64-encoded, gzipped JSON.
func packJSON(value any) (string, error) {
	var compressed bytes.Buffer
	compressor := gzip.NewWriter(&compressed)
	err := errors.Join(json.NewEncoder(compressor).Encode(value), compressor.Close())
	return base64.StdEncoding.EncodeToString(compressed.Bytes()), err
}

func newStyleKey(s *scene.Scene, item scene.Item, colour color.NRGBA, radius float32) styleKey {
	key := styleKey{
		Colour: toChannels(colour), Radius: radius, FogFactor: s.FogFactor(item), IsEdge: item.Kind == scene.EdgeItem,
		dash: s.DashOf(item), marker: s.MarkerOf(item),
	}
	if s.IsTopmost(item) {
		key.Layer = 2
	} else if s.IsInFront(item) {
		key.Layer = 1
	}
	return key
}

// add appends a shape. All shapes of one kind must be added consecutively.
func (s *packedShapes) add(kind string, key styleKey, points ...scene.Vec) {
	if s.Kinds[kind] == nil {
		s.Kinds[kind] = &shapeColumn{FirstIndex: len(s.points.values), prevIndex: model.None}
	}
	c := s.Kinds[kind]
	index, _ := s.styles.intern(key)
	c.Styles, c.PointCounts = append(c.Styles, index), append(c.PointCounts, len(points))
	for _, p := range points {
		index, isNew := s.points.intern(p)
		code := 2 + index
		if isNew {
			code = 0
			s.addPoint(p)
		} else if index == c.prevIndex {
			code = 1
		}
		c.Points, c.prevIndex = append(c.Points, code), index
	}
}

func (s *packedShapes) addPoint(p scene.Vec) {
	for axis, coordinate := range roundPoint(p) {
		index, _ := s.Axes[axis].intern(coordinate)
		s.Points[axis] = append(s.Points[axis], index)
	}
}

// roundPoint rounds p to 7 decimals, which is accurate to a pixel at maxZoom.
func roundPoint(p scene.Vec) [3]float64 {
	roundCoordinate := func(x float64) float64 { return math.Round(x*1e7) / 1e7 }
	return [3]float64{roundCoordinate(p.X), roundCoordinate(p.Y), roundCoordinate(p.Z)}
}
