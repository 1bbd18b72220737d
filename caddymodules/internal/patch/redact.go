package patch

import (
	"encoding/base64"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/caddyserver/caddy/v2/modules/caddyhttp"
	"go.uber.org/zap/zapcore"
)

// secretHeaders only grows: during a reload, the old config still needs its names.
var secretHeaders struct {
	sync.RWMutex
	variables []string
}

func init() {
	addSecretHeaders([]string{
		"X-Queue-Service-Token", "X-Queue-Assertion", "X-Api-Key", "Stripe-Signature",
		"Cf-Access-Jwt-Assertion", "Cf-Access-Token", "Cf-Access-Client-Secret",
		// No secret, but reverse_proxy logs it when a reply breaks off, and no erasure reaches a log.
		"X-Queue-Email",
	})
}

func addSecretHeaders(names []string) {
	secretHeaders.Lock()
	defer secretHeaders.Unlock()
	for _, name := range names {
		if variable := asVariable(name); !slices.Contains(secretHeaders.variables, variable) {
			secretHeaders.variables = append(secretHeaders.variables, variable)
		}
	}
}

// asVariable spells a header's name as CGI does, which also makes all its spellings one.
func asVariable(header string) string {
	return "HTTP_" + strings.ToUpper(strings.ReplaceAll(strings.ReplaceAll(header, "-", "_"), ".", "_"))
}

// isSecret also knows the customer's address under whatever name a config copied it to.
func isSecret(variable, value, address string) bool {
	secretHeaders.RLock()
	defer secretHeaders.RUnlock()
	return address != "" && value == address || slices.Contains(secretHeaders.variables, variable)
}

// mayHoldKey finds a customer's API key or access token, which log_credentials must not reveal.
func mayHoldKey(authorization string) bool {
	_, encoded, _ := strings.Cut(authorization, " ")
	basic, _ := base64.StdEncoding.DecodeString(strings.TrimSpace(encoded)) // as much as can be read
	text := authorization + string(basic)
	return strings.Contains(text, "qk_") || strings.Contains(text, "qo_")
}

// oauthSecret finds a user code, an ID token or an authorization code in a URL, also inside a return_to,
// where it is percent-encoded once or more. A code must have the form of ours, as apps use that name too.
var oauthSecret = regexp.MustCompile(`((?:user_code|id_token_hint)(?:=|%(?:25)*3D))(?:[\w.+-]|%(?:25)*2[0B])+|(code(?:=|%(?:25)*3D))[A-Z2-7]{52}`)

func redactURL(url string) string {
	if !strings.Contains(url, "code") && !strings.Contains(url, "id_token_hint") {
		return url // much quicker than the pattern
	}
	return oauthSecret.ReplaceAllString(url, "${1}${2}REDACTED")
}

func redactHeader(h http.Header) http.Header {
	address := h.Get("X-Queue-Email")
	h = maps.Clone(h)
	for name, values := range h {
		if len(values) > 0 && isSecret(asVariable(name), values[0], address) || name == "Authorization" && slices.ContainsFunc(values, mayHoldKey) {
			h[name] = []string{"REDACTED"}
		} else if len(values) == 1 && (name == "Location" || name == "Referer") {
			h[name] = []string{redactURL(values[0])}
		}
	}
	return h
}

// redactedVariables is the environment that the FastCGI transport logs, less the secrets.
type redactedVariables struct{ zapcore.ObjectMarshaler }

func (v redactedVariables) MarshalLogObject(out zapcore.ObjectEncoder) error {
	all := zapcore.NewMapObjectEncoder()
	err := v.ObjectMarshaler.MarshalLogObject(all)
	address, _ := all.Fields["HTTP_X_QUEUE_EMAIL"].(string)
	for name, field := range all.Fields {
		value, _ := field.(string)
		if isSecret(name, value, address) {
			value = "REDACTED"
		}
		out.AddString(name, redactURL(value))
	}
	return err
}

func holdsHeaders(f zapcore.Field) bool {
	switch f.Interface.(type) {
	case caddyhttp.LoggableHTTPRequest, caddyhttp.LoggableHTTPHeader:
		return true
	}
	return f.Key == "env" && f.Type == zapcore.ObjectMarshalerType
}

func redactFields(fields []zapcore.Field) []zapcore.Field {
	if !slices.ContainsFunc(fields, holdsHeaders) {
		return fields
	}
	fields = slices.Clone(fields)
	for i, f := range fields {
		switch v := f.Interface.(type) {
		case caddyhttp.LoggableHTTPRequest:
			request := *v.Request
			request.Header, request.RequestURI = redactHeader(request.Header), redactURL(request.RequestURI)
			v.Request = &request
			fields[i].Interface = v
		case caddyhttp.LoggableHTTPHeader:
			v.Header = redactHeader(v.Header)
			fields[i].Interface = v
		case zapcore.ObjectMarshaler:
			if holdsHeaders(f) {
				fields[i].Interface = redactedVariables{v}
			}
		}
	}
	return fields
}

// redactingCore blanks secret headers in the requests and headers that Caddy logs.
type redactingCore struct {
	zapcore.Core
	// pending is context that has yet to be redacted and encoded.
	pending []zapcore.Field
}

func redacting(core zapcore.Core) zapcore.Core {
	if _, done := core.(*redactingCore); done {
		return core
	}
	return &redactingCore{Core: core}
}

// With puts off the work on a request until a line is written. reverse_proxy
// attaches every request to a logger that, short of debug level, seldom writes.
// At debug level its other goroutines write too, and need a snapshot.
func (c *redactingCore) With(fields []zapcore.Field) zapcore.Core {
	if len(c.pending) > 0 || slices.ContainsFunc(fields, holdsHeaders) && !c.Enabled(zapcore.DebugLevel) {
		return &redactingCore{Core: c.Core, pending: slices.Concat(c.pending, fields)}
	}
	return &redactingCore{Core: c.Core.With(redactFields(fields))}
}

// Check leaves filtering and sampling to the inner core, and steps in for the write.
func (c *redactingCore) Check(entry zapcore.Entry, checked *zapcore.CheckedEntry) *zapcore.CheckedEntry {
	if inner := c.Core.Check(entry, nil); inner != nil {
		return checked.AddCore(entry, &approvedLine{redactingCore: c, inner: inner})
	}
	return checked
}

func (c *redactingCore) Write(entry zapcore.Entry, fields []zapcore.Field) error {
	return c.Core.Write(entry, redactFields(slices.Concat(c.pending, fields)))
}

// approvedLine is one line that the inner core has agreed to write.
type approvedLine struct {
	*redactingCore
	inner *zapcore.CheckedEntry
}

func (a *approvedLine) Write(entry zapcore.Entry, fields []zapcore.Field) error {
	a.inner.Entry = entry // By now it has its caller and stack.
	a.inner.ErrorOutput = stderr
	a.inner.Write(redactFields(slices.Concat(a.pending, fields))...)
	return nil
}
