package formats_test

import (
	"fmt"
	"strings"
	"testing"

	"grid3d/formats"
)

const (
	path123  = "1 2 3 | 1-2 2-3"
	path012  = "0 1 2 | 0-1 1-2"
	arcs012  = "0 1 2 | 0>1 1>2"
	pathOfAB = "a b c | a-b b-c"
	arcsOfAB = "a b c | a>b b>c"
)

// plainTextCases cover the formats that consist only of numbers, identifiers and brackets.
var plainTextCases = []readCase{
	{text: "% a path\n3 2\n2\n% its middle\n1 3\n2\n", format: "metis", graph: path123},
	{text: "5 2\n\n3\n2 4\n3\n\n", format: "metis", graph: "1 2 3 4 5 | 2-3 3-4"},
	{text: "3 2 1\n2 7\n1 7 3 0.5\n2 0.5\n", format: "metis", graph: path123},
	{text: "3 2 010 2\n9 9 2\n9 9 1 3\n9 9 2\n", format: "metis", graph: path123},
	{text: "3 2 111\n4 5 2 6\n4 5 1 6 3 6\n4 5 2 6\n", format: "metis", graph: path123},
	{text: "3 2 100\n1 2\n2 1\n2 3\n3 2\n", format: "metis", graph: path123},
	{text: "3 5 100\n2\n1 3\n2 3\n", format: "metis", graph: path123, note: "dropped 1 loop"},
	{text: "3 2\n1\n0 2\n1\n", format: "metis", graph: path012, note: "from 0"},
	{text: "4 2\n2\n1 3\n2", format: "metis", graph: "1 2 3 4 | 1-2 2-3", note: "1 isolated vertex"},
	{text: "4 4\n2 4\n1 3\n2 4\n1 3\n", format: "metis", graph: "1 2 3 4 | 1-2 1-4 2-3 3-4", note: "edgelist"},

	{text: "1 0\n2 0\n7 0\n9 0\n#\n1 0 7 1\n2 0 2 7\n", format: "rome", graph: "1 2 7 9 | 7-1 2-7"},
	{text: "3 b,ac,b\n", format: "plantri", graph: pathOfAB},
	{text: "3 bc,ca,ab\n3 b,ac,b\n", format: "plantri", graph: pathOfAB, opts: secondGraph},
	{text: "% sym unweighted\n1 2\n2 3\n", format: "konect", graph: path123},
	{text: "% asym positive\n% 1 3 3\n2\t1\t5\t99\n", format: "konect", graph: "2 1 3 | 2>1", note: "1 isolated"},
	{text: "% bip unweighted\n% 2 1 2\n1 1\n1 2\n", format: "konect", graph: "r1 c1 c2 | r1-c1 r1-c2", note: "mode"},

	{text: "\nGraph 1, order 3.\n  0 : 1;\n  1 : 0\n  2;\n  2 : 1;\n", format: "nauty", graph: path012},
	{text: "3\n  1 : 2;\n  2 : 3;\n  3 : ;\n", format: "nauty", graph: "1 2 3 | 1>2 2>3"},
	{text: "Graph 1, order 3.\n0 1 0\n1 0 1\n0 1 0\n", format: "nauty", graph: path012},
	{text: "Graph 1, order 3.\n10\n1\n\f\nGraph 2, order 0.\n", format: "nauty", graph: path012, note: "first of 2"},
	{text: "Graph 7, order 4.\n4 2\n0 1  1 2\n", format: "nauty", graph: "0 1 2 3 | 0-1 1-2"},
	{text: "3 2\n0 1  1 2\n3 0\n\n", format: "nauty", graph: path012, note: "first of 2"},
	{text: "2\n01\n10\n3\n010\n101\n010\n", format: "nauty", graph: path012, opts: secondGraph},
	{text: "1: 2\n2: 1\n\n1: 2\n2: 1 3\n3: 2\n", format: "adjlist", graph: path123, opts: secondGraph},
	{text: "0 1 0\n1 0 1\n0 1 0\n\n0 1\n1 0\n", format: "matrix", graph: path123, note: "first of 2"},
	{text: "New York: Bath, Ely\nBath:\n", format: "adjlist", graph: "New York Bath Ely | New York>Bath New York>Ely"},
	{text: "0: [1]\n1: [0, 2]\n2: [1]\n", format: "adjlist", graph: path012},
	{text: "a b\nb a c\nc b\n", format: "adjlist", graph: pathOfAB},
	{text: "#x.py\n# GMT Mon Jan  1 00:00:00 2024\n# \na b\nb c\nc\n", format: "adjlist", graph: arcsOfAB},

	{text: "[(0, 1), (1, 2)]", format: "literal", graph: arcs012},
	{text: "(0, 1),\n(1, 2),\n", format: "literal", graph: arcs012},
	{text: "((0, 1), (1, 2))", format: "literal", graph: arcs012},
	{text: "edges = [(0, 1, None), (1, 2, None)]", format: "literal", graph: arcs012},
	{text: "[('a', 'b', {'w': [1]}), (u'b', \"c\", {})]", format: "literal", graph: arcsOfAB},
	{text: `[('O\'Neil', '\xe9')]`, format: "literal", graph: "O'Neil é | O'Neil>é"},
	{text: "(a, b)\n(b, c)\n", format: "literal", graph: arcsOfAB},
	{text: "EdgeView([(np.int64(0), 1), (1, 2)])", format: "literal", graph: path012},
	{text: "[(0, 1, 2.5), (1, 2, 1)]", format: "literal", graph: arcs012, note: "--columns"},
	{text: "[((0, 0), (0, 1))]", format: "literal", graph: "(0, 0) (0, 1) | (0, 0)>(0, 1)"},
	{text: "(0, 0) (0, 1) {}\n", format: "literal", graph: "(0, 0) (0, 1) | (0, 0)>(0, 1)"},
	{text: "{0: [1], 1: [0, 2], 2: [1]}", format: "literal", graph: path012},
	{text: "{'a': {'b': {'weight': 2}}, 'b': {'c': {}}}", format: "literal", graph: arcsOfAB},
	{text: "Graph({0: [1], 1: [2]})", format: "literal", graph: path012},
	{text: "Graph([[2, 1, 0], [(0, 1)]])", format: "literal", graph: "2 1 0 | 0-1"},
	{text: "{1 -> 2, 2 <-> 3}", format: "literal", graph: "1 2 3 | 1>2 2-3"},
	{text: `Out[4]= {1 \[UndirectedEdge] 2, UndirectedEdge[2, 3]}`, format: "literal", graph: path123},
	{text: `Graph[{c, b, a}, {DirectedEdge[a, b]}, ImageSize -> {9, 9}]`, format: "literal", graph: "c b a | a>b"},
	{text: "Graph[{a, b, c}, {Null, {{1, 2}, {2, 3}}}]", format: "literal", graph: pathOfAB},
	{text: "{{1, 2}, {2, 3}}", format: "literal", graph: path123},
	{text: "a->b\nb->c\n", format: "literal", graph: arcsOfAB},
	{text: `[["a","b"],["b","c"]]`, format: "literal", graph: arcsOfAB},
	{text: `{"a": ["b"], "b": ["a", "c"], "c": ["b"]}`, format: "literal", graph: pathOfAB},
	{text: `[{"from": "a", "to": "b"}, {"from": "b", "to": "c"}]`, format: "literal", graph: arcsOfAB},
	{text: `{"source": [0, 1], "target": [1, 2]}`, format: "literal", graph: arcs012},
	{text: "[[0,1,0],[1,0,1],[0,1,0]]", format: "literal", graph: path123},
	{text: "[[false,true],[false,false]]", format: "literal", graph: "1 2 | 1>2"},
	{text: "[0 1 0]\n[1 0 1]\n[0 1 0]\n", format: "literal", graph: path123},
	{text: "array([[0., 1., 0.],\n [1., 0., 1.],\n [0., 1., 0.]], dtype=float32)", format: "literal", graph: path123},
	{text: "[[1],[0,2],[1]]", format: "literal", graph: path012},
	{text: "[[0,1]]\n[[0,1],[1,2]]\n", format: "literal", graph: arcs012, opts: secondGraph},

	{text: "3 2\n0 1\n1 2\n", format: "edgelist", graph: arcs012, note: "--header no"},
	{text: "4 2\n1 2 9\n2 3 9\n", format: "edgelist", graph: "1 2 3 4 | 1>2 2>3", note: "counts"},
	{text: "4\n0 1\n1 2\n", format: "edgelist", graph: "0 1 2 3 | 0>1 1>2", note: "a count"},
	{text: "3\n2\n0 1\n1 2\n", format: "edgelist", graph: arcs012, note: "counts"},
	{text: "3,2\na,b\nb,c\n", format: "csv", graph: arcsOfAB, note: "counts"},
	{text: "2\na b\nb c\n", format: "edgelist", graph: arcsOfAB, note: "a count"},
	{text: "\"V1\" \"V2\"\n\"1\" 0 1\n\"2\" 1 2\n", format: "edgelist", graph: arcs012},
	{text: "from\tto\n1\ta\tb\n2\tb\tc\n", format: "tsv", graph: arcsOfAB},
	{text: "     [,1] [,2]\n[1,] \"a\"  \"b\" \n[2,] \"b\"  \"c\" \n", format: "edgelist", graph: arcsOfAB},
	{text: "  source target\n4      a      b\n9      b      c\n", format: "edgelist", graph: arcsOfAB},
	{text: "# A tibble: 2 × 2\n  from  to\n  <chr> <chr>\n1 a     b\n2 b     c\n", format: "edgelist", graph: arcsOfAB},
	{text: ",0,1\n0,a,b\n1,b,c\n", format: "csv", graph: arcsOfAB},
	{text: ",0,1\n0,0,1\n1,1,2\n", format: "csv", graph: arcs012},
	{text: "0,1\na,b\nb,c\n", format: "csv", graph: arcsOfAB, note: "--header no"},
	{text: "0,a,b\n1,b,c\n", format: "csv", graph: arcsOfAB, note: "columns 2 and 3"},
	{text: "| p | q |\n|---|---|\n| a | b |\n| b | c |\n", format: "csv", graph: arcsOfAB},
	{text: "gene1 gene2\na b\nb c\n", format: "edgelist", graph: arcsOfAB, note: "--header no"},
	{text: "u v\nw x\n", format: "edgelist", graph: "u v w x | u>v w>x"},
	{text: "a b 1\nb c 1\n", format: "edgelist", graph: arcsOfAB, note: "--columns"},
	{text: "b <- a\nb -> c\n", format: "edgelist", graph: arcsOfAB},
	{text: "from,to,directed\na,b,true\nb,c,false\n", format: "csv", graph: "a b c | a>b b-c"},
	{text: "from,to,value\na,b,1\nb,c,0\n", format: "csv", graph: arcsOfAB, note: "1 row with 0"},
	{text: "from;to\n#1;#2\n", format: "csv", graph: "#1 #2 | #1>#2", note: "like a comment"},
	{text: "#1,a\na,b\nb,c\n", format: "csv", graph: arcsOfAB, note: "line 1 was skipped"},
	{text: "#1 a\na b\nb c\n", format: "edgelist", graph: arcsOfAB, note: "line 1 was skipped"},

	{text: "#from to\n0 1\n#0 2\n1 2\n", format: "edgelist", graph: arcs012},
	{text: "a b\nc d\nd e\ne c\n", format: "edgelist", graph: "a b c d e | a>b c>d d>e e>c"},
	{text: "1 1 1\n2 2 1\n3 3 1\n1 2 1\n", format: "edgelist", graph: "1 2 3 | 1>2", note: "3 loops"},
	{text: "0 1 0\n1 2 0\n2 0 0\n2 3 0\n", format: "edgelist", graph: "0 1 2 3 | 0>1 1>2 2>0 2>3", note: "--columns"},
	{text: "# A path\n\n## Edges\n\n0 1\n1 2\n", format: "edgelist", graph: arcs012},
	{text: " 1:\n 2: 3\n 3: 2\n", format: "adjlist", graph: "1 2 3 | 2-3"},
	{text: "GO:1 GO:2\n", format: "edgelist", graph: "GO:1 GO:2 | GO:1>GO:2"},
	{text: "[a] f(x)\n", format: "edgelist", graph: "[a] f(x) | [a]>f(x)"},
	{text: "import os\nimport sys\n", format: "edgelist", graph: "import os sys | import>os import>sys"},

	{text: "\"V1\" \"V2\" \"V3\"\n\"1\" 0 2 0\n\"2\" 2 0 3\n\"3\" 0 3 0\n", format: "matrix", graph: path123},
	{text: "     [,1] [,2] [,3]\n[1,]    0    1    0\n[2,]    1    0    1\n[3,]    0    1    0\n", format: "matrix",
		graph: path123},
	{text: "  a b\na 0 1\nb 1 0\nc 0 1\n  c\na 0\nb 1\nc 0\n", format: "matrix", graph: pathOfAB},
	{text: "3 x 3 sparse Matrix of class \"dgCMatrix\"\n  a b c\na . 1 .\nb 1 . 1\nc . 1 .\n", format: "matrix",
		graph: pathOfAB, note: "skipped 1 row"},
	{text: ",a.b,X2,c\na b,0,1,0\n2,1,0,0\nc,0,0,0\n", format: "matrix", graph: "a b 2 c | a b-2"},
	{text: ",a,b,c\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", format: "matrix", graph: pathOfAB, note: "only numbered"},
	{text: "FALSE TRUE\nTRUE FALSE\n", format: "matrix", graph: "1 2 | 1-2"},
	{text: "1 0 1 0\n2 1 0 1\n3 0 1 0\n", format: "matrix", graph: path123},
	{text: "3 3\n0 1 0\n1 0 1\n0 1 0\n", format: "matrix", graph: path123, note: "skipped 1 row"},
	{text: ",p,q,r\na,1,0,0\nb,0,0,1\n", format: "matrix", graph: "p q r a b | a>p b>r", note: "bipartite"},
}

