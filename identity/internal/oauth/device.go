package oauth

import (
	"cmp"
	"crypto/rand"
	"errors"
	"math/big"
	"net/http"
	"net/url"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/identity/internal/web"
)

const (
	deviceLifetime = 10 * time.Minute
	pollInterval   = 5 * time.Second
	// userCodeLetters spell no word, and none looks like a digit.
	userCodeLetters = "BCDFGHJKLMNPQRSTVWXZ"
	userCodeLength  = 8
	userCodePurpose = "oauth user code"
)

var (
	devicesByNetwork  = api.HourlyQuota{Name: "oauth devices", Limit: 120}
	guessesByCustomer = api.HourlyQuota{Name: "user code guesses by", Limit: 10}
	guessesByNetwork  = api.HourlyQuota{Name: "user code guesses from", Limit: 100}

	errNoDeviceFlow = refuse("unauthorized_client", "This client may not use the device flow.")
	errUserCode     = refuse("invalid_user_code", "This code is wrong, used or out of date. Check it, or start again on the device.")
)

type deviceAuthorization struct {
	DeviceCode   string `json:"device_code"`
	UserCode     string `json:"user_code"`
	Page         string `json:"verification_uri"`
	PageWithCode string `json:"verification_uri_complete"`
	ExpiresIn    int    `json:"expires_in"`
	Interval     int    `json:"interval"`
}

func mountDevice(r *api.Router, site *web.Site) {
	api.Handle(r, api.Route{Bundle: api.OAuth, Method: http.MethodPost, Path: deviceAuthPath, Access: api.Anyone, AnyOrigin: true, Entry: true,
		Form: append([]string{"scope", "resource"}, clientFields...), Summary: "Begin the device flow (RFC 8628)"}, beginDevice)
	r.Raw(api.Route{Bundle: api.OAuth, Method: http.MethodGet, Path: devicePagePath, Access: api.Anyone, Entry: true,
		Query: []string{"user_code"}, Produces: "text/html", Summary: "Page: Connect a device"}, func(c *api.Call) error { return showDevice(c, site) })
}

func beginDevice(c *api.Call, _ api.Nothing) (out deviceAuthorization, err error) {
	cl, form, err := readClientCall(c)
	if err != nil {
		return out, err
	}
	if !cl.Device {
		return out, errNoDeviceFlow
	}
	asked, refusal := accessOf(c, form)
	if refusal != nil {
		return out, refusal
	}
	if err := devicesByNetwork.Use(c, c.DB.Queries, networkOf(c)); err != nil {
		return out, err
	}
	out = deviceAuthorization{
		DeviceCode: newSecret(""), Page: c.Config.Link(devicePagePath), ExpiresIn: int(deviceLifetime.Seconds()), Interval: int(pollInterval.Seconds()),
	}
	// The loop goes round again only if another device has the same user code.
	for inserted := int64(0); inserted == 0 && err == nil; {
		code := newUserCode()
		out.UserCode = withDash(code)
		inserted, err = c.DB.InsertDevice(c, store.InsertDeviceParams{
			CodeHash: hashOf(out.DeviceCode), UserCodeHmac: c.Keyring.Current().MAC(userCodePurpose, code),
			ClientID: cl.ID, Scope: string(asked.scope), Resource: asked.resource, ExpiresAt: c.Now().Add(deviceLifetime),
		})
	}
	out.PageWithCode = out.Page + "?user_code=" + out.UserCode
	return out, err
}

func newUserCode() string {
	code := make([]byte, userCodeLength)
	for i := range code {
		n, _ := rand.Int(rand.Reader, big.NewInt(int64(len(userCodeLetters)))) // never fails
		code[i] = userCodeLetters[n.Int64()]
	}
	return string(code)
}

func withDash(code string) string { return code[:userCodeLength/2] + "-" + code[userCodeLength/2:] }

// waitingDevice is a device that the signed-in customer may answer.
type waitingDevice struct {
	codeHash []byte
	client   *client
	access
}

