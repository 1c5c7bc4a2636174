package typeface

import "testing"

func TestClustersAreInVisualOrder(t *testing.T) {
	for text, want := range map[string]string{
		"שלום": "םולש", "abc אבג 12.5 def": "abc 12.5 גבא def", "אבג abc 12 דה": "הד abc 12 גבא", "אב 12": "12 בא",
	} {
		got := ""
		for _, cluster := range Serif.Clusters(text) {
			got += cluster.Text
		}
		if got != want {
			t.Errorf("from left to right, %+q is %+q, want %+q", text, got, want)
		}
	}
}

func TestArabicLettersUseContextualForms(t *testing.T) {
	if HasMissingGlyph("ع") {
		t.Skip("no installed font has Arabic")
	}
	forms := map[*glyph]bool{}
	for _, g := range Sans.layOutLine("ععع ع").glyphs {
		forms[g.glyph] = true
	}
	if len(forms) != 5 {
		t.Errorf("got %d different glyphs, want a space and the letter's four forms", len(forms))
	}
}

func TestMathItalicLettersUseItalicFace(t *testing.T) {
	for _, r := range "AZahzαςω" {
		face, plain := Sans.ResolveItalic(string(ToMathItalic(r)))
		if face != Italic || plain != string(r) || Width(string(ToMathItalic(r)), 1) != Italic.Width(plain, 1) {
			t.Errorf("%c resolved to %q in face %d", r, plain, face)
		}
	}
}
