package formats_test

import (
	"fmt"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/model"
)

// tableCase is a table and the expected result of reading it.
type tableCase struct {
	text     string
	expected string // the result of formatEdgeData, or "error: " and a substring of the error
}

// formatEdgeData returns formatDocument, followed by the name, type and values of each attribute of the edges.
func formatEdgeData(doc *formats.Document) string {
	text := formatDocument(doc)
	for _, a := range doc.Graph.EdgeAttributes() {
		text += fmt.Sprintf(" | %s %v %v", a.Name, a.Type, a.Values)
		if a.ReverseValues != nil {
			text += fmt.Sprint(a.ReverseValues)
		}
	}
	return text
}

func checkTableCases(t *testing.T, cases []tableCase) {
	t.Helper()
	for _, c := range cases {
		doc, err := formats.Read(strings.NewReader(c.text), "input", formats.Options{})
		if message, isError := strings.CutPrefix(c.expected, "error: "); isError {
			checkErrorContains(t, c.text, err, message)
		} else if err != nil {
			t.Errorf("%q: %v", c.text, err)
		} else if actual := formatEdgeData(doc); actual != c.expected {
			t.Errorf("%q\ngot      %s\nexpected %s", c.text, actual, c.expected)
		}
	}
}

func TestMissingOrInfiniteMatrixEntryIsNoEdge(t *testing.T) {
	for _, marker := range []string{"inf", "Inf", "INF", "+Infinity", "∞", "NA", "NaN", "#N/A", "<NA>", "None", "-"} {
		for _, delimiter := range []string{" ", "\t", ",", ";"} {
			cases := []tableCase{
				{
					"0 7 3 ?\n7 0 1 2\n3 1 0 5\n? 2 5 0\n",
					"1 2 3 4 | 1-2 1-3 2-3 2-4 3-4 | weight integer [7 3 1 2 5]",
				},
				{"0 4 ?\n? 0 2.5\n? ? 0\n", "1 2 3 | 1>2 2>3 | weight real [4 2.5]"},
				{"? 4 ?\n4 ? 6\n? 6 ?\n", "1 2 3 | 1-2 2-3 | weight integer [4 6]"},
				{"? 1 0\n1 ? 1\n0 1 ?\n", "1 2 3 | 1-2 2-3"},
				{"\"\" a b c\na ? 1 0\nb 1 ? 1\nc 0 1 ?\n", "a b c | a-b b-c"},
				{"a b c\n0 2 ?\n2 0 3\n? 3 0\n", "a b c | a-b b-c | weight integer [2 3]"},
				{"\"\" EU AS NA\nEU ? 1 0\nAS 1 ? 1\nNA 0 1 ?\n", "EU AS NA | EU-AS AS-NA"},
			}
			for i := range cases {
				cases[i].text = strings.NewReplacer("?", marker, " ", delimiter).Replace(cases[i].text)
			}
			checkTableCases(t, cases)
		}
	}
	checkTableCases(t, []tableCase{
		{"c,b,a,\n0,1,NA,a\n1,NA,1,b\nNA,1,0,c\n", "error: more like a matrix"},
		{"[[ 0.  1. inf]\n [ 1.  0.  1.]\n [inf  1.  0.]]\n", "1 2 3 | 1-2 2-3"},
		{"[[nan, 1, 0], [1, nan, 1], [0, 1, nan]]", "1 2 3 | 1-2 2-3"},
		{"0 - 1\n1 - 2\n2 - 0\n", "0 1 2 | 0-1 1-2 2-0"},
		{"1,2,NA\n2,3,4\n3,1,inf\n", "1 2 3 | 1>2 2>3 3>1 | weight real [ 4 inf]"},
	})
}

func TestMissingEndpointIsNotAVertex(t *testing.T) {
	checkTableCases(t, []tableCase{
		{"\"from\",\"to\"\n\"ash\",\"elm\"\n\"yew\",NA\n\"fir\",NA\n", "ash elm yew fir | ash>elm"},
		{"\"\";\"from\";\"to\"\n\"1\";NA;\"a\"\n\"2\";\"b\";\"c\"\n\"3\";NA;NA\n", "a b c | b>c"},
		{"\"p\" \"q\"\n\"1\" \"a\" \"b\"\n\"2\" \"c\" NA\n", "a b c | a>b"},
		{"from,to\n1,2\n3,NA\n4,NaN\n", "1 2 3 4 | 1>2"},
		{"boss,worker\n1,2\nNULL,1\n2,3\n", "1 2 3 | 1>2 2>3"},
		{"from\tto\na\tb\n#N/A\tc\nd\t\\N\n", "a b c d | a>b"},
		{"from,to\na,b\n#REF!,c\n#GO!,a\n", "a b c #GO! | a>b #GO!>a"},
		{"from,to\nZA,NA\nNA,BW\n", "ZA NA BW | ZA>NA NA>BW"},
		{"\"from\",\"to\"\n\"ZA\",\"NA\"\n\"NA\",NA\n", "ZA NA | ZA>NA"},
		{buildWorkbook(t, "S", "from|to\na|b\nc|#N/A"), "a b c | a>b"},
	})
}

