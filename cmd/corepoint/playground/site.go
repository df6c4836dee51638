package main

import (
	"bytes"
	"cmp"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/corepoint/corepoint/benders/learn"
	"github.com/corepoint/corepoint/cmd/corepoint/internal/report"
	"github.com/corepoint/corepoint/cmd/corepoint/playground/internal/engine"
	"github.com/corepoint/corepoint/hlrp"
)

const (
	solverPackage = "github.com/corepoint/corepoint/cmd/corepoint/playground/internal/wasm"
	solverFile    = "solver.wasm.gz" // The page inflates it, since many hosts would send WebAssembly uncompressed.
)

//go:embed page
var page embed.FS

// site is the content of each file, by name.
type site map[string][]byte

// build compiles the solver, and gathers it with the page.
func build() (site, error) {
	solver, err := compileSolver()
	if err != nil {
		return nil, err
	}
	root, err := runGo("env", "GOROOT")
	if err != nil {
		return nil, err
	}
	glue, err := os.ReadFile(filepath.Join(root, "lib", "wasm", "wasm_exec.js")) // It must be the compiler's own.
	if err != nil {
		return nil, err
	}
	files := site{solverFile: solver, "wasm_exec.js": glue, "report.css": []byte(report.Style())}
	entries, err := page.ReadDir("page")
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		files[entry.Name()], err = page.ReadFile("page/" + entry.Name())
		if err != nil {
			return nil, err
		}
	}
	return files, files.addPolicies()
}

// addPolicies adds the networks that a worker may fetch. Those of a routing take 0.8 MB, so only two routings have them,
// as index.html knows.
func (s site) addPolicies() error {
	for _, routing := range []hlrp.Routing{hlrp.Single, hlrp.Paper} {
		for _, kind := range []learn.Kind{learn.Scout, learn.MagnantiWong, learn.LastIterationDual} {
			policy, err := hlrp.Policy(routing, kind)
			if err != nil {
				return err
			}
			s[fmt.Sprintf("%s.%s.packed", routing, kind)], err = engine.PackPolicy(policy)
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// compileSolver returns the WebAssembly, compressed.
func compileSolver() (_ []byte, err error) {
	folder, err := os.MkdirTemp("", "corepoint-playground")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	path := filepath.Join(folder, "solver.wasm")
	if _, err := runGo("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", path, solverPackage); err != nil {
		return nil, fmt.Errorf("the solver is compiled from source, which needs Go, and a clone as the working directory: %w", err)
	}
	binary, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return engine.Compress(binary)
}

// runGo runs the go command with the browser as its target, and returns what it prints.
func runGo(arguments ...string) (string, error) {
	var messages strings.Builder
	cmd := exec.Command("go", arguments...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "GOOS=js", "GOARCH=wasm"), &messages
	output, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", arguments[0], err, strings.TrimSpace(messages.String()))
	}
	return strings.TrimSpace(string(output)), nil
}

func (s site) size() (total int) {
	for _, content := range s {
		total += len(content)
	}
	return total
}

func (s site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := cmp.Or(strings.TrimPrefix(r.URL.Path, "/"), "index.html")
	if s[name] == nil {
		http.NotFound(w, r)
		return
	}
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(s[name]))
}

// checkFolder refuses a folder that holds another site, whose index.html would be lost.
func checkFolder(folder string) error {
	entries, err := os.ReadDir(folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	_, err = os.Stat(filepath.Join(folder, solverFile))
	if err != nil && len(entries) > 0 {
		return fmt.Errorf("%s is neither empty nor an earlier playground; name a new folder", folder)
	}
	return nil
}

func (s site) write(folder string) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	for name, content := range s {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o644); err != nil {
			return err
		}
	}
	return nil
}
