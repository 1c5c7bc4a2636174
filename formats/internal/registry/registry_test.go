package registry

import (
	"strings"
	"testing"

	"grid3d/formats/internal/detect"
	"grid3d/formats/internal/source"
)

func TestFormatsHaveUniqueNamesAndExtensions(t *testing.T) {
	seen := map[string]bool{}
	for _, f := range formats {
		if f.Read == nil || f.Recognise == nil && f.Extensions == "" {
			t.Errorf("%s has no reader, or neither a recogniser nor an extension", f.Name)
		}
		keys := []string{"--format " + f.Name}
		for _, extension := range strings.Fields(f.Extensions) {
			keys = append(keys, "."+extension)
		}
		for _, key := range keys {
			if seen[key] || key != strings.ToLower(key) {
				t.Errorf("%s is registered twice, or is not in lower case", key)
			}
			seen[key] = true
		}
	}
}

func TestDetectionPrefersStrongerEvidence(t *testing.T) {
	for _, c := range []struct{ file, text, want string }{
		{"input", "[[" + strings.Repeat("?", 62), "graph6"}, // 28 vertices, although it starts like JSON
		{"input", "%%MatrixMarket\np edge 1 0\n", "matrixmarket"},
		{"input", `{"vertices": [], "edges": []}`, "drawing"},
		{"a.tgf", "graph {}", "dot"},
		{"a.adjlist", "1 2\n", "adjlist"},
		{"a.gml", "a b\n", "gml"},
		{"a.gml", "1 2\n", "edgelist"},
		{"a.csv", "0,1,0\n1,0,1\n0,1,0\n", "matrix"},
	} {
		s, err := source.Load(t.Context(), strings.NewReader(c.text), c.file, source.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := detect.SelectFormat(s, formats); got != c.want {
			t.Errorf("%q in %s is %s, want %s", c.text, c.file, got, c.want)
		}
	}
}
