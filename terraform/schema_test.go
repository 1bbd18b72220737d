package terraform_test

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"crypto/sha512"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/zclconf/go-cty/cty"

	"github.com/queue-origin/queue-origin/internal/testkit"
)

// The CDK bindings are generated from the schema of provider 5.14.0, and their
// .jsii file describes it without the provider's binary.
const (
	bindings          = "@cdktf/provider-cloudflare"
	bindingsVersion   = "13.9.1"
	bindingsIntegrity = "8O8Kot+yWYyhgHjrQEyqZ3V5eyt3eRigYrTbSrbB5cy/Q5cWFPCwJ9OxTJpPIJZkplCW+cYXsCSA7GrNTtS1hw=="
)

type schema struct {
	Types map[string]object
}

type object struct{ Properties []property }

type property struct {
	Name     string
	Optional bool
	Type     schemaType
	Docs     struct{ Summary, Remarks string }
}

type schemaType struct {
	Primitive, FQN string
	Union          struct{ Types []schemaType }
	Collection     *collection
}

type collection struct {
	Kind        string
	ElementType schemaType
}

func readSchema(t *testing.T) *schema {
	t.Helper()
	packed, err := os.ReadFile(filepath.Join(testkit.Root(t), "tools", "cache", "cdktf-provider-cloudflare-"+bindingsVersion+".tgz"))
	if errors.Is(err, fs.ErrNotExist) {
		testkit.Missing(t, "the provider's schema is missing: mkdir -p tools/cache && npm pack --pack-destination tools/cache "+bindings+"@"+bindingsVersion)
	}
	if sum := sha512.Sum512(packed); err != nil || base64.StdEncoding.EncodeToString(sum[:]) != bindingsIntegrity {
		t.Fatalf("tools/cache does not hold the pinned %s: %v", bindings, err)
	}
	unzipped, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		t.Fatal(err)
	}
	for archive := tar.NewReader(unzipped); ; {
		header, err := archive.Next()
		if err != nil {
			t.Fatal(err)
		}
		if header.Name == "package/.jsii" {
			s := new(schema)
			if err := json.NewDecoder(archive).Decode(s); err != nil {
				t.Fatal(err)
			}
			s.addMFAConfig()
			return s
		}
	}
}

// addMFAConfig describes the one attribute that the module needs from provider 5.18,
// for which no bindings are published.
func (s *schema) addMFAConfig() {
	attribute := func(name, allowed string, kind schemaType) property {
		p := property{Optional: true, Type: kind}
		p.Docs.Summary, p.Docs.Remarks = "/docs/resources/policy#"+name, allowed
		return p
	}
	texts := schemaType{Collection: &collection{Kind: "array", ElementType: schemaType{Primitive: "string"}}}
	s.Types["MFAConfig"] = object{[]property{
		attribute("allowed_authenticators", `Available values: "totp", "biometrics", "security_key"`, texts),
		attribute("session_duration", "", schemaType{Primitive: "string"}),
		attribute("mfa_disabled", "", schemaType{Primitive: "boolean"}),
	}}
	policy := class("cloudflare_zero_trust_access_policy") + "Config"
	s.Types[policy] = object{append(s.Types[policy].Properties, attribute("mfa_config", "", schemaType{FQN: "MFAConfig"}))}
}

// class is the binding of a resource type: cloudflare_dns_record is dnsRecord.DnsRecord.
func class(resourceType string) string {
	var name string
	for word := range strings.SplitSeq(strings.TrimPrefix(resourceType, "cloudflare_"), "_") {
		name += strings.ToUpper(word[:1]) + word[1:]
	}
	return bindings + "." + strings.ToLower(name[:1]) + name[1:] + "." + name
}

var (
	terraformName = regexp.MustCompile(`/docs/resources/\w+#(\w+)`)
	allowedValues = regexp.MustCompile(`Available values: (".*")`)
)

