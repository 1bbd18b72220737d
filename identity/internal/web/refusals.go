package web

import (
	"bytes"
	"encoding/base64"
	"html/template"
	"path"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/identity/internal/config"
	"github.com/queue-origin/queue-origin/internal/reply"
)

// largestInlineLogo keeps a refusal's page small, since anyone can ask for it in a flood.
const largestInlineLogo = 32 << 10

// refusalSite gives the pages of refusals the look of all the others.
func (site *Site) refusalSite(cfg *config.Config) (*reply.Site, error) {
	files := site.assets.files
	headers, footers := map[string]template.HTML{}, map[string]template.HTML{}
	for l, pages := range site.pages {
		v, parts := site.templateData(Page{Data: struct{}{}}, l), map[string]string{}
		for _, name := range []string{"icons.html", "header.html", "footer.html"} {
			var part strings.Builder
			if err := pages[loginPage.Template].ExecuteTemplate(&part, name, v); err != nil {
				return nil, err
			}
			parts[name] = part.String()
		}
		header := parts["icons.html"] + parts["header.html"]
		if logo := files[site.assets.logo]; len(logo) <= largestInlineLogo {
			header = strings.ReplaceAll(header, v.Logo, "data:"+mediaTypes[path.Ext(v.Logo)]+";base64,"+base64.StdEncoding.EncodeToString(logo))
		}
		headers[l.Tag()], footers[l.Tag()] = template.HTML(header), template.HTML(parts["footer.html"]) //nolint:gosec // A template wrote them.
	}
	style := bytes.Join([][]byte{files["kit/base.css"], files["kit/components.css"], files[themeFolder+"accent.css"], files[themeFolder+customCSS]}, []byte("\n"))

	framers := slices.Concat(cfg.WebOrigins(), cfg.OperatorOrigins)
	if cfg.CookieDomain != "" {
		framers = append(framers, "https://"+cfg.CookieDomain, "https://*."+cfg.CookieDomain)
	}
	//nolint:gosec // All of it is ours or the operator's.
	look := reply.Look{Name: site.name, Style: template.CSS(style), Languages: site.languages, Headers: headers, Footers: footers}
	return reply.NewSite(look, cfg.Origins, framers), nil
}
