//go:build cgo

package gl

import (
	"errors"
	"image"
	"strings"
	"unsafe"

	"github.com/go-gl/gl/v3.1/gles2"
)

// Uniform is the location of a uniform in its program.
type Uniform = int32

var header string

// Load resolves the functions of the current context, which may be ES or core: they have the same names in both.
func Load(getProcAddress func(name string) unsafe.Pointer) error {
	// The binding requires every function of ES 3.1, though only those of 3.0 are called.
	err := gles2.InitWithProcAddrFunc(func(name string) unsafe.Pointer {
		if function := getProcAddress(name); function != nil {
			return function
		}
		return getProcAddress("glFlush")
	})
	if err != nil {
		return err
	}
	header = "#version 330 core\n"
	if strings.HasPrefix(gles2.GoStr(gles2.GetString(gles2.VERSION)), "OpenGL ES") {
		header = esHeader
	}
	return nil
}

func generateObject(generate func(count int32, objects *uint32)) (object uint32) {
	generate(1, &object)
	return object
}

// checkStatus returns the info log of a shader or program as an error if its status parameter is false.
func checkStatus(
	object, status uint32, getParameter func(uint32, uint32, *int32), readLog func(uint32, int32, *int32, *uint8),
) error {
	var succeeded, length int32
	getParameter(object, status, &succeeded)
	if succeeded != 0 {
		return nil
	}
	log := make([]byte, 4096)
	readLog(object, int32(len(log)), &length, &log[0])
	return errors.New(string(log[:length]))
}

// Enable enables capability.
func Enable(capability uint32) { gles2.Enable(capability) }

// Disable disables capability.
func Disable(capability uint32) { gles2.Disable(capability) }

// DepthFunc sets the comparison function of the depth test.
func DepthFunc(comparison uint32) { gles2.DepthFunc(comparison) }

// DepthMask enables or disables writes to the depth buffer.
func DepthMask(write bool) { gles2.DepthMask(write) }

// ColourMask enables or disables writes to each colour channel.
func ColourMask(r, g, b, a bool) { gles2.ColorMask(r, g, b, a) }

// ClearColour sets the colour that Clear writes.
func ClearColour(r, g, b, a float32) { gles2.ClearColor(r, g, b, a) }

// Clear clears the buffers selected by bits.
func Clear(bits uint32) { gles2.Clear(bits) }

// ClearIntegerBuffer fills a draw buffer of unsigned integers with zeros.
func ClearIntegerBuffer(index int32) {
	gles2.ClearBufferuiv(colourBuffer, index, &new([4]uint32)[0])
}

// BlendFuncSeparate sets the blend factors for colour and for alpha.
func BlendFuncSeparate(source, target, sourceAlpha, targetAlpha uint32) {
	gles2.BlendFuncSeparate(source, target, sourceAlpha, targetAlpha)
}

// Viewport sets the viewport to area.
func Viewport(area image.Rectangle) {
	gles2.Viewport(int32(area.Min.X), int32(area.Min.Y), int32(area.Dx()), int32(area.Dy()))
}

// GetError returns and clears one error flag.
func GetError() uint32 { return gles2.GetError() }

// GetInteger returns the integer parameter name.
func GetInteger(name uint32) int {
	var value int32
	gles2.GetIntegerv(name, &value)
	return int(value)
}

// MaxViewportSize returns GL_MAX_VIEWPORT_DIMS.
func MaxViewportSize() image.Point {
	var size [2]int32
	gles2.GetIntegerv(maxViewportDims, &size[0])
	return image.Pt(int(size[0]), int(size[1]))
}

// CreateTexture returns a new texture.
func CreateTexture() uint32 { return generateObject(gles2.GenTextures) }

// DeleteTexture frees a texture.
func DeleteTexture(texture uint32) { gles2.DeleteTextures(1, &texture) }

// BindTexture binds texture to texture unit 0.
func BindTexture(texture uint32) {
	gles2.ActiveTexture(texture0)
	gles2.BindTexture(texture2D, texture)
}

// TexParameter sets a parameter of the bound texture.
func TexParameter(name uint32, value int32) { gles2.TexParameteri(texture2D, name, value) }

// TexImage allocates the storage of the bound texture.
func TexImage(f Format, size image.Point) {
	gles2.TexImage2D(texture2D, 0, int32(f.internalFormat), int32(size.X), int32(size.Y), 0, f.pixelFormat,
		f.componentType, nil)
}

// TexSubImage fills an area of the bound texture from rows without padding.
func TexSubImage(f Format, area image.Rectangle, pixels []byte) {
	gles2.PixelStorei(unpackAlignment, 1)
	gles2.TexSubImage2D(texture2D, 0, int32(area.Min.X), int32(area.Min.Y), int32(area.Dx()), int32(area.Dy()),
		f.pixelFormat, f.componentType, unsafe.Pointer(unsafe.SliceData(pixels)))
	gles2.PixelStorei(unpackAlignment, 4)
}

// CreateFramebuffer returns a new framebuffer.
func CreateFramebuffer() uint32 { return generateObject(gles2.GenFramebuffers) }

// BindFramebuffer binds framebuffer to target.
func BindFramebuffer(target, framebuffer uint32) { gles2.BindFramebuffer(target, framebuffer) }

// FramebufferTexture attaches a texture to the bound framebuffer.
func FramebufferTexture(attachment, texture uint32) {
	gles2.FramebufferTexture2D(Framebuffer, attachment, texture2D, texture, 0)
}

