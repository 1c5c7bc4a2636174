package pdf

import (
	"bytes"
	"context"
	"crypto/sha256"
	"io"
	"maps"
	"slices"
	"strings"

	"grid3d/internal/budget"
	"grid3d/internal/typeface"
)

var fontNames = [...]string{
	typeface.Sans: "GoRegular", typeface.Serif: "LiberationSerif", typeface.Italic: "LiberationSerifItalic",
}

// fpdf names a font fpdfNamePrefix followed by its family in lower case. With familyPadding that prefix has the length
// of a subset tag, so replacing it keeps the offsets in the cross-reference table valid.
const (
	fpdfNamePrefix, familyPadding = "utf8", "tag"
	subsetTagLength               = 6
)

// selectFont sets the current font, and embeds face on first use.
func (pdf *writer) selectFont(face typeface.Face, size float64) {
	if pdf.usedRunes[face] == nil {
		pdf.AddUTF8FontFromBytes(familyPadding+fontNames[face], "", face.File())
		pdf.usedRunes[face] = map[rune]bool{}
	}
	pdf.SetFont(familyPadding+fontNames[face], "", size)
}

// showText writes text at (x, y) in the current font, which must be face.
func (pdf *writer) showText(face typeface.Face, x, y float64, text string) {
	for _, r := range text {
		pdf.usedRunes[face][r] = true
	}
	pdf.Text(x, y, text)
}

// writeFile writes the document, with each font named TAG+Name, as the PDF specification requires of a subset. The tag
// is a hash of the subset's characters, so that different subsets stay distinct in a document that includes several.
func (pdf *writer) writeFile(ctx context.Context, w io.Writer) error {
	var file bytes.Buffer
	_, err := budget.Await(ctx, pdf.contentSize, func() (any, error) { return nil, pdf.Output(&file) })
	if err != nil {
		return err
	}
	content := file.Bytes()
	for face, runes := range pdf.usedRunes {
		name := fontNames[face]
		hash := sha256.Sum256([]byte(name + string(slices.Sorted(maps.Keys(runes)))))
		tag := hash[:subsetTagLength]
		for i := range tag {
			tag[i] = 'A' + tag[i]%26
		}
		content = bytes.ReplaceAll(content, []byte("/"+fpdfNamePrefix+familyPadding+strings.ToLower(name)+"\n"),
			[]byte("/"+string(tag)+"+"+name+"\n"))
	}
	_, err = w.Write(content)
	return err
}
