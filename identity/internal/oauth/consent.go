package oauth

import (
	"net/http"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/identity/internal/web"
)

// codeLifetime is how long a grant waits for its client to fetch the first tokens.
const codeLifetime = 5 * time.Minute

var (
	grantsByCustomer = api.HourlyQuota{Name: "oauth grants", Limit: 300}
	errDenied        = refuse("access_denied", "The customer said no.")
)

// consentPage is what consent.html shows, and what its script sends back.
type consentPage struct {
	Customer uuid.UUID `json:"customer_id"`
	// One of Request and UserCode says what is being asked.
	Request   string  `json:"request"`
	UserCode  string  `json:"user_code"`
	FreshLeft float64 `json:"fresh_left"`
	FreshFor  float64 `json:"fresh_for"`

	Email, Client, Resource string `json:"-"`
	// Open says that the client chose its own name. Publisher is the host of its document.
	Open      bool   `json:"-"`
	Publisher string `json:"-"`
	// Place is where the code will go, and OnDevice says that it is a program on the person's own device.
	Place    string `json:"-"`
	OnDevice bool   `json:"-"`
	// Scopes says of each known scope whether it is asked for.
	Scopes  map[string]bool `json:"-"`
	Lasting bool            `json:"-"`
	// SignOut leads back here through another's sign-in.
	SignOut string `json:"-"`
}

func consentFor(c *api.Call, cl *client, asked access) *consentPage {
	page := &consentPage{
		Customer: c.Session.Subject, FreshLeft: c.FreshLeft(), FreshFor: c.Config.FreshFor.Seconds(),
		Email: c.Session.Email, Client: cl.Name, Resource: asked.resource, Open: cl.open, Publisher: placeOf(cl.ID),
		Scopes: map[string]bool{}, Lasting: asked.lasting(),
	}
	for _, name := range knownScopes {
		page.Scopes[name] = asked.scope.has(name)
	}
	return page
}

func (page *consentPage) render(c *api.Call, site *web.Site, self string) error {
	page.SignOut = signOutLink(c, self)
	return site.Render(c, web.Page{Template: "consent.html", Title: "oauth.consent_title", Script: "customer/consent.js", Styles: "customer/pages.css", Data: page})
}

type consent struct {
	Customer uuid.UUID `json:"customer_id" jsonschema:"Whom the page named."`
	Request  string    `json:"request,omitempty" jsonschema:"The query of an authorization request."`
	UserCode string    `json:"user_code,omitempty" jsonschema:"In place of request. Allowing a device needs a fresh session."`
	Allow    bool      `json:"allow"`
}

type onward struct {
	Location string `json:"location,omitempty" jsonschema:"Where the browser goes next. A device's answer has none."`
}

// The page's script follows the reply's location itself, since form-action keeps a
// browser from following a form's redirect to the client.
func mountConsent(r *api.Router) {
	api.Handle(r, api.Route{Bundle: api.OAuth, Method: http.MethodPost, Path: consentPath, Access: api.FullSession, Entry: true,
		Summary: "Answer the consent page, with the cookie"}, func(c *api.Call, in consent) (out onward, err error) {
		switch {
		case !c.Session.ByCookie():
			return out, api.ErrUnauthenticated
		case in.Customer != c.Session.Subject:
			return out, api.Fail(http.StatusConflict, "account_changed", "Someone else is signed in now. Reload the page.")
		case in.UserCode != "":
			return out, answerDevice(c, in.UserCode, in.Allow)
		}
		params, err := parseParams(in.Request)
		if err != nil {
			return out, err
		}
		word := denied
		if in.Allow {
			word = allowed
		}
		_, out.Location, err = authorize(c, params, word)
		return out, err
	})
}

// openGrant records that the signed-in customer gives a client access. The row comes with its code.
func openGrant(c *api.Call, tx *store.Tx, cl *client, given access, row store.InsertOAuthGrantParams) (err error) {
	if err := grantsByCustomer.Use(c, tx.Queries, c.Session.SubjectText); err != nil {
		return err
	}
	if row.AuthenticatedAt, err = tx.AuthenticatedAt(c, c.Session.ID); err != nil {
		return err
	}
	if row.ID, err = c.Sessions.OpenCredential(c, tx, c.Session.Session, session.OAuth, cl.ID, new(c.Now().Add(codeLifetime))); err != nil {
		return err
	}
	row.CustomerID, row.SessionID, row.ClientName, row.Scope, row.Resource = c.Session.Subject, c.Session.ID, cl.Name, string(given.scope), given.resource
	return tx.Later.InsertOAuthGrant(c, row)
}
