package standin

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"testing"
	"time"
)

// Authority issues certificates.
type Authority struct {
	// PEM is the root certificate.
	PEM string

	t    testing.TB
	root *x509.Certificate
	key  *ecdsa.PrivateKey
}

// NewAuthority makes a root with the given organisational unit.
func NewAuthority(t testing.TB, unit string) *Authority {
	t.Helper()
	a := &Authority{t: t}
	a.key = newKey(t)
	a.root = &x509.Certificate{
		Subject:               pkix.Name{OrganizationalUnit: []string{unit}},
		NotAfter:              time.Now().AddDate(10, 0, 0),
		IsCA:                  true,
		BasicConstraintsValid: true,
		KeyUsage:              x509.KeyUsageCertSign,
	}
	a.PEM = a.sign(a.root, a.key)
	return a
}

// Issue returns a certificate for servers and clients, and its key, in one PEM
// text. It ends days from now, which may be negative.
func (a *Authority) Issue(days int, names ...string) string {
	a.t.Helper()
	key := newKey(a.t)
	der, err := x509.MarshalPKCS8PrivateKey(key)
	if err != nil {
		a.t.Fatal(err)
	}
	return a.sign(&x509.Certificate{
		DNSNames:    names,
		NotAfter:    time.Now().Add(time.Duration(days)*24*time.Hour + time.Hour),
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth, x509.ExtKeyUsageClientAuth},
	}, key) + string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: der}))
}

// KeyPair is Issue for a Go server or client.
func (a *Authority) KeyPair(days int, names ...string) []tls.Certificate {
	a.t.Helper()
	text := []byte(a.Issue(days, names...))
	pair, err := tls.X509KeyPair(text, text)
	if err != nil {
		a.t.Fatal(err)
	}
	return []tls.Certificate{pair}
}

func (a *Authority) sign(template *x509.Certificate, key *ecdsa.PrivateKey) string {
	a.t.Helper()
	template.NotBefore = time.Now().AddDate(-1, 0, 0)
	der, err := x509.CreateCertificate(rand.Reader, template, a.root, key.Public(), a.key)
	if err != nil {
		a.t.Fatal(err)
	}
	return string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der}))
}

func newKey(t testing.TB) *ecdsa.PrivateKey {
	t.Helper()
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		t.Fatal(err)
	}
	return key
}
