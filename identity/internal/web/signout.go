package web

import (
	"bytes"
	"cmp"
	"io"
	"net/http"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/api"
)

const (
	signOutPath = "/auth/sign-out"
	// maxSignOutForm has room for the longest return_to, percent-encoded.
	maxSignOutForm = 128 << 10
)

var signOutPage = customerPage("sign-out", "sign_out.title", false)

func (site *Site) mountSignOut(r *api.Router) {
	route := api.Route{Bundle: api.Account, Path: signOutPath, Access: api.Anyone, Query: []string{"return_to"}, Produces: "text/html"}
	page, form := route, route
	page.Method, page.Summary, page.Offline = http.MethodGet, "Page: Sign out", true
	r.Raw(page, func(c *api.Call) error {
		state := pageState{Name: c.Config.RPName, ReturnTo: c.Config.ReturnTo(c.Request.URL.Query().Get("return_to"))}
		if p, err := c.CustomerByCookie(c, c.Caller, c.Now()); err == nil {
			c.Session, state.Email = p, p.Email
		}
		shown := signOutPage
		shown.Data = state
		return site.Render(c, shown)
	})
	form.Method, form.Summary, form.Status = http.MethodPost, "Sign out from a plain form, and go to its return_to", http.StatusSeeOther
	r.Raw(form, signOutByForm)
}

func signOutByForm(c *api.Call) error {
	body, err := c.Body(maxSignOutForm)
	if err != nil {
		return err
	}
	// A form that cannot be read still signs out. It only loses its return_to.
	form := c.Request.WithContext(c)
	form.Body = io.NopCloser(bytes.NewReader(body))
	target := c.Config.ReturnTo(cmp.Or(form.PostFormValue("return_to"), form.URL.Query().Get("return_to"))) //nolint:gosec // Body has limited it
	if err := account.SignOut(c); err != nil {
		return err
	}
	return c.Redirect(target)
}
