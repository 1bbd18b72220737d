package command

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/base64"
	"encoding/hex"
	"encoding/pem"
	"fmt"
	"regexp"
	"strings"
)

// Secrets are made as lines of an env file. No value needs quotes, so that Caddy, systemd,
// Docker and a shell all read them alike.

// The variables that NewSecrets sets.
const (
	SigningKey   = "QUEUE_JWT_SIGNING_KEY"
	PublicKey    = "QUEUE_JWT_PUBLIC_KEY"
	AssertionKey = "QUEUE_ASSERTION_KEY"
	HMACKey      = "QUEUE_HMAC_KEY"
	OriginSecret = "QUEUE_ORIGIN_SECRET"
)

// NewSecrets returns lines for the secrets that every deployment needs.
func NewSecrets() (string, error) {
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		return "", err
	}
	private, err := x509.MarshalPKCS8PrivateKey(key)
	if err != nil {
		return "", err
	}
	public, err := x509.MarshalPKIXPublicKey(&key.PublicKey)
	if err != nil {
		return "", err
	}
	p256, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return "", err
	}
	assertion, err := x509.MarshalPKCS8PrivateKey(p256)
	if err != nil {
		return "", err
	}
	return EnvLine(SigningKey, base64PEM("PRIVATE KEY", private)) +
		EnvLine(PublicKey, base64PEM("PUBLIC KEY", public)) +
		EnvLine(AssertionKey, base64PEM("PRIVATE KEY", assertion)) +
		EnvLine(HMACKey, RandomSecret()) +
		EnvLine(OriginSecret, RandomSecret()), nil
}

var serviceName = regexp.MustCompile(`^[A-Za-z0-9]+([_-][A-Za-z0-9]+)*$`)

// ServiceVariable names the variable that holds a service's token.
func ServiceVariable(service string) (string, error) {
	service = strings.TrimSpace(service)
	if !serviceName.MatchString(service) {
		return "", fmt.Errorf("%q cannot name a service: use letters, digits and underscores, as in billing_worker", service)
	}
	return "QUEUE_SERVICE_TOKEN_" + strings.ToUpper(strings.ReplaceAll(service, "-", "_")), nil
}

// RandomSecret returns 256 random bits in hexadecimal.
func RandomSecret() string {
	var secret [32]byte
	_, _ = rand.Read(secret[:]) // never fails
	return hex.EncodeToString(secret[:])
}

// EnvLine is one line of an env file.
func EnvLine(name, value string) string { return name + "=" + value + "\n" }

func base64PEM(kind string, der []byte) string {
	return base64.StdEncoding.EncodeToString(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}))
}
