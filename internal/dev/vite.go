package dev

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"time"
)

// vitePaths are where Vite's development server keeps a page's code. A public page cannot work
// without them, and a built app has none of them, so --public need not list them.
var vitePaths = []string{"/@vite/", "/@id/", "/@fs/", "/@react-refresh", "/node_modules/", "/src/"}

// forVite reports whether Vite would answer the request, if the app runs it.
func forVite(r *http.Request) bool {
	return slices.ContainsFunc(vitePaths, func(path string) bool { return strings.HasPrefix(r.URL.EscapedPath(), path) })
}

// runsVite asks the app for Vite's client, so that another app's /src/ stays private. The app may
// start after dev does, so only a yes is remembered.
func (a *ownApp) runsVite(ctx context.Context) bool {
	if a.isVite.Load() {
		return true
	}
	ctx, cancel := context.WithTimeout(ctx, 30*time.Second)
	defer cancel()
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, a.url+"/@vite/client", nil)
	if err != nil {
		return false
	}
	req.Close = true
	resp, err := http.DefaultTransport.RoundTrip(req)
	if err != nil {
		return false
	}
	defer resp.Body.Close()
	client, _ := io.ReadAll(io.LimitReader(resp.Body, 4<<20))
	if !strings.Contains(resp.Header.Get("Content-Type"), "javascript") || !bytes.Contains(client, []byte("vite-hmr")) {
		return false
	}
	if !a.isVite.Swap(true) {
		fmt.Fprintf(a.out, "\nYour app runs Vite, so these paths need no sign-in here:\n%s\nIn production, make the built files public, as with --public '/assets/*'\n",
			strings.Join(vitePaths, " "))
	}
	return true
}
