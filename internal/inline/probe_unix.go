//go:build unix

package inline

import (
	"errors"
	"syscall"
)

const canProbe = true

// quiet reports whether a non-blocking socket is open with nothing to read.
// It may consume a byte, but then the connection is discarded anyway.
func quiet(fd uintptr) bool {
	var one [1]byte
	_, err := syscall.Read(int(fd), one[:])
	return errors.Is(err, syscall.EAGAIN)
}

// writeAtOnce writes as much of p as a non-blocking socket takes. An ordinary write of the
// rest will meet any error again.
func writeAtOnce(fd uintptr, p []byte) int {
	n, _ := syscall.Write(int(fd), p)
	return max(n, 0)
}
