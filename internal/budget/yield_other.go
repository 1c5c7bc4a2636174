//go:build !js

package budget

import "context"

// yield does nothing where the runtime preempts goroutines.
func yield(context.Context) {}
