package formats_test

import (
	"reflect"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/model"
)

func TestReadDecodesSpecifiedEncoding(t *testing.T) {
	const xmlBody = "<graphml><graph><node id='\xe9'/></graph></graphml>"
	for _, c := range []struct{ name, text, encoding, want string }{
		{"UTF-8 by default", "é b\n", "", "é"},
		{"literal U+FFFD", "\ufffd b\n", "", "\ufffd"},
		{"literal U+FFFD after a mark", "\ufeff\ufffd b\n", "utf-8", "\ufffd"},
		{"UTF-16LE mark", "\xff\xfe\xe9\x00 \x00b\x00", "", "é"},
		{"UTF-16BE mark", "\xfe\xff\x00\xe9\x00 \x00b", "", "é"},
		{"UTF-16 mark overrides the flag", "\xff\xfe\xe9\x00 \x00b\x00", "windows-1251", "é"},
		{"UTF-8 mark overrides the flag", "\ufeffé b\n", "windows-1251", "é"},
		{"flag overrides a wrong UTF-8 mark", "\ufeff\xe9 b\n", "windows-1252", "é"},
		{"UTF-16 without a mark", "\x00\xe9\x00 \x00b", "utf-16be", "é"},
		{"Shift-JIS with a backslash byte", "{\"nodes\": [{\"id\": \"\x95\x5c\"}], \"links\": []}", "shift_jis", "表"},
		{"XML declaration", "<?xml version='1.0' encoding='ISO-8859-7'?>" + xmlBody, "", "ι"},
		{"flag overrides XML", "<?xml version='1.0' encoding='UTF-8'?>" + xmlBody, "latin1", "é"},
		{"DOT charset", "graph { charset=latin1; \xe9 }", "", "é"},
	} {
		t.Run(c.name, func(t *testing.T) {
			doc := mustRead(t, "input", c.text, formats.Options{Encoding: c.encoding})
			if got := doc.Graph.ID(0); got != c.want || doc.Notes != nil {
				t.Errorf("got the id %q with notes %q, want %q", got, doc.Notes, c.want)
			}
		})
	}
}

func TestReadRejectsUndecodableText(t *testing.T) {
	const invalidUTF8 = "invalid UTF-8; give the file's encoding, such as --encoding windows-1252"
	for _, c := range []struct{ text, encoding, want string }{
		{readFixture(t, "windows-1252.csv"), "", "input: line 2: " + invalidUTF8},
		{"a b\r\n\ufffd c\r\n\xe9 d\r\n", "", "input: line 3: " + invalidUTF8},
		{"a b\rb c\r\xe9 d\r", "utf-8", "input: line 3: " + invalidUTF8},
		{"\ufeffa b\n\xe9 d\n", "", "input: line 2: " + invalidUTF8},
		{"a \x95\x5c\n", "", "input: line 1: " + invalidUTF8},
		{"<?xml version='1.0' encoding='UTF-8'?>\n<graphml>\xe9</graphml>", "", "input: line 2: " + invalidUTF8},
		{"a b\nc \x81\n", "shift_jis", "input: line 2: invalid byte sequence"},
		{"\xff\xfea\x00\n\x00\x00\xd8", "", "input: line 2: invalid byte sequence"},
		{"\xe9\x00 \x00b\x00", "", "--encoding utf-16le"},
	} {
		_, err := formats.Read(strings.NewReader(c.text), "input", formats.Options{Encoding: c.encoding})
		checkErrorContains(t, c.text, err, c.want)
	}
	_, err := readAll(t, strings.NewReader("Bw\nBw\n\xe9\n"))
	checkErrorContains(t, "a stream", err, "standard input: line 3: "+invalidUTF8)
	_, err = parseTracks("a\n\xe9\n", newEdgelessGraph("a", "é"))
	checkErrorContains(t, "a track layout", err, "standard input: line 2: "+invalidUTF8)
}

func TestUndecodableArchiveMemberKeepsGraphNumber(t *testing.T) {
	archive := buildZip(t, "notes.txt", "These are Zo\xeb's graphs.\nAsk her about them.\n", "a", "\xe9 b\n", "b",
		"c d\n")
	_, err := formats.Read(strings.NewReader(archive), "input", formats.Options{})
	checkErrorContains(t, "the first graph", err, "input: a: line 1: invalid UTF-8")
	_, err = readAll(t, strings.NewReader(archive))
	checkErrorContains(t, "every graph", err, "standard input: a: line 1: invalid UTF-8")
	for want, opts := range map[string]formats.Options{"é": {Encoding: "windows-1252"}, "c": {GraphIndex: 2}} {
		if doc := mustRead(t, "input", archive, opts); doc.Graph.ID(0) != want || doc.GraphCount != 2 {
			t.Errorf("%+v: got %s, one of %d graphs", opts, formatDocument(doc), doc.GraphCount)
		}
	}
}

func TestEncodingOptionDoesNotApplyToSavedFiles(t *testing.T) {
	g := newEdgelessGraph("é", "b")
	d := model.NewDrawing(g, []model.Point{{0, 0, 1}, {0, 0, 0}})
	opts := formats.Options{Encoding: "windows-1252"}

	opts.Stdin = strings.NewReader(mustWrite(t, formats.WriteTracks, d))
	if layout, err := opts.ReadTracks("-", g); !reflect.DeepEqual(layout, model.TrackLayout{{1, 0}}) {
		t.Errorf("got the layout %v, %v", layout, err)
	}
	opts.Stdin = strings.NewReader(mustWrite(t, formats.WriteDrawing, d))
	if points, err := opts.ReadPoints("-", g); !reflect.DeepEqual(points, d.Positions()) {
		t.Errorf("got the points %v, %v", points, err)
	}
}
