//go:build browser

package main

import (
	"encoding/json"
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/net/websocket"

	"grid3d/internal/snapshot"
	"grid3d/internal/testutil/xdotool"
)

func TestPageInFirefox(t *testing.T) { runSubtests(t, newFirefoxTab(t), portableSubtests) }

// firefoxPreferences is the profile's user.js. With remote debugging Firefox itself disables updates and telemetry.
const firefoxPreferences = `
user_pref("network.dns.disabled", true);
user_pref("network.proxy.type", 0);
user_pref("network.trr.mode", 5); // no DNS over HTTPS
user_pref("network.captive-portal-service.enabled", false);
user_pref("network.connectivity-service.enabled", false);
user_pref("datareporting.policy.dataSubmissionEnabled", false);
user_pref("datareporting.healthreport.uploadEnabled", false);
user_pref("webgl.force-enabled", true); // a software renderer may be on the blocklist
`

type jsonObject = map[string]any

// firefoxDriver is a client of WebDriver BiDi, since Firefox lacks the DevTools protocol.
type firefoxDriver struct {
	connection    *websocket.Conn
	contextID     string // of the tab
	lastCommandID int
	events        *eventLog
}

// newFirefoxTab starts Firefox with an empty profile, on an X server from which it gets Mesa's OpenGL.
func newFirefoxTab(t *testing.T) *browserTab {
	t.Helper()
	if _, err := exec.LookPath("firefox-esr"); err != nil || !xdotool.IsAvailable() {
		t.Skip("firefox-esr, Xvfb and xdotool are needed; make test-web installs them")
	}
	b, profileDir := newUnconnectedTab(t), t.TempDir()
	b.requireNoError(os.WriteFile(filepath.Join(profileDir, "user.js"), []byte(firefoxPreferences), 0o600))
	screen := xdotool.NewScreen(t, 1400, 1000)
	screen.Env = []string{
		"HOME=" + profileDir, "MOZ_ENABLE_WAYLAND=0", "MOZ_CRASHREPORTER_DISABLE=1",
		"MOZ_DISABLE_NONLOCAL_CONNECTIONS=1", // aborts instead of connecting to another host
	}
	screen.StartInBackground(screen.Command("firefox-esr", "--no-remote", "--profile", profileDir,
		"--remote-debugging-port=0", "--remote-allow-origins=http://localhost", "--width=1300", "--height=900",
		"about:blank"))
	var server struct {
		Port int `json:"ws_port"`
	}
	for deadline := time.Now().Add(waitTimeout); server.Port == 0; time.Sleep(50 * time.Millisecond) {
		data, _ := os.ReadFile(filepath.Join(profileDir, "WebDriverBiDiServer.json"))
		if json.Unmarshal(data, &server) != nil && time.Now().After(deadline) {
			t.Fatalf("Firefox opened no debugging port within %v", waitTimeout)
		}
	}
	connection, err := websocket.Dial(fmt.Sprintf("ws://127.0.0.1:%d/session", server.Port), "", "http://localhost")
	b.requireNoError(err)
	d := &firefoxDriver{connection: connection, events: b.events}
	b.driver = d
	b.requireNoError(d.call("session.new", jsonObject{"capabilities": jsonObject{}}, nil))
	t.Cleanup(func() { b.requireNoError(d.call("browser.close", jsonObject{}, nil)) })

	var tree struct{ Contexts []struct{ Context string } }
	b.requireNoError(d.call("browsingContext.getTree", jsonObject{}, &tree))
	d.contextID = tree.Contexts[0].Context
	b.requireNoError(d.call("session.subscribe", jsonObject{"events": []string{"log.entryAdded"}}, nil))
	b.requireNoError(d.call("browsingContext.setViewport", jsonObject{
		"context": d.contextID, "viewport": jsonObject{"width": viewportWidth, "height": viewportHeight},
	}, nil))
	b.requireNoError(d.call("script.addPreloadScript", jsonObject{
		"functionDeclaration": "() => { globalThis." + snapshot.EnvVar + ` = "{}" }`,
	}, nil))
	return b
}

// call sends a command and decodes its result into result, which may be nil. It records the events that precede it.
func (d *firefoxDriver) call(method string, params jsonObject, result any) error {
	d.lastCommandID++
	err := d.connection.SetDeadline(time.Now().Add(waitTimeout))
	if err == nil {
		err = websocket.JSON.Send(d.connection, jsonObject{"id": d.lastCommandID, "method": method, "params": params})
	}
	for err == nil {
		message := struct {
			Type, Message string
			Params        struct{ Text string }
			Result        any
		}{Result: result}
		err = websocket.JSON.Receive(d.connection, &message)
		switch message.Type {
		case "event":
			d.events.consoleErrors = append(d.events.consoleErrors, message.Params.Text)
		case "error":
			return fmt.Errorf("%s: %s", method, message.Message)
		case "success":
			return err
		}
	}
	return fmt.Errorf("%s: %w", method, err)
}

func (d *firefoxDriver) navigate(url string) error {
	return d.call("browsingContext.navigate", jsonObject{"context": d.contextID, "url": url, "wait": "complete"}, nil)
}

func (d *firefoxDriver) evaluateToJSON(expression string) ([]byte, error) {
	var evaluation struct {
		Result           struct{ Value json.RawMessage } // plain JSON only for a string, a number or a boolean
		ExceptionDetails *struct{ Text string }
	}
	err := d.call("script.evaluate", jsonObject{
		"expression": expression, "target": jsonObject{"context": d.contextID}, "awaitPromise": true,
	}, &evaluation)
	if evaluation.ExceptionDetails != nil {
		return nil, fmt.Errorf("%s: %s", expression, evaluation.ExceptionDetails.Text)
	}
	return evaluation.Result.Value, err
}

func (d *firefoxDriver) capturePNG() ([]byte, error) {
	var screenshot struct{ Data []byte }
	err := d.call("browsingContext.captureScreenshot", jsonObject{"context": d.contextID}, &screenshot)
	return screenshot.Data, err
}

func (d *firefoxDriver) performActions(sourceType string, actions ...jsonObject) error {
	return d.call("input.performActions", jsonObject{
		"context": d.contextID, "actions": []jsonObject{{"type": sourceType, "id": sourceType, "actions": actions}},
	}, nil)
}

func (d *firefoxDriver) dragMouse(from, to image.Point) error {
	return d.performActions("pointer",
		jsonObject{"type": "pointerMove", "x": from.X, "y": from.Y}, jsonObject{"type": "pointerDown", "button": 0},
		jsonObject{"type": "pointerMove", "x": to.X, "y": to.Y}, jsonObject{"type": "pointerUp", "button": 0})
}

func (d *firefoxDriver) scrollWheel(position image.Point, deltaY int) error {
	return d.performActions("wheel",
		jsonObject{"type": "scroll", "x": position.X, "y": position.Y, "deltaX": 0, "deltaY": deltaY})
}

// webDriverKeys replaces the name of a key by its code point in WebDriver.
var webDriverKeys = strings.NewReplacer("Escape", "\uE00C", "ArrowRight", "\uE014")

func (d *firefoxDriver) sendKey(key, _ string, modifiers int64) error {
	if modifiers != 0 {
		return fmt.Errorf("modifiers = %d, but the Firefox driver supports only 0", modifiers)
	}
	value := webDriverKeys.Replace(key)
	return d.performActions("key",
		jsonObject{"type": "keyDown", "value": value}, jsonObject{"type": "keyUp", "value": value})
}
