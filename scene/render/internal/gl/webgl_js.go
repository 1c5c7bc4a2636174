package gl

import (
	"errors"
	"image"
	"syscall/js"
)

// Uniform is the location of a uniform in its program.
type Uniform = js.Value

var (
	context    js.Value
	objects    map[uint32]js.Value
	lastHandle uint32
)

// Load makes webGL, a WebGL2RenderingContext, the current context.
func Load(webGL js.Value) {
	context, objects = webGL, map[uint32]js.Value{}
	// Flat outputs are equal at every vertex, and the last-vertex convention is slow on Direct3D and Metal.
	if extension := context.Call("getExtension", "WEBGL_provoking_vertex"); extension.Truthy() {
		extension.Call("provokingVertexWEBGL", extension.Get("FIRST_VERTEX_CONVENTION_WEBGL"))
	}
}

// Object returns the WebGL object for handle, or null.
func Object(handle uint32) js.Value {
	if object, ok := objects[handle]; ok {
		return object
	}
	return js.Null()
}

func registerObject(object js.Value) uint32 {
	lastHandle++
	objects[lastHandle] = object
	return lastHandle
}

func toUint8Array(data []byte) js.Value {
	array := js.Global().Get("Uint8Array").New(len(data))
	js.CopyBytesToJS(array, data)
	return array
}

func toJSArray[T uint32 | float32](values []T) js.Value {
	list := js.Global().Get("Array").New(len(values))
	for i, value := range values {
		list.SetIndex(i, value)
	}
	return list
}

// checkStatus returns the info log of a shader or program as an error if its status parameter is false.
func checkStatus(object js.Value, status uint32, getParameter, readLog string) error {
	if context.Call(getParameter, object, status).Truthy() {
		return nil
	}
	return errors.New(context.Call(readLog, object).String())
}

// Enable enables capability.
func Enable(capability uint32) { context.Call("enable", capability) }

// Disable disables capability.
func Disable(capability uint32) { context.Call("disable", capability) }

// DepthFunc sets the comparison function of the depth test.
func DepthFunc(comparison uint32) { context.Call("depthFunc", comparison) }

// DepthMask enables or disables writes to the depth buffer.
func DepthMask(write bool) { context.Call("depthMask", write) }

// ColourMask enables or disables writes to each colour channel.
func ColourMask(r, g, b, a bool) { context.Call("colorMask", r, g, b, a) }

// ClearColour sets the colour that Clear writes.
func ClearColour(r, g, b, a float32) { context.Call("clearColor", r, g, b, a) }

// Clear clears the buffers selected by bits.
func Clear(bits uint32) { context.Call("clear", bits) }

// ClearIntegerBuffer fills a draw buffer of unsigned integers with zeros.
func ClearIntegerBuffer(index int32) {
	context.Call("clearBufferuiv", colourBuffer, index, js.Global().Get("Uint32Array").New(4))
}

// BlendFuncSeparate sets the blend factors for colour and for alpha.
func BlendFuncSeparate(source, target, sourceAlpha, targetAlpha uint32) {
	context.Call("blendFuncSeparate", source, target, sourceAlpha, targetAlpha)
}

// Viewport sets the viewport to area.
func Viewport(area image.Rectangle) {
	context.Call("viewport", area.Min.X, area.Min.Y, area.Dx(), area.Dy())
}

// GetError returns and clears one error flag.
func GetError() uint32 { return uint32(context.Call("getError").Int()) }

// GetInteger returns the integer parameter name.
func GetInteger(name uint32) int { return context.Call("getParameter", name).Int() }

// MaxViewportSize returns GL_MAX_VIEWPORT_DIMS.
func MaxViewportSize() image.Point {
	size := context.Call("getParameter", maxViewportDims)
	return image.Pt(size.Index(0).Int(), size.Index(1).Int())
}

// CreateTexture returns a new texture.
func CreateTexture() uint32 { return registerObject(context.Call("createTexture")) }

// DeleteTexture frees a texture.
func DeleteTexture(texture uint32) {
	context.Call("deleteTexture", Object(texture))
	delete(objects, texture)
}

// BindTexture binds texture to texture unit 0.
func BindTexture(texture uint32) {
	context.Call("activeTexture", texture0)
	context.Call("bindTexture", texture2D, Object(texture))
}

// TexParameter sets a parameter of the bound texture.
func TexParameter(name uint32, value int32) {
	context.Call("texParameteri", texture2D, name, value)
}

// TexImage allocates the storage of the bound texture.
func TexImage(f Format, size image.Point) {
	context.Call("texImage2D", texture2D, 0, f.internalFormat, size.X, size.Y, 0, f.pixelFormat, f.componentType, nil)
}

// TexSubImage fills an area of the bound texture from rows without padding.
func TexSubImage(f Format, area image.Rectangle, pixels []byte) {
	context.Call("pixelStorei", unpackAlignment, 1)
	context.Call("texSubImage2D", texture2D, 0, area.Min.X, area.Min.Y, area.Dx(), area.Dy(),
		f.pixelFormat, f.componentType, toUint8Array(pixels))
	context.Call("pixelStorei", unpackAlignment, 4)
}

// CreateFramebuffer returns a new framebuffer.
func CreateFramebuffer() uint32 { return registerObject(context.Call("createFramebuffer")) }

// BindFramebuffer binds framebuffer to target.
func BindFramebuffer(target, framebuffer uint32) {
	context.Call("bindFramebuffer", target, Object(framebuffer))
}

