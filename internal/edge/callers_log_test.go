package edge

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"
)

const sample = `{"ts":1800000000.5,"msg":"serving initial configuration","path":["not","text"]}
{"ts":1800000060,"msg":"direct_origin_seen","remote_addr":"198.51.100.7:1000","path":"/a","reason":"hop_not_cloudflare"}
{"ts":1800000120000,"msg":"direct_origin_blocked","remote_addr":"[::ffff:198.51.100.7]:2000","path":"/a","reason":"hop_not_cloudflare","suppressed":40}
{"ts":"2027-01-15T09:03:00.250+0100","msg":"direct_origin_seen","remote_addr":"10.1.2.3:1","hop":"104.16.0.1","path":"/b","reason":"missing_secret"}
{"ts":1800000240,"msg":"handled request","request":{"uri":"/direct_origin_seen"}}
`

func at(minute int) time.Time { return time.Unix(1800000000+60*int64(minute), 0).UTC() }

func audit(t *testing.T, since time.Time, log string) callerReport {
	t.Helper()
	a := callerLog{Since: since}
	if err := a.Read(strings.NewReader(log)); err != nil {
		t.Fatal(err)
	}
	return a.Report()
}

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := io.WriteString(w, text); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func TestEveryFormOfALogReadsAlike(t *testing.T) {
	want := callerReport{
		Callers: []caller{
			{Address: "198.51.100.7", Path: "/a", Reason: "hop_not_cloudflare", Count: 2, Blocked: 1, Last: at(2)},
			{Address: "104.16.0.1", Path: "/b", Reason: "missing_secret", Count: 1, Last: at(3)},
		},
		Requests: 3, ViaCloudflare: 1, Suppressed: 40, Lines: 5, From: at(0), To: at(4),
	}
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(sample)
	if err != nil {
		t.Fatal(err)
	}
	for name, log := range map[string]string{
		"plain":    sample,
		"windows":  "\ufeff" + strings.ReplaceAll(sample, "\n", "\r\n"),
		"UTF-16":   utf16,
		"gzip":     gzipped(t, sample),
		"prefixed": "Started.\n" + strings.ReplaceAll(sample, `{"ts"`, `2027-01-15T08:00:00+00:00 app[web.1]: {"ts"`),
	} {
		if got := audit(t, time.Time{}, log); !reflect.DeepEqual(got, want) {
			t.Errorf("%s:\n got %+v\nwant %+v", name, got, want)
		}
	}
}

func TestSince(t *testing.T) {
	if got := audit(t, at(3), sample); got.Requests != 1 || !got.From.Equal(at(3)) {
		t.Errorf("got %+v", got)
	}
}

func TestNothingIsLostQuietly(t *testing.T) {
	got := audit(t, time.Time{}, "WARN\tdirect_origin_seen\t{\"path\": \"/console\"}\n"+`{"msg":"direct_origin_seen","path":"/cut`)
	if got.Unreadable != 2 || got.Lines != 0 {
		t.Errorf("got %+v", got)
	}

	packed := gzipped(t, sample)
	if err := new(callerLog).Read(strings.NewReader(packed[:len(packed)/2])); err == nil {
		t.Error("half a gzip file was read as whole")
	}

	var flood strings.Builder
	for i := range mostCallers + 5 {
		fmt.Fprintf(&flood, `{"msg":"direct_origin_seen","path":"/%d"}`+"\n", i)
	}
	if got := audit(t, time.Time{}, flood.String()); len(got.Callers) != mostCallers || got.Unlisted != 5 {
		t.Errorf("%d callers, %d unlisted", len(got.Callers), got.Unlisted)
	}
}
