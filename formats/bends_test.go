package formats_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/model"
)

// buildGMLEdge and the builders below return a file with one edge, from (0, 0) to (8, 0).

func buildGMLEdge(edge string) string {
	return "graph [ node [ id 0 graphics [ x 0 y 0.0 w 4 h 2 ] ] node [ id 1 graphics [ x 8 y 0 w 4 h 2 ] ]\n" +
		"edge [ source 0 target 1 " + edge + " ] ]"
}

func buildGMLLine(style string, points ...string) string {
	return buildGMLEdge("graphics [ " + style + " Line [ point [ " + strings.Join(points, " ] point [ ") + " ] ] ]")
}

func buildYEdEdge(graphics string) string {
	return `<graphml xmlns:y="http://www.yworks.com/xml/graphml"><key id="d" yfiles.type="graphics"/><graph>
	<node id="a"><data key="d"><y:ShapeNode><y:Geometry x="-1.5" y="-1" width="3" height="2.0"/></y:ShapeNode></data>
	</node><node id="b"><data key="d"><y:Geometry x="6.0" y="-2" width="4" height="4"/></data></node>
	<edge source="a" target="b"><data key="d">` + graphics + `</data></edge></graph></graphml>`
}

func buildYFilesEdge(port, bends string) string {
	return `<graphml><key id="d" attr.name="NodeGeometry"/><graph>
	<node id="a"><data key="d"><y:RectD X="-2" Y="-2" Width="4" Height="4"/></data>
	<port name="p"><data key="e">` + port + `</data></port></node>
	<node id="b"><data key="d"><y:RectD X="6" Y="-2" Width="4" Height="4"/></data><port name="p"/></node>
	<edge source="a" target="b" sourceport="p" targetport="p"><data key="f">` + bends + `</data></edge>
	</graph></graphml>`
}

func buildGraphMLEdge(zKey, bends string) string {
	return `<graphml>` + zKey + `<graph><node id="a"><data key="x">0</data><data key="y">0</data></node>
	<node id="b"><data key="x">8</data><data key="y">0</data></node>
	<edge source="a" target="b"><data key="bends">` + bends + `</data></edge></graph></graphml>`
}

func buildJSONEdge(members string) string {
	return `{"nodes": [{"id": 0, "x": 0, "y": 0}, {"id": 1, "x": 8, "y": 0}],
	"edges": [{"source": 0, "target": 1, ` + members + `}]}`
}

func buildDOTEdge(attributes string) string {
	return "digraph { a -> b [" + attributes + `] a [pos="0,0"] b [pos="8,0"] }`
}

const twoBends = "[(1, 2, 0) (5, 2, 0)]"

var preservedBendCases = [][2]string{
	{buildGMLLine("", "x 1 y 2", "x 5 y 2"), twoBends},
	{buildGMLLine("", "x 0.0 y 0.0", "x 1 y 2", "x 1 y 2", "x 5e0 y 2.00", "x 8 y 0"), twoBends},
	{buildGMLLine("", "x 8 y 0", "x 5 y 2", "x 1 y 2", "x 0 y 0"), twoBends},
	{buildGMLLine("", "x 1 y 2 z 3"), "[(1, 2, 3)]"},
	{buildGMLEdge("edgeAnchor [ xSource 0.5 ySource 1.0 yTarget -1 ]"), "[(1, 1, 0) (8, -1, 0)]"},
	{buildYEdEdge(`<y:Path sx="0.0" sy="0.0"><y:Point x="1.0" y="2.0"/><y:Point x="5" y="2"/></y:Path>`), twoBends},
	{buildYEdEdge(`<y:Path sy="1" tx="-2" ty="1"><y:Point x="1" y="2"/></y:Path>`), "[(0, 1, 0) (1, 2, 0) (6, 1, 0)]"},
	{buildYFilesEdge("", `<x:List><y:Bend Location="1,2"/><y:Bend Location="5,2"/></x:List>`), twoBends},
	{buildYFilesEdge(`<y:FreeNodePortLocationModelParameter Ratio="0.75,1"/>`, `<y:Bend Location="5,2"/>`), twoBends},
	{buildYFilesEdge(`<x:Static Member="y:FreeNodePortLocationModel.NodeTopAnchored"/>`, ""), "[(0, -2, 0)]"},
	{buildGraphMLEdge("", "1 2 5 2 "), twoBends},
	{buildGraphMLEdge(`<key id="z" attr.type="long"/>`, "1 2 0 5 2 0"), twoBends},
	{buildJSONEdge(`"bends": [{"x": 1, "y": 2}, {"y": 2, "x": 5.0}]`), twoBends},
	{buildJSONEdge(`"points": [[0, 0], [1, 2], [5, 2, 0], [8, 0]]`), twoBends},
	{buildJSONEdge(`"attributes": {"source": "a book", "bends": [[1, 2], [5, 2]]}`), twoBends},
	{buildDOTEdge(`pos="0,0 0,0 1,2 1,2 2,2 4,2 5,2 5,2 8,0 8,0"`), twoBends},
	{buildDOTEdge(`pos="e,7.25,0.5 0.5,1 0.75,1.5 1,2 1,2 1,2 5,2 5,2 5,2 5.75,1.5 6.5,1"`), twoBends},
	{buildDOTEdge(`dir=back pos="0,0 0,0 1,2 1,2 2,2 4,2 5,2 5,2 8,0 8,0"`), "[(5, 2, 0) (1, 2, 0)]"},
}

