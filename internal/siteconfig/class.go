package siteconfig

// The classes of surface.
const (
	ClassPublic     = "public"
	ClassCustomer   = "customer"
	ClassOperator   = "operator"
	ClassThirdParty = "third_party"
	ClassStatic     = "static"
)

// NeedsAccess is whether a surface belongs behind Cloudflare Access.
func (h *Handler) NeedsAccess() bool {
	return h.Class != ClassPublic && (h.Class != ClassCustomer || h.Prelaunch)
}

// NeedsMFA is whether a surface's Access policy has to ask for strong MFA.
func (h *Handler) NeedsMFA() bool {
	return h.Class == ClassThirdParty || h.Class == ClassStatic || h.Transitional
}

// HasMFA is what the config says of the Access policy, or else [Handler.NeedsMFA].
func (h *Handler) HasMFA() bool {
	if h.MFA != nil {
		return *h.MFA
	}
	return h.NeedsMFA()
}
