package formats_test

import (
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/model"
)

// formatValues formats the name and the values of each of attributes.
func formatValues(attributes []model.Attribute) string {
	columns := make([]string, len(attributes))
	for i, a := range attributes {
		columns[i] = fmt.Sprintf("{%s %v}", a.Name, a.Values)
	}
	return fmt.Sprint(columns)
}

func TestReadPreservesAttributes(t *testing.T) {
	for text, want := range map[string]string{
		`graph [ node [ id 1 label "a" Club "Hi" value 2.50 x 1 graphics [ fill "red" ] ] node [ id 2 value 7 ] ]`://
		"[{Club [Hi]} {value [2.50 7]} {x [1]}]",
		`<graphml><key id="c" for="node" attr.name="Club"><default>Hi</default></key><key id="r"/><key id="g"/>
		<key id="b"/><key id="w" for="edge" attr.name="w"><default>1</default></key><graph><node id="a"/>
		<node id="b"><data key="c">Officer</data><data key="r">9</data></node></graph></graphml>`: //
		"[{Club [Hi Officer]}]",
		`<gexf><graph><attributes class="node"><attribute id="0" title="frog"><default>true</default></attribute>
		</attributes><nodes><node id="a"><attvalues><attvalue for="0" value="false"/></attvalues></node>
		<node id="b"/></nodes></graph></gexf>`: "[{frog [false true]}]",
		`graph { a; node [group=g, shape=box]; b [weight=2, color=red]; c [group=""]; a -- b [len=2] }`://
		"[{group [ g]} {weight [ 2]}]",
		"*Network n\n*Vertices 2\n*Edges\n1 2\n*Partition club.clu\n*Vertices 2\n1\n2\n*Vector\n*Vertices 2\n.5\n3\n"://
		"[{club [1 2]} {vector [.5 3]}]",
		`{"nodes": [{"id": "a", "group": 1, "vx": 2, "tags": []}, {"data": {"id": "b", "old": true}}], "links": []}`://
		"[{group [1]} {old [ true]}]",
	} {
		if got := formatValues(mustRead(t, "input", text, formats.Options{}).Graph.Attributes()); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestReadLimitsAttributeCountAndSize(t *testing.T) {
	var attributeList, vertexList strings.Builder
	for i := range 300 {
		fmt.Fprintf(&attributeList, "k%d=1 ", i)
		fmt.Fprintf(&vertexList, "v%d ", i)
	}
	doc := mustRead(t, "input", "graph { a ["+attributeList.String()+" label=A] }", formats.Options{})
	if len(doc.Graph.Attributes()) != 64 || doc.Graph.Label(0) != "A" || len(doc.Notes) != 1 {
		t.Errorf("kept %d attributes, with notes %q", len(doc.Graph.Attributes()), doc.Notes)
	}
	text := "graph { node [small=1 big=" + strings.Repeat("x", 1<<18) + "] " + vertexList.String() + "}"
	doc = mustRead(t, "input", text, formats.Options{})
	if attributes := doc.Graph.Attributes(); len(attributes) != 1 || len(attributes[0].Values) != 300 ||
		len(doc.Notes) != 1 {
		t.Errorf("kept %d attributes, with notes %q", len(attributes), doc.Notes)
	}
}

// newAnnotatedDrawing extends newFullDrawing with the optional fields, which are written only when set.
func newAnnotatedDrawing() *model.Drawing {
	d := newFullDrawing()
	d.ToScale = true
	d.Attributes = []model.Attribute{
		{Name: "Club \"<1>\"", Values: []string{"", " Mr. Hi\n", "&amp;"}},
		{Name: "weight", Values: []string{"1.50", "2.0"}, Type: model.RealAttribute},
	}
	for _, name := range []string{"x", "X", "x_", "label", "name", "track", "id", "", "zip", "graphics"} {
		d.Attributes = append(d.Attributes, model.Attribute{Name: name, Values: []string{"007"}})
	}
	view := d.View
	view.BallSize, view.TubeSize, view.Stereo = 0.5, 2, true
	view.ColourAttribute, view.SizeAttribute = "weight", model.Degree
	view.EdgeColourAttribute, view.EdgeWidthAttribute = "kind", "flow"
	view.LegendTitles = [model.ChannelCount]string{"Weight", "Degree", `"Kind"`, "Flow"}
	view.Slab = model.Slab{Axis: model.Y, From: 0.25, To: 0.5}
	return d
}

func TestAttributesAndViewsRoundTrip(t *testing.T) {
	writers := []func(io.Writer, *model.Drawing) error{formats.WriteDrawing, formats.WriteGraphML, formats.WriteGML}
	for _, write := range writers {
		text, want := mustWrite(t, write, newAnnotatedDrawing()), newAnnotatedDrawing()
		doc := mustRead(t, "d", text, formats.Options{})
		if !reflect.DeepEqual(doc.Drawing, want) || !reflect.DeepEqual(doc.Graph.Attributes(), want.Attributes) {
			t.Errorf("read %+v with notes %q from\n%s", doc.Drawing, doc.Notes, text)
		}
	}
}
