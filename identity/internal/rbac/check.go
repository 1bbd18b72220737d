package rbac

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/account"
	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

func mountCheck(r *api.Router) {
	api.Handle(r, api.Route{Bundle: api.Internal, Method: http.MethodPost, Path: "/api/internal/v1/rbac/check", Access: api.ServiceToken,
		Summary: "Ask whether an operator, a service or a customer holds a permission or a role"}, checkAccess)
}

type checkRequest struct {
	OperatorID *string `json:"operator_id,omitempty"`
	Service    *string `json:"service,omitempty" jsonschema:"In place of operator_id. It is named as in X-Queue-Service."`
	CustomerID *string `json:"customer_id,omitempty" jsonschema:"With an operator or a service, the customer to be acted on. Alone, the one asked about."`
	Permission string  `json:"permission,omitempty" jsonschema:"Give this or role. Customers hold roles only."`
	Role       string  `json:"role,omitempty"`
}

type checkReply struct {
	Allowed bool `json:"allowed" jsonschema:"False also for a subject that is unknown, disabled or suspended."`
}

// checkAccess answers no, and not 404, for a subject that is unknown, disabled or
// suspended, so that a caller has one thing to test.
func checkAccess(c *api.Call, in checkRequest) (checkReply, error) {
	operator, badOperator := optional("operator_id", in.OperatorID, checkID)
	service, badService := optional("service", in.Service, checkName)
	about, badCustomer := optional("customer_id", in.CustomerID, checkID)
	permission, role := strings.TrimSpace(in.Permission), strings.TrimSpace(in.Role)
	switch err := cmp.Or(badOperator, badService, badCustomer); {
	case err != nil:
		return checkReply{}, err
	case (permission == "") == (role == ""):
		return checkReply{}, api.Invalid("permission", "or role is required, and not both.")
	case operator != nil && service != nil, operator == nil && service == nil && about == nil:
		return checkReply{}, api.Invalid("subject", "must be one of operator_id, service and customer_id.")
	case operator == nil && service == nil:
		return checkCustomer(c, *about, role)
	case operator != nil:
		if row, err := c.DB.Operator(c, *operator); store.NoRows(err) || row.DisabledAt != nil {
			return checkReply{}, nil
		} else if err != nil {
			return checkReply{}, err
		}
	}
	rights, err := readRights(c, c.DB.Queries, store.HoldingsParams{OperatorID: operator, Service: service, Now: c.Now()})
	hasRole := slices.ContainsFunc(rights, func(h Holding) bool { return h.Role == role && h.reaches(about) })
	return checkReply{hasRole || rights.Allow(permission, about)}, err
}

func checkCustomer(c *api.Call, id uuid.UUID, role string) (checkReply, error) {
	row, err := c.DB.Customer(c, id)
	if store.NoRows(err) {
		return checkReply{}, nil
	} else if err != nil {
		return checkReply{}, err
	}
	facts, err := c.DB.CustomerFacts(c, id, c.Now())
	return checkReply{account.StatusOf(row) == "active" && slices.Contains(facts.Roles, role)}, err
}
