//go:build browser

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/storage"
	"github.com/chromedp/chromedp"
)

// addVertex adds a vertex to a drawing that has vertexCount-1, and waits until its recovery copy has been written.
func (b *browserTab) addVertex(vertexCount int) state {
	b.Helper()
	b.waitForSettledState("a drawing", func(s state) bool { return s.Vertices == vertexCount-1 })
	b.pressKey("n", "KeyN", altModifier)
	return b.waitForSettledState("a new vertex", func(s state) bool { return s.Vertices == vertexCount && s.Unsaved })
}

func (b *browserTab) waitForSlotCount(count int) {
	b.Helper()
	b.pollUntil(fmt.Sprintf("%d recovery slots", count), func() bool {
		return evaluate[int](b, "recoveryStore.listSlots().then(ids => ids.length)") == count
	})
}

func TestEditsOfClosedTabAreRecoveredByOneOtherTab(t *testing.T) {
	for name, script := range map[string]string{"Web Locks": "", "no Web Locks": "delete Navigator.prototype.locks"} {
		t.Run(name, func(t *testing.T) {
			browser := newBrowserTab(t)
			openTab := func(fragment string) (*browserTab, func()) {
				b, closeTab := browser.newSiblingTab()
				b.addStartupScript(script)
				b.openPage(fragment)
				b.waitForSettledState("the first drawing", func(s state) bool { return s.Vertices > 0 })
				return b, closeTab
			}
			first, closeFirst := openTab("#gen:cycle:5")
			first.addVertex(6)
			first.waitForSlotCount(1)
			second, _ := openTab("#gen:path:3")
			if s := second.readState(); s.Dialog != "" {
				t.Fatalf("the edits of an open tab were offered in a %s", s.Dialog)
			}
			second.addVertex(4)
			second.waitForSlotCount(2)
			closeFirst()

			third, _ := openTab("#gen:petersen")
			third.findControlCentre("Recover")
			third.takeScreenshot("recover")
			third.clickControl("Recover")
			third.waitForSettledState("the edits", func(s state) bool {
				return s.Vertices == 6 && s.Unsaved && strings.HasPrefix(s.Title, "gen:cycle:5")
			})
			third.waitForSlotCount(2)
			third.pressKey("s", "KeyS", ctrlModifier)
			third.waitForExpr(`document.querySelector("dialog").open`)
			third.runActions(chromedp.KeyEvent("ring\r"))
			third.waitForSlotCount(1) // the second tab's
			third.expectErrorMessages()
			second.expectErrorMessages()
		})
	}
}

func TestFullStorageIsReportedAndUsedOnceThereIsSpace(t *testing.T) {
	b := newBrowserTab(t)
	quota := storage.OverrideQuotaForOriginParams{Origin: "file://", QuotaSize: new(1.0)}
	b.openPage("")
	callCDP(b, storage.OverrideQuotaForOrigin, quota)
	b.setFragment("gen:cycle:5")
	b.addVertex(6)
	b.waitForState("the error", func(s state) bool { return strings.Contains(s.Message, "storage is full") })
	b.takeScreenshot("storage-full")

	quota.QuotaSize = nil
	callCDP(b, storage.OverrideQuotaForOrigin, quota)
	b.addVertex(7)
	b.waitForSlotCount(1)
	b.expectErrorMessages("storage is full")
}

func TestDeniedStorageIsReportedAtFirstEdit(t *testing.T) {
	const blockSiteData = `{"profile": {"default_content_setting_values": {"cookies": 2}}}`
	profile := filepath.Join(tempDir, "profile-without-storage", "Default")
	if err := os.MkdirAll(profile, 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(profile, "Preferences"), []byte(blockSiteData), 0o600); err != nil {
		t.Fatal(err)
	}
	b := newBrowserTab(t, chromedp.UserDataDir(filepath.Dir(profile)))
	b.openPage("#gen:cycle:5")
	b.waitForSettledState("the first drawing", func(s state) bool { return s.Vertices == 5 })
	b.expectErrorMessages()
	b.addVertex(6)
	b.waitForState("the error", func(s state) bool { return strings.Contains(s.Message, "denies this page storage") })
	b.waitForExpr(unloadIsBlockedExpr)
}
