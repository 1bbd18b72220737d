package transfer_test

import (
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/base64"
	"encoding/hex"
	"encoding/pem"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/transfer"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const admin = "/api/v1/admin/customers/"

func TestEveryFormOfKeySignsIn(t *testing.T) {
	t.Parallel()
	r := start(t)
	spki := func(p *visitor.Passkey) []byte {
		der, _ := x509.MarshalPKIXPublicKey(p.Key.Public())
		return der
	}
	asPEM := func(p *visitor.Passkey) string {
		return string(pem.EncodeToMemory(&pem.Block{Type: "PUBLIC KEY", Bytes: spki(p)}))
	}
	point := func(p *visitor.Passkey) []byte {
		raw, _ := p.Key.Public().(*ecdsa.PublicKey).Bytes()
		return raw
	}
	keys := make([]*visitor.Passkey, 9)
	for i := range keys {
		keys[i] = oldPasskey()
	}
	keys[0].ID = []byte(strings.Repeat("i", 1023))
	keys[7].Key, _ = rsa.GenerateKey(rand.Reader, 2048)
	_, keys[8].Key, _ = ed25519.GenerateKey(rand.Reader)
	var rows []object
	for i, form := range []string{
		base64.StdEncoding.EncodeToString(keys[0].PublicKey()), `\x` + hex.EncodeToString(keys[1].PublicKey()), encode(spki(keys[2])), asPEM(keys[3]),
		strings.ReplaceAll(asPEM(keys[4]), "\n", `\n`), encode(point(keys[5])), encode(point(keys[6])[1:]), asPEM(keys[7]), encode(spki(keys[8])),
	} {
		key := object{"id": encode(keys[i].ID), "public_key": form}
		if i%2 == 0 {
			key["user_handle"] = encode(keys[i].UserHandle)
		}
		rows = append(rows, with(row(strconv.Itoa(i)), object{"passkeys": []object{key}}))
	}
	r.load(lines(rows...), "created 9")
	for i, key := range keys {
		r.signIn(key).Get("/app").OK().Has("X-Queue-External-Id.0", strconv.Itoa(i))
	}
}

func TestABadRowIsNamedAndNothingIsWritten(t *testing.T) {
	t.Parallel()
	r := start(t)
	native, operator, stranger := r.SignUp(t), r.Operator(t, "admin"), r.New(t)
	stranger.Register("good@example.com", visitor.NewPasskey()).OK() // an unverified sign-up reserves nothing
	r.AsService(t, "app").Do(http.MethodPut, "/api/v1/billing/customers/"+native.ID, object{"stripe_customer_id": "cus_native"}).OK()
	key, offCurve := oldPasskey(), oldPasskey().PublicKey()
	offCurve[len(offCurve)-1] ^= 1
	good := lines(with(row("good", key), object{"stripe_customer_id": "cus_good"}))
	field := func(name string, value any) string { return lines(with(row("bad"), object{name: value})) }
	passkey := func(name string, value any) string {
		return field("passkeys", []object{with(object{"id": "AQID", "public_key": encode(key.PublicKey())}, object{name: value})})
	}
	tooMany := make([]*visitor.Passkey, 21)
	for i := range tooMany {
		tooMany[i] = oldPasskey()
	}
	for _, bad := range [][2]string{
		{field("email", nil), "email is missing"}, {field("email", "bad"), "email is not an address"},
		{field("email", "GOOD@example.com"), `email "good@example.com" also belongs to the customer on line 1`},
		{field("external_id", "good"), "on line 1"}, {field("stripe_customer_id", "cus_good"), "on line 1"}, {lines(row("bad", key)), "on line 1"},
		{field("email", native.Email), "belongs to another account"}, {field("stripe_customer_id", "cus_native"), "belongs to another account"},
		{lines(row("bad", native.Passkeys[0])), "the passkey belongs to another"}, {lines(row("bad", operator.Passkeys[0])), "the passkey belongs to another"},
		{lines(object{"email": native.Email}), "belongs to another account"},
		{field("customer_id", pgtest.Value[string](t, r.DB, "SELECT id::text FROM queue_operators")), "belongs to another account"},
		{field("customer_id", "4711"), "goes in external_id"}, {field("roles", []string{"boss"}), `unknown role "boss"`},
		{field("external_id", 1.5), "external_id must be"}, {field("external_id", "a\r\nX-Queue-Roles: b"), "no control characters"},
		{field("display_name", "a\x00"), "no control characters"}, {field("display_name", strings.Repeat("a", 17<<10)), "longer than 16 KiB"},
		{field("display_name", strings.Repeat("a", 2<<20)), "longer than 1 MiB"}, {field("jurisdiction", "Narnia"), "not a code"},
		{field("email_verified", "maybe"), "neither true nor false"}, {field("stripe_customer_id", "sub_1"), "begins with cus_"},
		{field("passkeys", object{"id": "AQID"}), "not a JSON list"}, {passkey("public_key", nil), "passkey 1: public_key is missing"},
		{passkey("public_key", encode(offCurve)), "not a public key"}, {passkey("sign_count", -1), "not a whole number"},
		{passkey("user_handle", 4711), "must be a string"}, {passkey("user_handle", encode(make([]byte, 65))), "65 bytes"},
		{lines(row("bad", tooMany[0], tooMany[0])), "same passkey twice"}, {lines(row("bad", tooMany...)), "more than 20"},
		{`{"email":"a@example.com","Email":"b@example.com"}`, "given twice"}, {`{"email":`, "not one whole JSON object"}, {`7`, "not a JSON object"},
		{strings.Repeat("[", 100_000), "not one whole JSON object"}, {"{\"email\":\"\xe9@example.com\"}", "not encoded in UTF-8"},
	} {
		r.load(good+"\n"+bad[0], "created 0, updated 0, unchanged 0, invalid 1\nline 3: ", bad[1])
	}
	file := field("email", "bad") + good + lines(row("keyless"))
	wantAll(t, r.try(file, transfer.Options{DryRun: true, SkipInvalid: true}), "created 2", "invalid 1", "no passkey: 1 (line 3)")
	if n := r.Count("queue_customers WHERE imported_at IS NOT NULL") + r.Count("customer_audit_events WHERE action LIKE '%import%'"); n > 0 {
		t.Errorf("%d rows were written", n)
	}
	wantAll(t, r.try(file, transfer.Options{SkipInvalid: true}), "created 2", "invalid 1")
	r.signIn(key)
}

func TestALaterRunReplacesAnAccountUntilItSignsIn(t *testing.T) {
	t.Parallel()
	r := start(t)
	revoked, kept, late := oldPasskey(), oldPasskey(), oldPasskey()
	first := lines(with(row("a", revoked, kept), object{"roles": []string{"antlers-founders"}, "suspended": true, "paper_cycles": []string{"c1"}}), row("b"))
	r.load(first, "created 2")
	r.load(first, "unchanged 2")
	r.New(t).SignInWith(kept).Refused(401, "account_suspended")
	a, operator := r.idOf("a"), r.Operator(t, "admin")
	operator.Do(http.MethodPut, admin+a+"/roles/"+pro, nil).Want(204)
	operator.Post(admin+r.idOf("b")+"/suspend", nil).Want(204)

	second := lines(with(row("a", kept), object{"email": "new@example.com", "display_name": "Ann"}), with(row("b"), object{"suspended": false}))
	r.load(second, "updated 1, unchanged 1")
	r.load(second, "unchanged 2")
	wantAll(t, r.exported("b"), `"suspended":true`)
	wantAll(t, r.exported("a"), a, `"paper_cycles":[]`, `"roles":["antlers-pro","antlers-user"]`)
	r.load(lines(object{"customer_id": a, "email": "x@example.com"}, with(row("a"), object{"email": "y@example.com"})), "line 2", "on line 1")
	r.load(lines(with(row("b"), object{"customer_id": a, "email": "x@example.com"})), `external_id "b" belongs to another account`)
	r.New(t).SignInWith(revoked).Refused(401, "unknown_passkey")
	v := r.signIn(kept)

	r.load(lines(row("a", late)), "unchanged 1", "signed in here: 1")
	r.New(t).SignInWith(late).Refused(401, "unknown_passkey")
	v.Get(visitor.Me).OK().Has("email", "new@example.com").Has("passkey_count", "1").Has("external_id", "a")
	if r.Audited(a, "customer.imported") != 1 || r.Audited(a, "customer.import.updated") != 1 {
		t.Error("each change needs one audit row")
	}
	if status, err := r.Service().Commands().CountImported(t.Context()); err != nil || status != (transfer.Status{Imported: 2, Moved: 1, Waiting: 1, WithoutPasskey: 1}) {
		t.Errorf("%+v, %v", status, err)
	}
}

func TestAnAccountThatMovesBetweenCheckAndWriteIsLeftAlone(t *testing.T) {
	t.Parallel()
	r, key := start(t), oldPasskey()
	r.load(lines(row("a", key)), "created 1")
	wantAll(t, r.try(lines(row("a", oldPasskey())), transfer.Options{Progress: func(string, int64, int64) { r.signIn(key) }}), "updated 0, unchanged 1")
}

func TestARowWithNoIDMatchesOnlyItsOwnKind(t *testing.T) {
	t.Parallel()
	r, key := start(t), oldPasskey()
	plain := func(name string, keys ...*visitor.Passkey) string {
		return lines(with(row(name, keys...), object{"external_id": nil}))
	}
	r.load(plain("a")+lines(row("b")), "created 2")
	r.load(plain("a", key), "updated 1")
	r.load(plain("b", oldPasskey()), "belongs to another account")
	r.load(lines(row("a")), "belongs to another account")
	pgtest.Exec(t, r.DB, "UPDATE queue_customers SET email = 'changed@example.com' WHERE id = $1", r.signIn(key).Get(visitor.Me).Field("id"))
	r.load(plain("a", key), "unchanged 1")
	r.load(plain("changed", key), "unchanged 1")
}

func TestAnErasedCustomerStaysErased(t *testing.T) {
	t.Parallel()
	r := start(t)
	byID, byAddress, native := oldPasskey(), oldPasskey(), r.SignUp(t)
	file := r.export() + lines(row("ext-4711", byID), with(row("plain", byAddress), object{"external_id": nil}))
	r.load(file, "created 2")
	for _, v := range []*visitor.Visitor{native, r.signIn(byID), r.signIn(byAddress)} {
		v.Delete(visitor.Me).Want(202)
	}
	renamed := with(row("ext-4711"), object{"external_id": "other"})
	stillErased := func() {
		t.Helper()
		r.load(file, "created 0, updated 0, unchanged 3", "erased here: 3")
		r.load(lines(with(row("ext-4711"), object{"email": "new@example.com"})), "erased here: 1")
		r.load(lines(renamed), "a customer who was erased")
		if out := r.export(); out != "" {
			t.Errorf("exported %s", out)
		}
	}
	stillErased()
	r.Advance(31 * 24 * time.Hour)
	testkit.Eventually(t, "the purge", func() bool { return r.Count("queue_customers") == 0 })
	if dump := pgtest.Dump(t, r.DB); strings.Contains(dump, "ext-4711") || strings.Contains(dump, "plain@") {
		t.Error("the purge left a name")
	}
	r.Reload(func(c *identity.Config) { c.HMACKey, c.PreviousHMACKeys = strings.Repeat("n", 32), []string{c.HMACKey} })
	stillErased()
	r.load(lines(with(renamed, object{"created_at": time.Now().Add(time.Hour)})), "created 1")
}

func TestExportThenImportGivesTheSameCustomers(t *testing.T) {
	t.Parallel()
	from, to := start(t), start(t)
	native, app, used, unused := from.SignUp(t), from.AsService(t, "app"), oldPasskey(), oldPasskey()
	from.New(t).Register("unfinished@example.com", visitor.NewPasskey()).OK()
	app.Post("/api/internal/v1/customers/"+native.ID+"/paper-cycles", object{"cycle_id": "week 1, again"}).OK()
	from.load(lines(
		with(row("a", used, unused), object{"roles": []string{pro}, "stripe_customer_id": "cus_2", "other_stripe_customer_ids": []string{"cus_1"}, "language": "fr-CA"}),
		with(row("b"), object{"roles": []string{pro}, "suspended": true, "email_verified": false, "email": "zoë@example.com", "display_name": `<b>"Zoë"`}),
	), "created 2")
	from.signIn(used)
	file := from.export()
	wantAll(t, file, native.ID, `"antlers-pro":["billing"]`, `"antlers-pro":["operator"]`, "week 1, again", `"language":"fr"`)
	from.load(file, "unchanged 3")
	to.load(file, "created 3")
	to.load(file, "unchanged 3")
	if again := to.export(); again != file {
		t.Errorf("first\n%sand then\n%s", file, again)
	}
	if n := to.Count("queue_customers WHERE restored"); n != 2 {
		t.Errorf("%d accounts can never be claimed, want those with a passkey", n)
	}
	to.signIn(native.Passkeys[1]).Get("/app").Has("X-Queue-Subject.0", native.ID)
	to.signIn(used)
	to.signIn(unused)
	if from.Count("customer_audit_events WHERE action = 'customers.exported'") != 1 {
		t.Error("the export was not audited")
	}
}

func TestExternalID(t *testing.T) {
	t.Parallel()
	r := start(t)
	v, other, app, operator := r.SignUp(t), r.SignUp(t), r.AsService(t, "app"), r.Operator(t, "admin")
	elsewhere := v.At(r.Another().URL)
	elsewhere.Get("/app").OK().Has("X-Queue-External-Id", "")
	put := func(customer, id string) *visitor.Reply {
		return app.Do(http.MethodPut, "/api/internal/v1/customers/"+customer+"/external-id", object{"external_id": id})
	}
	const id = "auth0|Zoë 50%"
	put(v.ID, "a\nb").Refused(422, "invalid_external_id")
	put(v.ID, " ").Refused(422, "invalid_external_id")
	put(uuid.NewString(), id).Want(404)
	put(v.ID, id).OK().Has("external_id", id)
	put(v.ID, id).OK()
	put(v.ID, "another").Refused(409, "external_id_set")
	put(other.ID, id).Refused(409, "external_id_taken")
	if n := r.Audited(v.ID, "customer.external_id.set"); n != 1 {
		t.Errorf("%d audit rows", n)
	}

	assertion := v.Get("/app").Has("X-Queue-External-Id.0", id).Field("X-Queue-Assertion.0")
	testkit.Eventually(t, "the other node to know", func() bool { return elsewhere.Get("/app").Field("X-Queue-External-Id.0") == id })
	v.Refresh()
	for _, token := range []string{v.JWT, assertion} {
		claims, _ := base64.RawURLEncoding.DecodeString(strings.Split(token, ".")[1])
		wantAll(t, string(claims), `"external_id":"`+id+`"`)
	}
	app.Get("/api/internal/v1/customers/"+v.ID).Has("external_id", id)
	v.Get(visitor.Me+"/export").Has("customer.external_id", id)
	operator.Get(admin+v.ID).Has("external_id", id)
	operator.Get("/api/v1/admin/customers?q=auth0%7CZo%C3%AB+50%25").Has("customers.#", "1").Has("customers.0.id", v.ID)
	put(other.ID, other.Email).OK()
	operator.Get("/api/v1/admin/customers?q="+other.Email).Has("customers.#", "1")
	r.load(lines(with(row("x", oldPasskey()), object{"external_id": id})), "unchanged 1")
}
