package compact

import (
	"cmp"
	"slices"

	"grid3d/internal/exact"
	"grid3d/model"
)

func projectXY(p model.Point) model.Point { return model.Point{p[model.X], p[model.Y]} }

// collectRods lists the vertices on each rod, from the bottom up. A track whose vertices have been moved apart by hand
// counts as several rods.
func collectRods(d *model.Drawing) (rods model.TrackLayout) {
	rodIndex := map[model.Point]int{}
	for i := range d.Vertices {
		v := &d.Vertices[i]
		if v.Track == model.None {
			continue
		}
		key := model.Point{v.At[model.X], v.At[model.Y], int64(v.Track)}
		if _, exists := rodIndex[key]; !exists {
			rodIndex[key], rods = len(rods), append(rods, nil)
		}
		rods[rodIndex[key]] = append(rods[rodIndex[key]], i)
	}
	for _, rod := range rods {
		sortByHeight(d, rod)
	}
	return rods
}

func sortByHeight(d *model.Drawing, vertices []int) {
	slices.SortFunc(vertices, func(u, v int) int {
		return cmp.Or(cmp.Compare(d.Vertices[u].At[model.Z], d.Vertices[v].At[model.Z]), u-v)
	})
}

// moveTracks moves each track of d, which is old after compaction, to the vertices that had its x and y in old.
func moveTracks(d, old *model.Drawing) {
	for i := range d.Vertices {
		v := &d.Vertices[i]
		if v.Track >= 0 && v.Track < len(d.Tracks) && old.Tracks[v.Track].Contains(old.Vertices[i].At) {
			d.Tracks[v.Track].X, d.Tracks[v.Track].Y = v.At[model.X], v.At[model.Y]
		}
	}
}

// updateTracksAndGuides makes the tracks and guides of d, a compacted copy of old, consistent with its positions. If no
// rod has moved, prisms and the faces between rods are resized to the new height. Otherwise empty tracks are removed,
// and a prism is kept if its rods still form one. All other guides and the view are removed.
func updateTracksAndGuides(d, old *model.Drawing) {
	d.View, d.Guides = nil, nil
	moved, used := false, make([]bool, len(d.Tracks))
	for i := range d.Vertices {
		if v := &d.Vertices[i]; v.Track >= 0 && v.Track < len(d.Tracks) {
			moved = moved || projectXY(v.At) != projectXY(old.Vertices[i].At)
			used[v.Track] = true
		}
	}
	box := d.Box()
	if moved {
		for _, guide := range old.Guides {
			if guide.Kind != model.GuidePrism {
				continue
			}
			if corners := findCrossSection(listMovedRods(d, old, guide)); corners != nil {
				d.Guides = append(d.Guides,
					model.NewPrismGuide(guide.Name, corners, box.Min[model.Z], box.Max[model.Z]))
			}
		}
		dropEmptyTracks(d, used)
		return
	}
	for _, guide := range old.Guides {
		if guide.Kind == model.GuidePrism {
			d.Guides = append(d.Guides,
				model.NewPrismGuide(guide.Name, guide.Points, box.Min[model.Z], box.Max[model.Z]))
		} else if rodPositions, ok := findStripRods(guide, d.Tracks); ok {
			bottom, top := model.Point{model.Z: box.Min[model.Z]}, model.Point{model.Z: box.Max[model.Z]}
			p, q := rodPositions[0], rodPositions[1]
			guide.Points = []model.Point{p.Add(bottom), q.Add(bottom), q.Add(top), p.Add(top)}
			d.Guides = append(d.Guides, guide)
		}
	}
}

// listMovedRods returns the distinct x and y in d of the vertices that are on the long edges of prism in old.
func listMovedRods(d, old *model.Drawing, prism model.Guide) (rods []model.Point) {
	for i := range d.Vertices {
		isOnRod := func(corner model.Point) bool { return projectXY(corner) == projectXY(old.Vertices[i].At) }
		if rod := projectXY(d.Vertices[i].At); slices.ContainsFunc(prism.Points, isOnRod) &&
			!slices.Contains(rods, rod) {
			rods = append(rods, rod)
		}
	}
	return rods
}

// findCrossSection returns rods in order round their convex hull, or nil if they are collinear or one is inside it.
func findCrossSection(rods []model.Point) (corners []model.Point) {
	hull := exact.ConvexHull(rods)
	if len(hull) < 3 {
		return nil
	}
	for i, from := range hull {
		to := hull[(i+1)%len(hull)]
		side := slices.DeleteFunc(slices.Clone(rods), func(p model.Point) bool {
			return p == to || !exact.OnSegment(p, from, to)
		})
		slices.SortFunc(side, func(p, q model.Point) int { return p.Compare(q) * to.Compare(from) })
		corners = append(corners, side...)
	}
	if len(corners) < len(rods) {
		return nil
	}
	return corners
}

// findStripRods returns the positions of the two rods that guide joins, if it is a face between two rods.
func findStripRods(guide model.Guide, tracks []model.Track) (rodPositions []model.Point, ok bool) {
	if guide.Kind != model.GuideFace || len(guide.Points) != 4 {
		return nil, false
	}
	for _, corner := range guide.Points {
		isAtCorner := func(t model.Track) bool { return projectXY(corner) == model.Point{t.X, t.Y} }
		if !slices.ContainsFunc(tracks, isAtCorner) {
			return nil, false
		}
		if !slices.Contains(rodPositions, projectXY(corner)) {
			rodPositions = append(rodPositions, projectXY(corner))
		}
	}
	return rodPositions, len(rodPositions) == 2
}

func dropEmptyTracks(d *model.Drawing, used []bool) {
	var kept []model.Track
	newIndex := make([]int, len(d.Tracks))
	for t, track := range d.Tracks {
		newIndex[t] = len(kept)
		if used[t] {
			kept = append(kept, track)
		}
	}
	for i := range d.Vertices {
		if v := &d.Vertices[i]; v.Track >= 0 && v.Track < len(newIndex) {
			v.Track = newIndex[v.Track]
		}
	}
	d.Tracks = kept
}
