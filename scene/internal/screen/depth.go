package screen

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/internal/tint"
	"grid3d/scene"
)

const (
	// The fog strength grows linearly from minFogStrength to maxFogStrength as the number of tubes rises to
	// maxFogTubeCount.
	minFogStrength, maxFogStrength = 0.22, 0.66
	maxFogTubeCount                = 160
	// The fog extends this many standard deviations to either side of the mean depth.
	fogDeviations = 1.6
	// minFogSpan is a fraction of the image's shorter side. Without it, a flat drawing would appear deep.
	minFogSpan = 0.25
	// About fogSampleSize tubes are sampled; all are used if fewer than minVisibleSamples of the sample are visible.
	fogSampleSize, minVisibleSamples = 3000, 100
	// Fog is quantised to fogLevelCount levels, so that a figure has few enough colours to name each.
	fogLevelCount = 8
)

// Fog is the depth cue of one image: a blend with the background over the range of visible depths.
type Fog struct {
	Near, Span float64 // fog starts at the depth Near and reaches Strength at Near + Span
	Strength   float64
}

// ComputeFog returns the fog for s under the projection p.
func ComputeFog(s *scene.Scene, p *scene.Projection) Fog {
	return ComputeFogInRect(s, p, NewRect(0, 0, p.Width, p.Height))
}

// ComputeFogInRect returns the fog for the tubes of s that p projects into area.
func ComputeFogInRect(s *scene.Scene, p *scene.Projection, area Rect) Fog {
	stride := len(s.Tubes)/fogSampleSize | 1
	moments := computeDepthMoments(s, p, area, stride)
	if stride > 1 && moments.count < minVisibleSamples {
		moments = computeDepthMoments(s, p, area, 1)
	}
	minSpan := minFogSpan * min(p.Width, p.Height) / p.Scale
	if moments.weight == 0 {
		return Fog{Span: minSpan}
	}
	mean := moments.sum / moments.weight
	halfSpan := fogDeviations * math.Sqrt(max(0, moments.sumOfSquares/moments.weight-mean*mean))
	if s.Theme.LineArt {
		return Fog{Near: mean - halfSpan, Span: max(minSpan, 2*halfSpan)}
	}
	density := min(1, float64(len(s.Tubes))/maxFogTubeCount)
	return Fog{mean - halfSpan, max(minSpan, 2*halfSpan), minFogStrength + (maxFogStrength-minFogStrength)*density}
}

// Apply returns colour blended with the background, for an item of s at the given depth.
func (f Fog) Apply(s *scene.Scene, item scene.Item, colour color.NRGBA, depth float64) color.NRGBA {
	distance := math.Round(max(0, min(1, (depth-f.Near)/f.Span))*fogLevelCount) / fogLevelCount
	return tint.Mix(colour, s.Theme.Background, f.Strength*distance*s.FogFactor(item))
}

// depthMoments accumulates the first and second moments of the depths of tubes, weighted by projected length.
type depthMoments struct {
	count                     int
	weight, sum, sumOfSquares float64
}

func computeDepthMoments(s *scene.Scene, p *scene.Projection, area Rect, stride int) (moments depthMoments) {
	for i := 0; i < len(s.Tubes); i += stride {
		a, b := p.Project(s.Tubes[i].From), p.Project(s.Tubes[i].To)
		from, to := area.ClipSegment(a.X, a.Y, b.X, b.Y)
		if !(from < to) {
			continue
		}
		first, last := InterpolateDepth(a, b, from), InterpolateDepth(a, b, to)
		length := (to - from) * math.Hypot(b.X-a.X, b.Y-a.Y)
		moments.count++
		moments.weight += length
		moments.sum += length * (first + last) / 2
		moments.sumOfSquares += length * (first*first + first*last + last*last) / 3
	}
	return moments
}

// InterpolateDepth returns the perspective-correct depth at the image-space parameter t between a and b.
func InterpolateDepth(a, b scene.ScreenPoint, t float64) float64 {
	from, to := (1-t)*a.Scale, t*b.Scale
	return (from*a.Depth + to*b.Depth) / (from + to)
}

const (
	// eyeShear is the lateral offset of each eye per unit of depth.
	eyeShear = 0.028
	// MaxParallax is the maximum parallax of the visible depths for one eye, as a fraction of the image, at which a
	// viewer can still fuse the two images.
	MaxParallax = 0.02
)

// StereoProjections returns the projections of the left and right eyes. They are sheared rather than rotated, so that
// there is no vertical parallax, and the middle of the fog's range lies in the plane of the screen.
func StereoProjections(p *scene.Projection, fog Fog) (eyes [2]scene.Projection) {
	shear := min(eyeShear, MaxParallax*min(p.Width, p.Height)/(fog.Span*p.Scale))
	for i, shear := range [2]float64{shear, -shear} {
		eyes[i] = *p
		eyes[i].Right = r3.Add(p.Right, r3.Scale(shear, p.ToEye))
		eyes[i].Target = r3.Add(p.Target, r3.Scale(-shear*(fog.Near+fog.Span/2), p.Right))
	}
	return eyes
}