func TestReadDetectsPlainTextFormats(t *testing.T) {
	for _, want := range plainTextCases {
		want.check(t, "input")
	}
}

func TestReadRejectsMalformedPlainTextFormats(t *testing.T) {
	for text, want := range map[string]string{
		"6 9\n2 3 4\n1 3 5\n1 2 6\n1 5 6\n":                "declares 6 vertices",
		"6 9\n2 3 4\n1 3 5\n1 2 6\n1 5 6\n2 4 6\n3 4\n":    "line 6: vertex 5 lists 6, but 6 does not list 5",
		"6 10\n2 3 4\n1 3 5\n1 2 6\n1 5 6\n2 4 6\n3 4 5\n": "declares 10 edges, but the file has 9",
		"6 9\n2 3 4\n1 3 5\n1 2 6\n1 5 6\n2 4 6\n3 4 7\n":  `line 7: there is no vertex "7"`,
		"1 0\n2 0\n#\n1 0 1 2\n2 0 1\n":                    "line 5: a Rome graph",
		"3 b,ac,b\n4 b,ac,b\n":                             "line 2: in plantri's ASCII code",
		"3 bc,ac,b\n":                                      "vertex a lists c",
		"% sym unweighted\n% 3 3 3\n1 2\n":                 "line 2: the header declares 3 edges",
		"Graph 1, order 3.\n0 : 1;\n1 : 0;\n":              "declares 3 vertices",
		"Graph 1, order 3.\n010\n101\n":                    "declares 3 rows",
		"Graph 1, order 3.\n3 3\n0 1  1 2\n":               "declares 3 edges",
		"3\n0 : 1;\n1 : 0 5;\n2 : ;\n":                     `line 3: there is no vertex "5"`,
		"4 9\n1 2 7\n2 3 7\n3 4 7\n":                       "declares 9 edges",
		"[(0, 1), (1, 2)":                                  "never closed",
		"[(0, 1), ..., (8, 9)]":                            "left out",
		"[(New York, Bath)]":                               "quote any name",
		"[(0.5, 1.5), (2.5, 1)]":                           "coordinate",
		"[[0,1,1],[1,0,1]]":                                "square",
		"Graph[<10>, <15>]":                                "does not evaluate",
		`{"x": [1, 2], "y": [3, 4]}`:                       "does not look like a graph",
		"0: 1(5) 2(3)\n1: 0(5)\n":                          "weights",
	} {
		_, err := formats.Read(strings.NewReader(text), "input", formats.Options{})
		checkErrorContains(t, text, err, want)
	}
}

