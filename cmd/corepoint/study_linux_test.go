package main

import (
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

// TestStudyOnSlurm kills one task of a job array half way, submits again, and compares the outcome with a local run.
func TestStudyOnSlurm(t *testing.T) {
	needSlurm(t)
	local, shared := t.TempDir(), filepath.Join(t.TempDir(), "a user's study")
	output(t, "corepoint", "study", "--quick", "--output", local, "--routing", "single", "--sizes", "8,10", "--gap", "1e-6",
		"--training", "3", "--validation", "2", "--test", "3", "--epochs", "2", "--pool", "30")
	submit := []string{"study", "--plan", filepath.Join(local, "plan.json"), "--output", shared, "--slurm", "--shards", "2"}

	// A named pipe in place of one of its files holds task 2 still, once it has done its training instances.
	validation, _ := filepath.Glob(filepath.Join(local, "samples", "single", "validation", "*"))
	pipe := shared + strings.TrimPrefix(validation[1], local)
	succeed(t, os.MkdirAll(filepath.Dir(pipe), 0o777))
	succeed(t, syscall.Mkfifo(pipe, 0o666))
	jobs := regexp.MustCompile(`job (\d+)`).FindAllStringSubmatch(output(t, "corepoint", submit...), -1)
	if len(jobs) != 5 {
		t.Fatalf("got the jobs %v, want one for each stage", jobs)
	}
	var writer *os.File
	eventually(t, "task 2 reaches the pipe", func() bool {
		writer, _ = os.OpenFile(pipe, os.O_WRONLY|syscall.O_NONBLOCK, 0)
		return writer != nil
	})
	if said, err := exec.CommandContext(t.Context(), "corepoint", submit...).CombinedOutput(); err == nil || !strings.Contains(string(said), "in use by the jobs") {
		t.Errorf("submitting twice: %v, %s", err, said)
	}
	queueIsEmpty := func() bool { return output(t, "squeue", "--noheader") == "" }
	output(t, "scancel", jobs[0][1]+"_2")
	eventually(t, "the later stages are dropped", queueIsEmpty)
	succeed(t, writer.Close())
	succeed(t, os.Remove(pipe))
	if logs, _ := filepath.Glob(filepath.Join(shared, "logs", "*")); len(logs) != 2 {
		t.Errorf("got the logs %v, want only those of the two collecting tasks", logs)
	}
	training, _ := filepath.Glob(filepath.Join(shared, "samples", "single", "training", "*"))
	kept, err := os.Stat(training[1])
	succeed(t, err)

	output(t, "corepoint", submit...)
	eventually(t, "the study ends", queueIsEmpty)
	if now, err := os.Stat(training[1]); err != nil || !now.ModTime().Equal(kept.ModTime()) {
		t.Errorf("the cancelled task's work was done again: %v", err)
	}
	if got, want := timelessRuns(t, shared), timelessRuns(t, local); !reflect.DeepEqual(got, want) {
		t.Errorf("on Slurm the runs are\n%v\nbut here\n%v", got, want)
	}
	for _, pattern := range []string{"samples/*/*/*", "policies/*"} {
		paths, _ := filepath.Glob(filepath.Join(local, pattern))
		for _, path := range paths {
			output(t, "cmp", path, shared+strings.TrimPrefix(path, local))
		}
	}
}

// Which method a policy chooses depends on its times, so only what comes before that is compared with a local run.
func TestStudyOfFamiliesOnSlurm(t *testing.T) {
	needSlurm(t)
	local, shared := t.TempDir(), t.TempDir()
	study := []string{"study", "--family", "facility,hubs", "--quick", "--scale", "0.2", "--training", "3"}
	output(t, "corepoint", append(study, "--output", local, "--stage", "collect")...)
	output(t, "corepoint", append(study, "--output", shared, "--slurm", "--shards", "2")...)
	eventually(t, "the study ends", func() bool { return output(t, "squeue", "--noheader") == "" })
	summary, err := os.ReadFile(filepath.Join(shared, "summary.md"))
	succeed(t, err)
	for _, want := range []string{"| facility-days ", "| hubs-new ", "## Oracles"} {
		if !strings.Contains(string(summary), want) {
			t.Errorf("the summary lacks %q:\n%s", want, summary)
		}
	}
	paths, _ := filepath.Glob(filepath.Join(local, "samples", "*", "*", "*"))
	if len(paths) == 0 {
		t.Error("there are no samples to compare")
	}
	for _, path := range paths {
		output(t, "cmp", path, shared+strings.TrimPrefix(path, local))
	}
}

// TestRefusedStudyOnSlurm has Slurm refuse a stage, once the stages before it are queued.
func TestRefusedStudyOnSlurm(t *testing.T) {
	needSlurm(t)
	sbatch, err := exec.LookPath("sbatch")
	succeed(t, err)
	bin := t.TempDir()
	script := "#!/bin/sh\ncase $* in *logs/report*) set -- \"$@\" --array=1-5000;; esac\nexec " + sbatch + " \"$@\"\n"
	succeed(t, os.WriteFile(filepath.Join(bin, "sbatch"), []byte(script), 0o755))
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	said, err := exec.CommandContext(t.Context(), "corepoint", "study", "--quick", "--output", t.TempDir(), "--slurm", "--sbatch=--hold").CombinedOutput()
	if err == nil || !strings.Contains(string(said), "MaxArraySize") {
		t.Errorf("got %v, %s", err, said)
	}
	eventually(t, "the held jobs are withdrawn", func() bool { return output(t, "squeue", "--noheader") == "" })
}

func needSlurm(t *testing.T) {
	t.Helper()
	if os.Getenv("COREPOINT_SLURM") == "" {
		t.Skip("no private Slurm is running; start one with: .ci/slurm go test -run Slurm ./cmd/corepoint")
	}
}

func succeed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func output(t *testing.T, program string, arguments ...string) string {
	t.Helper()
	said, err := exec.CommandContext(t.Context(), program, arguments...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v: %s", program, arguments, err, said)
	}
	return string(said)
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(200 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s:\n%s", what, output(t, "squeue"))
		}
	}
}

// timelessRuns returns a study's runs.csv without the three columns of times.
func timelessRuns(t *testing.T, directory string) [][]string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(directory, "runs.csv"))
	succeed(t, err)
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	succeed(t, err)
	for k, row := range rows {
		rows[k] = row[:len(row)-3]
	}
	return rows
}
