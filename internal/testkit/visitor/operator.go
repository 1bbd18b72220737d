package visitor

import "strings"

// Admin is where the admin API's routes begin.
const Admin = "/api/v1/admin"

// Operator is an operator's browser. Its Header must get it past Cloudflare Access.
type Operator struct{ *Visitor }

// Enrol uses an enrolment link, which also signs in.
func (o *Operator) Enrol(link string, passkey *Passkey) *Reply {
	o.t.Helper()
	_, token, _ := strings.Cut(link, "#")
	reply := o.Post(Admin+"/auth/enrol/begin", Object{"token": token})
	if reply.Status == 200 {
		reply = o.Post(Admin+"/auth/enrol/complete", passkey.Create(o.Site, reply))
	}
	if reply.Status == 200 {
		o.ID, o.Passkeys = reply.Field("operator_id"), []*Passkey{passkey}
	}
	return reply
}

// SignIn signs in with the first passkey.
func (o *Operator) SignIn() *Reply {
	o.t.Helper()
	return o.SignInWith(o.Passkeys[0])
}

// SignInWith signs in with a passkey.
func (o *Operator) SignInWith(passkey *Passkey) *Reply {
	o.t.Helper()
	return o.assert(Admin+"/auth/login/begin", Admin+"/auth/login/complete", passkey)
}

// StepUp makes the session fresh with the first passkey.
func (o *Operator) StepUp() *Reply {
	o.t.Helper()
	return o.assert(Admin+"/auth/step-up/begin", Admin+"/auth/step-up/complete", o.Passkeys[0])
}
