package config

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"
)

// RegisteredPrefix begins the id of every client that registered itself.
const RegisteredPrefix = "qc_"

const (
	minClientSecret = 16
	maxRedirect     = 512
)

// OAuth says which clients may ask for a customer's tokens.
type OAuth struct {
	Clients []OAuthClient
	// OpenClients admits those that bring a metadata document or register themselves.
	OpenClients bool
}

// OAuthClient is an app that signs customers in with OAuth or OpenID Connect.
type OAuthClient struct {
	ID string `json:"id"`
	// Name is shown to customers. Default: the id.
	Name string `json:"name,omitempty"`
	// Secret is empty for a public client.
	Secret string `json:"secret,omitempty"`
	// Redirects are where a code may be sent.
	Redirects []string `json:"redirects,omitempty"`
	// SignOutRedirects are further places where a sign-out may end.
	SignOutRedirects []string `json:"sign_out_redirects,omitempty"`
	// Trusted leaves the consent page out.
	Trusted bool `json:"trusted,omitempty"`
	// Roles keep the client to customers who hold one of them.
	Roles []string `json:"roles,omitempty"`
	// Device allows the device flow.
	Device bool `json:"device,omitempty"`
}

// On reports whether any client could ask.
func (o *OAuth) On() bool { return o.OpenClients || len(o.Clients) > 0 }

// An ID token's audience is its client's id, and an assertion's is a host. So an id has no
// dot, and no colon either, which our bearer tokens' audience has.
var clientID = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$`)

func (c *Config) normalizeOAuth() error {
	clients := slices.Clone(c.OAuth.Clients)
	for i, client := range clients {
		if slices.ContainsFunc(clients[:i], func(other OAuthClient) bool { return other.ID == client.ID }) {
			return fmt.Errorf("oauth_client: %q is given twice", client.ID)
		}
		if err := c.checkClient(client); err != nil {
			return fmt.Errorf("oauth_client %s: %w", client.ID, err)
		}
		clients[i].Name = cmp.Or(client.Name, client.ID)
	}
	c.OAuth.Clients = clients
	return nil
}

func (c *Config) checkClient(client OAuthClient) error {
	switch {
	case !clientID.MatchString(client.ID), strings.EqualFold(client.ID, "localhost"), strings.EqualFold(client.ID, c.RPID):
		return errors.New("use up to 64 letters, digits, - and _ for the id, and no host name, so that no app takes its ID tokens for assertions")
	case strings.HasPrefix(client.ID, RegisteredPrefix):
		return errors.New("ids that begin with " + RegisteredPrefix + " belong to clients that register themselves")
	case client.Secret != "" && len(client.Secret) < minClientSecret:
		return fmt.Errorf("secret: needs %d characters or more; `openssl rand -hex 32` makes one", minClientSecret)
	case len(client.Redirects) == 0 && !client.Device:
		return errors.New("it needs a redirect URL, or device")
	}
	for _, redirect := range slices.Concat(client.Redirects, client.SignOutRedirects) {
		if err := CheckRedirect(redirect); err != nil {
			return fmt.Errorf("the redirect %q %w", redirect, err)
		}
	}
	for _, role := range client.Roles {
		if !slices.Contains(c.Roles, role) {
			return fmt.Errorf("roles: no customer can hold %q; add it to the identity block's roles", role)
		}
	}
	return nil
}

var (
	// uriCharacters leaves out what browsers and parsers read differently, such as a backslash.
	uriCharacters = regexp.MustCompile(`^[\w.~:/?\[\]@!$&'()+,;=%-]+$`)
	plainHost     = regexp.MustCompile(`^([\w.-]+|\[[0-9A-Fa-f:.]+\])(:\d{1,5})?$`)
	// browserSchemes are handled by the browser itself, and so lead to no native app.
	browserSchemes = strings.Fields("about blob chrome data file filesystem ftp intent jar javascript mailto urn vbscript view-source ws wss")
)

// CheckRedirect says why a code cannot safely be sent to a URI. It may be https, http on
// the person's own machine, or under a native app's scheme.
func CheckRedirect(uri string) error {
	u, err := url.Parse(uri)
	switch {
	case len(uri) > maxRedirect:
		return fmt.Errorf("is longer than %d characters", maxRedirect)
	case strings.ContainsAny(uri, "#*"):
		return errors.New("cannot have a fragment or a wildcard; list each address in full")
	case err != nil, u.Scheme == "", u.Opaque != "", u.User != nil, !uriCharacters.MatchString(uri):
		return errors.New("is not a whole URL in ASCII, such as https://app.example.com/callback")
	case slices.Contains(browserSchemes, u.Scheme):
		return errors.New("has a scheme that leads to no app")
	case (u.Scheme == "http" || u.Scheme == "https" || u.Host != "") && !plainHost.MatchString(u.Host):
		return errors.New("does not have a plain host name")
	case u.Scheme == "http" && !Loopback(u):
		return errors.New("must be https, unless it is on localhost, 127.0.0.1 or [::1]")
	}
	return nil
}

// Loopback reports whether a URL is plain http to the machine that opens it.
func Loopback(u *url.URL) bool {
	host := u.Hostname()
	return u.Scheme == "http" && (host == "127.0.0.1" || host == "::1" || Within(host, "localhost"))
}
