package algos_test

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"grid3d/algos"
	"grid3d/algos/verify"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/corpus"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

func isOffTrack(f verify.Fault) bool { return f.Kind == verify.OffTrack }

func TestConstructionsKeepVerticesOnTracks(t *testing.T) {
	for _, entry := range algos.Constructions() {
		if entry.IsSearch {
			continue // the conformance suite checks these with the oracle
		}
		example := entry.Examples[0]
		g, err := gen.Graph(example.Input, 1)
		if err != nil {
			t.Fatal(err)
		}
		result, err := algos.Run(t.Context(), entry.Name, g, algos.Options{Settings: example.Settings, Compact: true})
		if err != nil {
			t.Fatal(entry.Name, err)
		}
		steps, err := result.Lesson(t.Context())
		if err != nil {
			t.Fatal(entry.Name, err)
		}
		for _, step := range steps {
			if slices.ContainsFunc(step.Faults(), isOffTrack) {
				t.Errorf("%s: step %q has an off-track vertex", entry.Name, step.Title)
			}
		}
	}
}

func TestCompactKeepsVerticesOnTracks(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		d := oracle.RandomDrawing(rng, 8, 3, 6)
		d.TracksFromColumns()
		d = oracle.ScaleRandomly(rng, d)
		compacted, err := algos.Compact(t.Context(), d, algos.Options{})
		if err != nil || slices.ContainsFunc(oracle.FindFaults(compacted.Drawing), func(f oracle.Fault) bool {
			return f.Kind == oracle.OffTrack
		}) {
			t.Fatalf("Compact(%+v) returned %+v, %v", d, compacted.Drawing, err)
		}
	}
}

func TestCompactKeepsTrackAnnotations(t *testing.T) {
	for _, algorithm := range []string{"", "tracks"} {
		d := model.NewDrawing(model.NewGraph(2, []model.Edge{{Target: 1}}), []model.Point{{}, {8, 0, 0}})
		d.Algorithm, d.Tracks = algorithm, []model.Track{{X: 4}, {}, {X: 8}}
		d.Vertices[0].Track, d.Vertices[1].Track = 1, 2
		d.Annotations = model.Annotations{
			{ElementRef: d.ElementRef(model.TrackElement, 0), Hidden: true},
			{ElementRef: d.ElementRef(model.TrackElement, 2), Highlight: true},
		}
		compacted, err := algos.Compact(t.Context(), d, algos.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got := compacted.Drawing.ResolveAnnotations().Vertices
		if compacted.Measures.Volume.Int64() != 2 || got[0].Hidden || got[0].Highlight || !got[1].Highlight {
			t.Errorf("algorithm %q: got %+v", algorithm, compacted.Drawing)
		}
	}
}

func TestCompactionStopsAtTheBudget(t *testing.T) {
	g := corpus.FamilyGraph(t, "random:40:120", 1)
	computeVolume := func(options algos.Options) int64 {
		result, err := algos.Run(t.Context(), "modp", g, options)
		if err != nil || !result.Report.OK() {
			t.Fatalf("no valid drawing: %v", err)
		}
		return result.Measures.Volume.Int64()
	}
	original := computeVolume(algos.Options{})
	if got := computeVolume(algos.Options{Compact: true, Budget: 1}); got != original {
		t.Errorf("the volume is %d with an expired budget, want %d", got, original)
	}
	if got := computeVolume(algos.Options{Compact: true, Budget: time.Hour}); got >= original {
		t.Errorf("the volume is %d with an ample budget, want less than %d", got, original)
	}
}
