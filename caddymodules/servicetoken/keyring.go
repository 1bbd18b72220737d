package servicetoken

import (
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
)

const (
	envPrefix     = "QUEUE_SERVICE_TOKEN_"
	shortestToken = 32
)

var serviceName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$`)

type key struct {
	digest  [sha256.Size]byte
	service string
	end     time.Time // zero for never
}

type keyring []key

func loadKeyring(tokens []Token, environ []string) (keyring, error) {
	var ring keyring
	for _, t := range tokens {
		end, err := t.check()
		if err != nil {
			return nil, err
		}
		option := "token " + t.Service
		values, err := directive.Secret(option, t.Value)
		if err != nil {
			return nil, err
		}
		if err := ring.add(option, t.Service, values, end, nil); err != nil {
			return nil, err
		}
	}
	// A token line that refers to one of the variables gives it its last day.
	fromLines := slices.Clone(ring)
	for _, pair := range slices.Sorted(slices.Values(environ)) {
		variable, values, _ := strings.Cut(pair, "=")
		service, ours := strings.CutPrefix(variable, envPrefix)
		if !ours {
			continue
		}
		if err := checkName(service); err != nil {
			return nil, fmt.Errorf("%s: %w", variable, err)
		}
		if err := ring.add(variable, service, values, time.Time{}, fromLines); err != nil {
			return nil, err
		}
	}
	return ring, nil
}

func (ring *keyring) add(source, service, values string, end time.Time, except keyring) error {
	tokens := directive.Split(strings.Split(strings.TrimPrefix(values, "\ufeff"), "\n")...)
	if len(tokens) == 0 {
		return fmt.Errorf("%s is empty: give it a token or remove it", source)
	}
	for _, token := range tokens {
		if len(token) < shortestToken {
			return fmt.Errorf("%s: a token has %d characters and needs %d or more; queue-origin keygen makes one", source, len(token), shortestToken)
		}
		k := key{digest: digestOf(token), service: strings.ToLower(service), end: end}
		switch twin := ring.find(k.digest); {
		case twin == nil:
			*ring = append(*ring, k)
		case except.find(k.digest) != nil:
		case twin.service != k.service || !twin.end.Equal(k.end):
			return fmt.Errorf("%s repeats a token of %s: a token has one service and one last day", source, twin.service)
		}
	}
	return nil
}

// find takes the same time whichever key matches, if any.
func (ring *keyring) find(digest [sha256.Size]byte) *key {
	index := -1
	for i := range *ring {
		index = subtle.ConstantTimeSelect(subtle.ConstantTimeCompare(digest[:], (*ring)[i].digest[:]), i, index)
	}
	if index < 0 {
		return nil
	}
	return &(*ring)[index]
}

// check returns the moment at which the token stops working. Errors quote
// neither name nor day, where a misplaced token would stand.
func (t Token) check() (time.Time, error) {
	if err := checkName(t.Service); err != nil {
		return time.Time{}, err
	}
	if err := directive.CheckSecret("a token's value", t.Value); err != nil || t.LastDay == "" {
		return time.Time{}, err
	}
	day, err := time.Parse(time.DateOnly, t.LastDay)
	if err != nil {
		return time.Time{}, errors.New("a token's last day must be a date written YYYY-MM-DD")
	}
	return day.AddDate(0, 0, 1), nil
}

func checkName(name string) error {
	if !serviceName.MatchString(name) {
		return errors.New("a service's name is 1 to 64 letters, digits, - and _")
	}
	return nil
}
