// Package construct defines a construction (Entry), its Input and its Result, and holds what constructions share:
// options, cost limits, the selection of the smallest candidate, and geometric helpers. Each subpackage is one family
// of constructions and exports them as catalogue entries; no other code names a construction.
package construct

import (
	"context"
	"fmt"
	"math/big"
	"strconv"
	"time"

	"grid3d/algos/internal/theory/layoutsat"
	"grid3d/model"
)

// Group is a heading in the list of constructions.
type Group string

// The groups.
const (
	GroupStraight   Group = "Any graph, straight"
	GroupPrisms     Group = "Prisms"
	GroupPlanar     Group = "Planar graphs"
	GroupPointSets  Group = "Given points"
	GroupBends      Group = "Bends"
	GroupOrthogonal Group = "Orthogonal and layered"
	GroupUpward     Group = "DAGs"
	GroupShapes     Group = "Shapes"
	GroupCrossings  Group = "Crossings allowed"
)

// Groups returns the groups in display order.
func Groups() []Group {
	return []Group{
		GroupStraight, GroupPrisms, GroupPlanar, GroupPointSets, GroupBends, GroupOrthogonal, GroupUpward, GroupShapes,
		GroupCrossings,
	}
}

// Class describes the set of graphs that a construction draws. The conformance suite samples from it.
type Class string

// The classes.
const (
	AnyGraph           Class = "any graph"
	Forests            Class = "forests"
	Outerplanar        Class = "outerplanar graphs"
	Planar             Class = "planar graphs"
	DirectedForests    Class = "directed forests"
	FlatSeriesParallel Class = "flat series-parallel graphs"
	MaxDegreeSix       Class = "graphs of maximum degree 6"
	DegreeSixForests   Class = "forests of maximum degree 6"
	DAGs               Class = "directed acyclic graphs"
	Polyhedral         Class = "3-connected planar graphs"
	FourConnected      Class = "4-connected graphs"
	ApexGraphs         Class = "graphs that are planar but for one vertex"
	VisibilityGraphs   Class = "planar graphs, complete bipartite graphs, and complete graphs to K_22"
)

// NarrowestFirst returns every class except AnyGraph, from the most specific to the least.
func NarrowestFirst() []Class {
	return []Class{
		DirectedForests, Forests, DegreeSixForests, DAGs, Outerplanar, FlatSeriesParallel, Polyhedral, Planar,
		ApexGraphs, FourConnected, VisibilityGraphs, MaxDegreeSix,
	}
}

// BaseClass returns the class of which c is a small extension, or "". A construction for c is not specialised for the
// graphs of the base class.
func (c Class) BaseClass() Class {
	if c == ApexGraphs || c == VisibilityGraphs {
		return Planar
	}
	return ""
}

// SuggestionReason is a reason to suggest a construction for any graph that it applies to.
type SuggestionReason string

// The suggestion reasons.
const (
	ReasonMostReadable SuggestionReason = "the most readable"
	ReasonSmallest     SuggestionReason = "the smallest"
)

// AllowedFaults specifies which kinds of fault a construction's drawing may contain.
type AllowedFaults uint8

// The values of AllowedFaults.
const (
	NoFaults      AllowedFaults = iota
	EdgeCrossings               // edge-edge faults only
	AnyFaults                   // vertices are still on distinct points
)

// Entry is one construction. The window, the command line, the docs table and the conformance suite all read it.
type Entry struct {
	Name     string // the argument of -a
	Title    string // at most 26 characters, to fit the window's list
	Summary  string // the method, in one sentence
	Group    Group
	Citation string // authors, "title", year, and the theorem
	Class    Class
	Bound    string // the promised box and bends as a formula, such as "2 × 2 × n"
	Options  []Option
	Examples []Example // for the gallery; the first is the construction's picture in the docs

	SuggestionReason SuggestionReason // "" if there is none
	// a main theorem of the path-width, prism and point-set papers; always visible in the list
	Featured bool

	AllowedFaults AllowedFaults
	Searches      bool // an anytime search: reports each best drawing, and returns the last if cancelled
	UsesPoints    bool // reads Input.Points
	UsesTracks    bool // reads Input.Tracks
	// LayoutKind is set if Build minimises the parts of such a layout, and reads Input.Constraints and Input.Solution.
	LayoutKind model.LayoutKind
	// UsesPrevious means that Build reads Input.Previous, and does not move any part that it drew there.
	UsesPrevious bool

	// CheckCounts, which may be nil, returns a *Refusal if the counts alone exceed a cost limit. If it refuses some
	// counts, it refuses them with more edges too.
	CheckCounts func(Counts) error
	// Check, which may be nil, runs after CheckCounts. It returns a *Refusal if the graph is outside Class or exceeds a
	// cost limit. It runs for every entry whenever a graph is opened, so it must be fast and allocate little.
	Check func(ctx context.Context, in Input) error
	// Build draws an input that CheckInput accepted. It returns ctx.Err() promptly when cancelled, unless Searches is
	// set. Vertices and edges keep their indices. Build is deterministic unless Input.Timeout is set.
	Build func(ctx context.Context, in Input) (*Result, error)
}

// Example is a gallery entry.
type Example struct {
	Title    string
	Input    string // a family, such as "gen:complete:6"
	Settings Settings
}

