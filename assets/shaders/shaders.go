// Package shaders embeds the GLSL that the renderer uses. It is not a stable interface.
package shaders

import "embed"

// Files holds the shaders. They have no #version line, and use only the common subset of GLSL ES 3.00 and GLSL 3.30.
//
//go:embed *.glsl *.vert *.frag
var Files embed.FS
