package cloudflare

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/golang-jwt/jwt/v5"
)

const (
	// AccessHeader carries the token.
	AccessHeader = "Cf-Access-Jwt-Assertion"
	// AccessCertsPath is where an issuer publishes its keys.
	AccessCertsPath = "/cdn-cgi/access/certs"

	teamDomain     = ".cloudflareaccess.com"
	longestToken   = 16 << 10
	mostRemembered = 4096
	// clockSkew forgives a token from a clock just ahead of ours. Expiry is exact.
	clockSkew = 30 * time.Second
)

// ErrNoAccessKeys means that no token can be judged: the keys are out of reach, and none are cached.
var ErrNoAccessKeys = errors.New("the team's keys are unobtainable")

var (
	errUnknownKey = errors.New("token is signed with an unknown key")
	errNobody     = errors.New("token names neither a person nor a service token")

	teamName = regexp.MustCompile(`^[a-z0-9][a-z0-9-]*$`)
)

// AccessIssuer turns a team's name, domain or URL into the issuer of its tokens.
func AccessIssuer(team string) (string, error) {
	team = strings.TrimRight(strings.TrimSpace(team), "/")
	if name := strings.TrimSuffix(strings.ToLower(team), teamDomain); teamName.MatchString(name) {
		return "https://" + name + teamDomain, nil
	}
	u, err := url.Parse(strings.TrimSuffix(team, AccessCertsPath))
	if err != nil || u.Host == "" || u.Scheme != "https" && u.Scheme != "http" || u.User != nil || u.RawQuery != "" {
		return "", fmt.Errorf("%q is neither a team's name nor a URL such as https://NAME%s", team, teamDomain)
	}
	return u.Scheme + "://" + strings.ToLower(u.Host) + u.Path, nil
}

// An AccessCaller is whom a token names. Exactly one field is set.
type AccessCaller struct {
	Email        string // in lower case
	ServiceToken string // its client ID
}

// An AccessVerifier judges tokens for one application. It checks a token's signature
// once, and remembers the result until the token or the team's keys change.
type AccessVerifier struct {
	keys   *AccessKeys
	parser *jwt.Parser

	mu       sync.RWMutex
	verified map[string]verdict
}

type verdict struct {
	caller  AccessCaller
	expires time.Time
	under   *keySet
}

type claims struct {
	jwt.RegisteredClaims
	Email      string `json:"email"`
	CommonName string `json:"common_name"`
}

// NewAccessVerifier accepts tokens for any of the audiences, of which there must be some.
func NewAccessVerifier(keys *AccessKeys, audiences []string) *AccessVerifier {
	return &AccessVerifier{keys: keys, verified: map[string]verdict{}, parser: jwt.NewParser(
		jwt.WithValidMethods([]string{"RS256"}), jwt.WithIssuer(keys.issuer), jwt.WithAudience(audiences...),
		jwt.WithExpirationRequired(), jwt.WithIssuedAt(), jwt.WithLeeway(clockSkew), jwt.WithTimeFunc(keys.now),
	)}
}

// Verify returns whom the token names. An error quotes nothing from it.
func (v *AccessVerifier) Verify(ctx context.Context, token string) (AccessCaller, error) {
	if len(token) > longestToken {
		return AccessCaller{}, jwt.ErrTokenMalformed
	}
	now := v.keys.now()
	v.mu.RLock()
	known, ok := v.verified[token]
	v.mu.RUnlock()
	if current := v.keys.current(now); !ok || known.under != current {
		var err error
		if known, err = v.parse(ctx, token); err != nil {
			return AccessCaller{}, err
		}
		v.remember(token, known)
	}
	if !now.Before(known.expires) {
		return AccessCaller{}, jwt.ErrTokenExpired
	}
	return known.caller, nil
}

func (v *AccessVerifier) parse(ctx context.Context, token string) (verdict, error) {
	var c claims
	var result verdict
	_, err := v.parser.ParseWithClaims(token, &c, func(t *jwt.Token) (key any, err error) {
		kid, _ := t.Header["kid"].(string)
		key, result.under, err = v.keys.find(ctx, kid)
		return key, err
	})
	if err != nil {
		return verdict{}, cause(err)
	}
	result.expires = c.ExpiresAt.Time
	switch {
	case strings.ContainsFunc(c.Email+c.CommonName, unicode.IsControl):
		return verdict{}, errNobody
	case c.Email != "":
		result.caller.Email = strings.ToLower(c.Email)
	case c.CommonName != "":
		result.caller.ServiceToken = c.CommonName
	default:
		return verdict{}, errNobody
	}
	return result, nil
}

// cause drops the library's detail, which can quote the token.
func cause(err error) error {
	for _, known := range []error{
		ErrNoAccessKeys, errUnknownKey, jwt.ErrTokenSignatureInvalid, jwt.ErrTokenInvalidIssuer, jwt.ErrTokenInvalidAudience,
		jwt.ErrTokenExpired, jwt.ErrTokenNotValidYet, jwt.ErrTokenUsedBeforeIssued, jwt.ErrTokenRequiredClaimMissing,
	} {
		if errors.Is(err, known) {
			return known
		}
	}
	return jwt.ErrTokenMalformed
}

func (v *AccessVerifier) remember(token string, result verdict) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if len(v.verified) >= mostRemembered {
		for other := range v.verified {
			delete(v.verified, other)
			break
		}
	}
	// Cloned, lest the key pin the whole request's header buffer.
	v.verified[strings.Clone(token)] = result
}
