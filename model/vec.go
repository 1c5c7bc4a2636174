package model

import "gonum.org/v1/gonum/spatial/r3"

// ToVec converts a Point, or any other array of three coordinates, to a gonum vector. An integer coordinate beyond
// ±2^53 is rounded.
func ToVec[P ~[3]N, N int64 | float64](p P) r3.Vec {
	return r3.Vec{X: float64(p[X]), Y: float64(p[Y]), Z: float64(p[Z])}
}