// FramebufferIsComplete reports whether the status of the bound framebuffer is GL_FRAMEBUFFER_COMPLETE.
func FramebufferIsComplete() bool {
	return gles2.CheckFramebufferStatus(Framebuffer) == framebufferComplete
}

// CreateRenderbuffer returns a new renderbuffer.
func CreateRenderbuffer() uint32 { return generateObject(gles2.GenRenderbuffers) }

// AttachDepth allocates the renderbuffer depth, and attaches it as the depth buffer of the bound framebuffer.
func AttachDepth(depth uint32, size image.Point) {
	gles2.BindRenderbuffer(renderbuffer, depth)
	gles2.RenderbufferStorage(renderbuffer, depthComponent24, int32(size.X), int32(size.Y))
	gles2.FramebufferRenderbuffer(Framebuffer, depthAttachment, renderbuffer, depth)
}

// DrawBuffers selects the colour attachments that are written.
func DrawBuffers(attachments ...uint32) {
	gles2.DrawBuffers(int32(len(attachments)), &attachments[0])
}

// BlitFramebuffer scales the colours of the read framebuffer onto an area of the draw framebuffer.
func BlitFramebuffer(from image.Point, to image.Rectangle, filter uint32) {
	gles2.BlitFramebuffer(0, 0, int32(from.X), int32(from.Y),
		int32(to.Min.X), int32(to.Min.Y), int32(to.Max.X), int32(to.Max.Y), ColourBufferBit, filter)
}

// CreateVertexArray returns a new vertex array.
func CreateVertexArray() uint32 { return generateObject(gles2.GenVertexArrays) }

// BindVertexArray binds a vertex array.
func BindVertexArray(array uint32) { gles2.BindVertexArray(array) }

// CreateBuffer returns a new buffer.
func CreateBuffer() uint32 { return generateObject(gles2.GenBuffers) }

// BindBuffer binds buffer to GL_ARRAY_BUFFER.
func BindBuffer(buffer uint32) { gles2.BindBuffer(arrayBuffer, buffer) }

// BufferData uploads data to the bound buffer.
func BufferData(data []byte) {
	gles2.BufferData(arrayBuffer, len(data), unsafe.Pointer(unsafe.SliceData(data)), dynamicDraw)
}

// VertexAttribPointer sets the layout of attribute index in the bound buffer. Int components stay integers, and
// UnsignedByte components are normalised to [0, 1].
func VertexAttribPointer(index uint32, count int32, kind uint32, stride int32, offset uintptr) {
	if kind == Int {
		gles2.VertexAttribIPointerWithOffset(index, count, kind, stride, offset)
	} else {
		gles2.VertexAttribPointerWithOffset(index, count, kind, kind == UnsignedByte, stride, offset)
	}
}

// EnableVertexAttrib enables an attribute and sets its divisor.
func EnableVertexAttrib(index, divisor uint32) {
	gles2.EnableVertexAttribArray(index)
	gles2.VertexAttribDivisor(index, divisor)
}

// DrawArrays draws the first vertexCount vertices.
func DrawArrays(mode uint32, vertexCount int32) { gles2.DrawArrays(mode, 0, vertexCount) }

// DrawArraysInstanced draws instanceCount instances of the first vertexCount vertices.
func DrawArraysInstanced(mode uint32, vertexCount, instanceCount int32) {
	gles2.DrawArraysInstanced(mode, 0, vertexCount, instanceCount)
}

// CreateProgram returns a new program.
func CreateProgram() uint32 { return gles2.CreateProgram() }

// AttachShader compiles source, which has no #version line, and attaches the shader to program.
func AttachShader(program, kind uint32, source string) error {
	shader := gles2.CreateShader(kind)
	defer gles2.DeleteShader(shader)
	text, free := gles2.Strs(header + source + "\x00")
	defer free()
	gles2.ShaderSource(shader, 1, text, nil)
	gles2.CompileShader(shader)
	gles2.AttachShader(program, shader)
	return checkStatus(shader, compileStatus, gles2.GetShaderiv, gles2.GetShaderInfoLog)
}

// LinkProgram links a program.
func LinkProgram(program uint32) error {
	gles2.LinkProgram(program)
	return checkStatus(program, linkStatus, gles2.GetProgramiv, gles2.GetProgramInfoLog)
}

// UseProgram selects a program.
func UseProgram(program uint32) { gles2.UseProgram(program) }

// GetUniformLocation returns the location of the uniform name. Setting one that program does not use has no effect.
func GetUniformLocation(program uint32, name string) Uniform {
	return gles2.GetUniformLocation(program, gles2.Str(name+"\x00"))
}

// Uniform1f sets a float.
func Uniform1f(u Uniform, x float32) { gles2.Uniform1f(u, x) }

// Uniform2f sets a vec2.
func Uniform2f(u Uniform, x, y float32) { gles2.Uniform2f(u, x, y) }

// Uniform3f sets a vec3.
func Uniform3f(u Uniform, x, y, z float32) { gles2.Uniform3f(u, x, y, z) }

// Uniform3i sets an ivec3.
func Uniform3i(u Uniform, x, y, z int32) { gles2.Uniform3i(u, x, y, z) }

// Uniform3fv sets an array of vec3.
func Uniform3fv(u Uniform, values []float32) {
	gles2.Uniform3fv(u, int32(len(values)/3), &values[0])
}

// Finish blocks until all issued commands have completed. An RGBA8 framebuffer must be bound.
func Finish() { gles2.Finish() }
