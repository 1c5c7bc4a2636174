package formats_test

import (
	"slices"
	"strings"
	"testing"

	"grid3d/formats"
)

func TestPreviewReturnsDecodedLines(t *testing.T) {
	for _, c := range []struct{ text, encoding, want string }{
		{"a b\r\n\r\nc d\r\ne f\r\n", "", "a b||c d"},
		{"graph {\na -- ", "", "graph {|a -- "},
		{compressGzip(t, []byte("1 2\n2 3")).String(), "", "1 2|2 3"},
		{"\xff \xfe\n", "cp1251", "я ю"},
		{"é a\n\xe9 b\n", "", "é a|\ufffd b"},
		{strings.Repeat("x", 3000), "", strings.Repeat("x", 2000) + "…"},
	} {
		opts := formats.Options{Stdin: strings.NewReader(c.text), Encoding: c.encoding, Columns: "unfinished"}
		lines, err := formats.Preview(t.Context(), "-", opts, 3)
		if got := strings.Join(lines, "|"); got != c.want || err != nil {
			t.Errorf("%.40q: got %q, %v", c.text, got, err)
		}
	}
	_, err := formats.Preview(t.Context(), "-", newStdinOptions("%PDF-1.4"), 3)
	checkErrorContains(t, "a PDF", err, "standard input: it is a PDF")
}

func TestPreviewReadsOnlyPrefix(t *testing.T) {
	long := strings.NewReader(strings.Repeat("é ü\n", 2_000_000))
	lines, err := formats.Preview(t.Context(), "-", formats.Options{Stdin: long}, 2)
	if err != nil || !slices.Equal(lines, []string{"é ü", "é ü"}) || long.Len() < int(long.Size())/2 {
		t.Errorf("got %q, %v, with %d bytes left", lines, err, long.Len())
	}
}

func TestDoubtsContainOnlyAmbiguityNotes(t *testing.T) {
	doc := mustRead(t, "input", "Pupil,Tutor\nAnn,Bo\nBo,Bo\n", formats.Options{})
	if len(doc.Notes) != 2 || !slices.Equal(doc.Doubts, doc.Notes[:1]) {
		t.Errorf("notes %q, doubts %q", doc.Notes, doc.Doubts)
	}
}
