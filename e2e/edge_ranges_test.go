package e2e

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/cloudflare"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

func rangesPinnedText() string {
	var text strings.Builder
	for _, p := range cloudflare.PinnedRanges() {
		fmt.Fprintln(&text, p)
	}
	return text.String()
}

func TestEdgeRangesPrints(t *testing.T) {
	t.Parallel()
	if result := origin.Run(t, origin.Options{}, "edge", "ranges"); result.Stdout != rangesPinnedText() {
		t.Errorf("printed %s", result.Output())
	}
	var families struct{ IPv4, IPv6 []string }
	if err := json.Unmarshal([]byte(origin.Run(t, origin.Options{}, "edge", "ranges", "--json").Stdout), &families); err != nil {
		t.Fatal(err)
	}
	if got := strings.Join(append(families.IPv4, families.IPv6...), "\n") + "\n"; got != rangesPinnedText() {
		t.Errorf("JSON holds %s", got)
	}
	for _, args := range [][]string{{"rangs"}, {"ranges", "--format", "pf"}, {"ranges", "--format", "nftables", "--allow", "all"}} {
		if result := origin.Run(t, origin.Options{}, append([]string{"edge"}, args...)...); result.Code == 0 || result.Stdout != "" {
			t.Errorf("%v: exit %d, %s", args, result.Code, result.Output())
		}
	}
}

func TestEdgeRangesDiff(t *testing.T) {
	t.Parallel()
	first, rest, _ := strings.Cut(rangesPinnedText(), "\n")
	for _, c := range []struct {
		name, published string
		status, code    int
		want            string
	}{
		{"the same, reordered", rest + first, 200, 0, "match"},
		{"drift", rest + "198.51.100.0/24", 200, 1, "+ 198.51.100.0/24\n- " + first + "\n"},
		{"an outage", "", 503, 2, "503"},
		{"a page", "<html>", 200, 2, "neither a CIDR"},
		{"everything", "0.0.0.0/0", 200, 2, "too wide"},
	} {
		list := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.WriteHeader(c.status)
			_, _ = io.WriteString(w, c.published)
		}))
		result := origin.Run(t, origin.Options{}, "edge", "ranges", "--diff", "--url", list.URL)
		list.Close()
		if result.Code != c.code || !strings.Contains(result.Output(), c.want) {
			t.Errorf("%s: exit %d, %s", c.name, result.Code, result.Output())
		}
	}
}

// firewallTrial runs in a network namespace of its own, with the rules as $1.
// A second namespace knocks from two addresses. Nothing listens, so a port that
// the firewall lets through refuses at once, and its counter shows each drop.
const firewallTrial = `set -eu
nft -c -f - <<<"$1"
nft -f - <<<"$1"
nft -f - <<<"$1"

unshare --net sleep 300 & visitor=$!
trap 'kill $visitor' EXIT
while [ "$(readlink /proc/$visitor/ns/net)" = "$(readlink /proc/self/ns/net)" ]; do sleep 0.01; done
outside() { nsenter --target $visitor --net "$@"; }
ip link add inner type veth peer name outer netns $visitor
ip address add 192.0.2.1/24 dev inner
ip link set inner up
outside ip link set outer up

dropped() { nft list chain inet queue_origin prerouting | grep -o 'packets [0-9]*'; }
for from in 192.0.2.10 192.0.2.66; do
	outside ip address flush dev outer
	outside ip address add $from/24 dev outer
	for port in 22 80 443; do
		before=$(dropped)
		nsenter --target $visitor --net bash -c "exec 3<>/dev/tcp/192.0.2.1/$port" 2>/dev/null & knock=$!
		while kill -0 $knock 2>/dev/null && [ "$(dropped)" = "$before" ]; do sleep 0.01; done
		kill $knock 2>/dev/null || true
		wait $knock || true
		if [ "$(dropped)" != "$before" ]; then echo "$from:$port"; fi
	done
done
`

func TestEdgeRangesFirewall(t *testing.T) {
	t.Parallel()
	for _, program := range []string{"nft", "ip", "unshare", "nsenter"} {
		testkit.Need(t, program)
	}
	isolated := func(args ...string) *exec.Cmd {
		return exec.CommandContext(t.Context(), "unshare", append([]string{"--map-root-user", "--net"}, args...)...)
	}
	if output, err := isolated("nft", "list", "tables").CombinedOutput(); err != nil {
		testkit.Missing(t, "allow user namespaces with nftables in them: "+string(output))
	}

	// The second range lies inside a pinned one, which nft takes only if told to merge.
	rules := origin.Run(t, origin.Options{}, "edge", "ranges", "--format", "nftables", "--allow", "192.0.2.10,104.16.1.0/24").Stdout
	for line := range strings.Lines(rangesPinnedText()) {
		if !strings.Contains(rules, "\t"+strings.TrimSpace(line)+",") {
			t.Errorf("the rules lack %s", line)
		}
	}
	output, err := isolated("bash", "-c", firewallTrial, "trial", rules).CombinedOutput()
	if want := "192.0.2.66:80\n192.0.2.66:443\n"; err != nil || string(output) != want {
		t.Errorf("dropped:\n%swant:\n%s%v", output, want, err)
	}

	oneFamily := origin.Options{Files: map[string]string{"list": "198.51.100.0/24"}}
	check := isolated("nft", "-c", "-f", "-")
	check.Stdin = strings.NewReader(origin.Run(t, oneFamily, "edge", "ranges", "--format", "nftables", "--ranges", "list").Stdout)
	if output, err := check.CombinedOutput(); err != nil {
		t.Errorf("a list with no IPv6: %v: %s", err, output)
	}
}
