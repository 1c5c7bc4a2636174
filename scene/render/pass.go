//go:build cgo || js

package render

import (
	"grid3d/scene"
	"grid3d/scene/internal/screen"
	"grid3d/scene/render/internal/gl"
)

// detailLevel is the level of detail of tubes.
type detailLevel uint8

const (
	detailWireframe detailLevel = iota // plain lines
	detailShaded                       // tubes
	// tubes, each with a halo: a margin in the background colour where it passes in front of another
	detailHalos
)

// maxWireframeFrontShapes limits the shapes of the front layer that are drawn at detailWireframe.
const maxWireframeFrontShapes = 2000

// pass draws shapes into a bound render target whose size is factor times that of the projection.
type pass struct {
	*sceneBuffers
	programs *programs
	target   *target
	eye
	factor float64
	detail detailLevel
}

func (p pass) useProgram(program *program) *program {
	program.use(&p.eye, p.factor, p.scene.Theme.Background)
	return program
}

// drawBaseLayer draws the range part of the base layer. A range that starts at 0 first clears the target.
func (p pass) drawBaseLayer(part batchRange) {
	p.applyColourMask()
	defer resetColourMask()
	enableAlphaBlending()
	gl.Enable(gl.DepthTest)
	gl.DepthFunc(gl.LessOrEqual)
	opacity := p.scene.EdgeOpacity(p.Projection)
	if part.from == 0 {
		clearFramebuffer(p.scene.Theme.Background)
		gl.DepthMask(false) // the box and the guides lie under the graph, as in a figure
		p.useProgram(p.programs.tube).setFloat("fixedUnit", screen.LineUnit(&p.Projection)*p.factor)
		p.lines.drawInstances(gl.TriangleStrip, 4, fullRange)
		gl.DepthMask(true)
		p.drawWithTubeIDs(opacity, func() {
			if p.hasHalos(opacity) {
				gl.ClearIntegerBuffer(1)
			}
			p.drawTubes(&p.rods, fullRange, 1)
		})
	}
	p.drawLayer(&p.base, part, opacity)
}

func (p pass) hasHalos(opacity float64) bool { return p.detail == detailHalos && opacity == 1 }

// drawWithTubeIDs calls draw. If the pass has halos, the tubes that it draws also write the ID buffer, so that halos
// can overdraw them.
func (p pass) drawWithTubeIDs(opacity float64, draw func()) {
	if p.hasHalos(opacity) {
		p.target.drawWithIDBuffer(draw)
	} else {
		draw()
	}
}

// drawLayer draws the range part of l. Halos come after all tubes and before any sphere, so that they overdraw only
// tubes.
func (p pass) drawLayer(l *layer, part batchRange, opacity float64) {
	tubes, halos, sprites := part, batchRange{}, part
	if p.hasHalos(opacity) {
		tubes, halos, sprites = part.relativeTo(0, 0.45), part.relativeTo(0.45, 0.85), part.relativeTo(0.85, 1)
	}
	gl.DepthMask(opacity == 1) // translucent edges do not occlude
	p.drawWithTubeIDs(opacity, func() { p.drawTubes(&l.edgeTubes, tubes, opacity) })
	if halos.from < halos.to {
		gl.DepthMask(false)
		gl.BindTexture(p.target.idTexture)
		p.useProgram(p.programs.halo)
		l.edgeTubes.drawInstances(gl.TriangleStrip, 4, halos)
		gl.DepthMask(true)
	}
	arrow := p.useProgram(p.programs.arrow)
	arrow.setFloat("arrowLength", screen.ArrowLength)
	arrow.setFloat("opacity", opacity)
	l.arrows.drawInstances(gl.Triangles, 3, sprites)
	p.drawCubes(&l.cubes, sprites, opacity)
	gl.DepthMask(true)
	p.drawTubes(&l.otherTubes, sprites, 1)
	p.useProgram(p.programs.sphere)
	l.spheres.drawInstances(gl.TriangleStrip, 4, sprites)
}

func (p pass) drawCubes(cubes *batch, part batchRange, opacity float64) {
	var corners []float32
	for _, face := range screen.CubeFaces(&p.Projection) {
		for _, i := range [6]int{0, 1, 2, 0, 2, 3} {
			corners = append(corners, float32(face.Corners[i][0]), float32(-face.Corners[i][1]),
				float32(face.Brightness))
		}
	}
	cube := p.useProgram(p.programs.cube)
	cube.setFloat("opacity", opacity)
	gl.Uniform3fv(cube.uniformLocation("cubeCorners"), corners)
	cubes.drawInstances(gl.Triangles, int32(len(corners)/3), part)
}

func (p pass) drawTubes(tubes *batch, part batchRange, opacity float64) {
	if p.detail != detailWireframe {
		p.useProgram(p.programs.tube).setFloat("opacity", opacity)
		tubes.drawInstances(gl.TriangleStrip, 4, part)
		return
	}
	// Scale the opacity so that a sample of translucent edges is as dark as all of them.
	opacity = min(1, opacity/max(part.to-part.from, 1e-6))
	if opacity == 1 {
		gl.Disable(gl.Blend)
	}
	p.useProgram(p.programs.wire).setFloat("opacity", opacity)
	tubes.drawInstances(gl.Lines, 2, part)
	enableAlphaBlending()
}

// drawForeground draws the last stages: the translucent polygons, the front layer, and the fault rings on top.
func (p pass) drawForeground() {
	p.applyColourMask()
	defer resetColourMask()
	gl.DepthMask(false)
	p.useProgram(p.programs.polygon)
	p.polygons.drawTriangles()
	if count := p.front.shapeCount(); count > 0 {
		gl.DepthMask(true)
		gl.Clear(gl.DepthBufferBit)
		part := fullRange
		if p.detail == detailWireframe && count > maxWireframeFrontShapes {
			part.to = maxWireframeFrontShapes / float64(count)
		}
		p.drawLayer(&p.front, part, 1)
	}
	gl.Disable(gl.DepthTest)
	p.useProgram(p.programs.sphere)
	p.topmost.drawInstances(gl.TriangleStrip, 4, fullRange)
	p.useProgram(p.programs.ring).setFloat("fixedUnit", p.RingRadius(1)*p.factor)
	p.rings.drawInstances(gl.TriangleStrip, 4, fullRange)
}

// eye is one projection of a scene and the colour channels that it writes: all of them, or one half of an anaglyph.
type eye struct {
	scene.Projection
	fog       screen.Fog
	red, cyan bool
}

func computeEyes(s *scene.Scene, p scene.Projection) []eye {
	fog := screen.ComputeFog(s, &p)
	if !s.Stereo {
		return []eye{{p, fog, true, true}}
	}
	pair := screen.StereoProjections(&p, fog)
	return []eye{{pair[0], fog, true, false}, {pair[1], fog, false, true}}
}

func (e *eye) applyColourMask() { gl.ColourMask(e.red, e.cyan, e.cyan, true) }

func resetColourMask() { gl.ColourMask(true, true, true, true) }
