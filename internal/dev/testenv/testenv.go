package testenv

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
)

const (
	dataVariable   = "COREPOINT_DATA"
	noSkipVariable = "COREPOINT_NO_SKIP"
)

// Path returns the path of a file or directory of the benchmark sets, as in Path(t, "netlib",
// "afiro.mps.gz"). It skips the test if the sets are not installed, and fails it if they lack the file.
func Path(t testing.TB, elements ...string) string {
	t.Helper()
	root := os.Getenv(dataVariable)
	if root == "" {
		skip(t, "set %s to the directory of the public benchmark sets to run this", dataVariable)
	}
	path, err := filepath.Abs(filepath.Join(root, filepath.Join(elements...)))
	if err == nil {
		_, err = os.Stat(path)
	}
	if err != nil {
		t.Fatalf("%s: %v", dataVariable, err)
	}
	return path
}

// Peer returns the path of another solver's program, such as "cbc", or skips the test if it is not installed.
func Peer(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		skip(t, "install %s to run this", name)
	}
	return path
}

func skip(t testing.TB, format string, args ...any) {
	t.Helper()
	reason := fmt.Sprintf(format, args...)
	if os.Getenv(noSkipVariable) != "" {
		t.Fatalf("%s forbids skipping: %s", noSkipVariable, reason)
	}
	t.Skip(reason)
}

// Thorough reports whether tests should take their time: skipping is forbidden, or a flag sets the number of random cases.
// With -short they never do.
func Thorough() bool {
	asked := os.Getenv(noSkipVariable) != ""
	flag.Visit(func(f *flag.Flag) { asked = asked || slices.Contains([]string{"seeds", "more", "trials"}, f.Name) })
	return asked && !testing.Short()
}

// Scaled returns a count of random cases or of steps: all of them if tests are [Thorough], and otherwise a fifth.
func Scaled(count int) int {
	if Thorough() {
		return count
	}
	return count / 5
}

// Costly skips a test that is too slow for a plain "go test", for the given reason, unless tests are [Thorough].
func Costly(t testing.TB, reason string) {
	t.Helper()
	if !Thorough() {
		t.Skipf("%s; set %s=1 to run it", reason, noSkipVariable)
	}
}
