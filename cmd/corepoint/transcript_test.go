package main

import (
	"errors"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the output of the commands in the documentation")

// TestTranscripts runs the commands of the course and of docs/reports.md. Those in a console block must print what
// it shows, and those in an sh block must succeed.
func TestTranscripts(t *testing.T) {
	docs, err := filepath.Abs("../../docs")
	if err != nil {
		t.Fatal(err)
	}
	chapters, _ := filepath.Glob(filepath.Join(docs, "course", "*.md"))
	for _, path := range append(chapters, filepath.Join(docs, "reports.md")) {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		page := strings.ReplaceAll(string(content), "\r\n", "\n")
		t.Chdir(t.TempDir())
		for _, block := range regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(page, -1) {
			for command := range strings.Lines(block[1]) {
				transcript(t, command)
			}
		}
		if err := os.CopyFS("docs", os.DirFS(docs)); err != nil { // A command may write a file beside its input.
			t.Fatal(err)
		}
		t.Chdir(filepath.Join("docs", strings.TrimPrefix(filepath.Dir(path), docs)))
		switch fresh := withFreshOutput(t, page); {
		case fresh == page:
		case *update:
			if err := os.WriteFile(path, []byte(fresh), 0o644); err != nil {
				t.Fatal(err)
			}
		default:
			t.Errorf("%s is out of date: run 'go test ./cmd/corepoint -run Transcripts -update', and read it again", path)
		}
	}
}

func TestCommandsOfTheReadme(t *testing.T) {
	page, err := os.ReadFile("../../README.md")
	folder := t.TempDir()
	for _, input := range []string{"examples/hubs", "docs/course"} {
		err = errors.Join(err, os.CopyFS(filepath.Join(folder, input), os.DirFS("../../"+input)))
	}
	commands := regexp.MustCompile(`(?m)^(?:go run ./cmd/)?(corepoint (?:hub|benders|solve) [^#\n]*)`).FindAllStringSubmatch(string(page), -1)
	if err != nil || commands == nil {
		t.Fatalf("%d commands: %v", len(commands), err)
	}
	t.Chdir(folder)
	for _, command := range commands {
		if output := transcript(t, command[1]); !strings.Contains(output, "optimal") {
			t.Errorf("%s printed %s", command[1], output)
		}
	}
}

func withFreshOutput(t *testing.T, page string) string {
	block := regexp.MustCompile("(?s)(```console\n\\$ ([^\n]*) 2>&1 \\| head -n (\\d+)\n).*?```")
	if strings.Count(page, "```console") != len(block.FindAllString(page, -1)) {
		t.Error("a console block does not end its command with '2>&1 | head -n N'")
	}
	return block.ReplaceAllStringFunc(page, func(old string) string {
		match := block.FindStringSubmatch(old)
		count, _ := strconv.Atoi(match[3])
		lines := strings.SplitAfter(transcript(t, match[2]), "\n")
		return match[1] + strings.Join(lines[:min(count, len(lines))], "") + "```"
	})
}

// transcript returns all that a command line prints.
func transcript(t *testing.T, command string) string {
	t.Helper()
	var output strings.Builder
	if status := run(t.Context(), append(strings.Fields(command)[1:], "--quiet"), nil, &output, &output); status != exitOK {
		t.Errorf("%s: exit status %d\n%s", command, status, &output)
	}
	return output.String()
}
