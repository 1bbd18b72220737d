package identitytest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync"

	"github.com/google/jsonschema-go/jsonschema"
)

// CheckingReplies serves s, and fails the test if a JSON reply of the API does not fit
// the OpenAPI document.
func (s *Server) CheckingReplies() http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		method, path := r.Method, r.URL.Path
		if !strings.HasPrefix(path, "/api/") || path == documentPath || method == http.MethodHead {
			s.ServeHTTP(w, r)
			return
		}
		reply := &copiedReply{ResponseWriter: w, status: http.StatusOK}
		s.ServeHTTP(reply, r)
		if !strings.HasPrefix(w.Header().Get("Content-Type"), "application/json") {
			return
		}
		if err := described.check(s, method, path, reply); err != nil {
			s.t.Errorf("the reply to %s %s does not fit the OpenAPI document: %v\n%d %s", method, path, err, reply.status, &reply.body)
		}
	})
}

const documentPath = "/api/v1/openapi.json"

type copiedReply struct {
	http.ResponseWriter
	status int
	body   bytes.Buffer
}

func (c *copiedReply) Unwrap() http.ResponseWriter { return c.ResponseWriter }

func (c *copiedReply) WriteHeader(status int) {
	c.status = status
	c.ResponseWriter.WriteHeader(status)
}

func (c *copiedReply) Write(p []byte) (int, error) {
	c.body.Write(p)
	return c.ResponseWriter.Write(p)
}

// described is read once, since every server of a test process has the same routes.
var described document

type document struct {
	mu         sync.Mutex
	Paths      map[string]map[string]operation
	Components struct{ Schemas json.RawMessage }
	resolved   map[string]*jsonschema.Resolved // by the schema's text
}

type operation struct {
	Responses map[string]struct {
		Content map[string]struct{ Schema json.RawMessage }
	}
}

func (d *document) check(s *Server, method, path string, reply *copiedReply) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.Paths == nil {
		served := httptest.NewRecorder()
		s.ServeHTTP(served, httptest.NewRequestWithContext(s.t.Context(), http.MethodGet, s.Origin+documentPath, nil))
		if err := json.Unmarshal(served.Body.Bytes(), d); err != nil {
			return err
		}
		d.resolved = map[string]*jsonschema.Resolved{}
	}
	op, found := d.find(strings.ToLower(method), path)
	if !found {
		return nil
	}
	response, found := op.Responses[strconv.Itoa(reply.status)]
	if !found && reply.status < http.StatusBadRequest {
		return fmt.Errorf("it does not list the status %d", reply.status)
	} else if !found {
		response = op.Responses["default"]
	}
	text := response.Content["application/json"].Schema
	if text == nil {
		return nil
	}
	schema, err := d.resolve(string(text))
	if err != nil {
		return err
	}
	var value any
	if err := json.Unmarshal(reply.body.Bytes(), &value); err != nil {
		return err
	}
	return schema.Validate(value)
}

// find prefers the path with the fewest parameters, as the router does.
func (d *document) find(method, path string) (op operation, found bool) {
	segments, fewest := strings.Split(path, "/"), len(path)
	for template, operations := range d.Paths {
		parts, parameters := strings.Split(template, "/"), strings.Count(template, "{")
		candidate, fits := operations[method]
		fits = fits && len(parts) == len(segments) && parameters < fewest
		for i := 0; fits && i < len(parts); i++ {
			fits = parts[i] == segments[i] || strings.HasPrefix(parts[i], "{")
		}
		if fits {
			op, found, fewest = candidate, true, parameters
		}
	}
	return op, found
}

func (d *document) resolve(text string) (resolved *jsonschema.Resolved, err error) {
	if d.resolved[text] == nil {
		whole := fmt.Sprintf(`{"allOf":[%s],"$defs":%s}`, text, d.Components.Schemas)
		var schema jsonschema.Schema
		if err := json.Unmarshal([]byte(strings.ReplaceAll(whole, "#/components/schemas/", "#/$defs/")), &schema); err != nil {
			return nil, err
		}
		d.resolved[text], err = schema.Resolve(nil)
	}
	return d.resolved[text], err
}
