package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"grid3d": main}) }

// TestCommandLine runs the scripts in testdata/script, which pin the commands, flags, JSON and exit statuses.
func TestCommandLine(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": runAndCheckStatus, "interrupt": runAndInterrupt,
		},
	})
}

// runAndCheckStatus implements the script command "status 3 draw …": it runs grid3d and checks its exit status.
func runAndCheckStatus(script *testscript.TestScript, _ bool, args []string) {
	got := 0
	err := script.Exec("grid3d", args[1:]...)
	if exitErr, ok := errors.AsType[*exec.ExitError](err); ok {
		got, err = exitErr.ExitCode(), nil
	}
	script.Check(err)
	if strconv.Itoa(got) != args[0] {
		script.Fatalf("exit status = %d, want %s", got, args[0])
	}
}

// runAndInterrupt runs grid3d, interrupts it once it reports a percentage of progress, and checks its exit status:
// "interrupt 130 compare …".
func runAndInterrupt(script *testscript.TestScript, _ bool, args []string) {
	command := exec.Command("grid3d", args[1:]...)
	command.Dir, command.Stdout = script.MkAbs("."), script.Stdout()
	stderr, err := command.StderrPipe()
	script.Check(err)
	script.Check(command.Start())
	for lines, interrupted := bufio.NewScanner(stderr), false; lines.Scan(); {
		fmt.Fprintln(script.Stderr(), lines.Text())
		if !interrupted && strings.HasSuffix(lines.Text(), "%)") {
			interrupted = true
			script.Check(command.Process.Signal(os.Interrupt))
		}
	}
	if err := command.Wait(); strconv.Itoa(command.ProcessState.ExitCode()) != args[0] {
		script.Fatalf("got %v, want exit status %s", err, args[0])
	}
}
