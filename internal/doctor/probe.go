package doctor

import (
	"context"
	"crypto/tls"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
)

const guardRefusal = "direct_origin_blocked"

// answer is what matters in a reply.
type answer struct {
	status int
	header http.Header
	// code and message are the "error" and "message" of a JSON body.
	code, message string
}

func (a answer) String() string {
	if a.code != "" {
		return fmt.Sprintf("%d %.60q", a.status, a.code)
	}
	return fmt.Sprint(a.status)
}

func (a answer) refusedByGuard() bool {
	return a.status == http.StatusForbidden && a.code == guardRefusal
}

func (a answer) challenged() bool { return a.header.Get("Cf-Mitigated") == "challenge" }

func (a answer) fromAccess() bool {
	location, err := url.Parse(a.header.Get("Location"))
	return err == nil && a.status/100 == 3 && strings.HasPrefix(location.Path, "/cdn-cgi/access/login")
}

func (d *Deployment) dial(ctx context.Context, network, address string) (net.Conn, error) {
	return (&net.Dialer{Resolver: d.Resolver}).DialContext(ctx, network, address)
}

// ask sends a request the way that DNS leads.
func (d *Deployment) ask(ctx context.Context, method string, target *url.URL, header http.Header) (answer, error) {
	return send(ctx, &http.Transport{
		DialContext:     d.dial,
		TLSClientConfig: &tls.Config{RootCAs: d.Roots},
	}, method, target, header)
}

// send follows no redirect and uses no proxy: either would hide who answered.
func send(ctx context.Context, transport *http.Transport, method string, target *url.URL, header http.Header) (answer, error) {
	transport.DisableKeepAlives = true
	req, err := http.NewRequestWithContext(ctx, method, target.String(), nil)
	if err != nil {
		return answer{}, err
	}
	if header != nil {
		req.Header = header.Clone()
	}
	req.Header.Set("User-Agent", "queue-origin-doctor")
	resp, err := transport.RoundTrip(req)
	if err != nil {
		return answer{}, err
	}
	defer func() { _ = resp.Body.Close() }()

	var body struct {
		Error   string `json:"error"`
		Message string `json:"message"`
	}
	if resp.StatusCode >= http.StatusBadRequest {
		_ = json.NewDecoder(io.LimitReader(resp.Body, 64<<10)).Decode(&body) // Pages are answers too.
	}
	return answer{status: resp.StatusCode, header: resp.Header, code: body.Error, message: body.Message}, nil
}

func (d *Deployment) sitePath(path string) *url.URL {
	return &url.URL{Scheme: d.Site.Scheme, Host: d.Site.Host, Path: path}
}
