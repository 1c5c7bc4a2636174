package source

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// DecodeError is the error for a byte sequence that is invalid in the input's encoding.
type DecodeError struct{ error }

const byteOrderMark = "\ufeff"

var (
	xmlEncodingPattern = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)`)
	dotCharsetPattern  = regexp.MustCompile(`(?is)graph\b.*\{.*\bcharset\s*=\s*"?([\w-]+)`)
	// utf8SignaturePattern matches a byte-order mark, and the start of a track layout or drawing that grid3d wrote.
	utf8SignaturePattern = regexp.MustCompile(`^(\x{feff}|# A grid3d track layout|\{\s*"format": "grid3d-drawing")`)
)

// LookupEncoding returns the encoding with the given WHATWG or IANA name, or nil if there is none.
func LookupEncoding(name string) encoding.Encoding {
	for _, spelling := range []string{name, strings.ReplaceAll(name, "-", ""), strings.ReplaceAll(name, "_", "-")} {
		if e, err := htmlindex.Get(spelling); err == nil && e != encoding.Replacement {
			return e
		}
	}
	e, _ := ianaindex.IANA.Encoding(name) // nil if unknown
	return e
}

// selectEncoding returns the encoding that --encoding (requested) or else raw itself declares, by default UTF-8.
func selectEncoding(raw, requested string) encoding.Encoding {
	prefix := raw[:min(len(raw), 4096)]
	if requested != "" {
		// --encoding also applies to sidecar files, which may have been saved from the graph that needs it.
		if utf8SignaturePattern.MatchString(prefix) && utf8.ValidString(raw) {
			return unicode.UTF8
		}
		return LookupEncoding(requested)
	}
	declaration := xmlEncodingPattern.FindStringSubmatch(prefix)
	if declaration == nil && !utf8.ValidString(raw) {
		declaration = dotCharsetPattern.FindStringSubmatch(prefix)
	}
	// A declaration that matched as ASCII is not in UTF-16, whatever it says.
	if declaration != nil && !strings.HasPrefix(strings.ToLower(declaration[1]), "utf") {
		if e := LookupEncoding(declaration[1]); e != nil {
			return e
		}
	}
	return unicode.UTF8
}

// decode converts raw to UTF-8, and passes the result to setText.
func (s *Source) decode(raw string) {
	e := selectEncoding(raw, s.Opts.Encoding)
	raw = strings.TrimPrefix(raw, byteOrderMark) // lets --encoding override a UTF-8 mark on text that is not UTF-8
	if s.Opts.Format == "" && IsPlantri(raw) && !utf8.ValidString(raw) {
		s.Opts.Format, e = "plantri", encoding.Nop
	} else if e == unicode.UTF8 {
		e = encoding.Nop // keeps invalid bytes distinct from a literal U+FFFD
	}
	// A decoder returns no error: it replaces invalid input by U+FFFD.
	text, _, _ := transform.String(unicode.BOMOverride(e.NewDecoder()), raw)
	s.setText(text, text != raw)
}

// setText sets s.Text to the normalised text, and records an error at the first NUL or invalid byte sequence. Invalid
// sequences become U+FFFD, so that the text can still be previewed. If isTranscoded is set, U+FFFD marks a sequence
// that the decoder rejected.
func (s *Source) setText(text string, isTranscoded bool) {
	s.Text = normaliseText(text)
	switch {
	case strings.Contains(s.Text, "\x00"):
		s.Failf(strings.IndexByte(s.Text, 0),
			"a NUL byte: the file is binary, or needs an encoding such as --encoding utf-16le")
	case strings.EqualFold(s.Opts.Format, "plantri"): // one byte per vertex, in no text encoding
	case !utf8.ValidString(s.Text):
		s.Failf(findInvalidUTF8(s.Text), "invalid UTF-8; give the file's encoding, such as --encoding windows-1252")
		s.Text, s.Err = strings.ToValidUTF8(s.Text, "\ufffd"), DecodeError{s.Err}
	case isTranscoded && strings.Contains(s.Text, "\ufffd"):
		s.Failf(strings.Index(s.Text, "\ufffd"),
			"invalid byte sequence for the specified encoding; give the file's actual encoding with --encoding")
		s.Err = DecodeError{s.Err}
	}
}

// findInvalidUTF8 returns the offset of the first invalid byte of text, or NoOffset.
func findInvalidUTF8(text string) int {
	for offset, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[offset:], "\ufffd") {
			return offset
		}
	}
	return NoOffset
}

// normaliseText converts all line endings to "\n". It removes a trailing DOS end-of-file character (Ctrl-Z), the
// byte-order marks left by concatenating files, and an enclosing Markdown code fence.
func normaliseText(text string) string {
	text = strings.TrimRight(strings.TrimLeft(text, byteOrderMark), "\x1a")
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	return stripCodeFence(strings.ReplaceAll(text, "\n"+byteOrderMark, "\n"))
}

// stripCodeFence blanks the first and last lines of text if they are a Markdown code fence. Line numbers do not change.
func stripCodeFence(text string) string {
	const fence = "```"
	if body, ok := strings.CutSuffix(strings.TrimRight(text, " \n"), "\n"+fence); ok && strings.HasPrefix(body, fence) {
		return strings.TrimLeftFunc(body, func(r rune) bool { return r != '\n' })
	}
	return text
}
