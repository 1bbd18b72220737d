package billing

import (
	"context"
	"encoding/json"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/store"
	"github.com/queue-origin/queue-origin/internal/stripe"
)

var (
	errNotLinked = api.Fail(http.StatusNotFound, "not_linked", "This customer is not linked to a Stripe customer.")
	errTaken     = api.Fail(http.StatusConflict, "already_linked", "That Stripe customer is linked to another customer. Remove that link first.")

	stripeCustomerID = regexp.MustCompile(`^cus_[A-Za-z0-9_-]{1,251}$`)
)

func (b *billing) mountCustomers(r *api.Router) {
	route := func(method, below, summary string, query ...string) api.Route {
		return api.Route{Bundle: api.Billing, Method: method, Path: "/api/v1/billing/customers/{customer_id}" + below,
			Access: api.ServiceToken, Summary: summary, Query: query}
	}
	api.Handle(r, route(http.MethodGet, "", "Read a customer's link to Stripe, and their tier. Without a link: 404 not_linked"), readAccount)
	api.Handle(r, route(http.MethodPut, "", "Link a customer to this Stripe customer, and to no other. If it is another's: 409 already_linked"), b.putLink)
	api.Handle(r, route(http.MethodDelete, "", "Remove a customer's links and billing's roles, until their purge. It cancels nothing at Stripe, and only a new checkout or a PUT links them again"), b.deleteLinks)
	api.Handle(r, route(http.MethodGet, "/subscriptions", "List a customer's subscriptions, the last to appear first", api.PageQuery...), listSubscriptions)
	api.Handle(r, route(http.MethodGet, "/invoices", "List a customer's invoices, the last to appear first", api.PageQuery...), listInvoices)
}

// pathCustomer is the customer of the path, if they exist and are not being erased.
func pathCustomer(c *api.Call) (uuid.UUID, error) {
	id, err := c.PathID("customer_id")
	if err != nil {
		return id, err
	}
	row, err := c.DB.Customer(c, id)
	if store.NoRows(err) || row.EraseRequestedAt != nil {
		return id, api.ErrNotFound
	}
	return id, err
}

type stripeAccount struct {
	CustomerID        uuid.UUID `json:"customer_id"`
	StripeCustomerID  string    `json:"stripe_customer_id" jsonschema:"The first of stripe_customer_ids: the latest that was not deleted in Stripe, if there is one."`
	StripeCustomerIDs []string  `json:"stripe_customer_ids" jsonschema:"The latest link is first, and those that were deleted in Stripe are last."`
	Tier              string    `json:"tier" jsonschema:"The highest tier paid for, or free."`
	Roles             []string  `json:"roles" jsonschema:"The roles that billing has granted."`
}

func readAccount(c *api.Call, _ api.Nothing) (stripeAccount, error) {
	id, err := pathCustomer(c)
	if err != nil {
		return stripeAccount{}, err
	}
	return accountOf(c, c.DB.Queries, id)
}

func accountOf(c *api.Call, q *store.Queries, id uuid.UUID) (stripeAccount, error) {
	out := stripeAccount{CustomerID: id}
	links, err := q.BillingLinksOf(c, id)
	if err != nil {
		return out, err
	}
	for _, link := range links {
		if link.Active {
			out.StripeCustomerIDs = append(out.StripeCustomerIDs, link.StripeCustomerID)
		}
	}
	if len(out.StripeCustomerIDs) == 0 {
		return out, errNotLinked
	}
	out.Roles, err = q.BillingRoles(c, id)
	out.StripeCustomerID, out.Tier = out.StripeCustomerIDs[0], c.Config.TierOf(out.Roles)
	return out, err
}

type linkRequest struct {
	StripeCustomerID string `json:"stripe_customer_id"`
}

