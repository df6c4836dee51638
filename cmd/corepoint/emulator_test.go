package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
)

// emulable lets the tests start the command even under "go test -exec qemu-aarch64". The command is a copy of the
// test binary, and an emulator leaves new processes to the kernel, which may not know their architecture.
type emulable struct{ *testing.M }

func (m emulable) Run() int {
	command := exec.Command("corepoint", "--version")
	if errors.Is(command.Run(), syscall.ENOEXEC) {
		if err := wrapInEmulator(command.Path); err != nil {
			fmt.Fprintf(os.Stderr, "this machine cannot start a program for %s: %v\n", runtime.GOARCH, err)
			return 1
		}
	}
	return m.M.Run()
}

// wrapInEmulator replaces a program by a script that runs it under qemu-user, with the same name and process number.
// The script carries the runtime's settings, which an emulator may need and which testscript does not pass on.
func wrapInEmulator(program string) error {
	processors := map[string]string{"386": "i386", "amd64": "x86_64", "arm64": "aarch64"}
	emulator := "qemu-" + cmp.Or(processors[runtime.GOARCH], runtime.GOARCH)
	if _, err := exec.LookPath(emulator); err != nil {
		return err
	}
	if err := os.Rename(program, program+".guest"); err != nil {
		return err
	}
	script := fmt.Sprintf("#!/bin/sh\nGODEBUG=%q exec %s -0 %s \"$0.guest\" \"$@\"\n",
		os.Getenv("GODEBUG"), emulator, filepath.Base(program))
	return os.WriteFile(program, []byte(script), 0o755)
}
