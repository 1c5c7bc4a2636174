package formats_test

import (
	"bytes"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/model"
)

func newEdgelessGraph(ids ...string) *model.Graph {
	var b model.Builder
	for _, id := range ids {
		b.Vertex(id)
	}
	g, _ := b.Graph()
	return g
}

func parseTracks(text string, g *model.Graph) (model.TrackLayout, error) {
	return formats.Options{Stdin: strings.NewReader(text)}.ReadTracks("-", g)
}

func TestReadTracksAcceptsSyntaxVariants(t *testing.T) {
	g := newEdgelessGraph("a", "New York", "é", "#1")
	for _, text := range []string{
		"é a\n\"New York\" #1",
		"\ufeff# mine\r\né,a,,\r\n\r\n\"New York\",\"#1\" // last\r\n",
		"% mine\ré;\ta\r\"New York\", #1 # last",
		"é,a\nNew York ,#1",
		"e\u0301 a\n$\"New\\x20York\" #1\n",
	} {
		if got, err := parseTracks(text, g); !reflect.DeepEqual(got, model.TrackLayout{{2, 0}, {1, 3}}) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
}

func TestReadTracksReportsErrorLine(t *testing.T) {
	for text, want := range map[string]string{
		"a\n\nb x\nc":     `line 3: unknown id: the graph has no vertex with the id "x"`,
		"# c\na b\nc a":   `line 3: repeated id: "a" is on a track already, from line 2`,
		"a\nc\n# the end": `line 2: missing id: the layout ends here with 2 of 3 vertices, and "b" is on no track`,
		"a\n\"b c":        `line 2: the quote that begins`,
		"a\n$\"b c":       `line 2: the id that begins`,
	} {
		if _, err := parseTracks(text, newEdgelessGraph("a", "b", "c")); err == nil ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v", text, err)
		}
	}
}

func TestWriteTracksGroupsUnassignedVerticesByColumn(t *testing.T) {
	g, path := newEdgelessGraph("a", "b", "c", "d"), filepath.Join(t.TempDir(), "mine.tracks")
	d := model.NewDrawing(g, []model.Point{{0, 0, 5}, {9, 9, 1}, {0, 0, 2}, {9, 9, 0}})
	d.Vertices[1].Track, d.Vertices[3].Track = 2, 2
	if err := formats.SaveDrawing(path, d); err != nil {
		t.Fatal(err)
	}
	expected := model.TrackLayout{nil, nil, {3, 1}, {2, 0}}
	if got, err := (formats.Options{}).ReadTracks(path, g); !reflect.DeepEqual(got, expected) {
		t.Errorf("it reads back as %v, %v", got, err)
	}
	if _, err := formats.Open(path, formats.Options{}); err == nil || !strings.Contains(err.Error(), "--tracks") {
		t.Errorf("opened as a graph, it gives %v", err)
	}
}

// FuzzTracks checks that any text gives an error or a complete layout, and round-trips when used as an id.
func FuzzTracks(f *testing.F) {
	for _, seed := range []string{"a b\nc", `"a`, `$"`, "x\ny", "#", "//", `say "hi", then`, " ", "\xff", "a\u00a0b"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if layout, err := parseTracks(text, newEdgelessGraph("a", "b", "c")); err == nil {
			if track, _ := layout.Positions(3); min(track[0], track[1], track[2]) == model.None {
				t.Fatalf("%q gives %v", text, layout)
			}
		}
		g := newEdgelessGraph(text, text+"2")
		var file bytes.Buffer
		if err := formats.WriteTracks(&file, model.NewDrawing(g, []model.Point{{0, 0, 0}, {0, 0, 1}})); err != nil {
			t.Fatal(err)
		}
		if got, err := parseTracks(file.String(), g); !reflect.DeepEqual(got, model.TrackLayout{{0, 1}}) {
			t.Fatalf("%q reads back as %v, %v", file.String(), got, err)
		}
	})
}
