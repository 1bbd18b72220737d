package surface

import (
	"encoding/json"
	"strings"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/caddyconfig"
	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
	"github.com/caddyserver/caddy/v2/caddyconfig/httpcaddyfile"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
	"github.com/queue-origin/queue-origin/internal/siteconfig"
)

func init() { httpcaddyfile.RegisterDirective("surface", expand) }

// pages has the handler that serves each class's own sign-in.
var pages = map[string]json.RawMessage{
	siteconfig.ClassCustomer: json.RawMessage(`{"handler":"identity","bundles":["account","health"]}`),
	siteconfig.ClassOperator: json.RawMessage(`{"handler":"identity","bundles":["admin","health"]}`),
}

// sessionGate is the handler that demands it.
func (h *Handler) sessionGate(enforce *bool) json.RawMessage {
	return caddyconfig.JSON(struct {
		Handler     string `json:"handler"`
		Operator    bool   `json:"operator,omitempty"`
		SharedCache bool   `json:"shared_cache,omitempty"`
		Preflight   string `json:"preflight,omitempty"`
		Enforce     *bool  `json:"enforce,omitempty"`
	}{siteconfig.Session, h.Class == siteconfig.ClassOperator, h.SharedCache, h.Preflight, enforce}, nil)
}

// expand reads:
//
//	surface [matcher] CLASS [prelaunch | transitional | settled] {
//		except            PATH...
//		mfa               BOOL
//		holds_credentials BOOL
//		shared_cache
//		preflight         pass
//		enforce           BOOL
//	}
func expand(h httpcaddyfile.Helper) ([]httpcaddyfile.ConfigValue, error) {
	h.Next()
	matcher, err := h.ExtractMatcherSet()
	if err != nil {
		return nil, err
	}
	var handler Handler
	var enforce *bool
	except, err := handler.unmarshal(h.Dispenser, &enforce)
	if err != nil {
		return nil, err
	}

	// gated puts a handler under the matcher, less the excepted paths.
	gated := func(handler json.RawMessage) caddyhttp.Route {
		route := only(handler)
		if len(except) > 0 {
			paths := []caddy.ModuleMap{{"path": h.JSON(except)}}
			route.MatcherSetsRaw = caddyhttp.RawMatcherSets{{"not": h.JSON(paths)}}
			if matcher != nil {
				route = only(subroute(route))
			}
		}
		if matcher != nil {
			route.MatcherSetsRaw = caddyhttp.RawMatcherSets{matcher}
		}
		return route
	}
	route := gated(caddyconfig.JSONModuleObject(&handler, "handler", "surface", nil))
	if pages, ok := pages[handler.Class]; ok {
		gate := handler.sessionGate(enforce)
		if len(route.MatcherSetsRaw) == 0 {
			route.HandlersRaw = append(route.HandlersRaw, pages, gate)
		} else {
			// The sign-in pages lie outside the matcher, or nobody could reach them.
			route = only(subroute(route, only(pages), gated(gate)))
		}
	}
	return []httpcaddyfile.ConfigValue{{Class: "route", Value: route}}, nil
}

func only(handler json.RawMessage) caddyhttp.Route {
	return caddyhttp.Route{HandlersRaw: []json.RawMessage{handler}}
}

func subroute(routes ...caddyhttp.Route) json.RawMessage {
	return caddyconfig.JSONModuleObject(caddyhttp.Subroute{Routes: routes}, "handler", "subroute", nil)
}

func (h *Handler) unmarshal(d *caddyfile.Dispenser, enforce **bool) (except []string, err error) {
	d.Next()
	if !d.Args(&h.Class) {
		return nil, d.Err("surface needs a class: public, customer, operator, third_party or static")
	}
	for d.NextArg() {
		if !h.setStage(d.Val()) {
			return nil, d.Errf("unknown stage %q: expected prelaunch, transitional or settled", d.Val())
		}
	}
	stage := func(d *caddyfile.Dispenser) error {
		if h.setStage(d.Val()); d.NextArg() {
			return d.Errf("a stage stands alone on its line, but %q follows it", d.Val())
		}
		return nil
	}
	options := directive.Options{
		"except":            directive.List(&except),
		"mfa":               directive.OptionalBool(&h.MFA),
		"holds_credentials": directive.OptionalBool(&h.HoldsCredentials),
		"shared_cache":      directive.Flag(&h.SharedCache),
		"preflight":         directive.Preflight(&h.Preflight),
		"enforce":           directive.OptionalBool(enforce),
		"prelaunch":         stage, "transitional": stage, "settled": stage,
	}
	if err := options.ReadBlock(d); err != nil {
		return nil, err
	}
	for _, path := range except {
		if !strings.HasPrefix(path, "/") && !strings.HasPrefix(path, "*") {
			return nil, d.Errf("except: %q is not a path such as /pricing or /assets/*", path)
		}
	}
	if *enforce != nil && h.Class != siteconfig.ClassCustomer {
		return nil, d.Err("enforce is for a customer surface")
	}
	if err := h.check(); err != nil {
		return nil, d.WrapErr(err)
	}
	return except, nil
}

func (h *Handler) setStage(word string) (known bool) {
	h.Prelaunch = h.Prelaunch || word == "prelaunch"
	h.Transitional = h.Transitional || word == "transitional"
	return word == "prelaunch" || word == "transitional" || word == "settled"
}
