package bench

import (
	"os"
	"runtime/debug"
	"strconv"
	"syscall"
)

// peakBytes is the largest resident size of a finished process.
func peakBytes(state *os.ProcessState) int64 {
	if used, ok := state.SysUsage().(*syscall.Rusage); ok {
		return int64(float64(used.Maxrss) * 1024)
	}
	return 0
}

// ownPeakBytes is the largest resident size of this process, with a margin for the kernel's lazy counting.
func ownPeakBytes() int64 {
	const margin = 1 << 20
	status, _ := os.ReadFile("/proc/self/status")
	kilobytes, _ := strconv.ParseInt(lastMatch(status, `VmHWM:\s*(\d+)`), 10, 64)
	return kilobytes<<10 + margin
}

// forgetOwnPeak gives back what building large models has taken, so that it hides no child's peak.
func forgetOwnPeak() {
	const resetPeak = "5" // see proc_pid_clear_refs(5)
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte(resetPeak), 0) // If this fails, small peaks are measured in a second run.
}
