package command

import (
	"cmp"
	"crypto/tls"
	_ "embed"
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/queue-origin/queue-origin/identity"
)

//go:embed init.tmpl
var initTemplate string

// newSite is what init writes. init.tmpl reads the exported fields, each of which is safe in a
// Caddyfile.
type newSite struct {
	App    App
	Origin Address
	// Admin is nil if there are no admin pages.
	Admin *Address
	RPID  string
	// Database, Mail and TLS are the arguments of their lines.
	Database, Mail, TLS    string
	MailFrom               string
	Stripe, Tunnel, Router bool
	// Port is where to listen behind a tunnel or a router, unless $PORT says otherwise.
	Port int

	dir string
	// variables are the lines of secrets.env beyond keygen's, and toFill says what to put in
	// those that have no true value yet.
	variables string
	toFill    []string
	mailWorks bool
}

func (f *initFlags) site() (s *newSite, err error) {
	switch {
	case f.origin == "":
		return nil, errors.New("--origin is missing; say where customers will go, as in --origin https://app.example.com")
	case f.Upstream == "":
		return nil, errors.New("--upstream is missing; say where your app listens, as in --upstream 3000")
	}
	s = &newSite{Stripe: f.stripe, Tunnel: f.tunnel, Router: f.router, Port: 8080}
	if s.Origin, err = parseOrigin(f.origin); err != nil {
		return nil, err
	}
	if s.App, err = f.App(); err != nil {
		return nil, err
	}
	if s.dir, err = filepath.Abs(f.dir); err != nil {
		return nil, err
	}
	for _, step := range []func(*initFlags) error{s.chooseHosts, s.chooseListener, s.chooseDatabase, s.chooseMail} {
		if err := step(f); err != nil {
			return nil, err
		}
	}
	if s.Stripe {
		s.leaveOpen("STRIPE_WEBHOOK_SECRET", "", "the signing secret of a Stripe webhook endpoint for "+s.Origin.URL()+"/api/v1/billing/webhook")
		s.leaveOpen("STRIPE_PRICES_PRO", "", "the Stripe prices whose subscribers get the role pro")
		s.variables += "# Change it to test for Stripe's sandbox.\n" + EnvLine("STRIPE_MODE", "live")
	}
	if s.Admin != nil {
		s.leaveOpen("CF_ACCESS_TEAM", "pending", "your Cloudflare Zero Trust team's name")
		s.leaveOpen("CF_ACCESS_AUDIENCE", "pending", "the AUD tag of the Access application for "+s.Admin.Host)
	}
	return s, nil
}

// leaveOpen adds a variable for the user to fill in. Its value until then must open nothing.
func (s *newSite) leaveOpen(name, value, meaning string) {
	s.variables += "# Put here " + meaning + ".\n" + EnvLine(name, value)
	s.toFill = append(s.toFill, name+": "+meaning)
}

func (s *newSite) chooseHosts(f *initFlags) (err error) {
	s.RPID = s.Origin.Host
	if f.adminHost != "" {
		s.Admin = new(s.Origin)
		if s.Admin.Host, err = parseDomain("--admin-host", f.adminHost, "admin.example.com"); err != nil {
			return err
		}
		switch {
		case s.Admin.Host == s.Origin.Host:
			return fmt.Errorf("--admin-host: the admin pages need a host of their own; write it like admin.%s", s.Origin.Host)
		case !s.Admin.TLS && !s.Admin.Local():
			return errors.New("--admin-host: beside an http origin it must be on localhost too; write admin.localhost")
		}
		for domain := s.Origin.Host; domain != "" && ownDomain(domain); _, domain, _ = strings.Cut(domain, ".") {
			if within(s.Admin.Host, domain) {
				s.RPID = domain
				break
			}
		}
	}
	if f.rpID == "" {
		return nil
	}
	if s.RPID, err = parseDomain("--rp-id", f.rpID, s.Origin.Host); err == nil && !within(s.Origin.Host, s.RPID) {
		err = fmt.Errorf("--rp-id: %s is not on %s; write %[1]s, or a domain that it is under", s.Origin.Host, s.RPID)
	}
	return err
}

// AdminIsRelated reports whether the admin host lies outside rp_id.
func (s *newSite) AdminIsRelated() bool { return s.Admin != nil && !within(s.Admin.Host, s.RPID) }

// Relayed reports whether something else ends TLS, and connects to Port.
func (s *newSite) Relayed() bool { return s.Tunnel || s.Router }

// Listen is a site's address in the Caddyfile.
func (s *newSite) Listen(site Address) string {
	if s.Relayed() {
		return "http://" + site.Host + ":{$PORT:" + strconv.Itoa(s.Port) + "}"
	}
	return site.URL()
}

