//go:build unix

package study

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// mockSlurm leaves on the path only scripts that log their arguments. The command's tests use a real Slurm.
func mockSlurm(t *testing.T, scripts map[string]string) (log func() []string) {
	t.Helper()
	bin := t.TempDir()
	for name, script := range scripts {
		must(t, os.WriteFile(filepath.Join(bin, name), []byte("#!/bin/sh\necho "+name+` "$@" >>"$PATH/log"`+"\n"+script), 0o755))
	}
	t.Setenv("PATH", bin)
	return func() []string { return strings.Split(contents(t, "log", bin)["/log"], "\n") }
}

func TestRefusedJobWithdrawsTheChain(t *testing.T) {
	log := mockSlurm(t, map[string]string{
		"squeue": "", "scancel": "",
		"sbatch": `case "$*" in *collect*) echo '41;cluster';; *train*) echo 42;; *) echo 'too many jobs' >&2; exit 1;; esac`,
	})
	_, err := Submit(t.Context(), t.TempDir(), tiny(), Cluster{Program: "corepoint", Shards: 50, Arguments: []string{"--partition=long"}})
	wantError(t, err, "sbatch", "too many jobs")
	calls := log()
	for line, parts := range map[int][]string{
		1: {"--array=1-50 ", "--partition=long"}, 2: {"afterok:41 "}, 3: {"afterok:42 "}, 4: {"scancel 41 42"},
	} {
		for _, part := range parts {
			if !strings.Contains(calls[line], part) {
				t.Errorf("call %d is %q, without %q", line, calls[line], part)
			}
		}
	}
}

func TestSubmitWithoutSlurm(t *testing.T) {
	mockSlurm(t, nil)
	_, err := Submit(t.Context(), t.TempDir(), tiny(), Cluster{Program: "corepoint", Shards: 2})
	wantError(t, err, "cannot submit to Slurm")
}

func TestQuotedTextIsOneWord(t *testing.T) {
	const path = `/my study's "$HOME" \ *`
	got, err := exec.CommandContext(t.Context(), "/bin/sh", "-c", "printf '%s|' "+quote(path)).Output()
	if err != nil || string(got) != path+"|" {
		t.Errorf("got %q, %v", got, err)
	}
}