func TestReadNamesUnsupportedFormats(t *testing.T) {
	for text, want := range map[string]string{
		"NAME : a\nTYPE : TSP\nDIMENSION : 2\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n": "TSPLIB",
		"title key\n 4 1 1 2\nRUA   3   3   4   0\n(16I5) (16I5)\n":               "Harwell-Boeing",
		"3 5\n1 2\n1 3 4 5\n2 5 4\n":                                              "hMETIS",
		"c sat\np cnf 2 1\n1 -2 0\n":                                              "CNF",
		"((A,B),(C,D));":                                                          "Newick",
		"(A:0.1,B:0.2)root;":                                                      "Newick",
		`<graph xmlns="http://www.cs.rpi.edu/XGMML"/>`:                            "XGMML",
		"<gxl><graph/></gxl>":                                                     "GXL",
		"<pathway name='x'/>":                                                     "KGML",
		"<svg/>":                                                                  "SVG",
		"@prefix a: <http://a/> .\na:b a:c a:d .\n":                               "Turtle",
		"<http://a/b> <http://a/c> <http://a/d> .\n":                              "N-Triples",
		"graph TD\n  A --> B\n":                                                   "Mermaid",
		"@startuml\nA -> B\n@enduml\n":                                            "PlantUML",
		"*node data\nID\na\n*tie data\nfrom to\na a\n":                            "VNA",
		"solid a\nfacet normal 0 0 1\n":                                           "STL",
		"# vtk DataFile Version 2.0\na b\nASCII\n":                                "VTK",
		"$MeshFormat\n2.2 0 8\n":                                                  "Gmsh",
		"3 2 0 0\n1 0 0\n2 5 0\n3 0 5\n":                                          "Triangle",
		"2 3 0\n1 1 2 3\n2 2 3 4\n":                                               "Triangle",
		"a\n b\n\n  2  1  0  0  0  0  0  0  0  0999 V2000\n":                      "MOL",
		"ATOM      1  N   MET A   1      27.340  24.430   2.614\n":                "PDB",
		"2\nwater\nO 0.0 0.0 0.1\nH 0.0 0.7 0.4\n":                                "XYZ",
		"nodes:\n  - a\n  - b\n":                                                  "YAML",
		"\\begin{tikzpicture}\n\\draw (a) -- (b);\n":                              "TikZ",
		"#include <stdio.h>\nint main()\n":                                        "source",
		"  a b\n0 1 2\n.. .. ..\n9 3 4\n":                                         "left out",
		"0.25 1.5\n-0.75 2.5\n1.5 0.125\n":                                        "coordinates",
		"x,y,z\n1,2,3\n4,5,6\n":                                                   "coordinates",
		"This is no graph.\nIt is only prose.\n":                                  "prose",
		"x = 1\ny = 2\n":                                                          "punctuation",
		"name: x\nsize: 2\n":                                                      "punctuation",
		"Ann 23\nBo 31\nCy 47\n":                                                  "table of values",
		"a 0 1 0 0\nb 1 0 1 0\nc 0 1 0 1\n":                                       "matrix",
		"p,q,r,s\n2,0,1,0\n0,2,1,0\n1,1,0,3\n0,0,3,0\n":                           "matrix",
		"name,p,q\nunit,m,m\np,0,2\nq,2,0\n":                                      "matrix",
		"#DIV/0!,1,0\n1,0,1\n0,1,0\n":                                             "matrix entry",
		"p,q,r\n0,2,1\n2,0,1\n1,1,0\n0,0,3\n":                                     "matrix",
		",p,q,r\n":                                                                "header",
		"-----BEGIN KEY-----\nMIIB+w==\nAQ/+8=\n-----END KEY-----\n":              "too irregular",
		"0 2 1 2\n1 1 0\n2 1 0\n":                                                 "degree",
	} {
		_, err := formats.Read(strings.NewReader(text), "input", formats.Options{})
		checkErrorContains(t, text, err, want)
	}
}

func TestReadDetectsCountHeaderOfLongEdgeList(t *testing.T) {
	var edges strings.Builder
	for v := range 3000 {
		fmt.Fprintln(&edges, v, v+1)
	}
	for header, want := range map[string]string{
		"3005 3000": "3005 3000 1", "3005": "3005 3000 1", "3005 7": "3002 3001 0",
	} {
		doc := mustRead(t, "input", header+"\n"+edges.String(), formats.Options{})
		if got := fmt.Sprint(doc.Graph.Order(), doc.Graph.Size(), len(doc.Doubts)); got != want {
			t.Errorf("below %q: got %s vertices, edges and doubts, want %s", header, got, want)
		}
	}
}
