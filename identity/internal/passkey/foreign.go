package passkey

import (
	"bytes"
	"crypto"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"fmt"
	"math/big"

	"github.com/go-webauthn/webauthn/protocol/webauthncbor"
	"github.com/go-webauthn/webauthn/protocol/webauthncose"
)

// What other systems stored of a passkey is put into the form that registration gives it here.

const (
	derSequence = 0x30
	// pointSize is that of an uncompressed P-256 point, which begins with a 4.
	pointSize = 65
)

var errUnreadableKey = errors.New("is not a public key in COSE, SPKI or raw P-256 form")

// COSEKey returns the COSE form of a public key that is COSE, SPKI in DER, or a raw P-256 point.
func COSEKey(key []byte) (_ []byte, err error) {
	var public crypto.PublicKey
	switch {
	case len(key) > maxPublicKey:
		return nil, fmt.Errorf("is over %d KiB", maxPublicKey>>10)
	case len(key) == pointSize:
		public, err = ecdsa.ParseUncompressedPublicKey(elliptic.P256(), key)
	case len(key) == pointSize-1:
		public, err = ecdsa.ParseUncompressedPublicKey(elliptic.P256(), append([]byte{4}, key...))
	case bytes.HasPrefix(key, []byte{derSequence}):
		public, err = x509.ParsePKIXPublicKey(key)
	default:
		_, err = webauthncose.ParsePublicKey(key)
	}
	if err != nil {
		return nil, errUnreadableKey
	} else if public == nil {
		return key, nil
	}
	return encodeCOSE(public)
}

// encodeCOSE gives a key the algorithm that authenticators use with its kind.
func encodeCOSE(public crypto.PublicKey) ([]byte, error) {
	head := func(kind webauthncose.COSEKeyType, algorithm webauthncose.COSEAlgorithmIdentifier) webauthncose.PublicKeyData {
		return webauthncose.PublicKeyData{KeyType: int64(kind), Algorithm: int64(algorithm)}
	}
	switch key := public.(type) {
	case *ecdsa.PublicKey:
		curve, algorithm := webauthncose.P256, webauthncose.AlgES256
		switch key.Curve {
		case elliptic.P256():
		case elliptic.P384():
			curve, algorithm = webauthncose.P384, webauthncose.AlgES384
		case elliptic.P521():
			curve, algorithm = webauthncose.P521, webauthncose.AlgES512
		default:
			return nil, errors.New("is on a curve that passkeys do not use")
		}
		point, err := key.Bytes()
		if err != nil {
			return nil, errUnreadableKey
		}
		middle := 1 + len(point)/2
		return webauthncbor.Marshal(webauthncose.EC2PublicKeyData{
			PublicKeyData: head(webauthncose.EllipticKey, algorithm), Curve: int64(curve), XCoord: point[1:middle], YCoord: point[middle:],
		})
	case *rsa.PublicKey:
		return webauthncbor.Marshal(webauthncose.RSAPublicKeyData{
			PublicKeyData: head(webauthncose.RSAKey, webauthncose.AlgRS256), Modulus: key.N.Bytes(), Exponent: big.NewInt(int64(key.E)).Bytes(),
		})
	case ed25519.PublicKey:
		return webauthncbor.Marshal(webauthncose.OKPPublicKeyData{
			PublicKeyData: head(webauthncose.OctetKey, webauthncose.AlgEdDSA), Curve: int64(webauthncose.Ed25519), XCoord: key,
		})
	}
	return nil, errors.New("is of a kind that passkeys do not use")
}
