package textfile

import (
	"crypto/x509"
	"encoding/base64"
	"fmt"
	"strings"
)

const (
	begin = "-----BEGIN CERTIFICATE-----"
	end   = "-----END CERTIFICATE-----"
)

// AddCertificates adds every PEM certificate in the file to pool. Go's own reader skips, in
// silence, one that is damaged, indented or joined to the line before it. That would
// show only when the other CA of a rotation came into use.
func AddCertificates(pool *x509.CertPool, path string) error {
	text, err := Read(path)
	if err != nil {
		return fmt.Errorf("reading PEM certificates: %w", err)
	}
	blocks := strings.Split(text, begin)[1:]
	if len(blocks) == 0 {
		return fmt.Errorf("%s holds no PEM certificate", path)
	}
	for i, block := range blocks {
		body, _, _ := strings.Cut(block, end)
		// What does not decode does not parse either.
		der, _ := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(body), ""))
		certificate, err := x509.ParseCertificate(der)
		if err != nil {
			return fmt.Errorf("%s: certificate %d is cut short or damaged: %w", path, i+1, err)
		}
		pool.AddCert(certificate)
	}
	return nil
}
