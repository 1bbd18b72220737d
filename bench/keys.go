package main

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"net"
	"os"
	"path/filepath"
	"time"
)

// keys are made anew for each run.
type keys struct {
	signingKey, assertionKey string
	publicKeyFile            string
	// certificateFile also holds the certificate's key.
	certificateFile string
	roots           *x509.CertPool
}

func makeKeys(dir string) (keys, error) {
	encode := func(kind string, der []byte) []byte { return pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}) }
	signing, rsaErr := rsa.GenerateKey(rand.Reader, 2048)
	p256, p256Err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err := errors.Join(rsaErr, p256Err); err != nil {
		return keys{}, err
	}
	public, publicErr := x509.MarshalPKIXPublicKey(signing.Public())
	private, privateErr := x509.MarshalECPrivateKey(p256)
	subject := &x509.Certificate{DNSNames: []string{"localhost"}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, NotAfter: time.Now().Add(24 * time.Hour)}
	signed, signedErr := x509.CreateCertificate(rand.Reader, subject, subject, p256.Public(), p256)
	k := keys{
		signingKey: string(encode("RSA PRIVATE KEY", x509.MarshalPKCS1PrivateKey(signing))), assertionKey: string(encode("EC PRIVATE KEY", private)),
		publicKeyFile: filepath.Join(dir, "public.pem"), certificateFile: filepath.Join(dir, "certificate.pem"), roots: x509.NewCertPool(),
	}
	k.roots.AppendCertsFromPEM(encode("CERTIFICATE", signed))
	return k, errors.Join(publicErr, privateErr, signedErr,
		os.WriteFile(k.publicKeyFile, encode("PUBLIC KEY", public), 0o600),
		os.WriteFile(k.certificateFile, append(encode("CERTIFICATE", signed), k.assertionKey...), 0o600))
}
