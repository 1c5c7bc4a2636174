package labelling

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/scene"
	"grid3d/scene/internal/screen"
)

// Limits on the rank of a vertex label, which is the number of those in the frame that precede it.
const (
	// A highlighted label is essential below maxEssentialRank, and one that outweighs the median below half of that.
	maxEssentialRank = 16
	// In a scene with at most maxSparseLabelCount labels, all are essential.
	maxSparseLabelCount = 48
	// Below maxLeaderRank, a label may have a leader line. More of them would look like edges.
	maxLeaderRank = 150
)

const (
	ordinaryRingCount = 5 // the remaining ringGaps are for essential labels
	// maxCoveredInOrbit is the number of vertices that may pass under a label that is already visible.
	maxCoveredInOrbit = 5
	// In an animation, a label that is not essential moves at most maxOrbitShift ems at once, and appears only where it
	// is orbitClearance ems from the others.
	maxOrbitShift, orbitClearance = 1.2, 0.6
	// maxPinnedGap is the distance, in ems, beyond which a label with an Offset always has a leader line.
	maxPinnedGap = 1
	// Limits that keep large text from shrinking a figure's drawing, as fractions of the longer side of the anchors'
	// extent: on the length of a leader line beyond ring 1, and on how far a crowded scene's labels overhang.
	maxLeaderFraction, maxOverhangFraction = 0.12, 0.16
)

// Costs of a position, in the unit of costMap.
const (
	directionCost        = 0.003 // for each direction that precedes it
	leaderCost           = 0.6
	leaderLengthCost     = 0.25 // per em
	adjacencyCost        = 0.25 // of adjoining another vertex; tripled for a label that does not adjoin its own
	obstructedLeaderCost = 1
	overhangCost         = 0.06 // per em beyond the anchors on the left or right, which shrinks a figure
	movementCost         = 1    // per em from the previous position, in an animation
	relocationCost       = 0.3  // of leaving the previous position, at rest
)

// request is a label that is to be placed in one frame.
type request struct {
	*scene.Label
	anchor
	index       int // in the scene's Labels
	fontSize    float64
	block       *textBlock
	ringCount   int
	isOptional  bool // it names a vertex, and is neither requested nor highlighted
	isEssential bool // it covers vertices rather than be omitted
	previous    slot
	wasVisible  bool

	isPlaced   bool // the fields below are valid
	slot       slot
	bounds     screen.Rect
	leader     Segment
	obstacleID obstacleID
}

// computeShift returns the distance from the previous slot of r to bounds, in ems.
func (r *request) computeShift(bounds screen.Rect) float64 {
	previous := r.computeBounds(r.previous, r.block, r.fontSize)
	return r2.Norm(r2.Sub(computeCentre(bounds), computeCentre(previous))) / r.fontSize
}

// frameBuilder places the labels of one frame.
type frameBuilder struct {
	*Placer
	*obstacles
	costs     *costMap
	extent    screen.Rect // of the anchors
	isBounded bool
}

// placeFrame returns the placement for the current arguments of pl, and the slot of each label in it.
func placeFrame(pl *Placer) (Placement, map[labelKey]slot) {
	f := frameBuilder{Placer: pl, isBounded: pl.options.Frame != screen.Rect{}}
	requests, labelCount := f.listRequests()
	if len(requests) == 0 {
		return Placement{OmittedCount: labelCount}, nil
	}
	s, size := pl.scene.WithoutDashes(), pl.options.FontSize
	area := f.extent.Expand(16 * size)
	if f.isBounded {
		area = pl.options.Frame.Expand(4 * size)
	}
	f.obstacles, f.costs = newObstacles(s, &pl.projection, area, size), newCostMap(s, &pl.projection, area, size)
	for _, overlay := range pl.overlays {
		f.addLabel(screen.NewRect(overlay.Min.X, overlay.Min.Y, overlay.Max.X, overlay.Max.Y), Segment{})
	}
	switch {
	case pl.isAnimating():
		f.placeVisibleLabels(requests)
		f.placeRemainingLabels(requests)
	case pl.isOrbiting:
		f.keepVisibleLabels(requests)
	default:
		f.placeRemainingLabels(requests)
		f.repairOmissions(requests)
	}
	placed, slots := []PlacedLabel{}, map[labelKey]slot{}
	for i := range requests {
		if r := &requests[i]; r.isPlaced {
			placed, slots[newLabelKey(r.Label)] = append(placed, f.newPlacedLabel(r)), r.slot
		}
	}
	return Placement{placed, labelCount - len(placed)}, slots
}

