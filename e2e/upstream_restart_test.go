package e2e

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/coder/websocket"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

// startGoMirror does what testdata/apps/mirror does. Stopping it breaks every connection.
func startGoMirror(t *testing.T, port, deliveries string) (stop func()) {
	log, err := os.OpenFile(deliveries, os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { log.Close() })
	running, end := context.WithCancel(t.Context())
	server := serveAt(t, "tcp", "127.0.0.1:"+port, func(w http.ResponseWriter, r *http.Request) {
		asked := r.Header.Get("X-Queue-Subject") + " " + r.URL.Path
		if r.Method == http.MethodPost {
			fmt.Fprintln(log, r.URL.Path)
		}
		switch strings.Split(r.URL.Path, "/")[1] {
		case "events":
			w.Header().Set("Content-Type", "text/event-stream")
			for ; r.Context().Err() == nil; time.Sleep(5 * time.Millisecond) {
				fmt.Fprintf(w, "data: %s\n\n", asked)
				_ = http.NewResponseController(w).Flush()
			}
		case "socket":
			socket, err := websocket.Accept(w, r, nil)
			if err != nil {
				return
			}
			for err == nil && socket.Write(running, websocket.MessageText, []byte(asked)) == nil {
				_, _, err = socket.Read(running)
			}
			_ = socket.CloseNow()
		default:
			if body, err := io.ReadAll(r.Body); err == nil {
				fmt.Fprintf(w, "%s %x", asked, sha256.Sum256(body))
			}
		}
	})
	return func() {
		end()
		server.Close()
	}
}

// mixedLoad is many customers' requests of every kind. A request may fail, but what arrives must be its own reply.
type mixedLoad struct {
	t         *testing.T
	client    *http.Client
	next      atomic.Int64
	failed    atomic.Int64
	succeeded [len(loadKinds)]atomic.Int64
	confirmed sync.Map // the paths of POSTs whose replies came
}

var loadKinds = [...]string{"get", "post", "upload", "events", "socket"}

func (l *mixedLoad) once(v *visitor.Visitor, kind string) (err error) {
	n := l.next.Add(1)
	path, header := fmt.Sprintf("/%s/%d", kind, n), streamsHeader(v)
	header.Set("Origin", v.URL)
	header.Set("Idempotency-Key", "a visitor's word")
	header.Set("CF-Connecting-IP", fmt.Sprint("198.51.100.", n%250+1)) // so that no throttle answers for the app
	check := func(got, want string) {
		if got != want {
			l.t.Errorf("%s got %.200q, want %q", path, got, want)
		}
	}
	ctx, cancel := context.WithTimeout(l.t.Context(), testkit.Patience)
	defer cancel()
	if kind == "socket" {
		socket, _, err := websocket.Dial(ctx, v.URL+path, &websocket.DialOptions{HTTPHeader: header, HTTPClient: l.client}) //nolint:bodyclose // the library's
		if err != nil {
			return err
		}
		defer func() { _ = socket.CloseNow() }()
		for i := 0; i < 5 && err == nil; i++ {
			var message []byte
			if _, message, err = socket.Read(ctx); err == nil {
				check(string(message), v.ID+" "+path)
				err = socket.Write(ctx, websocket.MessageText, []byte("again"))
			}
		}
		return err
	}
	method, body := http.MethodGet, []byte(nil)
	if repeats, posts := map[string]int64{"post": n % 3 * 100, "upload": 30_000}[kind]; posts {
		method, body = http.MethodPost, bytes.Repeat([]byte(path), int(repeats))
	}
	req, _ := http.NewRequestWithContext(ctx, method, v.URL+path, bytes.NewReader(body))
	if req.Header = header; method == http.MethodPost {
		req.Body, req.GetBody = io.NopCloser(bytes.NewReader(body)), nil // or this client would itself repeat it
	}
	res, err := l.client.Do(req)
	if err != nil {
		return err
	}
	defer res.Body.Close()
	if res.StatusCode != http.StatusOK {
		check(res.Status, "502 Bad Gateway")
		return io.EOF
	}
	if kind == "events" {
		lines := bufio.NewReader(res.Body)
		for i := 0; i < 6 && err == nil; i++ {
			var line string
			if line, err = lines.ReadString('\n'); err == nil && line != "\n" {
				check(line, "data: "+v.ID+" "+path+"\n")
			}
		}
		return err
	}
	got, err := io.ReadAll(res.Body)
	if err == nil {
		check(string(got), fmt.Sprintf("%s %s %x", v.ID, path, sha256.Sum256(body)))
		if method == http.MethodPost {
			l.confirmed.Store(path, true)
		}
	}
	return err
}

