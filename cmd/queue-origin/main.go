// Command queue-origin is Caddy with its standard modules and Queue Origin's.
package main

import (
	_ "time/tzdata" // log time zones in images that have no zoneinfo

	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	_ "github.com/caddyserver/caddy/v2/modules/standard"

	_ "github.com/queue-origin/queue-origin/caddymodules"
)

func main() {
	caddycmd.Main()
}