func TestMatrixTotalsAreNotVertices(t *testing.T) {
	const path = "a b c | a-b b-c"
	checkTableCases(t, []tableCase{
		{",a,b,c,Total\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\nTotal,1,2,1,4\n", path},
		{",a,b,c,Total\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\nTotal,1,2,1,\n", path},
		{";a;b;c;Razem\na;0;1;0;1\nb;1;0;1;2\nc;0;1;0;1\nRazem;1;2;1;4\n", path},
		{",a,b,c,Sum\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\n", path},
		{",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\nGrand Total,1,2,1\n", path},
		{",All,a,b,c\nAll,4,1,2,1\na,1,0,1,0\nb,2,1,0,1\nc,1,0,1,0\n", path},
		{"    a b c Sum\na   0 1 0 1\nb   1 0 1 2\nc   0 1 0 1\nSum 1 2 1 4\n", path},
		{",a,b,c,out\na,0,1,0,1\nb,0,0,1,1\nc,0,0,0,0\nin,0,1,1,2\n", "a b c | a>b b>c"},
		{"0 1 0 1\n1 0 1 2\n0 1 0 1\n1 2 1 4\n", "1 2 3 | 1-2 2-3"},
		{",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\nTotal,1,2,1\n", "1 2 3 | 1-2 2-3"},
		{
			",a,b,c,Total\na,0,0.33,0.33,0.67\nb,0,0,0.5,0.5\nc,0,0,0,0\nTotal,0,0.33,0.83,1.17\n",
			"a b c | a>b a>c b>c | weight real [0.33 0.33 0.5]",
		},
		// A hub joined to a perfect matching equals the sums, and so does each vertex of a triangle.
		{
			",a,b,c,d,hub\na,0,1,0,0,1\nb,1,0,0,0,1\nc,0,0,0,1,1\nd,0,0,1,0,1\nhub,1,1,1,1,0\n",
			"a b c d hub | a-b a-hub b-hub c-d c-hub d-hub",
		},
		{"0 1 1\n1 0 1\n1 1 0\n", "1 2 3 | 1-2 1-3 2-3"},
		{",BP,Eni,Total\nBP,0,1,0\nEni,1,0,1\nTotal,0,1,0\n", "BP Eni Total | BP-Eni Eni-Total"},
	})
}

func TestInvariantsBelowAGraphAreNotVertices(t *testing.T) {
	const lists, path = "1: 2\n2: 1 3\n3: 2\n", "1 2 3 | 1-2 2-3"
	const invariants = "Acyclic: Yes\nAverage Degree: 1.333\nGirth: infinity\nGenus: Computation time out\nRadius: 1\n"
	checkTableCases(t, []tableCase{
		{lists + "\n" + invariants, path},
		{lists + invariants, path},
		{lists + "\nRadius: 1\n", path},
		{lists + "\n" + invariants + "\n1: 2\n2: 1\n\n" + invariants, path},
		{"0 1 0\n1 0 1\n0 1 0\n\n" + invariants, path},
		{lists + "\na: b\nb: a\n", "1 2 3 a b | 1-2 2-3 a-b"},
		{"1: 2 hub\n2: 1\n\nhub: 1\n", "1 2 hub | 1-2 1-hub"},
	})
}

func TestTriplesAreEdgesBetweenTheColumnsThatShareIDs(t *testing.T) {
	const rows, path = "ash shades elm\nelm shades oak\n", "ash elm oak | ash>elm elm>oak | "
	for _, delimiter := range []string{" ", "\t", ",", ";"} {
		cases := []tableCase{
			{"head relation tail\n" + rows, path + "relation text [shades shades]"},
			{"Subject Predicate Object\n" + rows, path + "Predicate text [shades shades]"},
			{"Report\nhead relation tail\n" + rows, path + "relation text [shades shades]"},
			{"h r t\n" + rows, path + "r text [shades shades]"},
			{"entity1 rel_type entity2\n" + rows, path + "rel_type text [shades shades]"},
			{"head tail relation\nash elm x\nelm oak y\n", path + "relation text [x y]"},
			{"drug interaction gene\na binds b\nc binds d\n", "a b c d | a>b c>d | interaction text [binds binds]"},
			{"10 red 20\n20 blue 30\n30 red 10\n", "10 20 30 | 10>20 20>30 30>10 | label text [red blue red]"},
			{"1 p 2\n2 q 3\n", "1 2 3 | 1>2 2>3 | label text [p q]"},
			{"red 10 20\nblue 20 30\n", "10 20 30 | 10>20 20>30 | label text [red blue]"},
			{
				"10 1 20\n20 2 30\n30 1 40\n40 2 10\n",
				"10 20 30 40 | 10>20 20>30 30>40 40>10 | column2 integer [1 2 1 2]",
			},
			// Ratings equal the numbers of some users.
			{"1 p 2\n2 q 2\n3 r 1\n4 p 1\n", "1 p 2 q 3 r 4 | 1>p 2>q 3>r 4>p | weight integer [2 2 1 1]"},
		}
		for i := range cases {
			cases[i].text = strings.ReplaceAll(cases[i].text, " ", delimiter)
		}
		checkTableCases(t, cases)
	}
}

