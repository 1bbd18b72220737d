package oauth

import (
	"errors"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/identity/internal/web"
)

// askedAtParam is when we sent the browser for a passkey, in Unix microseconds. It tells the
// request that comes back from the one that left. It needs no signature: whoever can change
// it can also remove prompt and max_age, and auth_time tells the client the truth.
const askedAtParam = "passkey_asked_at"

// consentTime is how long after that passkey the customer may take over the consent page.
const consentTime = 5 * time.Minute

var authorizeFields = []string{
	"response_type", "client_id", "redirect_uri", "scope", "state", "code_challenge", "code_challenge_method",
	"resource", "nonce", "prompt", "max_age", "id_token_hint",
}

func mountAuthorize(r *api.Router, site *web.Site) {
	mountForBrowsers(r, api.Route{Path: authorizePath, Entry: true, Summary: "Ask a customer for an authorization code"}, authorizeFields,
		func(c *api.Call, params url.Values) error {
			asked, location, err := authorize(c, params, unanswered)
			switch {
			case err != nil:
				return err
			case location != "":
				return redirect(c, location)
			}
			page := consentFor(c, asked.client, asked.access)
			page.Request, page.Place = params.Encode(), placeOf(asked.redirect)
			page.OnDevice = onLoopback(asked.redirect) || strings.Contains(page.Place, "://")
			return page.render(c, site, withQuery(c.Config.Path(authorizePath), params))
		})
}

// mountForBrowsers adds a route to which a client sends a browser, by a link or by a form.
// The handler finds a full session in c.Session, if the browser has one.
func mountForBrowsers(r *api.Router, route api.Route, fields []string, handle func(*api.Call, url.Values) error) {
	route.Bundle, route.Access, route.Produces = api.OAuth, api.Anyone, "text/html"
	byLink, byForm := route, route
	byLink.Method, byLink.Query, byLink.Status = http.MethodGet, fields, http.StatusFound
	byForm.Method, byForm.Form, byForm.Status = http.MethodPost, fields, http.StatusSeeOther
	handler := func(c *api.Call) error {
		params, err := readParams(c)
		if err != nil {
			return err
		}
		if err := findSession(c); err != nil {
			return err
		}
		// A browser keeps the cookie from another site's form, but sends it with the GET that follows.
		if c.Request.Method == http.MethodPost && !signedIn(c) {
			return redirect(c, withQuery(c.Config.Path(route.Path), params))
		}
		return handle(c, params)
	}
	r.Raw(byLink, handler)
	r.Raw(byForm, handler)
}

// findSession takes only a cookie, since a stolen JWT must not buy a grant that outlives it.
func findSession(c *api.Call) error {
	p, err := c.CustomerByCookie(c, c.Caller, c.Now())
	if err == nil && p.Scope == session.Full {
		c.Session = p
	} else if !errors.Is(err, session.ErrNone) {
		return err
	}
	return nil
}

func signedIn(c *api.Call) bool { return c.Session.Session != nil }

// verdict is the customer's word on the consent page.
type verdict int

const (
	unanswered verdict = iota
	allowed
	denied
)

// authorize says where the browser goes next: to sign-in, or to the client with a code or
// an error. With no location and no error, the customer must be asked about the request.
func authorize(c *api.Call, params url.Values, word verdict) (_ *request, location string, err error) {
	r := &request{params: params, redirect: params.Get("redirect_uri")}
	id := params.Get("client_id")
	switch {
	case len(params["client_id"]) != 1 || len(params["redirect_uri"]) != 1:
		err = refuse("invalid_request", "client_id and redirect_uri must each be given once.")
	case !c.Config.OAuth.OpenClients || !isDocument(id):
		r.client, err = findClient(c, id)
	case signedIn(c):
		r.client, err = clientOfDocument(c, id)
	case r.silent():
		err = errLoginRequired
	default:
		return r, r.signIn(c), nil
	}
	if err != nil {
		return nil, "", err
	}
	if !listed(r.client.Redirects, r.redirect) {
		return nil, "", refuse("invalid_request", "redirect_uri is not one of this client's.")
	}

	location, err = r.decide(c, word)
	refusal, _ := errors.AsType[*api.Error](err)
	if refusal != nil && refusal.Status == http.StatusBadRequest && refusal != errResponseMode && r.errorsGoBack(c, word) {
		return r, r.answerError(c, refusal), nil
	}
	return r, location, err
}

