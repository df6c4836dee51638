package hubtest

import (
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/corepoint/corepoint/hlrp"
	"github.com/corepoint/corepoint/hlrp/hubfile"
	"github.com/corepoint/corepoint/internal/hubflags"
	"github.com/corepoint/corepoint/internal/testenv"
)

// Flags returns the row's command-line flags, with the path of any hub costs made absolute.
func Flags(row testenv.Row) []string {
	flags := strings.Fields(row.Columns["flags"])
	root := strings.TrimSuffix(row.Path, filepath.FromSlash(row.Name))
	for k := 1; k < len(flags); k++ {
		if flags[k-1] == "--hub-costs" {
			flags[k] = filepath.Join(root, flags[k])
		}
	}
	return flags
}

// Instance reads the row's file with the row's flags.
func Instance(t testing.TB, row testenv.Row) *hlrp.Instance {
	t.Helper()
	var options hubfile.Options
	flags := pflag.NewFlagSet(row.Name, pflag.ContinueOnError)
	hubflags.BindReading(flags, &options)
	hubflags.BindModel(flags, &options)
	if err := flags.Parse(Flags(row)); err != nil {
		t.Fatalf("%s: %v", row.Name, err)
	}
	in, _, err := hubfile.ReadFile(row.Path, options)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// Name tells the row from others of the same file, as in "ap/25.3,routing=single,hubs=3".
func Name(row testenv.Row) string {
	return row.Name + strings.NewReplacer(" --", ",", " ", "=").Replace(strings.TrimRight(" "+row.Columns["flags"], " "))
}

// Size returns the row's number of nodes, or 0 if the table does not give it.
func Size(row testenv.Row) int {
	n, _ := strconv.Atoi(row.Columns["n"])
	return n
}

// Hubs returns the row's optimal hubs, counting from 0, or nil if the table does not give them.
func Hubs(row testenv.Row) (hubs []int) {
	for field := range strings.FieldsSeq(row.Columns["hubs"]) {
		hub, _ := strconv.Atoi(field)
		hubs = append(hubs, hub-1)
	}
	return hubs
}
