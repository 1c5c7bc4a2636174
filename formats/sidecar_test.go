package formats_test

import (
	"fmt"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/model"
)

// newPathABC returns the path a – b – c, with b labelled "Le Bé".
func newPathABC(t testing.TB) *model.Graph {
	return mustRead(t, "input", `graph { a -- b -- c; b [label="Le Bé"] }`, formats.Options{}).Graph
}

func newStdinOptions(text string) formats.Options {
	return formats.Options{Stdin: strings.NewReader(text)}
}

var validPointFiles = []string{
	"1 2 3\n-4 5 6\n0 0 1000\n",
	"# id x y z\nc 0 0 1e3\n\na 1 2 3\nb -4 5.0 +6",
	"1,2,3\r\n-4, 5, 6\r\n0,0,1000\r\n",
	"a (1, 2, 3)\nb (-4, 5, 6)\nc (0, 0, 1000)\n",
	"a,1,2,3\nLe Bé,-4,5,6\nc 0 0 1000\n",
	"\ufeffPoints;;;;\nZ;Y;X;Id;Note\n3,0;2;1;a;\n6;5;-4;b;far\n1000;0;0;c;\n",
	"My points\na,1,2,3\nLe Be\u0301,-4,5,6\nc,0,0,1000\n",
	"(1, 2, 3)\n(-4, 5, 6)\n(0, 0, 1000)\n",
	"x y z\n1 2 3\n-4 5 6\n0 0 1000\n",
	"1.000 2.000 3.000\n-4.000 5.000 6.000\n0.000 0.000 1000.000\n",
	`{"vertices": [{"id": "c", "at": [0, 0, 1000]}, {"id": "b", "at": [-4, 5, 6]}, ` +
		`{"id": "a", "at": [1, 2, 3]}], "edges": []}`,
	`graph { a [pos="1,2,3"] b [pos="-4,5,6"] c [pos="0,0,1000"] }`,
}

func TestReadPointsParsesAndValidates(t *testing.T) {
	for _, text := range validPointFiles {
		points, err := newStdinOptions(text).ReadPoints("-", newPathABC(t))
		if got := fmt.Sprint(points); got != "[(1, 2, 3) (-4, 5, 6) (0, 0, 1000)]" {
			t.Errorf("%q: got %s, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"1 2 3\n4 5 6\n1 2 3\n":             `line 3: the point (1, 2, 3) is repeated: line 1 gave it to vertex "a"`,
		"1 2 3\n4 5.5 6\n":                  `line 2: the coordinate "5.5" is not a whole number`,
		"1;2;3\n4;5,5;6\n":                  `line 2: the coordinate "5,5" is not a whole number`,
		"1 2 3\n4 five 6\n":                 `line 2: the coordinate "five" is not a number`,
		"1 2 3\n4 1.000 6\n":                "could be 1 or 1000",
		"a,1,(2),3\n":                       `"(2)" is not a number`,
		"id,x,y\n1,2,3\n":                   "line 1: the header has no column z",
		"X,Z\n1,2\n":                        "line 1: the header has no column y",
		"a 1 2\nb 3 4\n":                    "line 1: a coordinate column is missing",
		"1 2 2e18\n":                        "out of range",
		"a 1 2 3\nd 4 5 6\n":                `line 2: unknown id: the graph has no vertex with the id "d"`,
		"a 1 2 3\na 4 5 6\n":                "line 2: vertex \"a\" has a point already",
		"a 1 2 3\nc 4 5 6\n":                `line 2: too few points: 2 for 3 vertices, and vertex "b" has none`,
		"1 1 1\n2 2 2\n3 3 3\n4 4 4\n":      "line 4: too many points",
		"a 1 2 3\n4 5 6\n":                  "line 2: expected 4 values",
		"1 2\n":                             "found 2 values",
		"x,y,z\n1,2,\n":                     "line 2: the z coordinate is missing",
		`graph { a [pos="1.5,2"]; b -- c }`: "does not give each vertex a point",
	} {
		_, err := newStdinOptions(text).ReadPoints("-", newPathABC(t))
		checkErrorContains(t, text, err, want)
	}
}

const validDecomposition = "c bags out of order\ns td 3 2 3\nb 1 2\nb 2 2 1\nb 3 3 2\n1 3\n2 1\n"

func TestReadDecompositionParsesAndValidates(t *testing.T) {
	bags, err := newStdinOptions(validDecomposition).ReadDecomposition("-", newPathABC(t))
	if got := fmt.Sprint(bags); got != "[[0 1] [1] [1 2]]" {
		t.Errorf("got %s, %v", got, err)
	}
	numbered := mustRead(t, "input", "2 3\n2 1\n", formats.Options{}).Graph
	bags, err = newStdinOptions(validDecomposition).ReadDecomposition("-", numbered)
	if got := fmt.Sprint(bags); got != "[[0 2] [0] [0 1]]" {
		t.Errorf("by id: got %s, %v", got, err)
	}
	for text, want := range map[string]string{
		"s td 4 2 3\nb 1 2\nb 2 1 2\nb 3 2 3\nb 4\n1 2\n1 3\n1 4\n": "valid tree decomposition of width 1, " +
			"but not a path decomposition: bag 1 has 3",

		"s td 3 2 3\nb 1 1 2\nb 2\nb 3 2 3\n1 2\n2 3\n": `vertex "b" is in bags 1 and 3, but not in bag 2`,
		"s td 2 2 3\nb 1 1 2\nb 2 3\n1 2\n":             `edge between "b" and "c"`,
		"s td 1 2 3\nb 1 1 2\n":                         `vertex "c" is in no bag`,
		"s td 2 2 3\nb 1 1 2\nb 2 2 3\n":                "not connected",
		validDecomposition + "2 3\n":                    "form a cycle",
		validDecomposition + "b 3 1\n":                  "line 8: invalid decomposition: bag 3 is given twice",
		"s td 2 3 3\nb 1 1 2 3\n":                       "bag 2 is missing",
		"s td 1 2 3\nb 1 1 2 3\n":                       "maximum bag size of 2, but it is 3",
		"s td 1 2 3\nb 1 1 1\n":                         "lists a vertex twice",
		"s td 1 3 3\nb 1 1 2 4\n":                       `line 2: there is no vertex "4"`,
		"s td 1 3 9\n":                                  "this graph has 3",
		"s td 1000000000000 3 3\n":                      "too short",
		"p tw 3 2\n":                                    `expected "s td`,
	} {
		_, err := newStdinOptions(text).ReadDecomposition("-", newPathABC(t))
		checkErrorContains(t, text, err, want)
	}
}
