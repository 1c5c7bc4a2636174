package dot

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
)

type tokenKind int

const (
	kindEnd tokenKind = iota
	kindSymbol
	kindKeyword // its text is in lower case
	kindID
	kindHTML // an id in < >
)

type token struct {
	kind   tokenKind
	text   string
	offset int
}

// lexer holds one token of lookahead. After an error its kind is always kindEnd.
type lexer struct {
	*source.Source
	offset int
	token  token
}

var (
	keywords        = []string{"strict", "graph", "digraph", "subgraph", "node", "edge"}
	stringUnescaper = strings.NewReplacer(`\"`, `"`, `\\`, `\\`, "\\\n", "")
)

// isNext reports whether the next token is the symbol or keyword text.
func (l *lexer) isNext(text string) bool {
	return (l.token.kind == kindSymbol || l.token.kind == kindKeyword) && l.token.text == text
}

func (l *lexer) isIDNext() bool { return l.token.kind == kindID || l.token.kind == kindHTML }

func (l *lexer) accept(text string) bool {
	if !l.isNext(text) {
		return false
	}
	l.advance()
	return true
}

func (l *lexer) expect(text string) {
	if !l.accept(text) {
		l.failExpected(text)
	}
}

func (l *lexer) readID(expected string) token {
	token := l.token
	if !l.isIDNext() {
		l.failExpected(expected)
	}
	l.advance()
	return token
}

func (l *lexer) failExpected(expected string) {
	if l.token.kind == kindEnd {
		l.Failf(l.token.offset, "the file ends where %s should be; it may be truncated", expected)
	}
	l.Failf(l.token.offset, "expected %s, but found %s", expected, source.Quote(l.token.text))
	l.token.kind = kindEnd
}

func (l *lexer) advance() {
	l.skipComments()
	l.token = token{offset: l.offset}
	if l.offset < len(l.Text) && l.CanContinue(l.offset) {
		l.token.kind, l.token.text = l.scanToken()
	}
	if l.Err != nil {
		l.token.kind = kindEnd
	}
}

func (l *lexer) skipComments() {
	for l.SkipSpace(&l.offset); l.Err == nil; l.SkipSpace(&l.offset) {
		switch rest := l.Text[l.offset:]; {
		case strings.HasPrefix(rest, "#"), strings.HasPrefix(rest, "//"):
			l.offset = l.LineEnd(l.offset)
		case strings.HasPrefix(rest, "/*"):
			_, after, closed := strings.Cut(rest[2:], "*/")
			if !closed {
				l.Failf(l.offset, "this comment is never closed")
			}
			l.offset = len(l.Text) - len(after)
		default:
			return
		}
	}
}

func (l *lexer) consume(length int) string {
	l.offset += length
	return l.Text[l.offset-length : l.offset]
}

func (l *lexer) scanToken() (tokenKind, string) {
	rest := l.Text[l.offset:]
	switch c := rest[0]; {
	case strings.HasPrefix(rest, "->"), strings.HasPrefix(rest, "--"):
		return kindSymbol, l.consume(2)
	case strings.IndexByte("{}[];,=:", c) >= 0:
		return kindSymbol, l.consume(1)
	case c == '"':
		return kindID, l.scanConcatenation()
	case c == '<':
		return kindHTML, l.scanHTML()
	case c == '-' || c == '.' || number.IsDigit(c):
		return kindID, l.scanNumeral()
	}
	word := l.consume(len(rest) - len(strings.TrimLeftFunc(rest, isNameRune)))
	if word == "" {
		l.Failf(l.offset, "%q has no meaning in DOT; quote a name that contains it", rest[:1])
	}
	for _, keyword := range keywords {
		if len(word) == len(keyword) && strings.EqualFold(word, keyword) {
			return kindKeyword, keyword
		}
	}
	return kindID, word
}

func isNameRune(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || r >= utf8.RuneSelf && !unicode.IsSpace(r)
}

// scanNumeral reads a numeric id. It rejects "2a" and "1-2", which Graphviz splits into two unintended vertices.
// The value of an attribute may have an exponent or be -inf, as igraph writes it.
func (l *lexer) scanNumeral() string {
	start := l.offset
	rest := strings.TrimLeft(l.Text[start+1:], "0123456789.")
	if strings.HasSuffix(strings.TrimRight(l.Text[:start], " \t"), "=") {
		if word := l.Text[start : len(l.Text)-len(strings.TrimLeftFunc(rest, isNameRune))]; number.IsInfinity(word) {
			return l.consume(len(word))
		}
		if strings.HasPrefix(rest, "e") || strings.HasPrefix(rest, "E") {
			rest = strings.TrimLeft(rest[1:], "+-0123456789")
		}
	}
	text := l.consume(len(l.Text) - start - len(rest))
	before, _ := utf8.DecodeLastRuneInString(l.Text[:start])
	after, size := utf8.DecodeRuneInString(rest)
	if _, ok := number.Parse(text); !ok || size > 0 && isNameRune(after) || start > 0 && isNameRune(before) {
		l.Failf(start, "%s is neither a number nor a plain name; put the whole name in double quotes",
			source.Quote(l.Text[start:l.LineEnd(start)]))
	}
	return text
}

// scanConcatenation reads "a" or "a" + "b".
func (l *lexer) scanConcatenation() string {
	parts := make([]string, 0, 1)
	for l.Err == nil {
		parts = append(parts, l.scanQuoted())
		l.skipComments()
		if !strings.HasPrefix(l.Text[l.offset:], "+") {
			break
		}
		l.offset++
		l.skipComments()
		if !strings.HasPrefix(l.Text[l.offset:], `"`) {
			l.Failf(l.offset, "+ must be followed by a string in double quotes")
		}
	}
	return strings.Join(parts, "")
}

func (l *lexer) scanQuoted() string {
	for i := l.offset + 1; i < len(l.Text); i++ {
		switch l.Text[i] {
		case '\\':
			i++
		case '"':
			text := l.consume(i + 1 - l.offset)
			text = text[1 : len(text)-1]
			if strings.Contains(text, `\`) {
				return stringUnescaper.Replace(text)
			}
			return text
		}
	}
	l.Failf(l.offset, "a string has no closing quote")
	return ""
}

func (l *lexer) scanHTML() string {
	depth := 0
	for i := l.offset; i < len(l.Text); i++ {
		switch l.Text[i] {
		case '<':
			depth++
		case '>':
			depth--
			if depth == 0 {
				text := l.consume(i + 1 - l.offset)
				return text[1 : len(text)-1]
			}
		}
	}
	l.Failf(l.offset, "this < is never closed")
	return ""
}
