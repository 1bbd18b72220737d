package rbac

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

// sameService reads - and _ alike, as service_token does: a variable's name cannot hold a dash.
func sameService(a, b string) bool {
	return strings.ReplaceAll(a, "-", "_") == strings.ReplaceAll(b, "-", "_")
}

// A service may not add to its own grants or roles even what it holds already, since the
// addition would outlast the revoking of the grant that allowed it.
var errOwnRights = api.Fail(http.StatusForbidden, "exceeds_own_rights", "A service cannot change its own grants or roles. Ask an operator.")

func (ch *Change) refuseOwnGrant(g store.RbacGrant) error {
	if ch.service != "" && g.Service != nil && sameService(*g.Service, ch.service) {
		return errOwnRights
	}
	return nil
}

func (ch *Change) refuseOwnRole(role string) error {
	if ch.service != "" && slices.ContainsFunc(ch.own, func(h Holding) bool { return h.Role == role }) {
		return errOwnRights
	}
	return nil
}

// ServiceGrant asks that a service hold a role over everything and with no end, or not at all.
type ServiceGrant struct {
	Role, Service string
	// Revoke takes away every grant of the role to the service, tickets included.
	Revoke bool
}

// GrantToService carries out the grant command, and reports whether that changed anything.
func GrantToService(ctx context.Context, env *api.Env, in ServiceGrant) (changed bool, err error) {
	role, badRole := checkName("role", in.Role)
	service, badService := checkName("service", in.Service)
	if err := cmp.Or(badRole, badService); err != nil {
		return false, err
	}
	err = AsSystem(ctx, env, func(ch *Change) error {
		wanted := store.RbacGrant{Role: role, Service: &service}
		// This refuses a mistyped role, which must not pass for one that is revoked.
		if err := ch.coverGrants(wanted); err != nil {
			return err
		}
		held, err := ch.ServiceGrantsOfRole(ch, role)
		if err != nil {
			return err
		}
		held = slices.DeleteFunc(held, func(g store.RbacGrant) bool { return !sameService(*g.Service, service) })
		if in.Revoke {
			changed = len(held) > 0
			return ch.revoke(held...)
		}
		if !slices.ContainsFunc(held, func(g store.RbacGrant) bool { return g.ExpiresAt == nil }) {
			changed, err = ch.grant(&wanted)
		}
		return err
	})
	return changed, err
}
