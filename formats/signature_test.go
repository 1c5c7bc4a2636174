package formats_test

import (
	"encoding/binary"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/model"
)

const (
	triangleCode = "\x03\x02\x03\x00\x03\x01\x00\x01\x02\x00"
	edgeCode     = "\x02\x02\x00\x01\x00"
	squareOFF    = "0 0 0\n1 0 0\n1 1 0\n0 1 0\n3 0 1 2\n3 0 2 3\n"
	squareGraph  = "0@[0 0 0] 1@[1 0 0] 2@[1 1 0] 3@[0 1 0] | 0-1 1-2 2-0 2-3 3-0"
	plyVertices  = "element vertex 3\nproperty float x\nproperty float y\nproperty float z\n"
	plyFaces     = "element face 1\nproperty list uchar int vertex_indices\n"
	plyGraph     = "0@[0 0 0] 1@[-1 0 0] 2@[0 2 0] | 0-1 1-2 2-0"
)

func buildBinaryPLY(name string, order binary.ByteOrder) string {
	data := []byte("ply\r\nformat binary_" + name + "_endian 1.0\n" + plyVertices + plyFaces + "end_header\n")
	data, _ = binary.Append(data, order, []float32{0, 0, 0, -1, 0, 0, 0, 2, 0})
	data, _ = binary.Append(append(data, 3), order, []int32{0, 1, 2})
	return string(data)
}

var secondGraph = formats.Options{GraphIndex: 2}

