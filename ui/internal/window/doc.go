// Package window is the viewer's platform-independent event loop: it dispatches input to the panels and the app, and
// renders a frame only when something has changed. Each subpackage implements [Platform] for one window system.
package window
