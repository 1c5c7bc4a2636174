package obj_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"grid3d/model"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
)

func TestOBJIsWellFormed(t *testing.T) {
	fig := figuretest.NewFullFigure(t, model.StyleColour)
	files := figure.Files(figuretest.SaveTemp(t, "my figure.obj", fig, figure.Options{}))
	obj, materials := figuretest.ReadFile(t, files[0]), figuretest.ReadFile(t, files[1])
	counts := map[string]int{}
	for line := range strings.Lines(obj) {
		fields := strings.Fields(line)
		counts[fields[0]]++
		if fields[0] == "usemtl" && !strings.Contains(materials, "newmtl "+fields[1]+"\n") {
			t.Fatalf("%s is not defined", fields[1])
		}
		for _, field := range fields[1:] {
			var vertex, normal int
			_, _ = fmt.Sscanf(field, "%d//%d", &vertex, &normal)
			if fields[0] == "f" && (vertex < 1 || vertex > counts["v"] || normal > counts["vn"]) {
				t.Fatalf("%q refers to an undefined vertex or normal", line)
			}
		}
	}
	lines := []string{"o vertex_10\n", "o edge_5\n", "o bend_2\n", "o fault_0\n"}
	for _, want := range append(lines, figuretest.SpecialCharacterLabels...) {
		if !strings.Contains(obj, want) {
			t.Errorf("%q is missing", want)
		}
	}
}

func TestMaterialsFileNameNeedsNoQuoting(t *testing.T) {
	fig := figuretest.NewMinimalFigure(figuretest.NewRandomDrawing(1, 2, 1, 5), figuretest.FrontCamera())
	used := map[string]bool{}
	for _, name := range []string{"my fig.obj", "my_fig.obj", "my#fig.obj", "my\u00a0fig.obj", "Dujmović.obj"} {
		path := figuretest.SaveTemp(t, name, fig, figure.Options{})
		_, line, _ := strings.Cut(figuretest.ReadFile(t, path), "\nmtllib ")
		line, _, _ = strings.Cut(line, "\n")
		if len(strings.Fields(line)) != 1 || strings.Contains(line, "#") || used[line] ||
			line != filepath.Base(figure.Files(path)[1]) {
			t.Errorf("%s has mtllib %q", name, line)
		}
		used[line] = true
		if !strings.HasPrefix(figuretest.ReadFile(t, figuretest.SiblingPath(path, line)), "newmtl ") {
			t.Errorf("%s has no materials", line)
		}
	}
}
