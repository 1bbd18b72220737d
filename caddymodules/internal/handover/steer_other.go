//go:build !linux

package handover

import "net"

// steerAway needs Linux. Elsewhere the old listener takes connections until it closes.
func steerAway(net.Listener) {}
