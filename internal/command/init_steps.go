package command

import (
	"fmt"
	"path/filepath"
	"strings"
)

// nextSteps says what was written in dir, and what is left to do.
func (s *newSite) nextSteps(dir string) string {
	var out strings.Builder
	fmt.Fprintf(&out, "Wrote %s and %s. Back up the second, and keep it out of version control.\n\n",
		filepath.Join(dir, "Caddyfile"), filepath.Join(dir, "secrets.env"))
	fmt.Fprintf(&out, "rp_id is %s. Passkeys are bound to it for good: changing it later makes them all useless.\n", s.RPID)
	if _, parent, _ := strings.Cut(s.RPID, "."); parent != "" && ownDomain(parent) {
		fmt.Fprintf(&out, "If other hosts under %s are to share them, change it to that before anyone signs up.\n", parent)
	}
	for _, warning := range s.warnings() {
		fmt.Fprintf(&out, "\nWarning: %s\n", warning)
	}
	out.WriteString("\nNext")
	if dir != "." {
		out.WriteString(", in " + dir)
	}
	out.WriteString(":\n")
	for i, step := range s.steps() {
		fmt.Fprintf(&out, "\n%d. %s\n", i+1, strings.ReplaceAll(step, "\n", "\n   "))
	}
	return out.String()
}

func (s *newSite) warnings() (warnings []string) {
	switch {
	case s.Mail == "log":
		warnings = append(warnings, "mail has no provider, so sign-up codes go to the log and reach nobody. In the Caddyfile, change\n"+
			"`mail log` to `mail postmark {env.POSTMARK_SERVER_TOKEN}` or `mail smtp {env.SMTP_URL}`, and add that variable to secrets.env.")
	case !s.mailWorks:
		warnings = append(warnings, "no mail leaves until secrets.env has your provider's details, so nobody can finish signing up.")
	}
	if s.Router && strings.HasPrefix(s.Database, "embedded") {
		warnings = append(warnings, "the embedded database needs a lasting disk and a single node. On Heroku, or with several nodes,\n"+
			"write `database {env.DATABASE_URL}` in the Caddyfile.")
	}
	if s.Admin != nil && s.Admin.TLS && !s.Relayed() && s.TLS == "" {
		warnings = append(warnings, "Caddy cannot get a certificate for a host behind Access. Issue one with Cloudflare's Origin CA,\n"+
			"and add `tls CERT KEY` to the site "+s.Admin.Host+".")
	}
	if s.AdminIsRelated() {
		warnings = append(warnings, s.Admin.Host+" is not under rp_id, so its passkeys work only in browsers that know related origins,\n"+
			"and only if https://"+s.RPID+"/.well-known/webauthn reaches Queue Origin.")
	}
	if s.Origin.Local() {
		warnings = append(warnings, "Cloudflare cannot reach localhost, so only a stand-in on this machine passes the guard.\n"+
			"To try your app in a browser, run `queue-origin dev --upstream "+s.App.Upstream.String()+"`.")
	}
	return warnings
}

func (s *newSite) steps() (steps []string) {
	if len(s.toFill) > 0 {
		steps = append(steps, "Fill in secrets.env:\n    "+strings.Join(s.toFill, "\n    "))
	}
	hosts := s.Origin.Host
	if s.Admin != nil {
		hosts += " and " + s.Admin.Host
	}
	route := "point a proxied DNS record for " + hosts + " at this machine, and set SSL to Full (strict)"
	if s.Tunnel {
		route = fmt.Sprintf("route %s through your tunnel to http://127.0.0.1:%d", hosts, s.Port)
	} else if s.Router {
		route = fmt.Sprintf("point a proxied DNS record for %s at the router, which sends to port %d or $PORT", hosts, s.Port)
	}
	steps = append(steps,
		"In Cloudflare, "+route+".\n"+
			"Add a rule that sets the request header X-Origin-Secret to QUEUE_ORIGIN_SECRET of secrets.env. A request\n"+
			"without it gets 403. Or let the Terraform module do both, with the variables from\n"+
			"    queue-origin edge export --envfile secrets.env",
		"Start your app on "+s.App.Upstream.String()+", where nothing but Queue Origin can reach it, and then\n"+
			"    queue-origin run --envfile secrets.env",
		"Check it from outside:\n    queue-origin doctor "+s.Origin.URL()+" --config Caddyfile --envfile secrets.env")
	if s.Admin != nil {
		steps = append(steps, "Become the first operator:\n    queue-origin operator invite you@example.com --envfile secrets.env")
	}
	return steps
}
