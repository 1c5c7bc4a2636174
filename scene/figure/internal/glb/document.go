package glb

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"encoding/json"
	"image/color"
	"io"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/internal/budget"
	"grid3d/scene"
	"grid3d/scene/figure/internal/mesh"
)

// The component types and buffer view targets of the glTF 2.0 specification.
const (
	componentUnsignedInt, componentFloat = 5125, 5126
	targetArrayBuffer                    = 34962
	targetElementArrayBuffer             = 34963
)

const rootNode = 0 // the index of the ancestor of all other nodes

type document struct {
	Asset       asset        `json:"asset"`
	Scene       int          `json:"scene"`
	Scenes      []gltfScene  `json:"scenes"`
	Nodes       []node       `json:"nodes"`
	Meshes      []gltfMesh   `json:"meshes,omitempty"`
	Materials   []material   `json:"materials,omitempty"`
	Accessors   []accessor   `json:"accessors,omitempty"`
	BufferViews []bufferView `json:"bufferViews,omitempty"`
	Buffers     []buffer     `json:"buffers,omitempty"`

	binarySize    int                                      // in bytes
	binaryParts   []func(context.Context, io.Writer) error // each writes one buffer view
	materialIndex map[color.NRGBA]int
}

type asset struct {
	Version   string `json:"version"`
	Generator string `json:"generator"`
}

type gltfScene struct {
	Nodes []int `json:"nodes"`
}

type node struct {
	Name        string    `json:"name"`
	Children    []int     `json:"children,omitempty"`
	Mesh        *int      `json:"mesh,omitempty"`
	Translation []float32 `json:"translation,omitempty"`
	Rotation    []float32 `json:"rotation,omitempty"`
	Scale       []float32 `json:"scale,omitempty"`
}

type gltfMesh struct {
	Name       string      `json:"name"`
	Primitives []primitive `json:"primitives"`
}

type primitive struct {
	Attributes map[string]int `json:"attributes"`
	Indices    int            `json:"indices"`
	Material   int            `json:"material"`
}

type material struct {
	Name        string               `json:"name"`
	PBR         pbrMetallicRoughness `json:"pbrMetallicRoughness"`
	AlphaMode   string               `json:"alphaMode,omitempty"`
	DoubleSided bool                 `json:"doubleSided,omitempty"`
}

type pbrMetallicRoughness struct {
	BaseColour [4]float32 `json:"baseColorFactor"`
	Metallic   float32    `json:"metallicFactor"`
	Roughness  float32    `json:"roughnessFactor"`
}

type accessor struct {
	BufferView    int       `json:"bufferView"`
	ComponentType int       `json:"componentType"`
	Count         int       `json:"count"`
	Type          string    `json:"type"`
	Min           []float64 `json:"min,omitempty"`
	Max           []float64 `json:"max,omitempty"`
}

type bufferView struct {
	Buffer     int `json:"buffer"`
	ByteOffset int `json:"byteOffset"`
	ByteLength int `json:"byteLength"`
	Target     int `json:"target"`
}

type buffer struct {
	ByteLength int `json:"byteLength"`
}

func newDocument() document {
	return document{
		Asset: asset{"2.0", "grid3d"}, Scenes: []gltfScene{{[]int{rootNode}}}, Nodes: []node{{Name: "drawing"}},
		materialIndex: map[color.NRGBA]int{},
	}
}

func (d *document) addNode(parent int, n node) int {
	d.Nodes[parent].Children = append(d.Nodes[parent].Children, len(d.Nodes))
	d.Nodes = append(d.Nodes, n)
	return len(d.Nodes) - 1
}

func (d *document) addMesh(name string, geometry primitive, colour color.NRGBA) int {
	if _, exists := d.materialIndex[colour]; !exists {
		d.materialIndex[colour], d.Materials = len(d.Materials), append(d.Materials, newMaterial(colour))
	}
	geometry.Material = d.materialIndex[colour]
	d.Meshes = append(d.Meshes, gltfMesh{name, []primitive{geometry}})
	return len(d.Meshes) - 1
}

func newMaterial(colour color.NRGBA) material {
	rgb := mesh.ToLinearRGB(colour)
	m := material{Name: mesh.MaterialName(colour), PBR: pbrMetallicRoughness{
		BaseColour: [4]float32{float32(rgb[0]), float32(rgb[1]), float32(rgb[2]), float32(colour.A) / 255},
		Roughness:  0.45,
	}}
	if colour.A < 255 {
		m.AlphaMode, m.DoubleSided = "BLEND", true
	}
	return m
}

