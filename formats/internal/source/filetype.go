package source

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/gabriel-vasile/mimetype"

	"grid3d/formats/internal/archive"
)

const (
	hintExtract   = "; extract it first, as only gzip, bzip2, xz, zip and tar are supported"
	hintSaveSheet = "; save the sheet as .xlsx or CSV"
	hintNotGraph  = ", not a graph"
)

// unsupportedMIMETypes maps the binary file types that users often pass as graphs to their error messages. Other types
// do not reject a file, because mimetype's shortest signatures also match text: "MZ NY" would be an executable.
var unsupportedMIMETypes = map[string]string{
	"application/x-ole-storage": "it is a legacy Office document such as .xls, or an encrypted one" +
		hintSaveSheet,
	"application/zstd":               "it is compressed with zstd" + hintExtract,
	"application/lzip":               "it is compressed with lzip" + hintExtract,
	"application/x-7z-compressed":    "it is a 7z archive" + hintExtract,
	"application/vnd.rar":            "it is a rar archive" + hintExtract,
	"application/vnd.apache.parquet": "it is a Parquet table; export it as CSV",
	"application/vnd.sqlite3":        "it is an SQLite database; export its edge table as CSV",
	"image/png":                      "it is a PNG image" + hintNotGraph,
	"image/jpeg":                     "it is a JPEG image" + hintNotGraph,
	"image/gif":                      "it is a GIF image" + hintNotGraph,
	"image/tiff":                     "it is a TIFF image" + hintNotGraph,
	"image/webp":                     "it is a WebP image" + hintNotGraph,
}

// unsupportedSignatures are the file types that mimetype does not detect, and PDF, which it would also detect in any
// graph with "%PDF-" in its first kilobyte.
var unsupportedSignatures = []struct{ magic, message string }{
	{"\x04\x22\x4d\x18", "it is compressed with lz4" + hintExtract},
	{"\x1f\x9d", "it is compressed with compress (.Z)" + hintExtract},
	{">>edge_code", "it is plantri's edge_code, which is not supported; have plantri write planar_code or graph6"},
	{">>multi_code", "it is multi_code, which is not supported; convert it to graph6"},
	{"OFF BINARY", "it is binary OFF, which is not supported; save the mesh as OFF text, OBJ or PLY"},
	{"%PDF-", "it is a PDF document" + hintNotGraph},
	{"version https://git-lfs", "it is a Git LFS pointer; fetch the file with git lfs pull"},
}

// unsupportedArchives maps a member name that identifies a zip-based document to the error message. mimetype cannot
// replace it: that takes .xlsb for .xlsx, and knows neither Apple's documents nor Gephi's.
var unsupportedArchives = map[string]string{
	"xl/workbook.bin":      "it is a binary Excel workbook (.xlsb)" + hintSaveSheet,
	"mimetype":             "it is an OpenDocument file such as .ods" + hintSaveSheet,
	"Index/Document.iwa":   "it is an Apple Numbers or Pages document" + hintSaveSheet,
	"word/document.xml":    "it is a Word document" + hintNotGraph,
	"ppt/presentation.xml": "it is a PowerPoint document" + hintNotGraph,
	"Project_xml":          "it is a Gephi project; have Gephi export the graph as GEXF or GraphML",
}

var binaryPLYHeader = regexp.MustCompile(`^ply\s+((comment|obj_info)\b.*\s+)*format\s+binary_`)

// detectBinaryFormat returns the name of the binary format of data, or "" if data is text. requestedFormat is the value
// of --format.
func detectBinaryFormat(data, requestedFormat string) string {
	switch {
	case binaryPLYHeader.MatchString(data[:min(len(data), 1<<13)]):
		return "ply"
	case strings.EqualFold(requestedFormat, "planar_code"), strings.HasPrefix(data, PlanarCodeMagic),
		isHeaderlessPlanarCode(data):
		return "planar_code"
	}
	return ""
}

// rejectUnsupportedFile returns an error that names the file's type if prefix is the start of an unsupported file.
func rejectUnsupportedFile(prefix string) error {
	for _, signature := range unsupportedSignatures {
		if strings.HasPrefix(prefix, signature.magic) {
			return errors.New(signature.message)
		}
	}
	isText := utf8.ValidString(prefix) && !strings.Contains(prefix, "\x00")
	if isText || archive.IsCompressed(prefix) || archive.IsArchive(prefix) || detectBinaryFormat(prefix, "") != "" {
		return nil
	}
	detected := mimetype.Detect([]byte(prefix))
	for t := detected; t != nil; t = t.Parent() {
		if message, ok := unsupportedMIMETypes[t.String()]; ok {
			return errors.New(message)
		}
	}
	if strings.Contains(prefix, strings.Repeat("\x00", 8)) { // UTF-16 text has shorter runs of NUL
		return fmt.Errorf("it is binary data (%s), not text", detected)
	}
	return nil
}

// rejectUnsupportedArchive returns an error that names the document's type if members form an unsupported document.
func rejectUnsupportedArchive(members []archive.Member) error {
	for _, m := range members {
		if message, ok := unsupportedArchives[m.Name]; ok {
			return errors.New(message)
		}
	}
	return nil
}
