//go:build cgo || js

package render

import (
	"context"
	"image/color"
	"math"
	"unsafe"

	"grid3d/internal/budget"
	"grid3d/internal/exact"
	"grid3d/scene"
	"grid3d/scene/internal/screen"
	"grid3d/scene/render/internal/gl"
)

// instance is the vertex data of one instanced shape, or of one vertex of a polygon. Its fields are the shaders'
// attributes 0 to 6.
type instance struct {
	ends      [2]position
	radius    float32
	colour    color.NRGBA
	fogFactor float32
}

// toStridedInstances converts shapes to instances, permuted with a golden-ratio stride so that every prefix is a
// uniform sample.
func toStridedInstances[T scene.Sphere | scene.Tube](
	ctx context.Context, shapes []T, convert func(T) instance,
) []instance {
	const pollInterval = 4096
	n := len(shapes)
	stride := int(float64(n)/math.Phi) | 1
	for exact.GCD(stride, n) > 1 && n > 0 {
		stride++
	}
	instances := make([]instance, n)
	for i := range instances {
		if i%pollInterval == 0 {
			_ = budget.Poll(ctx) // only yields
		}
		instances[i] = convert(shapes[i*stride%n])
	}
	return instances
}

// batch is a list of instances in a vertex buffer.
type batch struct {
	vertexArray, buffer uint32
	count               int
}

func (b *batch) upload(instances []instance) {
	if b.vertexArray == 0 {
		b.vertexArray, b.buffer = gl.CreateVertexArray(), gl.CreateBuffer()
	}
	b.count = len(instances)
	gl.BindBuffer(b.buffer)
	size := b.count * int(unsafe.Sizeof(instance{}))
	gl.BufferData(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(instances))), size))
}

// bind points the attributes at the instances from index first. This emulates the base instance that ES 3.0 lacks.
func (b *batch) bind(first int, divisor uint32) {
	var item instance
	const stride = int32(unsafe.Sizeof(item))
	base := uintptr(first) * unsafe.Sizeof(item)
	gl.BindVertexArray(b.vertexArray)
	gl.BindBuffer(b.buffer)
	for i := range item.ends {
		offset := base + uintptr(i)*unsafe.Sizeof(position{})
		gl.VertexAttribPointer(uint32(2*i), 3, gl.Int, stride, offset)
		gl.VertexAttribPointer(uint32(2*i+1), 3, gl.Float, stride, offset+unsafe.Offsetof(position{}.low))
	}
	gl.VertexAttribPointer(4, 1, gl.Float, stride, base+unsafe.Offsetof(item.radius))
	gl.VertexAttribPointer(5, 4, gl.UnsignedByte, stride, base+unsafe.Offsetof(item.colour))
	gl.VertexAttribPointer(6, 1, gl.Float, stride, base+unsafe.Offsetof(item.fogFactor))
	for attribute := range uint32(7) {
		gl.EnableVertexAttrib(attribute, divisor)
	}
}

// batchRange is a range of a batch, as fractions of its length.
type batchRange struct{ from, to float64 }

var fullRange = batchRange{0, 1}

// relativeTo clips r to the interval from start to end, and rescales that interval to [0, 1].
func (r batchRange) relativeTo(start, end float64) batchRange {
	rescale := func(t float64) float64 { return max(0, min(1, (t-start)/(end-start))) }
	return batchRange{rescale(r.from), rescale(r.to)}
}

// drawInstances draws a shape of vertexCount vertices for each instance in the range part of the batch.
func (b *batch) drawInstances(mode uint32, vertexCount int32, part batchRange) {
	first, end := int(math.Ceil(part.from*float64(b.count))), int(math.Ceil(part.to*float64(b.count)))
	if first < end {
		b.bind(first, 1)
		gl.DrawArraysInstanced(mode, vertexCount, int32(end-first))
	}
}

func (b *batch) drawTriangles() {
	if b.count > 0 {
		b.bind(0, 0)
		gl.DrawArrays(gl.Triangles, int32(b.count))
	}
}

const (
	fixedPointUnit = 1.0 / (1 << 24) // as in project.glsl
	// The sum or difference of two fixed-point values fits in 32 bits. The range is 64 units; a scene spans about two.
	maxFixedPoint = 1<<30 - 1
)

// position is a point in the shaders' format: a fixed-point value high, in multiples of fixedPointUnit, plus a
// floating-point remainder low.
type position struct {
	high [3]int32
	low  [3]float32
}

func splitPosition(v scene.Vec) (p position) {
	for axis, x := range [3]float64{v.X, v.Y, v.Z} {
		units := max(-maxFixedPoint, min(maxFixedPoint, math.Round(x/fixedPointUnit)))
		p.high[axis], p.low[axis] = int32(units), float32(x-units*fixedPointUnit)
	}
	return p
}

