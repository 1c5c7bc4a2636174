package formats_test

import (
	"regexp"
	"strings"
	"testing"

	"grid3d/formats"
)

var suggestedFlagPattern = regexp.MustCompile(
	`--(?:format|header|columns|encoding) [a-z\d][\w,-]*\b(?: --columns [\d,]*\d)?`)

// applyHints reads text again with each set of flags that its error or Doubts suggest, and returns the formatted
// results by hint.
func applyHints(t *testing.T, text string, opts formats.Options) map[string]string {
	t.Helper()
	doc, err := formats.Read(strings.NewReader(text), "input", opts)
	var message string
	if err != nil {
		message = err.Error()
	} else {
		message = strings.Join(doc.Doubts, "\n")
	}
	results := map[string]string{}
	for _, hint := range suggestedFlagPattern.FindAllString(message, -1) {
		hintedOpts, tokens := opts, strings.Fields(hint)
		fields := map[string]*string{
			"--format": &hintedOpts.Format, "--header": &hintedOpts.Header, "--columns": &hintedOpts.Columns,
			"--encoding": &hintedOpts.Encoding,
		}
		for ; len(tokens) > 0; tokens = tokens[2:] {
			*fields[tokens[0]] = tokens[1]
		}
		results[hint] = "rejected"
		if doc, err := formats.Read(strings.NewReader(text), "input", hintedOpts); err == nil {
			results[hint] = formatDocument(doc)
		}
	}
	return results
}

func TestSuggestedFlagsGiveExpectedGraph(t *testing.T) {
	for _, c := range []struct{ text, hint, graph string }{
		{"4 4\n2 4\n1 3\n2 4\n1 3\n", "--format edgelist", "1 2 3 4 | 2>4 1>3"},
		{"3 2\n0 1\n1 2\n", "--header no", "3 2 0 1 | 3>2 0>1 1>2"},
		{"5 2\n1 2\n2 3\n", "--header yes", "1 2 3 4 5 | 1>2 2>3"},
		{"3 9\n0 1\n1 2\n", "--header yes", arcs012},
		{"7\n1 2\n", "--header yes", "1 2 3 4 5 6 7 | 1>2"},
		{"3\n1 2\n", "--header no", "3 1 2 | 1>2"},
		{"u v\nash elm\n", "--header no", "u v ash elm | u>v ash>elm"},
		{"pupil tutor\na b\nb c\nc a\n", "--header yes", "a b c | a>b b>c c>a"},
		{"from to\n1 2 3\n2 3 5\n", "--columns 1,2", "1 2 3 | 1>2 2>3"},
		{"from to\n1 2 5\n2 3 5\n", "--columns 2,3", "2 5 3 | 2>5 3>5"},
		{"1 2\n2 3 4 5\n", "--format adjlist", "1 2 3 4 5 | 1>2 2>3 2>4 2>5"},
		{"a b\nb c since May\n", "--columns 1,2", arcsOfAB},
		{"0 1 2\n1 2\n2\n", "--format edgelist --columns 1,2", arcs012},
		{"0 1 5\n2 0 1\n1 2 0\n", "--format matrix", "1 2 3 | 1<>2 1<>3 2<>3"},
		{"0 1 5\n2 0 1\n1 2 0\n", "--format edgelist", "0 1 2 | 0>1 2>0 1>2"},
		{"[[0,2,0],[2,0,3],[0,3,0]]", "--format matrix", path123},
		{"[[0,1,5],[2,0,1],[1,2,0]]", "--format edgelist", "0 1 2 | 0>1 2>0 1>2"},
		{"[[0,1],[0,0]]", "--format matrix", "1 2 | 1>2"},
		{"[[1,3],[0,2],[1,3],[0,2]]", "--format adjlist", "0 1 2 3 | 0-1 0-3 1-2 2-3"},
		{"(0, 1) (1, 2)\n(2, 3) (3, 4)\n", "--format edgelist", "0 1 2 3 4 | 0>1 1>2 2>3 3>4"},
		{`{"a": ["b", "c"]}`, "--format adjlist", "a b c | a>b a>c"},
		{"[(1.5, 2.5)]", "--format literal", "1.5 2.5 | 1.5>2.5"},
		{"1.5 2.5\n3.5 4.5\n", "--format edgelist", "1.5 2.5 3.5 4.5 | 1.5>2.5 3.5>4.5"},
		{"a b met at a fair\nb c met at the gym\n", "--format edgelist --columns 1,2", arcsOfAB},
		{"Zo\xeb \xc5sa\n", "--encoding windows-1252", "Zoë Åsa | Zoë>Åsa"},
		{"a\x00 \x00b\x00\n\x00", "--encoding utf-16le", "a b | a>b"},
	} {
		if results := applyHints(t, c.text, formats.Options{}); results[c.hint] != c.graph {
			t.Errorf("%q: the suggested flags give %q, want %s from %s", c.text, results, c.graph, c.hint)
		}
	}
}

func TestMETISIsDistinguishedFromAdjacencyList(t *testing.T) {
	asLists := formats.Options{Format: "adjlist"}
	if results := applyHints(t, "3 2\n2\n1 3\n2\n", asLists); results["--format metis"] != path123 {
		t.Errorf("as an adjacency list, the suggested flags give %q", results)
	}
	if results := applyHints(t, "4 3\n2 3 4\n1\n3 4 1\n", formats.Options{}); results["--format adjlist"] != "" {
		t.Errorf("with a truncated file, the suggested flags give %q", results)
	}
}
