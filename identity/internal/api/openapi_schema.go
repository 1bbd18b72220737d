package api

import (
	_ "embed"
	"encoding/json"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/google/jsonschema-go/jsonschema"
	"github.com/google/uuid"
)

// webAuthnSchemas describe what handlers pass to and from the WebAuthn library as raw
// JSON. They are written out so that they match the browser's own types.
//
//go:embed openapi_webauthn.json
var webAuthnSchemas []byte

func sharedSchemas() (schemas map[string]*jsonschema.Schema, err error) {
	if err := json.Unmarshal(webAuthnSchemas, &schemas); err != nil {
		return nil, err
	}
	schemas["Error"], err = schemaOf(reflect.TypeFor[errorBody]())
	return schemas, err
}

func shared(name string) *jsonschema.Schema {
	return &jsonschema.Schema{Ref: "#/components/schemas/" + name}
}

func requestSchema(route *Route) (*jsonschema.Schema, error) {
	schema, err := schemaOf(route.in)
	if err == nil && schema.Properties["rawId"] != nil {
		// Both kinds, because that is the type of the browser's credential.toJSON().
		schema.Properties["response"] = &jsonschema.Schema{AnyOf: []*jsonschema.Schema{shared("AttestationResponse"), shared("AssertionResponse")}}
		schema.Properties["authenticatorAttachment"] = &jsonschema.Schema{Types: []string{"null", "string"}}
		schema.Properties["clientExtensionResults"] = &jsonschema.Schema{Description: "As the browser gave them. They are not read."}
	}
	return schema, err
}

func replySchema(route *Route) (*jsonschema.Schema, error) {
	schema, err := schemaOf(route.out)
	if err != nil {
		return nil, err
	}
	walk(schema, func(object *jsonschema.Schema) {
		for name, field := range object.Properties {
			// A reply leaves out an optional field that has no value, and writes an empty list as [].
			if !slices.Contains(object.Required, name) || field.Items != nil {
				neverNull(field)
			}
		}
	})
	if schema.Properties["publicKey"] != nil {
		schema.Properties["publicKey"] = shared("CreationOptions")
		if strings.HasSuffix(route.Path, "/login/begin") || strings.HasSuffix(route.Path, "/step-up/begin") {
			schema.Properties["publicKey"] = shared("RequestOptions")
		}
	}
	return schema, nil
}

func neverNull(schema *jsonschema.Schema) {
	if len(schema.Types) == 2 && schema.Types[0] == "null" {
		schema.Type, schema.Types = schema.Types[1], nil
	}
}

func schemaOf(t reflect.Type) (*jsonschema.Schema, error) {
	schema, err := jsonschema.ForType(t, &jsonschema.ForOptions{TypeSchemas: map[reflect.Type]*jsonschema.Schema{
		reflect.TypeFor[uuid.UUID](): {Type: "string", Format: "uuid"},
		reflect.TypeFor[time.Time](): {Type: "string", Format: "date-time"},
		// Generators take an object that names no fields to have none, unless told.
		reflect.TypeFor[json.RawMessage](): {Type: "object", AdditionalProperties: &jsonschema.Schema{}},
	}})
	walk(schema, allowNewFields)
	walk(schema, listValues)
	return schema, err
}

func walk(schema *jsonschema.Schema, visit func(*jsonschema.Schema)) {
	if schema == nil {
		return
	}
	visit(schema)
	for _, property := range schema.Properties {
		walk(property, visit)
	}
	walk(schema.Items, visit)
	walk(schema.AdditionalProperties, visit)
}

// allowNewFields keeps a client generated today working when a reply gains a field.
func allowNewFields(schema *jsonschema.Schema) {
	if schema.AdditionalProperties != nil && schema.AdditionalProperties.Not != nil {
		schema.AdditionalProperties = nil
	}
}

var (
	listOfValues   = regexp.MustCompile(`^(?:[\w ]+: )?([a-z_]+(?:(?:, | or )[a-z_]+)+)\.$|^Always ([a-z_]+)\.$`)
	valueSeparator = regexp.MustCompile(`, | or `)
)

// listValues makes an enum of a description that only lists values, so that the two
// cannot disagree. The forms are "a, b or c.", "Some label: a, b, c." and "Always a.".
func listValues(schema *jsonschema.Schema) {
	found := listOfValues.FindStringSubmatch(schema.Description)
	if found == nil {
		return
	}
	if schema.Items != nil {
		schema = schema.Items
	}
	for _, value := range valueSeparator.Split(found[1]+found[2], -1) {
		schema.Enum = append(schema.Enum, value)
	}
	if slices.Contains(schema.Types, "null") {
		schema.Enum = append(schema.Enum, nil)
	}
}
