//go:build !windows

package cli

// attachConsole is a no-op outside Windows, because a process inherits its terminal.
func attachConsole(func()) {}

func printError(err error) { logf("grid3d: %v", err) }
