package algos

import (
	"grid3d/algos/internal/trackembed"
	"grid3d/model"
)

// PlaceTracks returns a copy of d, a straight-line drawing with every vertex on a track, whose tracks stand where the
// construction "tracks" puts them. It has a fault only if two edges form an X-crossing, or an edge skips a vertex of
// its track.
func PlaceTracks(d *model.Drawing) *model.Drawing {
	layout := d.Layout().WithoutEmptyTracks()
	rods := trackembed.NewLemma4Frame(len(layout)).Draw(model.NewGraph(len(d.Vertices), nil), layout)
	placed := d.Clone()
	placed.Tracks = rods.Tracks
	for v, vertex := range rods.Vertices {
		placed.Vertices[v].At, placed.Vertices[v].Track = vertex.At, vertex.Track
	}
	return placed
}
