package sat

import (
	"os/exec"
	"runtime"
	"syscall"
)

// runAsDependent runs child so that the kernel kills it when this process dies. Cancellation kills its whole process
// group, in case it is a wrapper script.
func runAsDependent(child *exec.Cmd) error {
	runtime.LockOSThread() // Pdeathsig is sent when the thread that started the child exits
	defer runtime.UnlockOSThread()
	child.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL, Setpgid: true}
	child.Cancel = func() error { return syscall.Kill(-child.Process.Pid, syscall.SIGKILL) }
	return child.Run()
}
