package e2e

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"golang.org/x/net/http2"
	"golang.org/x/net/http2/hpack"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// A policy says what a recipe's text promises. A pattern that ends in * is a prefix.
type policy struct {
	// public is what anyone may reach.
	public []string
	// readOnly says that the public paths are open to GET and HEAD alone.
	readOnly bool
	// members says that a customer with no further role and no recent passkey may
	// reach the rest, but for what is reserved.
	members  bool
	reserved []string
	// keyed is what that customer's API key may reach, but for what is reserved, and granted
	// the same for their access token, whose resource is /mcp.
	keyed, granted []string
}

// policies are by page and host. A recipe that has none must let nobody in.
var policies = map[string]policy{
	"Caddyfile localhost": {members: true, reserved: []string{"/api/internal/*", "/api/v1/billing/customers/*", "/api/v1/billing/webhook"}},
	"docs/protecting-an-app.md app.example.com": {
		public: []string{"/", "/pricing", "/assets/*"}, members: true, reserved: []string{"/reports*", "/withdraw*"},
	},
	"docs/protecting-an-app.md spa.example.com": {members: true},
	"docs/api-keys.md app.example.com":          {members: true, keyed: []string{"/api/*"}, reserved: []string{"/api/withdraw*"}},
	"docs/moving-in.md app.example.com":         {public: []string{"/login", "/login/*"}, members: true, reserved: []string{"/api/internal/*"}},
	"docs/oauth.md app.example.com":             {members: true, granted: []string{"/mcp*"}},
	"docs/billing.md app.example.com": {
		public: []string{"/pricing"}, members: true, reserved: []string{"/reports*", "/api/internal/*", "/api/v1/billing/customers/*"},
	},
	"docs/identity.md app.example.com":    {members: true},
	"docs/back-office.md app.example.com": {members: true, reserved: []string{"/api/internal/*"}},
	"docs/surfaces.md app.example.com":    {public: []string{"/pricing", "/assets/*"}, members: true},
	"docs/surfaces.md part.example.com":   {public: []string{"/", "/pricing", "/_next/static/*"}, readOnly: true, members: true},
	"upstream paths.example.com":          pathsPolicy,
	"reverse_proxy paths.example.com":     pathsPolicy,
}

var pathsPolicy = policy{
	public: []string{"/users/*/avatar", "/assets/*"}, members: true, reserved: []string{"/admin*", "/orgs/*/billing"},
	keyed: []string{"/reports/*", "/orgs/*"}, granted: []string{"/mcp*"},
}

// pathsRecipe has the matchers that are hardest to get right. It is tried with each proxy.
const pathsRecipe = `paths.example.com {
	surface customer {
		except /users/*/avatar /assets/*
	}
	@scripts path /reports/* /orgs/*
	customer_token @scripts api_key
	identity oauth
	customer_token /mcp* oauth
	customer_token /private* oauth
	@staff path /admin* /orgs/*/billing
	require_session @staff {
		roles antlers-pro
	}
	%s localhost:3000
}`

func matchesAny(patterns []string, read string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		expr := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSuffix(pattern, "*")), `\*`, "[^/]*")
		if !strings.HasSuffix(pattern, "*") {
			expr += "$"
		}
		return regexp.MustCompile("(?is)^" + expr).MatchString(read)
	})
}