// maxUnsampledRods is the number of rods that are always drawn. Further rods are sampled with the base layer.
const maxUnsampledRods = 300

// sceneBuffers holds the vertex buffers of a scene.
type sceneBuffers struct {
	scene                        *scene.Scene
	base, front                  layer
	rods, lines, polygons, rings batch
	topmost                      batch
}

// layer is a set of solids that occlude each other by depth. Its edgeTubes are edges, and otherTubes all other tubes.
type layer struct{ spheres, cubes, edgeTubes, otherTubes, arrows batch }

func (l *layer) shapeCount() int {
	return l.spheres.count + l.cubes.count + l.edgeTubes.count + l.otherTubes.count
}

// sceneInstances holds the contents of sceneBuffers.
type sceneInstances struct {
	base, front                           layerInstances
	rods, lines, polygons, rings, topmost []instance
}

type layerInstances struct{ spheres, cubes, edgeTubes, otherTubes, arrows []instance }

// Prepare converts the shapes of s to vertex data, so that the first frame of s only has to upload them. It needs no
// OpenGL context, and must not run concurrently with another use of s. In a browser it yields to the page if ctx can be
// cancelled.
func Prepare(ctx context.Context, s *scene.Scene) { s.RenderCache = converter{ctx, s}.convertScene() }

func (s *sceneBuffers) upload(source *scene.Scene) {
	data, isPrepared := source.RenderCache.(*sceneInstances)
	if isPrepared {
		source.RenderCache = nil
	} else {
		data = converter{context.Background(), source}.convertScene()
	}
	s.scene = source
	s.base.upload(data.base)
	s.front.upload(data.front)
	s.topmost.upload(data.topmost)
	s.rods.upload(data.rods)
	s.lines.upload(data.lines)
	s.rings.upload(data.rings)
	s.polygons.upload(data.polygons)
}

func (l *layer) upload(data layerInstances) {
	l.edgeTubes.upload(data.edgeTubes)
	l.otherTubes.upload(data.otherTubes)
	l.arrows.upload(data.arrows)
	l.spheres.upload(data.spheres)
	l.cubes.upload(data.cubes)
}

// converter converts the shapes of a scene to instances.
type converter struct {
	ctx   context.Context
	scene *scene.Scene
}

func (c converter) convertScene() *sceneInstances {
	base, front := screen.SplitLayers(c.scene)
	if front == nil {
		front = &scene.Scene{}
	}
	solids, tubes := *base, base.Tubes
	firstRod := len(tubes)
	for firstRod > 0 && tubes[firstRod-1].Item.Kind == scene.RodItem && len(tubes)-firstRod < maxUnsampledRods {
		firstRod--
	}
	solids.Tubes = tubes[:firstRod]
	_, topmost := screen.Partition(front.Balls, func(b scene.Sphere) bool { return c.scene.IsTopmost(b.Item) })
	data := &sceneInstances{
		base: c.convertLayer(&solids), front: c.convertLayer(front), topmost: c.convertSpheres(topmost),
		rods: c.convertTubes(tubes[firstRod:]), lines: c.convertTubes(c.scene.Lines),
		rings: c.convertSpheres(c.scene.Rings),
	}
	for _, polygon := range c.scene.Polygons {
		for i := 2; i < len(polygon.Corners); i++ {
			for _, corner := range [3]int{0, i - 1, i} {
				data.polygons = append(data.polygons,
					c.sphereInstance(scene.Sphere{Centre: polygon.Corners[corner], Colour: polygon.Colour}))
			}
		}
	}
	return data
}

func (c converter) convertLayer(source *scene.Scene) layerInstances {
	edges, others := screen.Partition(source.Tubes, func(t scene.Tube) bool { return t.Item.Kind != scene.EdgeItem })
	return layerInstances{
		spheres: c.convertSpheres(source.Balls), cubes: c.convertSpheres(source.Cubes),
		edgeTubes: c.convertTubes(edges), otherTubes: c.convertTubes(others), arrows: c.convertTubes(source.Arrows),
	}
}

func (c converter) convertSpheres(spheres []scene.Sphere) []instance {
	return toStridedInstances(c.ctx, spheres, c.sphereInstance)
}

func (c converter) convertTubes(tubes []scene.Tube) []instance {
	return toStridedInstances(c.ctx, tubes, c.tubeInstance)
}

func (c converter) sphereInstance(b scene.Sphere) instance {
	return c.tubeInstance(scene.Tube{From: b.Centre, Radius: b.Radius, Colour: b.Colour, Item: b.Item})
}

func (c converter) tubeInstance(t scene.Tube) instance {
	return instance{
		ends:   [2]position{splitPosition(t.From), splitPosition(t.To)},
		radius: t.Radius, colour: t.Colour, fogFactor: float32(c.scene.FogFactor(t.Item)),
	}
}
