package oauth

import (
	"cmp"
	"crypto/subtle"
	"errors"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// client is one from the Caddyfile, or an open one: it registered itself, or brought a document.
type client struct {
	config.OAuthClient
	// secretHash is nil for a public client.
	secretHash []byte
	open       bool
	learntAt   time.Time
}

var errUnknownClient = refuse("invalid_client", "No client has this client_id.")

var registeredID = regexp.MustCompile(`^` + config.RegisteredPrefix + `[A-Z2-7]{1,64}$`)

func configured(settings *config.OAuth, id string) *config.OAuthClient {
	for i := range settings.Clients {
		if settings.Clients[i].ID == id {
			return &settings.Clients[i]
		}
	}
	return nil
}

// admits reports whether the settings let a client that holds a grant act for someone with these roles.
func admits(settings *config.OAuth, id string, roles []string) bool {
	if known := configured(settings, id); known != nil {
		return len(known.Roles) == 0 || slices.ContainsFunc(known.Roles, func(role string) bool { return slices.Contains(roles, role) })
	}
	return settings.OpenClients && (strings.HasPrefix(id, config.RegisteredPrefix) || strings.HasPrefix(id, "https://"))
}

// findClient fetches no document: it knows only those that are stored.
func findClient(c *api.Call, id string) (*client, error) {
	if known := configured(&c.Config.OAuth, id); known != nil {
		found := &client{OAuthClient: *known}
		if known.Secret != "" {
			found.secretHash = hashOf(known.Secret)
		}
		return found, nil
	}
	if !c.Config.OAuth.OpenClients || !registeredID.MatchString(id) && !isDocument(id) {
		return nil, errUnknownClient
	}
	row, err := c.DB.OpenClient(c, id, c.Now())
	if store.NoRows(err) {
		return nil, errUnknownClient
	} else if err != nil {
		return nil, err
	}
	return &client{
		OAuthClient: config.OAuthClient{ID: id, Name: row.Name, Redirects: row.Redirects},
		secretHash:  row.ProofHash, open: true, learntAt: row.LearntAt,
	}, nil
}

var loopbackPort = regexp.MustCompile(`^(http://(?:127\.0\.0\.1|\[::1\]|localhost)):\d{1,5}([/?]|$)`)

// listed reports whether a URI is exactly one of a list. On loopback the port may differ,
// since a native app listens wherever it can.
func listed(uris []string, uri string) bool {
	asked := loopbackPort.ReplaceAllString(uri, "$1$2")
	return slices.ContainsFunc(uris, func(known string) bool { return loopbackPort.ReplaceAllString(known, "$1$2") == asked })
}

// placeOf is what a person is shown of a URI: its host, and the scheme if that is a native app's.
func placeOf(uri string) string {
	u, err := url.Parse(uri)
	switch {
	case err != nil || u.Scheme == "":
		return ""
	case u.Scheme == "http" || u.Scheme == "https":
		return strings.ToLower(u.Host)
	}
	return u.Scheme + "://" + u.Host
}

func onLoopback(uri string) bool {
	u, err := url.Parse(uri)
	return err == nil && config.Loopback(u)
}

// clientFields are in the form of every call that a client makes in its own name.
var clientFields = []string{"client_id", "client_secret"}

// readClientCall reads a client's form, and authenticates it by Basic or by the form.
func readClientCall(c *api.Call) (*client, url.Values, error) {
	form, err := readSingle(c)
	if err != nil {
		return nil, nil, err
	}
	id, secrets := form.Get("client_id"), form["client_secret"]
	if user, password, basic := c.Request.BasicAuth(); basic {
		user = cmp.Or(unescaped(user), user)
		if len(secrets) > 0 || id != "" && id != user {
			return nil, nil, refuse("invalid_request", "The client is named both by Basic and in the form. Use one of them.")
		}
		// RFC 6749 has the secret percent-encoded here, and many clients send it as it is.
		if id = user; password != "" {
			secrets = []string{password, unescaped(password)}
		}
	}
	caller, err := findClient(c, id)
	if err != nil && !errors.Is(err, errUnknownClient) {
		return nil, nil, err
	}
	if caller == nil || !caller.provedBy(secrets) {
		return nil, nil, unauthenticatedClient(c, "The client is unknown, or its secret is wrong or missing.")
	}
	return caller, form, nil
}

func unescaped(text string) string {
	plain, _ := url.QueryUnescape(text) // "" if it was not encoded
	return plain
}

func (cl *client) provedBy(secrets []string) bool {
	if cl.secretHash == nil {
		return len(secrets) == 0
	}
	return slices.ContainsFunc(secrets, func(secret string) bool { return subtle.ConstantTimeCompare(hashOf(secret), cl.secretHash) == 1 })
}

func unauthenticatedClient(c *api.Call, description string) error {
	// A browser would answer a challenge that the script did not invite with a password dialog.
	if c.Request.Header.Get("Authorization") != "" {
		c.Writer.Header().Set("WWW-Authenticate", `Basic realm="oauth"`)
	}
	return api.Fail(http.StatusUnauthorized, "invalid_client", description)
}
