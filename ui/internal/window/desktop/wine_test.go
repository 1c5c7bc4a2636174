//go:build cgo && ports

package desktop_test

import (
	"debug/pe"
	"image"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"grid3d/internal/testutil/xdotool"
	"grid3d/internal/version"
)

// wine is a private Wine prefix that runs the programs built by `make windows`.
type wine struct {
	*xdotool.Screen
	prefix, exe string
}

func newWine(t *testing.T) wine {
	const compiler = "x86_64-w64-mingw32-gcc"
	requirePrograms(t, "wine", "wineserver", compiler)
	exe, _ := filepath.Abs("../../../../bin/windows/grid3d.exe")
	if _, err := os.Stat(exe); err != nil {
		t.Fatal("make test-ports builds the exe: ", err)
	}
	w := wine{newScreen(t, 2000, 1300), t.TempDir(), exe}
	w.Env = []string{
		"WINEPREFIX=" + w.prefix, "WINEDEBUG=-all", "WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe=",
		"WINEPATH=" + filepath.Dir(exe),
	}
	t.Cleanup(w.shutDown)
	w.runWithoutPipes(t, "wineboot", "--init")
	dll := filepath.Join(w.prefix, "drive_c/windows/system32/bcryptprimitives.dll")
	if _, err := os.Stat(dll); err != nil {
		w.Run(compiler, "-shared", "-o", dll, "testdata/bcryptprimitives.c", "-ladvapi32")
	}
	return w
}

// shutDown kills the processes of this prefix only.
func (w wine) shutDown() {
	_ = w.Command("wineserver", "--kill").Run() // there may be none
	_ = w.Command("wineserver", "--wait").Run()
}

// runWithoutPipes runs wine with no output pipe, which the services that it starts would hold open.
func (w wine) runWithoutPipes(t *testing.T, args ...string) {
	t.Helper()
	if err := w.Command("wine", args...).Run(); err != nil {
		t.Fatalf("wine %v: %v", args, err)
	}
}

// startViewer starts the viewer at the origin, so that window and screen coordinates are equal.
func (w wine) startViewer(t *testing.T, args ...string) *xdotool.Viewer {
	v := w.Start("wine", append([]string{w.exe}, args...)...)
	failOnErrorMessages(t, v)
	v.RunXdotool("windowmove", "--sync", v.WindowID, "0", "0")
	v.Sync()
	return v
}

func TestPortToWindows(t *testing.T) {
	w := newWine(t)
	t.Run("exe", w.testExecutableHeaders)
	t.Run("commands", w.testCommands)

	v := w.startViewer(t, "gen:petersen")
	v.Click("Got it") // the prefix has its own settings, so the welcome banner is shown
	v.RunXdotool("mousemove", "1900", "1200")
	v.Sync()
	checkSimilarImages(t, v.CaptureScreen(), startViewer(t, "gen:petersen").CaptureScreen(),
		image.Rect(0, 0, 1280, 800))
	button := v.CurrentState().Controls["Open…"]
	runSmokeTest(t, v)
	v.PressKeys("ctrl+o")
	v.Click("drive C:")
	v.WaitForControl("file: windows")
	v.Click("file name")
	v.SubmitText("z:")
	v.WaitForControl("file: etc")
	v.PressKeys("Escape")
	v.Sync()
	addVertex(v)
	w.shutDown()

	w.runWithoutPipes(t, "reg", "add", `HKCU\Control Panel\Desktop`, "/v", "LogPixels", "/t", "REG_DWORD", "/d", "192",
		"/f")
	w.shutDown()
	v = w.startViewer(t)
	if height := v.CurrentState().Controls["Open…"].Dy(); height < 2*button.Dy()-2 {
		t.Errorf("a button of height %d has height %d at 192 dpi, want double", button.Dy(), height)
	}
	v.Click("Recover")
	v.WaitUntilIdle("the edits", func(s state) bool { return s.Vertices == 9 && s.Unsaved })
	v.PressKeys("ctrl+q")
	v.Click("Discard edits")
	if !v.WaitForExit() {
		t.Fatal("the viewer did not quit")
	}
	settingsPaths, _ := filepath.Glob(filepath.Join(w.prefix, "drive_c/users/*/AppData/Roaming/grid3d/settings.json"))
	if len(settingsPaths) != 1 || len(listRecoveryFiles(filepath.Dir(filepath.Dir(settingsPaths[0])))) > 0 {
		t.Errorf("the settings are in %v, or the edits were not discarded", settingsPaths)
	}
}

