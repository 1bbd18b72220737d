package originguard

import (
	"crypto/tls"
	"crypto/x509"
	"sync"
	"time"

	"github.com/queue-origin/queue-origin/internal/cloudflare"
	"github.com/queue-origin/queue-origin/internal/textfile"
)

// A zone presents one certificate, or two while it rotates.
const mostRemembered = 64

// pullVerifier checks Authenticated Origin Pulls in the handler, not in the
// handshake, so that report mode and allow apply to it too.
type pullVerifier struct {
	roots *x509.CertPool
	now   func() time.Time

	mu        sync.RWMutex
	goodUntil map[string]time.Time // by the leaf's DER
}

func newPullVerifier(caFile string) (*pullVerifier, error) {
	roots := x509.NewCertPool()
	if err := textfile.AddCertificates(roots, caFile); err != nil {
		return nil, err
	}
	return &pullVerifier{roots: roots, now: time.Now, goodUntil: map[string]time.Time{}}, nil
}

// judge relies on the handshake for the proof that the peer holds the leaf's key.
func (v *pullVerifier) judge(state *tls.ConnectionState) cloudflare.Fault {
	if state == nil || len(state.PeerCertificates) == 0 {
		return missingCertificate
	}
	leaf, now := state.PeerCertificates[0], v.now()
	v.mu.RLock()
	until := v.goodUntil[string(leaf.Raw)]
	v.mu.RUnlock()
	if now.Before(until) {
		return ""
	}

	intermediates := x509.NewCertPool()
	for _, certificate := range state.PeerCertificates[1:] {
		intermediates.AddCert(certificate)
	}
	chains, err := leaf.Verify(x509.VerifyOptions{
		Roots: v.roots, Intermediates: intermediates, CurrentTime: now,
		KeyUsages: []x509.ExtKeyUsage{x509.ExtKeyUsageClientAuth},
	})
	if err != nil {
		return wrongCertificate
	}
	until = leaf.NotAfter
	for _, certificate := range chains[0] {
		if certificate.NotAfter.Before(until) {
			until = certificate.NotAfter
		}
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	if len(v.goodUntil) >= mostRemembered {
		clear(v.goodUntil)
	}
	v.goodUntil[string(leaf.Raw)] = until
	return ""
}