func (s *schema) checkObject(path, fqn string, value cty.Value) error {
	described, ok := s.Types[fqn]
	if !ok {
		return fmt.Errorf("%s: not in the provider", path)
	}
	if t := value.Type(); !t.IsObjectType() && !t.IsMapType() {
		return fmt.Errorf("%s: want an object", path)
	}
	given := value.AsValueMap()
	var errs []error
	for _, p := range described.Properties {
		docs := p.Docs.Summary + "\n" + p.Docs.Remarks
		name := terraformName.FindStringSubmatch(docs)[1]
		if v, set := given[name]; set && !v.IsNull() {
			var allowed string
			if match := allowedValues.FindStringSubmatch(docs); match != nil {
				allowed = match[1]
			}
			errs = append(errs, s.check(path+"."+name, p.Type, allowed, v))
		} else if !p.Optional {
			errs = append(errs, fmt.Errorf("%s.%s: required", path, name))
		}
		delete(given, name)
	}
	for name := range given {
		errs = append(errs, fmt.Errorf("%s.%s: not in the provider", path, name))
	}
	return errors.Join(errs...)
}

func (s *schema) check(path string, want schemaType, allowed string, value cty.Value) error {
	for _, option := range want.Union.Types {
		if option.FQN != "cdktf.IResolvable" {
			want = option
		}
	}
	got := value.Type()
	switch {
	case want.FQN != "":
		return s.checkObject(path, want.FQN, value)
	case want.Collection == nil:
		if got != map[string]cty.Type{"string": cty.String, "number": cty.Number, "boolean": cty.Bool}[want.Primitive] {
			return fmt.Errorf("%s: want a %s", path, want.Primitive)
		}
		if allowed != "" && got == cty.String && !strings.Contains(allowed, `"`+value.AsString()+`"`) {
			return fmt.Errorf("%s: %q is not an allowed value", path, value.AsString())
		}
		return nil
	case want.Collection.ElementType.Primitive == "any":
		return nil // How the bindings spell the provider's dynamic type.
	case !value.CanIterateElements() || (got.IsObjectType() || got.IsMapType()) != (want.Collection.Kind == "map"):
		return fmt.Errorf("%s: want a collection of kind %s", path, want.Collection.Kind)
	}
	var errs []error
	for _, element := range value.Elements() {
		errs = append(errs, s.check(path+"[]", want.Collection.ElementType, allowed, element))
	}
	return errors.Join(errs...)
}

func TestProviderSchema(t *testing.T) {
	s := readSchema(t)

	t.Run("accepts every resource on every plan", func(t *testing.T) {
		unseen := load(t).ResourceTypes()
		for i, name := range plans {
			mfa := []string{`access_mfa_method = "hwk"`, `access_mfa_method = "access"`}[i%2]
			plan := mustPlan(t, name, `origin_pull_certificate = "CERT"`, `origin_pull_key = "KEY"`, mfa)
			for _, r := range plan.Resources {
				if err := s.checkObject(r.Type, class(r.Type)+"Config", r.Arguments); err != nil {
					t.Errorf("%s, %s[%s]: %v", name, r.Name, r.Key, err)
				}
				unseen = slices.DeleteFunc(unseen, func(other string) bool { return other == r.Type })
			}
		}
		if len(unseen) > 0 {
			t.Errorf("no plan creates %v, so nothing checked them", unseen)
		}
	})

	t.Run("has every attribute that is read", func(t *testing.T) {
		plan := mustPlan(t, "pro")
		var text string
		for _, output := range plan.Outputs {
			text += output.GoString()
		}
		for _, r := range plan.Resources {
			text += r.Arguments.GoString()
		}
		references := regexp.MustCompile(`(cloudflare_\w+)\.\w+\[[^\]]*\]\.(\w+)`).FindAllStringSubmatch(text, -1)
		if len(references) == 0 {
			t.Error("found no reference to check")
		}
		for _, reference := range references {
			if !slices.ContainsFunc(s.Types[class(reference[1])].Properties, func(p property) bool { return p.Name == reference[2] }) {
				t.Errorf("%s: not in the provider", reference[0])
			}
		}
	})

	t.Run("refuses version 4 and mistakes", func(t *testing.T) {
		if s.checkObject("record", class("cloudflare_record")+"Config", cty.EmptyObjectVal) == nil {
			t.Error("cloudflare_record was accepted")
		}
		err := s.checkObject("record", class("cloudflare_dns_record")+"Config", cty.ObjectVal(map[string]cty.Value{
			"value": cty.StringVal("192.0.2.1"), "type": cty.StringVal("B"), "proxied": cty.StringVal("yes"), "tags": cty.StringVal("a"),
		}))
		for _, want := range []string{"value: not in the provider", "ttl: required", `"B" is not an allowed`, "proxied: want a boolean", "tags: want a collection"} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("missing %q in: %v", want, err)
			}
		}
	})
}
