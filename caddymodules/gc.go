// Package gc paces the garbage collector in every binary that has our modules.
package caddymodules

func init() { Start() }