func (s *newSite) chooseListener(f *initFlags) error {
	app := s.App.Upstream
	switch {
	case s.Tunnel && s.Router:
		return errors.New("--tunnel and --router are two ways for traffic to arrive; keep one")
	case app == s.Origin || !s.Relayed() && app.Local() && app.Port == s.Origin.Port:
		return fmt.Errorf("--upstream: Queue Origin itself will answer at %s; name where your app listens, such as localhost:3000", app)
	case !s.Relayed() && app.Local() && app.Port == 80:
		return errors.New("--upstream: Queue Origin itself needs port 80; move your app, and name it like localhost:3000")
	case app.Local() && app.Port == s.Port:
		s.Port++
	}
	switch {
	case f.cert == "" && f.key == "":
		return nil
	case s.Relayed() || !s.Origin.TLS:
		return errors.New("--cert has no use behind a tunnel or a router, or with an http origin; leave it and --key out")
	case f.cert == "" || f.key == "":
		return errors.New("--cert and --key go together; write them like --cert origin.pem --key origin.key")
	}
	if _, err := tls.LoadX509KeyPair(f.cert, f.key); err != nil {
		return fmt.Errorf("--cert and --key: %w; name a certificate and its key, both in PEM", err)
	}
	cert, err := fileArgument("--cert", f.cert)
	if err != nil {
		return err
	}
	key, err := fileArgument("--key", f.key)
	s.TLS = cert + " " + key
	return err
}

func (s *newSite) chooseDatabase(f *initFlags) error {
	s.Database = "{env.DATABASE_URL}"
	switch {
	case f.database == "embedded":
		flag := "--dir"
		if f.data != "" {
			flag = "--data"
		}
		dir, err := fileArgument(flag, cmp.Or(f.data, filepath.Join(s.dir, "database")))
		s.Database = "embedded " + dir
		return err
	case f.data != "":
		return errors.New("--data is for the embedded database; leave it out, or leave out --database")
	case f.database == "postgres":
		s.leaveOpen("DATABASE_URL", "postgres://USER:PASSWORD@database.invalid/NAME", "the URL of PostgreSQL 14 or later")
	case isSecretURL(f.database, "postgres", "postgresql") && identity.CheckDatabaseURL(f.database) == nil:
		s.variables += EnvLine("DATABASE_URL", f.database)
	default:
		return errors.New("--database: write embedded, postgres, or a URL such as postgres://USER:PASSWORD@HOST/NAME, with the password percent-encoded")
	}
	return nil
}

var plainAddress = regexp.MustCompile(`^[\w+-]+(\.[\w+-]+)*@[\w-]+(\.[\w-]+)*$`)

func (s *newSite) chooseMail(f *initFlags) error {
	if s.MailFrom = cmp.Or(strings.TrimSpace(f.mailFrom), "no-reply@"+s.RPID); !plainAddress.MatchString(s.MailFrom) {
		return fmt.Errorf("--mail-from: %q is not a bare address; write it like no-reply@%s", f.mailFrom, s.RPID)
	}
	s.Mail = "smtp {env.SMTP_URL}"
	switch {
	case f.mail == "log":
		s.Mail = "log"
	case f.mail == "postmark":
		s.Mail = "postmark {env.POSTMARK_SERVER_TOKEN}"
		s.leaveOpen("POSTMARK_SERVER_TOKEN", "pending", "the token of a Postmark server that may send as "+s.MailFrom)
	case f.mail == "smtp":
		s.leaveOpen("SMTP_URL", "smtp://USER:PASSWORD@mail.invalid:587", "the URL of a relay that may send as "+s.MailFrom)
	case isSecretURL(f.mail, "smtp", "smtps"):
		s.variables += EnvLine("SMTP_URL", f.mail)
		s.mailWorks = true
	default:
		return errors.New("--mail: write log, postmark, smtp, or a URL such as smtp://USER:PASSWORD@HOST:587, with the password percent-encoded")
	}
	return nil
}

// envValue is what every reader of env files takes as it is.
var envValue = regexp.MustCompile("^[^\\pZ\\pC\"'`\\\\#]+$")

// isSecretURL reports whether text has one of two schemes, and can be a value in secrets.env.
func isSecretURL(text, scheme, other string) bool {
	u, err := url.Parse(text)
	if err != nil || u.Scheme != scheme && u.Scheme != other {
		return false
	}
	port, err := strconv.ParseUint(cmp.Or(u.Port(), "1"), 10, 16)
	return err == nil && port > 0 && (u.Hostname() != "" || scheme == "postgres" && u.Query().Has("host")) && envValue.MatchString(text)
}

var plainFileName = regexp.MustCompile(`^[\w./-]+$`)

// fileArgument writes a file's name for a Caddyfile. It is absolute, so that a command which
// is run from elsewhere finds the same file.
func fileArgument(flag, name string) (string, error) {
	name, err := filepath.Abs(name)
	if err != nil || plainFileName.MatchString(name) {
		return name, err
	}
	return "`" + name + "`", CheckFileName(flag, name)
}
