package auditapi

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
)

const exportPage = 1000

// format writes one page of an export.
type format struct {
	contentType string
	header      string
	write       func(io.Writer, []event) error
}

var formats = map[string]format{
	"csv":   {"text/csv; charset=utf-8", "id,at,action,dimension,customer_id,actor,metadata,sealed\r\n", writeCSV},
	"jsonl": {"application/x-ndjson", "", writeLines},
}

func export(c *api.Call) error {
	name := cmp.Or(strings.ToLower(c.Request.URL.Query().Get("format")), "csv")
	format, ok := formats[name]
	if !ok {
		return api.Invalid("format", "must be csv or jsonl.")
	}
	f, err := readFilter(c)
	if err != nil {
		return err
	}
	if err := recordViewing(c, f); err != nil {
		return err
	}
	if err := c.RecordAlone(c, audit.Event{Action: exported, Actor: c.Actor(), Details: audit.Details{"format": name}}); err != nil {
		return err
	}
	c.Attachment("audit-"+c.Now().Format(time.DateOnly)+"."+name, format.contentType)
	_, _ = io.WriteString(c.Writer, format.header) // a failure shows at the next write
	// A page at a time, so that a slow reader holds no connection.
	for {
		events, err := f.page(c, c.DB, exportPage)
		if err != nil {
			c.Abort(err)
		}
		if err := format.write(c.Writer, events); err != nil {
			c.Abort(err)
		}
		if len(events) < exportPage {
			return nil
		}
		f.before = &events[exportPage-1].ID
	}
}

func writeLines(w io.Writer, events []event) error {
	encoder := json.NewEncoder(w)
	for _, e := range events {
		if err := encoder.Encode(e); err != nil {
			return err
		}
	}
	return nil
}

func writeCSV(w io.Writer, events []event) error {
	out := csv.NewWriter(w)
	out.UseCRLF = true
	for _, e := range events {
		if err := out.Write([]string{
			strconv.FormatInt(e.ID, 10), e.At.Format(time.RFC3339Nano), escapeFormula(e.Action), escapeFormula(e.Dimension),
			escapeFormula(*cmp.Or(e.CustomerID, new(string))), escapeFormula(e.Actor), escapeFormula(string(e.Metadata)), strconv.FormatBool(e.Sealed),
		}); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// escapeFormula keeps a spreadsheet from reading a cell as a formula.
func escapeFormula(cell string) string {
	if strings.IndexAny(strings.TrimLeft(cell, " "), "=+-@\t\r\n＝＋－＠") == 0 {
		return "'" + cell
	}
	return cell
}
