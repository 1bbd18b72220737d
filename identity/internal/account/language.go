package account

import (
	"cmp"
	"strings"

	"github.com/queue-origin/queue-origin/identity/internal/api"
)

// firstLanguage is the tag that a new account keeps. It is empty if the site has no
// language that the person asked for.
func firstLanguage(c *api.Call, asked string) string {
	if l := cmp.Or(c.Languages.Find(asked), c.Languages.Preferred(c.Request, "")); l != nil {
		return l.Tag()
	}
	return ""
}

// checkLanguage returns the tag of the language that a customer chose, or "" if they chose none.
func checkLanguage(c *api.Call, chosen string) (string, error) {
	if strings.TrimSpace(chosen) == "" {
		return "", nil
	}
	if l := c.Languages.Find(chosen); l != nil {
		return l.Tag(), nil
	}
	var tags []string
	for _, l := range c.Languages.All() {
		tags = append(tags, l.Tag())
	}
	return "", api.Invalid("language", "must be one of "+strings.Join(tags, ", ")+", or empty to follow the browser.")
}
