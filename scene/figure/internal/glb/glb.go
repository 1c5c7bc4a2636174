// Package glb writes a figure as binary glTF 2.0.
package glb

import (
	"context"
	"image/color"
	"io"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/internal/budget"
	"grid3d/internal/typeface"
	"grid3d/scene"
	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/figure/internal/mesh"
)

// meshKey identifies a mesh that is shared by instancing.
type meshKey struct {
	kind   mesh.Kind
	colour color.NRGBA
}

// batchKey identifies the merged mesh of all solids with one group and colour.
type batchKey struct {
	group  string
	colour color.NRGBA
}

// builder builds a document whose root node has one child for each group of solids.
type builder struct {
	document
	groupNodes     map[string]int
	unitPrimitives map[mesh.Kind]primitive
	meshIndex      map[meshKey]int
	batches        map[batchKey]*triangleMesh
	batchOrder     []batchKey
	sphereCentres  map[scene.Vec]bool // points where a sphere already caps the cylinders
}

// Write writes the scene with its axis scaling applied and y up. Each solid is a node that instances a shared mesh. If
// there are so many nodes that importers would be slow, solids are merged into one mesh per group and colour.
func Write(ctx context.Context, w io.Writer, job layout.Job) error {
	b := builder{
		document: newDocument(), groupNodes: map[string]int{}, unitPrimitives: map[mesh.Kind]primitive{},
		meshIndex: map[meshKey]int{},
		batches:   map[batchKey]*triangleMesh{}, sphereCentres: map[scene.Vec]bool{},
	}
	err := mesh.ForEachSolid(ctx, job.Scene, job.ReportProgress, func(solid mesh.Solid) {
		if mesh.HasNamedObjects(job.Scene) && solid.Kind != mesh.Polygon {
			b.addInstance(solid)
		} else {
			b.addToBatch(solid, mesh.SelectResolution(job.Scene))
		}
	})
	if err != nil {
		return err
	}
	for _, key := range b.batchOrder {
		if err := budget.Poll(ctx); err != nil {
			return err
		}
		if len(b.batches[key].indices) > 0 {
			name := key.group + "_" + mesh.MaterialName(key.colour)
			b.addToGroup(key.group, node{
				Name: name, Mesh: new(b.addMesh(name, b.addPrimitive(b.batches[key]), key.colour)),
			})
		}
	}
	// glTF has no text, so a label is an empty node named with its text.
	for _, label := range job.Scene.Labels {
		if label.Role != scene.DimensionLabel {
			text := typeface.Sanitise(label.Text.Main + label.Text.Subscript + label.Text.Tail)
			b.addToGroup("labels", node{Name: text, Translation: toFloat32s(mesh.ToYUp(label.Anchors[0]))})
		}
	}
	return b.write(ctx, w)
}

func (b *builder) addToGroup(group string, n node) {
	if _, exists := b.groupNodes[group]; !exists {
		b.groupNodes[group] = b.addNode(rootNode, node{Name: group})
	}
	b.addNode(b.groupNodes[group], n)
}

func (b *builder) addToBatch(solid mesh.Solid, resolution mesh.Resolution) {
	key := batchKey{solid.Group, solid.Colour}
	if b.batches[key] == nil {
		b.batches[key], b.batchOrder = &triangleMesh{}, append(b.batchOrder, key)
	}
	b.batches[key].addMesh(solid.Tessellate(resolution))
}

func (b *builder) addInstance(solid mesh.Solid) {
	axis := mesh.ToYUp(r3.Sub(solid.To, solid.From))
	length, scale := r3.Norm(axis), scene.Vec{X: solid.Radius, Y: solid.Radius, Z: solid.Radius}
	switch solid.Kind {
	case mesh.Sphere:
		b.sphereCentres[solid.From] = true
	case mesh.Capsule: // non-uniform scaling would distort the caps, so use a cylinder and spheres
		b.addEndCaps(solid)
		if length == 0 {
			return
		}
		solid.Kind, scale.Y = mesh.Cylinder, length/2
	}
	centre := mesh.ToYUp(r3.Scale(0.5, r3.Add(solid.From, solid.To)))
	b.addToGroup(solid.Group, node{
		Name: solid.Name, Mesh: new(b.ensureSharedMesh(meshKey{solid.Kind, solid.Colour})),
		Translation: toFloat32s(centre), Rotation: rotationFromYAxis(axis), Scale: toFloat32s(scale),
	})
}

func (b *builder) addEndCaps(tube mesh.Solid) {
	for _, end := range [2]scene.Vec{tube.From, tube.To} {
		if !b.sphereCentres[end] && tube.Group != "guides" { // guide lines are too thin for caps to be visible
			sphere := tube
			sphere.Kind, sphere.From, sphere.To, sphere.Name = mesh.Sphere, end, end, tube.Name+"_end"
			b.addInstance(sphere)
		}
	}
}

// ensureSharedMesh returns the index of the mesh for key, adding it on first use. The mesh has radius 1 and is centred
// on the origin, along the y axis.
func (b *builder) ensureSharedMesh(key meshKey) int {
	if _, exists := b.unitPrimitives[key.kind]; !exists {
		unit := mesh.Solid{Kind: key.kind, Radius: 1}
		if key.kind == mesh.Cylinder || key.kind == mesh.Cone {
			unit.From.Z, unit.To.Z = -1, 1
		}
		var geometry triangleMesh
		geometry.addMesh(unit.Tessellate(mesh.HighResolution))
		b.unitPrimitives[key.kind] = b.addPrimitive(&geometry)
	}
	if _, exists := b.meshIndex[key]; !exists {
		names := map[mesh.Kind]string{mesh.Sphere: "ball", mesh.Cylinder: "tube", mesh.Cube: "cube", mesh.Cone: "cone"}
		b.meshIndex[key] = b.addMesh(names[key.kind]+"_"+mesh.MaterialName(key.colour), b.unitPrimitives[key.kind],
			key.colour)
	}
	return b.meshIndex[key]
}

// rotationFromYAxis returns the quaternion that rotates the y axis to direction, or nil for the identity.
func rotationFromYAxis(direction scene.Vec) []float32 {
	horizontal := math.Hypot(direction.X, direction.Z)
	if horizontal == 0 && direction.Y >= 0 {
		return nil
	}
	axis := scene.Vec{X: 1}
	if horizontal > 0 {
		axis = scene.Vec{X: direction.Z / horizontal, Z: -direction.X / horizontal}
	}
	sin, cos := math.Sincos(math.Atan2(horizontal, direction.Y) / 2)
	return append(toFloat32s(r3.Scale(sin, axis)), float32(cos))
}

func toFloat32s(v scene.Vec) []float32 { return []float32{float32(v.X), float32(v.Y), float32(v.Z)} }
