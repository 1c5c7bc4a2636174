package scan

import (
	"encoding/json"
	"iter"
	"regexp"
	"strings"
	"unicode/utf8"

	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
)

// JSONScanner is a pull parser for JSON. Unlike encoding/json it reports the offset of each value, returns numbers as
// text, and does not allocate for strings without escapes.
type JSONScanner struct {
	*source.Source
	Offset int
}

// Peek advances to the next token and returns its first byte, or 0 at the end of the input or after an error.
func (j *JSONScanner) Peek() byte {
	for ; j.Offset < len(j.Text) && j.Err == nil; j.Offset++ {
		if c := j.Text[j.Offset]; c != ' ' && c != '\n' && c != '\t' {
			return c
		}
	}
	return 0
}

// TokenOffset skips white space and returns the offset of the next token.
func (j *JSONScanner) TokenOffset() int {
	j.Peek()
	return j.Offset
}

func (j *JSONScanner) failExpected(expected string) {
	if j.Peek() == 0 {
		j.Failf(j.Offset, "the JSON ends where %s should be; the file may be truncated", expected)
		return
	}
	found, _, _ := strings.Cut(j.Text[j.Offset:], "\n")
	cause := ""
	if strings.HasPrefix(found, "//") || strings.HasPrefix(found, "/*") {
		cause = "; JSON does not allow comments"
	} else if strings.IndexAny(found, "]}") == 0 && strings.HasSuffix(strings.TrimSpace(j.Text[:j.Offset]), ",") {
		cause = "; JSON does not allow a trailing comma"
	}
	j.Failf(j.Offset, "expected %s in the JSON, but found %s%s", expected, source.Quote(found), cause)
}

func (j *JSONScanner) accept(c byte) bool {
	if j.Peek() != c {
		return false
	}
	j.Offset++
	return true
}

// openContainer consumes the opening bracket of a list or object, and reports whether it has any items.
func (j *JSONScanner) openContainer(opener, closer byte, expected string) bool {
	if !j.accept(opener) {
		j.failExpected(expected)
		return false
	}
	return !j.accept(closer)
}

// nextItem consumes a comma or closer, and reports whether another item follows.
func (j *JSONScanner) nextItem(closer byte) bool {
	if j.accept(',') {
		return j.CanContinue(j.Offset)
	}
	if !j.accept(closer) {
		j.failExpected("a comma or " + string(closer))
	}
	return false
}

// Items yields the index of each item of a list. The caller must then read or skip the item.
func (j *JSONScanner) Items() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, more := 0, j.openContainer('[', ']', "a list in [ ]"); more && yield(i); i++ {
			more = j.nextItem(']')
		}
	}
}

// Keys yields each key of an object whose value is not null. The caller must then read or skip the value.
func (j *JSONScanner) Keys() iter.Seq[string] {
	return func(yield func(string) bool) {
		for more := j.openContainer('{', '}', "an object in { }"); more; more = j.nextItem('}') {
			if key := j.readKey(); !j.AcceptLiteral("null") && !yield(key) {
				return
			}
		}
	}
}

func (j *JSONScanner) readKey() string {
	key := j.ReadString()
	if !j.accept(':') {
		j.failExpected("a colon")
	}
	return key
}

// AcceptLiteral consumes word if it comes next, and reports whether it did.
func (j *JSONScanner) AcceptLiteral(word string) bool {
	if j.Peek() != word[0] || !strings.HasPrefix(j.Text[j.Offset:], word) {
		return false
	}
	j.Offset += len(word)
	return true
}

// ReadString reads a quoted string and returns its unescaped value.
func (j *JSONScanner) ReadString() string {
	if !j.accept('"') {
		j.failExpected("a string in double quotes")
		return ""
	}
	start, escaped := j.Offset, false
	for offset := start; offset < len(j.Text) && j.Text[offset] != '\n'; offset++ {
		switch j.Text[offset] {
		case '\\':
			escaped = true
			offset++
		case '"':
			j.Offset = offset + 1
			if escaped {
				return j.unescape(start-1, j.Offset)
			}
			return j.Text[start:offset]
		}
	}
	j.Failf(start, "a string has no closing quote")
	return ""
}

func (j *JSONScanner) unescape(start, end int) (text string) {
	if err := json.Unmarshal([]byte(j.Text[start:end]), &text); err != nil {
		j.Failf(start, "%v", err)
	}
	return text
}

