package patch

import "github.com/caddyserver/caddy/v2"

// ConfigOf returns the config that is being provisioned.
//
// Caddy shows a module only its own JSON, and the warnings need every route. An
// app's JSON is there until that app has been provisioned.
func ConfigOf(ctx caddy.Context) (*caddy.Config, error) {
	config, err := private[*caddy.Config](&ctx, "cfg")
	if err != nil {
		return nil, unsupported("read the whole config", err)
	}
	return *config, nil
}
