package oauth

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net/url"
	"slices"
	"strings"
	"time"

	"go.uber.org/zap"
	"golang.org/x/net/publicsuffix"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/config"
)

// documentLifetime is how long a metadata document is used before it is fetched again.
const documentLifetime = 10 * time.Minute

var (
	fetchesByCustomer = api.HourlyQuota{Name: "oauth fetches by", Limit: 20}
	fetchesByTarget   = api.HourlyQuota{Name: "oauth fetches of", Limit: 60}
)

// isDocument reports whether a client's id is the URL of a metadata document.
func isDocument(id string) bool {
	u, err := url.Parse(id)
	return err == nil && strings.HasPrefix(id, "https://") && config.CheckRedirect(id) == nil && len(u.Path) > 1 &&
		!slices.ContainsFunc(strings.Split(u.Path, "/"), func(segment string) bool { return segment == "." || segment == ".." })
}

// document is a client's metadata, served at the URL that is its id.
type document struct {
	ID     string `json:"client_id"`
	Secret string `json:"client_secret"`
	metadata
}

// clientOfDocument fetches a document unless there is a recent copy. Only a signed-in
// customer's request comes here, so a stranger causes no fetch.
func clientOfDocument(c *api.Call, id string) (*client, error) {
	stored, err := findClient(c, id)
	if err != nil && !errors.Is(err, errUnknownClient) {
		return nil, err
	}
	if stored != nil && c.Now().Sub(stored.learntAt) < documentLifetime {
		return stored, nil
	}
	// A document that we know has a quota of its own, so made-up URLs beside it cannot shut its client out.
	target := id
	if stored == nil {
		target = domainOf(id)
	}
	if err := fetchesByCustomer.Use(c, c.DB.Queries, c.Session.SubjectText); err != nil {
		return nil, err
	}
	if err := fetchesByTarget.Use(c, c.DB.Queries, target); err != nil {
		return nil, err
	}
	var body []byte
	if err := c.Outside(fetchTimeout, func(ctx context.Context) (err error) {
		body, err = internet.fetch(ctx, id)
		return err
	}); err != nil {
		// The cause would tell the caller about our network.
		c.Log.Info("oauth_document_unavailable", zap.String("client_id", id), zap.Error(err))
		return nil, refuse("invalid_client", "The client's metadata document could not be fetched. It must be on a public address, and answer 200 with up to 8 KiB within 5 s.")
	}
	var doc document
	switch err := json.Unmarshal(bytes.TrimPrefix(body, []byte("\uFEFF")), &doc); {
	case err != nil, doc.ID != id:
		return nil, refuse("invalid_client", "The client's metadata document must be a JSON object whose client_id is its own URL.")
	case doc.Secret != "", cmp.Or(doc.AuthMethod, "none") != "none":
		return nil, refuse("invalid_client", "A client with a metadata document has no secret, and its token_endpoint_auth_method is none.")
	}
	if refusal := doc.normalize(); refusal != nil {
		return nil, refuse("invalid_client", refusal.Message)
	}
	if err := doc.save(c, id, nil); err != nil {
		return nil, err
	}
	return findClient(c, id)
}

// domainOf is the domain that someone registered, whatever subdomain or port a URL names.
func domainOf(uri string) string {
	host := strings.TrimSuffix((&url.URL{Host: placeOf(uri)}).Hostname(), ".")
	domain, _ := publicsuffix.EffectiveTLDPlusOne(host)
	return cmp.Or(domain, host)
}
