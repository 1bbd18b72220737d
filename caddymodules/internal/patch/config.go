package patch

import (
	"encoding/json"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
)

// ConfigOf returns the config that is being provisioned.
//
// Caddy shows a module only its own JSON, but the warnings need every route, and
// redaction needs every log. An app's JSON is there until that app has been provisioned.
func ConfigOf(ctx caddy.Context) (*caddy.Config, error) {
	config, err := private[*caddy.Config](&ctx, "cfg")
	if err != nil {
		return nil, unsupported("read the whole config", err)
	}
	return *config, nil
}

// SetsHeaderLimit reports whether the config gives the server a max_header_bytes.
//
// Caddy fills in its default before it provisions any module, so only the config as
// it was written tells that default from an operator's choice.
func SetsHeaderLimit(ctx caddy.Context, server *caddyhttp.Server) (bool, error) {
	config, err := ConfigOf(ctx)
	if err != nil {
		return false, err
	}
	var written struct {
		Servers map[string]struct {
			MaxHeaderBytes int `json:"max_header_bytes"`
		} `json:"servers"`
	}
	if err := json.Unmarshal(config.AppsRaw["http"], &written); err != nil {
		return false, unsupported("read the server's options", err)
	}
	return written.Servers[server.Name()].MaxHeaderBytes > 0, nil
}