func (b *billing) putLink(c *api.Call, in linkRequest) (stripeAccount, error) {
	id, err := pathCustomer(c)
	if err != nil {
		return stripeAccount{}, err
	}
	wanted := strings.TrimSpace(in.StripeCustomerID)
	if !stripeCustomerID.MatchString(wanted) {
		return stripeAccount{}, api.Invalid("stripe_customer_id", "is not the id of a Stripe customer, which begins with cus_.")
	}
	var out stripeAccount
	err = b.relink(c, id, wanted, func(ch *change) error {
		if linked, err := linkedCustomer(c, ch.Queries, wanted); err != nil {
			return err
		} else if linked != uuid.Nil && linked != id {
			return errTaken
		}
		// Somebody who was erased has come back with a new account.
		if err := ch.UnmarkBillingErased(c, wanted); err != nil {
			return err
		}
		if err := ch.link(c, store.SaveBillingLinkParams{StripeCustomerID: wanted, CustomerID: id, Source: byAPI, ClaimedAt: c.Now()}); err != nil {
			return err
		}
		// The reply is read before the commit, after which nothing may fail it.
		if err := ch.setRoles(c, id); err != nil {
			return err
		}
		out, err = accountOf(c, ch.Queries, id)
		return err
	})
	return out, err
}

// deleteLinks also serves a customer who is being erased, to free their Stripe
// customer for a new account.
func (b *billing) deleteLinks(c *api.Call, _ api.Nothing) (api.Nothing, error) {
	id, err := c.PathID("customer_id")
	if err != nil {
		return api.Nothing{}, err
	}
	return api.Nothing{}, b.relink(c, id, "", func(*change) error { return nil })
}

func (b *billing) relink(c *api.Call, id uuid.UUID, keep string, then func(*change) error) error {
	return b.change(c, audit.Service(c.Caller.Service), requestLockWait, []uuid.UUID{id}, func(ch *change) error {
		if len(ch.customers) == 0 {
			return api.ErrNotFound
		}
		former, err := StripeCustomersOf(c, ch.Queries, id)
		if err != nil {
			return err
		}
		if err := ch.LockStripeCustomers(c, append(former, keep)); err != nil {
			return err
		}
		if err := ch.unlinkAllBut(c, id, keep); err != nil {
			return err
		}
		return then(ch)
	})
}

type subscriptionList struct {
	Subscriptions []stripe.Subscription `json:"subscriptions"`
	Cursor        string                `json:"cursor,omitempty"`
}

func listSubscriptions(c *api.Call, _ api.Nothing) (subscriptionList, error) {
	page, cursor, err := listMirrored[stripe.Subscription](c, stripe.KindSubscription)
	return subscriptionList{page, cursor}, err
}

type invoiceList struct {
	Invoices []stripe.Invoice `json:"invoices"`
	Cursor   string           `json:"cursor,omitempty"`
}

func listInvoices(c *api.Call, _ api.Nothing) (invoiceList, error) {
	page, cursor, err := listMirrored[stripe.Invoice](c, stripe.KindInvoice)
	return invoiceList{page, cursor}, err
}

func listMirrored[T any](c *api.Call, kind stripe.Kind) ([]T, string, error) {
	id, err := pathCustomer(c)
	if err != nil {
		return nil, "", err
	}
	before, size, err := api.Page(c, api.RowID)
	if err != nil {
		return nil, "", err
	}
	return mirroredOf[T](c, c.DB.Queries, c.Now(), id, kind, before, size)
}

// mirroredOf reads a page of a customer's objects, the latest to be heard of first.
func mirroredOf[T any](ctx context.Context, q *store.Queries, now time.Time, customer uuid.UUID, kind stripe.Kind, before *int64, size int32) ([]T, string, error) {
	rows, err := q.MirroredOf(ctx, store.MirroredOfParams{Now: now, CustomerID: customer, Kind: string(kind), Before: before, PageSize: size + 1})
	if err != nil {
		return nil, "", err
	}
	rows, cursor := api.Cut(rows, size, func(row store.MirroredOfRow) string { return strconv.FormatInt(row.Key, 10) })
	objects := make([]T, len(rows))
	for i, row := range rows {
		if err := json.Unmarshal(row.Data, &objects[i]); err != nil {
			return nil, "", err
		}
	}
	return objects, cursor, nil
}
