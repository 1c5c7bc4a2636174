package intersect

import "context"

// SearchCells runs the cell search with the given leafSize, so that small inputs are split too.
func SearchCells(ctx context.Context, shapes Shapes, leafSize int, onPairs func([]Pair)) {
	(&search{ctx: ctx, leafSize: leafSize}).newSubsearch(shapes, onPairs).searchCells()
}

// SearchBundles runs the bundle search along axis regardless of its cost, and reports whether it was applicable.
func SearchBundles(ctx context.Context, shapes Shapes, axis int, onPairs func([]Pair)) bool {
	b := (&search{ctx: ctx, leafSize: 4}).newSubsearch(shapes, onPairs).newBundleSearch(shapes.bounds(), axis,
		len(shapes.Parts)+len(shapes.Sites))
	if b != nil {
		b.run()
	}
	return b != nil
}
