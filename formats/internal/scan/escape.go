package scan

import (
	"html"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

var (
	htmlTag    = regexp.MustCompile(`<[^<>]*>`)
	inlineTag  = regexp.MustCompile(`(?i)</?(b|i|u|o|s|em|strong|sub|sup|font|span)(\s[^<>]*)?>`)
	htmlEntity = regexp.MustCompile(`&#?\w+;`)
)

// StripHTML returns the text of markup, which need not be well formed, without tags and with white space collapsed.
func StripHTML(markup string) string {
	text := htmlTag.ReplaceAllString(inlineTag.ReplaceAllString(markup, ""), " ")
	return strings.Join(strings.Fields(html.UnescapeString(text)), " ")
}

// StripLabelHTML applies StripHTML to a label that begins with <html>, as in yEd, and returns any other unchanged.
func StripLabelHTML(label string) string {
	const prefix = "<html>"
	if len(label) > len(prefix) && strings.EqualFold(label[:len(prefix)], prefix) {
		return StripHTML(label)
	}
	return label
}

// UnescapeEntities decodes complete entities, such as &amp; and &#233;. Unlike a browser, it leaves "a&copy=1"
// unchanged.
func UnescapeEntities(text string) string {
	if !strings.Contains(text, "&") {
		return text
	}
	return htmlEntity.ReplaceAllStringFunc(text, func(entity string) string {
		if code, err := strconv.ParseInt(entity[2:len(entity)-1], 10, 32); entity[1] == '#' && err == nil {
			if utf8.ValidRune(rune(code)) {
				return string(rune(code))
			}
			return entity
		}
		if decoded := html.UnescapeString(entity); decoded == ";" || !strings.HasSuffix(decoded, ";") {
			return decoded
		}
		return entity
	})
}

// UnescapeQuotes replaces \" and \\ in a string that EscapedString accepted.
var UnescapeQuotes = strings.NewReplacer(`\"`, `"`, `\\`, `\`).Replace

// EscapedString supports formats that define no escapes, but in which some tools write \" for a quote. text follows
// an opening quote. ok is true only if the string contains \" and then closes on the same line, before white space or a
// bracket; so "C:\" is rejected. length excludes the closing quote.
func EscapedString(text string) (length int, ok bool) {
	for offset := 0; offset < len(text) && (!ok || text[offset] != '\n'); offset++ {
		switch rest := text[offset:]; {
		case strings.HasPrefix(rest, `\\`):
			offset++
		case strings.HasPrefix(rest, `\"`):
			offset, ok = offset+1, true
		case rest[0] == '"':
			return offset, ok && (len(rest) == 1 || rest[1] <= ' ' || rest[1] == ']')
		}
	}
	return 0, false
}
