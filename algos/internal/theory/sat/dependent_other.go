//go:build !linux && !js

package sat

import "os/exec"

// runAsDependent runs child. This system has no parent-death signal, so only its broken output pipe tells the child
// that this process was killed.
func runAsDependent(child *exec.Cmd) error { return child.Run() }
