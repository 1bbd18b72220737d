package operator

import (
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/identity/internal/web"
)

// An admin page holds no data and decides nothing. Its script calls the admin API, and is
// told what the operator may do, so that it offers nothing else.

const (
	homePath  = "/auth/admin"
	loginPath = homePath + "/login"
	enrolPath = homePath + "/enrol"
)

// section is a page for a signed-in operator.
type section struct {
	// title names a message.
	path, script, title string
	// permissions open it: any one of them. With none, it is open to all.
	permissions []string
}

// tabs are in the order shown. The first that an operator may open is their home.
var tabs = []section{
	{"", "overview", "admin.overview.title", []string{"customers.read", "billing.read", "webhook_events.read", "audit.read"}},
	{"/customers", "customers", "admin.customers.title", []string{"customers.read"}},
	{"/invitations", "invitations", "admin.invitations.title", []string{canInviteCustomers}},
	{"/operators", "operators", "admin.operators.title", []string{"operators.read"}},
	{"/grants", "grants", "admin.grants.title", []string{"rbac.read"}},
	{"/roles", "roles", "admin.roles.title", []string{"rbac.read"}},
	{"/audit", "audit", "admin.audit.title", []string{"audit.read", "audit.export", "audit.verify"}},
	{"/breaches", "breaches", "admin.breaches.title", []string{"breaches.read"}},
	{"/billing", "billing", "admin.billing.title", []string{"billing.read"}},
	{"/webhooks", "webhooks", "admin.webhooks.title", []string{"webhook_events.read"}},
	{"/account", "account", "admin.account.title", nil},
}

var customerSection = section{"/customers/{customer_id}", "customer", "admin.customer.title", []string{"customers.read"}}

func (s section) openTo(can []string) bool {
	return s.permissions == nil || slices.ContainsFunc(s.permissions, func(p string) bool { return slices.Contains(can, p) })
}

type tab struct {
	Path, Title string
	Current     bool
}

// pageState is what a page starts from. State in assets/admin/state.js mirrors it.
type pageState struct {
	Email      string `json:"email"`
	OperatorID string `json:"operator_id"`
	CustomerID string `json:"customer_id"`
	// Can are the permissions held over everything, or over the page's customer.
	Can       []string `json:"can"`
	FreshLeft float64  `json:"fresh_left"`
	FreshFor  float64  `json:"fresh_for"`
	ReturnTo  string   `json:"return_to"`
	StepUp    bool     `json:"step_up"`
	Checkout  bool     `json:"checkout"`
	// Languages holds each language's own name, by its tag.
	Languages map[string]string `json:"languages"`
	// Now lets a page count time without trusting the device's clock.
	Now int64 `json:"now"`

	Tabs    []tab  `json:"-"`
	Refusal string `json:"-"`
	Paused  bool   `json:"-"`
}

type pages struct{ site *web.Site }

func mountPages(r *api.Router, site *web.Site) {
	p := pages{site}
	add := func(path, title string, handler func(*api.Call) error) {
		r.Raw(api.Route{Bundle: api.Admin, Method: http.MethodGet, Path: path, Access: api.AccessPerson, Offline: true,
			Summary: "Admin page: " + title, Produces: "text/html"}, handler)
	}
	add(loginPath, "Sign in", p.login)
	add(enrolPath, "Enrol", func(c *api.Call) error {
		return p.render(c, "admin-enrol.html", "enrol", "admin.enrol.title", baseState(c))
	})
	for _, path := range []string{homePath, homePath + "/"} {
		add(path, "Home", p.signedIn(p.home))
	}
	for _, s := range append(slices.Clone(tabs[1:]), customerSection) {
		add(homePath+s.path, r.Env.Languages.English().T(s.title), p.signedIn(func(c *api.Call, st pageState) error { return p.section(c, s, st) }))
	}
}

func baseState(c *api.Call) pageState {
	return pageState{
		Email: c.Caller.AccessEmail, Can: []string{}, FreshFor: c.Config.FreshFor.Seconds(), Now: c.Now().UnixMilli(),
		Paused: c.Config.Disabled, Checkout: c.Config.Stripe.Checkout, Languages: c.Languages.Names(),
	}
}

