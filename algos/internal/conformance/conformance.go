// Package conformance is the test suite shared by all constructions. It checks each against what its catalogue entry
// declares.
package conformance

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"testing"
	"time"
	"unicode/utf8"

	"grid3d/algos/internal/construct"
	"grid3d/internal/gen"
	"grid3d/model"
)

// searchTimeout keeps searches short. The drawing that a search returns at the timeout must be valid.
const searchTimeout = 20 * time.Millisecond

type suite struct {
	entry                    construct.Entry
	sampler                  classSampler
	sampleCount, maxVertices int // the number of random graphs, and their maximum order
}

// Run tests one construction.
func Run(t *testing.T, entry construct.Entry) {
	s := suite{entry: entry, sampler: samplers[entry.Class], sampleCount: 24, maxVertices: 30}
	if s.sampler.randomSpec == nil {
		t.Fatalf("no sampler for class %q", entry.Class)
	}
	if entry.Searches {
		s.sampleCount, s.maxVertices = 4, 10
	}
	t.Run("Entry", s.testMetadata)
	t.Run("Graphs", s.testGraphs)
	t.Run("Options", s.testOptions)
	t.Run("Examples", s.testExamples)
	t.Run("Compaction", s.testCompaction)
	t.Run("Determinism", s.testDeterminism)
	t.Run("Refusal", s.testRefusals)
	t.Run("Cancel", s.testCancellation)
}

func newRand(stream uint64) *rand.Rand { return rand.New(rand.NewPCG(2002, stream)) }

// Build resolves the settings and calls entry.CheckInput and then entry.Build, as the product does.
func Build(ctx context.Context, entry construct.Entry, in construct.Input) (*construct.Result, error) {
	var err error
	in.Settings, err = entry.ResolveSettings(in.Settings)
	if err != nil {
		return nil, err
	}
	if err := entry.CheckInput(ctx, in); err != nil {
		return nil, err
	}
	result, err := entry.Build(ctx, in)
	if err == nil && result != nil && result.Drawing != nil {
		result.AttachAttributes(in.Graph)
	}
	return result, err
}

func (s suite) newInput(g *model.Graph, settings construct.Settings, rng *rand.Rand) construct.Input {
	in := construct.Input{Graph: withAttributes(g), Settings: settings, Seed: rng.Uint64N(1000)}
	if s.entry.Searches || s.entry.LayoutKind != "" {
		in.Timeout = searchTimeout
	}
	if s.entry.UsesPoints && rng.IntN(4) > 0 {
		in.Points = generatePoints(g.Order(), rng)
	}
	return in
}

// buildAndCheck builds one input and checks the result and its lesson.
func (s suite) buildAndCheck(ctx context.Context, name string, in construct.Input) (*construct.Result, error) {
	result, err := Build(ctx, s.entry, in)
	if err == nil {
		err = errors.Join(CheckResult(s.entry, in, result), checkLesson(in.Graph, result))
	}
	if err != nil {
		return nil, fmt.Errorf("%s, settings %v, seed %d: %w\n%d vertices, edges %v, points %v",
			name, in.Settings, in.Seed, err, in.Graph.Order(), in.Graph.Edges(), in.Points)
	}
	return result, nil
}

func (s suite) testMetadata(t *testing.T) {
	e := s.entry
	if slices.Contains([]string{e.Name, e.Title, e.Summary, e.Citation, e.Bound}, "") || len(e.Examples) == 0 {
		t.Error("an entry needs a name, a title, a summary, a citation, a bound and an example")
	}
	if utf8.RuneCountInString(e.Title) > 26 || !slices.Contains(construct.Groups(), e.Group) {
		t.Errorf("the title %q is too long, or the group %q is unknown", e.Title, e.Group)
	}
	seenKeys := map[string]bool{}
	for _, o := range e.Options {
		if o.Key == "" || o.Title == "" || o.Help == "" || seenKeys[o.Key] {
			t.Errorf("option %q needs a unique key, a title and a help text", o.Key)
		}
		seenKeys[o.Key] = true
		number, err := strconv.Atoi(o.Default)
		defaultInRange := o.Default == construct.Auto ||
			err == nil && number >= o.Min && (o.Max == 0 || number <= o.Max)
		isEnumerated := o.Kind == construct.SwitchOption || o.Kind == construct.ChoiceOption
		if o.Kind == construct.IntegerOption && !defaultInRange ||
			isEnumerated && !slices.Contains(listTestValues(o, nil), o.Default) {
			t.Errorf("option %s takes %s, but its default is %q", o.Key, o.DescribeValues(), o.Default)
		}
	}
}

