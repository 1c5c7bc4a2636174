package construct

import (
	"testing"

	"grid3d/model"
)

func TestConvexPositionIsStrictlyConvexAndWithinBound(t *testing.T) {
	for n := 3; n < 20_000; n += 1 + n/100 {
		corners := PlaceInConvexPosition(n)
		for i, p := range corners {
			a, b := corners[(i+1)%n].Sub(p), corners[(i+2)%n].Sub(p)
			if a[model.X]*b[model.Y] <= a[model.Y]*b[model.X] {
				t.Fatalf("%d points: no left turn after point %d", n, i)
			}
		}
		size, side := model.BoxOf(corners[0], corners...).Size(), int64(ConvexSideBound(n))
		if !size.Within(model.Size{side, side, 1}) {
			t.Fatalf("%d points: size %v exceeds the side bound %d", n, size, side)
		}
	}
}
