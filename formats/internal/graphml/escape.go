package graphml

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"grid3d/formats/internal/drawing"
	"grid3d/model"
)

// escapeKey is the key that a file declares if its ids, labels and attributes are encoded with escapeText.
const escapeKey = "grid3d-escaped"

var (
	escapeSequence = regexp.MustCompile(`_x[0-9A-F]{4}_`)
	// noncharacterEscaper is for JSON text, in which the other characters that XML forbids are already escaped.
	noncharacterEscaper = strings.NewReplacer("\ufffe", `\ufffe`, "\uffff", `\uffff`)
)

// isForbidden reports whether XML 1.0 forbids r, even as a character reference.
func isForbidden(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff
}

// needsEscaping reports whether an id, label or attribute of d has a character that XML forbids.
func needsEscaping(d *model.Drawing) bool {
	hasForbidden := func(text string) bool { return strings.ContainsFunc(text, isForbidden) }
	inVertex := func(v model.Vertex) bool { return hasForbidden(v.ID) || hasForbidden(v.Label) }
	inAttribute := func(a model.Attribute) bool {
		return hasForbidden(a.Name) || slices.ContainsFunc(a.Values, hasForbidden) ||
			slices.ContainsFunc(a.ReverseValues, hasForbidden)
	}
	return slices.ContainsFunc(d.Vertices, inVertex) ||
		slices.ContainsFunc(slices.Concat(d.Attributes, d.EdgeAttributes, d.GraphAttributes), inAttribute)
}

// escapeText encodes each forbidden character, and each underscore before an "x", as _xHHHH_.
func escapeText(text string) string {
	var escaped []byte
	for i, r := range text {
		if isForbidden(r) || strings.HasPrefix(text[i:], "_x") {
			escaped = fmt.Appendf(escaped, "_x%04X_", r)
		} else {
			escaped = append(escaped, string(r)...)
		}
	}
	return string(escaped)
}

// unescapeText inverts escapeText, if the file declares escapeKey.
func (r *reader) unescapeText(text string) string {
	if !r.isEscaped {
		return text
	}
	return escapeSequence.ReplaceAllStringFunc(text, func(sequence string) string {
		code, _ := strconv.ParseInt(sequence[2:6], 16, 32) // escapeSequence matched four hexadecimal digits
		return string(rune(code))
	})
}

// repairPreamble escapes U+FFFE and U+FFFF in the embedded JSON of a GraphML document. Files saved by the first
// release have them unescaped, which is not well-formed XML.
func repairPreamble(document string) string {
	const startTag, endTag = `<data key="` + drawing.Format + `">`, "</data>"
	before, rest, _ := strings.Cut(document, startTag)
	preamble, after, found := strings.Cut(rest, endTag)
	if escaped := noncharacterEscaper.Replace(preamble); found && escaped != preamble {
		return before + startTag + escaped + endTag + after
	}
	return document
}
