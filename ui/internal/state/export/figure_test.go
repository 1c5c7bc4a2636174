package export_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"grid3d/model"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/export"
	"grid3d/ui/internal/state/lesson"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/statetest"
)

func newFigureDialog(f *statetest.Fixture) *export.FigureDialog {
	sess := f.NewSession("gen:path:3")
	vp, camera, _ := f.NewViewport(sess.Store.Displayed())
	return export.NewFigureDialog(f.Changes, export.FigureDependencies{
		Tasks: f.Tasks, Notifier: f.Notifier, Dialogs: f.Dialogs,
		Writer:   dialog.NewFileWriter(f.Tasks, f.Notifier, f.Dialogs),
		Settings: f.Settings, Store: sess.Store, Viewport: vp, Camera: camera,
		Lesson: lesson.New(f.Changes, lesson.Dependencies{Camera: camera}),
	})
}

func TestFigureDialogValidatesAndExports(t *testing.T) {
	f, dir := statetest.New(t), t.TempDir()
	d := newFigureDialog(f)
	f.RunActions(func() { d.Open(".png") })
	f.Expect(d.Preview() != nil && d.Form().Path == "path-3-pathwidth.png", "a preview and a name")
	d.SetPath(filepath.Join(dir, "out.tex"))
	d.ToggleWholeLesson()
	f.Expect(d.Form().Extension() == ".pdf", "a whole lesson to need a PDF")
	d.SetExtension(".svg")
	d.SetSize("large")
	d.Export()
	f.Expect(!d.Form().WholeLesson && f.Notifier.Message().IsError && f.Dialogs.Top() == d, "an error")
	d.SetSize("")
	f.RunActions(d.Export)
	_, err := os.Stat(filepath.Join(dir, "out.svg"))
	f.Expect(err == nil && f.Dialogs.Top() == nil, "the figure")

	plot := &model.Chart{Scatter: true, Nodes: []model.ChartNode{{ChartMark: model.ChartMark{Label: "a point"}}}}
	f.RunActions(func() { d.OpenPlot(plot, "volume") })
	f.Expect(d.Preview() != nil && filepath.Base(d.Form().Path) == "path-3-volume.pdf", "a plot's preview and name")
	d.SetExtension(".obj")
	f.Expect(d.ErrorText() != "" && !slices.Contains(d.Extensions(), ".obj"), "no mesh of a plot")
	d.SetExtension(".svg")
	f.RunActions(d.Export)
	svg, _ := os.ReadFile(d.Form().Path)
	f.Expect(strings.Contains(string(svg), "a point"), "the plot")
	f.RunActions(func() { d.Open(".obj") })
	f.Expect(!d.IsPlot() && d.ErrorText() == "", "the drawing again")
}

func TestExportKeepsForeignMaterials(t *testing.T) {
	f, dir := statetest.New(t), t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "x.mtl"), []byte("newmtl brass\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	d := newFigureDialog(f)
	f.RunActions(func() { d.Open(".obj") })
	d.SetPath(filepath.Join(dir, "x.obj"))
	f.RunActions(d.Export)
	f.Expect(f.Notifier.Message().IsError && f.Dialogs.Top() == d, "an error, with the dialog still open")
	content, _ := os.ReadFile(filepath.Join(dir, "x.mtl"))
	f.Expect(string(content) == "newmtl brass\n", "unchanged materials")
}

func TestFigureDialogSurvivesFailedWriteAndPersistsOptions(t *testing.T) {
	f, dir := statetest.New(t), t.TempDir()
	d := newFigureDialog(f)
	f.RunActions(func() { d.Open(".png") })
	d.ToggleTransparent()
	f.RunActions(func() { d.SetSize("300x200") })
	d.SetPath(filepath.Join(dir, "missing", "out.png"))
	f.RunActions(d.Export)
	f.Expect(f.Dialogs.Top() == d && f.Notifier.Message().IsError, "an error, with the dialog still open")
	d.SetPath(filepath.Join(dir, "out.png"))
	f.RunActions(d.Export)
	f.Expect(f.Dialogs.Top() == nil, "the dialog to close after the write")

	data, _ := json.Marshal(f.Settings.Preferences())
	f.Settings = settings.New(f.Changes, settings.ParsePreferences(data))
	d = newFigureDialog(f)
	f.RunActions(func() { d.Open(".png") })
	f.Expect(d.Form().Transparent && d.Form().Size == "300x200", "the same options in the next run")
}
