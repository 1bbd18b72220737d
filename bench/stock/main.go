// Command stock is Caddy as its project ships it, at the version that Queue
// Origin is built on. It is the benchmark's baseline.
package main

import (
	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	_ "github.com/caddyserver/caddy/v2/modules/standard"
)

func main() { caddycmd.Main() }
