package formats_test

import (
	"encoding/xml"
	"io"
	"reflect"
	"testing"

	"grid3d/formats"
	"grid3d/model"
)

func TestCharactersForbiddenInXMLRoundTrip(t *testing.T) {
	characters := []rune{0xfffe, 0xffff}
	for r := range rune(' ') {
		characters = append(characters, r)
	}
	for _, r := range characters {
		text, d := "a_x0041_"+string(r)+"_x0041"+string(r)+"b", newFullDrawing()
		d.Vertices[0].ID, d.Vertices[1].Label, d.Tracks[0].Name, d.Classes[0] = text, text, text, text
		d.Attributes = []model.Attribute{{Name: text, Values: []string{text}}}
		d.Annotations = model.Annotations{{ElementRef: d.ElementRef(model.VertexElement, 0), Label: text}}
		if err := xml.Unmarshal([]byte(mustWrite(t, formats.WriteGraphML, d)), new(struct{})); err != nil {
			t.Errorf("%U: %v", r, err)
		}
		writers := []func(io.Writer, *model.Drawing) error{formats.WriteDrawing, formats.WriteGraphML, formats.WriteGML}
		for i, write := range writers {
			if got := mustRead(t, "d", mustWrite(t, write, d), formats.Options{}).Drawing; !reflect.DeepEqual(got, d) {
				t.Errorf("%U: writer %d: read %+v", r, i, got)
			}
		}
	}
}

func TestInvalidUTF8IsReplacedInGraphML(t *testing.T) {
	d := newFullDrawing()
	d.Vertices[0].Label, d.Classes[0] = "a\xffb", "a\xffb"
	got := mustRead(t, "d", mustWrite(t, formats.WriteGraphML, d), formats.Options{}).Drawing
	if got.Vertices[0].Label != "a\ufffdb" || got.Classes[0] != "a\ufffdb" {
		t.Errorf("read %+v", got)
	}
}

func TestReleasedGraphMLWithNoncharacterOpens(t *testing.T) {
	d := mustRead(t, "d", readFixture(t, "version1-noncharacter.graphml"), formats.Options{}).Drawing
	if d == nil || len(d.Annotations) != 1 || d.Annotations[0].Label != "a\uffffb" {
		t.Errorf("read %+v", d)
	}
}
