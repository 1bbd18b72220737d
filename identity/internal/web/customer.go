package web

import (
	"encoding/base64"
	"errors"
	"html/template"
	"net/http"
	"net/url"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/session"
)

const (
	loginPath    = "/auth/login"
	signupPath   = "/auth/signup"
	recoverPath  = "/auth/recover"
	accountPath  = "/auth/account"
	checkoutPath = "/auth/checkout"
)

var (
	loginPage    = customerPage("login", "login.title", false)
	signupPage   = customerPage("signup", "signup.title", false)
	recoverPage  = customerPage("recover", "recover.title", false)
	accountPage  = customerPage("account", "account.title", true)
	checkoutPage = customerPage("checkout", "checkout.title", false)
	claimPage    = customerPage("claim", "claim.title", false)
)

func customerPage(name, title string, wide bool) Page {
	return Page{Template: name + ".html", Title: title, Script: "customer/" + name + ".js", Styles: "customer/pages.css", Wide: wide}
}

// pageState is what a customer's page starts from, so that it need not probe the
// API for a 401. State in assets/customer/state.js mirrors it.
type pageState struct {
	Name         string   `json:"name"`
	RPID         string   `json:"rp_id"`
	ReturnTo     string   `json:"return_to"`
	MinPasskeys  int      `json:"min_passkeys"`
	HardwareKeys bool     `json:"hardware_keys"`
	Blocked      []string `json:"blocked_jurisdictions,omitempty"`
	Disabled     bool     `json:"disabled"`
	FreshFor     float64  `json:"fresh_for"`
	Checkout     bool     `json:"checkout"`
	APIKeys      bool     `json:"-"`
	// Unavailable says that the session cannot be known for now.
	Unavailable bool `json:"unavailable"`
	StepUp      bool `json:"step_up"`
	// Signup is open, invite or closed.
	Signup string `json:"signup"`
	// Link is invite or claim on a page whose fragment is such a token.
	Link      string           `json:"link,omitempty"`
	Turnstile *turnstileWidget `json:"turnstile,omitempty"`
	// ConnectedApps says that the site has OAuth clients.
	ConnectedApps bool `json:"connected_apps"`
	// Languages holds each language's own name, by its tag.
	Languages map[string]string `json:"languages"`

	// The rest describes the session. Scope is empty if there is none.
	account.Enrolment
	Email      string  `json:"email"`
	UserHandle string  `json:"user_handle"`
	FreshLeft  float64 `json:"fresh_left"`
	// These and the steps are read for the sign-up page alone.
	Passkeys int64 `json:"passkeys"`
	Imported bool  `json:"imported"`
}

func (site *Site) mountCustomer(r *api.Router) {
	mount := func(path string, page Page, query ...string) {
		r.Raw(api.Route{Bundle: api.Account, Method: http.MethodGet, Path: path, Access: api.Anyone, Offline: true,
			Summary: "Page: " + site.languages.English().T(page.Title), Query: append(query, "return_to", "lang"), Produces: "text/html"}, func(c *api.Call) error {
			return site.serveCustomer(c, path, page)
		})
	}
	mount(loginPath, loginPage)
	mount(signupPath, signupPage)
	mount(account.InvitePage, signupPage)
	mount(account.ClaimPage, claimPage)
	mount(recoverPath, recoverPage)
	mount(accountPath, accountPage)
	if r.Env.Config.Stripe.Checkout {
		mount(checkoutPath, checkoutPage, "price")
	}
}

func (site *Site) serveCustomer(c *api.Call, path string, page Page) error {
	cfg, query := c.Config, c.Request.URL.Query()
	state := pageState{
		Name: cfg.RPName, RPID: cfg.RPID, ReturnTo: cfg.ReturnTo(query.Get("return_to")), MinPasskeys: cfg.MinPasskeys,
		HardwareKeys: cfg.HardwareKeys, Blocked: cfg.BlockedJurisdictions, Disabled: cfg.Disabled, FreshFor: cfg.FreshFor.Seconds(), APIKeys: cfg.APIKeys,
		Signup: cfg.Signup.Mode, Link: linkPages[path], Languages: site.languages.Names(), Checkout: cfg.Stripe.Checkout,
		ConnectedApps: cfg.OAuth.On(),
	}
	// A link's page heeds no session, since a redirect would take the token along.
	if state.Link == "" {
		err := state.readSession(c, path == signupPath)
		state.Unavailable = err != nil && !errors.Is(err, session.ErrNone)
	}
	if state.Scope == "" && page == signupPage {
		page = state.signupForm(cfg)
	} else if state.Imported {
		page.Title = "imported.title"
	}
	state.StepUp = path == loginPath && state.Scope == session.Full && query.Get("step_up") == "1"
	carried := returnQuery(state.ReturnTo)
	if path == checkoutPath { // signing in or up leads back here
		carried = returnQuery(cfg.Path(path) + "?" + query.Encode())
	}

	var elsewhere string
	switch {
	case state.Scope == session.Enrolment && path != signupPath:
		elsewhere = c.CarryLanguage(cfg.Path(signupPath) + carried)
	case state.Scope == session.Recovery && path != recoverPath:
		elsewhere = c.CarryLanguage(cfg.Path(recoverPath) + carried)
	case state.Scope == "" && path == accountPath && !state.Unavailable:
		elsewhere = c.CarryLanguage(cfg.Path(loginPath) + returnQuery(c.CarryLanguage(cfg.Path(accountPath)+carried)))
	case state.Scope == "" && path == checkoutPath && !state.Unavailable:
		elsewhere = c.CarryLanguage(cfg.Path(loginPath) + carried)
	case state.Scope == session.Full && (path == signupPath && len(state.Lacking) == 0 || path == loginPath && query.Has("return_to") && !state.StepUp):
		elsewhere = state.ReturnTo
	default:
		page.Data, page.Query = state, template.URL(carried) //nolint:gosec // returnQuery escapes it
		return site.Render(c, page)
	}
	return c.Redirect(elsewhere)
}

func returnQuery(target string) string {
	if target == "/" {
		return ""
	}
	return "?return_to=" + url.QueryEscape(target)
}

// readSession changes nothing if it fails.
func (state *pageState) readSession(c *api.Call, withProgress bool) error {
	p, err := c.CustomerByCookie(c, c.Caller, c.Now())
	if err != nil {
		return err
	}
	c.Session = p
	read := *state
	read.Scope, read.Email, read.UserHandle = p.Scope, p.Email, base64.RawURLEncoding.EncodeToString(p.Subject[:])
	read.FreshLeft = c.FreshLeft()
	if withProgress {
		// A full session can do without being asked for what it lacks.
		if err := read.readProgress(c); err != nil && p.Scope == session.Enrolment {
			return err
		}
	}
	*state = read
	return nil
}
