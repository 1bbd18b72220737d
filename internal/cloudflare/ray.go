package cloudflare

import (
	"net/http"
	"regexp"

	"go.uber.org/zap"
)

// RayHeader carries Cloudflare's id of a request, to the origin and back to the visitor.
const RayHeader = "Cf-Ray"

// A direct caller can put anything in the header.
var rayID = regexp.MustCompile(`^[0-9A-Za-z]{8,32}(-[A-Za-z]{3,4})?$`)

// RayField is the log field cf_ray, or none if the request has no such id.
func RayField(r *http.Request) zap.Field {
	if ray := r.Header.Get(RayHeader); rayID.MatchString(ray) {
		return zap.String("cf_ray", ray)
	}
	return zap.Skip()
}
