// Package gl wraps the subset of OpenGL that the renderer uses, which ES 3.0, 3.3 core and WebGL 2 share. Each function
// is the OpenGL function of the same name, without the arguments that are constant: textures are 2D and have one level,
// buffers hold vertices, and renderbuffers hold depth. Objects are integer handles on every platform, and 0 is the null
// handle.
package gl

// OpenGL's constants.
const (
	Lines         = 0x0001
	Triangles     = 0x0004
	TriangleStrip = 0x0005

	DepthBufferBit  = 0x0100
	ColourBufferBit = 0x4000
	DepthTest       = 0x0B71
	Blend           = 0x0BE2
	LessOrEqual     = 0x0203

	One              = 1
	SrcAlpha         = 0x0302
	OneMinusSrcAlpha = 0x0303

	UnsignedByte  = 0x1401
	UnsignedShort = 0x1403
	Int           = 0x1404
	Float         = 0x1406

	Nearest          = 0x2600
	Linear           = 0x2601
	TextureMagFilter = 0x2800
	TextureMinFilter = 0x2801

	ReadFramebuffer   = 0x8CA8
	DrawFramebuffer   = 0x8CA9
	Framebuffer       = 0x8D40
	ColourAttachment0 = 0x8CE0
	ColourAttachment1 = 0x8CE1

	FragmentShader = 0x8B30
	VertexShader   = 0x8B31

	MaxTextureSize      = 0x0D33
	MaxRenderbufferSize = 0x84E8

	NoError     = 0
	OutOfMemory = 0x0505
)

const (
	texture2D           = 0x0DE1
	texture0            = 0x84C0
	unpackAlignment     = 0x0CF5
	arrayBuffer         = 0x8892
	dynamicDraw         = 0x88E8
	renderbuffer        = 0x8D41
	depthComponent24    = 0x81A6
	depthAttachment     = 0x8D00
	framebufferComplete = 0x8CD5
	colourBuffer        = 0x1800
	compileStatus       = 0x8B81
	linkStatus          = 0x8B82
	maxViewportDims     = 0x0D3A
	rgba                = 0x1908
)

const esHeader = "#version 300 es\nprecision highp float;\n"

// Format is a texture's internal format, with the pixel format and component type of its uploads.
type Format struct{ internalFormat, pixelFormat, componentType uint32 }

// The formats of textures.
var (
	RG8      = Format{0x822B, 0x8227, UnsignedByte}
	RGBA8    = Format{0x8058, rgba, UnsignedByte}
	SRGBA8   = Format{0x8C43, rgba, UnsignedByte}
	RG16UI   = Format{0x823A, 0x8228, UnsignedShort}
	RGBA16UI = Format{0x8D76, 0x8D99, UnsignedShort}
)
