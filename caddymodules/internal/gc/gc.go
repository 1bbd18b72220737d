// Package gc paces the garbage collector in every binary that has our modules.
package gc

import "github.com/queue-origin/queue-origin/internal/gcpace"

func init() { gcpace.Start() }
