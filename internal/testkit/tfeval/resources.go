package tfeval

import (
	"errors"
	"fmt"
	"maps"

	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"
)

// Resource is one instance of a resource block.
type Resource struct {
	Type, Name string
	// Key is each.key or count.index.
	Key            string
	Arguments      cty.Value
	PreventDestroy bool
}

// computed names the attributes that a provider would fill in. A reference to
// one evaluates to its own address, such as "cloudflare_dns_record.host[a].id".
var computed = []string{"id", "aud"}

// expand evaluates every instance of a block, and returns what a reference to it sees.
func (e *evaluation) expand(a address, body *hclsyntax.Body) (cty.Value, error) {
	if count, ok := body.Attributes["count"]; ok {
		value, err := e.eval(count.Expr, nil)
		if err != nil {
			return cty.NilVal, err
		}
		n, _ := value.AsBigFloat().Int64()
		instances := make([]cty.Value, n)
		for i := range n {
			scope := map[string]cty.Value{"count": cty.ObjectVal(map[string]cty.Value{"index": cty.NumberIntVal(i)})}
			if instances[i], err = e.instance(a, fmt.Sprint(i), body, scope); err != nil {
				return cty.NilVal, err
			}
		}
		return cty.TupleVal(instances), nil
	}

	forEach, ok := body.Attributes["for_each"]
	if !ok {
		return e.instance(a, "", body, nil)
	}
	items, err := e.eval(forEach.Expr, nil)
	if err != nil {
		return cty.NilVal, err
	}
	if t := items.Type(); !t.IsSetType() && !t.IsMapType() && !t.IsObjectType() {
		return cty.NilVal, fmt.Errorf("%s: for_each needs a map or a set", forEach.Range())
	}
	instances := map[string]cty.Value{}
	for key, value := range items.Elements() {
		scope := map[string]cty.Value{"each": cty.ObjectVal(map[string]cty.Value{"key": key, "value": value})}
		if instances[key.AsString()], err = e.instance(a, key.AsString(), body, scope); err != nil {
			return cty.NilVal, err
		}
	}
	return cty.ObjectVal(instances), nil
}

func (e *evaluation) instance(a address, key string, body *hclsyntax.Body, scope map[string]cty.Value) (cty.Value, error) {
	resource := Resource{Type: a.kind, Name: a.name, Key: key}
	for _, block := range body.Blocks {
		if block.Type != "lifecycle" {
			return cty.NilVal, errors.New(block.DefRange().String() + ": provider v5 takes attributes, not nested blocks")
		}
		for _, precondition := range block.Body.Blocks {
			if err := e.check(precondition, scope); err != nil {
				return cty.NilVal, err
			}
		}
		if guard, ok := block.Body.Attributes["prevent_destroy"]; ok {
			value, diags := guard.Expr.Value(nil)
			if diags.HasErrors() {
				return cty.NilVal, diags
			}
			resource.PreventDestroy = value.True()
		}
	}

	arguments := map[string]cty.Value{}
	for name, attribute := range body.Attributes {
		value, err := e.eval(attribute.Expr, scope)
		if err != nil {
			return cty.NilVal, err
		}
		if name != "for_each" && name != "count" && name != "depends_on" {
			arguments[name] = value
		}
	}
	resource.Arguments = cty.ObjectVal(arguments)
	e.resources = append(e.resources, resource)

	visible := maps.Clone(arguments)
	for _, name := range computed {
		visible[name] = cty.StringVal(fmt.Sprintf("%s.%s[%s].%s", a.kind, a.name, key, name))
	}
	return cty.ObjectVal(visible), nil
}