func TestReadPreservesThirdPartyBends(t *testing.T) {
	for _, c := range preservedBendCases {
		doc := mustRead(t, "input", c[0], formats.Options{})
		if doc.Drawing == nil || doc.Lost != "" {
			t.Errorf("%s\nhas no drawing: %q", c[0], doc.Notes)
			continue
		}
		checkInvariants(t, doc)
		got := fmt.Sprint(doc.Drawing.Edges[0].Bends)
		if got != c[1] || !reflect.DeepEqual(doc.Points, []model.Point{{}, {8, 0, 0}}) {
			t.Errorf("%s\nhas the bends %s between %v, want %s", c[0], got, doc.Points, c[1])
		}
	}
}

func TestStraightEdgesGivePointsWithoutDrawing(t *testing.T) {
	for _, text := range []string{
		buildGMLLine(`type "spline"`, "x 0 y 0", "x 8 y 0"),
		buildYEdEdge(`<y:PolyLineEdge><y:Path sx="0.0" sy="0.0" tx="0.0" ty="0.0"/></y:PolyLineEdge>`),
		buildYFilesEdge(`<x:Static Member="y:FreeNodePortLocationModel.NodeCenterAnchored"/>`, ""),
		buildJSONEdge(`"bends": [], "points": 3`),
		buildDOTEdge(`pos="e,7.1,0.02 1.3,0.01 2.5,0.01 4.2,0.02 6.1,0.02"`),
	} {
		if doc := mustRead(t, "input", text, formats.Options{}); doc.Drawing != nil || doc.Points == nil ||
			doc.Notes != nil {
			t.Errorf("%s\ngave %+v", text, doc)
		}
	}
}

var lostBendCases = [][2]string{
	{
		buildGMLLine("", "x 1.5 y 2"),
		`from "0" to "1" on line 2 has a point whose coordinate "1.5" is not a whole number`,
	},
	{buildGMLLine("", "x 1"), "without both x and y"},
	{buildGMLLine(`type "bezier"`, "x 1 y 2"), "is a curve"},
	{buildGMLEdge("edgeAnchor [ xSource 0.3 ]"), `offset "0.6"`},
	{buildGMLEdge("edgeAnchor [ xSource 1e-999999999 ]"), "offset"},
	{strings.Replace(buildGMLLine("", "x 1 y 2"), "x 8", "x 8.5", 1), `vertex "1" is not on a grid point`},
	{strings.Replace(buildGMLLine("", "x 1 y 2"), "x 8", "", 1), `vertex "1" lacks an x`},
	{strings.Replace(buildGMLLine("", "x 1 y 2"), "x 8", "x 8 z 1", 1), "only some of the vertices have a z"},
	{strings.Replace(buildGMLLine("", "x 1 y 2"), "id 1", "id 1 isGroup 1", 1), "is a frame"},
	{strings.NewReplacer("x 8", "x 8 z 1", "x 0", "x 0 z 0").Replace(buildGMLLine("", "x 1 y 2")), "without z"},
	{buildYEdEdge(`<y:SplineEdge><y:Path><y:Point x="1" y="2"/></y:Path></y:SplineEdge>`), "is a curve"},
	{buildYEdEdge(`<y:ArcEdge><y:Arc height="3.0"/></y:ArcEdge>`), "is a curve"},
	{buildYEdEdge(`<y:Path sx="0.5"/>`), "port"},
	{buildYFilesEdge(`<y:SegmentRatioPortLocationModelParameter/>`, ""), "port"},
	{buildGraphMLEdge(`<key id="z" attr.type="double"/>`, "1 2 0 5 2 0"), "pairs or triples"},
	{buildGraphMLEdge("", "1 2 3"), "whole points"},
	{buildJSONEdge(`"bends": [[1, 2.5]]`), "not a whole number"},
	{buildJSONEdge(`"bends": [1, 2]`), "without both x and y"},
	{buildJSONEdge(`"bends": 2`), "not a list"},
	{buildDOTEdge(`pos="0,0 2,3 6,3 8,0"`), "is a curve"},
	{buildDOTEdge(`pos="0,0 0,0 1.5,2 1.5,2 1.5,2 8,0 8,0"`), "off the grid"},
	{buildDOTEdge(`pos="0,0 1,2 8,0"`), "not one spline"},
}

