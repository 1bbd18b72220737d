package tfeval

import (
	"crypto/sha256"
	"encoding/hex"
	"strings"

	"github.com/hashicorp/hcl/v2/ext/tryfunc"
	"github.com/zclconf/go-cty/cty"
	"github.com/zclconf/go-cty/cty/function"
	"github.com/zclconf/go-cty/cty/function/stdlib"
)

// Terraform takes most of these from the same library, and defines the rest itself.
var functions = map[string]function.Function{
	"alltrue":     quantifier(false),
	"anytrue":     quantifier(true),
	"can":         tryfunc.CanFunc,
	"ceil":        stdlib.CeilFunc,
	"compact":     stdlib.CompactFunc,
	"concat":      stdlib.ConcatFunc,
	"contains":    stdlib.ContainsFunc,
	"distinct":    stdlib.DistinctFunc,
	"endswith":    stringTest(strings.HasSuffix),
	"flatten":     stdlib.FlattenFunc,
	"format":      stdlib.FormatFunc,
	"formatlist":  stdlib.FormatListFunc,
	"join":        stdlib.JoinFunc,
	"jsonencode":  stdlib.JSONEncodeFunc,
	"keys":        stdlib.KeysFunc,
	"length":      length,
	"lookup":      stdlib.LookupFunc,
	"lower":       stdlib.LowerFunc,
	"max":         stdlib.MaxFunc,
	"merge":       stdlib.MergeFunc,
	"min":         stdlib.MinFunc,
	"regex":       stdlib.RegexFunc,
	"replace":     stdlib.ReplaceFunc, // Terraform's also takes a /regexp/.
	"sha256":      digest,
	"sort":        stdlib.SortFunc,
	"startswith":  stringTest(strings.HasPrefix),
	"strcontains": stringTest(strings.Contains),
	"substr":      stdlib.SubstrFunc,
	"toset":       stdlib.MakeToFunc(cty.Set(cty.DynamicPseudoType)),
	"trimspace":   stdlib.TrimSpaceFunc,
	"try":         tryfunc.TryFunc,
	"values":      stdlib.ValuesFunc,
}

var length = define(cty.Number, func(args []cty.Value) (cty.Value, error) {
	if args[0].Type() == cty.String {
		return stdlib.Strlen(args[0])
	}
	return cty.NumberIntVal(int64(args[0].LengthInt())), nil
}, cty.DynamicPseudoType)

var digest = define(cty.String, func(args []cty.Value) (cty.Value, error) {
	sum := sha256.Sum256([]byte(args[0].AsString()))
	return cty.StringVal(hex.EncodeToString(sum[:])), nil
}, cty.String)

func stringTest(test func(s, part string) bool) function.Function {
	return define(cty.Bool, func(args []cty.Value) (cty.Value, error) {
		return cty.BoolVal(test(args[0].AsString(), args[1].AsString())), nil
	}, cty.String, cty.String)
}

// quantifier answers decisive if any element equals it, and else the opposite.
func quantifier(decisive bool) function.Function {
	return define(cty.Bool, func(args []cty.Value) (cty.Value, error) {
		// HCL tries a for expression's condition on unknown values first.
		if !args[0].IsWhollyKnown() {
			return cty.UnknownVal(cty.Bool), nil
		}
		for _, element := range args[0].Elements() {
			if element.True() == decisive {
				return cty.BoolVal(decisive), nil
			}
		}
		return cty.BoolVal(!decisive), nil
	}, cty.List(cty.Bool))
}

func define(result cty.Type, impl func([]cty.Value) (cty.Value, error), parameters ...cty.Type) function.Function {
	spec := &function.Spec{
		Type: function.StaticReturnType(result),
		Impl: func(args []cty.Value, _ cty.Type) (cty.Value, error) { return impl(args) },
	}
	for _, t := range parameters {
		spec.Params = append(spec.Params, function.Parameter{Type: t})
	}
	return function.New(spec)
}
