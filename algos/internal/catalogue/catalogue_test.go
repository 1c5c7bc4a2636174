package catalogue_test

import (
	"errors"
	"testing"

	"grid3d/algos/internal/catalogue"
	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/formats"
	"grid3d/internal/testutil/corpus"
)

func TestConformance(t *testing.T) {
	for _, entry := range catalogue.All() {
		t.Run(entry.Name, func(t *testing.T) {
			t.Parallel()
			conformance.Run(t, entry)
		})
	}
}

// TestCorpus draws the North graphs with the upward constructions, and the Rome graphs with every other construction
// that applies and is not a search.
func TestCorpus(t *testing.T) {
	for _, collection := range []string{"rome", "north"} {
		t.Run(collection, func(t *testing.T) {
			for _, path := range corpus.ListFiles(t, collection) {
				document, err := formats.Open(path, formats.Options{})
				if err != nil {
					t.Fatal(err)
				}
				for _, entry := range catalogue.All() {
					if entry.Searches || (entry.Group == construct.GroupUpward) != (collection == "north") {
						continue
					}
					in := construct.Input{Graph: document.Graph, Seed: 1}
					result, err := conformance.Build(t.Context(), entry, in)
					_, refused := errors.AsType[*construct.Refusal](err)
					if refused && entry.Class != construct.AnyGraph && entry.Class != construct.DAGs {
						continue
					}
					if err == nil {
						err = conformance.CheckResult(entry, in, result)
					}
					if err != nil {
						t.Errorf("%s on %s: %v", entry.Name, path, err)
					}
				}
			}
		})
	}
}
