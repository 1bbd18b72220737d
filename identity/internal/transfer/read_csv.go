package transfer

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const maxTitleLines = 50

// A spreadsheet that takes an id for a number writes it back in one of these ways.
var mangledNumber = regexp.MustCompile(`^(\d+\.0+|\d([.,]\d+)?E\+\d+)$`)

// header is the line that names the columns.
type header struct {
	line, offset int
	separator    rune
	names        []string
}

// findHeader picks, among the first lines and the usual separators, what names most of our fields.
func findHeader(head []byte) (best header, found bool) {
	most, at := 0, header{}
	for line := range bytes.Lines(head) {
		if at.line++; at.line > maxTitleLines {
			break
		}
		at.offset += len(line)
		for _, at.separator = range ",;\t|" {
			at.names, _ = newCSV(bytes.NewReader(bytes.TrimLeft(line, "\ufeff")), at.separator).Read() // a title need not be good CSV
			var rec record
			known := 0
			for _, name := range at.names {
				if place := rec.column(name); place != nil {
					*place, known = name, known+1
				}
			}
			if rec.fields[email] != "" && known > most {
				best, most = at, known
			}
		}
	}
	return best, most > 0
}

func newCSV(r io.Reader, separator rune) *csv.Reader {
	rows := csv.NewReader(r)
	rows.Comma, rows.FieldsPerRecord, rows.TrimLeadingSpace, rows.ReuseRecord = separator, -1, separator != '\t', true
	return rows
}

// column is where the cells of a column go, or nil for a name that is not ours.
func (r *record) column(name string) *string {
	if i, ok := customerFields.find(name); ok {
		return &r.fields[i]
	}
	if rest, ok := strings.CutPrefix(fold(name), fold(passkeyPrefix)); ok {
		if i, ok := passkeyFields.find(rest); ok {
			return &r.passkey[i]
		}
	}
	return nil
}

func (r *reader) readCSV(h header) error {
	var rec record
	var places []*string
	for len(h.names) > 0 && trim(h.names[len(h.names)-1]) == "" {
		h.names = h.names[:len(h.names)-1]
	}
	for _, name := range h.names {
		place := rec.column(name)
		if place == nil && trim(name) != "" {
			r.ignore(name)
		} else if place != nil && slices.Contains(places, place) {
			return fmt.Errorf("line %d: the column %s is there twice", h.line, quote(name))
		}
		places = append(places, place)
	}
	if _, err := r.in.Discard(h.offset); err != nil {
		return err
	}
	// An open quote would otherwise take the rest of the file into memory.
	limited := &io.LimitedReader{R: r.in}
	rows := newCSV(limited, h.separator)
	for {
		limited.N = maxLine
		cells, err := rows.Read()
		malformed, isMalformed := errors.AsType[*csv.ParseError](err)
		switch {
		case isMalformed && (malformed.Line > malformed.StartLine || limited.N == 0):
			// There is no telling where the next row begins.
			return fmt.Errorf("line %d: a quote is not closed, or the row %w", h.line+malformed.StartLine, errLongLine)
		case isMalformed:
			rec = record{line: h.line + malformed.Line, problem: errors.New("has a stray quote; put the cell in quotes, and double those inside it")}
		case errors.Is(err, io.EOF) && limited.N == 0:
			continue
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		default:
			line, _ := rows.FieldPos(0)
			if rec = (record{line: h.line + line}); limited.N == 0 {
				return fmt.Errorf("line %d: %w", rec.line, errLongLine)
			} else if !r.splitRow(cells, places, &rec) {
				continue
			}
		}
		if err := r.each(&rec); err != nil {
			return err
		}
	}
}

// splitRow puts each cell in its place. It reports false for a blank row or a repeated header.
func (r *reader) splitRow(cells []string, places []*string, into *record) bool {
	filled := 0
	for i, cell := range cells {
		if !utf8.ValidString(cell) {
			// Excel saves plain CSV in this encoding in most of the West.
			if cell, _ = charmap.Windows1252.NewDecoder().String(cell); r.windows1252 == 0 {
				r.windows1252 = into.line
			}
		}
		if cell = trim(cell); cell == "" || cell == `\N` || cell == "NULL" {
			continue
		}
		if filled = i + 1; i < len(places) && places[i] != nil {
			*places[i] = cell
		}
	}
	if filled > len(places) || len(cells) < len(places) {
		into.problem = fmt.Errorf("has %d cells, and the header has %d", len(cells), len(places))
	} else if id := into.fields[externalID]; mangledNumber.MatchString(id) {
		into.problem = fmt.Errorf("external_id %s looks like a number that a spreadsheet has rewritten; format the column as text", quote(id))
	}
	address := into.fields[email]
	return filled > 0 && (strings.Contains(address, "@") || fold(address) != "email")
}