// findDevice counts a guess first, so that guesses made at once are all counted, and takes back a right one.
func findDevice(c *api.Call, typed string) (*waitingDevice, error) {
	counts, err := api.UseAll(c, c.DB.Queries, api.Use{HourlyQuota: guessesByCustomer, Subject: c.Session.SubjectText}, api.Use{HourlyQuota: guessesByNetwork, Subject: networkOf(c)})
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(counts[0].Err(c.Now()), counts[1].Err(c.Now())); err != nil {
		return nil, err
	}
	row, err := c.DB.WaitingDevice(c, c.Keyring.MACs(userCodePurpose, api.Code(typed)), c.Now())
	if store.NoRows(err) {
		return nil, errUserCode
	} else if err != nil {
		return nil, err
	}
	if err := errors.Join(counts[0].Refund(c, c.DB.Queries), counts[1].Refund(c, c.DB.Queries)); err != nil {
		return nil, err
	}
	known := configured(&c.Config.OAuth, row.ClientID)
	switch {
	case known == nil || !known.Device:
		return nil, errUserCode
	case !admits(&c.Config.OAuth, known.ID, c.Session.Roles):
		return nil, api.ErrForbidden
	}
	return &waitingDevice{row.CodeHash, &client{OAuthClient: *known}, access{scope(row.Scope), row.Resource}}, nil
}

// devicePage is what device.html shows.
type devicePage struct {
	// Wrong is a code that was typed and names no device.
	Wrong string `json:"-"`
}

// showDevice asks for the code or, given a right one, for consent.
func showDevice(c *api.Call, site *web.Site) error {
	if err := findSession(c); err != nil {
		return err
	}
	if !signedIn(c) {
		return redirect(c, signInLink(c, api.ErrUnauthenticated, c.Request.URL.RequestURI()))
	}
	typed := c.Request.URL.Query().Get("user_code")
	if typed != "" {
		device, err := findDevice(c, typed)
		if err == nil {
			page := consentFor(c, device.client, device.access)
			page.UserCode = withDash(api.Code(typed))
			return page.render(c, site, withQuery(c.Config.Path(devicePagePath), url.Values{"user_code": {page.UserCode}}))
		} else if !errors.Is(err, errUserCode) {
			return err
		}
	}
	return site.Render(c, web.Page{Template: "device.html", Title: "oauth.device_title", Styles: "customer/pages.css", Data: devicePage{Wrong: typed}})
}

func answerDevice(c *api.Call, typed string, allow bool) error {
	if allow && !c.Session.Fresh(c.Now()) {
		return api.ErrStepUp
	}
	device, err := findDevice(c, typed)
	if err != nil {
		return err
	}
	return c.Change(func(tx *store.Tx, _ store.QueueCustomer) error {
		switch answered, err := tx.AnswerDevice(c, allow, device.codeHash); {
		case err != nil:
			return err
		case answered == 0:
			return errUserCode
		case !allow:
			return nil
		}
		return openGrant(c, tx, device.client, device.access, store.InsertOAuthGrantParams{CodeHash: device.codeHash})
	})
}

// checkDeviceAllowed tells a polling device why it gets no tokens, unless it has been allowed.
func checkDeviceAllowed(c *api.Call, cl *client, codeHash []byte) error {
	if !cl.Device {
		return errNoDeviceFlow
	}
	device, err := c.DB.DeviceByCode(c, codeHash, cl.ID)
	switch {
	case store.NoRows(err):
		return errGrant
	case err != nil:
		return err
	case device.Allowed != nil && *device.Allowed:
		return nil
	case device.Allowed != nil:
		return errDenied
	case !c.Now().Before(device.ExpiresAt):
		return refuse("expired_token", "The device code is out of date. Start again.")
	// The second's grace is for a poll that the network held up, and that so came close to the next.
	case device.PolledAt != nil && c.Now().Sub(*device.PolledAt) < pollInterval-time.Second:
		return refuse("slow_down", "Wait longer between polls.")
	}
	return cmp.Or(c.DB.NoteDevicePoll(c, c.Now(), codeHash), error(refuse("authorization_pending", "The customer has not answered yet.")))
}
