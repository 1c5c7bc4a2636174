package literal

import (
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

type valueKind byte

const (
	kindAtom   valueKind = iota // a number or a bare word
	kindString                  // a string
	kindTuple                   // ( )
	kindList                    // [ ]
	kindBraces                  // { }: a set or a dictionary in Python, a list in Mathematica
	kindCall                    // text( ) or text[ ]
	kindArrow                   // two items joined by the arrow in text, and then any data of that edge
	kindEntry                   // key: value
	kindOption                  // name=value
)

// value is a node of the syntax tree.
type value struct {
	kind   valueKind
	offset int
	text   string
	items  []value
}

func (v value) isScalar() bool { return v.kind == kindAtom || v.kind == kindString }

func (v value) isDictionary() bool {
	return v.kind == kindBraces && (len(v.items) == 0 || v.items[0].kind == kindEntry)
}

func (v value) isSequence() bool {
	return v.kind == kindTuple || v.kind == kindList || v.kind == kindBraces && (len(v.items) == 0 || !v.isDictionary())
}

func (v value) isNull() bool {
	return v.kind == kindAtom && (v.text == "None" || v.text == "null" || v.text == "Null")
}

// isRow reports whether v is a sequence of scalars.
func (v value) isRow() bool { return v.isSequence() && allMatch(v.items, value.isScalar) }

// withoutKey returns the value of v if it is a dictionary entry, and otherwise v.
func (v value) withoutKey() value {
	if v.kind == kindEntry {
		return v.items[1]
	}
	return v
}

// findMember returns the value of key in the dictionary v, ignoring case.
func (v value) findMember(key string) (value, bool) {
	for _, item := range v.items {
		if item.kind == kindEntry && strings.EqualFold(item.items[0].text, key) {
			return item.items[1], true
		}
	}
	return value{}, false
}

// formatID returns v as a vertex id: a tuple as Python prints it, and an integer in canonical form.
func (v value) formatID() string {
	switch v.kind {
	case kindAtom:
		return number.Canonicalise(v.text)
	case kindString:
		return v.text
	}
	names := make([]string, len(v.items))
	for i, item := range v.items {
		names[i] = item.formatID()
	}
	return v.text + "(" + strings.Join(names, ", ") + ")"
}

func allMatch(values []value, predicate func(value) bool) bool {
	return !slices.ContainsFunc(values, func(v value) bool { return !predicate(v) })
}

// parser parses the union of the literal syntaxes of Python, JSON and Mathematica.
type parser struct {
	*source.Source
	offset int
}

// arrowDirections maps each arrow to its direction, including the private-use characters that Mathematica copies.
var arrowDirections = map[string]model.Direction{
	"->": model.Forward, "→": model.Forward, `\[DirectedEdge]`: model.Forward, `\[Rule]`: model.Forward,
	"\uf3d5": model.Forward, "\uf522": model.Forward,
	"<->": model.Undirected, "↔": model.Undirected, "--": model.Undirected, `\[UndirectedEdge]`: model.Undirected,
	`\[TwoWayRule]`: model.Undirected, "\uf3d4": model.Undirected, "\uf120": model.Undirected,
}

// wrapperCalls are the functions whose call is replaced by its first argument.
var wrapperCalls = strings.Fields("array matrix Matrix tensor set frozenset list tuple dict dict_items OrderedDict " +
	"AdjacencyView AtlasView MultiAdjacencyView int16 int32 int64 uint32 uint64 float32 float64 str_ " +
	"Labeled Style Property Annotation Tooltip")

// edgeDataCalls are the wrapperCalls whose other arguments are data of an edge.
var edgeDataCalls = []string{"Labeled", "Property", "Annotation"}

// promptPattern matches the output prompt or assignment that may precede a value.
var promptPattern = regexp.MustCompile(`^(?:Out ?\[\d+\](?://\w+)?[=:]|[A-Za-z_]\w* *:?=)\s*`)

func newParser(s *source.Source) *parser {
	p := &parser{Source: s}
	p.skipPrompt()
	return p
}

func (p *parser) skipPrompt() {
	if unicode.IsLetter(rune(p.peek())) {
		p.offset += len(promptPattern.FindString(p.lookahead()))
	}
}

// lookaheadLength is the number of bytes that suffice to classify the input.
const lookaheadLength = 200

// lookahead returns the next lookaheadLength bytes of the input.
func (p *parser) lookahead() string {
	return p.Text[p.offset:min(len(p.Text), p.offset+lookaheadLength)]
}

// lookaheadWithoutComments is like lookahead, but omits block comments.
func (p parser) lookaheadWithoutComments() string {
	p.Source = p.CloneForLookahead()
	var text []byte
	for len(text) < lookaheadLength && p.offset < len(p.Text) {
		if strings.HasPrefix(p.Text[p.offset:], commentOpener) {
			p.skipBlockComment()
		} else {
			text, p.offset = append(text, p.Text[p.offset]), p.offset+1
		}
	}
	return string(text)
}

// peek skips white space and comments, and returns the next byte, or 0 at the end of the input or after an error.
func (p *parser) peek() byte {
	for p.Err == nil {
		p.SkipSpace(&p.offset)
		switch rest := p.Text[p.offset:]; {
		case rest == "":
			return 0
		case source.IsComment(rest):
			p.offset = p.LineEnd(p.offset)
		case strings.HasPrefix(rest, commentOpener):
			p.skipBlockComment()
		case strings.HasPrefix(rest, "\\\n"):
			p.offset++
		default:
			return rest[0]
		}
	}
	return 0
}

// The delimiters of Mathematica's comments.
const commentOpener, commentCloser = "(*", "*)"

// skipBlockComment consumes the comment at p.offset, and the comments nested in it.
func (p *parser) skipBlockComment() {
	start := p.offset
	for depth := 0; p.offset < len(p.Text); {
		switch rest := p.Text[p.offset:]; {
		case strings.HasPrefix(rest, commentOpener):
			depth, p.offset = depth+1, p.offset+len(commentOpener)
		case strings.HasPrefix(rest, commentCloser):
			depth, p.offset = depth-1, p.offset+len(commentCloser)
		default:
			p.offset++
		}
		if depth == 0 {
			return
		}
	}
	p.Failf(start, "this comment is never closed; the file may be truncated")
}

func (p *parser) accept(c byte) bool {
	if p.peek() != c {
		return false
	}
	p.offset++
	return true
}

// parseAll parses all top-level values.
func (p *parser) parseAll() (values []value) {
	for p.peek() != 0 && p.CanContinue(p.offset) {
		values = append(values, p.parseItem(0))
		_ = p.accept(',') || p.accept(';')
		p.skipPrompt()
	}
	return values
}

// parseItem parses a value, or two values joined by an arrow, a colon or an equals sign.
func (p *parser) parseItem(depth int) value {
	left := p.parseValue(depth)
	joined := value{offset: left.offset}
	switch {
	case p.accept(':'):
		joined.kind = kindEntry
	case p.accept('='):
		joined.kind = kindOption
	default:
		joined.kind, joined.text = kindArrow, matchArrow(p.Text[p.offset:])
		if joined.text == "" {
			return left
		}
		p.offset += len(joined.text)
	}
	joined.items = []value{left, p.parseValue(depth)}
	return joined
}

func matchArrow(text string) string {
	if text == "" || text[0] < utf8.RuneSelf && text[0] != '-' && text[0] != '<' && text[0] != '\\' {
		return ""
	}
	for spelling := range arrowDirections {
		if strings.HasPrefix(text, spelling) {
			return spelling
		}
	}
	return ""
}

func (p *parser) parseValue(depth int) value {
	c := p.peek()
	v := value{offset: p.offset}
	switch c {
	case '"', '\'':
		v.kind, v.text = kindString, p.scanString()
	case '(':
		v.kind, v.items = kindTuple, p.parseItems(')', depth+1)
	case '[':
		v.kind, v.items = kindList, p.parseItems(']', depth+1)
	case '{':
		v.kind, v.items = kindBraces, p.parseItems('}', depth+1)
	default:
		v.text = p.scanWord()
		switch rest := p.Text[p.offset:]; {
		case strings.HasPrefix(rest, commentOpener):
		case strings.HasPrefix(rest, "("):
			return simplifyCall(v, p.parseItems(')', depth+1))
		case strings.HasPrefix(rest, "["):
			return simplifyCall(v, p.parseItems(']', depth+1))
		case (v.text == "u" || v.text == "b") && strings.HasPrefix(rest, "'"):
			v.kind, v.text = kindString, p.scanString()
		}
	}
	return v
}

// simplifyCall returns the call of v with arguments, or the equivalent arrow, list or argument for a known function.
func simplifyCall(v value, arguments []value) value {
	v.kind, v.text, v.items = kindCall, v.text[strings.LastIndexByte(v.text, '.')+1:], arguments
	_, isArrow := arrowDirections[`\[`+v.text+`]`]
	switch {
	case isArrow && len(arguments) >= 2:
		v.kind, v.text, v.items = kindArrow, `\[`+v.text+`]`, arguments // a third is the edge's tag
	case v.text == "List", v.text == "set" && len(arguments) == 0:
		v.kind, v.text = kindList, ""
	case v.text == "defaultdict" && len(arguments) > 0:
		return arguments[len(arguments)-1]
	case slices.Contains(wrapperCalls, v.text) && len(arguments) > 0:
		// Sage and Maple put a ring or a size before a matrix.
		if i := slices.IndexFunc(arguments, value.isSequence); i > 0 && strings.EqualFold(v.text, "matrix") {
			return arguments[i]
		}
		if edge := arguments[0]; edge.kind == kindArrow && slices.Contains(edgeDataCalls, v.text) {
			edge.items = append(edge.items, arguments[1:]...)
			return edge
		}
		return arguments[0]
	}
	return v
}

func (p *parser) scanWord() string {
	start := p.offset
	if strings.HasPrefix(p.Text[start:], "<class ") {
		p.offset += strings.IndexByte(p.lookahead(), '>') + 1
	}
	for p.offset < len(p.Text) && p.Err == nil {
		r, size := utf8.DecodeRuneInString(p.Text[p.offset:])
		if unicode.IsSpace(r) || strings.ContainsRune(`,;:=()[]{}"'`, r) || matchArrow(p.Text[p.offset:]) != "" {
			break
		}
		p.offset += size
	}
	word := p.Text[start:p.offset]
	switch {
	case word == "" && p.offset == len(p.Text):
		p.Failf(start, "the text ends where a value should be; it may be truncated")
	case word == "":
		p.Failf(start, "expected a value, but found %s", source.Quote(p.Text[start:p.LineEnd(start)]))
	case word == "..." || word == "…" || strings.HasPrefix(word, "<<"):
		p.Failf(start, "%s stands for items that were left out; print the whole list", source.Quote(word))
	}
	return word
}

// parseItems parses the items up to closer. NumPy and Sage omit the commas, and MATLAB ends rows with ";".
func (p *parser) parseItems(closer byte, depth int) (items []value) {
	openOffset := p.offset
	p.offset++
	var rows []value
	hasCommas, hasSpaceSeparators := false, false
	for p.CheckDepth(openOffset, depth) && p.CanContinue(p.offset) && !p.accept(closer) {
		if p.peek() == 0 {
			p.Failf(openOffset, "this %c is never closed; the file may be truncated", p.Text[openOffset])
		}
		if items == nil {
			items = make([]value, 0, 2)
		}
		items = append(items, p.parseItem(depth))
		switch {
		case p.accept(','):
			hasCommas = true
		case p.accept(';'):
			rows, items = append(rows, value{kind: kindList, offset: items[0].offset, items: items}), nil
		case p.peek() != closer && p.peek() != 0:
			hasSpaceSeparators = true
		}
		if hasCommas && hasSpaceSeparators {
			p.Failf(p.offset, "a comma or %c is missing here; quote any name that contains a space", closer)
		}
	}
	if rows != nil && items != nil {
		return append(rows, value{kind: kindList, offset: items[0].offset, items: items})
	} else if rows != nil {
		return rows
	}
	return items
}

func (p *parser) scanString() string {
	start, quote := p.offset, p.Text[p.offset]
	for i := start + 1; i < len(p.Text) && p.Text[i] != '\n'; i++ {
		switch p.Text[i] {
		case '\\':
			i++
		case quote:
			p.offset = i + 1
			return unescapeString(p.Text[start:p.offset])
		}
	}
	p.Failf(start, "a string has no closing quote")
	return ""
}

// unescapeString returns the value of a quoted literal. Like Python, it keeps the backslash of an unknown escape.
func unescapeString(literal string) (text string) {
	rest := literal[1 : len(literal)-1]
	if !strings.Contains(rest, `\`) {
		return rest
	}
	if json.Unmarshal([]byte(literal), &text) == nil {
		return text
	}
	var runes []rune
	for rest != "" {
		r, _, tail, err := strconv.UnquoteChar(rest, literal[0])
		if err != nil {
			r, tail = rune(rest[0]), rest[1:]
		}
		runes, rest = append(runes, r), tail
	}
	return string(runes)
}
