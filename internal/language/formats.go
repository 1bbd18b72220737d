package language

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"
	"go.yaml.in/yaml/v3"
)

// go-i18n reads these formats too, but forgets the line of each message.
var readers = map[string]func(text string) ([]value, *fault){".toml": readTOML, ".json": readJSON, ".yaml": readYAML, ".yml": readYAML}

// value is a text under a key, in which the names of nested tables are joined by dots.
type value struct {
	key, text string
	// line is a function since finding one reads the whole file.
	line func() int
}

type fault struct {
	line    int
	problem string
}

// deepest is more than any message's key needs.
const deepest = 8

func notText(line int, key string) *fault {
	if key == "" {
		return &fault{line, "the file must give each message's text under its name"}
	}
	return &fault{line, key + " must be text in quotes"}
}

func join(key, name string) string { return strings.TrimPrefix(key+"."+strings.TrimSpace(name), ".") }

func readTOML(text string) ([]value, *fault) {
	var top map[string]toml.Primitive
	meta, err := toml.Decode(text, &top)
	if err != nil {
		parsing, _ := errors.AsType[toml.ParseError](err)
		return nil, &fault{max(1, parsing.Position.Line), cmp.Or(parsing.Message, err.Error())}
	}
	tables := map[string]map[string]toml.Primitive{"": top}
	var values []value
	for _, path := range meta.Keys() {
		key, item := "", toml.Primitive{}
		for i, name := range path[:min(len(path), deepest)] {
			parent := path[:i].String()
			if tables[parent] == nil {
				var table map[string]toml.Primitive
				_ = meta.PrimitiveDecode(item, &table) // A list was refused at its own key.
				tables[parent] = table
			}
			key, item = join(key, name), tables[parent][name]
		}
		v := value{key: key, line: func() int {
			// The decoder tells a value's place only in an error.
			parsing, _ := errors.AsType[toml.ParseError](meta.PrimitiveDecode(item, &refusing{}))
			return max(1, parsing.Position.Line)
		}}
		if len(path) <= deepest && meta.Type(path...) == "Hash" {
			continue
		}
		if meta.Type(path...) != "String" || meta.PrimitiveDecode(item, &v.text) != nil {
			return nil, notText(v.line(), key)
		}
		values = append(values, v)
	}
	return values, nil
}

type refusing struct{}

func (*refusing) UnmarshalTOML(any) error { return errors.ErrUnsupported }

func readJSON(text string) (values []value, _ *fault) {
	lineAt := func(offset int64) int { return 1 + strings.Count(strings.TrimRight(text[:offset], " \t\n"), "\n") }
	if err := json.Unmarshal([]byte(text), new(json.RawMessage)); err != nil {
		offset := int64(0)
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			offset = syntax.Offset
		}
		return nil, &fault{lineAt(offset), err.Error()}
	}
	// The text is valid, so no token fails.
	decoder := json.NewDecoder(strings.NewReader(text))
	var read func(key string, depth int) *fault
	read = func(key string, depth int) *fault {
		token, _ := decoder.Token()
		offset := decoder.InputOffset()
		if written, ok := token.(string); ok && depth > 0 {
			values = append(values, value{key, written, func() int { return lineAt(offset) }})
			return nil
		}
		if token == nil && depth > 0 {
			return nil
		}
		if token != json.Delim('{') || depth == deepest {
			return notText(lineAt(offset), key)
		}
		for decoder.More() {
			name, _ := decoder.Token()
			if f := read(join(key, fmt.Sprint(name)), depth+1); f != nil {
				return f
			}
		}
		_, _ = decoder.Token()
		return nil
	}
	f := read("", 0)
	return values, f
}

var yamlPlace = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)

func readYAML(text string) (values []value, _ *fault) {
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(text), &document); err != nil {
		line, _ := strconv.Atoi(strings.Trim(yamlPlace.FindString(err.Error()), "yamline: "))
		return nil, &fault{max(1, line), yamlPlace.ReplaceAllString(err.Error(), "")}
	}
	var read func(key string, node *yaml.Node, depth int) *fault
	read = func(key string, node *yaml.Node, depth int) *fault {
		switch {
		case node.Tag == "!!null":
			return nil
		case node.Kind == yaml.ScalarNode && depth > 0:
			values = append(values, value{key, node.Value, func() int { return node.Line }})
			return nil
		case node.Kind != yaml.MappingNode || depth == deepest:
			return notText(node.Line, key)
		}
		for i := 0; i < len(node.Content); i += 2 {
			// YAML takes a text that begins with a placeholder for a table.
			if node.Content[i].Kind != yaml.ScalarNode {
				return notText(node.Line, key)
			}
			if f := read(join(key, node.Content[i].Value), node.Content[i+1], depth+1); f != nil {
				return f
			}
		}
		return nil
	}
	if len(document.Content) == 0 {
		return nil, nil
	}
	f := read("", document.Content[0], 0)
	return values, f
}
