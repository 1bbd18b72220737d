// Package keyring derives one key per purpose from hmac_key, and keeps the
// previous hmac_keys so that what was made under them can still be checked.
package keyring

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
)

const minLength = 32

// Key is one hmac_key.
type Key struct {
	// ID names the key in stored rows, and reveals nothing of it.
	ID   string
	root []byte
}

// Ring is the current key followed by the previous ones.
type Ring []Key

// New checks the keys and makes the ring.
func New(current string, previous []string) (Ring, error) {
	var ring Ring
	option := "hmac_key"
	for _, value := range append([]string{current}, previous...) {
		if len(value) < minLength {
			return nil, fmt.Errorf("%s: needs %d characters or more and has %d; `queue-origin keygen` makes one", option, minLength, len(value))
		}
		root, err := hkdf.Extract(sha256.New, []byte(value), []byte("queue-origin"))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", option, err)
		}
		key := Key{root: root}
		key.ID = hex.EncodeToString(key.Derive("key id")[:8])
		ring = append(ring, key)
		option = "previous_hmac_key"
	}
	return ring, nil
}

// Current is the key under which new values are made.
func (r Ring) Current() Key { return r[0] }

// ByID finds a key.
func (r Ring) ByID(id string) (Key, bool) {
	for _, key := range r {
		if key.ID == id {
			return key, true
		}
	}
	return Key{}, false
}

// Derive returns the 32-byte key for one purpose.
func (k Key) Derive(purpose string) []byte {
	derived, err := hkdf.Expand(sha256.New, k.root, purpose, sha256.Size)
	if err != nil {
		panic(err) // only for a length that HKDF cannot give
	}
	return derived
}

// MAC is the HMAC-SHA-256 of parts, each preceded by its length, under the
// purpose's key.
func (k Key) MAC(purpose string, parts ...string) []byte {
	var message []byte
	for _, part := range parts {
		message = append(binary.BigEndian.AppendUint64(message, uint64(len(part))), part...)
	}
	mac := hmac.New(sha256.New, k.Derive(purpose))
	mac.Write(message)
	return mac.Sum(nil)
}

// MACs is MAC under every key of the ring.
func (r Ring) MACs(purpose string, parts ...string) [][]byte {
	macs := make([][]byte, len(r))
	for i, key := range r {
		macs[i] = key.MAC(purpose, parts...)
	}
	return macs
}

func (k Key) aead(purpose string) (cipher.AEAD, error) {
	block, err := aes.NewCipher(k.Derive(purpose))
	if err != nil {
		return nil, err
	}
	return cipher.NewGCMWithRandomNonce(block)
}

// Seal encrypts with AES-256-GCM under the current key.
func (r Ring) Seal(purpose string, plain []byte) ([]byte, error) {
	aead, err := r.Current().aead(purpose)
	if err != nil {
		return nil, err
	}
	return aead.Seal(nil, nil, plain, nil), nil //nolint:gosec,nolintlint // this AEAD draws its own nonce; gosec does not always report it
}

// Open decrypts what Seal made under any key of the ring.
func (r Ring) Open(purpose string, sealed []byte) ([]byte, error) {
	for _, key := range r {
		aead, err := key.aead(purpose)
		if err != nil {
			return nil, err
		}
		if plain, err := aead.Open(nil, nil, sealed, nil); err == nil {
			return plain, nil
		}
	}
	return nil, errors.New("sealed under an hmac_key that is no longer configured; list it as previous_hmac_key")
}
