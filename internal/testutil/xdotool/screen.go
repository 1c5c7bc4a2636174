// Package xdotool runs the real viewer under Xvfb and drives it with xdotool, for the window's tests and benchmarks
// and for the screenshots in the docs.
package xdotool

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
)

// Reporter is the part of testing.TB that the driver needs.
type Reporter interface {
	Helper()
	Fatalf(format string, args ...any)
	Cleanup(func())
	TempDir() string
}

func failOnError(r Reporter, err error) {
	r.Helper()
	if err != nil {
		r.Fatalf("%v", err)
	}
}

// IsAvailable reports whether Xvfb and xdotool are installed.
func IsAvailable() bool {
	_, serverErr := exec.LookPath("Xvfb")
	_, driverErr := exec.LookPath("xdotool")
	return serverErr == nil && driverErr == nil
}

// Build compiles the viewer into dir and returns the path of the binary.
func Build(dir string, flags ...string) (string, error) {
	path := filepath.Join(dir, "grid3d")
	args := slices.Concat([]string{"build", "-o", path}, flags, []string{"grid3d"})
	if out, err := exec.Command("go", args...).CombinedOutput(); err != nil {
		return "", fmt.Errorf("building the viewer: %w\n%s", err, out)
	}
	return path, nil
}

// Screen is a private X server.
type Screen struct {
	Display   string
	ConfigDir string   // the XDG_CONFIG_HOME of the programs on this screen
	Env       []string // additional environment variables for those programs
	r         Reporter
	tempDir   string
}

// NewScreen starts an X server, which is stopped when the test ends.
func NewScreen(r Reporter, width, height int) *Screen {
	r.Helper()
	s := &Screen{r: r, tempDir: r.TempDir(), ConfigDir: r.TempDir()}
	failOnError(r, os.MkdirAll(filepath.Dir(s.SettingsPath()), 0o700))
	failOnError(r, os.WriteFile(s.SettingsPath(), []byte(`{"welcomed": true}`), 0o600))
	server := exec.Command("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-fbdir", s.tempDir,
		"-screen", "0", fmt.Sprintf("%dx%dx24", width, height))
	out, err := server.StdoutPipe()
	failOnError(r, err)
	s.StartInBackground(server)
	displayNumber, err := bufio.NewReader(out).ReadString('\n')
	failOnError(r, err)
	s.Display = ":" + strings.TrimSpace(displayNumber)
	return s
}

// SettingsPath returns the path of the viewers' settings file, which initially only dismisses the welcome banner.
func (s *Screen) SettingsPath() string { return filepath.Join(s.ConfigDir, "grid3d", "settings.json") }

// StartInBackground starts command and terminates it when the test ends.
func (s *Screen) StartInBackground(command *exec.Cmd) {
	s.r.Helper()
	failOnError(s.r, command.Start())
	s.r.Cleanup(func() {
		_ = command.Process.Signal(syscall.SIGTERM) // it may have exited already
		_ = command.Wait()
	})
}

// Command returns a command that runs program on the screen.
func (s *Screen) Command(program string, args ...string) *exec.Cmd {
	command := exec.Command(program, args...)
	screenEnv := []string{"DISPLAY=" + s.Display, "XDG_CONFIG_HOME=" + s.ConfigDir, "LC_ALL=C.UTF-8"}
	command.Env = slices.Concat(os.Environ(), screenEnv, s.Env)
	return command
}

// Run runs program on the screen, and returns its output.
func (s *Screen) Run(program string, args ...string) string {
	s.r.Helper()
	out, err := s.Command(program, args...).CombinedOutput()
	if err != nil {
		s.r.Fatalf("%s %v: %v\n%s", program, args, err, out)
	}
	return strings.TrimSpace(string(out))
}

// RunXdotool runs xdotool with args, and returns its output.
func (s *Screen) RunXdotool(args ...string) string {
	s.r.Helper()
	return s.Run("xdotool", args...)
}

// StartWindowManager starts openbox. Minimising a window requires a window manager.
func (s *Screen) StartWindowManager() {
	s.r.Helper()
	manager := s.Command("openbox", "--sm-disable", "--startup", "echo ready")
	manager.Env = append(manager.Env, "XDG_CACHE_HOME="+s.tempDir)
	out, err := manager.StdoutPipe()
	failOnError(s.r, err)
	s.StartInBackground(manager)
	for lines := bufio.NewScanner(out); lines.Scan(); {
		if lines.Text() == "ready" {
			return
		}
	}
	s.r.Fatalf("openbox did not start")
}

// CaptureScreen returns a screenshot, read from Xvfb's framebuffer file in XWD format.
func (s *Screen) CaptureScreen() *image.NRGBA {
	s.r.Helper()
	data, err := os.ReadFile(filepath.Join(s.tempDir, "Xvfb_screen0"))
	failOnError(s.r, err)
	field := func(i int) int { return int(binary.BigEndian.Uint32(data[4*i:])) }
	const colourEntrySize = 12
	headerSize, width, height, stride, colourCount := field(0), field(4), field(5), field(12), field(19)
	pixels, img := data[headerSize+colourEntrySize*colourCount:], image.NewNRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			bgr := pixels[y*stride+4*x:]
			img.SetNRGBA(x, y, color.NRGBA{R: bgr[2], G: bgr[1], B: bgr[0], A: 255})
		}
	}
	return img
}