func (p pages) render(c *api.Call, template, script, title string, st pageState) error {
	page := web.Page{Template: template, Title: title, Styles: "admin/pages.css", Admin: true, Wide: st.Tabs != nil || st.Refusal != "", Data: st}
	if script != "" {
		page.Script = "admin/" + script + ".js"
	}
	return p.site.Render(c, page)
}

func (p pages) login(c *api.Call) error {
	st, query := baseState(c), c.Request.URL.Query()
	// ReturnTo gives "/" for a target that it does not trust.
	if st.ReturnTo = c.Config.ReturnTo(query.Get("return_to")); st.ReturnTo != query.Get("return_to") {
		st.ReturnTo = c.CarryLanguage(c.Config.Path(homePath))
	}
	if _, err := c.Operator(c, c.Caller, c.Now()); err == nil {
		if st.StepUp = query.Get("step_up") == "1"; !st.StepUp {
			return c.Redirect(st.ReturnTo)
		}
	}
	return p.render(c, "admin-login.html", "login", "admin.login.title", st)
}

// signedIn sends a browser with no session of its own through the sign-in page.
func (p pages) signedIn(serve func(*api.Call, pageState) error) func(*api.Call) error {
	return func(c *api.Call) (err error) {
		st := baseState(c)
		switch c.Session, err = c.Operator(c, c.Caller, c.Now()); {
		case errors.Is(err, session.ErrNone), errors.Is(err, api.ErrAccessDenied):
			return c.Redirect(c.CarryLanguage(c.Config.Path(loginPath) + "?return_to=" + url.QueryEscape(c.Request.URL.RequestURI())))
		case err != nil:
			return p.refuse(c, st, http.StatusServiceUnavailable, "admin.unavailable.title", c.Language().T("admin.unavailable.text"))
		}
		st.OperatorID, st.Can = c.Session.SubjectText, heldPermissions(c, uuid.Nil)
		st.FreshLeft = c.FreshLeft()
		return serve(c, st)
	}
}

func heldPermissions(c *api.Call, customer uuid.UUID) []string {
	can := []string{}
	for _, grant := range c.Session.Grants {
		if !slices.Contains(can, grant.Permission) && c.Session.Allows(grant.Permission, customer, c.Now()) {
			can = append(can, grant.Permission)
		}
	}
	return can
}

func (p pages) home(c *api.Call, st pageState) error {
	first := slices.IndexFunc(tabs, func(s section) bool { return s.openTo(st.Can) })
	if first == 0 {
		return p.section(c, tabs[0], st)
	}
	return c.Redirect(c.CarryLanguage(c.Config.Path(homePath) + tabs[first].path))
}

func (p pages) section(c *api.Call, s section, st pageState) error {
	for _, each := range tabs {
		if each.openTo(st.Can) {
			st.Tabs = append(st.Tabs, tab{c.Config.Path(homePath) + each.path, each.title, each.path == strings.TrimSuffix(s.path, "/{customer_id}")})
		}
	}
	if s.path == customerSection.path {
		id, err := c.PathID("customer_id")
		if err != nil {
			return p.refuse(c, st, http.StatusNotFound, "admin.not_found.title", c.Language().T("admin.not_found.text"))
		}
		// A ticket opens its customer, but no page that shows others.
		global := st.Can
		st.CustomerID, st.Can = id.String(), slices.DeleteFunc(heldPermissions(c, id), func(p string) bool { return !slices.Contains(global, p) && !aboutOneCustomer(p) })
	}
	if !s.openTo(st.Can) {
		return p.refuse(c, st, http.StatusForbidden, "admin.no_access.title", c.Language().T("admin.no_access.text", "Permission", s.permissions[0]))
	}
	return p.render(c, "admin-section.html", s.script, s.title, st)
}

func aboutOneCustomer(permission string) bool { return strings.HasPrefix(permission, "customers.") }

func (p pages) refuse(c *api.Call, st pageState, status int, title, why string) error {
	st.Refusal, c.Writer = why, withStatus{c.Writer, status}
	script := ""
	if st.Tabs != nil {
		script = "frame"
	}
	return p.render(c, "admin-section.html", script, title, st)
}

// withStatus replaces the status of a page that is rendered as a refusal.
type withStatus struct {
	http.ResponseWriter
	status int
}

func (w withStatus) WriteHeader(int) { w.ResponseWriter.WriteHeader(w.status) }