func (s suite) testGraphs(t *testing.T) {
	rng := newRand(1)
	samples := slices.Concat(s.sampler.trivialMembers(), s.sampler.generateFixedSamples(t, rng),
		s.sampler.generateRandomSamples(t, s.sampleCount, s.maxVertices, rng))
	if !s.entry.Searches {
		samples = append(samples, s.sampler.generateSample(t, s.sampler.randomSpec(90, rng), rng))
	}
	for _, sample := range samples {
		if _, err := s.buildAndCheck(t.Context(), sample.name, s.newInput(sample.graph, nil, rng)); err != nil {
			t.Fatal(err)
		}
	}
}

func (s suite) testExamples(t *testing.T) {
	for _, example := range s.entry.Examples {
		g, err := gen.Graph(example.Input, 1)
		if err != nil || example.Title == "" {
			t.Fatalf("example %q needs a title and a graph: %v", example.Title, err)
		}
		in := s.newInput(g, example.Settings, newRand(3))
		in.Points = nil
		if _, err := s.buildAndCheck(t.Context(), example.Input, in); err != nil {
			t.Error(err)
		}
	}
}

func (s suite) testCompaction(t *testing.T) {
	rng := newRand(7)
	samples := append(s.sampler.trivialMembers(), s.sampler.generateRandomSamples(t, 4, s.maxVertices*2/3, rng)...)
	for _, sample := range samples {
		in := s.newInput(sample.graph, nil, rng)
		result, err := Build(t.Context(), s.entry, in)
		if err == nil {
			err = checkCompaction(t.Context(), s.entry, in, result.Drawing)
		}
		if err != nil {
			t.Fatalf("%s: %v", sample.name, err)
		}
	}
}

func (s suite) testDeterminism(t *testing.T) {
	rng := newRand(4)
	samples := s.sampler.generateRandomSamples(t, 4, s.maxVertices, rng)
	if s.entry.Searches {
		samples = []sample{s.sampler.generateSample(t, s.sampler.randomSpec(7, rng), rng)}
	}
	for _, sample := range samples {
		in := s.newInput(sample.graph, nil, rng)
		in.Timeout = 0
		first, firstErr := Build(t.Context(), s.entry, in)
		second, secondErr := Build(t.Context(), s.entry, in)
		if err := errors.Join(firstErr, secondErr); err != nil {
			t.Fatalf("%s: %v", sample.name, err)
		}
		if !reflect.DeepEqual(first.Drawing, second.Drawing) || !slices.Equal(first.Notes, second.Notes) {
			t.Fatalf("%s: two runs differ", sample.name)
		}
	}
}

func (s suite) testRefusals(t *testing.T) {
	for _, sample := range s.sampler.nonMembers(t, newRand(8)) {
		s.checkRefusal(t, sample)
	}
}

func (s suite) checkRefusal(t *testing.T, nonMember sample) {
	g := nonMember.graph
	_, err := s.buildAndCheck(t.Context(), nonMember.name, s.newInput(g, nil, newRand(5)))
	if s.entry.Class == construct.AnyGraph {
		if err != nil {
			t.Fatal(err)
		}
		return
	}
	refusal, ok := errors.AsType[*construct.Refusal](err)
	if !ok {
		t.Fatalf("%s is outside the class and must be refused; the error is %v", nonMember.name, err)
	}
	if refusal.Reason == "" || !allInRange(refusal.Vertices, g.Order()) || !allInRange(refusal.Edges, g.Size()) {
		t.Errorf("refusal %+v has an empty reason or an index out of range", *refusal)
	}
}

