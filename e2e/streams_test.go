package e2e

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/coder/websocket"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// streamsStack has an app that ends nothing by itself, so whatever a client sees
// has come through unbuffered. It signals the first byte of an upload.
func streamsStack(t *testing.T) (s *origin.Stack, uploading <-chan struct{}) {
	t.Helper()
	began := make(chan struct{}, 2)
	return origin.StartStack(t, origin.StackOptions{Servers: "protocols h1 h2c", Upstream: streamsApp(t, began)}), began
}

func streamsApp(t *testing.T, began chan<- struct{}) (address string) {
	app := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/socket":
			conn, err := websocket.Accept(w, r, nil)
			for err == nil {
				var message []byte
				if _, message, err = conn.Read(t.Context()); err == nil {
					err = conn.Write(t.Context(), websocket.MessageText, append(message, r.Header.Get("X-Queue-Subject")...))
				}
			}
		case "/events":
			w.Header().Set("Content-Type", "text/event-stream")
			fmt.Fprint(w, "data: hello\n")
			_ = http.NewResponseController(w).Flush()
			<-r.Context().Done()
		case "/upload":
			first, _ := io.CopyN(io.Discard, r.Body, 1)
			began <- struct{}{}
			rest, _ := io.Copy(io.Discard, r.Body)
			fmt.Fprint(w, first+rest)
		}
	}))
	t.Cleanup(app.Close)
	return app.Listener.Addr().String()
}

func streamsHeader(v *visitor.Visitor) http.Header {
	header := v.Header.Clone()
	header.Set("Cookie", v.Cookie())
	return header
}

func streamsSend(t *testing.T, v *visitor.Visitor, http2 bool, method, path string, body io.Reader) *http.Response {
	t.Helper()
	var protocols http.Protocols
	protocols.SetHTTP1(!http2)
	protocols.SetUnencryptedHTTP2(http2)
	req, _ := http.NewRequestWithContext(t.Context(), method, v.URL+path, body)
	req.Header = streamsHeader(v)
	resp, err := (&http.Client{Transport: &http.Transport{Protocols: &protocols}, Timeout: testkit.Patience}).Do(req)
	if err != nil || resp.StatusCode != 200 || (resp.ProtoMajor == 2) != http2 {
		t.Fatalf("%s: %v %v", path, resp, err)
	}
	return resp
}

func TestStreamsPassUnbufferedAndEndAtRevocation(t *testing.T) {
	t.Parallel()
	s, _ := streamsStack(t)
	v := s.Site.SignUp(t)

	socket, _, err := websocket.Dial(t.Context(), s.URL+"/socket", &websocket.DialOptions{HTTPHeader: streamsHeader(v)}) //nolint:bodyclose // the library does
	if err != nil {
		t.Fatal(err)
	}
	defer socket.CloseNow() //nolint:errcheck // it has been closed on us
	_ = socket.Write(t.Context(), websocket.MessageText, []byte("hello "))
	if _, echo, err := socket.Read(t.Context()); string(echo) != "hello "+v.ID {
		t.Fatalf("the WebSocket gave %q, %v", echo, err)
	}
	open := []func() error{func() error { _, _, err := socket.Read(t.Context()); return err }}
	for _, http2 := range []bool{false, true} {
		resp := streamsSend(t, v, http2, http.MethodGet, "/events", nil)
		defer resp.Body.Close()
		events := bufio.NewReader(resp.Body)
		if line, err := events.ReadString('\n'); line != "data: hello\n" {
			t.Fatalf("the event stream gave %q, %v", line, err)
		}
		open = append(open, func() error { _, err := events.ReadByte(); return err })
	}

	v.Copy().Delete(visitor.Sessions).Want(http.StatusNoContent)
	ended := make(chan error, len(open))
	for _, read := range open {
		go func() { ended <- read() }()
	}
	testkit.Eventually(t, "every stream to end", func() bool { return len(ended) == len(open) })
	for range open {
		if err := <-ended; err == nil || strings.Contains(err.Error(), "Timeout") {
			t.Errorf("a stream outlived its session: %v", err)
		}
	}
}

func TestLargeUploadPassesUnbuffered(t *testing.T) {
	t.Parallel()
	s, uploading := streamsStack(t)
	v := s.Site.SignUp(t)
	for _, http2 := range []bool{false, true} {
		body, sender := io.Pipe()
		go func() {
			chunk := make([]byte, 1<<20)
			_, _ = sender.Write(chunk)
			<-uploading // never, if the origin waits for the whole body
			for range 63 {
				_, _ = sender.Write(chunk)
			}
			sender.Close()
		}()
		resp := streamsSend(t, v, http2, http.MethodPost, "/upload", body)
		if got, _ := io.ReadAll(resp.Body); string(got) != fmt.Sprint(64<<20) {
			t.Errorf("the app got %s bytes", got)
		}
		resp.Body.Close()
	}
}
