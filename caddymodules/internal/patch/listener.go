package patch

import (
	"net"
	"reflect"
)

// TCPListener returns the socket inside one of a server's listeners, or nil if it has none.
//
// Caddy wraps each listener in private types that have no Unwrap method. Each embeds the
// listener that it wraps. If that changes, a reload may lose a connection that was waiting.
func TCPListener(listener net.Listener) *net.TCPListener {
	for listener != nil {
		if tcp, ok := listener.(*net.TCPListener); ok {
			return tcp
		}
		wrapper := reflect.Indirect(reflect.ValueOf(listener))
		if wrapper.Kind() != reflect.Struct {
			return nil
		}
		inner := wrapper.FieldByName("Listener")
		if !inner.IsValid() || !inner.CanInterface() {
			return nil
		}
		listener, _ = inner.Interface().(net.Listener)
	}
	return nil
}
