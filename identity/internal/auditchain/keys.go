package auditchain

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/service/kms"
	"github.com/aws/aws-sdk-go-v2/service/kms/types"

	"github.com/queue-origin/queue-origin/identity/internal/keyring"
)

const kmsTimeout = 5 * time.Second

// kmsARN captures the region.
var kmsARN = regexp.MustCompile(`^arn:aws[a-z-]*:kms:([a-z0-9-]+):\d+:(?:key|alias)/[\w/-]+$`)

var errUnknownKey = errors.New("made under an hmac_key that is not configured; list it as previous_hmac_key")

// linkKey makes links. Its id is that of an hmac_key, followed under KMS by a day
// and the KMS key's ARN.
//
// KMS is asked for one MAC per day, which is mixed with hmac_key. Sealing thus needs
// both; and an ARN that someone plants in the database, for a key of their own, gets
// them nothing.
type linkKey struct {
	id            string
	link, content *signer
}

// keyID names the key for links made now.
func (c *Chain) keyID() string {
	id := c.ring.Current().ID
	if c.arn == "" {
		return id
	}
	return id + " " + c.now().UTC().Format(time.DateOnly) + " " + c.arn
}

// localKey finds the hmac_key in a link key's id.
func (c *Chain) localKey(id string) (keyring.Key, bool) {
	local, _, _ := strings.Cut(id, " ")
	return c.ring.ByID(local)
}

// fetchKey may call KMS, so its caller holds no lock.
func (c *Chain) fetchKey(ctx context.Context, id string) (*linkKey, error) {
	local, ok := c.localKey(id)
	parts := strings.Split(id, " ")
	if !ok || len(parts) != 1 && (len(parts) != 3 || !kmsARN.MatchString(parts[2])) {
		return nil, errUnknownKey
	}
	var fromKMS []byte
	if len(parts) == 3 {
		var err error
		if fromKMS, err = c.kms.mac(ctx, parts[2], "queue-origin audit chain "+parts[1]); err != nil {
			return nil, fmt.Errorf("asking KMS for the audit key: %w", err)
		}
	}
	return &linkKey{id: id, link: newSigner(local.MAC("audit link", id, string(fromKMS))), content: contentSigner(local)}, nil
}

func contentSigner(key keyring.Key) *signer { return newSigner(key.Derive("audit content")) }

// kmsClient sets the SDK up on first use, from the environment.
type kmsClient struct {
	mu     sync.Mutex
	client *kms.Client
}

func (k *kmsClient) connect(ctx context.Context, region string) (*kms.Client, error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.client == nil {
		cfg, err := config.LoadDefaultConfig(ctx, config.WithDefaultRegion(region))
		if err != nil {
			return nil, err
		}
		k.client = kms.NewFromConfig(cfg)
	}
	return k.client, nil
}

func (k *kmsClient) mac(ctx context.Context, arn, message string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, kmsTimeout)
	defer cancel()
	region := kmsARN.FindStringSubmatch(arn)[1]
	client, err := k.connect(ctx, region)
	if err != nil {
		return nil, err
	}
	out, err := client.GenerateMac(ctx, &kms.GenerateMacInput{
		KeyId: &arn, MacAlgorithm: types.MacAlgorithmSpecHmacSha256, Message: []byte(message),
	}, func(o *kms.Options) { o.Region = region })
	if err != nil {
		return nil, err
	}
	if len(out.Mac) != 32 {
		return nil, fmt.Errorf("the MAC has %d bytes, not 32", len(out.Mac))
	}
	return out.Mac, nil
}
