package formats_test

import (
	"bytes"
	"io"
	"reflect"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/model"
)

// newFullDrawing returns a drawing that sets every field of the version 1 fixtures.
func newFullDrawing() *model.Drawing {
	const maxCoordinate = model.MaxCoordinate
	return &model.Drawing{
		Algorithm: "pathwidth",
		Options:   map[string]string{"r": "2", "balance": "auto"},
		Vertices: []model.Vertex{
			{ID: "a", Label: "\"Å\" <&>\n\\ 图", At: model.Point{1, 1, maxCoordinate - 1}, Track: 0, Level: 3},
			{ID: "7", At: model.Point{2, -maxCoordinate, 2}, To: &model.Point{3, 4, 5}, Track: 1, Level: model.None},
			{ID: " c\t\"", At: model.Point{0, 0, 0}, Track: model.None, Level: 0},
		},
		Edges: []model.Route{
			{Edge: model.Edge{Source: 0, Target: 1}, Bends: []model.Point{{1, 2, 1}, {maxCoordinate, 0, -7}}, Class: 1},
			{
				Edge: model.Edge{Source: 1, Target: 2, Direction: model.Forward}, Ends: &[2]model.Point{{2, 0, 2}, {}},
				Class: model.None,
			},
			{Edge: model.Edge{Source: 2, Target: 1, Direction: model.Bidirectional}, Class: 0},
			{Edge: model.Edge{Source: 2, Target: 2}, Class: model.None},
		},
		Tracks:      []model.Track{{Name: "T_0", X: 1, Y: 1, Group: "even ingot"}, {X: 2, Y: -maxCoordinate}, {X: 9}},
		Classes:     []string{"queue 1", "jumping edges"},
		Guides:      []model.Guide{{Kind: model.GuideBox, Name: "R_A", Points: []model.Point{{}, {1, 2, 3}}}},
		Constraints: model.Constraints{Upward: true, FixedPoints: true},
		View: &model.View{
			Camera: model.Camera{
				Azimuth: 1.0 / 3, Elevation: -20, Zoom: 1.5, Target: [3]float64{1e-9, 0, -0.25}, Orthographic: true,
			},
			Style: model.StyleDark, ColourBy: model.ByLevel, TrueScale: true,
			Show: model.DisplayOptions{Labels: true, Legend: true},
		},
	}
}

func mustRead(t testing.TB, name, text string, opts formats.Options) *formats.Document {
	t.Helper()
	doc, err := formats.Read(strings.NewReader(text), name, opts)
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

func mustWrite(t testing.TB, write func(io.Writer, *model.Drawing) error, d *model.Drawing) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out, d); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestDrawingsRoundTrip(t *testing.T) {
	withoutTracks := model.NewDrawing(model.NewGraph(2, []model.Edge{{Target: 1}}), []model.Point{{}, {1, 2, 3}})
	withFaces := withoutTracks.Clone()
	withFaces.Constraints = model.Constraints{Convex: true, Symmetric: true, Visibility: true, Apex: "1"}
	withFaces.Faces = []model.Face{{"0", "1", `a "deleted" <one>`}}
	withFaces.Symmetries = []model.Symmetry{{
		Matrix: [3][3]int64{{0, -1, 0}, {1, 0, 0}, {0, 0, 1}}, Shift: model.Point{7},
	}}
	writers := []func(io.Writer, *model.Drawing) error{formats.WriteDrawing, formats.WriteGraphML, formats.WriteGML}
	for _, write := range writers {
		for _, d := range []*model.Drawing{newFullDrawing(), withoutTracks, withFaces} {
			text := mustWrite(t, write, d)
			doc := mustRead(t, "d", text, formats.Options{})
			if !reflect.DeepEqual(doc.Drawing, d) || !reflect.DeepEqual(doc.Points, d.Positions()) {
				t.Errorf("read %+v with notes %q from\n%s", doc.Drawing, doc.Notes, text)
			}
		}
		doc := mustRead(t, "d", mustWrite(t, write, &model.Drawing{}), formats.Options{})
		if doc.Drawing == nil || doc.Graph.Order() != 0 {
			t.Errorf("the empty drawing was read back as %+v", doc)
		}
	}
}

// The fixtures represent files saved by a release, so every later version must read them identically.
func TestVersion1FixturesRoundTrip(t *testing.T) {
	for _, name := range []string{"version1.json", "version1.graphml"} {
		got := mustRead(t, "d", readFixture(t, name), formats.Options{}).Drawing
		if !reflect.DeepEqual(got, newFullDrawing()) {
			t.Errorf("%s: read %+v", name, got)
		}
	}
	if got := mustWrite(t, formats.WriteDrawing, newFullDrawing()); got != readFixture(t, "version1.json") {
		t.Errorf("wrote\n%s", got)
	}
}

