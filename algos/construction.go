package algos

import (
	"maps"
	"slices"

	"grid3d/algos/internal/catalogue"
	"grid3d/algos/internal/construct"
	"grid3d/model"
)

// Default is the name of the construction that the command line uses when none is requested.
const Default = "pathwidth"

// Construction describes one way to draw a graph.
type Construction struct {
	Name     string // the name to pass to Run
	Title    string
	Summary  string // the idea, in one sentence
	Group    string // its heading in a list
	Citation string
	Class    string // a description of the graph class that it accepts
	Bound    string // the promised box and bends as a formula, such as "2 × 2 × n"
	Options  []Option
	Examples []Example // at least one

	Featured     bool // it is one of the few main theorems, which a list should always show
	AllowsFaults bool // its drawings may have crossings
	IsSearch     bool // it respects Options.Budget, and returns its best drawing so far when it is cancelled
	UsesPoints   bool // it reads Options.Points
	UsesTracks   bool // it reads Options.Tracks
	UsesSeed     bool // its drawing depends on Options.Seed, if no points are given
	UsesPrevious bool // it reads Options.Previous, and so updates a drawing incrementally after an edit of the graph

	// LayoutKind is set if it can minimise the tracks or pages of such a layout, and reads Options.Constraints.
	LayoutKind model.LayoutKind
}

// Example is a representative input for a construction.
type Example struct {
	Title    string
	Input    string // a family that formats.Open reads, such as "gen:complete:6"
	Settings map[string]string
}

// OptionKind is the type of an option's values.
type OptionKind string

// The kinds of option.
const (
	SwitchOption  = OptionKind(construct.SwitchOption)  // "true" or "false"
	IntegerOption = OptionKind(construct.IntegerOption) // from Min to Max, or Auto if that is the default
	ChoiceOption  = OptionKind(construct.ChoiceOption)  // one of Choices
	TextOption    = OptionKind(construct.TextOption)
)

// Auto is the default of an integer option whose value the construction chooses.
const Auto = construct.Auto

// Option is one setting of a construction.
type Option struct {
	Key      string // in Options.Settings
	Title    string
	Help     string
	Values   string // a description of the accepted values
	Kind     OptionKind
	Default  string
	Choices  []string
	Min, Max int // a Max of 0 depends on the graph, and Result.Ranges gives it
}

// Names returns the names of the constructions.
func Names() (names []string) {
	for _, entry := range catalogue.All() {
		names = append(names, entry.Name)
	}
	return names
}

// Constructions returns the constructions, ordered by group.
func Constructions() (all []Construction) {
	for _, entry := range catalogue.All() {
		all = append(all, newConstruction(entry))
	}
	return all
}

// Find returns the construction with the given name.
func Find(name string) (Construction, error) {
	entry, err := catalogue.Find(name)
	return newConstruction(entry), err
}

// DefaultForPoints returns the name of the construction that the command line uses when it is given points.
func DefaultForPoints() string {
	return findFirstName(func(e construct.Entry) bool { return e.UsesPoints })
}

// DefaultForTracks returns the name of the construction that the command line uses when it is given a track layout.
func DefaultForTracks() string {
	return findFirstName(func(e construct.Entry) bool { return e.UsesTracks })
}

// DefaultForLayout returns the name of the construction that draws a layout of kind, which must be a constant of its
// type.
func DefaultForLayout(kind model.LayoutKind) string {
	return findFirstName(func(e construct.Entry) bool { return e.LayoutKind == kind })
}

func findFirstName(predicate func(construct.Entry) bool) string {
	all := catalogue.All()
	return all[slices.IndexFunc(all, predicate)].Name
}

// Resolve validates settings against the construction's options, and returns them with every default filled in.
func (c Construction) Resolve(settings map[string]string) (map[string]string, error) {
	entry, err := catalogue.Find(c.Name)
	if err != nil {
		return nil, err
	}
	return entry.ResolveSettings(settings)
}

// CheckSize returns a [*Refusal] if the construction, with settings, refuses every graph with that many vertices and at
// least that many edges. It allocates no graph. A graph that passes may still be refused by [Run].
func (c Construction) CheckSize(vertexCount, edgeCount int, settings map[string]string) error {
	entry, err := catalogue.Find(c.Name)
	if err != nil {
		return err
	}
	counts := construct.Counts{Order: vertexCount, Size: edgeCount}
	if counts.Settings, err = entry.ResolveSettings(settings); err != nil {
		return err
	}
	err = entry.CheckWithoutGraph(counts)
	if refusal := AsRefusal(err); refusal != nil {
		return refusal
	}
	return err
}

// newConstruction returns a deep copy of e's description, so that a caller cannot modify the catalogue.
func newConstruction(e construct.Entry) Construction {
	c := Construction{
		Name: e.Name, Title: e.Title, Summary: e.Summary, Group: string(e.Group), Citation: e.Citation,
		Class: string(e.Class), Bound: e.Bound,
		AllowsFaults: e.AllowedFaults != construct.NoFaults, IsSearch: e.Searches, UsesPoints: e.UsesPoints,
		UsesTracks: e.UsesTracks, UsesSeed: e.Searches || e.UsesPoints || e.AllowedFaults == construct.AnyFaults,
		UsesPrevious: e.UsesPrevious, Featured: e.Featured, LayoutKind: e.LayoutKind,
	}
	for _, o := range e.Options {
		c.Options = append(c.Options, Option{
			Key: o.Key, Title: o.Title, Help: o.Help, Values: o.DescribeValues(), Kind: OptionKind(o.Kind),
			Default: o.Default, Choices: slices.Clone(o.Choices), Min: o.Min, Max: o.Max,
		})
	}
	for _, example := range e.Examples {
		c.Examples = append(c.Examples, Example{example.Title, example.Input, maps.Clone(example.Settings)})
	}
	return c
}

const maxClassSuggestions = 3

// Suggestion is a construction recommended for a graph.
type Suggestion struct {
	Name   string // the name to pass to Run
	Reason string // such as "the most readable" or "made for forests"
}

// Suggest returns a few constructions for g, given the result of [Refusals] for it: the most readable, the smallest,
// and one for each of up to three of the narrowest classes that contain g. None of them refuses g.
func Suggest(g *model.Graph, refusals map[string]*Refusal) (suggestions []Suggestion) {
	if g.Order() == 0 {
		return nil
	}
	applicable := slices.DeleteFunc(catalogue.All(), func(e construct.Entry) bool { return refusals[e.Name] != nil })
	for _, reason := range []construct.SuggestionReason{construct.ReasonMostReadable, construct.ReasonSmallest} {
		if i := slices.IndexFunc(applicable, func(e construct.Entry) bool {
			return e.SuggestionReason == reason
		}); i >= 0 {
			suggestions = append(suggestions, Suggestion{applicable[i].Name, string(reason)})
		}
	}
	if g.Size() == 0 { // an edgeless graph is in nearly every class, and is representative of none
		return suggestions
	}
	var matchedClasses []construct.Class
	for _, class := range construct.NarrowestFirst() {
		i := slices.IndexFunc(applicable, func(e construct.Entry) bool { return e.Class == class && !e.Searches })
		if i >= 0 && len(matchedClasses) < maxClassSuggestions && !slices.Contains(matchedClasses, class.BaseClass()) {
			matchedClasses = append(matchedClasses, class)
			suggestions = append(suggestions, Suggestion{applicable[i].Name, "made for " + string(class)})
		}
	}
	return suggestions
}
