// Command smoketest starts the viewer, and fails unless it presents a finished frame of a graph without an error. Its
// arguments are the viewer's command line. It needs no automation of the window, so it runs on every system.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"grid3d/internal/snapshot"
)

const (
	input        = "gen:petersen"
	vertexCount  = 10
	timeout      = 3 * time.Minute
	pollInterval = 100 * time.Millisecond
)

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: smoketest PROGRAM [ARGUMENT...]")
	}
	state, err := runViewer(os.Args[1], os.Args[2:])
	if err != nil {
		state.Controls, state.VertexPositions = nil, nil
		log.Fatalf("%v; the last state is %+v", err, state)
	}
	fmt.Printf("The viewer rendered %d vertices in frame %d\n", state.VisibleVertices, state.FrameCount)
}

// runViewer runs program with empty settings until it has rendered input, and returns its last state.
func runViewer(program string, args []string) (state snapshot.State, err error) {
	dir, err := os.MkdirTemp("", "grid3d-smoketest")
	if err != nil {
		return state, err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // a temporary directory
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	defer cancel()
	statePath, command := filepath.Join(dir, "state"), exec.CommandContext(ctx, program, append(args, input)...)
	command.Stderr = os.Stderr
	command.Env = append(os.Environ(), snapshot.EnvVar+"="+statePath,
		"XDG_CONFIG_HOME="+dir, "AppData="+dir, "HOME="+dir)
	if err := command.Start(); err != nil {
		return state, err
	}
	var exitErr error
	exited := make(chan struct{})
	go func() {
		exitErr = command.Wait()
		close(exited)
	}()
	for len(state.ErrorMessages) == 0 && !isRendered(state) {
		select {
		case <-exited:
			return state, errors.Join(errors.New("the viewer ended without a finished frame"), ctx.Err(), exitErr)
		case <-time.After(pollInterval):
		}
		if data, err := os.ReadFile(statePath); err == nil { // the file is absent until the first frame
			if err := json.Unmarshal(data, &state); err != nil {
				return state, err
			}
		}
	}
	cancel()
	<-exited
	if len(state.ErrorMessages) > 0 {
		return state, fmt.Errorf("the viewer showed the errors %q", state.ErrorMessages)
	}
	return state, nil
}

// isRendered reports whether the buffers were swapped with the verified drawing and the panels in them. An OpenGL error
// in any frame is in state.ErrorMessages.
func isRendered(state snapshot.State) bool {
	return state.Idle && state.FrameCount > 0 && state.VisibleVertices == vertexCount && state.Faults == 0 &&
		!state.Controls["scene"].Empty()
}
