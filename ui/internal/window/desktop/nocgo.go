//go:build !cgo

package desktop

import (
	"context"

	"grid3d/ui/internal/state/document"
)

// Run returns an error, because a build without cgo has no window.
func Run(context.Context, document.OpenRequest) error {
	return newUnavailableError("this grid3d was built without cgo, and so without a window", nil)
}
