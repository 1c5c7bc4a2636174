package settings_test

import (
	"testing"

	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/statetest"
)

func TestSearchRequestOpensTabAndIsConsumedOnce(t *testing.T) {
	f := statetest.New(t)
	w := settings.NewWorkspace(f.Changes)
	f.Expect(f.CausesRepaint(w.RequestSearch) && w.Tab() == settings.InspectTab, "the Inspect tab")
	f.Expect(w.ConsumeSearchRequest(), "the request")
	f.Expect(!f.CausesRepaint(func() {
		f.Expect(!w.ConsumeSearchRequest(), "no second one")
	}), "no repaint without a request")
}
