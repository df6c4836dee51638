package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"

	"github.com/corepoint/corepoint/internal/dev/testenv"
)

func TestMain(m *testing.M) {
	testscript.Main(emulable{m}, map[string]func(){"corepoint": main})
}

// TestScripts runs testdata/script. In them, "exits N arguments…" runs corepoint and requires that exit status.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Condition: func(name string) (bool, error) {
			if name != "thorough" {
				return false, errors.New("there is no condition " + name)
			}
			return testenv.Thorough(), nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": func(ts *testscript.TestScript, _ bool, arguments []string) {
				status := 0
				if err := ts.Exec("corepoint", arguments[1:]...); err != nil {
					exit, ok := errors.AsType[*exec.ExitError](err)
					if !ok {
						ts.Fatalf("%v", err)
					}
					status = exit.ExitCode()
				}
				if strconv.Itoa(status) != arguments[0] {
					ts.Fatalf("the exit status is %d", status)
				}
			},
		},
	})
}

// printed is the JSON of a solve, as a program that calls the command would read it.
type printed struct {
	Tours                 [][]int
	Status                string
	Objective, Bound, Gap *float64
	Hubs, Allocation      []int
}

// call runs the command in this process with --json.
func call(ctx context.Context, t *testing.T, stdin io.Reader, arguments ...string) (result printed, status int, messages string) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	status = run(ctx, append(arguments, "--json"), stdin, &stdout, &stderr)
	if stdout.Len() > 0 {
		if err := json.Unmarshal(stdout.Bytes(), &result); err != nil {
			t.Fatalf("%v in %s", err, &stdout)
		}
	}
	return result, status, stderr.String()
}

func TestEveryCommandHasAnExample(t *testing.T) {
	var visit func(cmd *cobra.Command)
	visit = func(cmd *cobra.Command) {
		if !strings.Contains(cmd.Example, cmd.CommandPath()) || cmd.Short == "" {
			t.Errorf("%s lacks an example or a description", cmd.CommandPath())
		}
		for _, member := range cmd.Commands() {
			visit(member)
		}
	}
	visit(newRootCommand())
}

func TestSolveFormats(t *testing.T) {
	for _, row := range testenv.Optima(t, "format") {
		if row.Status != "optimal" && row.Status != "infeasible" && row.Status != "unbounded" {
			continue
		}
		got, status, messages := call(t.Context(), t, nil, "solve", row.Path, "--gap", "0")
		if status != exitOK || got.Status != row.Status || row.Status == "optimal" && !row.Matches(*got.Objective, 1e-6) {
			t.Errorf("%s: got %+v and exit status %d, want %s %v; %s", row.Name, got, status, row.Status, row.Objective, messages)
		}
	}
}

// An input that never ends shows that reading is covered, without any test of the clock.
func TestStoppedWhileReading(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, command := range [][]string{{"solve", "-"}, {"hub", "solve", "-"}} {
		silent, writer := io.Pipe()
		got, status, _ := call(t.Context(), t, silent, append(command, "--time-limit", "1ms")...)
		if status != exitOK || got.Status != "time-limit" || got.Objective != nil || got.Bound != nil || got.Gap != nil {
			t.Errorf("%s at a limit: got %+v and exit status %d", command, got, status)
		}
		if got, status, _ := call(cancelled, t, silent, command...); status != exitInterrupted || got.Status != "interrupted" {
			t.Errorf("%s interrupted: got %+v and exit status %d", command, got, status)
		}
		_ = writer.Close()
	}
}

func TestProgressLineIsRedrawnAndCleared(t *testing.T) {
	var screen strings.Builder
	p := &progress{out: &screen, start: time.Now(), width: 60}
	p.update(progressState{searching: true, bound: 90, incumbent: 100, rounds: 3, nodes: 123456789})
	line := screen.String()
	if !strings.HasPrefix(line, "\r") || !strings.Contains(line, "bound 90  incumbent 100  gap 10%") || len(line) > p.width {
		t.Errorf("the line is %q", line)
	}
	p.pause(func() {})
	if got, want := screen.String(), fmt.Sprintf("%s\r%*s\r", line, len(line)-1, ""); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
