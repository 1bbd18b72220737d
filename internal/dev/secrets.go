package dev

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/queue-origin/queue-origin/internal/command"
	"github.com/queue-origin/queue-origin/internal/textfile"
)

// The secrets that dev needs beyond keygen's.
const (
	serviceToken  = "QUEUE_SERVICE_TOKEN_DEV"
	stripeSecret  = "STRIPE_WEBHOOK_SECRET"
	mailToken     = "POSTMARK_SERVER_TOKEN"
	demoToken     = "QUEUE_SERVICE_TOKEN_DEMO"
	stripeKey     = "QUEUE_DEV_STRIPE_KEY"
	webhookSecret = "QUEUE_WEBHOOK_SECRET"
)

// loadSecrets reads path, creating it on first use, into the environment. The
// file outranks the shell, whose variables may be a real deployment's.
func loadSecrets(path string) (map[string]string, error) {
	if _, err := os.Stat(path); errors.Is(err, os.ErrNotExist) {
		lines, err := command.NewSecrets()
		if err != nil {
			return nil, err
		}
		lines += command.EnvLine(serviceToken, command.RandomSecret()) +
			command.EnvLine(stripeSecret, "whsec_"+command.RandomSecret()) +
			command.EnvLine(mailToken, command.RandomSecret())
		if err := writeSecrets(path, lines); err != nil {
			return nil, err
		}
	}
	secrets, err := textfile.ReadEnv(path)
	if err != nil {
		return nil, err
	}
	for _, name := range []string{command.SigningKey, command.HMACKey, command.OriginSecret, serviceToken, stripeSecret, mailToken} {
		if secrets[name] == "" {
			return nil, fmt.Errorf("%s lacks %s; put it back, or delete the data directory to start afresh", path, name)
		}
	}
	// The file of an earlier release lacks these, and nothing is lost if they are made anew.
	for _, later := range []struct{ name, prefix string }{{demoToken, ""}, {stripeKey, "sk_test_"}, {webhookSecret, "whsec_"}} {
		if _, ok := secrets[later.name]; !ok {
			secrets[later.name] = later.prefix + command.RandomSecret()
			if err := appendLine(path, command.EnvLine(later.name, secrets[later.name])); err != nil {
				return nil, err
			}
		}
	}
	for name, value := range secrets {
		if err := os.Setenv(name, value); err != nil {
			return nil, err
		}
	}
	return secrets, nil
}

// appendLine writes the file anew, since an editor may have saved it as UTF-16 or with no final newline.
func appendLine(path, line string) error {
	text, err := textfile.Read(path)
	if err != nil {
		return err
	}
	return writeSecrets(path, strings.TrimRight(text, "\r\n")+"\n"+line)
}

func writeSecrets(path, text string) error {
	if err := os.WriteFile(path+".new", []byte(text), 0o600); err != nil {
		return err
	}
	return os.Rename(path+".new", path)
}
