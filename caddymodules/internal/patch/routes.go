package patch

import (
	"encoding/json"
	"errors"
	"net/http"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
)

func init() { caddy.RegisterModule(new(routesCompiled)) }

// waitingRoute names the route by which we learn that a server's routes are compiled.
const waitingRoute = "queue_origin.front_door"

// WrapRoutes puts one middleware around all of a server's routes, and another around
// its error routes. Call it while the config is being provisioned.
//
// Caddy lets a plugin into a route, but not before them all, and compiles both lists
// into private fields. If it has yet to, the work waits in a named route, since Caddy
// provisions those last.
func WrapRoutes(server *caddyhttp.Server, routes, errorRoutes caddyhttp.Middleware) error {
	primary, primaryErr := private[caddyhttp.Handler](server, "primaryHandlerChain")
	onError, onErrorErr := private[caddyhttp.Handler](server, "errorHandlerChain")
	if err := errors.Join(primaryErr, onErrorErr); err != nil {
		return unsupported("check requests before their routes", err)
	}
	wrap := func() (done bool) {
		if *primary == nil || server.Errors != nil && *onError == nil {
			return false
		}
		*primary = routes(*primary)
		if server.Errors != nil {
			*onError = errorRoutes(*onError)
		}
		return true
	}
	if !wrap() {
		if server.NamedRoutes == nil {
			server.NamedRoutes = map[string]*caddyhttp.Route{}
		}
		server.NamedRoutes[waitingRoute] = &caddyhttp.Route{
			Handlers:    []caddyhttp.MiddlewareHandler{&routesCompiled{wrap: wrap}},
			HandlersRaw: []json.RawMessage{json.RawMessage(`{"handler":"queue_origin_front_door"}`)},
		}
	}
	return nil
}

// routesCompiled is the handler of the waiting route. It is not for use in a config.
type routesCompiled struct {
	wrap func() (done bool)
}

func (*routesCompiled) CaddyModule() caddy.ModuleInfo {
	return caddy.ModuleInfo{ID: "http.handlers.queue_origin_front_door", New: func() caddy.Module { return new(routesCompiled) }}
}

func (*routesCompiled) Provision(ctx caddy.Context) error {
	if server, ok := ctx.Value(caddyhttp.ServerCtxKey).(*caddyhttp.Server); ok && server.NamedRoutes[waitingRoute] != nil {
		waiting, _ := server.NamedRoutes[waitingRoute].Handlers[0].(*routesCompiled)
		delete(server.NamedRoutes, waitingRoute)
		if waiting != nil && waiting.wrap() {
			return nil
		}
	}
	return unsupported("check requests before their routes", errors.New("named routes are no longer provisioned last"))
}

func (*routesCompiled) ServeHTTP(w http.ResponseWriter, r *http.Request, next caddyhttp.Handler) error {
	return next.ServeHTTP(w, r)
}
