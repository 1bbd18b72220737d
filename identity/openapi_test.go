package identity_test

import (
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// Most lists are empty here, which is when one could wrongly be null.
func TestRepliesFitTheOpenAPIDocument(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t)
	checked := httptest.NewServer(s.CheckingReplies())
	t.Cleanup(checked.Close)
	s.URL = checked.URL

	customer, operator, service := s.SignUp(t), s.Operator(t, "admin"), s.Granted(t, "app", "admin")
	customer.SignIn().OK()
	customer.StepUp().OK()
	operator.SignIn().OK()
	operator.StepUp().OK()
	customer.SignInWith(visitor.NewPasskey()).Want(401)

	var document struct {
		Paths map[string]map[string]struct{}
	}
	const login = "paths./api/v1/auth/webauthn/login/"
	const reply = ".post.responses.200.content.application/json.schema.properties."
	customer.Get("/api/v1/openapi.json").OK().
		Has(login+"begin"+reply+"publicKey.$ref", "#/components/schemas/RequestOptions").
		Has(login+"complete.post.requestBody.required", "true").
		Has(login+"complete"+reply+"scope.enum", `["enrolment","recovery","full"]`).
		Has(login+"complete"+reply+"roles.type", "array").
		Decode(&document)
	ids, answered := strings.NewReplacer("{id}", customer.ID, "{customer_id}", customer.ID), 0
	for path, methods := range document.Paths {
		if _, ok := methods["get"]; !ok || !strings.HasPrefix(path, "/api/") {
			continue
		}
		for _, v := range []*visitor.Visitor{customer, operator.Visitor, service} {
			if v.Get(ids.Replace(path)).Status == 200 {
				answered++
				break
			}
		}
	}
	if answered < 20 {
		t.Errorf("only %d routes answered", answered)
	}
}