func TestDelimiterIsChosenFromTheWholeFile(t *testing.T) {
	buildPath := func(format string, first, last int) (text string) {
		for i := first; i < last; i++ {
			text += fmt.Sprintf(format, i, i+1)
		}
		return text
	}
	const tabs, spaces, commas = "s%d\ts%d\n", "s%d s%d\n", "s%d,s%d\n"
	for _, name := range []string{"in.txt", "in.tsv"} {
		for _, n := range []int{4, 104, 1500} {
			for _, pair := range [][2]string{{tabs, spaces}, {spaces, tabs}} {
				g := mustRead(t, name, buildPath(pair[0], 0, n)+buildPath(pair[1], n, n+3), formats.Options{}).Graph
				if g.Order() != n+4 || g.Size() != n+3 {
					t.Errorf("%s: %d lines of %q: got %d vertices and %d edges", name, n, pair[0], g.Order(), g.Size())
				}
			}
		}
	}
	for _, pair := range [][2]string{{commas, spaces}, {commas, "s%d;s%d\n"}, {tabs, commas}, {spaces, commas}} {
		text := buildPath(pair[0], 0, 104) + buildPath(pair[1], 104, 107)
		_, err := formats.Read(strings.NewReader(text), "input", formats.Options{})
		checkErrorContains(t, pair[1], err, "line 105: this line is delimited by")
	}
	text := buildPath("Town %d\tTown %d\n", 0, 200) + "Los Angeles\n"
	if g := mustRead(t, "input", text, formats.Options{}).Graph; g.Order() != 202 || g.Size() != 200 {
		t.Errorf("names with spaces: got %d vertices and %d edges", g.Order(), g.Size())
	}
}

func TestTablesKeepEdgeData(t *testing.T) {
	const path = "a b c | a>b b>c | "
	checkTableCases(t, []tableCase{
		{"a b 2.5\nb c 7\n", path + "weight real [2.5 7]"},
		{"from,to,n\na,b,2\nb,c,3\nTotal,,5\n", path + "n integer [2 3]"},
		{"a b\nb c 7\n", path + "weight integer [ 7]"},
		{"a -> b 2\nb -> c 3\n", path + "weight integer [2 3]"},
		{"a\tb\t\tx\nb\tc\t2\ty\n", path + "weight integer [ 2] | label text [x y]"},
		{"a,b,1,1990\nb,c,2,1991\n", path + "weight integer [1 2] | column4 integer [1990 1991]"},
		{
			"Weight,to,from,n,n\n2,b,a,007,1\nNA,c,b,8,2\n",
			path + "weight integer [2] | n text [007 8] | n_ integer [1 2]",
		},
		{",from,to,Type\n0,a,b,friend\n1,b,c,foe\n", path + "Type text [friend foe]"},
		{"Source,Target,Type\na,b,Undirected\nb,c,Directed\n", "a b c | a-b b>c"},
		{"from;to;km\na;b;2,500\nb;c;7\n", path + "km real [2.500 7]"},
		{"a\tb\t1,250\nb\tc\t0,5\n", path + "weight real [1.250 0.5]"},
		{"from,to,km\na,b,\"2,500\"\nb,c,7\n", path + "km text [2,500 7]"},
		{"from;to;note\na;b;1,5\nb;c;x, y\n", path + "note text [1,5 x, y]"},
		{"a b {}\nb c {'weight': 2, 'note': \"it's, ok\"}\n", path + "weight integer [ 2] | note text [ it's, ok]"},
		{
			"a,b,{'weight': np.float64(0.5), 'p': (1, 2)}\nb,c,{'weight': 3, 'ok': True}\n",
			path + "weight real [0.5 3] | p text [(1, 2)] | ok boolean [ true]",
		},
		{"a pp b\nb pd c\n", path + "interaction text [pp pd]"},
		{";a;b;c\na;0;1;0\nb;1;0;0,5\nc;0;0,5;0\n", "a b c | a-b b-c | weight real [1 0.5]"},
		{",a,b,c\na,0,2,0\nb,2,0,0\nc,0,0,0\n", "a b c | a-b | weight integer [2]"},
		{",a,b\na,0,2\nb,3,0\n", "a b | a<>b | weight integer [2][3]"},
		{",a,b\na,0.0,1.0\nb,1.0,0.0\n", "a b | a-b"},
	})
	g := mustRead(t, "input", "a b 2\na b 3\n", formats.Options{}).Graph
	if a := g.EdgeAttributes(); a[model.FindAttribute(a, model.WeightAttribute)].Value(0) != "5" {
		t.Errorf("the weights of a repeated edge: got %v, expected 5", a)
	}
}

func TestWorkbooksWrittenByOpenpyxl(t *testing.T) {
	checkTableCases(t, []tableCase{
		{readFixture(t, "tables/wrong-sheet.xlsx"), "ash elm oak | ash>elm elm>oak"},
		{readFixture(t, "tables/formula-without-value.xlsx"), "error: cell A3 has a formula with no stored value"},
	})
}