// testCancellation cancels a construction before it starts, and a search also as soon as it has reported a drawing.
func (s suite) testCancellation(t *testing.T) {
	rng := newRand(6)
	cancelledCtx, cancel := context.WithCancel(t.Context())
	cancel()
	if !s.entry.Searches {
		in := s.newInput(s.sampler.generateSample(t, s.sampler.randomSpec(300, rng), rng).graph, nil, rng)
		if _, err := Build(cancelledCtx, s.entry, in); !errors.Is(err, context.Canceled) {
			t.Errorf("error with a cancelled context = %v, want context.Canceled", err)
		}
		return
	}
	family := "random:24:90"
	if s.entry.Class != construct.AnyGraph {
		family = s.sampler.randomSpec(24, rng)
	}
	sample := s.sampler.generateSample(t, family, rng)
	in := s.newInput(sample.graph, nil, rng)
	in.Timeout = time.Hour // a search that ignores ctx hangs the test
	if _, err := s.buildAndCheck(cancelledCtx, sample.name, in); err != nil && !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
	defer cancel()
	var best *model.Drawing
	in.OnProgress = func(p construct.Progress) {
		if p.Best != nil {
			best = p.Best
			cancel()
		}
	}
	if _, err := s.buildAndCheck(ctx, sample.name, in); err != nil {
		t.Fatal(err)
	}
	if best != nil {
		if err := checkDrawing(s.entry, in, best); err != nil {
			t.Errorf("Progress.Best: %v", err)
		}
	}
}

// listTestValues returns the values of o to test. For an integer option they are the two smallest, the middle and the
// largest of its range.
func listTestValues(o construct.Option, ranges map[string]construct.Range) []string {
	switch o.Kind {
	case construct.SwitchOption:
		return []string{"true", "false"}
	case construct.ChoiceOption:
		return o.Choices
	case construct.IntegerOption:
		minValue, maxValue := o.Min, o.Max
		if r, ok := ranges[o.Key]; ok {
			minValue, maxValue = r.Min, r.Max
		}
		maxValue = max(minValue, maxValue)
		second := min(minValue+1, maxValue)
		var numbers []string
		for _, number := range slices.Compact([]int{minValue, second, max(second, (minValue+maxValue)/2), maxValue}) {
			numbers = append(numbers, strconv.Itoa(number))
		}
		return numbers
	}
	return nil
}

// testOptions tests each value of each option alone, and then a random combination of all options. A setting may be
// refused for some graphs, but not for all.
func (s suite) testOptions(t *testing.T) {
	rng := newRand(2)
	samples := slices.Concat(s.sampler.generateRandomSamples(t, max(1, s.sampleCount/6), s.maxVertices*2/3, rng),
		s.sampler.generateFixedSamples(t, rng)[:2], s.sampler.trivialMembers())
	accepted := map[string]bool{}
	for _, sample := range samples {
		in := s.newInput(sample.graph, nil, rng)
		defaultResult, err := Build(t.Context(), s.entry, in)
		if err != nil {
			t.Fatalf("%s: %v", sample.name, err)
		}
		for _, in.Settings = range s.listSettings(defaultResult.Ranges, rng) {
			_, err := s.buildAndCheck(t.Context(), sample.name, in)
			if _, refused := errors.AsType[*construct.Refusal](err); err != nil && !refused {
				t.Fatal(err)
			}
			for key, value := range in.Settings {
				if _, hasRange := defaultResult.Ranges[key]; hasRange {
					value = "any number"
				}
				accepted[key+"="+value] = accepted[key+"="+value] || err == nil
			}
		}
	}
	for _, setting := range slices.Sorted(maps.Keys(accepted)) {
		if !accepted[setting] {
			t.Errorf("%s was refused for every graph", setting)
		}
	}
}

func (s suite) listSettings(ranges map[string]construct.Range, rng *rand.Rand) []construct.Settings {
	var list []construct.Settings
	combined := construct.Settings{}
	for _, o := range s.entry.Options {
		for i, value := range listTestValues(o, ranges) {
			if value != o.Default {
				list = append(list, construct.Settings{o.Key: value})
			}
			if rng.IntN(i+1) == 0 {
				combined[o.Key] = value
			}
		}
	}
	if len(combined) > 1 {
		list = append(list, combined)
	}
	return list
}
