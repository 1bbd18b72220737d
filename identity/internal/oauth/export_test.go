package oauth

import (
	"context"
	"crypto/x509"
	"net"
	"net/netip"
)

// ReplaceInternet has every fetch go through these. Call it before any test runs.
func ReplaceInternet(lookUp func(context.Context, string, string) ([]netip.Addr, error), dial func(context.Context, string, string) (net.Conn, error), roots *x509.CertPool) {
	internet = network{lookUp, dial, roots}
}
