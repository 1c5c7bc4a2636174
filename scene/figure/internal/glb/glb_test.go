package glb_test

import (
	"encoding/binary"
	"encoding/json"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
)

// validatorScript prints the errors and warnings of the Khronos validator.
const validatorScript = `
const [validator, file] = process.argv.slice(1);
require(validator).validateBytes(new Uint8Array(require("fs").readFileSync(file))).then(report => {
	report.issues.messages.filter(m => m.severity < 2).forEach(m => console.log(m.code, m.pointer, m.message));
});`

func TestKhronosValidatorReportsNoIssues(t *testing.T) {
	validator, _ := filepath.Abs("../../../../bin/node_modules/gltf-validator")
	if _, err := os.Stat(validator); err != nil {
		t.Skip("gltf-validator is not installed: run make gltf-validator")
	}
	const limit = model.MaxCoordinate
	degenerate := figuretest.NewStraightDrawing([]model.Point{{0, 0, -limit}, {0, 0, limit}, {1, 0, limit}}, 0, 1, 1,
		0, 1, 2, 2, 2)
	degenerate.Constraints.Upward = true
	large := figuretest.NewRandomDrawing(1, 500, 5000, 100)
	large.Constraints.Upward = true
	for name, fig := range map[string]figure.Figure{
		"full":       figuretest.NewFullFigure(t, model.StyleColour),
		"empty":      figuretest.NewMinimalFigure(&model.Drawing{}, figuretest.FrontCamera()),
		"degenerate": figuretest.NewMinimalFigure(degenerate, figuretest.FrontCamera()),
		"merged":     figuretest.NewMinimalFigure(large, figuretest.FrontCamera()),
	} {
		path := figuretest.SaveTemp(t, "f.glb", fig, figure.Options{})
		if diagnostics := figuretest.RunInFileDir(t, path, "node", "-e", validatorScript, validator,
			path); diagnostics != "" {
			t.Errorf("%s: %s", name, diagnostics)
		}
	}
}

type node struct {
	Name               string
	Translation, Scale [3]float64
	Rotation           *[4]float64
}

// transformAxisPoint applies the node's transform to (0, y, 0) and returns the result in scene coordinates.
func (n node) transformAxisPoint(y float64) scene.Vec {
	p := scene.Vec{Y: y * n.Scale[1]}
	if q := n.Rotation; q != nil {
		p = r3.Rotation(quat.Number{Imag: q[0], Jmag: q[1], Kmag: q[2], Real: q[3]}).Rotate(p)
	}
	return scene.Vec{X: p.X + n.Translation[0], Y: -p.Z - n.Translation[2], Z: p.Y + n.Translation[1]}
}

func TestNamedNodesInstanceSharedMeshesWithYUp(t *testing.T) {
	d := figuretest.NewRandomDrawing(2, 100, 300, 4)
	fig := figuretest.NewMinimalFigure(d, figuretest.FrontCamera())
	content := []byte(figuretest.ReadFile(t, figuretest.SaveTemp(t, "f.glb", fig, figure.Options{})))
	var file struct{ Nodes []node }
	if err := json.Unmarshal(content[20:20+binary.LittleEndian.Uint32(content[12:])], &file); err != nil {
		t.Fatal(err)
	}
	if len(content) > 100_000 {
		t.Errorf("file size = %d bytes, want at most 100000", len(content))
	}
	nodesByName := map[string]node{}
	for _, n := range file.Nodes {
		nodesByName[n.Name] = n
	}
	checkPosition := func(kind string, item scene.Item, y float64, want scene.Vec) {
		if got := nodesByName[kind+strconv.Itoa(int(item.Index))].transformAxisPoint(y); r3.Norm(r3.Sub(got, want)) >
			1e-5 {
			t.Errorf("%s%d is at %v, not %v", kind, item.Index, got, want)
		}
	}
	for _, sphere := range fig.Scene.Balls {
		checkPosition("vertex_", sphere.Item, 0, sphere.Centre)
	}
	for _, tube := range fig.Scene.Tubes {
		if tube.From != tube.To {
			checkPosition("edge_", tube.Item, -1, tube.From)
			checkPosition("edge_", tube.Item, 1, tube.To)
		}
	}
}
