//go:build browser

package main

import (
	"bytes"
	"compress/gzip"
	"os"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/systeminfo"
	"github.com/chromedp/chromedp"

	"grid3d/algos"
)

// measureCPUSeconds returns the total CPU time of the browser's processes.
func measureCPUSeconds(b *browserTab) (seconds float64) {
	info, err := chromedp.CallBrowser(b.ctx, systeminfo.GetProcessInfo, cdp.Empty{})
	b.requireNoError(err)
	for _, process := range info.ProcessInfo {
		seconds += process.CPUTime
	}
	return seconds
}

// BenchmarkFirstDrawing times a new browser from the start of navigation until a verified drawing is on screen.
func BenchmarkFirstDrawing(b *testing.B) {
	tab := newBrowserTab(b)
	cpuSeconds := 0.0
	for range 30 { // wait until the browser is idle after start-up
		prevCPUSeconds := cpuSeconds
		time.Sleep(2 * time.Second)
		cpuSeconds = measureCPUSeconds(tab)
		if cpuSeconds-prevCPUSeconds < 0.05 {
			break
		}
	}
	start := time.Now()
	tab.openPage("#gen:petersen")
	tab.waitForState("a drawing", func(s state) bool { return s.Vertices > 0 && s.Faults == 0 })
	b.ReportMetric(time.Since(start).Seconds(), "s-to-drawing")
	b.ReportMetric(measureCPUSeconds(tab)-cpuSeconds, "processor-s")

	content, err := os.ReadFile(tab.pagePath)
	tab.requireNoError(err)
	var compressed bytes.Buffer
	compressor := gzip.NewWriter(&compressed)
	_, err = compressor.Write(content)
	tab.requireNoError(err)
	tab.requireNoError(compressor.Close())
	b.ReportMetric(float64(len(content))/1e6, "MB")
	b.ReportMetric(float64(compressed.Len())/1e6, "MB-gzipped")
}

// BenchmarkLongestPause reports the longest main-thread task during three seconds of each search.
func BenchmarkLongestPause(b *testing.B) {
	tab := newBrowserTab(b)
	tab.openPage("#gen:petersen")
	tab.waitForSettledState("a drawing", func(s state) bool { return s.Vertices > 0 })
	tab.runScript(`globalThis.longest = 0;
		new PerformanceObserver(list => longest = Math.max(longest, ...list.getEntries().map(task => task.duration)))
			.observe({type: "longtask"})`)
	measure := func(name, family, construction string) {
		tab.setFragment(family + "&budget=1h&algorithm=" + construction)
		tab.waitForState(name, func(s state) bool { return s.Requested == construction })
		tab.runScript("longest = 0")
		time.Sleep(3 * time.Second)
		b.ReportMetric(evaluate[float64](tab, "longest"), "ms-"+name)
	}
	measure("clear-5040", "gen:grid:70x72", "clear")
	for _, entry := range algos.Constructions() {
		if entry.IsSearch {
			measure(entry.Name, "gen:regular:40:5", entry.Name)
		}
	}
}
