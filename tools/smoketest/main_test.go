//go:build unix

package main

import (
	"strings"
	"testing"

	"grid3d/internal/snapshot"
)

func TestRunViewerRequiresFrameWithoutErrors(t *testing.T) {
	const idle = `"Idle": true, "VisibleVertices": 10, "Controls": {"scene": {"Max": {"X": 9, "Y": 9}}}`
	for _, c := range []struct{ name, fields, lastCommand, wantError string }{
		{"frame", idle + `, "FrameCount": 2`, "exec sleep 60", ""},
		{"no frame", idle, "sleep 0.3", "without a finished frame"},
		{"crash", `"FrameCount": 1`, "exit 2", "exit status 2"},
		{"OpenGL error", idle + `, "FrameCount": 2, "ErrorMessages": ["0x502"]`, "exec sleep 60", "0x502"},
	} {
		t.Run(c.name, func(t *testing.T) {
			script := `echo '{` + c.fields + `}' >"$HOME/new"; mv "$HOME/new" "$` + snapshot.EnvVar + `"; `
			_, err := runViewer("sh", []string{"-c", script + c.lastCommand})
			if (err == nil) != (c.wantError == "") || err != nil && !strings.Contains(err.Error(), c.wantError) {
				t.Errorf("got the error %v, want %q", err, c.wantError)
			}
		})
	}
}
