package patch

import (
	"encoding/json"

	"github.com/caddyserver/caddy/v2"
	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
)

// SetsHeaderLimit reports whether the config gives the server a max_header_bytes.
//
// Caddy fills in its default before it provisions any module, so only the config as
// it was written, which is private, tells that default from an operator's choice.
func SetsHeaderLimit(ctx caddy.Context, server *caddyhttp.Server) (bool, error) {
	var written struct {
		Servers map[string]struct {
			MaxHeaderBytes int `json:"max_header_bytes"`
		} `json:"servers"`
	}
	config, err := private[*caddy.Config](&ctx, "cfg")
	if err == nil {
		err = json.Unmarshal((*config).AppsRaw["http"], &written)
	}
	if err != nil {
		return false, unsupported("read the server's options", err)
	}
	return written.Servers[server.Name()].MaxHeaderBytes > 0, nil
}
