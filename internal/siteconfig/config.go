package siteconfig

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
)

// mostNesting stops named routes that invoke each other from multiplying without end.
const mostNesting = 16

type server struct {
	Listen         []string         `json:"listen"`
	Routes         []route          `json:"routes"`
	NamedRoutes    map[string]route `json:"named_routes"`
	TrustedProxies struct {
		Source string `json:"source"`
	} `json:"trusted_proxies"`
}

type route struct {
	Match    []matcher `json:"match"` // any of
	Handle   []Handler `json:"handle"`
	Group    string    `json:"group"`
	Terminal bool      `json:"terminal"`
}

// UnmarshalJSON reads only the kinds that it knows, since a plugin may give a
// field of the same name another type.
func (h *Handler) UnmarshalJSON(data []byte) error {
	var head struct {
		Kind string `json:"handler"`
	}
	if err := json.Unmarshal(data, &head); err != nil {
		return err
	}
	h.Kind = head.Kind
	switch h.Kind {
	case Guard, Throttle, Access, ServiceToken, Stripe, Identity, Surface, Session, CustomerToken, "invoke":
		return h.unmarshalOurs(data)
	case Proxy, "upstream":
		h.Kind, h.IsUpstream = Proxy, h.Kind != Proxy
		return h.unmarshalProxy(data)
	case Respond:
		var reply struct {
			Headers http.Header `json:"headers"`
		}
		err := json.Unmarshal(data, &reply)
		h.Redirects = reply.Headers.Get("Location") != ""
		return err
	case "subroute", "rewrite":
		var body struct {
			Routes      []route `json:"routes"`
			URI         string  `json:"uri"`
			StripPrefix string  `json:"strip_path_prefix"`
		}
		err := json.Unmarshal(data, &body)
		h.routes, h.stripPrefix = body.Routes, body.StripPrefix
		h.newPath, _, _ = strings.Cut(body.URI, "?")
		return err
	}
	return nil
}

func (h *Handler) unmarshalOurs(data []byte) error {
	type plain Handler
	fields := struct {
		*plain
		SecretValues []string `json:"secret_values"`
		Secrets      []string `json:"secrets"`
		Redis        string   `json:"redis"`
		Tokens       []struct {
			Value string `json:"value"`
		} `json:"tokens"`
	}{plain: (*plain)(h)}
	if err := json.Unmarshal(data, &fields); err != nil {
		return err
	}
	h.secrets = slices.Concat(fields.SecretValues, fields.Secrets, []string{fields.Redis})
	for _, token := range fields.Tokens {
		h.secrets = append(h.secrets, token.Value)
	}
	if h.Kind == Identity && len(h.Bundles) == 0 {
		h.Bundles = []string{"account", "health"}
	}
	h.Operator = h.Operator || h.Permission != ""
	return nil
}

func (h *Handler) unmarshalProxy(data []byte) error {
	var proxy struct {
		Upstreams []struct {
			Dial string `json:"dial"`
		} `json:"upstreams"`
		Headers struct {
			Request struct{ Set, Add map[string][]string } `json:"request"`
		} `json:"headers"`
		HandleResponse []struct {
			Match struct {
				StatusCode []int `json:"status_code"`
			} `json:"match"`
		} `json:"handle_response"`
		Rewrite   *struct{} `json:"rewrite"`
		Transport struct {
			Protocol string `json:"protocol"`
		} `json:"transport"`
	}
	if err := json.Unmarshal(data, &proxy); err != nil {
		return err
	}
	// forward_auth adapts to a proxy that lets the request go on after a 2xx.
	if proxy.Rewrite != nil && len(proxy.HandleResponse) > 0 && slices.Equal(proxy.HandleResponse[0].Match.StatusCode, []int{2}) {
		h.Kind = ForwardAuth
	}
	h.FastCGI = proxy.Transport.Protocol == "fastcgi"
	for _, upstream := range proxy.Upstreams {
		h.Upstreams = append(h.Upstreams, upstream.Dial)
	}
	for _, headers := range []map[string][]string{proxy.Headers.Request.Set, proxy.Headers.Request.Add} {
		for name, values := range headers {
			if strings.EqualFold(name, "Authorization") {
				h.SendsAuthorization, h.secrets = true, append(h.secrets, values...)
			}
		}
	}
	return nil
}

// inlineInvokes turns each invoke into a subroute that holds the named route.
func (s *server) inlineInvokes(routes []route, within []string) error {
	for _, r := range routes {
		for i := range r.Handle {
			h, inner := &r.Handle[i], within
			if h.Kind == "invoke" {
				named, ok := s.NamedRoutes[h.Name]
				if !ok || slices.Contains(within, h.Name) || len(within) == mostNesting {
					return fmt.Errorf("the named route %q is missing, invokes itself or lies over %d deep", h.Name, mostNesting)
				}
				h.routes, inner = []route{named}, append(slices.Clone(within), h.Name)
			}
			if err := s.inlineInvokes(h.routes, inner); err != nil {
				return err
			}
		}
	}
	return nil
}

// hosts lists every host that a matcher names, and "" if some route takes any.
func (s *server) hosts() []string {
	found := map[string]bool{}
	walk(s.Routes, func(route) bool { return true }, func(m matcher) {
		for _, host := range m.hosts {
			found[strings.ToLower(host)] = true
		}
	}, func(*Handler) {})
	for _, r := range s.Routes {
		if len(r.Match) == 0 || slices.ContainsFunc(r.Match, func(m matcher) bool { return len(m.hosts) == 0 }) {
			found[""] = true
		}
	}
	return slices.Sorted(maps.Keys(found))
}

// index returns a way to find the routes that may take a host, so that a server
// with thousands of sites is not read once for each.
func (s *server) index() func(host string) []route {
	named := map[string][]int{}
	var others []int
	for i, r := range s.Routes {
		if len(r.Match) == 0 || slices.ContainsFunc(r.Match, func(m matcher) bool {
			return len(m.hosts) == 0 || strings.Contains(strings.Join(m.hosts, ""), "*")
		}) {
			others = append(others, i)
			continue
		}
		for _, m := range r.Match {
			for _, host := range m.hosts {
				named[strings.ToLower(host)] = append(named[strings.ToLower(host)], i)
			}
		}
	}
	return func(host string) (routes []route) {
		for _, i := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(named[host], others)))) {
			if r := s.Routes[i]; r.takesHost(host) {
				routes = append(routes, r)
			}
		}
		return routes
	}
}

func (r route) takesHost(host string) bool {
	for i := range r.Match {
		if r.Match[i].takesHost(host) {
			return true
		}
	}
	return len(r.Match) == 0
}

// walk leaves out the routes of other hosts, such as those that share a wildcard's block.
func (s *Site) walk(onMatcher func(matcher), onHandler func(*Handler)) {
	walk(s.routes, func(r route) bool { return r.takesHost(s.Host) }, onMatcher, onHandler)
}

// walk visits every matcher and handler of the wanted routes, at any depth.
func walk(routes []route, wanted func(route) bool, onMatcher func(matcher), onHandler func(*Handler)) {
	var visit func([]matcher)
	visit = func(matchers []matcher) {
		for _, m := range matchers {
			onMatcher(m)
			visit(m.not)
		}
	}
	for _, r := range routes {
		if !wanted(r) {
			continue
		}
		visit(r.Match)
		for i := range r.Handle {
			onHandler(&r.Handle[i])
			walk(r.Handle[i].routes, wanted, onMatcher, onHandler)
		}
	}
}
