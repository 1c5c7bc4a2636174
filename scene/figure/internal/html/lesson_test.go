package html_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"grid3d/scene/figure"
)

const minChartTextSizeExpr = `Math.min(...[...document.querySelectorAll("#chart text")]
	.filter(text => text.getBoundingClientRect().width > 0)
	.map(text => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a))`

func (b *browserTab) waitForStep(counter string) {
	b.Helper()
	b.waitForFinalFrame()
	b.runActions(chromedp.WaitReady(chromedp.Search(`//output[text()="` + counter + `"]`)))
}

func TestLessonPageStepsOrbitsAndFitsPhone(t *testing.T) {
	b, path := openBrowserTab(t), filepath.Join(t.TempDir(), "lesson.html")
	steps := []figure.Figure{newCrossingFigure(), newCrossingFigure(), newMarkupFigure(t)}
	steps[2].Caption += " on T_3"
	b.requireNoError(figure.SaveLesson(t.Context(), path, steps, figure.Options{}))
	b.runActions(chromedp.Navigate("file://" + path))
	b.waitForStep("1 / 3")
	measureEdge := func() int { return findColourBounds(b.waitForFinalFrame(), isOrange).Dx() }
	initialWidth := measureEdge()
	b.swipe([2]float64{100, 280})
	b.runActions(chromedp.KeyEvent(kb.ArrowLeft), chromedp.KeyEvent(kb.PageDown))
	b.waitForStep("2 / 3")
	if got := measureEdge(); got == 0 || got > initialWidth/2 {
		t.Errorf("after a quarter turn and a step, an edge of %d pixels has %d", initialWidth, got)
	}
	b.runActions(chromedp.Click(chromedp.CSS("#forward")))
	b.waitForStep("3 / 3")
	text := runAction(b, chromedp.Evaluate[string]("document.body.innerText"))
	if strings.Count(text, markup) != 3 || !strings.Contains(text, "Track layout") || !strings.Contains(text, "on T3") {
		t.Errorf("the title, legend, caption or chart is missing from %q", text)
	}
	for _, size := range [][2]int64{{390, 844}, {844, 390}} {
		b.runActions(chromedp.EmulateViewport(size[0], size[1], chromedp.EmulateTouch))
		if !runAction(b,
			chromedp.Evaluate[bool](`[...document.querySelectorAll("nav button, canvas")].every(element => {
			const box = element.getBoundingClientRect();
			return box.height >= 44 && box.bottom <= innerHeight && box.right <= innerWidth;
		})`)) {
			t.Errorf("a button or the drawing does not fit a viewport of %v", size)
		}
		if got := runAction(b, chromedp.Evaluate[float64](minChartTextSizeExpr)); got < 10 || got > 14 {
			t.Errorf("in a viewport of %v the chart's smallest text is %g px, want a subscript of 14 px text", size,
				got)
		}
	}
	b.runActions(chromedp.Click(chromedp.CSS("#back")))
	b.waitForStep("2 / 3")
}