// Input holds the arguments of a construction.
type Input struct {
	Graph    *model.Graph
	Settings Settings // validated, with every default filled in
	Seed     uint64
	Timeout  time.Duration // if 0, a search has a fixed step limit and is reproducible

	Points        []model.Point // distinct, one for each vertex; or nil
	Decomposition [][]int       // the bags of a validated path decomposition; or nil

	Tracks      model.TrackLayout // contains each vertex once; or nil
	DrawCrossed bool              // draw Tracks even if the drawing has faults

	Constraints model.LayoutConstraints
	Solution    *model.OrderedLayout // a valid layout of Entry.LayoutKind, to draw instead of searching; or nil

	// Previous is a drawing of the graph before an edit, or nil. Its vertices are matched by id, and the endpoints of
	// its edges are valid indices.
	Previous *model.Drawing

	OnProgress func(Progress) // may be nil; may be called from any goroutine, but never concurrently
	// OnPreview may be nil. Build calls it through a Previewer, with intermediate drawings that may have faults.
	OnPreview func(*model.Drawing)
}

// WithTimeout returns a copy of ctx that ends after in.Timeout, unless that is 0.
func (in Input) WithTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	if in.Timeout <= 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, in.Timeout)
}

// SearchOptions returns the options of an exact search for a layout.
func (in Input) SearchOptions() layoutsat.Options {
	return layoutsat.Options{Constraints: in.Constraints, Reproducible: in.Timeout == 0}
}

// NameParameter returns name, qualified if there are constraints, under which it is not the graph's own parameter.
func (in Input) NameParameter(name string) string {
	if in.Constraints.IsEmpty() {
		return name
	}
	return name + " under the constraints"
}

// Progress is a status report from a long computation.
type Progress struct {
	Text     string
	Fraction float64        // from 0 to 1; 0 if unknown
	Best     *model.Drawing // a search's new best valid drawing, which it no longer modifies; or nil
}

// ReportProgress passes p to in.OnProgress, if that is not nil.
func (in Input) ReportProgress(p Progress) {
	if in.OnProgress != nil {
		in.OnProgress(p)
	}
}

// Objective is the quantity that a construction minimises.
type Objective struct {
	Name       string // VolumeObjective, "tracks", "pages", "queues" or "layers"
	Value      *big.Int
	LowerBound int // proved for every drawing of the construction's kind, under the input's constraints
}

// VolumeObjective is the name of an Objective that is the number of grid points in the box.
const VolumeObjective = "volume"

// NewCountObjective returns the objective of count tracks, pages, queues or layers.
func NewCountObjective(name string, count, lowerBound int) Objective {
	return Objective{name, big.NewInt(int64(count)), min(lowerBound, count)}
}

// IsOptimal reports whether Value meets LowerBound. It is false for the zero Objective.
func (o Objective) IsOptimal() bool {
	return o.Value != nil && o.Value.Cmp(big.NewInt(int64(o.LowerBound))) == 0
}

// Result is a drawing with its promise, facts and lesson.
type Result struct {
	Drawing   *model.Drawing
	Promise   Promise
	Objective Objective        // zero if the construction proves no bound
	Facts     []Fact           // values to display: the width found, the prime, "optimal"
	Notes     []string         // messages for the user, such as that a fallback was used
	Ranges    map[string]Range // by option key, for integer options whose range depends on the graph

	// Lesson replays the construction from its intermediate results, in at most MaxLessonSteps steps. The last step
	// shows Drawing. The steps are computed lazily, when Lesson is called.
	Lesson func() []model.Step
	// Plot, if not nil, builds a small chart to show beside the options.
	Plot func() *model.Chart
}

// AddNote appends note to r.Notes, unless it is "".
func (r *Result) AddNote(note string) {
	if note != "" {
		r.Notes = append(r.Notes, note)
	}
}

// Promise is the construction's bound, evaluated for one graph.
type Promise struct {
	Box   model.Size // an upper bound on each side of the drawing; all zero if no box is promised
	Bends int        // the maximum for one edge
}

// Fact is a named value that describes a result.
type Fact struct{ Name, Value string }

// NewIntFact returns a Fact with an integer value.
func NewIntFact(name string, value int) Fact { return Fact{Name: name, Value: strconv.Itoa(value)} }

// Range is the valid range of an integer option for one graph, and the value that was used.
type Range struct{ Min, Max, Value int }

// MaxLessonSteps limits the length of a lesson; on a large graph one step covers several operations.
const MaxLessonSteps = 40

// MaxGuidePoints limits the total number of points in the guides of a drawing.
const MaxGuidePoints = 5000

// Refusal is the error of a construction that does not apply to a graph.
type Refusal struct {
	Reason      string // lower case, short phrase first: "not outerplanar: vertices 3 and 7 are joined by three paths"
	Vertices    []int  // the witness: the part of the graph that causes the refusal
	Edges       []int
	Alternative string // the name of an alternative construction that applies, or ""
}

func (r *Refusal) Error() string { return r.Reason }

// NewNotApplicableError returns a Refusal with a formatted reason and no witness.
func NewNotApplicableError(format string, args ...any) *Refusal {
	return &Refusal{Reason: fmt.Sprintf(format, args...)}
}
