package study

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Cluster says how to run a study under Slurm. The nodes must share the study's directory and the program.
type Cluster struct {
	Program string // the path of the command corepoint
	Shards  int    // the tasks of each job array; fewer than Slurm's MaxArraySize, which is 1,001 by default

	// Arguments are for sbatch, such as --partition=long or --clusters=far. Those that would change the jobs'
	// arrays, dependencies, name, directory or script are refused.
	Arguments []string
}

// Job is a stage that has been submitted.
type Job struct {
	Stage   Stage
	ID      string
	Tasks   int
	Cluster string // on which the ID is valid; empty for the local one
}

// Submit queues each stage as a job array that waits for the whole of the one before, and returns at once. Logs go to
// the subdirectory logs. If a task fails or is cancelled, Slurm drops the later stages; submit again, and each task
// resumes. It is an error if jobs of the same directory are still queued on a cluster that sbatch may submit to.
func Submit(ctx context.Context, directory string, plan Plan, cluster Cluster) ([]Job, error) {
	if cluster.Program == "" || cluster.Shards < 1 {
		return nil, errors.New("a cluster needs the program's path and at least one shard")
	}
	clusters, err := addressedClusters(cluster.Arguments)
	if err != nil {
		return nil, err
	}
	directory, err = filepath.Abs(directory)
	if err != nil {
		return nil, err
	}
	c := &chain{Cluster: cluster, directory: directory, clusters: clusters, name: fmt.Sprintf("corepoint-%.4x", sha256.Sum256([]byte(directory)))}
	if err := c.checkIdle(ctx); err != nil {
		return nil, err
	}
	if _, err := open(directory, plan, Options{}); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(filepath.Join(directory, "logs"), 0o777); err != nil {
		return nil, err
	}
	for _, stage := range plan.Stages() {
		if err := c.submit(ctx, Job{Stage: stage, Tasks: cluster.tasks(plan, stage)}); err != nil {
			return nil, errors.Join(err, c.withdraw(context.WithoutCancel(ctx)))
		}
	}
	return c.jobs, nil
}

func (c Cluster) tasks(plan Plan, stage Stage) int {
	switch {
	case stage == Train && plan.studiesFamilies():
		return min(c.Shards, len(plan.courses()))
	case stage == Train:
		return min(c.Shards, len(plan.policyIDs()))
	case stage == Report:
		return 1
	}
	return c.Shards
}

// chain is the jobs of one study, each of which waits for the one before.
type chain struct {
	Cluster
	directory string
	name      string // of every job
	clusters  string // those that the user named, and then the one that took the first job; empty for the local one
	jobs      []Job
}

// address returns the argument that sends a command to the chain's clusters. Each cluster numbers its own jobs.
func (c *chain) address() []string {
	if c.clusters == "" {
		return nil
	}
	return []string{"--clusters=" + c.clusters}
}

// checkIdle returns an error if jobs of the directory are queued, in any partition, hidden or not.
func (c *chain) checkIdle(ctx context.Context) error {
	listing, err := slurm(ctx, "", "squeue", append(c.address(), "--all", "--noheader", "--format=%i", "--name="+c.name)...)
	if err != nil {
		return err
	}
	var queued []string
	busy := c.clusters // scancel takes one cluster at a time, so the advice names the first that has jobs
	for line := range strings.Lines(listing) {
		line = strings.TrimSpace(line)
		cluster, isHeading := strings.CutPrefix(line, "CLUSTER: ") // printed in spite of --noheader
		if isHeading && len(queued) == 0 {
			busy = cluster
		}
		if !isHeading && line != "" {
			queued = append(queued, line)
		}
	}
	if len(queued) == 0 {
		return nil
	}
	c.clusters = busy
	return fmt.Errorf("%s is in use by the jobs %s: wait for them, or run scancel %s",
		c.directory, strings.Join(queued, ", "), strings.Join(append(c.address(), "--name="+c.name), " "))
}

// submit adds a job to the chain. Of several clusters Slurm picks one, and the later jobs must follow the first there.
func (c *chain) submit(ctx context.Context, job Job) error {
	answer, err := slurm(ctx, c.script(job), "sbatch", c.arguments(job)...)
	if err != nil && strings.Contains(err.Error(), "job array") {
		return fmt.Errorf("%w; the %d shards must be fewer than MaxArraySize, which scontrol show config prints", err, job.Tasks)
	}
	if err != nil {
		return err
	}
	lastLine := answer[strings.LastIndexByte(answer, '\n')+1:] // A site's wrapper may print notices first.
	id, cluster, _ := strings.Cut(lastLine, ";")
	if _, err := strconv.ParseUint(id, 10, 64); err != nil {
		return fmt.Errorf("sbatch answered %q, which is no job's number; if it queued a job, that has the name %s", answer, c.name)
	}
	c.clusters = cmp.Or(cluster, c.clusters)
	job.ID, job.Cluster = id, c.clusters
	c.jobs = append(c.jobs, job)
	return nil
}

// arguments ends with the address, since of two options sbatch follows the last.
func (c *chain) arguments(job Job) []string {
	arguments := []string{
		"--parsable", "--job-name=" + c.name, "--array=1-" + strconv.Itoa(job.Tasks),
		"--chdir=" + c.directory, "--output=logs/" + string(job.Stage) + "-%a.log", "--open-mode=append",
	}
	if len(c.jobs) > 0 {
		arguments = append(arguments, "--dependency=afterok:"+c.jobs[len(c.jobs)-1].ID, "--kill-on-invalid-dep=yes")
	}
	return slices.Concat(arguments, c.Arguments, c.address())
}

// script is what each task runs. With exec, the signal that cancels a task reaches the program, which saves its work.
// SLURM_CPUS_ON_NODE counts all that the task was given, whether by --cpus-per-task or by --exclusive.
func (c *chain) script(job Job) string {
	return fmt.Sprintf(`#!/bin/sh
threads=${SLURM_CPUS_ON_NODE:-${SLURM_CPUS_PER_TASK:-1}}
exec %s study --plan %s --output %s --stage %s --shard "$SLURM_ARRAY_TASK_ID/%d" --threads "$threads"
`, quote(c.Program), quote(filepath.Join(c.directory, planName)), quote(c.directory), job.Stage, job.Tasks)
}

// quote makes any text one word for the shell.
func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

// withdraw cancels the jobs of a chain that could not be completed. The name spares any other job of the same number.
func (c *chain) withdraw(ctx context.Context) error {
	if len(c.jobs) == 0 {
		return nil
	}
	ids := each(c.jobs, func(job Job) string { return job.ID })
	_, err := slurm(ctx, "", "scancel", slices.Concat(c.address(), []string{"--name=" + c.name}, ids)...)
	return err
}

// slurm runs one of Slurm's commands, and returns what it prints.
func slurm(ctx context.Context, input, program string, arguments ...string) (string, error) {
	var complaint bytes.Buffer
	command := exec.CommandContext(ctx, program, arguments...)
	command.Stdin, command.Stderr = strings.NewReader(input), &complaint
	command.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool { // A user's standing filters would hide our jobs.
		return strings.HasPrefix(setting, "SQUEUE_") || strings.HasPrefix(setting, "SCANCEL_")
	})
	output, err := command.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("this machine cannot submit to Slurm: %w", err)
	case err != nil:
		return "", fmt.Errorf("%s: %w: %s", program, err, bytes.TrimSpace(complaint.Bytes()))
	}
	return string(bytes.TrimSpace(output)), nil
}
