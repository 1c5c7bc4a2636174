// Package screen holds the screen-space computations that the window and the figures share, so that their output
// agrees: rectangles, the outlines of lines, arrowheads and cubes, layers, fog and stereo projections.
package screen

// Rect is an axis-aligned rectangle in image coordinates.
type Rect struct{ Left, Top, Right, Bottom float64 }

// OverlapArea returns the area of the intersection of r and s.
func (r Rect) OverlapArea(s Rect) float64 {
	return max(0, min(r.Right, s.Right)-max(r.Left, s.Left)) * max(0, min(r.Bottom, s.Bottom)-max(r.Top, s.Top))
}

// Width returns the horizontal extent of r.
func (r Rect) Width() float64 { return r.Right - r.Left }

// Height returns the vertical extent of r.
func (r Rect) Height() float64 { return r.Bottom - r.Top }

// Union returns the smallest rectangle that contains r and s.
func (r Rect) Union(s Rect) Rect {
	return Rect{min(r.Left, s.Left), min(r.Top, s.Top), max(r.Right, s.Right), max(r.Bottom, s.Bottom)}
}

// Expand returns r enlarged by margin on every side.
func (r Rect) Expand(margin float64) Rect {
	return Rect{r.Left - margin, r.Top - margin, r.Right + margin, r.Bottom + margin}
}

// Intersects reports whether the intersection of r and s has a positive area.
func (r Rect) Intersects(s Rect) bool { return r.OverlapArea(s) > 0 }

// ClipSegment returns the parameter interval in which the segment from (x0, y0) to (x1, y1) is inside r (Liang-Barsky).
// If the segment misses r, from is not less than to.
func (r Rect) ClipSegment(x0, y0, x1, y1 float64) (from, to float64) {
	left, right := clipInterval(x0, x1, r.Left, r.Right)
	top, bottom := clipInterval(y0, y1, r.Top, r.Bottom)
	return max(0, left, top), min(1, right, bottom)
}

// clipInterval returns the parameter interval in which a coordinate that runs from a to b is between low and high.
func clipInterval(a, b, low, high float64) (from, to float64) {
	from, to = (low-a)/(b-a), (high-a)/(b-a)
	return min(from, to), max(from, to)
}

// NewRect returns the rectangle with the given sides.
func NewRect(left, top, right, bottom float64) Rect { return Rect{left, top, right, bottom} }
