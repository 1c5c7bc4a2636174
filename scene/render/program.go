//go:build cgo || js

package render

import (
	"fmt"
	"image/color"
	"strings"

	"grid3d/assets/shaders"
	"grid3d/scene"
	"grid3d/scene/internal/style"
	"grid3d/scene/render/internal/gl"
)

// program is a linked pair of shaders.
type program struct {
	id       uint32
	uniforms map[string]gl.Uniform
}

// newProgram compiles and links a program. The last of files is the fragment shader; the others form the vertex shader.
func newProgram(files []string) (*program, error) {
	last := len(files) - 1
	p := &program{id: gl.CreateProgram(), uniforms: map[string]gl.Uniform{}}
	if err := p.attachShader(gl.VertexShader, append([]string{"project.glsl"}, files[:last]...)...); err != nil {
		return nil, err
	}
	if err := p.attachShader(gl.FragmentShader, files[last]); err != nil {
		return nil, err
	}
	if err := gl.LinkProgram(p.id); err != nil {
		return nil, fmt.Errorf("linking %s: %w", strings.Join(files, " and "), err)
	}
	return p, nil
}

func (p *program) attachShader(kind uint32, files ...string) error {
	source := ""
	for _, file := range files {
		text, err := shaders.Files.ReadFile(file)
		if err != nil {
			return err
		}
		source += string(text)
	}
	if err := gl.AttachShader(p.id, kind, source); err != nil {
		return fmt.Errorf("compiling %s: %w", strings.Join(files, " and "), err)
	}
	return nil
}

func (p *program) uniformLocation(name string) gl.Uniform {
	location, ok := p.uniforms[name]
	if !ok {
		location = gl.GetUniformLocation(p.id, name)
		p.uniforms[name] = location
	}
	return location
}

func (p *program) setFloat(name string, value float64) {
	gl.Uniform1f(p.uniformLocation(name), float32(value))
}

func (p *program) setVector(name string, v [3]float32) {
	gl.Uniform3f(p.uniformLocation(name), v[0], v[1], v[2])
}

// use selects the program and sets the uniforms of project.glsl for view, with pixel sizes multiplied by factor.
func (p *program) use(view *eye, factor float64, background color.NRGBA) {
	gl.UseProgram(p.id)
	target := splitPosition(view.Target)
	gl.Uniform3i(p.uniformLocation("targetHigh"), target.high[0], target.high[1], target.high[2])
	p.setVector("targetLow", target.low)
	p.setVector("right", toFloat32(view.Right))
	p.setVector("up", toFloat32(view.Up))
	p.setVector("toEye", toFloat32(view.ToEye))
	p.setVector("background", toRGB(background))
	gl.Uniform2f(p.uniformLocation("viewportSize"), float32(view.Width*factor), float32(view.Height*factor))
	p.setFloat("scale", view.Scale*factor)
	p.setFloat("convergence", view.Convergence)
	p.setFloat("unit", view.Unit*factor)
	p.setFloat("minRadius", style.MinPixelRadius*factor)
	p.setFloat("unclampedUnit", view.UnclampedUnit*factor)
	p.setFloat("thinRadius", view.ThinRadius*factor)
	p.setVector("fog", toFloat32(scene.Vec{X: view.fog.Near, Y: view.fog.Span, Z: view.fog.Strength}))
	p.setFloat("fixedUnit", 0)
	p.setFloat("opacity", 1)
	p.setFloat("greyscale", 0)
	if !view.cyan {
		p.setFloat("greyscale", 1)
	}
}

func toRGB(c color.NRGBA) [3]float32 {
	return [3]float32{float32(c.R) / 255, float32(c.G) / 255, float32(c.B) / 255}
}

func toFloat32(v scene.Vec) [3]float32 { return [3]float32{float32(v.X), float32(v.Y), float32(v.Z)} }
