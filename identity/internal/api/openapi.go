package api

import (
	"encoding/json"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/google/jsonschema-go/jsonschema"
)

type document struct {
	OpenAPI    string                          `json:"openapi"`
	Info       map[string]string               `json:"info"`
	Paths      map[string]map[string]operation `json:"paths"`
	Components components                      `json:"components"`
}

type components struct {
	Schemas         map[string]*jsonschema.Schema `json:"schemas"`
	SecuritySchemes map[string]map[string]string  `json:"securitySchemes"`
}

type operation struct {
	ID          string                `json:"operationId"`
	Summary     string                `json:"summary"`
	Description string                `json:"description,omitempty"`
	Tags        []string              `json:"tags"`
	Security    []map[string][]string `json:"security"`
	Parameters  []parameter           `json:"parameters,omitempty"`
	RequestBody *body                 `json:"requestBody,omitempty"`
	Responses   map[string]body       `json:"responses"`
}

type parameter struct {
	Name     string             `json:"name"`
	In       string             `json:"in"`
	Required bool               `json:"required"`
	Schema   *jsonschema.Schema `json:"schema"`
}

type body struct {
	Description string           `json:"description,omitempty"`
	Required    bool             `json:"required,omitempty"`
	Content     map[string]media `json:"content,omitempty"`
}

type media struct {
	Schema *jsonschema.Schema `json:"schema,omitempty"`
}

type errorBody struct {
	Error   string `json:"error" jsonschema:"A fixed code in snake case."`
	Message string `json:"message" jsonschema:"The cause, for a person."`
}

var securitySchemes = map[string]map[string]string{
	"cookie":   {"type": "apiKey", "in": "cookie", "name": "__Host-queue_session"},
	"jwt":      {"type": "http", "scheme": "bearer", "bearerFormat": "JWT", "description": "Up to 8 KiB."},
	"service":  {"type": "apiKey", "in": "header", "name": "X-Queue-Service-Token"},
	"stripe":   {"type": "apiKey", "in": "header", "name": "Stripe-Signature"},
	"access":   {"type": "apiKey", "in": "header", "name": "Cf-Access-Jwt-Assertion"},
	"operator": {"type": "apiKey", "in": "cookie", "name": "__Host-queue_operator"},
}

var securityOf = map[Access][]map[string][]string{
	Anyone:          {},
	AnySession:      {{"cookie": {}}, {"jwt": {}}},
	Enrolling:       {{"cookie": {}}, {"jwt": {}}},
	FullSession:     {{"cookie": {}}, {"jwt": {}}},
	ServiceToken:    {{"service": {}}},
	ServiceGrant:    {{"service": {}}},
	StripeSignature: {{"stripe": {}}},
	AccessPerson:    {{"access": {}}},
	OperatorSession: {{"access": {}, "operator": {}}},
}

var (
	pathParameter = regexp.MustCompile(`\{(\w+)\}`)
	notWord       = regexp.MustCompile(`\W+`)
)

// MountOpenAPI serves the description of all the router's routes.
func MountOpenAPI(router *Router) {
	encoded := sync.OnceValues(router.openAPI)
	router.Raw(Route{
		Bundle: Account | Admin | Internal | Billing | ServiceAdmin, Method: http.MethodGet, Path: "/api/v1/openapi.json",
		Summary: "This document", Access: Anyone, Offline: true, Produces: "application/json",
	}, func(c *Call) error {
		doc, err := encoded()
		if err != nil {
			return err
		}
		c.Writer.Header().Set("Content-Type", "application/json")
		_, _ = c.Writer.Write(doc)
		return nil
	})
}

func (router *Router) openAPI() ([]byte, error) {
	schemas, err := sharedSchemas()
	if err != nil {
		return nil, err
	}
	doc := document{
		OpenAPI: "3.1.0", Info: map[string]string{"title": "Queue Origin", "version": "1"},
		Paths:      map[string]map[string]operation{},
		Components: components{schemas, securitySchemes},
	}
	for _, route := range router.routes {
		op, err := describe(route)
		if err != nil {
			return nil, fmt.Errorf("describing %s %s: %w", route.Method, route.Path, err)
		}
		if doc.Paths[route.Path] == nil {
			doc.Paths[route.Path] = map[string]operation{}
		}
		doc.Paths[route.Path][strings.ToLower(route.Method)] = op
	}
	return json.Marshal(doc)
}

func describe(route *Route) (operation, error) {
	op := operation{
		ID:      strings.Trim(notWord.ReplaceAllString(strings.ToLower(route.Method)+route.usual, "_"), "_"),
		Summary: route.Summary, Security: securityOf[route.Access],
	}
	if strings.HasSuffix(route.Path, "/") {
		op.ID += "_slash"
	}
	for name, bundle := range BundleNames {
		if route.Bundle&bundle != 0 {
			op.Tags = append(op.Tags, name)
		}
	}
	slices.Sort(op.Tags)
	if route.Permission != "" {
		op.Description = "Needs the permission " + route.Permission + ". "
	}
	if route.Fresh {
		op.Description += "A full session must be fresh."
	}
	for _, found := range pathParameter.FindAllStringSubmatch(route.Path, -1) {
		op.Parameters = append(op.Parameters, parameter{found[1], "path", true, &jsonschema.Schema{Type: "string"}})
	}
	if route.Access == ServiceGrant {
		op.Parameters = append(op.Parameters, parameter{onBehalfOfHeader, "header", false, &jsonschema.Schema{
			Type: "string", MaxLength: new(maxOnBehalfOf), Description: "The person for whom the service acts. It goes into the audit row.",
		}})
	}
	for _, name := range route.Query {
		schema := &jsonschema.Schema{Type: "string"}
		if name == "limit" {
			schema.Type = "integer"
		}
		op.Parameters = append(op.Parameters, parameter{name, "query", false, schema})
	}
	if route.in != nil {
		schema, err := requestSchema(route)
		if err != nil {
			return op, err
		}
		op.RequestBody = &body{Required: len(schema.Required) > 0, Content: map[string]media{"application/json": {schema}}}
	}
	if route.Form != nil {
		form := &jsonschema.Schema{Type: "object", Properties: map[string]*jsonschema.Schema{}}
		for _, name := range route.Form {
			form.Properties[name] = &jsonschema.Schema{Type: "string"}
		}
		op.RequestBody = &body{Content: map[string]media{FormType: {form}}}
	}
	success := body{Description: http.StatusText(route.Status)}
	if route.out != nil {
		schema, err := replySchema(route)
		if err != nil {
			return op, err
		}
		success.Content = map[string]media{"application/json": {schema}}
	} else if route.Produces != "" {
		success.Content = map[string]media{route.Produces: {}}
	}
	op.Responses = map[string]body{
		strconv.Itoa(route.Status): success,
		"default":                  {Description: "A refusal", Content: map[string]media{"application/json": {shared("Error")}}},
	}
	return op, nil
}
