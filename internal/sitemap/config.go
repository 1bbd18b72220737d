package sitemap

import (
	"encoding/json"
	"fmt"
	"maps"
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
	case Guard, Throttle, Access, ServiceToken, Identity, Surface, Session, "invoke":
		type plain Handler
		err := json.Unmarshal(data, (*plain)(h))
		if h.Kind == Identity && len(h.Bundles) == 0 {
			h.Bundles = []string{"account", "health"}
		}
		return err
	case Proxy:
		return h.unmarshalProxy(data)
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
		Rewrite *struct{} `json:"rewrite"`
	}
	if err := json.Unmarshal(data, &proxy); err != nil {
		return err
	}
	// forward_auth adapts to a proxy that lets the request go on after a 2xx.
	if proxy.Rewrite != nil && len(proxy.HandleResponse) > 0 && slices.Equal(proxy.HandleResponse[0].Match.StatusCode, []int{2}) {
		h.Kind = "forward_auth"
	}
	for _, upstream := range proxy.Upstreams {
		h.Upstreams = append(h.Upstreams, upstream.Dial)
	}
	for _, headers := range []map[string][]string{proxy.Headers.Request.Set, proxy.Headers.Request.Add} {
		for name := range headers {
			h.SendsAuthorization = h.SendsAuthorization || strings.EqualFold(name, "Authorization")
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
	walk(s.Routes, func(m matcher) {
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

// walk visits every matcher and handler, at any depth.
func walk(routes []route, onMatcher func(matcher), onHandler func(*Handler)) {
	var visit func([]matcher)
	visit = func(matchers []matcher) {
		for _, m := range matchers {
			onMatcher(m)
			visit(m.not)
		}
	}
	for _, r := range routes {
		visit(r.Match)
		for i := range r.Handle {
			onHandler(&r.Handle[i])
			walk(r.Handle[i].routes, onMatcher, onHandler)
		}
	}
}
