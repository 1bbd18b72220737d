package cloudflare

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/netip"
	"strings"

	"github.com/queue-origin/queue-origin/internal/textfile"
)

const maxDownload = 256 << 10

// RangeURLs are where Cloudflare publishes its ranges.
func RangeURLs() []string {
	return []string{"https://www.cloudflare.com/ips-v4", "https://www.cloudflare.com/ips-v6"}
}

// FetchRanges joins the lists at urls, or at [RangeURLs] if there are none. It
// fails unless every one passes [CheckRanges]: half a list would shut visitors out.
// A reply is plain text, or the JSON of Cloudflare's /client/v4/ips.
func FetchRanges(ctx context.Context, urls ...string) ([]netip.Prefix, error) {
	if len(urls) == 0 {
		urls = RangeURLs()
	}
	var all []netip.Prefix
	for _, url := range urls {
		list, err := fetchRangeList(ctx, url)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", url, err)
		}
		all = append(all, list...)
	}
	return all, nil
}

func fetchRangeList(ctx context.Context, url string) ([]netip.Prefix, error) {
	body, err := download(ctx, url, maxDownload)
	if err != nil {
		return nil, err
	}
	list, err := parseRangeList(body)
	if err != nil {
		return nil, err
	}
	return list, CheckRanges(list)
}

func download(ctx context.Context, url string, limit int) ([]byte, error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return nil, err
	}
	req.Close = true // The next fetch is hours away.
	resp, err := http.DefaultClient.Do(req)
	if err != nil {
		return nil, err
	}
	defer func() { _ = resp.Body.Close() }()
	if resp.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("answered %s", resp.Status)
	}
	body, err := io.ReadAll(io.LimitReader(resp.Body, int64(limit)+1))
	if len(body) > limit {
		return nil, fmt.Errorf("the reply is over %d KiB", limit>>10)
	}
	return body, err
}

func parseRangeList(body []byte) ([]netip.Prefix, error) {
	text, err := textfile.Decode(body)
	if err != nil {
		return nil, err
	}
	if !strings.HasPrefix(strings.TrimSpace(text), "{") {
		return ParseRanges(text)
	}
	var api struct {
		Result struct {
			IPv4 []string `json:"ipv4_cidrs"`
			IPv6 []string `json:"ipv6_cidrs"`
		} `json:"result"`
	}
	if err := json.Unmarshal([]byte(text), &api); err != nil {
		return nil, err
	}
	return ParseRanges(strings.Join(append(api.Result.IPv4, api.Result.IPv6...), "\n"))
}
