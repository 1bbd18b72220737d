package e2e

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func TestTransportEndsAStreamAtSignOut(t *testing.T) {
	t.Parallel()
	ended := make(chan struct{})
	app := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		defer close(ended)
		transportApp(w, r)
	}))
	t.Cleanup(app.Close)
	s := origin.StartStack(t, origin.StackOptions{
		Site: origin.FullChain + "reverse_proxy /stream " + app.URL + " {\ntransport inline\n}",
	})
	v := s.Site.SignUp(t)

	ctx, cancel := context.WithTimeout(t.Context(), testkit.Patience)
	defer cancel()
	req, _ := http.NewRequestWithContext(ctx, http.MethodGet, s.URL+"/stream", nil)
	req.Header = s.Site.Header.Clone()
	req.Header.Set("Cookie", v.Cookie())
	res, err := http.DefaultClient.Do(req)
	if err != nil {
		t.Fatal(err)
	}
	defer res.Body.Close()
	stream := bufio.NewReader(res.Body)
	if line, err := stream.ReadString('\n'); line != "data: first\n" {
		t.Fatalf("the stream gave %s, %q, %v", res.Status, line, err)
	}

	v.Delete(visitor.Sessions + "/current").Want(http.StatusNoContent)
	_, _ = io.Copy(io.Discard, stream)
	<-ended
	if ctx.Err() != nil {
		t.Fatal("the stream outlived its session")
	}
}
