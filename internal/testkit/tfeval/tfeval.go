// Package tfeval evaluates a Terraform module with Terraform's own expression
// library, so that tests can see what it would create without a provider.
//
// It knows the part of the language that terraform/ uses, and refuses the rest.
package tfeval

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"
)

// Module is a parsed directory of .tf files.
type Module struct {
	variables map[string]*hclsyntax.Body
	outputs   map[string]*hclsyntax.Body
	locals    map[string]hcl.Expression
	resources map[address]*hclsyntax.Body
}

// address is the first two steps of a reference, such as local.hosts.
type address struct{ kind, name string }

// Plan is what a module would create.
type Plan struct {
	Resources []Resource
	Outputs   map[string]cty.Value
}

// Load parses the module in dir.
func Load(dir string) (*Module, error) {
	paths, err := filepath.Glob(filepath.Join(dir, "*.tf"))
	if err != nil || len(paths) == 0 {
		return nil, errors.Join(fmt.Errorf("no .tf files in %s", dir), err)
	}
	m := &Module{
		variables: map[string]*hclsyntax.Body{},
		outputs:   map[string]*hclsyntax.Body{},
		locals:    map[string]hcl.Expression{},
		resources: map[address]*hclsyntax.Body{},
	}
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		file, diags := hclsyntax.ParseConfig(source, path, hcl.InitialPos)
		if diags.HasErrors() {
			return nil, diags
		}
		for _, block := range file.Body.(*hclsyntax.Body).Blocks {
			if err := m.add(block); err != nil {
				return nil, fmt.Errorf("%s: %w", block.DefRange(), err)
			}
		}
	}
	return m, nil
}

func (m *Module) add(block *hclsyntax.Block) error {
	switch {
	case block.Type == "terraform":
		return nil
	case block.Type == "variable" && len(block.Labels) == 1:
		return declare(m.variables, block.Labels[0], block.Body)
	case block.Type == "output" && len(block.Labels) == 1:
		return declare(m.outputs, block.Labels[0], block.Body)
	case block.Type == "resource" && len(block.Labels) == 2:
		return declare(m.resources, address{block.Labels[0], block.Labels[1]}, block.Body)
	case block.Type == "locals":
		for name, attribute := range block.Body.Attributes {
			if err := declare(m.locals, name, hcl.Expression(attribute.Expr)); err != nil {
				return err
			}
		}
		return nil
	}
	return fmt.Errorf("unsupported %s block", block.Type)
}

func declare[K comparable, V any](in map[K]V, key K, value V) error {
	if _, taken := in[key]; taken {
		return fmt.Errorf("%v is declared twice", key)
	}
	in[key] = value
	return nil
}

// ResourceTypes lists the types that the module declares, whatever their count.
func (m *Module) ResourceTypes() []string {
	types := map[string]bool{}
	for a := range m.resources {
		types[a.kind] = true
	}
	return slices.Sorted(maps.Keys(types))
}

// Plan evaluates the module. Each of tfvars is the text of a variables file,
// in HCL or JSON, and later ones win.
func (m *Module) Plan(tfvars ...string) (*Plan, error) {
	e := &evaluation{module: m, values: map[address]cty.Value{}, pending: map[address]bool{}}
	if err := e.setVariables(tfvars); err != nil {
		return nil, err
	}
	for name := range m.locals {
		if _, err := e.resolve(address{"local", name}); err != nil {
			return nil, err
		}
	}
	for a := range m.resources {
		if _, err := e.resolve(a); err != nil {
			return nil, err
		}
	}
	plan := &Plan{Resources: e.resources, Outputs: map[string]cty.Value{}}
	for name, body := range m.outputs {
		value, err := e.eval(body.Attributes["value"].Expr, nil)
		if err != nil {
			return nil, err
		}
		plan.Outputs[name] = value
	}
	return plan, nil
}

type evaluation struct {
	module    *Module
	values    map[address]cty.Value
	pending   map[address]bool
	resources []Resource
}

func (e *evaluation) resolve(a address) (cty.Value, error) {
	if value, done := e.values[a]; done {
		return value, nil
	}
	if e.pending[a] {
		return cty.NilVal, fmt.Errorf("%s.%s depends on itself", a.kind, a.name)
	}
	e.pending[a] = true

	var value cty.Value
	var err error
	if expr, ok := e.module.locals[a.name]; ok && a.kind == "local" {
		value, err = e.eval(expr, nil)
	} else if body, ok := e.module.resources[a]; ok {
		value, err = e.expand(a, body)
	} else {
		err = fmt.Errorf("%s.%s is not declared", a.kind, a.name)
	}
	e.values[a] = value
	return value, err
}

// eval resolves what expr refers to, then evaluates it. scope holds each or count.
func (e *evaluation) eval(expr hcl.Expression, scope map[string]cty.Value) (cty.Value, error) {
	used := map[string]map[string]cty.Value{}
	for _, reference := range expr.Variables() {
		kind := reference.RootName()
		if _, scoped := scope[kind]; scoped {
			continue
		}
		var step hcl.TraverseAttr
		if len(reference) > 1 {
			step, _ = reference[1].(hcl.TraverseAttr)
		}
		value, err := e.resolve(address{kind, step.Name})
		if err != nil {
			return cty.NilVal, err
		}
		if used[kind] == nil {
			used[kind] = map[string]cty.Value{}
		}
		used[kind][step.Name] = value
	}
	context := &hcl.EvalContext{Functions: functions, Variables: map[string]cty.Value{}}
	maps.Copy(context.Variables, scope)
	for kind, values := range used {
		context.Variables[kind] = cty.ObjectVal(values)
	}
	value, diags := expr.Value(context)
	if diags.HasErrors() {
		return cty.NilVal, diags
	}
	return value, nil
}

// check runs a validation or precondition block.
func (e *evaluation) check(block *hclsyntax.Block, scope map[string]cty.Value) error {
	holds, err := e.eval(block.Body.Attributes["condition"].Expr, scope)
	if err != nil || holds.True() {
		return err
	}
	message, err := e.eval(block.Body.Attributes["error_message"].Expr, scope)
	if err != nil {
		return err
	}
	return errors.New(message.AsString())
}
