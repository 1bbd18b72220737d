// Package ray ties a log line to the request's entry in Cloudflare's logs.
package ray

import (
	"net/http"
	"regexp"

	"go.uber.org/zap"
)

// Header carries Cloudflare's id of a request, to the origin and back to the visitor.
const Header = "Cf-Ray"

// A direct caller can put anything in the header.
var id = regexp.MustCompile(`^[0-9A-Za-z]{8,32}(-[A-Za-z]{3,4})?$`)

// Field is the log field cf_ray, or none if the request has no such id.
func Field(r *http.Request) zap.Field {
	if ray := r.Header.Get(Header); id.MatchString(ray) {
		return zap.String("cf_ray", ray)
	}
	return zap.Skip()
}
