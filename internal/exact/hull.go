package exact

import (
	"slices"

	"grid3d/model"
)

// ConvexHull returns the corners of the convex hull of the projection of points onto the xy plane, counterclockwise
// (Andrew's monotone chain). There are under three if the projection is collinear.
func ConvexHull(points []model.Point) (corners []model.Point) {
	sorted := slices.SortedFunc(slices.Values(points), func(p, q model.Point) int { return slices.Compare(p[:], q[:]) })
	for range 2 { // the lower chain, then the upper
		var chain []model.Point
		for _, p := range sorted {
			for ; len(chain) >= 2; chain = chain[:len(chain)-1] {
				u, v := chain[len(chain)-1].Sub(chain[len(chain)-2]), p.Sub(chain[len(chain)-1])
				if CompareProducts(u[model.X], v[model.Y], u[model.Y], v[model.X]) > 0 {
					break
				}
			}
			chain = append(chain, p)
		}
		corners = append(corners, chain[:max(0, len(chain)-1)]...)
		slices.Reverse(sorted)
	}
	return corners
}
