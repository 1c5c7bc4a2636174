// Command console is grid3d.com, which runs the grid3d.exe in the same directory and waits for it. A Windows shell does
// not wait for a GUI-subsystem program, and so loses its exit status; but it resolves "grid3d" to .com before .exe.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
)

func main() {
	signal.Notify(make(chan os.Signal, 1), os.Interrupt) // grid3d.exe handles Ctrl-C
	err := runExecutable()
	if exitErr, ok := errors.AsType[*exec.ExitError](err); ok {
		os.Exit(exitErr.ExitCode())
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "grid3d:", err)
		os.Exit(2)
	}
}

func runExecutable() error {
	selfPath, err := os.Executable()
	if err != nil {
		return err
	}
	command := exec.Command(strings.TrimSuffix(selfPath, filepath.Ext(selfPath))+".exe", os.Args[1:]...)
	command.Stdin, command.Stdout, command.Stderr = os.Stdin, os.Stdout, os.Stderr
	return command.Run()
}
