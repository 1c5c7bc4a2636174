// Package corpus generates graphs for tests, and locates real-world graphs for optional tests. Their licences vary,
// so they are kept outside the repository, in ../shared/corpus, and a test that needs them skips when they are absent.
package corpus

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"grid3d/internal/gen"
	"grid3d/model"
)

// ListFiles returns the paths of the graph files of a collection such as "rome", sorted by name.
func ListFiles(t testing.TB, collection string) []string {
	t.Helper()
	dir := findCollectionDir(t, collection)
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	var paths []string
	for _, entry := range entries {
		if extension := filepath.Ext(entry.Name()); extension != ".tsv" && extension != ".td" {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths
}

// ReadExpected returns the expected results for a collection, by base file name and then by column heading.
func ReadExpected(t testing.TB, collection string) map[string]map[string]string {
	t.Helper()
	table, err := os.ReadFile(filepath.Join(findCollectionDir(t, collection), "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(string(table)), "\n")
	headings := strings.Split(lines[0], "\t")
	rows := map[string]map[string]string{}
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, cell := range strings.SplitN(line, "\t", len(headings)) {
			row[headings[i]] = cell
		}
		rows[row["file"]] = row
	}
	return rows
}

func findCollectionDir(t testing.TB, collection string) string {
	t.Helper()
	root, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for !pathExists(filepath.Join(root, "go.mod")) && root != filepath.Dir(root) {
		root = filepath.Dir(root)
	}
	dir := filepath.Join(root, "..", "shared", "corpus", collection)
	if !pathExists(dir) {
		t.Skipf("no corpus at %s", dir)
	}
	return dir
}

func pathExists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// FamilyGraph returns the graph of a spec such as "grid:5x5" or "gen:grid:5x5".
func FamilyGraph(t testing.TB, name string, seed uint64) *model.Graph {
	t.Helper()
	g, err := gen.Graph(gen.Prefix+strings.TrimPrefix(name, gen.Prefix), seed)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// ShuffledGraph is Family with the vertices and edges in a random order.
func ShuffledGraph(t testing.TB, name string, seed uint64) *model.Graph {
	t.Helper()
	return gen.Shuffle(FamilyGraph(t, name, seed), rand.New(rand.NewPCG(seed, 0)))
}
