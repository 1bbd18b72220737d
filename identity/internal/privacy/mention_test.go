package privacy

import (
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/identity/internal/store"
)

func redactText(t *testing.T, r *redactor, text string) string {
	t.Helper()
	metadata, _ := json.Marshal(text)
	out, err := r.redact(string(metadata), rowFacts{})
	if err == nil {
		err = json.Unmarshal([]byte(out.metadata), &text)
	}
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return text
}

func TestOnlyWholeIdentifiersAreRedacted(t *testing.T) {
	r := &redactor{erased: map[string]string{"cus_Ann1": mark}, owners: map[string][]store.OwnersOfIdentifiersRow{}}
	for _, address := range []string{"ann@example.com", "a+b@example.com", "o'x=y/z@example.com", "zoë@bücher.example", "李@例子.中国"} {
		for _, spelling := range spellingsOf(address) {
			r.erased[spelling] = mark
		}
	}
	for _, another := range []string{"x=ann@example.com", "王ann@example.com", "_ann@example.com", "cus_Ann1_b"} {
		r.owners[another] = []store.OwnersOfIdentifiersRow{{Proven: true}}
	}
	// What stands between « and » is to go.
	for _, marked := range []string{
		"«ann@example.com»", "Ann <«ANN@Example.COM»>.", "to «ann@example.com». Next", "wait...«ann@example.com»...so", "'«ann@example.com»'",
		"mailto:«ann@example.com»?x", "/u/«ann@example.com»/x", "?to=«ann%40example.com»&cc=«ann@example.com»", "q=mail+«ann%40example.com»+now",
		"a%20«ann%40example.com»%2C", "%22«ann%40example.com»%22", "“«ann@example.com»”", "请联系«ann@example.com»谢谢", "«ann@example.com».pdf", "- «ann@example.com» -",
		"«a+b@example.com» «a%2Bb%40example.com» «a%2bb@example.com» «a+b%40example.com»", "to=«o'x=y/z@example.com»", "line\n«ann@example.com»",
		"«ZOË@BÜCHER.example» «zoë@xn--bcher-kva.example» «zoe\u0308@bu\u0308cher.example» «zo%C3%AB%40b%C3%BCcher.example»", "to «ａｎｎ@ｅｘａｍｐｌｅ.com»", "给 «李@例子.中国»。",
		"«cus_Ann1» stripe_«cus_Ann1» «cus_Ann1»_invoice %20«cus_Ann1»",

		"joann@example.com jo.ann@example.com jo_ann@example.com jo-ann@example.com jo+ann@example.com o'ann@example.com éann@example.com 1ann@example.com",
		"jo%2Bann%40example.com jo.ann%40example.com b@example.com", "x=ann@example.com 王ann@example.com _ann@example.com",
		"ann@example.com.au ann@example.community ann@example.com-mail.org ann@mail.example.com",
		"cus_Ann12 cus_ann1 focus_Ann1 cus_Ann1_b", "@ %40 %00%40example.com %ff%40example.com a@ @b.c cus_",
	} {
		var text, want strings.Builder
		for i, part := range strings.Split(strings.ReplaceAll(marked, "»", "«"), "«") {
			if text.WriteString(part); i%2 == 1 {
				part = mark
			}
			want.WriteString(part)
		}
		if got := redactText(t, r, text.String()); got != want.String() {
			t.Errorf("got  %s\nwant %s", got, &want)
		}
	}
}

func TestAnyTextCanBeRead(t *testing.T) {
	pieces := []string{"@", "%40", "%", "%00", "%C3", "%2B", ".", "..", "-", "_", "+", "=", " ", "a", "com", "é", "字", "cus_", "xn--", "0123456789abcdef"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		var text string
		for range random.IntN(16) {
			text += pieces[random.IntN(len(pieces))]
		}
		for _, m := range mentionsIn(text) {
			for _, r := range m {
				if r.start >= r.end || r.end > len(text) || !storable(text[:r.start]) || !storable(text[r.end:]) || !storable(strings.Join(r.spellings, " ")) {
					t.Fatalf("%q is read as %+v", text, r)
				}
			}
		}
	}
}
