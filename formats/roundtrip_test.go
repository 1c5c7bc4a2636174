package formats_test

import (
	"fmt"
	"io"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/model"
)

var writersByExtension = map[string]func(io.Writer, *model.Drawing) error{
	".json": formats.WriteDrawing, ".graphml": formats.WriteGraphML, ".gml": formats.WriteGML,
}

// formatAllAttributes formats the attributes of g as "scope name:type[values]", with any reverse values after them.
func formatAllAttributes(g *model.Graph) string {
	var parts []string
	for scope, attributes := range [][]model.Attribute{g.Attributes(), g.EdgeAttributes(), g.GraphAttributes()} {
		for _, a := range attributes {
			text := fmt.Sprintf("%v %s:%v%v", model.AttributeScope(scope), a.Name, a.Type, a.Values)
			if a.ReverseValues != nil {
				text += fmt.Sprint(a.ReverseValues)
			}
			parts = append(parts, text)
		}
	}
	return strings.Join(parts, ", ")
}

func TestReadersKeepEdgeDataAndTypes(t *testing.T) {
	for text, want := range map[string]string{
		`<graphml><key id="w" for="edge" attr.name="weight" attr.type="double"><default>1</default></key>
		<key id="t" for="all" attr.name="t" attr.type="string"/><graph><data key="t">7</data>
		<edge source="a" target="b"><data key="w">2</data><data key="t">3</data></edge><edge source="b" target="a"/>
		<node id="a"/><node id="b"/></graph></graphml>`: "edge weight:real[2][1], edge t:text[3], graph t:text[7]",

		`<graphml><key id="g" for="edge" yfiles.type="edgegraphics"/><graph><node id="a"/><node id="b"/>
		<edge source="a" target="b"><data key="g"><PolyLineEdge><EdgeLabel>knows</EdgeLabel></PolyLineEdge></data>
		</edge></graph></graphml>`: "edge label:text[knows]",

		`graph [ name "n" node [ id 1 v "2" graphics [ x 0.5 y 2 ] ] node [ id 2 x "east" ]
		edge [ source 1 target 2 value 1 label "p" ] edge [ source 2 target 1 value 1.5 ] ]`: "vertex v:text[2], " +
			"vertex x:text[ east], vertex x_:real[0.5], vertex y:real[2], edge value:real[2.5], edge label:text[p], " +
			"edge multiplicity:integer[2], graph name:text[n]",

		`<gexf><graph><attributes class="edge"><attribute id="0" title="ok" type="boolean"><default>0</default>
		</attribute></attributes><nodes><node id="a"/><node id="b"/></nodes><edges>
		<edge source="a" target="b" type="mutual" weight="2"/></edges></graph></gexf>`: //
		"edge ok:boolean[false][false], edge weight:real[2][2]",

		`strict graph { rankdir=LR; label="A\nB"; edge [color=red]; a -- b [weight=1]; b -- a [weight=2, label=x] }`://
		"edge color:text[red], edge weight:integer[2], edge label:text[x], graph label:text[A B]",

		`(tlp "2.3" (nodes 0..2) (edge 4 0 1) (edge 9 1 2) (graph_attributes 0 (string "name" "1"))
		(property 0 double "cost" (default "0" "1") (edge 9 "3")))`: "edge cost:real[1 3], graph name:text[1]",

		"*Vertices 3\n*Arcs :1 \"likes\"\n1 2 0.5 c Red l \"a b\"\n2 3\n"://
		"edge weight:real[0.5], edge label:text[a b], edge relation:text[likes likes]",

		"nodedef>name,zip VARCHAR\na,1\nb,2\nedgedef>node1,node2,weight DOUBLE,color\na,b,3,red\n"://
		"vertex zip:text[1 2], edge weight:real[3], edge color:text[red]",

		"edgedef>node1,node2,color VARCHAR\na,b,'255,0,16'\n": "edge color:text[#ff0010]",

		"graph { a [p=9.5e+15]; b [p=-inf]; a -- b [weight = 1e-08] }"://
		"vertex p:real[9.5e+15 -inf], edge weight:real[1e-08]",

		"*Vertices 3\n*Arcs\n1 2 Inf code 007 w 2\n2 3 1 [1-5] l x\n"://
		"edge weight:real[Inf 1], edge code:text[007], edge label:text[ x]",

		"*Vertices 2\n*Matrix\n0 2\n3 0\n":  "edge weight:integer[2][3]",
		"*Vertices 2\n*Matrix\n0 2\n2 0\n":  "edge weight:integer[2]",
		"*Vertices 2\n*Matrix\n0 1\n1 0\n":  "",
		"p sp 2 1\na 1 2 9\n":               "edge weight:integer[9]",
		"p max 2 1\na 1 2 9\n":              "edge capacity:integer[9]",
		"% asym positive\n1 2 4 99\n":       "edge weight:integer[4], edge timestamp:integer[99]",
		"# a\nb 2\nc\n# b\nc 3\n":           "edge weight:integer[2  3]",
		"1 A\n2 B\n#\n1 2 is a\n":           "edge label:text[is a]",
		"3 2 11\n7 2 4\n8 1 4 3 5\n9 2 5\n": "vertex weight:integer[7 8 9], edge weight:integer[4 5]",

		"SECTION Graph\nNodes 2\nEdges 1\nE 1 2 5\nEND\n":                         "edge weight:integer[5]",
		"%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 1.5D+00\n":   "edge weight:real[1.5e+00]",
		"LEDA.GRAPH\nvoid\nint\n-1\n2\n|{}|\n|{}|\n2\n1 2 2 |{4}|\n2 1 1 |{6}|\n": "edge weight:integer[4][6]",
	} {
		if got := formatAllAttributes(mustRead(t, "input", text, formats.Options{}).Graph); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

// newTypedDrawing returns a drawing with edges of each direction, a loop, a repeated arc, and attributes of each type
// and scope under names that the formats reserve.
func newTypedDrawing() *model.Drawing {
	d := newFullDrawing()
	d.Vertices[0].Label, d.Vertices[1].Label = "Zoë 图", "Zoë 图"
	d.Edges[2].Bends = []model.Point{{7, 8, 9}, {1, 0, 1}}
	for _, name := range []string{
		"type", "label", "id", "source", "class", "bends", "undirected", "reverse_arc", "directed", "width", "w",
		"self",
		"größe (cm)", "2nd", "multiplicity", "grid3d", "grid3d-drawing", "node",
	} {
		a := model.Attribute{Name: name, Values: []string{"4"}, Type: model.IntegerAttribute}
		d.Attributes, d.EdgeAttributes = append(d.Attributes, a), append(d.EdgeAttributes, a)
		d.GraphAttributes = append(d.GraphAttributes, a)
	}
	d.EdgeAttributes = append(d.EdgeAttributes,
		model.Attribute{
			Name: "weight", Type: model.RealAttribute,
			Values: []string{"2.5", "", "0.00000001", "7.0"}, ReverseValues: []string{"", "", "-3.5"},
		},
		model.Attribute{Name: "color", Values: []string{"2.10", "NA", "é <&>"}},
		model.Attribute{Name: "ok", Type: model.BooleanAttribute, ReverseValues: []string{"", "", "false"}},
	)
	return d
}

func TestTypedAttributesRoundTrip(t *testing.T) {
	for extension, write := range writersByExtension {
		text, want := mustWrite(t, write, newTypedDrawing()), newTypedDrawing()
		doc := mustRead(t, "d", text, formats.Options{})
		if !reflect.DeepEqual(doc.Drawing, want) {
			t.Errorf("%s: read %+v with notes %q", extension, doc.Drawing, doc.Notes)
		}
		if g, _ := want.Graph(); formatAllAttributes(doc.Graph) != formatAllAttributes(g) {
			t.Errorf("%s: the graph has %s\nwant %s", extension, formatAllAttributes(doc.Graph), formatAllAttributes(g))
		}
	}
}

// drawFixture returns a drawing of the graph in the file name of testdata/roundtrip.
func drawFixture(t *testing.T, name string) *model.Drawing {
	return newColumnDrawing(mustRead(t, name, readFixture(t, filepath.Join("roundtrip", name)),
		formats.Options{}).Graph)
}

func TestFixturesKeepTypesThroughEachFormat(t *testing.T) {
	for name, want := range map[string]string{
		"codes-merged.json":             "vertex release:text[3.1 3.10 3.2 3.20]",
		"export-text-as-number.graphml": "vertex section:text[2.1 2.10 2.20]",
		"xy-dropped.graphml":            "vertex x:real[-3.1875 -3.25 -3.5], vertex y:real[55.9375 55.875 56.125]",
	} {
		for extension, write := range writersByExtension {
			doc := mustRead(t, "d", mustWrite(t, write, drawFixture(t, name)), formats.Options{})
			if got := formatAllAttributes(doc.Graph); got != want {
				t.Errorf("%s as %s: got %s, want %s", name, extension, got, want)
			}
		}
	}
}

func TestReleasedFilesOpenWholeAndCanBeRewritten(t *testing.T) {
	want := mustRead(t, "d", readFixture(t, "9ae98c8-attributes.json"), formats.Options{}).Drawing
	const wantValues = "[{zip [007 8]} {p [1e-08 0.5]} {n [3 -4]} {x [east]}]"
	for extension := range writersByExtension {
		text := readFixture(t, "9ae98c8-attributes"+extension)
		d := mustRead(t, "d", text, formats.Options{}).Drawing
		if formatValues(d.Attributes) != wantValues || !reflect.DeepEqual(d.Vertices, want.Vertices) ||
			!reflect.DeepEqual(d.Edges, want.Edges) || d.Edges[0].Direction != model.Bidirectional {
			t.Errorf("%s: read %+v", extension, d)
		}
		path := writeTempFile(t, "d"+extension, text)
		d.Edges[0].Bends = nil
		if err := formats.RewriteDrawing(t.Context(), path, d, formats.Options{}); err != nil {
			t.Errorf("%s: %v", extension, err)
		}
	}
	path := writeTempFile(t, "d.graphml", readFixture(t, "version1.graphml"))
	if err := formats.CheckRewrite(t.Context(), path, formats.Options{}); err != nil {
		t.Error(err)
	}
}

// Each fixture is the unedited output of the release in its name.
func TestReleasedViewsAnnotationsAndTracksOpenWhole(t *testing.T) {
	expectedAttributes := map[string]string{
		"43154c3-view": "",
		"9ae98c8-annotations": "vertex zip:text[007 8 9], vertex rel:text[3.10 3.1 4], vertex p:real[1e-08 0.5 2], " +
			"vertex cc:text[NA DE FR], vertex ok:boolean[true false], vertex n:integer[1 2 3]",
	}
	for _, name := range []string{
		"43154c3-view.json", "43154c3-view.graphml",
		"9ae98c8-annotations.json", "9ae98c8-annotations.graphml", "9ae98c8-annotations.gml",
	} {
		stem, _, _ := strings.Cut(name, ".")
		doc := mustRead(t, "d", readFixture(t, name), formats.Options{})
		if got := formatAllAttributes(doc.Graph); got != expectedAttributes[stem] {
			t.Errorf("%s: got the attributes %s", name, got)
		}
		d := doc.Drawing
		d.Attributes = nil
		saved := attributesPattern.ReplaceAllString(readFixture(t, stem+".json"), "")
		if got := mustWrite(t, formats.WriteDrawing, d); got != saved {
			t.Errorf("%s: got\n%s\nexpected\n%s", name, got, saved)
		}
		tracks, err := formats.Options{}.ReadTracks("testdata/9ae98c8.tracks", doc.Graph)
		if err != nil || fmt.Sprint(tracks) != "[[0] [1] [2 3]]" {
			t.Errorf("%s: got the tracks %v and the error %v", name, tracks, err)
		}
	}
}

// attributesPattern matches the attributes in a drawing file, whose notation depends on the release.
var attributesPattern = regexp.MustCompile(`  "attributes": \[.*\n|, "attributes": \{[^}]*\}`)
