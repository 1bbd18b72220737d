package dev

import (
	"errors"
	"fmt"
	"os"

	"github.com/queue-origin/queue-origin/internal/command"
	"github.com/queue-origin/queue-origin/internal/textfile"
)

// The secrets that dev needs beyond keygen's.
const (
	serviceToken = "QUEUE_SERVICE_TOKEN_DEV"
	stripeSecret = "STRIPE_WEBHOOK_SECRET"
	mailToken    = "POSTMARK_SERVER_TOKEN"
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
		if err := os.WriteFile(path+".new", []byte(lines), 0o600); err != nil {
			return nil, err
		}
		if err := os.Rename(path+".new", path); err != nil {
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
	for name, value := range secrets {
		if err := os.Setenv(name, value); err != nil {
			return nil, err
		}
	}
	return secrets, nil
}
