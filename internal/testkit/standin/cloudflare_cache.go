package standin

import (
	"bytes"
	"cmp"
	"io"
	"net/http"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

// A CacheSetting is what a zone's cache rule says of a request.
type CacheSetting int

const (
	// CacheByExtension is the default: only the listed extensions are cached.
	CacheByExtension CacheSetting = iota
	// CacheEverything is "Eligible for cache". The origin's headers still count.
	CacheEverything
	// CacheIgnoringOrigin is that, with "Ignore cache-control header and use this TTL".
	CacheIgnoringOrigin
)

const edgeCacheControl = "Cloudflare-CDN-Cache-Control"

var cachedExtensions = strings.Fields(`7z apk avi avif bin bmp bz2 class css csv dmg doc docx ejs eot eps exe flac gif gz ico
	iso jar jpeg jpg js mid midi mkv mp3 mp4 ogg otf pdf pict pls png ppt pptx ps rar svg svgz swf tar tif tiff ttf webm webp
	woff woff2 xls xlsx zip zst`)

// defaultLifetimes hold when the origin names none.
var defaultLifetimes = map[int]time.Duration{
	200: 120 * time.Minute, 206: 120 * time.Minute, 301: 120 * time.Minute,
	302: 20 * time.Minute, 303: 20 * time.Minute,
	404: 3 * time.Minute, 410: 3 * time.Minute,
}

// cache is keyed by URL alone. Like Cloudflare's, it heeds neither the request's
// cookies nor the reply's Vary.
type cache struct {
	origin http.RoundTripper
	rule   func(*http.Request) CacheSetting

	mu      sync.Mutex
	entries map[string]entry
}

type entry struct {
	status int
	header http.Header
	body   []byte
	until  time.Time
}

func (c *cache) RoundTrip(r *http.Request) (*http.Response, error) {
	resp, status, err := c.fetch(r)
	if err != nil {
		return nil, err
	}
	resp.Header.Del(edgeCacheControl)
	resp.Header.Set("CF-Cache-Status", status)
	return resp, nil
}

func (c *cache) fetch(r *http.Request) (resp *http.Response, cacheStatus string, err error) {
	setting := CacheByExtension
	if c.rule != nil {
		setting = c.rule(r)
	}
	extension := strings.ToLower(strings.TrimPrefix(path.Ext(r.URL.Path), "."))
	if r.Method != http.MethodGet && r.Method != http.MethodHead || r.Header.Get("Upgrade") != "" ||
		setting == CacheByExtension && !slices.Contains(cachedExtensions, extension) {
		resp, err = c.origin.RoundTrip(r)
		return resp, "DYNAMIC", err
	}

	key := r.URL.String()
	c.mu.Lock()
	kept := c.entries[key]
	c.mu.Unlock()
	if time.Now().Before(kept.until) {
		return kept.response(r), "HIT", nil
	}

	// A HEAD fills the cache too, so the origin is asked for the body.
	get := r.Clone(r.Context())
	get.Method = http.MethodGet
	if resp, err = c.origin.RoundTrip(get); err != nil {
		return nil, "", err
	}
	keep := lifetime(r, resp)
	if setting == CacheIgnoringOrigin {
		keep = time.Hour
		resp.Header.Del("Set-Cookie")
	}
	if keep <= 0 {
		return resp, "BYPASS", nil
	}
	defer resp.Body.Close()
	kept = entry{status: resp.StatusCode, header: resp.Header, until: time.Now().Add(keep)}
	if kept.body, err = io.ReadAll(resp.Body); err != nil {
		return nil, "", err
	}
	c.mu.Lock()
	c.entries[key] = kept
	c.mu.Unlock()
	return kept.response(r), "MISS", nil
}

func (e entry) response(r *http.Request) *http.Response {
	return &http.Response{
		StatusCode: e.status, Header: e.header.Clone(), Request: r,
		Body: io.NopCloser(bytes.NewReader(e.body)), ContentLength: int64(len(e.body)),
	}
}

// lifetime is how long Cloudflare keeps the reply to a request that it may cache.
func lifetime(r *http.Request, resp *http.Response) time.Duration {
	if resp.Header.Get("Set-Cookie") != "" || resp.StatusCode == http.StatusNotModified {
		return 0
	}
	// The first of these that is present decides, and the others are not read.
	all := func(name string) string { return strings.Join(resp.Header.Values(name), ",") }
	directives := map[string]string{}
	for directive := range strings.SplitSeq(cmp.Or(all(edgeCacheControl), all("CDN-Cache-Control"), all("Cache-Control")), ",") {
		name, value, _ := strings.Cut(strings.ToLower(strings.TrimSpace(directive)), "=")
		directives[name] = value
	}
	says := func(names ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool { _, said := directives[name]; return said })
	}
	switch {
	case says("no-store", "private", "no-cache"):
		return 0
	case r.Header.Get("Authorization") != "" && !says("public", "s-maxage", "must-revalidate"):
		return 0
	case says("s-maxage", "max-age"):
		seconds, _ := strconv.Atoi(cmp.Or(directives["s-maxage"], directives["max-age"]))
		return time.Duration(seconds) * time.Second
	case resp.Header.Get("Expires") != "":
		expires, _ := http.ParseTime(resp.Header.Get("Expires")) // A bad date is in the past.
		return time.Until(expires)
	}
	return defaultLifetimes[resp.StatusCode]
}
