package typeface

import (
	"encoding/binary"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/gomono"
)

func TestStylePenaltyPrefersRegularWindowsFonts(t *testing.T) {
	for regular, styled := range map[string]string{
		"arial.ttf": "ARIALNB.TTF", "segoeui.ttf": "segoeuiz.ttf", "msyh.ttc": "msyhbd.ttc",
		"YuGothR.ttc": "YuGothL.ttc",
	} {
		if stylePenalty(regular) != 0 || stylePenalty(styled) <= stylePenalty("times.ttf") {
			t.Errorf("penalty of %s = %d, of %s = %d", regular, stylePenalty(regular), styled, stylePenalty(styled))
		}
	}
}

func TestMissingGlyphFallsBackToInstalledFont(t *testing.T) {
	for _, f := range installedFiles() {
		if want := f.findGlyph('∀'); want != nil {
			if got := Sans.lookUpGlyph('∀'); got.builtIn || got.advance != want.advance {
				t.Errorf("advance = %g, want %g, from the first font that has the glyph", got.advance, want.advance)
			}
			return
		}
	}
	t.Skip("no installed font has ∀")
}

// misalignTables returns a copy of the TrueType file data with every table shifted by one byte.
func misalignTables(data []byte) []byte {
	const headerSize, recordSize, offsetField = 12, 16, 8
	tableCount := int(binary.BigEndian.Uint16(data[4:]))
	shifted := slices.Insert(slices.Clone(data), headerSize+recordSize*tableCount, 0)
	for i := range tableCount {
		offset := shifted[headerSize+recordSize*i+offsetField:]
		binary.BigEndian.PutUint32(offset, binary.BigEndian.Uint32(offset)+1)
	}
	return shifted
}

// The fonts are listed once per process, so the test starts a child process, which runs checkScan.
func TestScanIsOrderedAndSkipsUnreadableFiles(t *testing.T) {
	const childVariable = "GRID3D_TEST_FONT_SCAN"
	if runtime.GOOS != "linux" {
		t.Skip("the test selects its directories with XDG variables")
	}
	if os.Getenv(childVariable) != "" {
		checkScan(t)
		return
	}
	dataDir := t.TempDir()
	fontDir := filepath.Join(dataDir, "fonts")
	if err := os.Mkdir(fontDir, 0o700); err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string][]byte{
		"ASans-Bold.ttf": gomono.TTF, "Invalid.otf": []byte("junk"), "Unaligned.ttf": misalignTables(gomono.TTF),
		"ZSans.TTF": gomono.TTF, "notes.txt": nil,
	} {
		if err := os.WriteFile(filepath.Join(fontDir, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	// A cyclic link is unreadable even for root.
	if err := os.Symlink("Cyclic.ttf", filepath.Join(fontDir, "Cyclic.ttf")); err != nil {
		t.Fatal(err)
	}
	unwritableDir := filepath.Join(fontDir, "notes.txt", "cache")
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(),
		childVariable+"=1", "XDG_DATA_HOME="+dataDir, "XDG_CACHE_HOME="+unwritableDir, "TMPDIR="+unwritableDir)
	if output, err := child.CombinedOutput(); err != nil || strings.Contains(string(output), fontDir) {
		t.Errorf("error = %v, output = %s", err, output)
	}
}

func TestExplainMissingGlyphDistinguishesColourFonts(t *testing.T) {
	if got := ExplainMissingGlyph("a\u0378"); !strings.Contains(got, "no installed font has U+0378") {
		t.Errorf("an unassigned character: got %q", got)
	}
	if got := ExplainMissingGlyph("Dujmović"); got != "" {
		t.Errorf("covered text: got %q", got)
	}
	isColourFont := func(f installedFile) bool { return filepath.Base(f.path) == "NotoColorEmoji.ttf" }
	if !slices.ContainsFunc(installedFiles(), isColourFont) || !HasMissingGlyph("🔬") {
		t.Skip("the emoji must be in Noto Color Emoji, and in no outline font")
	}
	if got := ExplainMissingGlyph("lab 🔬"); !strings.Contains(got, "colour fonts are not used") {
		t.Errorf("an emoji: got %q", got)
	}
}

func checkScan(t *testing.T) {
	var names []string
	for _, f := range installedFiles() {
		if path := f.path; strings.HasPrefix(path, os.Getenv("XDG_DATA_HOME")) && len(f.fonts()) > 0 {
			names = append(names, filepath.Base(path))
			if g := f.findGlyph('B'); g == nil || len(g.contours) != 3 {
				t.Errorf("%s: glyph B = %v, want 3 contours", path, g)
			}
		}
	}
	if want := []string{"ZSans.TTF", "Unaligned.ttf", "ASans-Bold.ttf"}; !slices.Equal(names, want) {
		t.Errorf("fonts = %v, want %v", names, want)
	}
}
