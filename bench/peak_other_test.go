//go:build !linux

package bench

import "os"

// Peak memory is measured on Linux only.

func peakBytes(*os.ProcessState) int64 { return 0 }

func ownPeakBytes() int64 { return -1 }

func forgetOwnPeak() {}