func TestReadAcceptsMinimalDrawing(t *testing.T) {
	doc := mustRead(t, "d", `{"edges": [{"source": 1, "target": "2", "bends": null, "weight": [{}]}, `+
		`{"source": 2, "target": 1}],
		"view": {"show": {"labels": true}, "camera": {"azimuth": 30}}, "guides": [{"kind": "sphere"}],
		"vertices": [{"id": 1, "at": [5.0, 1e2, 0]}, {"id": 2, "at": [5, 100, 1152921504606846975.0]}, `+
		`{"id": "c", "at": [0, 0, 0]}]}`, formats.Options{})
	d, view := doc.Drawing, model.DefaultView()
	view.Show.Labels, view.Camera = true, model.Camera{Azimuth: 30, Zoom: 1}
	if len(d.Edges) != 2 || doc.Graph.Size() != 1 || d.Vertices[1].At[model.Z] != model.MaxCoordinate-1 ||
		*d.View != view || d.Guides != nil {
		t.Errorf("read %+v", d)
	}
	if got := d.Layout(); len(got) > 0 {
		t.Errorf("a drawing without tracks got the tracks %v", got)
	}
}

func TestImportedDrawingHasNoTracks(t *testing.T) {
	doc := mustRead(t, "d.gml", `graph [ node [ id 1 graphics [ x 0 y 0 z 0 ] ] node [ id 2 graphics [ x 4 y 0 z 1 ] ]
		edge [ source 1 target 2 graphics [ Line [ point [ x 2 y 3 z 0 ] ] ] ] ]`, formats.Options{})
	if doc.Drawing == nil || len(doc.Drawing.Layout()) > 0 {
		t.Errorf("the drawing is %+v, want one without tracks", doc.Drawing)
	}
}

func TestReadRejectsInvalidDrawings(t *testing.T) {
	const valid = `{"version": 1, "view": {"style": "dark"}, "guides": [], "classes": ["q"],
		"vertices": [{"id": "a", "at": [1, 2, 3], "track": 0},
		{"id": "b", "at": [4, 5, 6]}],
		"edges": [{"source": "a", "target": "b", "class": 0}]}`
	for _, c := range []struct{ old, new, want string }{
		{"[4,", "[4.5,", "line 3: the coordinate 4.5 is not a whole number"},
		{"[4,", "[1152921504606846975.5,", "not a whole number"},
		{"[4,", "[1e-999999999,", "not a whole number"},
		{"[4,", "[1152921504606846977,", "line 3: the coordinate 1152921504606846977 is out of range"},
		{"[4,", "[-1e999999999,", "out of range"},
		{"[4,", `["4",`, "line 3: expected a number"},
		{"[4,", "[", "3 coordinates, not 2"},
		{`"id": "b"`, `"id": "a"`, `line 3: two vertices have the id "a"`},
		{`"id": "b",`, "", `line 3: a vertex has no "id"`},
		{`, "at": [1, 2, 3]`, "", `line 2: vertex "a" has no "at"`},
		{`"target": "b"`, `"target": "c"`, `line 4: edge 0 ends at "c"`},
		{`"target": "b",`, "", "needs both"},
		{`"track": 0`, `"track": 2000000000`, "line 2: there is no track 2000000000"},
		{`"track": 0`, `"track": 1e30`, "no track 1e30"},
		{`"track": 0`, `"track": -2`, "no track -2"},
		{`"class": 0`, `"class": 1`, "line 4: there is no class 1"},
		{`"class": 0`, `"ends": [[1, 2, 3]]`, "2 points, not 1"},
		{`"version": 1`, `"version": 2`, "use a newer grid3d"},
		{`"dark"`, `"neon"`, "give one of colour, greyscale, dark"},
		{`"guides": []`, `"guides": [{"kind": "box"}]`, "2 opposite corners"},
		{`"guides": []`, `"conventions": {"convex": true}, "faces": [{"corners": ["a"]}]`, `at least 3 "corners"`},
		{`"guides": []`, `"conventions": {"symmetric": true}, "symmetries": [{}]`, "94: a symmetry needs"},
		{`"edges"`, `"links2"`, `needs a list called "edges"`},
		{`"guides"`, `"edges"`, "given twice"},
		{"0}]}", "0}", "truncated"},
		{"0}]}", "0},]}", "line 4: expected a value"},
		{"0}]}", "0}]} {}", "the end of the file"},
	} {
		_, err := formats.Read(strings.NewReader(strings.Replace(valid, c.old, c.new, 1)), "d.json", formats.Options{})
		checkErrorContains(t, c.new, err, c.want)
	}
}

func TestChangedGraphMLDrawingOpensAsGraph(t *testing.T) {
	text := strings.Replace(mustWrite(t, formats.WriteGraphML, newFullDrawing()), `"x">1<`, `"x">1.5<`, 1)
	doc := mustRead(t, "d", text, formats.Options{})
	if doc.Drawing != nil || doc.Points != nil || doc.Graph.Order() != 3 ||
		!strings.Contains(doc.Notes[0], "only the graph") {
		t.Errorf("read %+v", doc)
	}
}
