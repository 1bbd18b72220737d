package web

import (
	"net/http"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/token"
)

type jwks struct {
	Keys []token.JWK `json:"keys"`
}

type relatedOrigins struct {
	Origins []string `json:"origins"`
}

type appleAssociation struct {
	WebCredentials struct {
		Apps []string `json:"apps"`
	} `json:"webcredentials"`
}

type assetLink struct {
	Relation []string `json:"relation"`
	Target   struct {
		Namespace    string   `json:"namespace"`
		Package      string   `json:"package_name"`
		Fingerprints []string `json:"sha256_cert_fingerprints"`
	} `json:"target"`
}

// mountWellKnown adds the documents. An association file is added only if apps are listed,
// so that a site may otherwise serve its own.
func mountWellKnown(r *api.Router) {
	cfg := r.Env.Config
	serveWellKnown(r, "jwks.json", "The keys that verify tokens", func() jwks { return jwks{r.Env.Tokens.Public()} })
	serveWellKnown(r, "webauthn", "The origins that may use the passkeys", func() relatedOrigins { return relatedOrigins{cfg.WebOrigins()} })
	if len(cfg.AppleApps) > 0 {
		var association appleAssociation
		association.WebCredentials.Apps = cfg.AppleApps
		serveWellKnown(r, "apple-app-site-association", "The iOS apps that may use the passkeys", func() appleAssociation { return association })
	}
	if len(cfg.AndroidApps) > 0 {
		links := make([]assetLink, len(cfg.AndroidApps))
		for i, app := range cfg.AndroidApps {
			links[i].Relation = []string{"delegate_permission/common.handle_all_urls", "delegate_permission/common.get_login_creds"}
			links[i].Target.Namespace, links[i].Target.Package, links[i].Target.Fingerprints = "android_app", app.Package, app.Fingerprints
		}
		serveWellKnown(r, "assetlinks.json", "The Android apps that may use the passkeys", func() []assetLink { return links })
	}
}

func serveWellKnown[T any](r *api.Router, name, summary string, document func() T) {
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodGet, Path: "/.well-known/" + name, Access: api.Anyone, Offline: true, Summary: summary},
		func(*api.Call, api.Nothing) (T, error) { return document(), nil })
}
