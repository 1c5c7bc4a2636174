// Package tracklayout builds and transforms track layouts, without coordinates. The lemmas are those of Dujmović, Morin
// and Wood, "Path-Width and Three-Dimensional Straight-Line Grid Drawings of Graphs".
package tracklayout

import (
	"slices"

	"grid3d/model"
)

// SplitTracks implements Lemma 3: it splits every track into consecutive tracks of at most maxLength vertices, which
// creates no X-crossing and adds at most n/maxLength tracks. The result shares memory with layout.
func SplitTracks(layout model.TrackLayout, maxLength int) model.TrackLayout {
	var result model.TrackLayout
	for _, track := range layout {
		result = slices.AppendSeq(result, slices.Chunk(track, max(maxLength, 1)))
	}
	return result
}

// Balance splits the k tracks of layout into fewer than 2k, each of at most MeanTrackLength vertices.
func Balance(layout model.TrackLayout) model.TrackLayout {
	return SplitTracks(layout, MeanTrackLength(layout))
}

// MeanTrackLength returns n/k, rounded up, for a layout of n vertices on k tracks.
func MeanTrackLength(layout model.TrackLayout) int {
	n, k := 0, max(len(layout), 1)
	for _, track := range layout {
		n += len(track)
	}
	return (n + k - 1) / k
}

// Wrap implements Lemma 5: layer i is appended to track i mod trackCount. That creates no X-crossing if no edge spans
// more than (trackCount − 1)/2 layers.
func Wrap(layers model.TrackLayout, trackCount int) model.TrackLayout {
	layout := make(model.TrackLayout, min(trackCount, len(layers)))
	for i, layer := range layers {
		layout[i%trackCount] = append(layout[i%trackCount], layer...)
	}
	return layout
}
