package billing_test

import (
	"strings"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/internal/testkit/standin"
)

const invoiceURL = "https://invoice.stripe.com/i/acct_1/test_1"

func TestAnExpiredInvoiceURLIsNotServed(t *testing.T) {
	t.Parallel()
	r := start(t)
	v := r.SignUp(t)
	r.put(v.ID, "cus_1").OK()
	ago := func(days int) int64 { return time.Now().Add(-time.Duration(days) * day).Unix() }
	for name, c := range map[string]struct {
		created, finalized, due int64
		want                    string
	}{
		"recent":             {ago(29), 0, 0, invoiceURL},
		"old":                {ago(31), 0, 0, ""},
		"finalized_late":     {ago(60), ago(29), 0, invoiceURL},
		"finalized_long_ago": {ago(60), ago(31), 0, ""},
		"due_lately":         {ago(90), ago(90), ago(29), invoiceURL},
		"due_long_ago":       {ago(90), ago(90), ago(31), ""},
		"past_120_days":      {ago(121), ago(121), ago(-5), ""},
	} {
		r.send(standin.StripeEvent("invoice.finalized", 0, standin.Invoice("in_"+name, "cus_1", "open").With("hosted_invoice_url", invoiceURL).
			With("created", c.created).With("due_date", c.due).With("status_transitions", standin.StripeObject{"finalized_at": c.finalized})))
		r.app.Get(customers+v.ID+"/invoices").OK().Has("invoices.0.id", "in_"+name).Has("invoices.0.hosted_invoice_url", c.want)
		v.Get("/api/v1/customers/me/export").OK().Has("billing.invoices.0.hosted_invoice_url", c.want)
		r.exec("DELETE FROM queue_quotas")
	}
}

func TestAnInvoiceURLExpiresInTheMirrorAndInItsCopies(t *testing.T) {
	t.Parallel()
	r := start(t)
	id := r.linked("cus_1")
	invoice := func(id string) standin.StripeObject {
		return standin.StripeEvent("invoice.paid", 0, standin.Invoice(id, "cus_1", "paid").With("hosted_invoice_url", invoiceURL).With("created", time.Now().Unix()))
	}
	r.send(invoice("in_1"), invoice("in_2"))
	// As the first release stored it.
	r.exec("UPDATE queue_billing_mirror SET data = data - 'hosted_invoice_url_expires_at' WHERE stripe_id = 'in_2'")
	var f follower
	links := func() (count int) {
		f.follow(r)
		for _, object := range f.objects {
			count += strings.Count(string(object.Data), invoiceURL)
		}
		return count
	}
	if n := links(); n != 2 {
		t.Fatalf("the follower has %d links, want 2", n)
	}
	r.Advance(31 * day)
	r.app.Get(customers+id+"/invoices").OK().Has("invoices.0.hosted_invoice_url", "").Has("invoices.1.hosted_invoice_url", "")
	r.after(0, "queue_billing_mirror WHERE data ->> 'hosted_invoice_url' <> ''")
	r.send(invoice("in_1"))
	if n := links(); n != 0 || len(f.objects) != 3 {
		t.Errorf("the follower has %d links in %d objects", n, len(f.objects))
	}
}
