package web

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io/fs"
	"maps"
	"net/http"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/internal/language"
)

const (
	customerAssets = "/auth/assets/"
	adminAssets    = "/auth/admin/assets/"
	// themeFolder holds the assets that come from the configuration.
	themeFolder = "theme/"
)

// The system's table of types is not asked: it differs between machines.
var mediaTypes = map[string]string{
	".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8", ".svg": "image/svg+xml",
	".png": "image/png", ".jpg": "image/jpeg", ".gif": "image/gif", ".webp": "image/webp", ".ico": "image/x-icon",
}

// assets are the files that pages load. One hash of them all is in every URL, so
// that modules can import each other by relative path and still be cached for good.
type assets struct {
	files   map[string][]byte
	version string
	logo    string
}

func newAssets(look config.Pages, css string, languages *language.Catalogue) (*assets, error) {
	accent, err := parseColor(look.Color)
	if err != nil {
		return nil, fmt.Errorf("color: %w", err)
	}
	logo, extension, err := readLogo(look.Logo, accent)
	if err != nil {
		return nil, fmt.Errorf("logo: %w", err)
	}
	a := &assets{logo: themeFolder + "logo" + extension}
	a.files = map[string][]byte{a.logo: logo, themeFolder + "accent.css": accentCSS(accent)}
	if css != "" {
		a.files[themeFolder+customCSS] = []byte(css)
	}
	for _, l := range languages.All() {
		for _, admin := range []bool{false, true} {
			a.files[messagesFile(l, admin)] = messagesModule(l, admin)
		}
	}
	names, err := fs.Glob(builtIn, "assets/*/*")
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		if _, served := mediaTypes[path.Ext(name)]; !served {
			continue
		}
		if a.files[strings.TrimPrefix(name, "assets/")], err = builtIn.ReadFile(name); err != nil {
			return nil, err
		}
	}
	hash := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(a.files)) {
		_, _ = fmt.Fprintf(hash, "%s %d\n%s", name, len(a.files[name]), a.files[name])
	}
	a.version = hex.EncodeToString(hash.Sum(nil)[:8])
	return a, nil
}

func (a *assets) mount(r *api.Router) {
	const file = "{version}/{folder}/{file}"
	r.Raw(api.Route{Bundle: api.Account, Method: http.MethodGet, Path: customerAssets + file, Access: api.Anyone, Offline: true,
		Summary: "A style, script or image of the customers' pages", Produces: "*/*"}, func(c *api.Call) error {
		if c.PathValue("folder") == "admin" {
			return api.ErrNotFound
		}
		return a.serve(c)
	})
	r.Raw(api.Route{Bundle: api.Admin, Method: http.MethodGet, Path: adminAssets + file, Access: api.AccessPerson, Offline: true,
		Summary: "A style, script or image of the operators' pages", Produces: "*/*"}, a.serve)
}

func (a *assets) serve(c *api.Call) error {
	name := c.PathValue("folder") + "/" + c.PathValue("file")
	content, ok := a.files[name]
	if !ok {
		return api.ErrNotFound
	}
	h := c.Writer.Header()
	// During a rollout, a page from one node loads its assets from another. It gets
	// this node's, which nobody may keep under the other's hash.
	if c.PathValue("version") == a.version {
		h.Set("Cache-Control", "max-age=31536000, immutable")
	}
	h.Set("Content-Type", mediaTypes[path.Ext(name)])
	// An SVG logo that is opened by itself must run nothing on our origin.
	h.Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox")
	http.ServeContent(c.Writer, c.Request, "", time.Time{}, bytes.NewReader(content))
	return nil
}
