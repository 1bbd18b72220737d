// Package patch holds every reach into Caddy's private parts. Each is here because Caddy
// has no public way to do the job, and says what happens if Caddy changes. One that keeps
// a request or a secret safe checks what it finds, and refuses the config with the cause.
package patch

import (
	"fmt"
	"reflect"
	"unsafe"
)

// private points at the field of *owner that has this name and exactly type T.
func private[T any](owner any, name string) (*T, error) {
	if v := reflect.ValueOf(owner); v.Kind() == reflect.Pointer && v.Elem().Kind() == reflect.Struct {
		if f, ok := v.Elem().Type().FieldByName(name); ok && len(f.Index) == 1 && f.Type == reflect.TypeFor[T]() {
			return (*T)(unsafe.Add(v.UnsafePointer(), f.Offset)), nil //nolint:gosec // The type was just checked.
		}
	}
	return nil, fmt.Errorf("%T has no field %s of type %s", owner, name, reflect.TypeFor[T]())
}

// unsupported tells the person who built the binary what failed and what to do.
func unsupported(job string, cause error) error {
	return fmt.Errorf("cannot %s with this version of Caddy; build with the one in Queue Origin's go.mod: %w", job, cause)
}
