//go:build !unix

package benchmarks

import "os"

// peakMemory is not reported here for a process that has ended.
func peakMemory(*os.ProcessState) int64 { return 0 }