func TestReadReportsLostBends(t *testing.T) {
	changed := strings.Replace(mustWrite(t, formats.WriteGraphML, newFullDrawing()), "1 2 1 ", "1 2.5 1 ", 1)
	for _, c := range append(lostBendCases, [2]string{changed, "has been changed"}) {
		doc := mustRead(t, "input", c[0], formats.Options{})
		if doc.Drawing != nil || !strings.Contains(doc.Lost, c[1]) || !strings.Contains(doc.Notes[0], c[1]) {
			t.Errorf("%s\nlost %q, want %q", c[0], doc.Lost, c[1])
		}
	}
}

func TestCoincidentVerticesGiveDrawing(t *testing.T) {
	for text, want := range map[string]bool{
		strings.Replace(buildGMLLine("", "x 1 y 2"), "x 8", "x 0", 1): true,
		`graph { a [pos="1,1"] b [pos="1,1"] c [pos="2,1"] }`:         true,
		`graph { node [pos="0,0"] a -- b -- c }`:                      false, // default positions, not a layout
	} {
		if doc := mustRead(t, "input", text, formats.Options{}); (doc.Drawing != nil) != want || doc.Points != nil {
			t.Errorf("%s\ngave %+v", text, doc)
		}
	}
}

func TestGMLRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	fragments := []string{`\`, `"`, "&", "amp;", "#34;", " ", "\n", "]", "<html>", "é", "图", "\u0085", "1", "\x01"}
	generateString := func() (text string) {
		for range rng.IntN(5) {
			text += fragments[rng.IntN(len(fragments))]
		}
		return text
	}
	drawings := []*model.Drawing{newFullDrawing(), {}}
	for range 200 {
		d := newFullDrawing()
		d.Vertices[0].ID, d.Vertices[0].Label, d.Vertices[1].Label = generateString(), generateString(), "7"
		d.Attributes = []model.Attribute{{
			Name: generateString(), Values: []string{generateString(), "-" + generateString()},
		}}
		d.Edges[1].Bends = []model.Point{d.Edges[1].Ends[0], {}, {}}
		drawings = append(drawings, d)
	}
	for _, d := range drawings {
		text := mustWrite(t, formats.WriteGML, d)
		if doc := mustRead(t, "d", text, formats.Options{}); !reflect.DeepEqual(doc.Drawing, d) {
			t.Fatalf("read %+v with notes %q from\n%s", doc.Drawing, doc.Notes, text)
		}
	}
}

// Other tools drop unknown keys, so the standard keys alone must determine the geometry.
func TestGMLBendsDoNotDependOnPrivateKeys(t *testing.T) {
	d := newFullDrawing()
	text := strings.ReplaceAll(mustWrite(t, formats.WriteGML, d), "grid3d [", "unknown [")
	got := mustRead(t, "d", text, formats.Options{}).Drawing
	if got == nil || !reflect.DeepEqual(got.AppendPath(nil, 0), d.AppendPath(nil, 0)) ||
		got.Vertices[0].Label != d.Vertices[0].Label {
		t.Errorf("read %+v", got)
	}
}

// FuzzOtherToolsDrawings is seeded with inputs that have bends, which the other fuzz targets rarely generate.
func FuzzOtherToolsDrawings(f *testing.F) {
	for _, c := range append(preservedBendCases, lostBendCases...) {
		f.Add(c[0])
	}
	f.Add(mustWrite(f, formats.WriteGML, newAnnotatedDrawing()))
	f.Add(mustWrite(f, formats.WriteGraphML, newAnnotatedDrawing()))
	fuzzFormats(f, "")
}
