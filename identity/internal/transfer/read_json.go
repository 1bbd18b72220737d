package transfer

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/tidwall/gjson"
)

// endlessLine is where the search for the end of an overlong line is given up.
const endlessLine = 64 * maxLine

func (r *reader) readJSONLines() error {
	for number := 1; ; number++ {
		rec := record{line: number}
		line, err := r.in.ReadSlice('\n')
		for skipped := 0; errors.Is(err, bufio.ErrBufferFull); skipped += maxLine {
			if rec.problem = errLongLine; skipped > endlessLine {
				return fmt.Errorf("line %d: %w", number, errLongLine)
			}
			_, err = r.in.ReadSlice('\n')
		}
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if line = bytes.Trim(line, padding); len(line) > 0 || rec.problem != nil {
			if rec.problem == nil {
				rec.problem = r.splitLine(line, &rec)
			}
			if err := r.each(&rec); err != nil {
				return err
			}
		}
		if err != nil {
			return nil
		}
	}
}

func (r *reader) splitLine(line []byte, into *record) error {
	if !utf8.Valid(line) {
		return errors.New("is not encoded in UTF-8")
	}
	if !json.Valid(line) {
		return fmt.Errorf("is not one whole JSON object: %w", json.Unmarshal(line, new(json.RawMessage)))
	}
	return r.splitObject(gjson.ParseBytes(line), customerFields, into.fields[:], "")
}

// splitObject puts each member of an object in its field's place. The prefix is for messages.
func (r *reader) splitObject(object gjson.Result, set fieldSet, into []string, prefix string) error {
	if !object.IsObject() {
		return errors.New("is not a JSON object")
	}
	var seen uint64
	for key, value := range object.ForEach {
		i, known := set.find(key.Str)
		if !known {
			r.ignore(prefix + key.Str)
			continue
		}
		f := set.list[i]
		if seen&(1<<i) != 0 {
			return fmt.Errorf("%s is given twice", f.name)
		}
		seen |= 1 << i
		switch {
		case value.Type == gjson.String, value.Type == gjson.Null:
			into[i] = trim(value.Str)
		case f.shape == nested && value.Type == gjson.JSON, f.shape == scalar && value.Type != gjson.JSON, f.shape == text && isDigits(value.Raw):
			into[i] = value.Raw // a number keeps all of its digits
		case f.shape == nested:
			return fmt.Errorf("%s must be a list", f.name)
		default:
			return fmt.Errorf("%s must be a string", f.name)
		}
	}
	return nil
}

// parseNested reads JSON that stands in a field, where nothing has checked it yet.
func parseNested(value string) (gjson.Result, bool) {
	return gjson.Parse(value), json.Valid([]byte(value))
}
