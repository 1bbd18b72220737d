package account

import (
	"encoding/base64"
	"net/http"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/passkey"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// maxRemovedListed bounds how many removed passkeys a page reports to the password
// manager at each sign-in.
const maxRemovedListed = 50

var customers = passkey.People{
	Noun: "An account", SignIn: "login", StepUp: "step_up", Add: "add_passkey",
	Added: audit.PasskeyAdded, Removed: audit.PasskeyRevoked, CounterRefused: audit.PasskeyCounterRefused,
	Lock: lockActive,
	ChangeOwn: func(c *api.Call, change func(*store.Tx, passkey.Notify) error) error {
		return c.Change(func(tx *store.Tx, customer store.QueueCustomer) error { return change(tx, byMail(c, tx, customer)) })
	},
}

func byMail(c *api.Call, tx *store.Tx, customer store.QueueCustomer) passkey.Notify {
	return func(subject, text, provider string) error {
		l := c.LanguageOf(customer)
		name := l.T("mail.passkey.plain")
		if provider != "" {
			name = l.T("mail.passkey.named", "Provider", provider)
		}
		return c.Notify(tx, customer, subject, text, "Passkey", name)
	}
}

func (h passkeyHandlers) mountPasskeys(r *api.Router) {
	const path = "/api/v1/customers/me/passkeys"
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodGet, Path: path, Access: api.FullSession,
		Summary: "List the passkeys"}, listPasskeys)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodPatch, Path: path + "/{id}", Access: api.FullSession, Fresh: true,
		Summary: "Rename a passkey"}, h.ceremonies.Rename)
	api.Handle(r, api.Route{Bundle: api.Account, Method: http.MethodDelete, Path: path + "/{id}", Access: api.FullSession, Fresh: true,
		Summary: "Remove a passkey, and end the sessions that it opened, which may include this one"}, h.ceremonies.Remove)
}

type passkeysReply struct {
	Passkeys   []passkey.View    `json:"passkeys"`
	RPID       string            `json:"rp_id"`
	UserHandle string            `json:"user_handle" jsonschema:"In base64url, for the WebAuthn Signal API."`
	Removed    []passkey.Removed `json:"removed" jsonschema:"The latest passkeys that were removed from the account. A password manager may be told to drop these."`
}

func listPasskeys(c *api.Call, _ api.Nothing) (out passkeysReply, err error) {
	out.RPID, out.UserHandle = c.Config.RPID, base64.RawURLEncoding.EncodeToString(c.Session.Subject[:])
	if out.Passkeys, err = passkey.List(c, c.Session.Subject); err == nil {
		out.Removed, err = passkey.RemovedOf(c, c.Session.Subject, maxRemovedListed)
	}
	return out, err
}
