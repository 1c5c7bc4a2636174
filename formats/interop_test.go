package formats_test

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"grid3d/model"
)

// systemPython is the interpreter for which Debian installs NetworkX and igraph.
const systemPython = "/usr/bin/python3"

type interopCase struct {
	name                  string
	drawing               *model.Drawing
	vertexCount, arcCount int
	expression, want      string // for testdata/describe_graph.py
	hasInfinity           bool   // gml2gv has no notation for it
}

func listInteropCases(t *testing.T) []interopCase {
	fixture := func(name string, vertexCount, arcCount int, expression, want string) interopCase {
		return interopCase{
			name, drawFixture(t, name), vertexCount, arcCount, expression, want, name == "attribute-inf.gml",
		}
	}
	listValues := func(name string) string { return fmt.Sprintf("[v for _, v in g.nodes(data=%q)]", name) }
	return []interopCase{
		fixture("export-mutual-arcs.csv", 3, 4, "list(g.edges)",
			"[('ash', 'elm'), ('elm', 'ash'), ('elm', 'oak'), ('oak', 'ash')]"),
		fixture("export-number-as-text.json", 3, 2, listValues("p"), "[0.04, 1e-08, 0.5]"),
		fixture("export-text-as-number.graphml", 3, 2, listValues("section"), "['2.1', '2.10', '2.20']"),
		fixture("weights-dropped.csv", 3, 2, "[w for *_, w in g.edges(data='weight')], ig.es['weight']",
			"([2.5, 7.0], [2.5, 7.0])"),
		fixture("xy-dropped.graphml", 3, 2, "55.9375 in list(g.nodes['p'].values())", "True"),
		fixture("gml-graphviz.csv", 3, 2, "list(g)", "['ash', 'elm', 'oak']"),
		fixture("gml-same-label.json", 3, 2, "[label[:3] for label in ig.vs['label']]", "['Lee', 'Kim', 'Lee']"),
		fixture("graphml-mixed.csv", 4, 3, "g.is_directed(), ig.is_directed()", "(True, True)"),
		fixture("attribute-inf.gml", 4, 3, listValues("dist")+" + ig.vs['dist'][3:]", "[2.5, 9.5, 100.0, inf, inf]"),
		{
			name: "typed", drawing: newTypedDrawing(), vertexCount: 3, arcCount: 5,
			expression: "sorted(w for *_, w in g.edges(data='weight') if w), " +
				"sorted(c for *_, c in g.edges(data='color') if c)",
			want: `([-3.5, 1e-08, 2.5, 7.0], ['2.10', 'NA', '\xe9 <&>'])`,
		},
	}
}

func TestOutputOpensInNetworkXAndIgraph(t *testing.T) {
	if exec.Command(systemPython, "-c", "import networkx, igraph").Run() != nil {
		t.Skip("python3-networkx and python3-igraph are not installed")
	}
	for _, c := range listInteropCases(t) {
		for _, extension := range []string{".graphml", ".gml"} {
			t.Run(c.name+extension, func(t *testing.T) {
				t.Parallel()
				path := writeTempFile(t, "d"+extension, mustWrite(t, writersByExtension[extension], c.drawing))
				got, err := exec.Command(systemPython, "testdata/describe_graph.py", path,
					"g.order(), g.size()", "ig.vcount(), ig.ecount()", c.expression).CombinedOutput()
				want := strings.Repeat(fmt.Sprintf("(%d, %d)\n", c.vertexCount, c.arcCount), 2) + c.want + "\n"
				if err != nil || string(got) != want {
					t.Errorf("got %s, error %v, want %s", got, err, want)
				}
			})
		}
	}
}

func TestGMLOpensInGraphviz(t *testing.T) {
	if _, err := exec.LookPath("gml2gv"); err != nil {
		t.Skip("graphviz is not installed")
	}
	for _, c := range listInteropCases(t) {
		if c.hasInfinity {
			continue
		}
		path := writeTempFile(t, "d.gml", mustWrite(t, writersByExtension[".gml"], c.drawing))
		output, err := exec.Command("sh", "-c", `gml2gv "$0" | gc -ne`, path).Output()
		got, want := strings.Join(strings.Fields(string(output)), " "), fmt.Sprintf("%d %d ", c.vertexCount, c.arcCount)
		if err != nil || !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s, error %v, want %s", c.name, got, err, want)
		}
	}
}
