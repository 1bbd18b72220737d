package auditapi

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity/internal/api"
	"github.com/queue-origin/queue-origin/identity/internal/audit"
	"github.com/queue-origin/queue-origin/identity/internal/privacy"
	"github.com/queue-origin/queue-origin/identity/internal/store"
)

const (
	maxMetadata       = 16 << 10
	maxDepth          = 16
	maxIdempotencyKey = 255
)

var (
	actionName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_.:-]{0,127}$`)
	// PostgreSQL writes every digit of a number out, so 1e100000 would be 100 KB.
	modestNumber = regexp.MustCompile(`^[-.\d]{1,64}([eE][-+]?0*\d{1,2})?$`)
	dimensions   = []audit.Dimension{audit.CustomerSelf, audit.SystemAutomated, audit.OperatorInteraction}

	errDimension = api.Invalid("dimension", "must be customer_self, system_automated or operator_interaction.")
)

type writeRequest struct {
	Action         string          `json:"action" jsonschema:"Up to 128 letters, digits and _.:- such as order.placed. One that starts with breach. raises the alarm."`
	CustomerID     string          `json:"customer_id,omitempty" jsonschema:"The UUID of the customer whom it concerns. They see the row, with its metadata."`
	Dimension      audit.Dimension `json:"dimension" jsonschema:"customer_self, system_automated or operator_interaction."`
	Metadata       json.RawMessage `json:"metadata,omitempty" jsonschema:"Up to 16 KiB and 16 levels, with no NUL. A number has up to 64 digits, and an exponent up to 99."`
	IdempotencyKey string          `json:"idempotency_key,omitempty" jsonschema:"Up to 255 characters. For 30 days, a repeat from the same service writes nothing, and a different event gets 409 idempotency_key_reused."`
}

type writeReply struct {
	ID        int64 `json:"id"`
	Duplicate bool  `json:"duplicate" jsonschema:"The idempotency key had written this row already."`
}

func writeEvent(c *api.Call, in writeRequest) (out writeReply, err error) {
	var customer uuid.UUID
	switch {
	case !actionName.MatchString(in.Action):
		return out, api.Invalid("action", "must be 1 to 128 letters, digits and _.:- such as order.placed.")
	case !slices.Contains(dimensions, in.Dimension):
		return out, errDimension
	case in.CustomerID != "":
		if customer, err = uuid.Parse(strings.TrimSpace(in.CustomerID)); err != nil || customer == uuid.Nil {
			return out, api.Invalid("customer_id", "must be a customer's UUID.")
		}
	}
	key, err := api.Text("idempotency_key", in.IdempotencyKey, maxIdempotencyKey)
	if err != nil {
		return out, err
	}
	metadata, err := checkMetadata(in.Metadata)
	if err != nil {
		return out, err
	}
	// Keys and requests are kept as HMACs, since either may hold personal data.
	keys := c.Keyring.MACs("audit idempotency key", c.Caller.Service, key)
	requests := c.Keyring.MACs("audit idempotency request", key, in.Action, string(in.Dimension), customer.String(), metadata)
	err = privacy.BetweenPurges(c, c.DB, func(tx *store.Tx) error {
		if key != "" {
			if out, err = findEarlierWrite(c, tx, keys, requests); err != nil || out.Duplicate {
				return err
			}
		}
		content, err := privacy.RedactErased(c, c.Env, tx, in.Action, customer, metadata)
		if err != nil {
			return err
		}
		out.ID, err = tx.InsertAuditEvent(c, store.InsertAuditEventParams{
			Action: in.Action, Dimension: string(in.Dimension), Actor: audit.Service(c.Caller.Service).Name,
			CustomerID: content.CustomerID, Metadata: []byte(content.Metadata),
		})
		if err != nil || key == "" {
			return err
		}
		return tx.InsertIdempotencyKey(c, store.InsertIdempotencyKeyParams{KeyHmac: keys[0], RequestHmac: requests[0], EventID: out.ID, CreatedAt: c.Now()})
	})
	return out, err
}

// findEarlierWrite finds the row that a key has written, and holds the key until the commit.
func findEarlierWrite(c *api.Call, tx *store.Tx, keys, requests [][]byte) (writeReply, error) {
	if err := tx.LockIdempotencyKey(c, hex.EncodeToString(keys[0])); err != nil {
		return writeReply{}, err
	}
	row, err := tx.EarlierAuditEvent(c, keys)
	if store.NoRows(err) {
		return writeReply{}, nil
	} else if err != nil {
		return writeReply{}, err
	}
	if !slices.ContainsFunc(requests, func(mac []byte) bool { return bytes.Equal(mac, row.RequestHmac) }) {
		return writeReply{}, api.Fail(http.StatusConflict, "idempotency_key_reused", "That idempotency_key was used for a different event.")
	}
	return writeReply{ID: row.EventID, Duplicate: true}, nil
}

// checkMetadata returns the object in a form that PostgreSQL accepts, with its keys in
// order.
func checkMetadata(raw json.RawMessage) (string, error) {
	var object map[string]any
	decoder := json.NewDecoder(bytes.NewReader(raw))
	decoder.UseNumber()
	if len(raw) > 0 && decoder.Decode(&object) != nil {
		return "", api.Invalid("metadata", "must be a JSON object.")
	}
	if len(object) == 0 {
		return "{}", nil
	}
	if problem := checkValue(object, 1); problem != "" {
		return "", api.Invalid("metadata", problem)
	}
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(object); err != nil {
		return "", err
	}
	if text.Len() > maxMetadata+len("\n") {
		return "", api.Invalid("metadata", fmt.Sprintf("is over the limit of %d KiB.", maxMetadata>>10))
	}
	return text.String(), nil
}

func checkValue(value any, depth int) (problem string) {
	var members []any
	switch value := value.(type) {
	case string:
		if strings.ContainsRune(value, 0) {
			return "cannot hold the character NUL."
		}
		return ""
	case json.Number:
		if !modestNumber.MatchString(string(value)) {
			return "holds a number of more than 64 digits, or with an exponent past 99. Send it as a string."
		}
		return ""
	case []any:
		members = value
	case map[string]any:
		for key, member := range value {
			members = append(members, key, member)
		}
	default:
		return ""
	}
	if depth > maxDepth {
		return fmt.Sprintf("is nested more than %d levels deep.", maxDepth)
	}
	for _, member := range members {
		if problem := checkValue(member, depth+1); problem != "" {
			return problem
		}
	}
	return ""
}
