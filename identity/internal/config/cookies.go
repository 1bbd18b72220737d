package config

import (
	"fmt"
	"net/http"
	"strings"
)

// maxClearCookies bounds the reply's headers, since each is expired for several domains.
const maxClearCookies = 20

func (c *Config) normalizeClearCookies() error {
	if c.ClearCookies = splitList(c.ClearCookies); len(c.ClearCookies) > maxClearCookies {
		return fmt.Errorf("clear_cookies: %d names are too many; the most is %d", len(c.ClearCookies), maxClearCookies)
	}
	for _, name := range c.ClearCookies {
		switch {
		case (&http.Cookie{Name: name}).Valid() != nil || strings.Contains(name, "*"): //nolint:gosec // it is never sent
			return fmt.Errorf("clear_cookies: %q is not a cookie's name; write each in full, such as sessionid", name)
		case strings.HasSuffix(name, "queue_session") || strings.HasSuffix(name, "queue_operator"):
			return fmt.Errorf("clear_cookies: %s is Queue Origin's own; list only your app's cookies", name)
		}
	}
	return nil
}
