package formats_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/ulikunitz/xz"
	"github.com/xuri/excelize/v2"

	"grid3d/formats"
	"grid3d/internal/limits"
)

// bzip2Edge is the line "a b" compressed with bzip2, which the standard library cannot write.
const bzip2Edge = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x0a\xe4\xec\xc4\x00\x00\x01\x51\x00\x00" +
	"\x10\x40\x00\x30\x00\x20\x00\x21\x9a\x68\x33\x4d\x17\x3c\x5d\xc9\x14\xe1\x42\x40\x2b\x93\xb3\x10"

func requireNoError(t testing.TB, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func writeString(w io.Writer, text string) error {
	_, err := io.WriteString(w, text)
	return err
}

// buildZip returns a zip archive of files, which alternates names and contents. buildTar is analogous.
func buildZip(t testing.TB, files ...string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for file := range slices.Chunk(files, 2) {
		member, err := w.Create(file[0])
		requireNoError(t, err, writeString(member, file[1]))
	}
	requireNoError(t, w.Close())
	return out.String()
}

func buildTar(t testing.TB, files ...string) string {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	for file := range slices.Chunk(files, 2) {
		requireNoError(t, w.WriteHeader(&tar.Header{Name: file[0], Size: int64(len(file[1]))}), writeString(w, file[1]))
	}
	requireNoError(t, w.Close())
	return out.String()
}

func compressXZ(t testing.TB, text string) string {
	var out bytes.Buffer
	w, err := xz.WriterConfig{DictCap: 1 << 12}.NewWriter(&out)
	requireNoError(t, err, writeString(w, text), w.Close())
	return out.String()
}

// buildWorkbook returns an .xlsx file. sheets alternates names and contents; a content has one row per line, with cells
// separated by |, and the cell ^ is merged with the one above. A sheet named "hidden" is hidden.
func buildWorkbook(t testing.TB, sheets ...string) string {
	workbook := excelize.NewFile()
	requireNoError(t, workbook.SetSheetName("Sheet1", sheets[0]))
	for sheet := range slices.Chunk(sheets, 2) {
		_, err := workbook.NewSheet(sheet[0])
		requireNoError(t, err, workbook.SetSheetVisible(sheet[0], sheet[0] != "hidden"))
		for i, row := range strings.Split(sheet[1], "\n") {
			for j, text := range strings.Split(row, "|") {
				cell, err := excelize.CoordinatesToCellName(j+1, i+1)
				if text == "^" {
					above, _ := excelize.CoordinatesToCellName(j+1, i)
					requireNoError(t, err, workbook.MergeCell(sheet[0], above, cell))
				} else {
					requireNoError(t, err, workbook.SetCellDefault(sheet[0], cell, text))
				}
			}
		}
	}
	out, err := workbook.WriteToBuffer()
	requireNoError(t, err)
	return out.String()
}

func buildArchiveCases(t testing.TB) []readCase {
	const edge, gml = "a b\n", "graph [ node [ id 1 ] ]"
	multiGraphZip := buildZip(t, "a.g6", "A_\nA?\n", "notes.txt", "These are some of the graphs.\nAsk me.\n", "b.gml",
		gml)
	konect := buildTar(t, "k/README.k", edge, "k/meta.k", "name: K\n", "k/out.k", edge)
	sheets := buildWorkbook(t, "Nodes", "Id|Label\n1|x", "One", "a|b", "Empty", "", "hidden", "p|q", "Two", "c|d")
	return []readCase{
		{text: bzip2Edge, format: "edgelist", graph: "a b | a>b"},
		{text: compressXZ(t, edge) + compressXZ(t, "b c\n"), format: "edgelist", graph: "a b c | a>b b>c"},
		{
			text:   buildZip(t, "d/", "", "d/x.txt.bz2", bzip2Edge),
			format: "edgelist", graph: "a b | a>b", note: "d/x.txt",
		},
		{text: compressXZ(t, buildTar(t, "./x.sif", "a x b\n")), format: "sif", graph: "a b | a>b", note: "read x.sif"},
		{
			text: buildZip(t, "k.txt", "By Zachary\n", "k.gml", gml, "__MACOSX/._k.gml", "\x00\x05", ".DS_Store",
				"x"),
			format: "gml", graph: "1 |", note: "read k.gml, and passed over k.txt",
		},
		{
			text:   compressGzip(t, []byte(konect)).String(),
			format: "edgelist", graph: "a b | a>b", note: "read k/out.k, and passed over k/README.k and k/meta.k",
		},
		{text: multiGraphZip, format: "graph6", graph: "0 1 | 0-1", note: "read a.g6, which has the first of 3 graphs"},
		{text: multiGraphZip, format: "graph6", graph: "0 1 |", note: "no graph in notes.txt", opts: secondGraph},
		{text: multiGraphZip, format: "gml", graph: "1 |", note: "read b.gml", opts: formats.Options{GraphIndex: 3}},
		{
			text:   buildTar(t, "x", edge, "y.zip", multiGraphZip),
			format: "graph6", graph: "0 1 | 0-1", note: "y.zip: a.g6", opts: secondGraph,
		},
		{
			text: buildZip(t, "a.gml", "graph [", "b.gml", gml), format: "gml", graph: "1 |", note: "b.gml",
			opts: secondGraph,
		},

		{
			text:   buildWorkbook(t, "S", `Target|Source`+"\n"+`Lee, "Jo"|#a`),
			format: "csv", graph: `#a Lee, "Jo" | #a>Lee, "Jo"`,
		},
		{text: buildWorkbook(t, "S", "\n|Title\n|from|to\n|1|2"), format: "csv", graph: "1 2 | 1>2", note: "on row 3"},
		{text: buildWorkbook(t, "S", "|a|b|c\na||1\nb|1||1\nc||1"), format: "matrix", graph: "a b c | a-b b-c"},
		{text: buildWorkbook(t, "S", "from;to\na;b"), format: "csv", graph: "a b | a>b", note: "one column"},
		{
			text:   buildWorkbook(t, "S", "w|p|q\n9|123456789012|b"),
			format: "csv", graph: "b 123456789012 | b>123456789012",
			opts: formats.Options{Header: "yes", Columns: "q,p"},
		},
		{text: buildWorkbook(t, "N", "Jo Lee", "S", "a|b"), format: "csv", graph: "a b | a>b", note: "single column"},
		{text: buildWorkbook(t, "S", "from|to\na|b\n^|c\nd|a"), format: "csv", graph: "a b c d | a>b a>c d>a"},
		{text: sheets, format: "csv", graph: "a b | a>b", note: `read sheet "One", which has the first of 2 graphs`},
		{text: sheets, format: "csv", graph: "c d | c>d", note: `the hidden sheet "hidden"`, opts: secondGraph},
	}
}

func TestReadExtractsArchives(t *testing.T) {
	for _, want := range buildArchiveCases(t) {
		want.check(t, "input")
	}
	readCase{text: compressXZ(t, "a x b\n"), format: "sif", graph: "a b | a>b"}.check(t, "A.SIF.XZ")
}

func TestReadRejectsInvalidArchives(t *testing.T) {
	nested := "a b\n"
	for range limits.MaxArchiveDepth + 1 {
		nested = buildZip(t, "x", nested)
	}
	hugeXZ := []byte(compressXZ(t, "a b\n"))
	hugeXZ[16] = 40 // sets the dictionary size of the first block to 4 GiB
	binary.LittleEndian.PutUint32(hugeXZ[20:], crc32.ChecksumIEEE(hugeXZ[12:20]))
	var hugeZip bytes.Buffer
	w := zip.NewWriter(&hugeZip)
	_, err := w.CreateRaw(&zip.FileHeader{Name: "x", UncompressedSize64: limits.MaxBytes + 1})
	requireNoError(t, err, w.Close())
	twoFiles, workbook := buildTar(t, "a", "a b\n", "b", "c d\n"), buildWorkbook(t, "S", "a|b")
	for text, want := range map[string]string{
		nested:                             "archive nesting depth exceeds",
		string(hugeXZ):                     "xz dictionary",
		hugeZip.String():                   "input: x: uncompressed size is too large",
		bzip2Edge[:30]:                     "truncated",
		compressXZ(t, "a b\n")[:12]:        "truncated",
		twoFiles[:1024]:                    "truncated",
		twoFiles[:1538]:                    "truncated",
		workbook[:len(workbook)-30]:        "corrupt or truncated",
		"\x28\xb5\x2f\xfd":                 "zstd",
		"7z\xbc\xaf\x27\x1c":               "7z",
		"Rar!\x1a\x07\x00":                 "rar",
		"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1": ".xls,",

		buildZip(t):                     "the archive is empty",
		buildZip(t, "README", "a b\n"):  "no graph, only README",
		buildZip(t, "mimetype", "x"):    ".ods",
		buildZip(t, "\x1b.dl", "dl n="): "input: \ufffd.dl: line 1",
		buildWorkbook(t, "S", ""):       "the workbook is empty",

		buildZip(t, "a.gml", "graph [", "b", "a b\n"):                       "graph 1 of 2; --graph N opens another",
		buildZip(t, "xl/workbook.xml", "", "xl/worksheets/a.xml", "<a><b>"): "the workbook is corrupt",
		buildWorkbook(t, "S", "source|target|w\na|b\n\n||3"):                `input: sheet "S": row 4:`,
	} {
		_, err := formats.Read(strings.NewReader(text), "input", formats.Options{})
		checkErrorContains(t, want, err, want)
	}
	_, err = formats.Read(strings.NewReader(twoFiles), "input", formats.Options{GraphIndex: 3})
	checkErrorContains(t, "--graph 3", err, "contains only 2 graphs")
}

func TestCancellationStopsArchiveScan(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := formats.OpenContext(ctx, "-", formats.Options{
		Stdin: strings.NewReader(buildZip(t, "a", "a b\n", "b", "c d\n")), OnProgress: func(float64) { cancel() },
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestPreviewShowsSelectedMember(t *testing.T) {
	opts := formats.Options{GraphIndex: 2, Stdin: strings.NewReader(buildZip(t, "a", "a b\n", "b", "c d\n"))}
	if lines, err := formats.Preview(t.Context(), "-", opts, 5); !slices.Equal(lines, []string{"c d"}) {
		t.Errorf("got %q, %v", lines, err)
	}
}

func FuzzArchive(f *testing.F) {
	for _, seed := range buildArchiveCases(f) {
		f.Add(seed.text)
	}
	fuzzFormats(f, "")
}

// FuzzSheet mutates a sheet's XML before it is archived, since the zip checksums reject such mutations in FuzzArchive.
func FuzzSheet(f *testing.F) {
	f.Add(`<row r="2"><c r="A2"><v>1</v></c><c t="inlineStr"><is><t>b</t></is></c><c t="s" s="1"><v>0</v></c></row>`)
	f.Fuzz(func(t *testing.T, rows string) {
		text := buildZip(t,
			"_rels/.rels", `<Relationships><Relationship Target="xl/workbook.xml" `+
				`Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"/>`+
				`</Relationships>`,
			"xl/workbook.xml", `<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" `+
				`xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">`+
				`<sheets><sheet name="S" sheetId="1" r:id="a"/></sheets></workbook>`,
			"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="a" Target="worksheets/sheet1.xml"/>`+
				`</Relationships>`,
			"xl/worksheets/sheet1.xml", "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
		if doc, err := formats.Read(strings.NewReader(text), "input", formats.Options{}); err == nil {
			checkInvariants(t, doc)
		} else if !strings.HasPrefix(err.Error(), "input: ") {
			t.Fatalf("malformed error message: %v", err)
		}
	})
}