// signatureCases are inputs whose format must be detected without a file extension.
var signatureCases = []readCase{
	{text: "p ocr 2 2 2\n1 3\n2 4\n", format: "pace", graph: "1 2 3 4 | 1-3 2-4"},
	{text: "c x\np ocr 1 2 2 1\n2\n1\n3\n1 2\n1 3\n", format: "pace", graph: "1 2 3 | 1-2 1-3", note: "cutwidth"},
	{text: "p tdp 3 1\n1 3\n", format: "pace", graph: "1 2 3 | 1-3"},
	{text: "p cep 2 1\nc x\n1 2\n", format: "pace", graph: "1 2 | 1-2"},
	{text: "p ds 2 1\n2 1\n", format: "pace", graph: "1 2 | 2-1"},
	{text: "p tww 2 0\n", format: "pace", graph: "1 2 |"},
	{text: "p edge 4 6\ne 1 2\ne 2 3\ne 3 4\n", format: "dimacs", graph: "1 2 3 4 | 1-2 2-3 3-4", note: "twice"},
	{text: "p edge 4 4\ne 2 1\ne 4 2\n", format: "dimacs", graph: "1 2 3 4 | 2-1 4-2", note: "twice"},
	{text: "p edge 3 4\ne 3 1\ne 1 2\n", format: "dimacs", graph: "1 2 3 | 3-1 1-2", note: "twice"},
	{
		text: "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 7\nE 3 2 1\nEND\n\n" +
			"SECTION Terminals\nTerminals 1\nT 2\nEND\nEOF\n",
		format: "stp", graph: "1 2 3 | 1-2 3-2",
	},
	{
		text: "33D32945 STP File, STP Format Version 1.0\nSection Graph\nNodes 2\nArcs 1\nA 2 1 1\nEnd\n" +
			"Section Coordinates\nDD 1 0 5\nDD 2 3 4\nEnd\nSECTION Tree Decomposition\ns td 1 2 2\nEND\n",
		format: "stp", graph: "1@[0 5 0] 2@[3 4 0] | 2>1", note: "section that begins on line 11",
	},

	{
		text: "#header\nLEDA.GRAPH\nstring\nint\n-2\n#nodes\n3\n|{a b}|\n|{}|\n|{c}|}|\n\n" +
			"2\n1 2 0 |{4}|\n3 2 0 |{}|\n",
		format: "leda", graph: "1=a b 2 3=c}| | 1-2 3-2",
	},
	{text: "LEDA.GRAPH\nvoid\nvoid\n2\n|{}|\n|{}|\n1\n2 1 0 |{}|\n", format: "leda", graph: "1 2 | 2>1"},
	{
		text: "LEDA.GRAPH\npoint\nvoid\n-1\n2\n|{(1,2)}|\n|{(3,4)}|\n2\n1 2 2 |{}|\n2 1 1 |{}|\n" +
			"# v\nGraphWin 1.4\n1 2 3\n",
		format: "leda", graph: "1@[1 2 0] 2@[3 4 0] | 1<>2", note: "GraphWin's picture",
	},

	{text: ">>planar_code<<" + triangleCode, format: "planar_code", graph: "1 2 3 | 1-2 1-3 2-3"},
	{text: triangleCode + edgeCode, format: "planar_code", graph: "1 2 3 | 1-2 1-3 2-3", note: "first of 2"},
	{
		text: ">>planar_code le<<" + triangleCode + edgeCode, format: "planar_code", graph: "1 2 | 1-2",
		opts: secondGraph,
	},
	{text: ">>planar_code le<<\x00\x02\x00\x02\x00\x00\x00\x01\x00\x00\x00", format: "planar_code", graph: "1 2 | 1-2"},
	{text: ">>planar_code be<<\x00\x00\x02\x00\x02\x00\x00\x00\x01\x00\x00", format: "planar_code", graph: "1 2 | 1-2"},
	{text: "\x00\x00\x02\x00\x02\x00\x00\x00\x01\x00\x00", format: "planar_code", graph: "1 2 | 1-2"},
	{
		text: ">>planar_code<<\x02\x01\x01\x02\x02\x00\x01\x01\x00", format: "planar_code", graph: "1 2 | 1-2",
		note: "1 loop and merged 1 repeated edge",
	},

	{
		text: "nodedef> name VARCHAR,label VARCHAR,x DOUBLE,y DOUBLE default 7,color VARCHAR\n" +
			"a,'Lee, Jo',1,2,'1,2,3'\n#b,O'Hara,3,,red\n\"c\",'it''s',5,6\n" +
			"edgedef> node1,node2,directed BOOLEAN\na,#b,true\n#b,c,false\nc,a\n",
		format: "gdf", graph: "a=Lee, Jo@[1 2 0] #b=O'Hara@[3 7 0] c=it's@[5 6 0] | a>#b #b-c c-a",
	},
	{text: "edgedef>weight DOUBLE,node2,node1\n1,a,b\n", format: "gdf", graph: "b a | b-a", note: "only edges mention"},
	{text: "nodedef>name;label\n1;'Tis\n2;'C:\\'\n", format: "gdf", graph: `1='Tis 2=C:\ |`},

	{text: "a pp b c\nd\nb pd c\n", format: "sif", graph: "a b c d | a>b a>c b>c"},
	{text: "a 1\tinteracts with\tb 2\nc 3\n", format: "sif", graph: "a 1 b 2 c 3 | a 1>b 2"},
	{text: "1 likes 2\n2 likes 3\n", format: "sif", graph: "1 2 3 | 1>2 2>3", note: "--format edgelist"},

	{text: "DL N = 3\nData:\n0 1 0\n1 0 1\n0 1 0\n", format: "dl", graph: "1 2 3 | 1-2 2-3"},
	{
		text:   "dl n=3 format=fullmatrix diagonal=absent\nlabels:\n\"Jo Lee\",data,row\ndata:\n1 0 0 2.5\n0 0\n",
		format: "dl", graph: "1=Jo Lee 2=data 3=row | 1>2 2>3",
	},
	{text: "dl n=3 format=lowerhalf\ndata:\n0\n1 0\n0 1 0\n", format: "dl", graph: "1 2 3 | 2-1 3-2"},
	{text: "dl n 3, format uh, diagonal absent data: 0 1 1", format: "dl", graph: "1 2 3 | 1-3 2-3"},
	{text: "dl n=2 labels embedded\ndata:\nb a\na 1 0\nb 0 0\n", format: "dl", graph: "1=a 2=b | 1>2"},
	{
		text:   "dl nr=1 nc=2\nrow labels:\np\ncolumn labels:\nq r\ndata:\n0 1\n",
		format: "dl", graph: "r1=p c1=q c2=r | r1-c2",
	},
	{
		text:   "DL\nN=2 NM=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nLEVEL LABELS:\nX\nY\nDATA:\n0 0 0 0\n0 0 1 0\n",
		format: "dl", graph: "1 2 | 2>1", opts: secondGraph, note: `matrix "Y"`,
	},
	{text: "dl n=4 format=edgelist1\ndata:\n1 2 1.5\n2 3 0\n4 1\n", format: "dl", graph: "1 2 3 4 | 1>2 4>1"},
	{
		text:   "dl n=3 nm=2 format=el1\nlabels embedded:\ndata:\nAnn Bo\n!\nbo Cy\nCy Bo\n",
		format: "dl", graph: "1=Ann 2=Bo 3=Cy | 2-3", opts: secondGraph,
	},
	{
		text: "dl n=2 format=el1\nlabels:\nb, a\nlabels embedded:\ndata:\na b 1e-5\n", format: "dl",
		graph: "1=b 2=a | 2>1",
	},
	{text: "dl n=3 format=nodelist1\ndata:\n1 2 3\n3\n", format: "dl", graph: "1 2 3 | 1>2 1>3"},
	{text: "dl n=3 format=nodelist1b\ndata:\n2 2 3\n0\n1 2\n", format: "dl", graph: "1 2 3 | 1>2 1>3 3>2"},
	{text: "dl nr=2 nc=2 format=edgelist2\ndata:\n1 1\n2 1\n", format: "dl", graph: "r1 r2 c1 c2 | r1-c1 r2-c1"},
	{
		text:   "dl nr=1,nc=2 format=nodelist2\nrow labels embedded\ncol labels embedded\ndata:\na a b\n",
		format: "dl", graph: "r1=a c1=a c2=b | r1-c1 r1-c2",
	},

	{text: "# a\nb\nc 0.5\n# d\n", format: "lgl", graph: "a b c d | a-b a-c"},
	{text: "# 1\n2 5\n3 5\n# 2\n3 4\n", format: "lgl", graph: "1 2 3 | 1-2 1-3 2-3"},

	{text: "(tlp \"2.0\"\n(nodes 0 1 5)\n(edge 0 5 0)\n)", format: "tulip", graph: "0 1 5 | 5>0"},
	{
		text: `; made by hand
(tlp "2.3" (comments "a ) b") (nb_nodes 3) (nodes 0..2) (nb_edges 1) (edge 0 1 2)
(cluster 1 (nodes 0..1) (cluster 2 (nodes 0)))
(property 0 string "viewLabel" (default "" "") (node 1 "say \"hi\""))
(property 1 string "viewLabel" (node 0 "local"))
(property 0 layout "viewLayout" (default "(0,0,0)" "()") (node 1 "(1,2,3)") (node 2 "(4,5,6)")))`,
		format: "tulip", graph: `0@[0 0 0] 1=say "hi"@[1 2 3] 2@[4 5 6] | 1>2`, note: "1 subgraph",
	},

	{text: "# a square\nOFF\n4 2 5\n" + squareOFF, format: "off", graph: squareGraph},
	{text: "OFF4 2 0\n" + squareOFF, format: "off", graph: squareGraph},
	{text: "4 2 0\n" + squareOFF, format: "off", graph: squareGraph},
	{
		text:   "COFF\n3 1 0\n0 0 0 9 9 9 1\n1 0 0 9 9 9 1\n0 1 .5 9 9 9 1 # c\n3 0 1 2 255 0 0\n",
		format: "off", graph: "0 1 2 | 0-1 1-2 2-0", note: "not all integers",
	},
	{text: "nOFF\n2\n2 1 0\n1 2\n3 4\n2 0 1\n", format: "off", graph: "0@[1 2 0] 1@[3 4 0] | 0-1"},
	{text: "4OFF\n2 1 0\n1 2 3 2\n3 4 5 2\n2 0 1\n", format: "off", graph: "0 1 | 0-1", note: "coordinates"},
	{
		text: "mtllib a.mtl\no a\nv 0 0 0\nv 1 0 0\nv 0 1 0 1\nvt 0 0\nvn 0 0 1\nf 1/1/1 2//1 \\\n -1/1 # c\n" +
			"l 2 1 4\nv 0 0 1\n",
		format: "obj", graph: "1@[0 0 0] 2@[1 0 0] 3@[0 1 0] 4@[0 0 1] | 1-2 2-3 3-1 1-4",
	},
	{text: "v 0 0 0\nv 1 1 1\ncurv 0 1 1 2\n", format: "obj", graph: "1@[0 0 0] 2@[1 1 1] |", note: "curves"},
	{
		text: "ply\nformat ascii 1.0\ncomment c\n" + plyVertices + plyFaces +
			"element edge 1\nproperty int vertex1\nproperty int vertex2\nend_header\n" +
			"0 0 0\n-1 0 0\n0 2 0\n2 0 1\n2 1\n",
		format: "ply", graph: "0@[0 0 0] 1@[-1 0 0] 2@[0 2 0] | 0-1 2-1",
	},
	{
		text: "ply\nformat ascii 1.0\nelement vertex 4\nproperty int k\nelement tristrips 1\n" +
			"property list int int vertex_indices\nend_header\n1\n2\n3\n4\n5 0 1 2 3 -1\n",
		format: "ply", graph: "0 1 2 3 | 0-1 1-2 2-0 2-3 3-1",
	},
	{text: buildBinaryPLY("little", binary.LittleEndian), format: "ply", graph: plyGraph},
	{text: buildBinaryPLY("big", binary.BigEndian), format: "ply", graph: plyGraph},
}

