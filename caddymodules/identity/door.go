package identity

import (
	"net/http"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"

	"github.com/queue-origin/queue-origin/caddymodules/internal/request"
	"github.com/queue-origin/queue-origin/identity"
)

// joinFrontDoor keeps our cookies from every app of the config, gated or not, and
// gives every refusal the site's look.
func joinFrontDoor(ctx caddy.Context, service *identity.Service) error {
	return request.InstallIdentity(ctx, service.Refusals(), func(r *http.Request) {
		service.Serve(nil, r, callerOf(r, request.Of(r)), 0) // With no bundles, it only takes the cookies.
	})
}

const callerKey = "queue_origin.caller"

// callerOf returns the request's one Caller, with what the verifiers have proved
// so far.
func callerOf(r *http.Request, v *request.Visit) *identity.Caller {
	caller, ok := caddyhttp.GetVar(r.Context(), callerKey).(*identity.Caller)
	if !ok {
		caller = &identity.Caller{Target: v.Target, Streaming: v.Streaming()}
		caddyhttp.SetVar(r.Context(), callerKey, caller)
	}
	caller.ClientIP, caller.Service, caller.Stripe, caller.AccessEmail = v.ClientIP(r), v.Service, v.Stripe, v.Access.Email
	return caller
}
