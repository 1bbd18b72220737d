package session

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/identity/internal/config"
)

func take(origin string, lines ...string) (Cookies, *http.Request) {
	r := &http.Request{Host: "app.example.com", Header: http.Header{"Cookie": slices.Clone(lines)}}
	return NewJar(&config.Config{Origins: []string{origin}}).Take(r), r
}

func TestTakeLeavesOtherCookiesAsSent(t *testing.T) {
	for _, c := range []struct {
		sent, left []string
		want       Cookies
	}{
		{[]string{"__Host-queue_session=S"}, nil, Cookies{Customer: "S"}},
		{[]string{`a={"b": "c d"};__Host-queue_session=S;  e="f"`}, []string{`a={"b": "c d"};  e="f"`}, Cookies{Customer: "S"}},
		{[]string{"a=1", " __Host-queue_operator = O ; b=2", "__Host-queue_session=S"}, []string{"a=1", "b=2"}, Cookies{"S", "O"}},
		{[]string{"my_queue_session=1; queue_session_id=2; x=queue_session"}, []string{"my_queue_session=1; queue_session_id=2; x=queue_session"}, Cookies{}},
		// A sibling host could have set these, so they are removed and not believed.
		{[]string{"queue_session=X; __Secure-queue_session=Y; nameless"}, []string{"nameless"}, Cookies{}},
	} {
		if got, r := take("https://app.example.com", c.sent...); got != c.want || !slices.Equal(r.Header["Cookie"], c.left) {
			t.Errorf("%q: took %+v and left %q", c.sent, got, r.Header["Cookie"])
		}
	}
	if got, _ := take("http://localhost:8080", "queue_session=S"); got.Customer != "S" {
		t.Errorf("on localhost, took %+v", got)
	}
}

func FuzzTake(f *testing.F) {
	f.Add(`a="b"; __Host-queue_session=S; c`, "queue_operator=O;;")
	f.Add("queue_session=1;queue_session=2", "\t__Secure-queue_session=")
	f.Fuzz(func(t *testing.T, first, second string) {
		_, r := take("https://app.example.com", first, second)
		ours := func(c *http.Cookie) bool {
			name := strings.TrimPrefix(strings.TrimPrefix(c.Name, hostPrefix), domainPrefix)
			return name == customerCookie || name == operatorCookie
		}
		sent := (&http.Request{Header: http.Header{"Cookie": {first, second}}}).Cookies()
		if !slices.EqualFunc(slices.DeleteFunc(sent, ours), r.Cookies(), func(a, b *http.Cookie) bool { return a.Name == b.Name && a.Value == b.Value }) {
			t.Fatalf("%q and %q left %q", first, second, r.Header["Cookie"])
		}
	})
}
