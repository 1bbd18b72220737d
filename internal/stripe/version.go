package stripe

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Version is an object as one event showed it.
type Version struct {
	// EventID is empty for an answer from Stripe's API.
	EventID  string `json:"event_id"`
	Second   int64  `json:"second"`
	Customer string `json:"customer"`
	Status   string `json:"status"`
	// Final is a state that Stripe never leaves.
	Final bool `json:"final"`
	// Step orders versions of one second where the object's life allows one order only.
	Step int `json:"step"`
	// Digest stands for Data, and Replaces for the Data that the event says came before.
	Digest   string          `json:"digest"`
	Replaces string          `json:"replaces"`
	Data     json.RawMessage `json:"data"`
	// Partial is a subscription of which Stripe showed only the first items.
	Partial bool `json:"partial,omitempty"`
}

// ID is Stripe's id of the object.
func (v Version) ID() string {
	w, _ := read(v.Data)
	return string(w.ID)
}

// LacksItems reports whether items were left out that may earn a role.
func (v Version) LacksItems() bool { return v.Partial && !v.Final }

// Over returns the data to mirror in place of the data before, if there was any. A
// partial version keeps the earlier prices, as they may be among those left out.
func (v Version) Over(before json.RawMessage) (json.RawMessage, error) {
	if !v.Partial || before == nil {
		return v.Data, nil
	}
	var earlier, now Subscription
	if err := errors.Join(json.Unmarshal(before, &earlier), json.Unmarshal(v.Data, &now)); err != nil {
		return nil, err
	}
	now.Prices = append(now.Prices, earlier.Prices...)
	slices.Sort(now.Prices)
	now.Prices = slices.Compact(now.Prices)
	return json.Marshal(now)
}

var (
	// An invoice only moves forward through these.
	invoiceStatuses = []string{"draft", "open", "uncollectible", "paid", "void", "deleted"}
	// Of two versions that nothing else orders, the one further on here is taken.
	subscriptionStatuses = []string{"incomplete", "trialing", "active", "past_due", "paused", "unpaid", "incomplete_expired", "canceled"}
)

// Version reads the event's object. Its error never quotes the payload.
func (e Event) Version() (Version, error) {
	w, err := read(e.object)
	if err != nil {
		return Version{}, err
	}
	w.Customer = ref(e.Customer)
	if strings.HasSuffix(e.Type, ".deleted") {
		w.Deleted = true
	}
	v, err := w.version(e.Kind)
	if err != nil {
		return Version{}, err
	}
	v.EventID, v.Second = e.ID, e.Created.Unix()
	if strings.HasSuffix(e.Type, ".created") {
		v.Step = 0
	}
	// What came before only helps to order, so a fault in it fails nothing.
	if w, err := read(e.object, e.previous); err == nil {
		if before, err := w.version(e.Kind); err == nil && before.Digest != v.Digest {
			v.Replaces = before.Digest
		}
	}
	return v, nil
}

func (w *wire) version(kind Kind) (v Version, err error) {
	v.Step = 1
	switch kind {
	case KindSubscription:
		if w.Deleted && w.Status != "incomplete_expired" {
			w.Status = "canceled"
		}
		v.Final = w.Status == "canceled" || w.Status == "incomplete_expired"
		v.Partial = bool(w.Items.HasMore)
		if w.Status != "incomplete" {
			v.Step++
		}
	case KindInvoice:
		if w.Deleted {
			w.Status = "deleted"
		}
		v.Final = w.Status == "void" || w.Status == "deleted"
		v.Step += 1 + slices.Index(invoiceStatuses, string(w.Status))
	default:
		v.Final, w.Customer = bool(w.Deleted), w.ID
	}
	switch {
	case w.ID == "":
		return v, fmt.Errorf("the %s has no id", kind)
	case w.Customer == "":
		return v, fmt.Errorf("the %s has no customer", kind)
	case w.Status == "" && kind == KindSubscription:
		return v, errors.New("the subscription has no status")
	}
	if v.Data, err = w.mirrored(kind); err != nil {
		return v, err
	}
	digest := sha256.Sum256(v.Data)
	v.Customer, v.Status, v.Digest = string(w.Customer), string(w.Status), hex.EncodeToString(digest[:16])
	return v, nil
}

// Versions holds the versions of an object that tie for being its latest: equal in
// finality, second and step, and ahead of all others. Neither they nor Last depend on the
// order in which events arrived.
type Versions []Version

// Add returns the versions with that of one more event.
func (vs Versions) Add(v Version) Versions {
	order := 1
	if len(vs) > 0 {
		order = cmp.Or(compareBools(v.Final, vs[0].Final), cmp.Compare(v.Second, vs[0].Second), cmp.Compare(v.Step, vs[0].Step))
	}
	switch {
	case order > 0:
		return Versions{v}
	case order < 0, slices.ContainsFunc(vs, func(other Version) bool { return other.EventID == v.EventID }):
		return vs
	}
	// An answer from Stripe may be older than this event. Last keeps to it, but is
	// no longer certain once it is not at the end.
	return append(slices.Clone(vs), v)
}

// Settle returns the versions with Stripe's own answer, which outranks them. The
// answer may be newer than they are; the events that say so will follow.
func (vs Versions) Settle(answer Version) Versions {
	answer.EventID, answer.Second, answer.Step = "", vs[0].Second, vs[0].Step
	if answer.Final != vs[0].Final {
		return vs.Add(answer)
	}
	return append(slices.DeleteFunc(slices.Clone(vs), isAnswer), answer)
}

// Last picks the latest version, and reports whether that is whole and more than a
// guess. There must be one at least.
func (vs Versions) Last() (last Version, certain bool) {
	if i := slices.IndexFunc(vs, isAnswer); i >= 0 {
		return vs[i], i == len(vs)-1
	}
	replaced := map[string]bool{}
	for _, v := range vs {
		replaced[v.Replaces] = true
	}
	open := slices.DeleteFunc(slices.Clone(vs), func(v Version) bool { return replaced[v.Digest] })
	if len(open) == 0 { // a change and its undoing
		open = vs
	}
	last = slices.MaxFunc(open, func(a, b Version) int {
		return cmp.Or(cmp.Compare(slices.Index(subscriptionStatuses, a.Status), slices.Index(subscriptionStatuses, b.Status)),
			cmp.Compare(len(a.EventID), len(b.EventID)), cmp.Compare(a.EventID, b.EventID))
	})
	return last, !last.LacksItems() && !slices.ContainsFunc(open, func(v Version) bool { return v.Digest != last.Digest })
}

func isAnswer(v Version) bool { return v.EventID == "" }

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}
