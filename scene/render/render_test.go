//go:build cgo

package render

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"grid3d/scene"
)

func TestFindScaleRespectsGPULimits(t *testing.T) {
	for name, c := range map[string]struct {
		size            image.Point
		maxSide, memory int
		want            float64
	}{
		"full HD":     {image.Pt(1920, 1080), 16384, 1e9, 2},
		"4K":          {image.Pt(3840, 2160), 16384, 1e9, 1},
		"small limit": {image.Pt(1280, 800), 2048, 1e9, 1},
		"wide window": {image.Pt(5000, 800), 2048, 1e9, 0.25},
		"low memory":  {image.Pt(1280, 800), 16384, 1e6, 0.5},
	} {
		l, failureCount := limits{c.maxSide, math.MaxInt}, 0
		allocate := func(size image.Point) bool {
			if size.X*size.Y > c.memory {
				failureCount++
			}
			return size.X*size.Y <= c.memory
		}
		l.findScale(c.size, supersampling, allocate)
		failureCount = 0
		if got, ok := l.findScale(c.size, supersampling, allocate); got != c.want || !ok || failureCount > 0 {
			t.Errorf("%s: factor %v, %v, after %d more failed allocations; want %v", name, got, ok, failureCount,
				c.want)
		}
	}
	l := limits{4096, math.MaxInt}
	if _, ok := l.findScale(image.Pt(800, 600), 1, func(image.Point) bool { return false }); ok {
		t.Error("findScale succeeded although every allocation failed")
	}
}

func TestNearbyPositionsSubtractPreciselyInAnyOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		x := 8*random.Float64() - 4
		y := x + (random.Float64()-0.5)*fixedPointUnit
		p, target := splitPosition(scene.Vec{X: y}), splitPosition(scene.Vec{X: x})
		a, b, c := float32(p.high[0]-target.high[0])*fixedPointUnit, p.low[0], -target.low[0]
		for _, sum := range []float32{a + b + c, b + c + a, c + a + b} {
			if math.Abs(float64(sum)-(y-x)) > 1e-14 {
				t.Fatalf("%v − %v gave %v", y, x, sum)
			}
		}
	}
}
