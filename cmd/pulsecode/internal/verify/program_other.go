//go:build !unix

package verify

import "os/exec"

func separate(*exec.Cmd) {}

func kill(command *exec.Cmd) { _ = command.Process.Kill() } // it may have ended
