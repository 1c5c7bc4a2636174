package formats_test

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/model"
)

func writeTempFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestRewriteKeepsUnknownKeysInEveryObject(t *testing.T) {
	const unknown = `"extra": [NaN, {"k": null}]`
	d := newFullDrawing()
	d.Annotations = model.Annotations{{ElementRef: d.ElementRef(model.EdgeElement, 0), Hidden: true}}
	d.Options = nil // every key of "options" is known
	d.View.Figure.Serif = true
	original := strings.ReplaceAll(mustWrite(t, formats.WriteDrawing, d), "{", "{"+unknown+", ")
	path := writeTempFile(t, "d.json", original)

	d.Vertices[0].At, d.Edges[0].Bends, d.Tracks[1].X = model.Point{1, 1, 5}, nil, 6
	d.View.Style, d.View.Figure.Serif = model.StyleInk, false
	d.Annotations = model.Annotations{{ElementRef: d.ElementRef(model.VertexElement, 1), Label: "x"}, d.Annotations[0]}
	if err := formats.RewriteDrawing(t.Context(), path, d, formats.Options{}); err != nil {
		t.Fatal(err)
	}
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	got := mustRead(t, path, string(content), formats.Options{}).Drawing
	if !reflect.DeepEqual(got, d) || strings.Count(string(content), unknown) != strings.Count(original, unknown) {
		t.Errorf("wrote\n%s", content)
	}
}

func TestCheckRewriteRejectsForeignContent(t *testing.T) {
	graphML, gml :=
		mustWrite(t, formats.WriteGraphML, newFullDrawing()), mustWrite(t, formats.WriteGML, newFullDrawing())
	for name, content := range map[string]string{
		"comment.graphml": strings.Replace(graphML, "</graphml>", "<!-- note --></graphml>", 1),
		"two.gml":         gml + gml,
		"gml.json":        gml,
		"graph.json":      `{"nodes": [{"id": 1}], "links": []}`,
	} {
		if formats.CheckRewrite(t.Context(), writeTempFile(t, name, content), formats.Options{}) == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}