func TestReadDetectsFormatsBySignature(t *testing.T) {
	for _, want := range signatureCases {
		want.check(t, "input")
		want.text = compressGzip(t, []byte(want.text)).String()
		want.check(t, "input.gz")
	}
	readCase{text: "a x b\n", format: "sif", graph: "a b | a>b"}.check(t, "a.sif")
	readCase{text: "# a\n1 2\n", format: "lgl", graph: "a 1 | a-1"}.check(t, "a.lgl")
}

func TestTablesMatchNoSignature(t *testing.T) {
	for _, text := range []string{
		"# edges\n1 2\n2 3\n", "# first\n1 2\n# second\n2 3\n", "# 1\n1 2\n1 3\n# 2\n2 3\n", "dl n\nn v\n",
		"a b 0.5\nb c 2\nd e 1\ne f 1\n", "a -> b\nb -> c\nd -> e\ne -> f\n",
		"ann bo friend\nbo cy friend\ndi ed foe\ned flo foe\n", "v a\nv b\nf a\n", "OFF ON\nON UP\n",
		"source\tinteraction\ttarget\na\tpp\tb\nb\tpp\tc\n", "3 1 7\n1 2 7\n2 4 7\n4 5 7\n5 6 7\n",
	} {
		doc, err := formats.Read(strings.NewReader(text), "input", formats.Options{})
		if err != nil || doc.Format != "edgelist" && doc.Format != "tsv" {
			t.Errorf("%q: got %+v, %v", text, doc, err)
		}
	}
}

