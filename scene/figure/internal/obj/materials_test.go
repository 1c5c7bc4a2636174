package obj_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"grid3d/model"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
)

func TestSaveReplacesOnlyOwnMaterials(t *testing.T) {
	released, fig := figuretest.ReadFile(t, "testdata/version1.mtl"), figuretest.NewFullFigure(t, model.StyleDark)
	for content, wantReplaced := range map[string]bool{
		released: true,
		strings.Replace(released, "Ns 300", "Ns 10", 1): false,
		released + "newmtl brass\n":                     false,
		"newmtl brass\nKd 0.8 0.6 0.1\n":                false,
	} {
		files := figure.Files(filepath.Join(t.TempDir(), "x.obj"))
		if err := os.WriteFile(files[1], []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		err := figure.Save(t.Context(), files[0], fig, figure.Options{})
		if replaced := figuretest.ReadFile(t, files[1]) != content; replaced != wantReplaced ||
			(err == nil) != replaced {
			t.Errorf("replaced = %t with error %v for\n%s", replaced, err, content)
		}
	}
}
