package document

import (
	"strings"

	"grid3d/formats"
	"grid3d/model"
)

// LinkContent is what a shared link supplies to the document that it opens.
type LinkContent struct {
	Drawing     *model.Drawing // replaces the input, unless it is nil
	Annotations model.Annotations
	View        model.View
}

// NewLinkRequest returns a request that opens content.Drawing under the given name.
func NewLinkRequest(name string, content *LinkContent) OpenRequest {
	return OpenRequest{Input: "-", Link: content, stream: &bufferedStream{name: name, source: strings.NewReader("")}}
}

// NewFromLink returns a document whose stored drawing is d, which a link carried.
func NewFromLink(d *model.Drawing) *Document {
	request := NewLinkRequest("", &LinkContent{Drawing: d, Annotations: d.Annotations})
	return request.newDocument(request.Link.asFile())
}

func (c *LinkContent) asFile() *formats.Document {
	g, _ := c.Drawing.Graph()
	return &formats.Document{Graph: g, Drawing: c.Drawing, GraphCount: 1}
}

// Link returns the content of the link that opened d, or nil.
func (d *Document) Link() *LinkContent { return d.request.Link }

// HasInputOf reports whether d and other, which may be nil, have the same input and name. A recovered document has
// those of its original.
func (d *Document) HasInputOf(other *Document) bool {
	return other != nil && d.Input() == other.Input() && d.Name() == other.Name()
}
