package e2e

import (
	"errors"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const forumSecret = "forum-secret+/0123456789abcdef"

// oauthCustomer starts a provider, and returns a person who has signed up there and is at its account page.
func oauthCustomer(t *testing.T, opts origin.StackOptions) *pagesUser {
	t.Helper()
	opts.Identity = "rp_name Example\ndefaults neutral\nmin_passkeys 1\n" + opts.Identity
	opts.Site, opts.Env = "surface customer\nidentity oauth\n"+opts.Site, map[string]string{"FORUM_SECRET": forumSecret}
	u := pagesNewcomer(t)
	u.stack = origin.StartStack(t, opts)
	u.nextCode = func() string { return u.stack.Site.Mail.Take(t, u.email, " is your ").Code() }
	u.beforeLoad(pagesNoAutofill)
	u.visit("/auth/signup?return_to=/auth/account")
	u.Fill("[name=email]", u.email)
	u.Press("Create account")
	u.verify()
	u.saveCodes()
	u.WaitText("No app is connected")
	return u
}

func freePort(t *testing.T) string { return strconv.Itoa(testkit.FreePort(t)) }

func callerOf(t *testing.T, app *origin.NodeApp) *visitor.Visitor {
	return visitor.Site{URL: "http://" + app.Addr}.New(t)
}

func TestOpenIDClientFromNpm(t *testing.T) {
	t.Parallel()
	port := freePort(t)
	forum := "http://forum.localhost:" + port
	u := oauthCustomer(t, origin.StackOptions{Identity: `
		oauth_client forum {
			name The Forum
			secret {env.FORUM_SECRET}
			redirect ` + forum + `/callback
			sign_out_redirect ` + forum + `/bye
		}
		oauth_client tv {
			name Living-room TV
			device
		}`})
	app := callerOf(t, origin.StartNode(t, "openid", map[string]string{"PORT": port, "ISSUER": u.stack.Site.Origin, "SECRET": forumSecret}))

	u.Open(forum + "/login?lang=fr")
	u.WaitText("The Forum souhaite utiliser votre compte Example")
	u.Screenshot("consent-fr")
	u.Press("Refuser")
	u.WaitText(`{"error":"access_denied"}`)

	u.Open(forum + "/login?prompt=login")
	u.Press("Confirm with a passkey")
	u.WaitText("at forum.localhost:" + port)
	u.Press("Allow")
	u.WaitText(`{"signed_in":"ada@example.com"}`)
	app.Get("/refresh").OK().Has("rotated", "true").Has("userinfo.email", u.email).Has("userinfo.roles", `["user"]`).Has("introspection.active", "true")

	device := app.Get("/device").OK()
	pgtest.Exec(t, u.stack.DB, "UPDATE queue_sessions SET fresh_until = now()")
	u.Open(device.Field("verification_uri"))
	u.Fill("#user_code", "bbbb bbbb")
	u.Press("Continue")
	u.WaitText("This code is wrong")
	u.inspect("device")
	u.Fill("#user_code", strings.ToLower(device.Field("user_code")))
	u.Press("Continue")
	u.WaitText("Living-room TV wants to use")
	u.inspect("device-consent")
	u.Press("Allow")
	u.WaitText("The device is connected")
	if n := u.audited("session.stepped_up"); n != 2 {
		t.Errorf("%d step-ups, want one for prompt=login and one for the device", n)
	}

	u.Open(forum + "/logout")
	u.Press("Sign out")
	u.WaitText(`{"bye":"left"}`)
	u.visit("/auth/account")
	u.WaitURL("/auth/login")
	app.Get("/device/result").OK().Has("email", u.email).Has("aud", "tv")
	app.Get("/refresh").OK()
	app.Get("/revoke").OK()
	app.Get("/refresh").Refused(500, "invalid_grant")
}

const apacheConfig = `
	LoadModule mpm_event_module MODULES/mod_mpm_event.so
	LoadModule authn_core_module MODULES/mod_authn_core.so
	LoadModule authz_core_module MODULES/mod_authz_core.so
	LoadModule authz_user_module MODULES/mod_authz_user.so
	LoadModule mime_module MODULES/mod_mime.so
	LoadModule auth_openidc_module MODULES/mod_auth_openidc.so
	ServerName handbook.localhost
	Listen 127.0.0.1:${PORT}
	User nobody
	Group nogroup
	PidFile httpd.pid
	ErrorLog "|/bin/cat"
	CustomLog "|/bin/cat" "%u got %>s for %U"
	TypesConfig /dev/null
	AddType text/html .html
	DocumentRoot ${SITE}

	OIDCProviderMetadataURL ${ISSUER}/.well-known/openid-configuration
	OIDCClientID handbook
	OIDCClientSecret ${SECRET}
	OIDCRedirectURI http://handbook.localhost:${PORT}/callback
	OIDCCryptoPassphrase only-for-this-test
	OIDCCookieSameSite On
	OIDCScope "openid email roles"
	OIDCRemoteUserClaim email
	<Location />
		AuthType openid-connect
		Require claim roles:user
	</Location>
`

func TestApacheSignsACustomerInToAStaticSite(t *testing.T) {
	t.Parallel()
	const modules = "/usr/lib/apache2/modules"
	program := testkit.Need(t, "apache2")
	if _, err := os.Stat(modules + "/mod_auth_openidc.so"); err != nil {
		testkit.Missing(t, "install libapache2-mod-auth-openidc")
	}
	port, site := freePort(t), testkit.ShortDir(t)
	handbook := "http://handbook.localhost:" + port
	if err := errors.Join(os.Chmod(site, 0o755), os.WriteFile(filepath.Join(site, "page.html"), []byte("<h1>The handbook</h1>"), 0o644)); err != nil {
		t.Fatal(err)
	}
	u := oauthCustomer(t, origin.StackOptions{Identity: "oauth_client handbook {\nsecret {env.FORUM_SECRET}\nredirect " + handbook + "/callback\ntrusted\n}"})
	apache := origin.Spawn(t, origin.Options{
		Binary: program, Files: map[string]string{"httpd.conf": strings.ReplaceAll(apacheConfig, "MODULES", modules)},
		Env: map[string]string{"PORT": port, "SITE": site, "ISSUER": u.stack.Site.Origin, "SECRET": forumSecret},
	}, "-X", "-d", ".", "-f", "httpd.conf")
	testkit.Eventually(t, "Apache to listen", func() bool {
		conn, err := net.Dial("tcp", "127.0.0.1:"+port)
		return err == nil && conn.Close() == nil || apache.Exited()
	})
	u.Press("Sign out")
	u.WaitText("You are signed out")

	u.Open(handbook + "/page.html")
	u.Press("Sign in with a passkey")
	u.WaitText("The handbook")
	apache.WaitLog("ada@example.com got 200 for /page.html")
	u.Open(handbook + "/callback?logout=")
	u.WaitText("You are signed out")
	if cookie := u.Cookie("queue_session"); cookie != "" {
		t.Error("signing out of Apache left our session")
	}
}

func TestTheMCPClientIsGivenOnlyAURL(t *testing.T) {
	t.Parallel()
	server := origin.StartNode(t, "mcp-server", nil)
	u := oauthCustomer(t, origin.StackOptions{Identity: "oauth_open_clients", Site: "customer_token /mcp* oauth", Upstream: server.Addr})
	resource := u.stack.Site.Origin + "/mcp"
	assistant := origin.StartNode(t, "mcp-client", map[string]string{"MCP_URL": resource})
	app := callerOf(t, assistant)

	u.Open(app.Get("/connect").Want(401).Field("authorize_at"))
	for _, text := range []string{"Assistant <img src=x> wants", "Act in your name at " + resource, "a program on this device, at " + assistant.Addr} {
		u.WaitText(text)
	}
	u.inspect("consent-open")
	u.Press("Allow")
	u.WaitText(`{"connected":"reports"}`)

	// The tool ends only after its progress has come through.
	called := make(chan *visitor.Reply, 1)
	go func() { called <- app.Get("/call") }()
	assistant.WaitLog("progress: halfway")
	callerOf(t, server).Get("/finish").OK()
	(<-called).OK().Has("email", u.email).Has("authorization", "null")

	u.visit("/auth/account")
	u.WaitText("Acts in your name at " + resource)
	u.inspect("account-apps")
	u.clickWith("#apps button", "Disconnect")
	u.confirm("Disconnect")
	u.WaitText("No app is connected")
	app.Get("/call").Want(401)
}
