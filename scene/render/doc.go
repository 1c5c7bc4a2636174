// Package render draws scenes with OpenGL ES 3.0, OpenGL 3.3 core or WebGL 2. No other package draws with OpenGL. All
// functions must be called on the thread that owns the current context. Without cgo the package is empty, except in a
// browser.
//
// A window creates one [Renderer]. It calls [Renderer.ClearOverlay] or [Renderer.UploadOverlay] initially and whenever
// its size or its panels change, and for each frame [Renderer.Update] and then [Renderer.Present]. Rendering is
// progressive: a large scene is drawn at reduced quality while it moves, so the window keeps drawing frames until
// Update reports that the image is final.
package render
