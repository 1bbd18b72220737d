package session

import (
	"context"
	"errors"
	"testing"
)

func TestALazyContextEndsAsAnOrdinaryOneDoes(t *testing.T) {
	type key struct{}
	for _, byParent := range []bool{false, true} {
		for _, waitsFirst := range []bool{false, true} {
			parent, cancel := context.WithCancel(context.WithValue(t.Context(), key{}, "value"))
			lazy, ended := &lazyContext{Context: parent}, make(chan struct{})
			wait := func() { context.AfterFunc(lazy, func() { close(ended) }) }
			if waitsFirst {
				wait()
			}
			if lazy.Err() != nil || lazy.Value(key{}) != "value" || lazy.made.Load() != waitsFirst {
				t.Errorf("before its end: %v, %v, made is %v", lazy.Err(), lazy.Value(key{}), lazy.made.Load())
			}
			if byParent {
				cancel()
			} else {
				lazy.end()
			}
			if !errors.Is(context.Cause(lazy), context.Canceled) || (parent.Err() != nil) != byParent {
				t.Errorf("after its end: %v, and its parent %v", lazy.Err(), parent.Err())
			}
			if !waitsFirst {
				wait()
			}
			<-ended
			cancel()
		}
	}
}
