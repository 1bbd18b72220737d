package tfeval

import (
	"fmt"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/ext/typeexpr"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/hcl/v2/json"
	"github.com/zclconf/go-cty/cty/convert"
)

func (e *evaluation) setVariables(tfvars []string) error {
	given := map[string]hcl.Expression{}
	for _, text := range tfvars {
		attributes, diags := parseVariables(text)
		if diags.HasErrors() {
			return diags
		}
		for name, attribute := range attributes {
			if e.module.variables[name] == nil {
				return fmt.Errorf("var.%s is not declared", name)
			}
			given[name] = attribute.Expr
		}
	}
	for name, body := range e.module.variables {
		if err := e.setVariable(name, body, given[name]); err != nil {
			return fmt.Errorf("var.%s: %w", name, err)
		}
	}
	return nil
}

func parseVariables(text string) (hcl.Attributes, hcl.Diagnostics) {
	var file *hcl.File
	var diags hcl.Diagnostics
	if strings.HasPrefix(text, "{") {
		file, diags = json.Parse([]byte(text), "tfvars.json")
	} else {
		file, diags = hclsyntax.ParseConfig([]byte(text), "tfvars", hcl.InitialPos)
	}
	if diags.HasErrors() {
		return nil, diags
	}
	return file.Body.JustAttributes()
}

func (e *evaluation) setVariable(name string, body *hclsyntax.Body, expr hcl.Expression) error {
	if expr == nil {
		fallback, ok := body.Attributes["default"]
		if !ok {
			return fmt.Errorf("no value for %s", name)
		}
		expr = fallback.Expr
	}
	value, diags := expr.Value(nil)
	if diags.HasErrors() {
		return diags
	}
	constraint, defaults, diags := typeexpr.TypeConstraintWithDefaults(body.Attributes["type"].Expr)
	if diags.HasErrors() {
		return diags
	}
	if defaults != nil {
		value = defaults.Apply(value)
	}
	value, err := convert.Convert(value, constraint)
	if err != nil {
		return err
	}
	e.values[address{"var", name}] = value
	for _, validation := range body.Blocks {
		if err := e.check(validation, nil); err != nil {
			return err
		}
	}
	return nil
}
