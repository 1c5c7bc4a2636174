package main

import (
	"fmt"
	"image/png"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"

	"grid3d/algos"
	"grid3d/internal/atomicfile"
	"grid3d/internal/testutil/xdotool"
)

func getImagePath(name string) string { return "docs/img/" + name + ".png" }

// figureArgs holds the `grid3d draw` arguments of each image by name. generateImages adds one entry per construction.
var figureArgs = map[string][]string{
	"style-greyscale": {"gen:complete:6", "--labels", "--style", "greyscale"},
	"clear-large":     {"gen:torus:125x40", "-a", "clear", "--view", "25,52"},
	"clear-small":     {"gen:c60", "-a", "clear"},
	"labelled-network": {
		"docs/examples/borders.csv", "-a", "clear", "--labels", "--width", "8cm",
		"--font-size", "7pt", "--font", "serif",
	},
	"marked-crossing": {
		"gen:petersen", "-a", "naive-rods", "--highlight", "0--1,4--9", "--box=false", "--dimensions=false",
		"--width", "8cm", "--font-size", "8pt", "--font", "serif",
	},
	"style-ink":  {"gen:complete:6", "--labels", "--style", "ink", "--font", "serif"},
	"style-dark": {"gen:petersen", "-a", "naive-rods", "--style", "dark", "--legend"},
}

// comparisonArgs maps the name of an image to the arguments of the compare command that writes it.
var comparisonArgs = map[string][]string{
	"three-constructions": {"gen:grid:4x4", "-a", "pathwidth,wrap,smallest", "--width", "17cm", "--dpi", "150"},
}

// screenshotSpec holds the viewer's command-line arguments, and the keys that are pressed before the screenshot.
type screenshotSpec struct{ args, keys []string }

var screenshotSpecs = map[string]screenshotSpec{
	"viewer":  {},
	"faults":  {args: []string{"gen:petersen", "-a", "naive-rods"}, keys: []string{"l", "w"}},
	"lesson":  {args: []string{"gen:grid:3x5"}, keys: strings.Fields("t" + strings.Repeat(" Right", 7))},
	"compare": {args: []string{"gen:petersen"}, keys: []string{"ctrl+t", "ctrl+d", "c"}},
}

// testAdapter implements the subset of testing.TB that the window driver requires.
type testAdapter struct {
	dir      string
	cleanups []func()
}

func (*testAdapter) Helper() {}

func (*testAdapter) Fatalf(format string, args ...any) { panic(fmt.Errorf(format, args...)) }

func (a *testAdapter) Cleanup(f func()) { a.cleanups = append(a.cleanups, f) }

func (a *testAdapter) TempDir() string {
	dir, err := os.MkdirTemp(a.dir, "")
	if err != nil {
		a.Fatalf("%v", err)
	}
	return dir
}

func (a *testAdapter) runCleanups() {
	for _, cleanup := range slices.Backward(a.cleanups) {
		cleanup()
	}
}

func generateImages() error {
	dir, err := os.MkdirTemp("", "grid3d-docs")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // a temporary directory
	binary, err := xdotool.Build(dir)
	if err != nil {
		return err
	}
	for _, entry := range algos.Constructions() {
		figureArgs[entry.Name] = buildExampleArgs(entry)
	}
	commands := map[string][]string{}
	for name, args := range figureArgs {
		commands[name] = slices.Concat([]string{"draw", "--size", "640x600"}, args)
	}
	for name, args := range comparisonArgs {
		commands[name] = slices.Concat([]string{"compare"}, args)
	}
	for name, args := range commands {
		command := exec.Command(binary, append(args, "-o", getImagePath(name))...)
		if out, err := command.CombinedOutput(); err != nil {
			return fmt.Errorf("%s: %w\n%s", name, err, out)
		}
	}
	for name, spec := range screenshotSpecs {
		if err := spec.capture(&testAdapter{dir: dir}, binary, getImagePath(name)); err != nil {
			return err
		}
	}
	return nil
}

func (s screenshotSpec) capture(adapter *testAdapter, binary, path string) error {
	defer adapter.runCleanups()
	viewer := xdotool.NewScreen(adapter, 1280, 800).Start(binary, s.args...)
	viewer.Sync()
	for _, key := range s.keys {
		viewer.PressKeys(key)
		viewer.Sync()
	}
	viewer.WaitUntilIdle("the message to be cleared", func(s xdotool.State) bool { return s.Message == "" })
	return atomicfile.Write(path, func(w io.Writer) error { return png.Encode(w, viewer.CaptureScreen()) })
}
