// Package catalogue lists every construction.
package catalogue

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/construct/apex"
	"grid3d/algos/internal/construct/boxes"
	"grid3d/algos/internal/construct/colouring"
	"grid3d/algos/internal/construct/minvolume"
	"grid3d/algos/internal/construct/ortho"
	"grid3d/algos/internal/construct/orthosearch"
	"grid3d/algos/internal/construct/planar"
	"grid3d/algos/internal/construct/pointset"
	"grid3d/algos/internal/construct/polyhedron"
	"grid3d/algos/internal/construct/polyline"
	"grid3d/algos/internal/construct/prism"
	"grid3d/algos/internal/construct/rubberband"
	"grid3d/algos/internal/construct/stressgrid"
	"grid3d/algos/internal/construct/symmetric"
	"grid3d/algos/internal/construct/thickness"
	"grid3d/algos/internal/construct/tracks"
	"grid3d/algos/internal/construct/upward"
	"grid3d/algos/internal/construct/visibility"
	"grid3d/internal/english"
)

var allEntries = sync.OnceValue(func() []construct.Entry {
	all := slices.Concat(tracks.Entries(), colouring.Entries(), tracks.MinTracksEntries(), prism.Entries(),
		planar.Entries(), pointset.Entries(), polyline.Entries(), ortho.Entries(), boxes.Entries(),
		thickness.Entries(), upward.Entries())
	all = slices.Concat(all, minvolume.Entries(all), orthosearch.Entries(all), stressgrid.Entries(),
		tracks.UserLayoutEntries(),
		polyhedron.Entries(), symmetric.Entries(), visibility.Entries(), rubberband.Entries(), apex.Entries())
	groups := construct.Groups()
	slices.SortStableFunc(all, func(a, b construct.Entry) int {
		return cmp.Compare(slices.Index(groups, a.Group), slices.Index(groups, b.Group))
	})
	return all
})

// All returns the constructions, sorted by group.
func All() []construct.Entry { return slices.Clone(allEntries()) }

// Find returns the construction with the given name.
func Find(name string) (construct.Entry, error) {
	var names []string
	for _, entry := range allEntries() {
		if entry.Name == name {
			return entry, nil
		}
		names = append(names, entry.Name)
	}
	return construct.Entry{}, fmt.Errorf("no construction is called %q; %s",
		name, english.SuggestNames(name, names, "'grid3d algorithms' lists them all"))
}
