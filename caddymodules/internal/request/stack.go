package request

// growStack has the runtime enlarge the goroutine's stack now. Under HTTP/2 each request gets a
// new goroutine, whose stack would otherwise be moved when it is deep in the gates, with every
// frame to be adjusted. That was a twelfth of such a request's cost.
//
//go:noinline
func growStack(index int) byte {
	var frame [8 << 10]byte
	return frame[index]
}