var signatureErrorCases = map[string]string{
	"p edge 4 6\ne 1 2\ne 1 3\ne 1 4\n":               "declares 6 edges, but the file has 3",
	"p edge 5 6\ne 2 1\ne 3 1\ne 4 3\n":               "it may be truncated",
	"p edge 3 6\ne 1 2\ne 2 1\ne 2 3\n":               "it may be truncated",
	"p edge 3 4\ne 1 2\ne 1 3\n":                      "it may be truncated",
	"p tw 3 4\n1 2\n2 3\n":                            "may be truncated",
	"p hs 3 1\n1 2 3\n":                               "hitting set",
	"p htd 3 1\n1 2 3\n":                              "hypergraph",
	"p aux sp co 1\nv 1 2 3\n":                        "auxiliary",
	"p ocr 3 3\n1 4\n":                                "number of edges",
	"SECTION Graph\nNodes 2\nEdges 1\nE 1 2 1\n":      "no END",
	"LEDA.GRAPH\nvoid\nvoid\n-1\n1\n|{}|\n1\n1 2 0\n": `line 8: there is no vertex "2"`,
	"LEDA.GRAPH\nvoid\nvoid\n-1\n1\n|{}|\n2\n1 1 0\n": "declares 2 edges",
	">>planar_code<<" + triangleCode + "\x02\x02":     "byte 26: graph 2 is not valid planar_code: unexpected end",
	">>planar_code<<\x02\x02\x00\x00":                 "only one of its ends",
	">>planar_code<<\x02\x03\x00\x00":                 "only 2 vertices",
	">>edge_code<<\x01":                               "edge_code",
	"nodedef>name\na\na\n":                            "line 3: two vertices",
	"edgedef>node1,node2\na\n":                        "both node1 and node2",
	"dl n=2 data: 0 1 1":                              "truncated",
	"dl n=2 data: 0 1 1 0 0":                          "check n and nm",
	"dl n=2 nm=2 format=el1 data:\n1 2\n":             "declares 2 matrices",
	"dl n=2 format=blockmatrix data:":                 `"blockmatrix" is not read`,
	"dl n=2 datafile=x.dat":                           "another file",
	"dl n=1 format=el1 labels embedded data: a b":     "one more than",
	`(tlp "2.3" (nodes 0..1) (edge 0 0 2))`:           "there is no node 2",
	`(tlp "2.3" (nodes 0..3 2))`:                      "two nodes have the id 2",
	`(tlp "2.3" (nodes 0..1) (edge 0 0 1)`:            "never closed",
	"OFF\n4 3 0\n" + squareOFF:                        "declares 3 faces, but the file has 2",
	"OFF\n1 1 0\n0 0 0\n2 0 1\n":                      `line 4: there is no vertex "1"`,
	"OFF BINARY\n\x00\x00\x00\x01":                    "binary OFF",
	"v 0 0 0\nv 1 0 0\nf 1 2 3\n":                     `line 3: there is no vertex "3"`,
	"v 0 0 0\nv 1 0 0\nl 1 -3\n":                      `there is no vertex "-3"`,

	strings.TrimSuffix(buildBinaryPLY("big", binary.BigEndian), "\x02"): `declares 1 "face" elements`,
}