// awaitEachKind returns once every kind of request has succeeded several times more.
func (l *mixedLoad) awaitEachKind() {
	for i, kind := range loadKinds {
		goal := l.succeeded[i].Load() + 10
		testkit.Eventually(l.t, kind+" to succeed", func() bool { return l.succeeded[i].Load() >= goal })
	}
}

// levelOf counts a node's goroutines and open files, which include its connections.
func levelOf(o *origin.Origin) (level [2]int) {
	metrics := o.Admin("/metrics")
	for i, name := range []string{"go_goroutines", "process_open_fds"} {
		if found := regexp.MustCompile(`(?m)^` + name + ` (\d+)$`).FindStringSubmatch(metrics); found != nil {
			level[i], _ = strconv.Atoi(found[1])
		}
	}
	return level
}

func TestAppsRestartUnderMixedLoad(t *testing.T) {
	t.Parallel()
	t.Run("Go", func(t *testing.T) { testRestarts(t, startGoMirror) })
	t.Run("Node", func(t *testing.T) {
		testRestarts(t, func(t *testing.T, port, deliveries string) func() {
			return origin.StartNode(t, "mirror", map[string]string{"PORT": port, "DELIVERIES": deliveries}).Kill
		})
	})
}

func testRestarts(t *testing.T, startApp func(t *testing.T, port, deliveries string) (stop func())) {
	port, deliveries := strconv.Itoa(testkit.FreePort(t)), filepath.Join(t.TempDir(), "deliveries")
	stopApp := startApp(t, port, deliveries)
	shipped := startShipped(t, "127.0.0.1:"+port)
	customers := make([]*visitor.Visitor, 20)
	for i := range customers {
		customers[i] = shipped.signUp()
	}
	before := levelOf(shipped.Origin)

	transport := &http.Transport{MaxIdleConnsPerHost: len(customers)}
	load := &mixedLoad{t: t, client: &http.Client{Transport: transport}}
	var (
		busy sync.WaitGroup
		done atomic.Bool
	)
	stopLoad := func() { done.Store(true); busy.Wait() }
	defer stopLoad()
	for first, v := range customers {
		busy.Go(func() {
			for turn := first; !done.Load() && !t.Failed(); turn++ {
				if kind := turn % len(loadKinds); load.once(v, loadKinds[kind]) == nil {
					load.succeeded[kind].Add(1)
				} else {
					load.failed.Add(1)
					time.Sleep(20 * time.Millisecond)
				}
			}
		})
	}
	load.awaitEachKind()
	if failed := load.failed.Load(); failed > 0 {
		t.Errorf("%d requests failed before any restart", failed)
	}
	for range 4 {
		failed := load.failed.Load()
		stopApp()
		testkit.Eventually(t, "a request to fail", func() bool { return load.failed.Load() > failed })
		stopApp = startApp(t, port, deliveries)
		load.awaitEachKind()
	}
	stopLoad()
	transport.CloseIdleConnections()

	logged, err := os.ReadFile(deliveries)
	if err != nil {
		t.Fatal(err)
	}
	delivered := slices.Sorted(strings.FieldsSeq(string(logged)))
	if distinct := slices.Compact(slices.Clone(delivered)); len(distinct) != len(delivered) {
		t.Errorf("%d POSTs were delivered twice", len(delivered)-len(distinct))
	}
	for path := range load.confirmed.Range {
		if _, found := slices.BinarySearch(delivered, fmt.Sprint(path)); !found {
			t.Errorf("%s was answered, and never delivered", path)
		}
	}
	// The database's pool and the job queue come and go by a few.
	const slack = 8
	var after [2]int
	testkit.Eventually(t, fmt.Sprint("goroutines and open files to return to ", before), func() bool {
		after = levelOf(shipped.Origin)
		return before[0] > 0 && after[0] <= before[0]+slack && after[1] <= before[1]+slack &&
			!regexp.MustCompile(`internal/inline|reverseproxy\.\(\*Handler\)\.ServeHTTP|switchProtocolCopier|persistConn`).MatchString(shipped.Admin("/debug/pprof/goroutine?debug=1"))
	})
	t.Logf("%d requests, of which %d failed; %d POSTs delivered; goroutines and open files went from %v to %v", load.next.Load(), load.failed.Load(), len(delivered), before, after)
}