// errorsGoBack reports whether an error may redirect. Anyone can be an open client, so a link of ours
// must not lead to their site unless the customer has seen where it leads. Loopback is no stranger's
// site, but RFC 9700 still wants a customer to be signed in first, unless the request is silent.
func (r *request) errorsGoBack(c *api.Call, word verdict) bool {
	return !r.client.open || word != unanswered || onLoopback(r.redirect) && (signedIn(c) || r.silent())
}

// silent can be asked before the request is read.
func (r *request) silent() bool { return strings.TrimSpace(r.params.Get("prompt")) == "none" }

var errLoginRequired = refuse("login_required", "The customer must sign in.")

// decide is authorize for a request whose client and redirect are known.
func (r *request) decide(c *api.Call, word verdict) (location string, err error) {
	if refusal := r.read(c); refusal != nil {
		return "", refusal
	}
	if word == denied {
		return "", errDenied
	}
	var authenticated time.Time
	if signedIn(c) {
		if authenticated, err = c.DB.AuthenticatedAt(c, c.Session.ID); err != nil {
			return "", err
		}
	}
	needsPasskey := !signedIn(c) || !r.recentEnough(authenticated, c.Now())
	needsConsent := word != allowed && (!r.client.Trusted || r.prompted("consent") || r.prompted("select_account"))
	switch {
	case needsPasskey && r.prompted("none"):
		return "", errLoginRequired
	case needsPasskey:
		return r.signIn(c), nil
	case r.subject != "" && r.subject != c.Session.SubjectText:
		return "", refuse("login_required", "Someone other than the subject of id_token_hint is signed in.")
	case !admits(&c.Config.OAuth, r.client.ID, c.Session.Roles):
		return "", refuse("access_denied", "The customer holds none of this client's roles.")
	case needsConsent && r.prompted("none"):
		return "", refuse("consent_required", "The customer must agree on the consent page.")
	case needsConsent:
		return "", nil
	}
	code := newSecret("")
	err = c.Change(func(tx *store.Tx, _ store.QueueCustomer) error {
		return openGrant(c, tx, r.client, r.access, store.InsertOAuthGrantParams{
			CodeHash: hashOf(code), RedirectUri: r.redirect, CodeChallenge: r.params.Get("code_challenge"), Nonce: r.params.Get("nonce"),
		})
	})
	return r.answer(c, url.Values{"code": {code}}), err
}

// recentEnough reports whether a passkey that was used at that time meets prompt and max_age.
func (r *request) recentEnough(authenticated, now time.Time) bool {
	age := now.Sub(authenticated)
	if askedAt, err := strconv.ParseInt(r.params.Get(askedAtParam), 10, 64); err == nil && authenticated.UnixMicro() >= askedAt && age < consentTime {
		return true
	}
	return !r.prompted("login") && r.maxAge != 0 && (r.maxAge < 0 || age <= r.maxAge)
}

// signIn leads through sign-in, or step-up, and back to the request.
func (r *request) signIn(c *api.Call) string {
	if r.params.Has("prompt") || r.params.Has("max_age") {
		r.params.Set(askedAtParam, strconv.FormatInt(c.Now().UnixMicro(), 10))
	}
	reason := api.ErrUnauthenticated
	if signedIn(c) {
		reason = api.ErrStepUp
	}
	return signInLink(c, reason, withQuery(c.Config.Path(authorizePath), r.params))
}

func signInLink(c *api.Call, reason *api.Error, back string) string {
	return c.CarryLanguage(c.SignInLink(reason, c.Config.Path("/auth"), back))
}