// ReadNumber reads a number and returns its source text.
func (j *JSONScanner) ReadNumber() string {
	start := j.TokenOffset()
	end := start
	for end < len(j.Text) && number.IsDigit(j.Text[end]) {
		end++
	}
	digitsEnd := end
	for end < len(j.Text) && j.Text[end] < utf8.RuneSelf && isNumberByte[j.Text[end]] {
		end++
	}
	isPlainDecimal := end == digitsEnd || j.Text[digitsEnd] == '.' && number.AllDigits(j.Text[digitsEnd+1:end])
	if end == start || !isPlainDecimal && !number.IsNumeric(j.Text[start:end]) {
		j.failExpected("a number")
		return ""
	}
	j.Offset = end
	return j.Text[start:end]
}

var isNumberByte = func() (table [utf8.RuneSelf]bool) {
	for _, c := range "0123456789+-.eE" {
		table[c] = true
	}
	return table
}()

// IsNumberNext reports whether a number comes next.
func (j *JSONScanner) IsNumberNext() bool {
	c := j.Peek()
	return c == '-' || number.IsDigit(c)
}

// ReadBool reads true or false.
func (j *JSONScanner) ReadBool() bool {
	if j.AcceptLiteral("true") {
		return true
	}
	if !j.AcceptLiteral("false") {
		j.failExpected("true or false")
	}
	return false
}

// ReadName reads an id or a label, which may be a string or a number.
func (j *JSONScanner) ReadName() string {
	if j.IsNumberNext() {
		return number.Canonicalise(j.ReadNumber())
	}
	return j.ReadString()
}

// ReadScalar returns the value of a string, or the source text of a number or Boolean. It skips any other value and
// returns "".
func (j *JSONScanner) ReadScalar() string {
	if j.Peek() == '"' {
		return j.ReadString()
	}
	start := j.TokenOffset()
	j.SkipValue()
	if text := j.Text[start:j.Offset]; text == "true" || text == "false" || number.IsNumeric(text) {
		return text
	}
	return ""
}

// SkipValue consumes one value and validates its syntax.
func (j *JSONScanner) SkipValue() { j.skipNested(0) }

func (j *JSONScanner) skipNested(depth int) {
	switch c := j.Peek(); {
	case c == '"':
		j.ReadString()
	case j.IsNumberNext() && !strings.HasPrefix(j.Text[j.Offset:], "-Infinity"):
		j.ReadNumber()
	case c == '[' && j.CheckDepth(j.Offset, depth+1):
		for range j.Items() {
			j.skipNested(depth + 1)
		}
	case c == '{' && j.CheckDepth(j.Offset, depth+1):
		for range j.Keys() {
			j.skipNested(depth + 1)
		}
	case j.AcceptLiteral("true"), j.AcceptLiteral("false"), j.AcceptLiteral("null"):
	// Python writes these for weights
	case j.AcceptLiteral("NaN"), j.AcceptLiteral("Infinity"), j.AcceptLiteral("-Infinity"):
	default:
		j.failExpected("a value")
	}
}

var jsonStart = regexp.MustCompile(`^(\{\s*(["'}/]|\w+\s*:|$)|\[\s*[\[{\]"])`)

// HasJSONPrefix reports whether s begins like JSON. The rest may be malformed.
func HasJSONPrefix(s *source.Source) bool { return jsonStart.MatchString(s.Head()) }

// JSONMembers maps each key of an object to the offset of its value.
type JSONMembers map[string]int

// IndexMembers validates the syntax of an object and returns its members, so that they can be read in any order.
func (j *JSONScanner) IndexMembers() JSONMembers {
	members := JSONMembers{}
	for key := range j.Keys() {
		if _, repeated := members[key]; repeated {
			j.Failf(j.TokenOffset(), "the key %s is given twice", source.Quote(key))
		}
		members[key] = j.TokenOffset()
		j.SkipValue()
	}
	return members
}

// SeekMember moves to the value of the first of keys that is in members, and reports whether there is one.
func (j *JSONScanner) SeekMember(members JSONMembers, keys ...string) bool {
	for _, key := range keys {
		if offset, ok := members[key]; ok {
			j.Offset = offset
			return true
		}
	}
	return false
}

// IndexJSONRoot indexes the top-level object of s. The index is cached in s, so detection and reading share it.
func IndexJSONRoot(s *source.Source) (*JSONScanner, JSONMembers) {
	j := &JSONScanner{Source: s}
	if s.JSONMemberOffsets == nil {
		onProgress := s.Opts.OnProgress
		s.Opts.OnProgress = nil // this pass is too fast to report progress
		s.JSONMemberOffsets = j.IndexMembers()
		s.Opts.OnProgress = onProgress
		if j.Peek() != 0 {
			j.failExpected("the end of the file")
		}
	}
	return j, s.JSONMemberOffsets
}
