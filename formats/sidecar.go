package formats

import (
	"context"

	"grid3d/formats/internal/dimacs"
	"grid3d/formats/internal/sidecar"
	"grid3d/formats/internal/source"
	"grid3d/internal/satoutput"
	"grid3d/model"
)

// ReadPoints reads one distinct grid point for each vertex of g. The file has lines of "id x y z", or of "x y z" in
// vertex order, separated by spaces or commas. It may also be a drawing, or a graph with coordinates. Only the options
// Encoding and Stdin apply.
func (o Options) ReadPoints(path string, g *model.Graph) ([]model.Point, error) {
	s, err := o.openSidecar(context.Background(), path)
	if err != nil {
		return nil, err
	}
	return sidecar.ReadPoints(s, g)
}

// ReadDecomposition reads a path decomposition of g from a PACE .td file, validates it, and returns its bags of vertex
// indices in path order. The file's vertex k is the one with the id k if the ids of g are 1 to n, and otherwise the kth
// vertex of g. A tree decomposition that is not a path is an error. Only the options Encoding and Stdin apply.
func (o Options) ReadDecomposition(path string, g *model.Graph) ([][]int, error) {
	s, err := o.openSidecar(context.Background(), path)
	if err != nil {
		return nil, err
	}
	return dimacs.ReadDecomposition(s, g)
}

// ReadTracks reads a track layout of g. The file has one track per line, with its ids from bottom to top, separated by
// spaces or commas; an id that contains either must be in double quotes. Each vertex must occur exactly once.
// X-crossings are not checked. Only the options Encoding and Stdin apply.
func (o Options) ReadTracks(path string, g *model.Graph) (model.TrackLayout, error) {
	s, err := o.openSidecar(context.Background(), path)
	if err != nil {
		return nil, err
	}
	return sidecar.ReadTracks(s, g)
}

// ReadConstraints reads constraints on the layouts of g, one on each line: "U before V", "U V on page N" or "V on track
// N". A constraint that applies to none of kinds is an error. Only the options Encoding and Stdin apply.
func (o Options) ReadConstraints(
	path string, g *model.Graph, kinds ...model.LayoutKind,
) (model.LayoutConstraints, error) {
	s, err := o.openSidecar(context.Background(), path)
	if err != nil {
		return model.LayoutConstraints{}, err
	}
	return sidecar.ReadConstraints(s, g, kinds)
}

// ReadSolution reads the output of a SAT solver, in the format of the SAT competition or of MiniSat, and returns the
// true literals. Only the options Encoding and Stdin apply.
func (o Options) ReadSolution(path string) (literals []int, satisfiable bool, err error) {
	s, err := o.openSidecar(context.Background(), path)
	if err != nil {
		return nil, false, err
	}
	answer, parseErr := satoutput.Parse(s.Lines(""))
	if parseErr != nil {
		s.Failf(max(parseErr.Position, source.NoOffset), "%s", parseErr.Cause)
	}
	if s.Err != nil {
		return nil, false, s.Err
	}
	return answer.Literals, answer.Satisfiable, nil
}

// openSidecar loads a file that accompanies a graph. The options that describe the graph file's format do not apply to
// it.
func (o Options) openSidecar(ctx context.Context, path string) (*source.Source, error) {
	s, err := openSource(ctx, path, Options{Encoding: o.Encoding, Stdin: o.Stdin})
	if err == nil && s.HasEntries() {
		s.Failf(source.NoOffset, "it contains several files or sheets; save the required one as a separate file")
		return nil, s.Err
	}
	return s, err
}
