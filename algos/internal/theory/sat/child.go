//go:build !js

package sat

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
)

// init runs the solver and exits if this process is the child, so that programs and tests that import the library need
// no hook in main.
func init() {
	if len(os.Args) != 2 || os.Args[1] != childArgument {
		return
	}
	signal.Ignore(os.Interrupt) // the parent handles Ctrl-C
	if err := serveRequest(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
	os.Exit(0)
}

func serveRequest() error {
	problem, err := readProblem(os.Stdin)
	if err != nil {
		return fmt.Errorf("reading the formula: %w", err)
	}
	go exitWithParent()
	_, err = os.Stdout.Write(solveProblem(problem))
	return err
}

// exitWithParent exits at EOF on standard input. The operating system closes that pipe however the parent terminates.
func exitWithParent() {
	_, _ = io.Copy(io.Discard, os.Stdin) // an error is treated as EOF
	os.Exit(2)
}

func runChild(ctx context.Context, f *Formula) ([]byte, error) {
	child, err := newChildCommand(ctx)
	if err != nil {
		return nil, err
	}
	var output, stderr bytes.Buffer
	child.Stdout, child.Stderr = &output, &stderr
	input, err := child.StdinPipe() // stays open until Wait: EOF tells the child that the parent has exited
	if err != nil {
		return nil, err
	}
	if err := child.Start(); err != nil {
		return nil, err
	}
	sendErr := writeProblem(input, f)
	if err := child.Wait(); err != nil {
		return nil, appendFirstLine(err, stderr.String())
	}
	return output.Bytes(), sendErr
}

func newChildCommand(ctx context.Context) (*exec.Cmd, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	child := exec.CommandContext(ctx, self, childArgument)
	if runtime.GOOS == "linux" {
		child.Path = "/proc/self/exe" // refers to this binary even after its file is replaced or removed
	}
	return child, nil
}