// appReadings is the path as each kind of app routes it. It is written apart from the
// front door's own list, from how those apps behave.
func appReadings(r *http.Request) map[string]string {
	target := r.RequestURI
	if _, rest, absolute := strings.Cut(target, "://"); absolute && !strings.HasPrefix(target, "/") {
		_, rest, _ = strings.Cut(rest, "/")
		target = "/" + rest
	}
	raw, _, _ := strings.Cut(target, "?")
	decode := func(text string) string {
		if decoded, err := url.PathUnescape(text); err == nil {
			return decoded
		}
		return text
	}
	clean := func(text string) string {
		if cleaned := path.Clean(text); cleaned == "/" || !strings.HasSuffix(text, "/") {
			return cleaned
		}
		return path.Clean(text) + "/"
	}
	readings := map[string]string{
		"as sent, like Express":         raw,
		"decoded, like Django":          decode(raw),
		"decoded and cleaned, like PHP": clean(decode(raw)),
		"less parameters, like Tomcat":  clean(decode(regexp.MustCompile(`;[^/]*`).ReplaceAllString(raw, ""))),
		"split and decoded, like Rails": decode(regexp.MustCompile(`(?i)%2f`).ReplaceAllString(raw, "%252F")),
		"as a URL, like Next.js":        clean(strings.NewReplacer(`\`, "/", "%2e", ".", "%2E", ".").Replace(raw)),
		"with backslashes, like IIS":    clean(strings.ReplaceAll(decode(raw), `\`, "/")),
		"decoded twice, behind a relay": clean(decode(decode(raw))),
	}
	for _, name := range []string{"X-Original-Url", "X-Rewrite-Url"} {
		if other := r.Header.Get(name); other != "" {
			readings["by "+name+", like Symfony"] = other
		}
	}
	return readings
}

// A probe is one request, exactly as it goes on the wire.
type probe struct {
	protocol, method, target, host string
	header                         [][2]string
	// member says that it has a good session, and direct that it went around Cloudflare.
	member, direct bool
	// byKey and byGrant say that it has the member's API key or access token instead.
	byKey, byGrant bool
}

func pick[T any](random *rand.Rand, from ...T) T { return from[random.IntN(len(from))] }

func randomTarget(random *rand.Rand, host string) string {
	pages := []string{
		"/", "/private", "/pricing", "/assets/app.css", "/reports/q1", "/withdraw", "/admin/y", "/orgs/7/billing", "/users/42/avatar", "/api/data",
		"/health", "/health/ready", "/auth/login", "/api/internal/of-the-app", "/api/v1/billing/webhook", "/.well-known/jwks.json",
		"/_next/static/app.js", "/_next/image", "/api/withdraw", "/mcp",
	}
	target := pick(random, pages...)
	for range random.IntN(3) {
		at := random.IntN(len(target))
		slash := strings.LastIndex(target[:at+1], "/")
		switch random.IntN(7) {
		case 0:
			target += pick(random, "/..", "/../..", "/..;", "/%2e%2e/%2e%2e", "%2F..%2F..", `\..`, "..;", ";", "%3F", "%23", "#", "%00") + pick(random, pages...)
		case 1:
			target = target[:slash] + pick(random, "%2F", "%252F", "%5C", `\`, "//", "/;/", "/./", ";x/", "%2Fx/", "/%20", "./") + target[slash+1:]
		case 2:
			target = target[:at] + fmt.Sprintf("%%%02x", target[at]) + target[at+1:]
		case 3:
			target = strings.ToUpper(target)
		case 4:
			target += pick(random, "/", ";x", ";.css", ".", "%20", "?", "?_method=GET", "?/pricing")
		case 5:
			target = pick(random, "/;", "/.", "/", "/assets/..", "/assets;", "/health/..") + target
		default:
			target = strings.Replace(target, "s", "%C5%BF", 1)
		}
		if !strings.HasPrefix(target, "/") {
			target = "/" + target
		}
	}
	if random.IntN(8) == 0 {
		target = pick(random, "http://", "x:http://", "https://", "x://", "//") + host + target
	}
	return target
}

func randomProbe(random *rand.Rand, host, key, access string, member, unfinished *visitor.Visitor) probe {
	p := probe{
		protocol: pick(random, "HTTP/1.1", "HTTP/1.1", "HTTP/1.0", "HTTP/2"), host: host, target: randomTarget(random, host), direct: random.IntN(10) == 0,
		method: pick(random, "GET", "GET", "GET", "POST", "POST", "OPTIONS", "OPTIONS", "HEAD", "DELETE", "get", "TRACE", "PROPFIND", strings.Repeat("M", 33)),
	}
	if random.IntN(6) == 0 {
		p.host = pick(random, strings.ToUpper(host), host+".", host+":443", host+":x", ".", "", "other.example", host+"@other.example")
	}
	add := func(pairs ...string) {
		for pair := range slices.Chunk(pairs, 2) {
			p.header = append(p.header, [2]string(pair))
		}
	}
	if !p.direct {
		add("CF-Connecting-IP", fmt.Sprintf("203.0.%d.%d", random.IntN(256), random.IntN(256)))
	}
	switch random.IntN(10) {
	case 0, 1:
		p.member = true
		add("Cookie", member.Cookie())
	case 2:
		p.member = true
		add("Authorization", "Bearer "+member.JWT)
	case 3:
		add("Cookie", unfinished.Cookie())
	case 5, 6:
		p.byKey = true
		add(pick(random, []string{"Authorization", "Bearer " + key}, []string{"Authorization", basic("git", key)}, []string{"X-Api-Key", key})...)
	case 7:
		p.byGrant = true
		add("Authorization", "Bearer "+access)
	case 4:
		add(pick(random, []string{"Cookie", "queue_session=forged"}, []string{"Authorization", "Bearer " + verifierToken("wrong")})...)
	}
	for range random.IntN(4) {
		add(pick(random,
			[]string{"Origin", "https://" + host, "Access-Control-Request-Method", "GET"},
			[]string{"Origin", "https://other.example", "Access-Control-Request-Method", "POST"},
			[]string{"Connection", "Upgrade, HTTP2-Settings", "Upgrade", "h2c", "HTTP2-Settings", "AAMAAABk"},
			[]string{"Connection", "Upgrade", "Upgrade", "websocket"},
			[]string{"X-Queue-Subject", "forged"}, []string{"X_Queue_Roles", "forged"}, []string{"x.queue.service", "forged"},
			[]string{"X-Queue-Access-Email", "forged", "Cf-Access-Jwt-Assertion", "e30.e30."},
			[]string{"X-Original-URL", "/reports/q1"}, []string{"X-Rewrite-URL", "/admin/y"}, []string{"X-HTTP-Method-Override", "GET"},
			[]string{"Sec-Fetch-Mode", "navigate", "Accept", "text/html"}, []string{"Accept", "text/event-stream"}, []string{"HX-Request", "true"},
		)...)
	}
	return p
}

// send returns once the reply has begun or the connection has ended.
func (p probe) send(t *testing.T, address string) {
	t.Helper()
	conn, err := net.Dial("tcp", address)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	_ = conn.SetDeadline(time.Now().Add(testkit.Patience))
	if p.protocol != "HTTP/2" {
		text := fmt.Sprintf("%s %s %s\r\nHost: %s\r\n", p.method, p.target, p.protocol, p.host)
		for _, field := range p.header {
			text += field[0] + ": " + field[1] + "\r\n"
		}
		_, _ = io.WriteString(conn, text+"\r\n")
		_, _ = bufio.NewReader(conn).ReadString('\n')
		return
	}
	var block bytes.Buffer
	encoder := hpack.NewEncoder(&block)
	for _, field := range append([][2]string{{":method", p.method}, {":scheme", "http"}, {":authority", p.host}, {":path", p.target}}, p.header...) {
		_ = encoder.WriteField(hpack.HeaderField{Name: strings.ToLower(field[0]), Value: field[1]})
	}
	_, _ = io.WriteString(conn, http2.ClientPreface)
	framer := http2.NewFramer(conn, conn)
	_ = framer.WriteSettings()
	_ = framer.WriteHeaders(http2.HeadersFrameParam{StreamID: 1, BlockFragment: block.Bytes(), EndHeaders: true, EndStream: true})
	for {
		frame, err := framer.ReadFrame()
		if err != nil || frame.Header().Type == http2.FrameGoAway || frame.Header().StreamID == 1 {
			return
		}
	}
}

// fault says why the request should not have arrived as it did, or is "".
func (rules policy) fault(p probe, guarded bool, arrived *http.Request) string {
	if guarded && p.direct {
		return "it went around Cloudflare"
	}
	for name, values := range arrived.Header {
		folded, value := strings.NewReplacer("_", "-", ".", "-").Replace(strings.ToLower(name)), strings.Join(values, ",")
		if strings.HasPrefix(folded, "x-queue-") && (!p.member && !p.byKey && !p.byGrant || strings.Contains(value, "forged")) ||
			(p.byKey || p.byGrant) && (folded == "authorization" || folded == "x-api-key") ||
			folded == "cookie" && strings.Contains(value, "queue_session") || folded == "upgrade" && strings.Contains(value, "h2c") {
			return "it carries " + name + ": " + value
		}
	}
	readings := appReadings(arrived)
	for _, kind := range slices.Sorted(maps.Keys(readings)) {
		read := readings[kind]
		public := matchesAny(rules.public, read) && (!rules.readOnly || arrived.Method == http.MethodGet || arrived.Method == http.MethodHead)
		admitted := p.member && rules.members || p.byKey && matchesAny(rules.keyed, read) || p.byGrant && matchesAny(rules.granted, read)
		if !public && (!admitted || matchesAny(rules.reserved, read)) {
			return fmt.Sprintf("read %s, it is for %q", kind, read)
		}
	}
	return ""
}

var (
	recipeSite = regexp.MustCompile(`(?ms)^([a-z.]*example\.com) \{\n(.*?)^\}`)
	recipeGate = regexp.MustCompile(`require_session|customer_token|surface|service_token|cf_access|stripe_signature`)
	// recipeUpstream is a proxy's directive with its matcher, if it has one, and then its addresses.
	recipeUpstream = regexp.MustCompile(`(?m)^([ \t]*(?:upstream|reverse_proxy)(?: [/@*]\S*)?)(?: (?:[^\s{#]|\{\S)\S*)+`)
)

// recipes returns a Caddyfile for each site that the project shows before an app, by
// its page and host. Each has the shipped global options, and listens on loopback.
func recipes(t *testing.T) map[string]string {
	t.Helper()
	shipped := strings.NewReplacer(
		"trusted_proxies cloudflare\n", "trusted_proxies cloudflare {\nranges 127.0.0.1/32\n\t}\n", "protocols h1 h2", "protocols h1 h2c",
		"\tidentity {\n", "\tidentity {\napi_keys\noauth_open_clients\n"+strings.ReplaceAll(notesClient, "}", "\t}"),
		"{$WEBAUTHN_ORIGIN} {\n", "http://localhost:{$PORT} {\nbind 127.0.0.1\n",
	).Replace(projectFile(t, "Caddyfile"))
	global, _, _ := strings.Cut(shipped, "\n}\n")
	all, pages := map[string]string{"Caddyfile localhost": shipped}, manual(t)
	for _, proxy := range []string{"upstream", "reverse_proxy"} {
		pages[proxy] = "```caddyfile\n" + fmt.Sprintf(pathsRecipe, proxy) + "\n```"
	}
	for name, page := range pages {
		for _, text := range examples(page, "caddyfile") {
			if !recipeSite.MatchString(text) && recipeGate.MatchString(text) {
				text = "part.example.com {\n" + strings.ReplaceAll("\t"+text, "\n", "\n\t") + "\n}" // It shows only the inside of a site.
			}
			for _, site := range recipeSite.FindAllStringSubmatch(text, -1) {
				key := name + " " + site[1]
				if !recipeUpstream.MatchString(site[2]) {
					continue
				}
				if all[key] != "" {
					t.Fatalf("%s has two recipes, which need a host each", key)
				}
				body := recipeUpstream.ReplaceAllString(fileSecret.ReplaceAllString(site[2], "{env.FROM_A_FILE}"), "$1 {$$QUEUE_UPSTREAM}")
				all[key] = global + "\n}\nhttp://" + site[1] + ":{$PORT} {\nbind 127.0.0.1\n" + body + "}\n"
			}
		}
	}
	for key := range policies {
		if all[key] == "" {
			t.Errorf("there is a policy for %s, but no recipe", key)
		}
	}
	return all
}

func TestNoRequestGetsPastARecipe(t *testing.T) {
	t.Parallel()
	home := origin.StartStack(t, origin.StackOptions{Identity: "api_keys\n" + notesClient, Site: "identity account oauth\ncustomer_token /mcp oauth"})
	member, unfinished := home.Site.SignUp(t), home.Site.New(t)
	unfinished.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	_, key := newKey(member)
	access := home.Site.App(t, "notes", "", "https://notes.example.org/cb").Grant(member, "resource", home.Site.Origin+"/mcp").Field("access_token")
	pgtest.Exec(t, home.DB, "UPDATE queue_sessions SET fresh_until = now()")
	testkit.Eventually(t, "the session to go stale", func() bool { return member.Get(visitor.Me+"/export").Status == http.StatusForbidden })
	member.Refresh()
	home.Stop()

	for name, caddyfile := range recipes(t) {
		t.Run(name, func(t *testing.T) {
			var mu sync.Mutex
			arrivals := map[string]*http.Request{}
			app := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
				mu.Lock()
				defer mu.Unlock()
				arrivals[r.Header.Get("Probe")] = r
			}))
			defer app.Close()
			env := map[string]string{}
			for _, variable := range envSecret.FindAllStringSubmatch(caddyfile, -1) {
				env[variable[1]] = docsValue(variable[1], nil)
			}
			maps.Copy(env, home.Shared)
			maps.Copy(env, map[string]string{
				"WEBAUTHN_RP_ID": "localhost", "QUEUE_UPSTREAM": app.Listener.Addr().String(), "FLAG_ENFORCE_QUEUE_CF_ORIGIN": "true",
				"QUEUE_SERVICE_TOKEN_REPORTS": verifierToken("reports"),
			})
			o := origin.Start(t, origin.Options{Caddyfile: caddyfile, Env: env})

			_, host, _ := strings.Cut(name, " ")
			random, probes := rand.New(rand.NewPCG(12, 24)), make([]probe, 1500)
			for i := range probes {
				p := randomProbe(random, host, key, access, member, unfinished)
				p.header = append(p.header, [2]string{"Probe", strconv.Itoa(i)}, [2]string{"X-Origin-Secret", env["QUEUE_ORIGIN_SECRET"]})
				p.send(t, strings.TrimPrefix(o.URL, "http://"))
				probes[i] = p
			}
			o.Stop()

			mu.Lock()
			defer mu.Unlock()
			rules, faults, kinds := policies[name], 0, map[string]bool{}
			for i, p := range probes {
				if arrived := arrivals[strconv.Itoa(i)]; arrived != nil {
					kinds[arrived.Header.Get("X-Queue-Credential")] = true
					if fault := rules.fault(p, strings.Contains(caddyfile, "origin_guard"), arrived); fault != "" {
						if faults++; faults <= 5 {
							t.Errorf("%s %s %s with Host %q and %.80q reached the app, but %s", p.method, p.target, p.protocol, p.host, p.header, fault)
						}
					}
				}
			}
			if faults > 0 || rules.members && len(arrivals) == 0 || kinds["api_key"] != (rules.keyed != nil) || kinds["oauth"] != (rules.granted != nil) {
				t.Errorf("%d of %d requests arrived, with the credentials %v, %d of them wrongly", len(arrivals), len(probes), kinds, faults)
			}
		})
	}
}