func (w wine) testExecutableHeaders(t *testing.T) {
	exe, err := pe.Open(w.exe)
	if err != nil {
		t.Fatal(err)
	}
	defer exe.Close() //nolint:errcheck // only read
	if exe.OptionalHeader.(*pe.OptionalHeader64).Subsystem != pe.IMAGE_SUBSYSTEM_WINDOWS_GUI {
		t.Error("a double click would open a console")
	}
	system := []string{"kernel32.dll", "msvcrt.dll", "user32.dll", "gdi32.dll", "shell32.dll", "opengl32.dll"}
	symbols, _ := exe.ImportedSymbols()
	for _, symbol := range symbols {
		if _, dll, _ := strings.Cut(strings.ToLower(symbol), ":"); !slices.Contains(system, dll) {
			t.Errorf("the exe imports %s from a non-system DLL", symbol)
		}
	}
	resources, _ := exe.Section(".rsrc").Data()
	if text := string(resources); !strings.Contains(text, "PerMonitorV2") || !strings.Contains(text, "\x89PNG") {
		t.Error("the exe has no manifest or no icon")
	}
	// Without its zero bytes, a UTF-16 key is followed directly by its value.
	if !strings.Contains(strings.ReplaceAll(string(resources), "\x00", ""), "ProductVersion"+version.Number) {
		t.Errorf("the exe's ProductVersion is not %s", version.Number)
	}
}

func (w wine) testCommands(t *testing.T) {
	requirePrograms(t, "script")
	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, "session.bat"), strings.ReplaceAll(`@echo off
grid3d.exe info gen:petersen
grid3d draw gen:complete:8 -a naive-rods -o faulty.json
grid3d verify faulty.json > verdict.txt
echo faults: %errorlevel%
grid3d.exe draw gen:cycle:5 -a tree 2> refusal.txt
echo refusal: %errorlevel%
grid3d.exe verify - < faulty.json > redirected.txt
type faulty.json | grid3d verify - --json > piped.json
grid3d draw gen:petersen -a min-tracks -o sat.json
echo SAT: %errorlevel%
`, "\n", "\r\n"))
	// Wine attaches a console only when it runs in a terminal.
	session := w.Command("script", "--quiet", "--return", "--command", "wine cmd /c session.bat", os.DevNull)
	session.Dir = dir
	stdin, err := session.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	defer stdin.Close() //nolint:errcheck // nothing is typed
	console, err := session.CombinedOutput()
	output := strings.Join(strings.Fields(ansiEscapes.ReplaceAllString(string(console), " ")), " ")
	for _, want := range []string{"15", "×", "faults: 1", "refusal: 3", "SAT: 0"} {
		if err != nil || !strings.Contains(output, want) {
			t.Errorf("the console lacks %q (%v):\n%s", want, err, output)
		}
	}
	files := map[string]string{
		"verdict.txt": "fault", "redirected.txt": "fault",
		"refusal.txt": "not a forest", "piped.json": `"faults"`, "sat.json": "min-tracks",
	}
	for name, want := range files {
		if text, _ := os.ReadFile(filepath.Join(dir, name)); !strings.Contains(string(text), want) {
			t.Errorf("%s lacks %q: %s", name, want, text)
		}
	}
}

var ansiEscapes = regexp.MustCompile(`\x1b\[[0-9;?]*[A-Za-z]`)