func TestReadRejectsMalformedSignatureFormats(t *testing.T) {
	for text, want := range signatureErrorCases {
		_, err := formats.Read(strings.NewReader(text), "input", formats.Options{})
		checkErrorContains(t, text, err, want)
	}
}

func TestSignatureFormatsPreserveAttributes(t *testing.T) {
	for text, want := range map[string]string{
		"p edge 2 0\nn 2 9\n": "[{value [ 9]}]",
		"nodedef>name,a b CHAR(9) default 'E',color\na,B,red\nb\n":                      "[{a b [B E]}]",
		`(tlp "2.3" (nodes 0 1) (property 0 int "age" (default "1" "0") (node 1 "7")))`: "[{age [1 7]}]",
		"ply\nformat ascii 1.0\nelement vertex 1\n" +
			"property int red\nproperty int k\nend_header\n1 2": "[{k [2]}]",
	} {
		if got := formatValues(mustRead(t, "input", text, formats.Options{}).Graph.Attributes()); got != want {
			t.Errorf("%q has %s, want %s", text, got, want)
		}
	}
}

func TestTulipPreservesBendsOrReportsLoss(t *testing.T) {
	const template = `(tlp "2.3" (nodes 0..1) (edge 7 0 1)
(property 0 layout "viewLayout" (default "(0,0,0)" "()") (node 1 "(4,0,0)") (edge 7 "((1,2,3), (3,%s,3))"))
(property 0 int "viewShape" (default "14" "%s")))`
	doc := mustRead(t, "input", fmt.Sprintf(template, "2", "0"), formats.Options{})
	if doc.Drawing == nil || !slices.Equal(doc.Drawing.Edges[0].Bends, []model.Point{{1, 2, 3}, {3, 2, 3}}) {
		t.Errorf("got %+v", doc)
	}
	for want, text := range map[string]string{
		"not a whole number": fmt.Sprintf(template, "2.5", "0"), "curve": fmt.Sprintf(template, "2", "4"),
	} {
		if lost := mustRead(t, "input", text, formats.Options{}).Lost; !strings.Contains(lost, want) {
			t.Errorf("got %q, want %q", lost, want)
		}
	}
}

