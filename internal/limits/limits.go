// Package limits defines the maximum size of an input, for both files and generated graphs.
package limits

import "fmt"

// The limits. docs/formats.md lists them for users.
const (
	MaxVertices     = 10_000_000
	MaxEdges        = 40_000_000 // as listed in the input, including loops and duplicates
	MaxBytes        = 4 << 30    // of one file, and of all the data extracted from it
	MaxNestingDepth = 1000       // levels of brackets, subgraphs or elements

	MaxArchiveDepth    = 5         // nested layers of compression and archives
	MaxDictionaryBytes = 128 << 20 // the dictionary that an xz file may request; xz -9 requests half of this
)

// CheckGraphSize returns an error if vertices exceeds MaxVertices or edges exceeds MaxEdges. The counts are floats, so
// that a product of declared sizes cannot overflow; they are exact near the limits.
func CheckGraphSize(vertices, edges float64) error {
	switch {
	case vertices > MaxVertices:
		return fmt.Errorf("%.15g vertices are too many: the limit is %d", vertices, MaxVertices)
	case edges > MaxEdges:
		return fmt.Errorf("%.15g edges are too many: the limit is %d", edges, MaxEdges)
	}
	return nil
}
