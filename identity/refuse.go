package identity

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/identity/internal/session"
	"github.com/queue-origin/queue-origin/internal/reply"
)

// Refusals shows a refusal in the site's look. It is for Queue Origin's own Caddy modules. The
// type that it returns is internal, and its methods may change in any release.
func (s *Service) Refusals() *reply.Site { return s.env.Refusals }

// refuse answers a request that a gate turned away, in the form that its sender can
// act on. A script is never redirected: that would reach it as a CORS failure.
func (s *Service) refuse(w http.ResponseWriter, r *http.Request, caller *Caller, need *Requirement, err error) {
	refusal, cfg, operator := s.env.Explain(r, err), s.env.Config, need.Operator
	listed := reply.AllowOrigin(w, r, s.env.OriginsOf(operator))
	if kind, _ := api.AdmittedBy(caller); need.Tokens != nil || kind != "" {
		// A client in a browser learns from the refusal where to get a token.
		if !listed {
			w.Header().Set("Access-Control-Allow-Origin", "*")
		}
		w.Header().Set("Access-Control-Expose-Headers", "Retry-After, HX-Redirect, WWW-Authenticate")
		if need.Tokens != nil && refusal == api.ErrUnauthenticated {
			need.Tokens.offer(w.Header(), r, caller)
		}
	}
	if api.HasToken(caller) && !reply.Navigates(r) {
		refusal.Write(w)
		return
	}
	asked := cmp.Or(caller.Target, r.RequestURI)
	if target, err := url.ParseRequestURI(asked); err == nil && !strings.HasPrefix(asked, "/") {
		asked = target.RequestURI()
	}
	if (refusal == api.ErrForbidden || refusal == errPaperGate) && sendTo(w, r, need.Forbidden, asked, refusal) {
		return
	}
	pages, scheme := s.pagesFor(r, operator)
	if refusal != api.ErrUnauthenticated && refusal != api.ErrStepUp {
		if !operator {
			pages += "/account"
		}
		s.env.Show(w, r, refusal, reply.WantsPage(r), pages, s.accountLanguage(r, caller, refusal))
		return
	}

	back := s.pageToReturnTo(r, asked)
	if scheme != "" && strings.HasPrefix(back, "/") {
		back = scheme + "://" + r.Host + back
	}
	signIn := s.env.SignInLink(refusal, pages, back)

	switch {
	case r.Header.Get("HX-Request") == "true":
		w.Header().Set("HX-Redirect", signIn)
		refusal.Write(w)
	case reply.Navigates(r) && !reads(r) && (r.Header.Get("Sec-Fetch-Site") == "cross-site" || s.env.CrossOrigin(r)):
		// The browser keeps the cookie from another site's form, but sends it with the
		// GET that follows. This is how a payment provider returns a customer.
		redirect(w, http.StatusSeeOther, cfg.ReturnTo(asked))
	case reply.InFrame(r):
		// The sign-in page refuses to be framed, so the frame gets a notice that links to it.
		s.env.Show(w, r, refusal, true, signIn, s.accountLanguage(r, caller, refusal))
	case reply.Navigates(r) && !reads(r):
		redirect(w, http.StatusSeeOther, signIn)
	case reply.Navigates(r), reads(r) && mayNavigate(r):
		redirect(w, http.StatusFound, signIn)
	default:
		s.env.Show(w, r, refusal, reply.WantsPage(r), signIn, s.accountLanguage(r, caller, refusal))
	}
}

// accountLanguage is that of a customer who is signed in, but is not let through.
func (s *Service) accountLanguage(r *http.Request, caller *Caller, refusal *api.Error) string {
	if refusal.Status == http.StatusForbidden {
		if p, err := s.env.CustomerByCookie(r.Context(), caller, s.env.Now()); err == nil {
			return p.Language
		}
	}
	return ""
}

// sendTo sends a browser to a gate's `forbidden` page, and reports whether it did.
func sendTo(w http.ResponseWriter, r *http.Request, page, asked string, refusal *api.Error) bool {
	// If that page is behind the same gate, the browser would go round for ever.
	target, _, _ := strings.Cut(cmp.Or(reply.OwnPath(r, page), page), "#")
	switch {
	case page == "" || target == asked:
		return false
	case r.Header.Get("HX-Request") == "true":
		w.Header().Set("HX-Redirect", page)
		refusal.Write(w)
	case reply.Navigates(r) && !reads(r):
		redirect(w, http.StatusSeeOther, page)
	case reply.Navigates(r), reads(r) && mayNavigate(r):
		redirect(w, http.StatusFound, page)
	default:
		return false
	}
	return true
}

// pagesFor returns where the pages are for this request's visitor. A sibling host that
// only shares the cookie uses those of the first origin, and then scheme is its own.
func (s *Service) pagesFor(r *http.Request, operator bool) (pages, scheme string) {
	origins, pages := s.env.Config.Origins, s.env.Config.Prefixes.Pages
	switch {
	case operator:
		return pages + "/admin", ""
	case s.env.Jar.Shared(r) && !slices.ContainsFunc(origins, func(origin string) bool { return config.HostOf(origin) == session.Hostname(r) }):
		scheme, _, _ = strings.Cut(origins[0], "://")
		return origins[0] + pages, scheme
	}
	return pages, ""
}

// pageToReturnTo is the page that was asked for or, for a form or a part of a page,
// the page that held it.
func (s *Service) pageToReturnTo(r *http.Request, asked string) string {
	partial := r.Header.Get("HX-Request") == "true" && r.Header.Get("HX-Boosted") == "" ||
		reply.InFrame(r) || r.Header.Get("Turbo-Frame") != "" || r.Header.Get("X-Requested-With") == "XMLHttpRequest"
	if reads(r) && !partial {
		return asked
	}
	holder := cmp.Or(r.Header.Get("HX-Current-URL"), r.Referer())
	if holder == "" && reads(r) {
		return asked
	}
	return cmp.Or(reply.OwnPath(r, holder), holder)
}

func reads(r *http.Request) bool { return r.Method == http.MethodGet || r.Method == http.MethodHead }

// mayNavigate is for a browser that is too old to say whether it does.
func mayNavigate(r *http.Request) bool {
	return r.Header.Get("Sec-Fetch-Mode") == "" && r.Header.Get("X-Requested-With") == "" &&
		strings.Contains(r.Header.Get("Accept"), "text/html") && !reply.IsStream(r)
}

func redirect(w http.ResponseWriter, status int, location string) {
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("Location", location)
	w.WriteHeader(status)
}
