package panels

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// expectViewerWording fails the test if a label has a flag, a nil or an unconverted subscript, or none contains want.
func (h *harness) expectViewerWording(want string) {
	h.t.Helper()
	var text strings.Builder
	for _, node := range h.router.AppendSemantics(nil) {
		text.WriteString(node.Desc.Label + " ")
	}
	if found := regexp.MustCompile(`.{0,40}(--[a-z]|'grid3d |<nil>|K_\d).{0,40}`).FindString(text.String()); found !=
		"" {
		h.t.Errorf("the panels show %q", found)
	}
	if !strings.Contains(text.String(), want) {
		h.t.Errorf("the panels do not show %q", want)
	}
}

func TestEmptyViewerShowsErrorWithoutCommandOrNil(t *testing.T) {
	startPanels(t, "gen:zzzzzz", tallWindow).expectViewerWording("zzzzzz")
}

func TestRefusalAndPromiseUseViewerWording(t *testing.T) {
	h := startPanels(t, "gen:complete:4", tallWindow)
	h.tap("construction: upward")
	h.expectViewerWording("Orient the edges")
	h.tap("construction: visibility")
	h.expectViewerWording("K₂₂")
}

func TestReadingDialogNamesItsOwnControl(t *testing.T) {
	path := filepath.Join(t.TempDir(), "edges.txt")
	if err := os.WriteFile(path, []byte("caf\xe9 b\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	startPanels(t, path, tallWindow).expectViewerWording("“Encoding: windows-1252”")
}
