package session

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base32"
	"slices"
	"strings"

	"github.com/google/uuid"
)

// A credential's token is a prefix, and then random bytes and their checksum in base32,
// which a double click selects whole and no URL or shell needs to escape.
const (
	keyPrefix    = "qk_"
	accessPrefix = "qo_"

	checksumBytes    = 8
	credentialLength = len(keyPrefix) + (tokenBytes+checksumBytes)*8/5
	tokenAlphabet    = "abcdefghijklmnopqrstuvwxyz234567"
)

var tokenEncoding = base32.NewEncoding(tokenAlphabet)

func newToken(kind Kind, salt uuid.UUID) string {
	prefix := keyPrefix
	if kind == OAuth {
		prefix = accessPrefix
	}
	random := make([]byte, tokenBytes)
	_, _ = rand.Read(random) // never fails
	return prefix + tokenEncoding.EncodeToString(slices.Concat(random, checksum(salt, prefix, random)))
}

func checksum(salt uuid.UUID, prefix string, random []byte) []byte {
	mac := hmac.New(sha256.New, salt[:])
	mac.Write([]byte(prefix))
	mac.Write(random)
	return mac.Sum(nil)[:checksumBytes]
}

// issuedHere reports whether a token of the right length has this database's checksum.
func issuedHere(raw string, salt uuid.UUID) bool {
	prefix := raw[:len(keyPrefix)]
	body, err := tokenEncoding.DecodeString(raw[len(prefix):])
	return err == nil && len(body) == tokenBytes+checksumBytes && hmac.Equal(body[tokenBytes:], checksum(salt, prefix, body[:tokenBytes]))
}

// FindToken returns the first thing in text that has the form of a key or an access
// token, or "". It verifies nothing.
func FindToken(text string) (Kind, string) {
	for {
		at := strings.IndexByte(text, 'q')
		if at < 0 || len(text)-at < credentialLength {
			return "", ""
		}
		switch token := text[at : at+credentialLength]; {
		case strings.HasPrefix(token, keyPrefix) && inAlphabet(token[len(keyPrefix):]):
			return APIKey, token
		case strings.HasPrefix(token, accessPrefix) && inAlphabet(token[len(accessPrefix):]):
			return OAuth, token
		}
		text = text[at+1:]
	}
}

func inAlphabet(text string) bool {
	for i := range len(text) {
		if c := text[i]; (c < 'a' || c > 'z') && (c < '2' || c > '7') {
			return false
		}
	}
	return true
}
