package algos

import (
	"errors"
	"maps"
	"slices"
	"time"

	"grid3d/algos/internal/construct"
	"grid3d/algos/verify"
	"grid3d/model"
)

// Verified is a drawing with the verifier's report and its measures.
type Verified struct {
	Drawing  *model.Drawing
	Report   *verify.Report
	Measures verify.Measures
}

// Result is the output of a construction.
type Result struct {
	Verified                    // compacted, if Options.Compact was set
	Construction Construction   // the one that ran
	Original     *model.Drawing // before compaction; Drawing itself if there was none
	Promise      Promise        // holds for Original
	Objective    Objective
	Optimal      bool             // Objective meets its bound in a drawing without faults
	Facts        []Fact           // values for display, such as the width found; their wording may change
	Notes        []string         // messages for the user, such as a fallback taken or a solver that failed
	Ranges       map[string]Range // by key, for the integer options whose range depends on the graph
	Elapsed      time.Duration
	// Legibility is set by Compare, unless it would take too long to measure. Otherwise see verify.MeasureLegibility.
	Legibility *verify.Legibility

	allowedFaults construct.AllowedFaults
	buildLesson   func() []model.Step
	buildPlot     func() *model.Chart
}

// Promise is a construction's bound, evaluated for one graph. Its fields are:
//
//	Box   model.Size // bounds the drawing's size on each axis; all zero if no box is promised
//	Bends int        // bounds the number of bends on one edge
type Promise = construct.Promise

// Objective is the quantity that a construction minimises, by default the volume. Its fields are:
//
//	Name       string   // "volume", "tracks", "pages", "queues" or "layers"
//	Value      *big.Int
//	LowerBound int      // proved for every drawing of the construction's kind, under the given constraints
type Objective = construct.Objective

// Fact is a named value for display. Its fields are:
//
//	Name  string
//	Value string
type Fact = construct.Fact

// Range is the valid range of an integer option for one graph. Its fields are:
//
//	Min   int
//	Max   int
//	Value int // the value that was used
type Range = construct.Range

func newResult(entry construct.Entry, output *construct.Result, verified Verified) *Result {
	r := &Result{
		Verified: verified, Construction: newConstruction(entry), Original: output.Drawing,
		Promise: output.Promise, Facts: output.Facts, Notes: output.Notes,
		Ranges: map[string]Range{}, allowedFaults: entry.AllowedFaults, buildLesson: output.Lesson,
		buildPlot: output.Plot,
	}
	if r.Objective = output.Objective; r.Objective.Name == "" || r.Objective.Name == construct.VolumeObjective {
		r.Objective = Objective{
			Name: construct.VolumeObjective, Value: r.Measures.Volume,
			LowerBound: max(r.Objective.LowerBound, r.Measures.LowerBound),
		}
	}
	r.Optimal = r.Objective.IsOptimal() && r.Report.OK()
	maps.Copy(r.Ranges, output.Ranges)
	return r
}

// VolumeLowerBound returns the best proved bound on the volume of a drawing of this kind: that of Measures, unless the
// construction has proved a higher one.
func (r *Result) VolumeLowerBound() int {
	if r.Objective.Name == construct.VolumeObjective {
		return r.Objective.LowerBound
	}
	return r.Measures.LowerBound
}

// HasUnexpectedFaults reports whether the drawing has a fault that its construction does not allow, which is a bug.
func (r *Result) HasUnexpectedFaults() bool {
	switch r.allowedFaults {
	case construct.AnyFaults:
		return false
	case construct.EdgeCrossings:
		return slices.ContainsFunc(r.Report.Faults, func(f verify.Fault) bool { return f.Kind != verify.EdgeEdge })
	default:
		return !r.Report.OK()
	}
}

// Plot returns a small chart of the trade-off between the construction's options, or nil if it has none.
func (r *Result) Plot() *model.Chart {
	if r.buildPlot == nil {
		return nil
	}
	return r.buildPlot()
}

// ErrDoesNotApply is wrapped by the error of a construction that cannot draw the given graph.
var ErrDoesNotApply = construct.ErrDoesNotApply

// Refusal says why a construction cannot draw a graph: the graph is outside its class, or the cost would exceed its
// limit. *Refusal is an error whose message is Reason, and which wraps [ErrDoesNotApply]. Its fields are:
//
//	Reason      string // such as "not outerplanar: vertices 3 and 7 are joined by three paths"
//	Vertices    []int  // the vertex indices of the witness subgraph; may be empty
//	Edges       []int  // its edge indices; may be empty
//	Alternative string // the name of a construction that applies instead, or ""
type Refusal = construct.Refusal

// AsRefusal returns the refusal that err is or wraps, or nil.
func AsRefusal(err error) *Refusal {
	refusal, _ := errors.AsType[*Refusal](err)
	return refusal
}
