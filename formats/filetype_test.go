package formats_test

import (
	"strings"
	"testing"

	"grid3d/formats"
)

func TestReadNamesUnsupportedFileTypes(t *testing.T) {
	for text, want := range map[string]string{
		"\x89PNG\r\n\x1a\n":                   "input: it is a PNG image, not a graph",
		"\xff\xd8\xff\xe0":                    "JPEG",
		"GIF89a\x01\x00\x01\x00":              "GIF",
		"II*\x00\x08\x00":                     "TIFF",
		"RIFF\x24\x00\x00\x00WEBPVP8 ":        "WebP",
		"LZIP\x01\x0c\x00":                    "lzip",
		"\x04\x22\x4d\x18":                    "lz4",
		"PAR1\x15\x00":                        "Parquet",
		"SQLite format 3\x00":                 "SQLite",
		"\x00asm" + strings.Repeat("\x00", 8): "binary data (application/wasm)",
	} {
		_, err := formats.Read(strings.NewReader(text), "input", formats.Options{})
		checkErrorContains(t, text, err, want)
	}
}

func TestReadAcceptsTextThatResemblesFileSignature(t *testing.T) {
	for _, want := range []readCase{
		{text: "MZ NY\n", graph: "MZ NY | MZ>NY"},
		{text: "GIF89a PAR1\n", graph: "GIF89a PAR1 | GIF89a>PAR1"},
		{text: "MZ \xe9\n", graph: "MZ é | MZ>é", opts: formats.Options{Encoding: "windows-1252"}},
		{text: "# from %PDF-1.4\na b\n", graph: "a b | a>b"},
	} {
		want.format = "edgelist"
		want.check(t, "input")
	}
}