func (f *frameBuilder) placeRemainingLabels(requests []request) {
	for i := range requests {
		if r := &requests[i]; !r.isPlaced && (r.wasVisible || IsRequested(r.Label) || !f.isDelayed(r.Label)) {
			f.placeAtBestSlot(r)
		}
	}
}

// keepVisibleLabels places the labels of the previous frame at their slots, except those that collide there. It places
// no other, unless it is requested.
func (f *frameBuilder) keepVisibleLabels(requests []request) {
	for i := range requests {
		r := &requests[i]
		if r.wasVisible && r.Offset == [2]float64{} {
			f.layOutText(r)
			bounds := r.computeBounds(r.previous, r.block, r.fontSize)
			if (!f.isBounded || containsRect(f.options.Frame, bounds)) && !f.collides(bounds) &&
				(r.previous.ring == 0 || !f.crossesLabel(r.computeLeader(bounds))) {
				f.placeAtSlot(r, r.previous)
			}
		}
		if !r.isPlaced && IsRequested(r.Label) {
			f.placeAtBestSlot(r)
		}
	}
}

// listRequests returns the labels to place, in order of priority, and sets f.extent. labelCount includes the labels
// that it omits because the frame's area could not hold them.
func (f *frameBuilder) listRequests() (requests []request, labelCount int) {
	labels, frame, rank := f.scene.Labels, f.options.Frame, 0
	if len(labels) == 0 {
		return nil, 0
	}
	maxRank, medianWeight := len(labels), labels[f.order[len(labels)/2]].Weight
	if size := f.options.FontSize; f.isBounded {
		maxRank = int(min(float64(maxRank), frame.Width()*frame.Height()/(size*size)))
	}
	requests = make([]request, 0, maxRank)
	for _, index := range f.order {
		label := &labels[index]
		r := request{Label: label, index: index, fontSize: f.options.computeFontSize(label), ringCount: 1}
		r.anchor = projectAnchor(label, &f.projection, r.fontSize)
		isLimited := label.Role == scene.VertexLabel && !IsRequested(label)
		if f.isBounded && computeDistance(frame, r.centre) > 0 {
			continue
		}
		if point := newCentredRect(r.centre, 0, 0); labelCount == 0 {
			f.extent = point
		} else {
			f.extent = f.extent.Union(point)
		}
		if isLimited && f.scene.MaxLabelCount > 0 && rank >= f.scene.MaxLabelCount {
			continue
		}
		if labelCount++; isLimited && rank >= maxRank {
			continue
		}
		r.isOptional = isLimited && !label.Highlighted
		r.isEssential = !isLimited || len(labels) <= maxSparseLabelCount ||
			rank < maxEssentialRank && (label.Highlighted || 2*rank < maxEssentialRank && label.Weight > medianWeight)
		if r.previous, r.wasVisible = f.slots[newLabelKey(label)]; r.isEssential {
			r.ringCount = len(ringGaps)
		} else if rank < maxLeaderRank {
			r.ringCount = ordinaryRingCount
		}
		if label.Role == scene.VertexLabel {
			rank++
		}
		requests = append(requests, r)
	}
	return requests, labelCount
}

