package scan

import (
	"encoding/xml"
	"errors"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"

	"grid3d/formats/internal/source"
)

// XMLScanner is a pull parser for XML. It ignores namespaces, and never fetches or expands a DOCTYPE.
type XMLScanner struct {
	*source.Source
	decoder     *xml.Decoder
	startOffset int // of the decoder's input in Text
	depth       int
}

// XMLElement is a start tag.
type XMLElement struct {
	Name       string
	attributes []xml.Attr
	Offset     int
}

// NewXMLScanner returns a scanner positioned before the root element.
func NewXMLScanner(s *source.Source) *XMLScanner {
	// Skip the declaration: encoding/xml rejects version 1.1, and the text has already been decoded to UTF-8.
	text := strings.TrimLeft(s.Text, " \t\n")
	if strings.HasPrefix(text, "<?xml ") {
		_, text, _ = strings.Cut(text, "?>")
	}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Entity = xml.HTMLEntity
	return &XMLScanner{Source: s, decoder: decoder, startOffset: len(s.Text) - len(text)}
}

func (e XMLElement) lookupAttr(name string) (string, bool) {
	for _, a := range e.attributes {
		if a.Name.Local == name && a.Name.Space == "" {
			return a.Value, true
		}
	}
	return "", false
}

// Attr returns the value of the attribute name, or "".
func (e XMLElement) Attr(name string) string {
	value, _ := e.lookupAttr(name)
	return value
}

// HasAttrFromDomain reports whether e has an attribute whose namespace contains domain.
func (e XMLElement) HasAttrFromDomain(domain string) bool {
	return slices.ContainsFunc(e.attributes, func(a xml.Attr) bool { return strings.Contains(a.Name.Space, domain) })
}

// KeywordAttr returns the value of the attribute name, trimmed and in lower case.
func (e XMLElement) KeywordAttr(name string) string {
	return strings.ToLower(strings.TrimSpace(e.Attr(name)))
}

// RequireAttr returns the value of the attribute name of e, and records an error if it is missing.
func (x *XMLScanner) RequireAttr(e XMLElement, name string) string {
	value, ok := e.lookupAttr(name)
	if !ok {
		x.Failf(e.Offset, "<%s> has no %s", e.Name, name)
	}
	return value
}

func (x *XMLScanner) currentOffset() int { return x.startOffset + int(x.decoder.InputOffset()) }

// nextToken returns the next token, or nil at the end of the input or after an error.
func (x *XMLScanner) nextToken() xml.Token {
	if !x.CanContinue(x.currentOffset()) {
		return nil
	}
	token, err := x.decoder.Token()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		cause := strings.Replace(syntax.Msg, "unexpected EOF", "unexpected end of input; the file may be truncated", 1)
		x.Failf(x.currentOffset(), "bad XML: %s", cause)
	} else if err != nil && !errors.Is(err, io.EOF) {
		x.Failf(x.currentOffset(), "bad XML: %v", err)
	}
	switch token.(type) {
	case xml.StartElement:
		x.depth++
		x.CheckDepth(x.currentOffset(), x.depth)
	case xml.EndElement:
		x.depth--
	}
	return token
}

// elementTokens yields the tokens up to the end of the current element, with their offsets.
func (x *XMLScanner) elementTokens() iter.Seq2[int, xml.Token] {
	return func(yield func(int, xml.Token) bool) {
		for depth := x.depth; x.depth >= depth; {
			offset := x.currentOffset()
			if token := x.nextToken(); token == nil || !yield(offset, token) {
				return
			}
		}
	}
}

// Children yields the children of the current element. Content that the caller does not read is skipped.
func (x *XMLScanner) Children() iter.Seq[XMLElement] {
	return func(yield func(XMLElement) bool) {
		depth := x.depth
		for offset, token := range x.elementTokens() {
			start, ok := token.(xml.StartElement)
			if ok && x.depth == depth+1 && !yield(XMLElement{start.Name.Local, start.Attr, offset}) {
				return
			}
		}
	}
}

// Walk reads the rest of the current element and returns its direct text. It calls visit for each descendant; visit may
// read that element to its end.
func (x *XMLScanner) Walk(visit func(XMLElement)) string {
	var text strings.Builder
	depth := x.depth
	for offset, token := range x.elementTokens() {
		switch token := token.(type) {
		case xml.CharData:
			if x.depth == depth {
				text.Write(token)
			}
		case xml.StartElement:
			visit(XMLElement{token.Name.Local, token.Attr, offset})
		}
	}
	return text.String()
}

// ReadContent reads the rest of the current element. It returns the element's direct text, and the first non-blank text
// of a descendant named innerName.
func (x *XMLScanner) ReadContent(innerName string) (ownText, innerText string) {
	ownText = x.Walk(func(e XMLElement) {
		if e.Name == innerName && strings.TrimSpace(innerText) == "" {
			innerText, _ = x.ReadContent("")
		}
	})
	return ownText, innerText
}

// Roots yields each top-level element, and records an error if one is not called name.
func (x *XMLScanner) Roots(name string) iter.Seq[XMLElement] {
	return func(yield func(XMLElement) bool) {
		for root := range x.Children() {
			if root.Name != name {
				x.Failf(root.Offset, "expected <%s>, but found <%s>", name, root.Name)
			} else if !yield(root) {
				return
			}
		}
	}
}

var xmlStart = regexp.MustCompile(`^<(\?|!|(\w+:)?(graphml|gexf|graph|gxl|html|svg)[\s>])`)

// PeekXMLRoot reports whether s begins like XML, and returns its root element. root has no name if the XML is malformed
// before it.
func PeekXMLRoot(s *source.Source) (root XMLElement, isXML bool) {
	if !xmlStart.MatchString(s.Head()) {
		return XMLElement{}, false
	}
	for root := range NewXMLScanner(s.CloneForLookahead()).Children() {
		return root, true
	}
	return XMLElement{}, true
}
