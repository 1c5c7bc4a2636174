// Package hiddenline projects the solids of a scene with haloed hidden-line removal: occluded parts are cut out, with a
// gap on each side of the occluder. [ProjectSolids] describes the algorithm. A drawing too dense for gaps falls back to
// the painter's algorithm.
package hiddenline

import (
	"cmp"
	"context"
	"image/color"
	"math"

	"grid3d/internal/budget"
	"grid3d/scene"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/screen"
	"grid3d/scene/internal/style"
)

// Above either limit, a drawing is too dense for visible gaps, and sortByDepth is used.
const (
	maxCandidatePairs = 60_000_000
	maxCuts           = 250_000
)

// ProjectSolids returns the tubes, spheres, cubes and arrowheads of s in painting order. imageSize is the approximate
// length of the longer side of their projection.
//
// The parts of each tube behind another tube or a sphere are cut out with a margin, so tubes can be painted in any
// order, even if they overlap cyclically. Sprites follow from back to front, each followed by the short sections of the
// tubes that occlude it. A uniform grid supplies the candidate pairs.
//
// Focused items form a second layer, processed in the same way and painted on top.
func ProjectSolids(
	ctx context.Context, s *scene.Scene, p *scene.Projection, fog screen.Fog, imageSize float64,
) ([]displaylist.Shape, error) {
	background, front := screen.SplitLayers(s.WithoutDashes())
	backFaces := findBackFaces(s, p)
	shapes, err := projectLayer(ctx, backFaces.fadeScene(background), p, fog, backFaces, imageSize, s.EdgeOpacity(*p))
	if err != nil || front == nil {
		return shapes, err
	}
	frontShapes, err := projectLayer(ctx, front, p, fog, nil, imageSize, 1)
	return append(shapes, frontShapes...), err
}

func projectLayer(
	ctx context.Context, s *scene.Scene, p *scene.Projection, fog screen.Fog, backFaces backFaceSet,
	imageSize, opacity float64,
) ([]displaylist.Shape, error) {
	sprites := projectSprites(ctx, s, p, fog, opacity)
	tubes := projectTubes(ctx, s, p, fog, backFaces, sprites)
	if err := budget.Poll(ctx); err != nil {
		return nil, err
	}
	var grid *uniformGrid
	if opacity == 1 {
		grid = newUniformGrid(tubes, sprites, imageSize)
	}
	if grid == nil {
		return sortByDepth(ctx, s, tubes, sprites, fog, opacity), budget.Poll(ctx)
	}
	var shapes []displaylist.Shape
	cutCount, polygons := 0, projectTranslucentPolygons(s, p)
	for i := range tubes {
		if err := budget.Poll(ctx); err != nil {
			return nil, err
		}
		tube := &tubes[i]
		var cuts []cut
		var occluded []*sprite
		for other := range grid.neighbours(i) {
			if other < len(tubes) {
				cuts = tube.appendCutByTube(cuts, &tubes[other])
			} else if sp := &sprites[other-len(tubes)]; tube.occludes(sp) {
				occluded = append(occluded, sp)
			} else {
				cuts = tube.appendCutBySprite(cuts, sp)
			}
		}
		cutCount += len(cuts) + len(occluded)
		if cutCount > maxCuts {
			return sortByDepth(ctx, s, tubes, sprites, fog, opacity), budget.Poll(ctx)
		}
		parts := tube.subtractCuts(cuts)
		shapes = tube.appendTintedTube(shapes, parts, polygons)
		for _, sp := range occluded {
			sp.overlays = append(sp.overlays, tube.buildOverlay(sp, parts, polygons)...)
		}
	}
	for _, sp := range sprites {
		shapes = append(sp.appendTinted(shapes, polygons), sp.overlays...)
	}
	return shapes, nil
}

const (
	// maxTotalSlices is the approximate limit on the number of slices of all tubes.
	maxTotalSlices   = 60_000
	maxSlicesPerTube = 12
	denseWidthScale  = 0.55 // factor on an edge's width
	depthBias        = 100  // exceeds the difference of any two depths
)

// applyEdgeOpacity returns colour with alpha opacity if item is an edge or bend that is subject to fading.
func applyEdgeOpacity(s *scene.Scene, item scene.Item, colour color.NRGBA, opacity float64) color.NRGBA {
	if (item.Kind == scene.EdgeItem || item.Kind == scene.BendItem) && s.FogFactor(item) > 0 {
		colour.A = uint8(math.Round(255 * opacity))
	}
	return colour
}

// sortByDepth is the painter's algorithm: it returns sprites and tube slices from back to front, without gaps. Edges
// are thinned by denseWidthScale, since tubes of one colour would otherwise merge. The result is invalid if ctx is
// done.
func sortByDepth(
	ctx context.Context, sc *scene.Scene, tubes []projectedTube, sprites []sprite, fog screen.Fog, opacity float64,
) []displaylist.Shape {
	type layer struct {
		depth  float64
		shapes []displaylist.Shape
	}
	var layers []layer
	for i := range tubes {
		if budget.IsDoneAt(ctx, i) {
			return nil
		}
		tube := &tubes[i]
		if tube.Item.Kind == scene.EdgeItem && !tube.lineArt && !sc.HasEdgeWidths() {
			for end, radius := range tube.radii {
				tube.radii[end] = max(style.MinPixelRadius, denseWidthScale*radius)
			}
		}
		sliceCount := max(1, min(maxTotalSlices/len(tubes), maxSlicesPerTube, int(tube.length/40)))
		if opacity < 1 { // overlaps of translucent slices would be visible
			sliceCount = 1
		}
		for j := range sliceCount {
			// Slices overlap to avoid seams. The sort key is the far end, so a slice lies under the sphere that it ends
			// in.
			from, to := float64(j)/float64(sliceCount), float64(j+1)/float64(sliceCount)
			parts := tube.clipParts([]displaylist.Part{tube.uncutPart()}, from-1/(tube.length+1), to+1/(tube.length+1))
			tube.colour = applyEdgeOpacity(sc, tube.Item,
				fog.Apply(sc, tube.Item, tube.Colour, tube.depthAt((from+to)/2)), opacity)
			depth := max(tube.depthAt(from), tube.depthAt(to))
			if tube.colour.A < 255 {
				depth += depthBias // behind all vertices, which it would only tint
			}
			layers = append(layers, layer{depth, tube.appendTube(nil, parts)})
		}
	}
	for _, sp := range sprites {
		layers = append(layers, layer{sp.depth - sp.sceneRadius, sp.shapes})
	}
	budget.SortStable(ctx, layers, func(a, b layer) int { return cmp.Compare(b.depth, a.depth) })
	var shapes []displaylist.Shape
	for _, l := range layers {
		shapes = append(shapes, l.shapes...)
	}
	return shapes
}
