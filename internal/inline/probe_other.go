//go:build !unix

package inline

// Without a probe an idle connection cannot be trusted, so net/http gets
// every request.
const canProbe = false

func quiet(uintptr) bool { return false }

func writeAtOnce(uintptr, []byte) int { return 0 }