// FramebufferTexture attaches a texture to the bound framebuffer.
func FramebufferTexture(attachment, texture uint32) {
	context.Call("framebufferTexture2D", Framebuffer, attachment, texture2D, Object(texture), 0)
}

// FramebufferIsComplete reports whether the status of the bound framebuffer is GL_FRAMEBUFFER_COMPLETE.
func FramebufferIsComplete() bool {
	return context.Call("checkFramebufferStatus", Framebuffer).Int() == framebufferComplete
}

// CreateRenderbuffer returns a new renderbuffer.
func CreateRenderbuffer() uint32 { return registerObject(context.Call("createRenderbuffer")) }

// AttachDepth allocates the renderbuffer depth, and attaches it as the depth buffer of the bound framebuffer.
func AttachDepth(depth uint32, size image.Point) {
	context.Call("bindRenderbuffer", renderbuffer, Object(depth))
	context.Call("renderbufferStorage", renderbuffer, depthComponent24, size.X, size.Y)
	context.Call("framebufferRenderbuffer", Framebuffer, depthAttachment, renderbuffer, Object(depth))
}

// DrawBuffers selects the colour attachments that are written.
func DrawBuffers(attachments ...uint32) { context.Call("drawBuffers", toJSArray(attachments)) }

// BlitFramebuffer scales the colours of the read framebuffer onto an area of the draw framebuffer.
func BlitFramebuffer(from image.Point, to image.Rectangle, filter uint32) {
	context.Call("blitFramebuffer", 0, 0, from.X, from.Y,
		to.Min.X, to.Min.Y, to.Max.X, to.Max.Y, ColourBufferBit, filter)
}

// CreateVertexArray returns a new vertex array.
func CreateVertexArray() uint32 { return registerObject(context.Call("createVertexArray")) }

// BindVertexArray binds a vertex array.
func BindVertexArray(array uint32) { context.Call("bindVertexArray", Object(array)) }

// CreateBuffer returns a new buffer.
func CreateBuffer() uint32 { return registerObject(context.Call("createBuffer")) }

// BindBuffer binds buffer to GL_ARRAY_BUFFER.
func BindBuffer(buffer uint32) { context.Call("bindBuffer", arrayBuffer, Object(buffer)) }

// BufferData uploads data to the bound buffer.
func BufferData(data []byte) {
	context.Call("bufferData", arrayBuffer, toUint8Array(data), dynamicDraw)
}

// VertexAttribPointer sets the layout of attribute index in the bound buffer. Int components stay integers, and
// UnsignedByte components are normalised to [0, 1].
func VertexAttribPointer(index uint32, count int32, kind uint32, stride int32, offset uintptr) {
	if kind == Int {
		context.Call("vertexAttribIPointer", index, count, kind, stride, offset)
	} else {
		context.Call("vertexAttribPointer", index, count, kind, kind == UnsignedByte, stride, offset)
	}
}

// EnableVertexAttrib enables an attribute and sets its divisor.
func EnableVertexAttrib(index, divisor uint32) {
	context.Call("enableVertexAttribArray", index)
	context.Call("vertexAttribDivisor", index, divisor)
}

// DrawArrays draws the first vertexCount vertices.
func DrawArrays(mode uint32, vertexCount int32) { context.Call("drawArrays", mode, 0, vertexCount) }

// DrawArraysInstanced draws instanceCount instances of the first vertexCount vertices.
func DrawArraysInstanced(mode uint32, vertexCount, instanceCount int32) {
	context.Call("drawArraysInstanced", mode, 0, vertexCount, instanceCount)
}

// CreateProgram returns a new program.
func CreateProgram() uint32 { return registerObject(context.Call("createProgram")) }

// AttachShader compiles source, which has no #version line, and attaches the shader to program.
func AttachShader(program, kind uint32, source string) error {
	shader := context.Call("createShader", kind)
	defer context.Call("deleteShader", shader)
	context.Call("shaderSource", shader, esHeader+source)
	context.Call("compileShader", shader)
	context.Call("attachShader", Object(program), shader)
	return checkStatus(shader, compileStatus, "getShaderParameter", "getShaderInfoLog")
}

// LinkProgram links a program.
func LinkProgram(program uint32) error {
	context.Call("linkProgram", Object(program))
	return checkStatus(Object(program), linkStatus, "getProgramParameter", "getProgramInfoLog")
}

// UseProgram selects a program.
func UseProgram(program uint32) { context.Call("useProgram", Object(program)) }

// GetUniformLocation returns the location of the uniform name. Setting one that program does not use has no effect.
func GetUniformLocation(program uint32, name string) Uniform {
	return context.Call("getUniformLocation", Object(program), name)
}

// Uniform1f sets a float.
func Uniform1f(u Uniform, x float32) { context.Call("uniform1f", u, x) }

// Uniform2f sets a vec2.
func Uniform2f(u Uniform, x, y float32) { context.Call("uniform2f", u, x, y) }

// Uniform3f sets a vec3.
func Uniform3f(u Uniform, x, y, z float32) { context.Call("uniform3f", u, x, y, z) }

// Uniform3i sets an ivec3.
func Uniform3i(u Uniform, x, y, z int32) { context.Call("uniform3i", u, x, y, z) }

// Uniform3fv sets an array of vec3.
func Uniform3fv(u Uniform, values []float32) { context.Call("uniform3fv", u, toJSArray(values)) }

// Finish blocks until all issued commands have completed. An RGBA8 framebuffer must be bound.
func Finish() {
	// WebGL's finish need not block, but readPixels must.
	context.Call("readPixels", 0, 0, 1, 1, rgba, UnsignedByte, toUint8Array(make([]byte, 4)))
}
