package privacy

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/billing"
	"github.com/queue-origin/queue-origin/identity/internal/mail"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	exportTimeout = time.Minute
	exportPage    = 1000
)

var exportQuota = api.HourlyQuota{Name: "exports", Limit: 10}

func exportOwn(c *api.Call) error {
	var held []byte
	if err := c.Change(func(tx *store.Tx, row store.QueueCustomer) (err error) {
		if err := exportQuota.Use(c, tx.Queries, row.ID.String()); err != nil {
			return err
		}
		if held, err = exportAccount(c, tx, row.ID, audit.Customer); err != nil {
			return err
		}
		return c.Notify(tx, row, "mail.exported.subject", "mail.exported.text")
	}); err != nil {
		return err
	}
	sendExport(c, c.Session.Subject, held)
	return nil
}

func exportForOperator(c *api.Call) error {
	var (
		held []byte
		id   uuid.UUID
	)
	if err := changeAsOperator(c, func(tx *store.Tx, row store.QueueCustomer) (err error) {
		id = row.ID
		if held, err = exportAccount(c, tx, id, c.Actor()); err != nil || row.EmailVerifiedAt == nil {
			return err
		}
		l := c.LanguageOf(row)
		return c.Mail.Send(c, tx, id, mail.Message{To: row.Email, Language: l.Tag(), Subject: l.T("mail.exported.subject"), Paragraphs: []string{l.T("mail.exported.by_staff")}})
	}); err != nil {
		return err
	}
	sendExport(c, id, held)
	return nil
}

// exportAccount audits the export, and returns a JSON object of all but the audit rows.
func exportAccount(c *api.Call, tx *store.Tx, id uuid.UUID, actor audit.Actor) ([]byte, error) {
	if _, err := tx.Conn.Exec(c, "SET LOCAL TIME ZONE 'UTC'"); err != nil {
		return nil, err
	}
	var derived []byte
	if err := tx.Conn.QueryRow(c, exportSQL, id).Scan(&derived); err != nil {
		return nil, err
	}
	parts := map[string]json.RawMessage{"exported_at": []byte(c.Now().Format(`"` + time.RFC3339 + `"`))}
	err := json.Unmarshal(derived, &parts)
	if err != nil {
		return nil, err
	}
	if parts[billingKey], err = billing.Export(c, tx.Queries, id, c.Now()); err != nil {
		return nil, fmt.Errorf("exporting billing: %w", err)
	}
	if err := audit.Record(c, tx, audit.Event{Action: audit.CustomerExported, Actor: actor, Customer: id}); err != nil {
		return nil, err
	}
	return json.MarshalIndent(parts, "", "  ")
}

type exportedEvent struct {
	ID        int64           `json:"id"`
	At        time.Time       `json:"at"`
	Action    string          `json:"action"`
	Dimension string          `json:"dimension" jsonschema:"customer_self, system_automated or operator_interaction."`
	Actor     string          `json:"actor"`
	Metadata  json.RawMessage `json:"metadata"`
}

// sendExport streams the audit rows, of which there may be any number, as the last member of
// the object.
func sendExport(c *api.Call, id uuid.UUID, held []byte) {
	c.Attachment("export-"+c.Now().Format(time.DateOnly)+".json", "application/json")
	out := append(held[:len(held)-len("\n}")], ",\n  \""+auditKey+"\": ["...)
	page, separator := store.ExportAuditRowsParams{CustomerID: id.String(), PageSize: exportPage}, ""
	for more := true; more; out = out[:0] {
		rows, err := c.DB.ExportAuditRows(c, page)
		if err != nil {
			c.Abort(err)
		}
		for _, row := range rows {
			line, err := json.Marshal(exportedEvent{row.ID, row.At, row.Action, row.Dimension, row.Actor, row.Metadata})
			if err != nil {
				c.Abort(err)
			}
			out, separator, page.After = fmt.Appendf(out, "%s\n    %s", separator, line), ",", row.ID
		}
		if more = len(rows) == exportPage; !more {
			out = append(out, "\n  ]\n}\n"...)
		}
		if _, err := c.Writer.Write(out); err != nil {
			return
		}
	}
}
