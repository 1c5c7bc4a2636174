//go:build browser

package main

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"

	"grid3d/formats"
)

const (
	contextLossVisibleExpr = `!document.querySelector("#contextLoss").hidden`

	// loseContextAt(method) triggers a WebGL context loss just before the next call of method. The methods are wrapped
	// before the page starts, because Gio binds them once.
	contextLossScript = `var failingMethod, lossExtension, loseContextAt = method => failingMethod = method;
	const descriptors = Object.getOwnPropertyDescriptors(WebGL2RenderingContext.prototype);
	for (const [method, { value }] of Object.entries(descriptors)) {
		if (typeof value !== "function") continue;
		WebGL2RenderingContext.prototype[method] = function(...args) {
			if (method === failingMethod) {
				failingMethod = undefined;
				lossExtension = this.getExtension("WEBGL_lose_context");
				lossExtension.loseContext();
			}
			return value.apply(this, args);
		};
	}
	var lossCount = 0;
	addEventListener("webglcontextlost", () => lossCount++, true)`
)

// restoreContext waits for loss number lossCount and for the page's message, and then restores the context.
func (b *browserTab) restoreContext(lossCount int) {
	b.Helper()
	b.waitForExpr(fmt.Sprintf("lossCount === %d && %s", lossCount, contextLossVisibleExpr))
	b.runScript("lossExtension.restoreContext()")
}

func TestContextLostInMidFrameIsRestored(t *testing.T) {
	b := newBrowserTab(t)
	b.addStartupScript(contextLossScript)
	b.openPage("#gen:cycle:4")
	b.waitForSettledState("the first drawing", func(s state) bool { return s.Vertices == 4 })
	b.pressKey("m", "KeyM", 0) // disable animation
	// Gio calls the first three, and the renderer the others.
	methods := []string{"getParameter", "createBuffer", "drawElements", "drawArraysInstanced", "blitFramebuffer"}
	for i, method := range methods {
		b.runScript(fmt.Sprintf("loseContextAt(%q)", method))
		b.setFragment(fmt.Sprintf("gen:cycle:%d", 5+i))
		b.restoreContext(i + 1)
		b.waitForExpr("!" + contextLossVisibleExpr)
		b.waitForSettledState("the drawing after a loss in "+method, func(s state) bool { return s.Vertices == 5+i })
		b.expectVertices("restored")
	}

	b.runScript(`lossExtension.loseContext(); loseContextAt("compileShader")`) // a second loss, during the restoration
	b.restoreContext(len(methods) + 1)
	b.restoreContext(len(methods) + 2)
	b.waitForExpr("!" + contextLossVisibleExpr)
	b.expectVertices("restored")
	b.expectErrorMessages()
}

func TestEditsCanBeSavedWhileContextIsLost(t *testing.T) {
	b := newBrowserTab(t)
	b.addStartupScript(contextLossScript)
	b.openPage("#gen:cycle:5")
	b.addVertex(6)
	b.runScript(`loseContextAt("getParameter")`)
	b.pressKey("?", "Slash", 0) // an open dialog must not block saving
	b.waitForExpr(contextLossVisibleExpr + ` && !document.querySelector("#unsavedNote").hidden`)
	b.takeScreenshot("context-lost")
	b.pressKey("n", "KeyN", altModifier) // ignored while the context is lost

	saveAs := func(name string) {
		t.Helper()
		b.waitForExpr(`document.querySelector("dialog").open`)
		b.takeScreenshot("context-lost-save")
		b.runActions(chromedp.KeyEvent(name + "\r"))
		b.waitForDownload(name + ".json")
		file, err := formats.Open(filepath.Join(b.downloadDir, name+".json"), formats.Options{})
		if err != nil || len(file.Drawing.Vertices) != 6 {
			t.Fatalf("%s.json gave %+v, %v", name, file, err)
		}
		b.waitForExpr(fmt.Sprintf(`document.querySelector("#notice").textContent.includes(%q)`, name))
	}
	b.pressKey("s", "KeyS", ctrlModifier)
	saveAs("keyboard")
	b.waitForExpr(`document.querySelector("#unsavedNote").hidden && !` + unloadIsBlockedExpr)
	b.runActions(chromedp.Click(chromedp.CSS("#save")))
	saveAs("button")
	b.takeScreenshot("context-lost-saved")

	b.restoreContext(1)
	b.waitForExpr("!" + contextLossVisibleExpr)
	b.waitForSettledState("the unchanged drawing", func(s state) bool { return s.Vertices == 6 && !s.Unsaved })
	b.expectErrorMessages()
}
