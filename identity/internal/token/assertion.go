package token

import (
	"crypto"
	"crypto/sha256"
	"encoding/asn1"
	"encoding/base64"
	"encoding/json"
	"math/big"
	"strconv"

	"github.com/golang-jwt/jwt/v5"
)

// An Assertion tells an app who is calling. A node may hold one for each of 250,000 sessions,
// so it keeps only the signature, and writes the rest anew for each request. That takes a
// microsecond, and a fifth of the memory.
type Assertion struct {
	Subject, Session, Host      string
	Issued, Expires, FreshUntil int64
	Operator, PaperFirstGate    bool
	Email, ExternalID, Tier     string
	Roles                       []string
	// An assertion for an API key or an access token says so, and its Session is the key's or the grant's id.
	Credential, Client string
}

// SignAssertion returns the signature that [Keys.WriteAssertion] needs.
func (k *Keys) SignAssertion(a *Assertion) ([]byte, error) {
	var onStack [1024]byte
	digest := sha256.Sum256(k.appendUnsigned(onStack[:0], a))
	// With no source of randomness, ECDSA follows RFC 6979, which is a quarter cheaper. RSA needs none.
	signature, err := k.asserting.private.Sign(nil, digest[:], crypto.SHA256)
	if err != nil || k.asserting.method != jwt.SigningMethodES256 {
		return signature, err
	}
	// A JWT has the two numbers side by side, not in ASN.1.
	var numbers struct{ R, S *big.Int }
	if _, err := asn1.Unmarshal(signature, &numbers); err != nil {
		return nil, err
	}
	return append(numbers.R.FillBytes(make([]byte, 32, 64)), numbers.S.FillBytes(make([]byte, 32))...), nil
}

// WriteAssertion returns the JWT.
func (k *Keys) WriteAssertion(a *Assertion, signature []byte) string {
	var onStack [1024]byte
	text := append(k.appendUnsigned(onStack[:0], a), '.')
	return string(base64.RawURLEncoding.AppendEncode(text, signature))
}

func (k *Keys) appendUnsigned(out []byte, a *Assertion) []byte {
	var onStack [512]byte
	j := jsonText(onStack[:0]).
		text(`{"iss":`, k.config.Origins[0]).text(`,"sub":`, a.Subject).number(`,"exp":`, a.Expires).number(`,"iat":`, a.Issued).
		text(`,"aud":`, a.Host).text(`,"token_use":`, useAssertion).text(`,"sid":`, a.Session)
	if a.Operator {
		j = append(j, `,"operator":true`...)
	}
	j = append(j.optional(`,"email":`, a.Email).optional(`,"external_id":`, a.ExternalID).text(`,"tier":`, a.Tier), `,"roles":[`...)
	for i, role := range a.Roles {
		j = j.text(","[:min(i, 1)], role)
	}
	j = strconv.AppendBool(append(j, `],"paper_first_gate":`...), a.PaperFirstGate)
	j = j.number(`,"fresh_until":`, a.FreshUntil).optional(`,"credential":`, a.Credential).optional(`,"client_id":`, a.Client)
	return base64.RawURLEncoding.AppendEncode(append(out, k.asserting.header...), append(j, '}'))
}

// jsonText's methods each append what goes before a value, and the value.
type jsonText []byte

func (j jsonText) number(before string, n int64) jsonText {
	return strconv.AppendInt(append(j, before...), n, 10)
}

func (j jsonText) optional(before, text string) jsonText {
	if text == "" {
		return j
	}
	return j.text(before, text)
}

// text leaves whatever may need escaping to encoding/json.
func (j jsonText) text(before, text string) jsonText {
	j = append(j, before...)
	for i := range len(text) {
		if !plainInJSON[text[i]] {
			quoted, _ := json.Marshal(string([]byte(text))) // A string cannot fail. The copy keeps the caller's off the heap.
			return append(j, quoted...)
		}
	}
	return append(append(append(j, '"'), text...), '"')
}

var plainInJSON = func() (plain [256]bool) {
	for c := ' '; c <= '~'; c++ {
		plain[c] = c != '"' && c != '\\' && c != '<' && c != '>' && c != '&'
	}
	return plain
}()
