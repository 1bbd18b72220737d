package oauth

import (
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/api"
)

// request is a browser's authorization request. Nothing is stored until the customer
// agrees: the parameters travel through sign-in and the consent page, and are read again.
type request struct {
	params   url.Values
	client   *client
	redirect string

	// read fills in the rest.
	access
	prompts []string
	// maxAge is negative if the client sets no limit.
	maxAge time.Duration
	// subject is whom id_token_hint names.
	subject string
}

var (
	codeChallenge = regexp.MustCompile(`^[\w-]{43}$`)
	nonce         = regexp.MustCompile(`^[^\x00-\x1f\x{fffd}]{0,512}$`)
)

// errResponseMode stays on our page, since the client would not look for it in a query.
var errResponseMode = refuse("invalid_request", "The only response_mode is query.")

// read checks the parameters other than the client and its redirect.
func (r *request) read(c *api.Call) (refusal *api.Error) {
	if refusal := checkSingle(r.params); refusal != nil {
		return refusal
	}
	for _, name := range []string{"request", "request_uri", "registration"} {
		if r.params.Has(name) {
			return refuse(name+"_not_supported", "The parameter "+name+" is not supported.")
		}
	}
	get := r.params.Get
	r.prompts, r.maxAge = strings.Fields(get("prompt")), -1
	switch pkce := r.params.Has("code_challenge") || r.params.Has("code_challenge_method"); {
	case !r.params.Has("response_type"):
		return refuse("invalid_request", "response_type is missing.")
	case get("response_type") != "code":
		return refuse("unsupported_response_type", "The only response_type is code.")
	case r.params.Has("response_mode") && get("response_mode") != "query":
		return errResponseMode
	case !pkce && r.client.secretHash == nil:
		return refuse("invalid_request", "A client with no secret must use PKCE: code_challenge is missing.")
	case pkce && (get("code_challenge_method") != "S256" || !codeChallenge.MatchString(get("code_challenge"))):
		return refuse("invalid_request", "code_challenge_method must be S256, and code_challenge 43 characters of base64url.")
	case !nonce.MatchString(get("nonce")):
		return refuse("invalid_request", "nonce must be one line of up to 512 characters.")
	case r.prompted("none") && len(r.prompts) > 1:
		return refuse("invalid_request", "The prompt none cannot stand beside another.")
	}
	if r.params.Has("max_age") {
		seconds, err := strconv.ParseUint(get("max_age"), 10, 64)
		if err != nil {
			return refuse("invalid_request", "max_age must be a whole number of seconds.")
		}
		r.maxAge = time.Duration(min(seconds, 1<<32)) * time.Second //nolint:gosec // min has made it fit
	}
	if r.params.Has("id_token_hint") {
		hint, err := readHint(c, get("id_token_hint"))
		if err != nil || hint.Audience != r.client.ID {
			return refuse("invalid_request", "id_token_hint is not an ID token that we gave this client.")
		}
		r.subject = hint.Subject
	}
	r.access, refusal = accessOf(c, r.params)
	return refusal
}

func (r *request) prompted(prompt string) bool { return slices.Contains(r.prompts, prompt) }

// answer is the client's redirect with a result.
func (r *request) answer(c *api.Call, result url.Values) string {
	result.Set("iss", c.Config.Origins[0])
	if r.params.Has("state") {
		result.Set("state", r.params.Get("state"))
	}
	return withQuery(r.redirect, result)
}

func (r *request) answerError(c *api.Call, refusal *api.Error) string {
	return r.answer(c, url.Values{"error": {refusal.Code}, "error_description": {refusal.Message}})
}
