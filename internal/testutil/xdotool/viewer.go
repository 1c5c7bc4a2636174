package xdotool

import (
	"bytes"
	"encoding/json"
	"image"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"grid3d/internal/snapshot"
)

// timeout limits each wait for the viewer. It is not a performance target.
const timeout = 60 * time.Second

// State is the state that the viewer reports.
type State = snapshot.State

// Viewer is a running grid3d.
type Viewer struct {
	*Screen
	Dir       string // its working directory
	WindowID  string // its X window's id
	Process   *os.Process
	statePath string
	logPath   string
	exited    chan struct{}
}

// Start starts the viewer and waits for its first frame.
func (s *Screen) Start(binary string, args ...string) *Viewer {
	s.r.Helper()
	tempDir := s.r.TempDir()
	v := &Viewer{
		Screen: s, Dir: s.r.TempDir(), statePath: filepath.Join(tempDir, "state"),
		logPath: filepath.Join(tempDir, "log"), exited: make(chan struct{}),
	}
	log, err := os.Create(v.logPath)
	failOnError(s.r, err)
	command := s.Command(binary, args...)
	command.Dir, command.Stderr = v.Dir, log
	command.Env = append(command.Env, snapshot.EnvVar+"="+v.statePath)
	failOnError(s.r, command.Start())
	failOnError(s.r, log.Close())
	v.Process = command.Process
	go func() {
		_ = command.Wait() // WaitUntil and Log report a failure
		close(v.exited)
	}()
	s.r.Cleanup(func() {
		_ = v.Process.Kill() // it may have exited already
		<-v.exited
		if text := v.Log(); strings.Contains(text, "DATA RACE") || strings.Contains(text, "panic") {
			s.r.Fatalf("the viewer reported:\n%s", text)
		}
	})
	v.WaitUntil("the first drawing", func(s State) bool {
		return s.FrameCount > 0 && (s.Vertices > 0 || s.Message != "" || s.Dialog != "")
	})
	// Without a window manager, the keyboard follows the pointer.
	v.WindowID = v.RunXdotool("search", "--sync", "--onlyvisible", "--name", "grid3d")
	v.RunXdotool("mousemove", "2", "2", "windowfocus", v.WindowID)
	return v
}

// Log returns what the viewer has written to standard error.
func (v *Viewer) Log() string {
	text, _ := os.ReadFile(v.logPath) // empty if it cannot be read
	return string(text)
}

// WaitUntil polls the state until condition is true, and returns it. On timeout it fails the test with description.
func (v *Viewer) WaitUntil(description string, condition func(State) bool) (state State) {
	v.r.Helper()
	var lastData []byte
	for deadline := time.Now().Add(timeout); time.Now().Before(deadline); {
		if data, err := os.ReadFile(v.statePath); err == nil && !bytes.Equal(data, lastData) {
			lastData, state = data, (State{})
			if json.Unmarshal(data, &state) == nil && condition(state) {
				return state
			}
		}
		select {
		case <-v.exited:
			v.r.Fatalf("the viewer exited while waiting for %s:\n%s", description, v.Log())
		case <-time.After(3 * time.Millisecond):
		}
	}
	state.Controls, state.VertexPositions = nil, nil
	v.r.Fatalf("timed out waiting for %s; the state is %+v\n%s", description, state, v.Log())
	return state
}

// WaitUntilIdle is WaitUntil, but also waits until the viewer has no pending work.
func (v *Viewer) WaitUntilIdle(description string, condition func(State) bool) State {
	v.r.Helper()
	return v.WaitUntil(description, func(s State) bool { return s.Idle && condition(s) })
}

// CurrentState returns the latest state.
func (v *Viewer) CurrentState() State {
	return v.WaitUntil("any state", func(State) bool { return true })
}

// Sync waits until the viewer has handled all input so far and is idle, and returns its state.
func (v *Viewer) Sync() State {
	v.r.Helper()
	// Input is handled in order, so a key without a command serves as a barrier.
	barrierCount := v.CurrentState().BarrierCount
	v.PressKeys("End")
	return v.WaitUntilIdle("all input to be handled", func(s State) bool { return s.BarrierCount > barrierCount })
}

// WaitForExit reports whether the viewer exits within timeout.
func (v *Viewer) WaitForExit() bool {
	select {
	case <-v.exited:
		return true
	case <-time.After(timeout):
		return false
	}
}

// WaitForControl waits until control is on screen, and returns its centre.
func (v *Viewer) WaitForControl(control string) image.Point {
	v.r.Helper()
	area := v.WaitUntil(control, func(s State) bool { return !s.Controls[control].Empty() }).Controls[control]
	return area.Min.Add(area.Max).Div(2)
}

// MouseMoveArgs returns the xdotool arguments that move the pointer to p.
func MouseMoveArgs(p image.Point) []string {
	return []string{"mousemove", strconv.Itoa(p.X), strconv.Itoa(p.Y)}
}

// ClickAt clicks a pixel.
func (v *Viewer) ClickAt(p image.Point) {
	v.RunXdotool(append(MouseMoveArgs(p), "mousedown", "1", "mouseup", "1")...)
}

// Click clicks a named control.
func (v *Viewer) Click(control string) {
	v.r.Helper()
	v.ClickAt(v.WaitForControl(control))
}

// Drag moves the pointer from one pixel to another with a button down, and leaves the button down.
func (v *Viewer) Drag(button string, from, to image.Point) {
	args := append(MouseMoveArgs(from), "mousedown", button)
	for step := 1; step <= 4; step++ {
		args = append(append(args, "sleep", "0.02"), MouseMoveArgs(from.Add(to.Sub(from).Mul(step).Div(4)))...)
	}
	v.RunXdotool(args...)
}

// HoldKey holds key down for long enough that it auto-repeats.
func (v *Viewer) HoldKey(key string) { v.RunXdotool("keydown", key, "sleep", "1.2", "keyup", key) }

// PressKeys presses keys, given by their xdotool names.
func (v *Viewer) PressKeys(keys ...string) { v.RunXdotool(append([]string{"key"}, keys...)...) }

// SubmitText replaces the text of the focused field, and presses Return.
func (v *Viewer) SubmitText(text string) {
	v.r.Helper()
	v.WaitUntil("a text field to have the focus", func(s State) bool { return s.Typing })
	v.PressKeys("ctrl+a")
	v.RunXdotool("type", "--delay", "2", text)
	v.PressKeys("Return")
}
