package mail

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"time"
)

// Postmark's error codes that can be the recipient's fault. Its other refusals (a wrong
// token, an unconfirmed sender) are the operator's to mend, and the mail waits for that.
const (
	postmarkInvalidRequest    = 300
	postmarkInactiveRecipient = 406
)

// postmarkField finds the field that an invalid request's message blames, as in
// "Invalid 'From' address" or "Error parsing 'To'". It comes before any value that is quoted.
var postmarkField = regexp.MustCompile(`\b(From|To|Cc|Bcc|ReplyTo|Subject)\b`)

type postmark struct {
	endpoint string
	token    string
	client   *http.Client
}

func newPostmark(token, apiURL string) (*postmark, error) {
	if token == "" {
		return nil, errors.New("postmark needs a server token")
	}
	u, err := url.Parse(cmp.Or(apiURL, "https://api.postmarkapp.com"))
	if err != nil || u.Host == "" || (u.Scheme != "https" && u.Scheme != "http") {
		return nil, errors.New("postmark's API_URL is not an http or https URL")
	}
	u.Path = strings.TrimSuffix(strings.TrimRight(u.Path, "/"), "/email") + "/email"
	return &postmark{endpoint: u.String(), token: token, client: &http.Client{
		Timeout: 15 * time.Second,
		// A redirect would carry the token to another host.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}, nil
}

func (p *postmark) send(ctx context.Context, l letter) error {
	body, err := json.Marshal(map[string]string{
		"From": l.from, "To": l.to, "Subject": l.subject, "TextBody": l.text, "HtmlBody": l.html,
		"MessageStream": "outbound", "TrackLinks": "None",
	})
	if err != nil {
		return err
	}
	req, err := http.NewRequestWithContext(ctx, http.MethodPost, p.endpoint, bytes.NewReader(body))
	if err != nil {
		return err
	}
	req.Header.Set("Accept", "application/json")
	req.Header.Set("Content-Type", "application/json")
	req.Header.Set("X-Postmark-Server-Token", p.token)
	resp, err := p.client.Do(req)
	if err != nil {
		return fmt.Errorf("postmark: %w", err)
	}
	defer func() { _ = resp.Body.Close() }()
	// The reply's Message repeats the recipient, so only the code and the field are kept.
	var answer struct {
		ErrorCode int
		Message   string
	}
	_ = json.NewDecoder(io.LimitReader(resp.Body, 64<<10)).Decode(&answer)
	if resp.StatusCode == http.StatusOK && answer.ErrorCode == 0 {
		return nil
	}
	err = fmt.Errorf("postmark answered %d with ErrorCode %d", resp.StatusCode, answer.ErrorCode)
	field := postmarkField.FindString(answer.Message)
	if answer.ErrorCode == postmarkInvalidRequest && field != "" {
		err = fmt.Errorf("%w, about %s", err, field)
	}
	if answer.ErrorCode == postmarkInvalidRequest && field == "To" || answer.ErrorCode == postmarkInactiveRecipient {
		return fmt.Errorf("%w: %w", errRefused, err)
	}
	return err
}