// placeVisibleLabels places the labels of the previous frame: first those that can keep their slots, so that a label
// that has to move displaces no other.
func (f *frameBuilder) placeVisibleLabels(requests []request) {
	for i := range requests {
		r := &requests[i]
		if r.wasVisible && r.Offset == [2]float64{} {
			f.layOutText(r)
			if _, ok := f.evaluateSlot(r, r.previous, math.Inf(1)); ok {
				f.placeAtSlot(r, r.previous)
			}
		}
		if !r.isPlaced && IsRequested(r.Label) {
			f.placeAtBestSlot(r)
		}
	}
	for i := range requests {
		if r := &requests[i]; r.wasVisible && !r.isPlaced {
			f.placeAtBestSlot(r)
			r.wasVisible = r.isPlaced
			if !r.isPlaced {
				f.hiddenAt[newLabelKey(r.Label)] = f.angle
			}
		}
	}
}

func (f *frameBuilder) layOutText(r *request) {
	if r.block = &f.blocks[r.index]; r.block.lines == nil {
		*r.block = layOutBlock(f.options.Face, r.Text, r.fontSize)
	}
}

// isSurrounded reports whether other spheres are so dense around r that a search for a slot in ring 0 would be slow,
// and almost always fail.
func (f *frameBuilder) isSurrounded(r *request) bool {
	const maxCoverage, maxCellVertexCount = 0.4, 12
	vertexCount := 0
	exceedsCount := func(*vertexDisc) bool { vertexCount++; return vertexCount > maxCellVertexCount }
	if f.vertices.containsFunc(newCentredRect(r.centre, 0, 0), exceedsCount) {
		return true
	}
	halfSide, radius := r.radius/r.fontSize+1.5, r.radius/r.fontSize // in ems
	cost := f.costs.sumCost(newCentredRect(r.centre, halfSide*r.fontSize, halfSide*r.fontSize))
	return cost > 4*sphereCost*(maxCoverage*halfSide*halfSide+radius*radius)
}

// placeAtBestSlot places r at its valid slot of least cost, if it has any.
func (f *frameBuilder) placeAtBestSlot(r *request) {
	if r.ringCount == 1 && !r.wasVisible && f.isSurrounded(r) {
		return
	}
	f.layOutText(r)
	if r.Offset != [2]float64{} {
		f.placeAtOffset(r)
		return
	}
	f.placeBelowCost(r, r.ringCount, math.Inf(1))
}

// placeBelowCost places r at its valid slot of least cost in the first ringCount rings, if that is below maxCost. It
// reports whether it did.
func (f *frameBuilder) placeBelowCost(r *request, ringCount int, maxCost float64) bool {
	best, minCost := slot{}, maxCost
	for ring := range ringCount {
		for direction := range r.directions {
			if cost, ok := f.evaluateSlot(r, slot{ring, direction}, minCost); ok {
				best, minCost = slot{ring, direction}, cost
			}
		}
	}
	if minCost < maxCost {
		f.placeAtSlot(r, best)
	}
	return r.isPlaced
}

// evaluateSlot returns the cost of placing r at s. ok is false if s is invalid, or costs at least maxCost.
func (f *frameBuilder) evaluateSlot(r *request, s slot, maxCost float64) (cost float64, ok bool) {
	bounds := r.computeBounds(s, r.block, r.fontSize)
	if f.isBounded && !containsRect(f.options.Frame, bounds) {
		return 0, false
	}
	if !f.isBounded && r.isOptional && !f.isNearDrawing(r, s, bounds) {
		return 0, false
	}
	isTolerant := f.isAnimating() && r.wasVisible
	if !r.isEssential {
		maxCovered := 0
		if isTolerant {
			maxCovered = maxCoveredInOrbit
		}
		if f.coversVertices(bounds, maxCovered) {
			return 0, false
		}
	}
	if cost = f.computeCost(r, s, bounds); cost >= maxCost || f.isOccupied(bounds) {
		return 0, false
	}
	if f.isAnimating() && !r.isEssential && (r.wasVisible && r.computeShift(bounds) > maxOrbitShift ||
		!r.wasVisible && f.isOccupied(bounds.Expand(orbitClearance*r.fontSize))) {
		return 0, false
	}
	if f.adjoinsOtherVertex(bounds, r.Item) {
		cost += adjacencyCost * float64(1+2*min(1, s.ring))
	}
	if cost >= maxCost {
		return 0, false
	}
	if s.ring == 0 {
		return cost, r.Role != scene.VertexLabel || !f.isAmbiguous(bounds, &r.anchor, r.Item)
	}
	leader := r.computeLeader(bounds)
	if f.isLeaderObstructed(leader, r.Item) {
		if !r.isEssential && !isTolerant {
			return 0, false
		}
		cost += obstructedLeaderCost
	}
	return cost, cost < maxCost && !f.crossesLabel(leader)
}

