package handover

import (
	"net"
	"os"
	"strings"

	"golang.org/x/sys/unix"

	"github.com/queue-origin/queue-origin/caddymodules/internal/patch"
)

// Go listens with Multipath TCP by default, and such a socket cannot be steered. A
// debug directive would miss xcaddy's builds, which have their own main.
func init() {
	if settings := os.Getenv("GODEBUG"); !strings.Contains(settings, "multipathtcp=") {
		_ = os.Setenv("GODEBUG", strings.TrimPrefix(settings+",multipathtcp=0", ","))
	}
}

// steerAway sends the port's new connections to the socket that the new config has
// opened on it. The kernel numbers a port's sockets in the order they listen, and
// ignores a number that names none, so the rule is harmless once this one closes.
// Where it cannot be set, the kernel goes on sharing connections between the two.
func steerAway(listener net.Listener) {
	tcp := patch.TCPListener(listener)
	if tcp == nil {
		return
	}
	raw, err := tcp.SyscallConn()
	if err != nil {
		return
	}
	second := unix.SockFilter{Code: unix.BPF_RET | unix.BPF_K, K: 1}
	_ = raw.Control(func(fd uintptr) {
		_ = unix.SetsockoptSockFprog(int(fd), unix.SOL_SOCKET, unix.SO_ATTACH_REUSEPORT_CBPF, &unix.SockFprog{Len: 1, Filter: &second})
	})
}
