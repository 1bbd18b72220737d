package stripe

import (
	"bytes"
	_ "embed"
	"html/template"
	"net/http"
	"time"
)

// lateBy is how long the events of "Pay, and send the event late" are held back.
const lateBy = 20 * time.Second

//go:embed standin.html
var standInHTML string

// standInView is what standin.html shows: a checkout, a portal, or neither if the link is dead.
type standInView struct {
	Checkout, Portal *standInSession
	Email            string
	Subscriptions    []*standInSubscription
}

func (s *StandIn) mountPages() {
	page := template.Must(template.New("").Parse(standInHTML))
	// A visit changes the account, and says what to show or else where to go.
	serve := func(pattern string, visit func(*standInAccount, *http.Request) (standInView, string)) {
		s.mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			var (
				view      standInView
				elsewhere string
				body      bytes.Buffer
			)
			_ = r.ParseForm() // before the lock
			err := s.change(func(a *standInAccount) {
				view, elsewhere = visit(a, r)
				_ = page.Execute(&body, view)
			})
			w.Header().Set("Content-Type", "text/html; charset=utf-8")
			w.Header().Set("Cache-Control", "no-store")
			switch {
			case err != nil:
				http.Error(w, "stand-in for Stripe: "+err.Error(), http.StatusInternalServerError)
				return
			case elsewhere != "":
				http.Redirect(w, r, elsewhere, http.StatusSeeOther)
				return
			case view.Checkout == nil && view.Portal == nil:
				w.WriteHeader(http.StatusGone)
			}
			_, _ = w.Write(body.Bytes())
		})
	}
	serve("/pay/{id}", (*standInAccount).visitCheckout)
	serve("/portal/{id}", (*standInAccount).visitPortal)
}

func (a *standInAccount) visitCheckout(r *http.Request) (view standInView, elsewhere string) {
	checkout := a.checkout(r.PathValue("id"))
	if checkout == nil || checkout.Status != SessionOpen {
		return view, ""
	}
	if r.Method == http.MethodPost {
		var delay time.Duration
		if r.PostForm.Has("late") {
			delay = lateBy
		}
		a.pay(checkout, delay)
		return view, checkout.SuccessURL
	}
	if customer := a.customer(checkout.Customer); customer != nil {
		view.Email = customer.Email
	}
	view.Checkout = checkout
	return view, ""
}

func (a *standInAccount) visitPortal(r *http.Request) (view standInView, elsewhere string) {
	if view.Portal = find(a.Portals, func(s *standInSession) bool { return s.ID == r.PathValue("id") }); view.Portal == nil {
		return view, ""
	}
	view.Email = a.customer(view.Portal.Customer).Email
	for _, subscription := range a.Subscriptions {
		switch {
		case subscription.Customer != view.Portal.Customer || subscription.Status == "canceled":
		case subscription.ID == r.PostFormValue("cancel"):
			a.cancel(subscription)
		case subscription.ID == r.PostFormValue("toggle"):
			subscription.CancelAtPeriodEnd = !subscription.CancelAtPeriodEnd
			emit(a, 0, "customer.subscription.updated", subscription)
		default:
			view.Subscriptions = append(view.Subscriptions, subscription)
		}
	}
	if r.Method == http.MethodPost {
		elsewhere = r.URL.Path
	}
	return view, elsewhere
}
