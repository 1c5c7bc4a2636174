package state

import (
	"strings"
	"testing"

	"grid3d/ui/internal/state/dialog"
)

func TestInvalidUTF8OpensReadingDialogWithPreview(t *testing.T) {
	h := startApp(t, "gen:path:9")
	h.runActions(func() { h.files.Open(writeTempFile(t, "friends.csv", "source,target\nZo\xeb,Bo\n")) })
	attempt, _ := h.readOptionsDialog().Attempt()
	h.expect(attempt.Err != nil && strings.Contains(attempt.Err.Error(), "line 2: invalid UTF-8"), "the decoding error")
	h.expect(h.readOptionsDialog().Lines()[1] == "Zo\ufffd,Bo", "a preview that marks the invalid byte")

	for _, c := range []struct{ encoding, line string }{{"windows-1251", "Zoл,Bo"}, {"windows-1252", "Zoë,Bo"}} {
		h.runActions(func() {
			h.readOptionsDialog().ChangeOverrides(func(choices *dialog.ReadOverrides) { choices.Encoding = c.encoding })
		})
		h.expect(h.readOptionsDialog().Lines()[1] == c.line, "a preview in "+c.encoding)
	}
	h.runActions(h.readOptionsDialog().Accept)
	h.expect(h.store.Document().Graph().ID(0) == "Zoë", "the graph in the selected encoding")
}
