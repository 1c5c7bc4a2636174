package cli

import (
	"os"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"
	"golang.org/x/sys/windows"
)

var kernel32 = windows.NewLazySystemDLL("kernel32.dll")

// attachConsole attaches to the parent process's console, if it has one. The exe is linked for the GUI subsystem, so
// that a double click opens no console, and Windows attaches no console to such a process.
func attachConsole(interrupt func()) {
	cobra.MousetrapHelpText = "" // cobra otherwise exits when started by a double click
	const parentProcess = 0xFFFFFFFF
	if attached, _, _ := kernel32.NewProc("AttachConsole").Call(parentProcess); attached != 0 {
		os.Stdin = reopenOnConsole(os.Stdin, "CONIN$")
		os.Stdout, os.Stderr = reopenOnConsole(os.Stdout, "CONOUT$"), reopenOnConsole(os.Stderr, "CONOUT$")
		installInterruptHandler(interrupt)
	}
	// The progress line erases itself with an escape sequence.
	if mode, ok := getConsoleMode(os.Stderr); ok {
		_ = windows.SetConsoleMode(windows.Handle(os.Stderr.Fd()), mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING)
	}
}

func getConsoleMode(file *os.File) (mode uint32, isConsole bool) {
	err := windows.GetConsoleMode(windows.Handle(file.Fd()), &mode)
	return mode, err == nil
}

func isDetached(file *os.File) bool {
	kind, _ := windows.GetFileType(windows.Handle(file.Fd()))
	return kind == windows.FILE_TYPE_UNKNOWN
}

// reopenOnConsole returns stream if it is redirected, and otherwise the console device opened as its replacement.
func reopenOnConsole(stream *os.File, device string) *os.File {
	if _, isConsole := getConsoleMode(stream); !isConsole && !isDetached(stream) {
		return stream
	}
	console, err := os.OpenFile(device, os.O_RDWR, 0)
	if err != nil {
		return stream
	}
	return console
}

// installInterruptHandler replaces the Go runtime's Ctrl-C handler, which AttachConsole removes. The first Ctrl-C calls
// interrupt; the second goes to the default handler, which terminates the process.
func installInterruptHandler(interrupt func()) {
	var interrupted atomic.Bool
	handler := windows.NewCallback(func(event uintptr) (handled uintptr) {
		if event > windows.CTRL_BREAK_EVENT || interrupted.Swap(true) {
			return 0
		}
		interrupt()
		return 1
	})
	_, _, _ = kernel32.NewProc("SetConsoleCtrlHandler").Call(handler, 1) // on failure, Ctrl-C terminates
}

// printError writes err to standard error, or shows it in a message box if standard error is detached, as after a
// double click.
func printError(err error) {
	if !isDetached(os.Stderr) {
		logf("grid3d: %v", err)
		return
	}
	text := windows.StringToUTF16Ptr(strings.ReplaceAll(err.Error(), "\x00", ""))
	_, _ = windows.MessageBox(0, text, windows.StringToUTF16Ptr("grid3d"), windows.MB_ICONERROR) // no fallback
}
