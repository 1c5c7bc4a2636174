// Package tracks holds the straight-line constructions that place the vertices of any graph on rods, one rod for each
// track of a track layout. The layout comes from a path decomposition, a layering, a tree decomposition, a star
// colouring, a SAT search or the user. It also holds the two moment-curve drawings that these generalise, and two
// baselines with crossings: rods without offsets, and a rounded force-directed layout.
package tracks

import "grid3d/algos/internal/construct"

const pathwidthCitation = `Dujmović, Morin and Wood, "Path-Width and Three-Dimensional Straight-Line Grid Drawings ` +
	`of Graphs", 2002`

// Entries returns the constructions of this family, except MinTracksEntries and UserLayoutEntries, which come later in
// the catalogue.
func Entries() []construct.Entry {
	return []construct.Entry{
		newPathwidthEntry(), newAspectEntry(), newWrapEntry(), newTreewidthEntry(), newStarEntry(),
		newDegenerateEntry(),
		newModpEntry(), newMomentEntry(), newNaiveEntry(), newSpringEntry(),
	}
}
