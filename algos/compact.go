package algos

import (
	"math/big"
	"slices"
	"strconv"

	"grid3d/model"
)

// restoreAuthoredData gives compacted, in place, the data of original that compaction discards but that cannot be
// derived again: the view and, unless a construction made them, the guides, the empty tracks and ToScale.
func restoreAuthoredData(compacted, original *model.Drawing) {
	if original.View != nil {
		compacted.View = new(*original.View)
	}
	if original.Algorithm != "" {
		renumberTrackAnnotations(compacted, original)
		return
	}
	from, to := original.Box(), compacted.Box()
	compacted.ToScale, compacted.Guides = original.ToScale, slices.Clone(original.Guides)
	for i, guide := range compacted.Guides {
		compacted.Guides[i].Points = slices.Clone(guide.Points)
		for j, p := range guide.Points {
			compacted.Guides[i].Points[j] = rescalePoint(p, from, to)
		}
	}
	tracks := slices.Clone(original.Tracks)
	for t, track := range tracks {
		p := rescalePoint(model.Point{track.X, track.Y}, from, to)
		tracks[t].X, tracks[t].Y = p[model.X], p[model.Y]
	}
	for v := range original.Vertices {
		if t := original.Vertices[v].Track; t >= 0 && t < len(tracks) {
			tracks[t], compacted.Vertices[v].Track = compacted.Tracks[compacted.Vertices[v].Track], t
		}
	}
	compacted.Tracks = tracks
}

// renumberTrackAnnotations updates the annotations that name a track by index, after compaction removed empty tracks.
// Those of a removed track get an index beyond the last track, so they are kept and ignored.
func renumberTrackAnnotations(compacted, original *model.Drawing) {
	if len(compacted.Tracks) == len(original.Tracks) {
		return
	}
	newIndex := slices.Repeat([]int{model.None}, len(original.Tracks))
	for v := range original.Vertices {
		if t := original.Vertices[v].Track; t >= 0 && t < len(newIndex) {
			newIndex[t] = compacted.Vertices[v].Track
		}
	}
	newID, unusedIndex := map[string]string{}, len(compacted.Tracks)
	for t, index := range newIndex {
		if index == model.None {
			index, unusedIndex = unusedIndex, unusedIndex+1
		}
		newID[strconv.Itoa(t)] = strconv.Itoa(index)
	}
	for _, track := range original.Tracks {
		delete(newID, track.Name) // a name takes precedence over an index
	}
	for i, a := range compacted.Annotations {
		if id, ok := newID[a.ID]; ok && a.Kind == model.TrackElement {
			compacted.Annotations[i].ID = id
		}
	}
}

// rescalePoint applies to p the axis-wise affine map that takes the box from to the box to, and rounds to the grid.
func rescalePoint(p model.Point, from, to model.Box) model.Point {
	for axis := range p {
		offset := p[axis] - from.Min[axis]
		oldExtent, newExtent := from.Max[axis]-from.Min[axis], to.Max[axis]-to.Min[axis]
		if oldExtent != 0 && oldExtent != newExtent {
			scaled := new(big.Int).Mul(big.NewInt(offset), big.NewInt(newExtent))
			scaled.Add(scaled, big.NewInt(oldExtent/2)).Div(scaled, big.NewInt(oldExtent))
			if scaled.CmpAbs(big.NewInt(2*model.MaxCoordinate)) <= 0 {
				offset = scaled.Int64()
			}
		}
		p[axis] = min(max(to.Min[axis]+offset, -model.MaxCoordinate), model.MaxCoordinate)
	}
	return p
}
