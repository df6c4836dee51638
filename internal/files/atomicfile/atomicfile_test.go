package atomicfile_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/corepoint/corepoint/internal/files/atomicfile"
)

func writeText(path, text string, outcome error) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, outcome)
	})
}

func expectFiles(t *testing.T, path, content string, count int) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != content {
		t.Errorf("the file holds %.20q (%v), want %q", got, err, content)
	}
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != count {
		t.Errorf("the directory holds %v, want %d files", entries, count)
	}
}

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "result")
	if err := errors.Join(atomicfile.Check(path), writeText(path, "old", nil), atomicfile.Check(path)); err != nil {
		t.Fatal(err)
	}
	full := errors.New("disk full")
	if err := writeText(path, strings.Repeat("new", 1e5), full); !errors.Is(err, full) {
		t.Errorf("got %v, want %v", err, full)
	}
	expectFiles(t, path, "old", 1)
}

func TestLinksAndPermissionsSurvive(t *testing.T) {
	path := filepath.Join(t.TempDir(), "result")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	before, _ := os.Stat(path)
	if err := os.Symlink(path, path+".link"); err != nil {
		t.Skipf("no symbolic links here: %v", err)
	}
	if err := writeText(path+".link", "new", nil); err != nil {
		t.Fatal(err)
	}
	expectFiles(t, path, "new", 2)
	if after, _ := os.Stat(path); after.Mode() != before.Mode() {
		t.Errorf("the mode changed from %v to %v", before.Mode(), after.Mode())
	}
}

func TestCheckNamesTheUnwritablePath(t *testing.T) {
	directory := t.TempDir()
	for _, path := range []string{directory, filepath.Join(directory, "absent", "result")} {
		if err := atomicfile.Check(path); err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path+": ") {
			t.Errorf("Check(%s) = %v", path, err)
		}
	}
}

func TestRedirectedOutputIsNotReplaced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log")
	log, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	original := os.Stdout
	os.Stdout = log
	err = writeText(path, "solution, ", nil)
	os.Stdout = original
	_, printErr := log.WriteString("summary")
	if err := errors.Join(err, printErr, log.Close()); err != nil {
		t.Fatal(err)
	}
	expectFiles(t, path, "solution, summary", 1)
}
