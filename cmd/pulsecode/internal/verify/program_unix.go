//go:build unix

package verify

import (
	"os/exec"
	"syscall"
)

// separate gives a command a process group, so that what it starts can be ended with it.
func separate(command *exec.Cmd) { command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func kill(command *exec.Cmd) {
	_ = syscall.Kill(-command.Process.Pid, syscall.SIGKILL) // it may have ended
	_ = command.Process.Kill()                              // or left its group
}
