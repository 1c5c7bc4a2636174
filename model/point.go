package model

import (
	"cmp"
	"fmt"
	"math/big"
)

// MaxCoordinate bounds the magnitude of every coordinate, so that small sums of differences fit in an int64.
const MaxCoordinate = 1 << 60

// Indices of the axes in a Point or a Size.
const (
	X = iota
	Y
	Z
)

// Point is a grid point, or the difference of two.
type Point [3]int64

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p[X] + q[X], p[Y] + q[Y], p[Z] + q[Z]} }

// Sub returns p − q.
func (p Point) Sub(q Point) Point { return Point{p[X] - q[X], p[Y] - q[Y], p[Z] - q[Z]} }

// Compare orders points by x, then y, then z.
func (p Point) Compare(q Point) int {
	return cmp.Or(cmp.Compare(p[X], q[X]), cmp.Compare(p[Y], q[Y]), cmp.Compare(p[Z], q[Z]))
}

// InRange reports whether no coordinate exceeds MaxCoordinate in magnitude.
func (p Point) InRange() bool {
	return min(p[X], p[Y], p[Z]) >= -MaxCoordinate && max(p[X], p[Y], p[Z]) <= MaxCoordinate
}

func (p Point) String() string { return fmt.Sprintf("(%d, %d, %d)", p[X], p[Y], p[Z]) }

// Box is a closed axis-parallel box.
type Box struct{ Min, Max Point }

// BoxOf returns the bounding box of the given points.
func BoxOf(first Point, rest ...Point) Box {
	box := Box{first, first}
	for _, p := range rest {
		box = box.With(p)
	}
	return box
}

// With returns the bounding box of b and p.
func (b Box) With(p Point) Box {
	for axis, c := range p {
		b.Min[axis] = min(b.Min[axis], c)
		b.Max[axis] = max(b.Max[axis], c)
	}
	return b
}

// Contains reports whether p lies in b or on its boundary.
func (b Box) Contains(p Point) bool { return b.With(p) == b }

// Size returns the number of grid points along each side of b.
func (b Box) Size() Size { return Size(b.Max.Sub(b.Min).Add(Point{1, 1, 1})) }

// Size is the number of grid points along x, y and z.
type Size [3]int64

// Volume returns the number of grid points in a box of size s.
func (s Size) Volume() *big.Int {
	volume := big.NewInt(s[X])
	volume.Mul(volume, big.NewInt(s[Y]))
	return volume.Mul(volume, big.NewInt(s[Z]))
}

// Smaller reports whether s has less volume than t.
func (s Size) Smaller(t Size) bool { return s.Volume().Cmp(t.Volume()) < 0 }

// Within reports whether no side of s exceeds the same side of t.
func (s Size) Within(t Size) bool { return s[X] <= t[X] && s[Y] <= t[Y] && s[Z] <= t[Z] }

// AspectRatio returns the longest side divided by the shortest, for display. It is 1 for an empty box.
func (s Size) AspectRatio() float64 {
	shortest := min(s[X], s[Y], s[Z])
	if shortest == 0 {
		return 1
	}
	return float64(max(s[X], s[Y], s[Z])) / float64(shortest)
}

func (s Size) String() string { return fmt.Sprintf("%d × %d × %d", s[X], s[Y], s[Z]) }
