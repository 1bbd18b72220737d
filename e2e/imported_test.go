package e2e

import (
	"encoding/base64"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func TestAnImportedSubscriberKeepsTheirTierAndTheirID(t *testing.T) {
	t.Parallel()
	subscription := standin.Subscription("sub_1", "cus_1", "active", "price_pro")
	stripe, key := standin.StartStripe(t, subscription), visitor.NewPasskey()
	key.UserHandle = []byte("0042")
	encode := base64.RawURLEncoding.EncodeToString
	s := origin.StartStack(t, origin.StackOptions{
		Identity: "tier pro antlers-pro price_pro\nstripe_checkout\nstripe_api_key " + standin.StripeKey + " " + stripe.URL,
		Site:     origin.FullChain + "identity service_admin\nrequire_session /pro {\nroles antlers-pro\n}",
		Files: map[string]string{"customers.csv": fmt.Sprintf("external_id,email,email_verified,roles,stripe_customer_id,passkey_id,passkey_public_key\n"+
			"0042,a@example.com,t,antlers-pro,cus_1,%s,%s\n", encode(key.ID), encode(key.PublicKey()))},
	})
	for _, command := range [][]string{{"customer", "import", "customers.csv"}, {"grant", "admin", "--service", "app"}} {
		if result := s.Run(command...); result.Code != 0 {
			t.Fatal(result.Output())
		}
	}
	v, app := s.Site.New(t), s.Site.New(t)
	app.Header.Set("X-Queue-Service-Token", origin.ServiceToken)
	v.SignInWith(key).OK()
	v.Get("/pro").OK().Has("Header.X-Queue-External-Id.0", "0042")
	if claims, _ := base64.RawURLEncoding.DecodeString(strings.Split(v.JWT, ".")[1]); !strings.Contains(string(claims), `"external_id":"0042"`) {
		t.Errorf("the token says %s", claims)
	}
	v.Get(visitor.Me+"/export").OK().Has("customer.external_id", "0042")
	app.Get("/api/internal/v1/admin/customers?q=0042").OK().Has("customers.0.email", "a@example.com")

	v.Post("/api/v1/billing/checkout", visitor.Object{"price": "price_pro"}).OK().Has("portal", "true")
	v.Get("/pro").OK()
	billingSend(t, s.Site, origin.StripeSecret, standin.StripeEvent("customer.subscription.deleted", 60, subscription.With("status", "canceled"))).OK()
	awaitStatus(t, v, "/pro", http.StatusForbidden)

	newcomer := s.Site.SignUp(t)
	name := func(id string) *visitor.Reply {
		return app.Do(http.MethodPut, "/api/internal/v1/customers/"+newcomer.ID+"/external-id", visitor.Object{"external_id": id})
	}
	name("0042").Want(http.StatusConflict)
	if reply := name("43"); reply.Status/100 != 2 {
		t.Fatalf("setting an id: %d %s", reply.Status, reply.Body)
	}
	name("44").Want(http.StatusConflict)
	newcomer.Get("/").OK().Has("Header.X-Queue-External-Id.0", "43")

	v.Delete(visitor.Me).Want(http.StatusAccepted)
	if out := s.Run("customer", "import", "customers.csv", "--json").Stdout; !strings.Contains(out, `"created": 0`) || !strings.Contains(out, `"erased": 1`) {
		t.Errorf("after the erasure, import printed %s", out)
	}
	if out := s.Run("customer", "export").Stdout; strings.Contains(out, "0042\"") || !strings.Contains(out, `"43"`) {
		t.Errorf("export printed %s", out)
	}
}