// isNearDrawing reports whether bounds, the position of r at s, is within maxLeaderFraction and maxOverhangFraction.
func (f *frameBuilder) isNearDrawing(r *request, s slot, bounds screen.Rect) bool {
	side := max(f.extent.Width(), f.extent.Height())
	return (s.ring <= 1 || ringGaps[s.ring]*r.fontSize <= maxLeaderFraction*side) &&
		(len(f.order) <= maxSparseLabelCount || containsRect(f.extent.Expand(maxOverhangFraction*side), bounds))
}

func (f *frameBuilder) computeCost(r *request, s slot, bounds screen.Rect) float64 {
	cost := f.costs.sumCost(bounds) + directionCost*float64(s.direction)
	if s.ring > 0 {
		cost += leaderCost + leaderLengthCost*ringGaps[s.ring]
	}
	if !f.isBounded && r.Role == scene.VertexLabel {
		cost += overhangCost * max(0, f.extent.Left-bounds.Left, bounds.Right-f.extent.Right) / r.fontSize
	}
	switch {
	case !r.wasVisible || s == r.previous:
	case f.isAnimating():
		cost += movementCost * r.computeShift(bounds)
	default:
		cost += relocationCost
	}
	return cost
}

func (f *frameBuilder) placeAtSlot(r *request, s slot) {
	bounds, leader := r.computeBounds(s, r.block, r.fontSize), Segment{}
	if s.ring > 0 && r.Role != scene.DimensionLabel {
		leader = r.computeLeader(bounds)
	}
	r.slot = s
	f.placeAt(r, bounds, leader)
}

// placeAtOffset places r at its Offset, unless it would overlap another label that has an Offset.
func (f *frameBuilder) placeAtOffset(r *request) {
	centre := r2.Add(r.centre, r2.Vec{X: r.Offset[0] * r.fontSize, Y: -r.Offset[1] * r.fontSize})
	bounds, leader := newCentredRect(centre, r.block.width/2, r.block.height/2), Segment{}
	if f.overlapsLabel(bounds) {
		return
	}
	if computeDistance(bounds, r.centre)-r.radius > maxPinnedGap*r.fontSize ||
		r.Role == scene.VertexLabel && f.isAmbiguous(bounds, &r.anchor, r.Item) {
		leader = r.computeLeader(bounds)
	}
	f.placeAt(r, bounds, leader)
}

func (f *frameBuilder) placeAt(r *request, bounds screen.Rect, leader Segment) {
	r.isPlaced, r.bounds, r.leader, r.obstacleID = true, bounds, leader, f.addLabel(bounds, leader)
}

func (f *frameBuilder) newPlacedLabel(r *request) PlacedLabel {
	alignment := 0.5
	switch {
	case r.Role == scene.DimensionLabel:
	case r.centre.X < r.bounds.Left:
		alignment = 0
	case r.centre.X > r.bounds.Right:
		alignment = 1
	}
	return PlacedLabel{
		Label: *r.Label, Index: r.index, Lines: r.block.lines, FontSize: r.fontSize, Bounds: r.bounds,
		CentreOffset: r2.Sub(computeCentre(r.bounds), r.centre),
		Alignment:    alignment, Leader: r.leader, OverlapsShapes: f.costs.sumCost(r.bounds) > 0,
	}
}
