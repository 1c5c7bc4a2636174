package formats_test

import (
	"strings"
	"testing"

	"grid3d/formats"
)

func TestReadUnescapesLabels(t *testing.T) {
	const yFiles = `<graphml><key id="l" attr.name="NodeLabels"/><graph><node id="a"><data key="l">@</data></node>` +
		`</graph></graphml>`
	for template, labels := range map[string][][2]string{
		"graph G { a [@] }": {
			{`label="|x| < 3, y > 2"`, "|x| < 3, y > 2"},
			{`label="<0|1>"`, "<0|1>"},
			{`label="a&copy=1 &lt;&#233;&notit;"`, "a&copy=1 <é&notit;"},
			{`label="\N of \G\n$\alpha$ \\n"`, "a of G\n" + `$\alpha$ \n`},
			{`label="<p> one" shape=record`, "one"},
			{`shape=Mrecord] a [label="<p> a\|b|\<c\>"`, "a|b|<c>"},
			{`shape=record label="<0|1>"] a [shape=box`, "<0|1>"},
			{`label=<H<sub>2</sub>O<br/>ice>`, "H2O ice"},
		},
		"graph [ node [ id 0 @ ] node [ id 1 label \"b\" ] ]": {
			{`label "\\host\x"`, `\\host\x`},
			{`label "C:\"`, `C:\`},
			{`label "C:\\"`, `C:\\`},
			{`label "a \"b\" \\"`, `a "b" \`},
			{`label "<b>x</b>"`, "<b>x</b>"},
			{`label "<html><b>x</b>"`, "x"},
			{`label "&#34;&#22270;&quot; &amp;amp; R&D; &#150;"`, "\"图\" &amp; R&D; \u0096"},
			{`LabelGraphics [ text "shown" ]`, "shown"},
		},
		"*Vertices 2\n1 @\n": {
			{`"the \"old\" mill"`, `the "old" mill`},
			{`"a \" b \" c" 0.1 0.2`, `a " b " c`},
			{`"the "old" mill" 0.0 0.0 ellipse`, `the "old" mill`},
			{`"the ""old"" mill"`, `the "old" mill`},
			{`"&#34;R&amp;D&#34;"`, `"R&amp;D"`},
			{`"C:\" 0.1 0.2 ic "Red"`, `C:\`},
			{`"\\host\new"`, `\\host\new`},
		},
		yFiles: {
			{`<x:List><y:Label><y:Label.Text>Ash</y:Label.Text></y:Label></x:List>`, "Ash"},
			{`<y:Label Text=""/><y:Label Text="Elm &amp; Oak"/><y:Label Text="second"/>`, "Elm & Oak"},
			{`<y:Label><y:Text><![CDATA[<x>]]></y:Text></y:Label>`, "<x>"},
			{`<y:NodeLabel>&lt;html&gt;&lt;i&gt;Yew&lt;/i&gt;</y:NodeLabel>`, "Yew"},
		},
		`<graphml><key id="k" attr.name="Label"><default>none</default></key><graph><node id="a">@</node></graph>` +
			`</graphml>`: {{"", "none"}, {`<data key="k">&lt;html&gt;x</data>`, "<html>x"}},
	} {
		for _, c := range labels {
			text := strings.Replace(template, "@", c[0], 1)
			if got := mustRead(t, "input", text, formats.Options{}).Graph.Label(0); got != c[1] {
				t.Errorf("%s\ngave %q, want %q", text, got, c[1])
			}
		}
	}
}

func TestReadHandlesDirectionsScopesAndMissingIDs(t *testing.T) {
	const gmlNodes = "node [ id 1 ] node [ id 2 ] node [ id 3 ] "
	for _, want := range []readCase{
		{text: "digraph{a->b[dir=back] b->c->d[dir=none] d->a[dir=both]}", graph: "a b c d | b>a b-c c-d d<>a"},
		{text: `graph{{edge[dir=forward] a--b b--c[dir=""]} c--d}`, graph: "a b c d | a>b b-c c-d"},
		{text: "digraph{a->b[dir=up]}", graph: "a b | a>b", note: `ignored dir="up"`},
		{text: "graph{subgraph x{subgraph i{a b}} subgraph y{e--subgraph i{c}}}", graph: "a b e c | e-c"},
		{text: "graph{subgraph s{a} subgraph t{d--subgraph s{c}}}", graph: "a d c | d-c"},
		{text: "graph{{subgraph s{a}} {d--subgraph s{c}}}", graph: "a d c | d-c"},
		{text: "graph{subgraph t{subgraph s{a}} subgraph t{d--subgraph s{c}}}", graph: "a d c | d-a d-c"},
		{text: "graph{subgraph s{node[label=L] a} c subgraph s{b}}", graph: "a=L c b=L |"},
	} {
		want.format = "dot"
		want.check(t, "input")
	}
	for _, want := range []readCase{
		{text: "directed 1 edge [ source 1 target 2 ] edge [ source 2 target 3 directed 0 ]", graph: "1 2 3 | 1>2 2-3"},
		{text: "edge [ directed 1 source 1 target 2 ] edge [ source 2 target 3 ]", graph: "1 2 3 | 1>2 2-3"},
		{text: `edge [ source 1 target 2 ] directed "true"`, graph: "1 2 3 | 1>2"},
		{text: `edge [ source 1 target 2 graphics [ arrow "first" ] ]`, graph: "1 2 3 | 1-2", note: "arrowheads"},
		{text: "node [ ] node [ id 4 ] node [ ]", graph: "1 2 3 5 4 6 |"},
		{text: `node [ label "a" ] node [ label "a" ] node [ label "2" ]`, graph: "1 2 3 a 5=a 6=2 |"},
	} {
		want.text, want.format = "graph [ "+gmlNodes+want.text+" ]", "gml"
		want.check(t, "input")
	}
	for _, want := range []readCase{
		{text: "A small network\n\n*Vertices 2\n*Edges\n1 2\n", format: "pajek", graph: "1 2 | 1-2", note: "1 line"},
		{text: "*** 1 2 ***\nby me\n*Network n\n*Vertices 1\n", format: "pajek", graph: "1 |", note: "2 lines of text"},
		{
			text:   `{"directed": false, "links": [{"source": "a", "target": "b", "directed": true}]}`,
			format: "node-link", graph: "a b | a>b",
		},
		{
			text:   buildYEdEdge(`<y:Arrows source="standard" target="none"/>`),
			format: "graphml", graph: "a@[0 0 0] b@[8 0 0] | a>b", note: "arrowheads",
		},
	} {
		want.check(t, "input")
	}
}
