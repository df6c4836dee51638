package bench

import (
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/corepoint/corepoint/internal/files/atomicfile"
)

func miplib(b *testing.B, name string) suite {
	return suite{name: name, instances: published(b, "miplib3"), limit: 10 * time.Second, shift: time.Second, tolerance: 1e-4}
}

// BenchmarkMIPLIB runs MIPLIB 3 beside HiGHS and SCIP.
func BenchmarkMIPLIB(b *testing.B) { compareOnMIPs(b, "miplib3") }

// BenchmarkMIPLIB2017 runs a sample of MIPLIB 2017 beside HiGHS and SCIP.
func BenchmarkMIPLIB2017(b *testing.B) { compareOnMIPs(b, "miplib2017") }

// BenchmarkMIPOther runs MIPLIB 3 beside the build that COREPOINT_BENCH_OTHER names, such as the last release.
func BenchmarkMIPOther(b *testing.B) {
	own := corepoint(b, "solve", "--gap", "1e-4", "--threads", "1")
	other := own.named("other")
	if other.program = os.Getenv("COREPOINT_BENCH_OTHER"); other.program == "" {
		b.Skip("COREPOINT_BENCH_OTHER is not set")
	}
	miplib(b, "miplib3-other").compare(b, own, other).report(b, "")
}

// compareOnMIPs solves to a gap of 1e-4. Not every build of HiGHS reads gzip, so all are given plain files.
func compareOnMIPs(b *testing.B, set string) {
	rules := miplib(b, set)
	rules.instances = unpacked(b, published(b, set))
	all := rules.compare(b, corepoint(b, "solve", "--gap", "1e-4", "--threads", "1", "--incumbents"), highs(b, "1e-4"), scip(b))
	all.report(b, "")
	all.reportSolutions(b)
}

// unpacked returns the instances with their files decompressed.
func unpacked(tb testing.TB, instances []instance) []instance {
	tb.Helper()
	instances, folder := slices.Clone(instances), tb.TempDir()
	for k, in := range instances {
		instances[k].Path = filepath.Join(folder, strings.TrimSuffix(filepath.Base(in.Path), ".gz"))
		if err := gunzip(in.Path, instances[k].Path); err != nil {
			tb.Fatalf("%s: %v", in.Path, err)
		}
	}
	return instances
}

// gunzip streams, since our own peak of memory would hide those of the solvers.
func gunzip(from, to string) error {
	packed, err := os.Open(from)
	if err != nil {
		return err
	}
	content, err := gzip.NewReader(packed)
	if err == nil {
		err = atomicfile.Write(to, func(w io.Writer) error {
			_, err := io.Copy(w, content)
			return err
		})
	}
	return errors.Join(err, packed.Close())
}

// BenchmarkMIPThreads compares two threads with one. The speed-up is for the problems that one thread solves,
// taking over 2 s, and the two must search the same tree.
func BenchmarkMIPThreads(b *testing.B) {
	if os.Getenv("COREPOINT_BENCH_CLOCK") == "cpu" {
		b.Skip("threads save wall time only")
	}
	threads := func(count string) solver {
		return corepoint(b, "solve", "--gap", "1e-4", "--threads", count).named("threads" + count)
	}
	rules := miplib(b, "miplib3-threads")
	all := rules.compare(b, threads("2"), threads("1"))
	for _, e := range all.entries {
		two, one := e.runs[0], e.runs[1]
		if two.verdict == solved && one.verdict == solved && (two.Nodes != one.Nodes || two.Objective != one.Objective) {
			b.Errorf("%s: two threads give %v in %d nodes, and one gives %v in %d", e.Name, two.Objective, two.Nodes, one.Objective, one.Nodes)
		}
	}
	all.report(b, "")
	long := all.where(func(e entry) bool { return e.runs[1].verdict == solved && e.runs[1].charged > 2*time.Second })
	if long.suite.shift = 0; len(long.entries) > 0 {
		b.ReportMetric(float64(len(long.entries)), "long-instances")
		b.ReportMetric(long.mean(1)/long.mean(0), "long-speedup")
	}
}
