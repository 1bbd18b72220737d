package oauth

import (
	"mime"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/identity/internal/api"
)

// maxParams is the most bytes in a request's query or form.
const maxParams = 8 << 10

// refuse makes one of OAuth's errors. Its description never quotes the request, since
// RFC 6749 allows it few characters and a page may show it.
func refuse(code, description string) *api.Error {
	return api.Fail(http.StatusBadRequest, code, description)
}

// readParams reads the form of a POST, or else the query.
func readParams(c *api.Call) (url.Values, error) {
	if c.Request.Method != http.MethodPost {
		return parseParams(c.Request.URL.RawQuery)
	}
	body, err := c.Body(maxParams)
	if err != nil {
		return nil, err
	}
	if kind, _, _ := mime.ParseMediaType(c.Request.Header.Get("Content-Type")); len(body) > 0 && kind != api.FormType {
		return nil, refuse("invalid_request", "Send the parameters as "+api.FormType+".")
	}
	return parseParams(string(body))
}

// parseParams drops empty values, which count as absent.
func parseParams(encoded string) (url.Values, error) {
	if len(encoded) > maxParams {
		return nil, refuse("invalid_request", "The parameters are over the limit of 8 KiB.")
	}
	params, err := url.ParseQuery(encoded)
	if err != nil {
		return nil, refuse("invalid_request", "The parameters are not properly percent-encoded.")
	}
	for name, values := range params {
		if params[name] = slices.DeleteFunc(values, func(value string) bool { return value == "" }); len(params[name]) == 0 {
			delete(params, name)
		}
	}
	return params, nil
}

// checkSingle refuses a parameter that comes twice. RFC 8707 lets resource do so.
func checkSingle(params url.Values) *api.Error {
	for name, values := range params {
		if len(values) > 1 && name != "resource" {
			return refuse("invalid_request", "A parameter is given more than once.")
		}
	}
	return nil
}

// readSingle is readParams for an endpoint that sends no error by redirect.
func readSingle(c *api.Call) (url.Values, error) {
	params, err := readParams(c)
	if refusal := checkSingle(params); refusal != nil {
		return nil, refusal
	}
	return params, err
}

// withQuery adds to a URI's query, and leaves what it has as it is.
func withQuery(uri string, params url.Values) string {
	switch {
	case len(params) == 0:
		return uri
	case strings.Contains(uri, "?"):
		return uri + "&" + params.Encode()
	}
	return uri + "?" + params.Encode()
}

// redirect sends the browser on with no Referer, which would hold the request's parameters.
func redirect(c *api.Call, location string) error {
	c.Writer.Header().Set("Referrer-Policy", "no-referrer")
	return c.Redirect(location)
}