// addPrimitive stores t in the buffer and returns its primitive, whose Material is not yet set.
func (d *document) addPrimitive(t *triangleMesh) primitive {
	vectors := accessor{ComponentType: componentFloat, Count: len(t.positions) / 3, Type: "VEC3"}
	bounded := vectors
	for axis := range 3 {
		low, high := t.positions[axis], t.positions[axis]
		for vertex := range slices.Chunk(t.positions, 3) {
			low, high = min(low, vertex[axis]), max(high, vertex[axis])
		}
		bounded.Min, bounded.Max = append(bounded.Min, float64(low)), append(bounded.Max, float64(high))
	}
	indices := accessor{ComponentType: componentUnsignedInt, Count: len(t.indices), Type: "SCALAR"}
	return primitive{
		Attributes: map[string]int{
			"POSITION": addAccessor(d, t.positions, bounded, targetArrayBuffer),
			"NORMAL":   addAccessor(d, t.normals, vectors, targetArrayBuffer),
		},
		Indices: addAccessor(d, t.indices, indices, targetElementArrayBuffer),
	}
}

func addAccessor[T float32 | uint32](d *document, values []T, a accessor, target int) int {
	a.BufferView = len(d.BufferViews)
	view := bufferView{ByteOffset: d.binarySize, ByteLength: 4 * len(values), Target: target}
	d.binarySize += view.ByteLength
	d.binaryParts = append(d.binaryParts, func(ctx context.Context, w io.Writer) error {
		for block := range slices.Chunk(values, 1<<14) { // binary.Write copies its argument
			if err := cmp.Or(budget.Poll(ctx), binary.Write(w, binary.LittleEndian, block)); err != nil {
				return err
			}
		}
		return nil
	})
	d.BufferViews, d.Accessors = append(d.BufferViews, view), append(d.Accessors, a)
	return len(d.Accessors) - 1
}

// write writes the GLB header, the JSON chunk, and the binary chunk unless it is empty.
func (d *document) write(ctx context.Context, w io.Writer) error {
	var binaryHeader []byte
	if d.binarySize > 0 {
		d.Buffers, binaryHeader = []buffer{{d.binarySize}}, append(encodeUint32(d.binarySize), "BIN\x00"...)
	}
	jsonChunk, err := json.Marshal(d)
	if err != nil {
		return err
	}
	jsonChunk = append(jsonChunk, bytes.Repeat([]byte{' '}, -len(jsonChunk)&3)...)
	const version, headerSize = 2, 20
	length := headerSize + len(jsonChunk) + len(binaryHeader) + d.binarySize
	header := slices.Concat([]byte("glTF"), encodeUint32(version), encodeUint32(length), encodeUint32(len(jsonChunk)),
		[]byte("JSON"))
	if _, err := w.Write(slices.Concat(header, jsonChunk, binaryHeader)); err != nil {
		return err
	}
	for _, writePart := range d.binaryParts {
		if err := writePart(ctx, w); err != nil {
			return err
		}
	}
	return nil
}

func encodeUint32(n int) []byte { return binary.LittleEndian.AppendUint32(nil, uint32(n)) }

// triangleMesh is an indexed triangle mesh in glTF coordinates (y up), with a normal per vertex.
type triangleMesh struct {
	positions, normals []float32 // three components per vertex
	indices            []uint32
}

func (t *triangleMesh) addMesh(m mesh.Mesh) {
	if m.Normals != nil {
		first := t.addVertices(m.Vertices, m.Normals)
		for _, face := range m.Faces {
			t.addFan(first, face)
		}
		return
	}
	for _, face := range m.Faces {
		t.addFlatFace(m.Vertices, face)
	}
}

// addFlatFace adds face with its own vertices and normal, for flat shading. It skips a face of zero area.
func (t *triangleMesh) addFlatFace(meshVertices []scene.Vec, face []int) {
	var area scene.Vec
	for i := 2; i < len(face); i++ {
		area = r3.Add(area, r3.Cross(r3.Sub(meshVertices[face[i-1]], meshVertices[face[0]]),
			r3.Sub(meshVertices[face[i]], meshVertices[face[0]])))
	}
	if r3.Norm(area) == 0 {
		return
	}
	vertices, normals, fan := make([]scene.Vec, len(face)), make([]scene.Vec, len(face)), make([]int, len(face))
	for i, vertex := range face {
		vertices[i], normals[i], fan[i] = meshVertices[vertex], r3.Unit(area), i
	}
	t.addFan(t.addVertices(vertices, normals), fan)
}

func (t *triangleMesh) addVertices(vertices, normals []scene.Vec) (first int) {
	first = len(t.positions) / 3
	for i, vertex := range vertices {
		t.positions = append(t.positions, toFloat32s(mesh.ToYUp(vertex))...)
		t.normals = append(t.normals, toFloat32s(mesh.ToYUp(normals[i]))...)
	}
	return first
}

func (t *triangleMesh) addFan(first int, face []int) {
	for i := 2; i < len(face); i++ {
		t.indices = append(t.indices, uint32(first+face[0]), uint32(first+face[i-1]), uint32(first+face[i]))
	}
}