func TestSignatureFormatsDoNotAllocateDeclaredCounts(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for _, text := range []string{
		"p edge 10000000 5\ne 1 2\nn 9999999 1\nv 9999999 1 2\n", "p ocr 5000000 5000000 5\n1 2\n",
		"SECTION Graph\nNodes 10000000\nEdges 5\nEND\n", "LEDA.GRAPH\nvoid\nvoid\n10000000\n|{}|\n",
		"dl n=10000000 data: 1", "dl n=10000000 format=el1 data: 1 x", "OFF\n10000000 1 0\n0 0 0\n",
		`(tlp "2.3" (nodes 0..9999999) (property 0 int "a" (default "1" "1") (node 10000000 "2")))`,
		"ply\nformat binary_big_endian 1.0\nelement vertex 10000000\n" +
			"property list int int a\nend_header\n\x01\x00\x00\x00",
	} {
		_, err := formats.Read(strings.NewReader(text), "input", formats.Options{})
		checkErrorContains(t, text, err, "input: ")
	}
	runtime.ReadMemStats(&after)
	if after.TotalAlloc-before.TotalAlloc > 4<<20 {
		t.Errorf("allocated %d bytes", after.TotalAlloc-before.TotalAlloc)
	}
}

func fuzzSignatureFormat(f *testing.F, format string) {
	for _, seed := range signatureCases {
		if seed.format == format {
			f.Add(seed.text)
		}
	}
	fuzzFormats(f, format)
}

func FuzzPACE(f *testing.F)       { fuzzSignatureFormat(f, "pace") }
func FuzzSteiner(f *testing.F)    { fuzzSignatureFormat(f, "stp") }
func FuzzLEDA(f *testing.F)       { fuzzSignatureFormat(f, "leda") }
func FuzzPlanarCode(f *testing.F) { fuzzSignatureFormat(f, "planar_code") }
func FuzzGDF(f *testing.F)        { fuzzSignatureFormat(f, "gdf") }
func FuzzSIF(f *testing.F)        { fuzzSignatureFormat(f, "sif") }
func FuzzDL(f *testing.F)         { fuzzSignatureFormat(f, "dl") }
func FuzzLGL(f *testing.F)        { fuzzSignatureFormat(f, "lgl") }
func FuzzTulip(f *testing.F)      { fuzzSignatureFormat(f, "tulip") }
func FuzzOFF(f *testing.F)        { fuzzSignatureFormat(f, "off") }
func FuzzOBJ(f *testing.F)        { fuzzSignatureFormat(f, "obj") }
func FuzzPLY(f *testing.F)        { fuzzSignatureFormat(f, "ply") }
