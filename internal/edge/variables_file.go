package edge

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/internal/textfile"
)

// VariablesFile is a .tfvars.json file with every environment of a zone.
type VariablesFile struct {
	Environments map[string]Environment `json:"environments"`
}

// ReadVariables refuses a file with anything else in it, which writing it back would lose.
func ReadVariables(path string) (VariablesFile, error) {
	var file VariablesFile
	text, err := textfile.Read(path)
	if err != nil || strings.TrimSpace(text) == "" {
		return file, err
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	if err = decoder.Decode(&file); err == nil && decoder.More() {
		err = errors.New("text follows the JSON")
	}
	if err != nil {
		return file, fmt.Errorf("%s is not as `edge export` wrote it: %w", path, err)
	}
	return file, nil
}

// Write replaces the file in one step, so that a failure loses no environment.
func (f VariablesFile) Write(path string) error {
	text, err := json.MarshalIndent(f, "", "  ")
	if err != nil {
		return err
	}
	temporary := path + ".tmp"
	if err = os.WriteFile(temporary, append(text, '\n'), 0o644); err == nil { //nolint:gosec // It holds no secret, and is committed.
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary) // It may not exist.
	}
	return err
}

// DiffEnvironments has a "-" line for each fact that only old holds, then a "+" line for
// each that only current holds.
func DiffEnvironments(old, current Environment) ([]string, error) {
	before, err := old.facts()
	if err != nil {
		return nil, err
	}
	after, err := current.facts()
	if err != nil {
		return nil, err
	}
	return slices.Concat(linesMissingFrom("- ", before, after), linesMissingFrom("+ ", after, before)), nil
}

func linesMissingFrom(mark string, facts, from map[string]bool) (lines []string) {
	for _, fact := range slices.Sorted(maps.Keys(facts)) {
		if !from[fact] {
			lines = append(lines, mark+fact)
		}
	}
	return lines
}

// facts spells out each host, field and list item, so that order and layout do not count.
func (e Environment) facts() (map[string]bool, error) {
	encoded, err := json.Marshal(e.Hosts)
	if err != nil {
		return nil, err
	}
	var hosts map[string]map[string]json.RawMessage
	if err := json.Unmarshal(encoded, &hosts); err != nil {
		return nil, err
	}
	facts := map[string]bool{}
	for name, fields := range hosts {
		facts[name] = true
		for field, value := range fields {
			var items []json.RawMessage
			if json.Unmarshal(value, &items) != nil {
				items = []json.RawMessage{value}
			}
			for _, item := range items {
				facts[fmt.Sprintf("%s %s %s", name, field, item)] = true
			}
		}
	}
	return facts, nil
}
