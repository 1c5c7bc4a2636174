// Package desktop runs the viewer in a GLFW window.
package desktop

import "fmt"

// newUnavailableError returns the error for a window that cannot be opened, with the command that works without one.
func newUnavailableError(reason string, cause error) error {
	if cause != nil {
		reason = fmt.Sprintf("%s (%v)", reason, cause)
	}
	return fmt.Errorf("cannot open the viewer: %s\nwithout a window, use 'grid3d draw INPUT -o figure.png'", reason)
}
