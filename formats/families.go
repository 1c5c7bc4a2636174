package formats

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"grid3d/internal/budget"
	"grid3d/internal/gen"
)

// FamilyPrefix is the prefix of an input that names a [Family] and not a file.
const FamilyPrefix = "gen:"

// Family is a parameterised graph generator that [Open] accepts as an input, as in "gen:grid:5x5".
type Family struct {
	Name        string // such as "grid"
	Syntax      string // such as "gen:grid:AxB[xC]"
	Description string
	Parameters  []FamilyParameter // in argument order
}

// FamilyParameter is an integer parameter of a family. Min to Max is a suggested range, which gives graphs small enough
// to view: larger values are allowed, and some combinations within the ranges are invalid.
type FamilyParameter struct {
	Name              string
	Min, Default, Max int
}

// Input returns the input string for [Open] that generates the family's graph with the given arguments.
func (f Family) Input(arguments ...int) string {
	input, separator := FamilyPrefix+f.Name, ":"
	for _, argument := range arguments {
		input += separator + strconv.Itoa(argument)
		if strings.Contains(f.Syntax, "AxB") {
			separator = "x"
		}
	}
	return input
}

// Families returns all families, in the order of the help text.
func Families() []Family {
	var families []Family
	for _, f := range gen.Families() {
		family := Family{Name: f.Name, Syntax: f.Syntax(), Description: f.Description}
		for _, p := range f.Parameters {
			family.Parameters = append(family.Parameters, FamilyParameter{p.Name, p.Min, p.Default, p.Max})
		}
		families = append(families, family)
	}
	return families
}

// HasRange reports whether input is a family with a range as an argument, such as "gen:k-tree:10..3000:3". [Each]
// yields its graphs, and [Open] needs Options.GraphIndex to select one.
func HasRange(input string) bool { return gen.HasRange(input) }

func generateFamily(ctx context.Context, spec string, opts Options) (*Document, error) {
	if err := opts.validate(); err != nil {
		return nil, err
	}
	sequence, err := gen.ParseSequence(spec)
	switch {
	case err != nil:
		return nil, err
	case opts.GraphIndex > 1 && !HasRange(spec):
		return nil, fmt.Errorf("%s: --graph %d: a family is one graph; --seed gives another", spec, opts.GraphIndex)
	case opts.GraphIndex > sequence.Count || opts.GraphIndex == 0 && sequence.Count > 1:
		return nil, fmt.Errorf("%s: the range has the graphs 1 to %d; choose one with --graph N, or use "+
			"info, compare or draw --all", spec, sequence.Count)
	}
	return generateDocument(ctx, sequence.At(max(opts.GraphIndex, 1)-1), opts, sequence.Count)
}

func generateDocument(ctx context.Context, spec string, opts Options, graphCount int) (*Document, error) {
	g, err := gen.Generate(ctx, spec, opts.Seed, opts.CheckFamilySize)
	if err != nil {
		return nil, err
	}
	return &Document{Graph: g, Format: "gen", GraphCount: graphCount}, nil
}

func generateRecords(ctx context.Context, spec string, opts Options, yield func(Record) bool) error {
	sequence, err := gen.ParseSequence(spec)
	if err != nil {
		return err
	}
	for i := 0; i < sequence.Count && budget.Poll(ctx) == nil; i++ {
		r := Record{Number: i + 1, Family: sequence.At(i)}
		r.doc, r.Err = generateDocument(ctx, r.Family, opts, r.Number)
		if r.Err != nil && budget.Poll(ctx) != nil {
			break
		}
		if i == 0 && sequence.IsSampled && r.Err == nil {
			r.doc.Notes = []string{fmt.Sprintf(
				"the range is sampled at %d values; FIRST..LAST..1 gives every value", sequence.Count)}
		}
		if !yield(r) {
			return nil
		}
	}
	return budget.Poll(ctx)
}
