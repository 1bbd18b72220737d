package standin

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync/atomic"
	"testing"
)

// KMSKey names a key. The server knows any other as well, as a different key.
const KMSKey = "arn:aws:kms:eu-west-1:111122223333:key/1234abcd-12ab-34cd-56ef-1234567890ab"

// KMSState is how the server answers.
type KMSState int32

// The states.
const (
	KMSUp KMSState = iota
	KMSDown
	// KMSHung holds each request until its caller gives up.
	KMSHung
)

// KMS stands in for AWS KMS.
type KMS struct {
	// Env points the SDK at the server and at nothing else.
	Env map[string]string
	// Asked counts requests, and Answered those that got a MAC.
	Asked, Answered atomic.Int64

	state atomic.Int32
}

// StartKMS runs a server for the length of the test.
func StartKMS(t testing.TB, state KMSState) *KMS {
	s := new(KMS)
	s.Set(state)
	server := httptest.NewServer(s)
	t.Cleanup(func() {
		server.CloseClientConnections()
		server.Close()
	})
	s.Env = map[string]string{
		"AWS_ENDPOINT_URL_KMS": server.URL, "AWS_ACCESS_KEY_ID": "test-key-id", "AWS_SECRET_ACCESS_KEY": "test-secret",
		"AWS_EC2_METADATA_DISABLED": "true", "AWS_CONFIG_FILE": os.DevNull, "AWS_SHARED_CREDENTIALS_FILE": os.DevNull,
		"AWS_PROFILE": "", "AWS_IGNORE_CONFIGURED_ENDPOINT_URLS": "false", "AWS_MAX_ATTEMPTS": "1",
	}
	return s
}

// Set changes how the server answers new requests.
func (s *KMS) Set(state KMSState) { s.state.Store(int32(state)) }

func (s *KMS) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var in struct {
		KeyID        string `json:"KeyId"`
		MacAlgorithm string
		Message      []byte
	}
	body, _ := io.ReadAll(r.Body)
	state := KMSState(s.state.Load())
	s.Asked.Add(1)
	w.Header().Set("Content-Type", "application/x-amz-json-1.1")
	switch {
	case state == KMSHung:
		<-r.Context().Done()
	case state == KMSDown:
		http.Error(w, `{"__type":"KMSInternalException"}`, http.StatusInternalServerError)
	case json.Unmarshal(body, &in) != nil, r.Header.Get("X-Amz-Target") != "TrentService.GenerateMac", in.MacAlgorithm != "HMAC_SHA_256",
		len(in.Message) == 0, len(in.Message) > 4096, !strings.Contains(r.Header.Get("Authorization"), "/eu-west-1/kms/aws4_request"):
		http.Error(w, `{"__type":"ValidationException"}`, http.StatusBadRequest)
	default:
		mac := hmac.New(sha256.New, []byte(in.KeyID))
		mac.Write(in.Message)
		s.Answered.Add(1)
		_ = json.NewEncoder(w).Encode(struct{ Mac []byte }{mac.Sum(nil)})
	}
}
