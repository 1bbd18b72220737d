package reply

import (
	"cmp"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"net/http"
	"net/url"
	"strings"

	"github.com/queue-origin/queue-origin/internal/language"
)

//go:embed page.html
var pageText string

var page = template.Must(template.New("page").Parse(pageText))

// Look is what a refusal's page takes from the site's other pages. All of it goes into
// the page itself, since whatever refused the page would refuse its stylesheet too.
type Look struct {
	Name  string
	Style template.CSS
	// Languages is nil for the built-in ones.
	Languages *language.Catalogue
	// Headers and Footers are by the language's tag.
	Headers, Footers map[string]template.HTML
}

// A Site shows refusals to its visitors.
type Site struct {
	look    Look
	origins []string
	policy  string
}

// PlainSite is for a config that has no identity block.
var PlainSite = NewSite(Look{Style: "body{max-width:29rem;margin:4rem auto;padding:0 1rem;font:1rem/1.5 system-ui,sans-serif}"}, nil, nil)

// NewSite makes a Site whose refusals scripts on the origins may read, and whose pages
// the framers, which are CSP sources, may frame.
func NewSite(look Look, origins, framers []string) *Site {
	// A browser hashes the style after it has made every line end a line feed.
	look.Style = template.CSS(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(look.Style))) //nolint:gosec // It was CSS before.
	hash := sha256.Sum256([]byte(look.Style))
	return &Site{look: look, origins: origins, policy: "default-src 'none'; style-src 'sha256-" + base64.StdEncoding.EncodeToString(hash[:]) +
		"'; img-src 'self' data:; font-src 'self'; form-action 'none'; base-uri 'none'; frame-ancestors " + strings.Join(append([]string{"'self'"}, framers...), " ")}
}

// Refuse answers a person with a page and a program with JSON. A script on one of the
// site's origins can read either.
func (s *Site) Refuse(w http.ResponseWriter, r *http.Request, f Refusal) {
	listed := AllowOrigin(w, r, s.origins)
	switch {
	case listed && f.status == http.StatusTooManyRequests && IsPreflight(r):
		// A refused preflight reaches the script as a network error. The request that
		// follows this one is refused in its turn, and the script can read that.
		AnswerPreflight(w, r, s.origins)
	case WantsPage(r):
		s.Show(w, r, f, "")
	default:
		f.Write(w)
	}
}

// AllowOrigin lets a script on one of the site's origins read the reply.
func (s *Site) AllowOrigin(w http.ResponseWriter, r *http.Request) { AllowOrigin(w, r, s.origins) }

// Show answers with a page. link is where the visitor can sign in or see their
// account, whichever the refusal calls for, or empty if there is no such place.
func (s *Site) Show(w http.ResponseWriter, r *http.Request, f Refusal, link string) {
	l, about := cmp.Or(s.look.Languages, language.BuiltIn()).For(r, f.language), "refusal."+f.code
	view := struct {
		Look
		Language                                      *language.Language
		Code, Title, Text, Action, Link, Target, Home string
		SignIn                                        bool
	}{Look: s.look, Language: l, Code: f.code, Title: l.T("refusal.title"), Text: f.message, Link: link, Target: "_top", Home: l.T("refusal.home")}
	if l.Has(about + ".title") {
		view.Title, view.Text = l.T(about+".title"), l.T(about+".text", "Detail", f.message)
	} else if l.Translates("error." + f.code) {
		view.Text = l.T("error." + f.code)
	}
	switch {
	case f.status == http.StatusTooManyRequests || f.status == http.StatusServiceUnavailable:
		// An empty link is the page's own address.
		view.Action, view.Link, view.Target = l.T("refusal.again"), "", "_self"
		if r.Method != http.MethodGet {
			view.Link = cmp.Or(OwnPath(r, r.Referer()), "/")
		}
	case link != "" && l.Has(about+".action"):
		view.Action, view.SignIn = l.T(about+".action"), f.code == "unauthenticated" || f.code == "step_up_required"
	}
	h := w.Header()
	h.Set("Content-Type", "text/html; charset=utf-8")
	l.Announce(h)
	h.Set("Content-Security-Policy", s.policy)
	h.Set("Cache-Control", "no-store")
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("X-Robots-Tag", "noindex")
	w.WriteHeader(f.status)
	_ = page.Execute(w, view) // The client has gone; there is nobody to tell.
}

// OwnPath returns the path, query and fragment of a URL on the request's own host, or "".
func OwnPath(r *http.Request, address string) string {
	u, err := url.Parse(address)
	if err != nil || !strings.EqualFold(u.Host, r.Host) {
		return ""
	}
	u.Scheme, u.User, u.Host, u.Path = "", nil, "", cmp.Or(u.Path, "/")
	if path := u.String(); strings.HasPrefix(path, "/") && !strings.HasPrefix(path, "//") {
		return path
	}
	return ""
}
